//! What follows each edit: static diagnostics at once, then the run, then what the run found.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use ide::{Database, PhraseResult, Runner};
use tokio::sync::Semaphore;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::PublishDiagnosticsParams;
use tower_lsp_server::ls_types::notification::PublishDiagnostics;

use crate::capabilities::ClientFeatures;
use crate::document::{Revision, Snapshot, Stage, lock};
use crate::extensions::{DidRun, DidRunParams};
use crate::server::Server;
use crate::transport::Encoded;
use crate::{convert, typing};

/// How many documents run at once. The worker threads outnumber them, so a query rarely waits.
pub(crate) const MAX_RUNS: usize = 4;

/// A run pauses this often, so that other documents get their turn. For a request it pauses at once.
const SLICE: Duration = Duration::from_millis(10);

/// A run that takes longer shows its results so far.
const QUICK_RUN: Duration = Duration::from_millis(150);

/// How long a request that wants values waits for the run before it answers without them.
pub(crate) const PATIENCE: Duration = Duration::from_secs(3);

static RUN_PERMITS: Semaphore = Semaphore::const_new(MAX_RUNS);

/// In a file that is new, a second worker resolves the names while the first infers the types.
pub(crate) fn start_opened(server: &Arc<Server>, revision: Revision) {
    let ahead = revision.clone();
    tokio::spawn(async move { ahead.query(|it| ide::prepare_diagnostics(&it.db)).await });
    start(server, revision);
}

pub(crate) fn start(server: &Arc<Server>, revision: Revision) {
    typing::await_pause(server, revision.clone());
    let server = server.clone();
    tokio::spawn(async move {
        // The only errors are a newer revision, which has a task of its own, and a logged panic.
        _ = follow(&server, &revision).await;
        revision.advance(Stage::Settled);
    });
}

async fn follow(server: &Arc<Server>, revision: &Revision) -> Result<()> {
    let features = server.features();
    let mut published = revision.diagnostics().lock().await;
    let checking = revision.query(move |snapshot| {
        let found = ide::diagnostics(&snapshot.db);
        (to_publish(snapshot, found.clone(), features), found)
    });
    // The run must follow even a panic here, or requests would get the values of an older text.
    if let Ok((params, found)) = checking.await {
        publish(server, revision, params);
        *published = Some(found);
    }
    drop(published);

    run(server, revision).await?;

    let mut published = revision.diagnostics().lock().await;
    let found = published.clone().unwrap_or_default();
    let diagnosing = revision.query_run(move |snapshot, runner, _| {
        let all = ide::diagnostics_after_run(&snapshot.db, runner, found.clone());
        Ok((all != found).then(|| (to_publish(snapshot, all.clone(), features), all)))
    });
    if let Some((params, all)) = diagnosing.await? {
        publish(server, revision, params);
        *published = Some(all);
    }
    revision.advance(Stage::Settled);
    announce(server, revision, true);
    Ok(())
}

/// Publishes the diagnostics that have been found, for when fewer of them are held back.
pub(crate) async fn publish_again(server: &Server, revision: &Revision) {
    let features = server.features();
    let published = revision.diagnostics().lock().await;
    let Some(found) = published.clone().filter(|found| !found.is_empty()) else { return };
    if let Ok(params) = revision.query(move |it| to_publish(it, found, features)).await {
        publish(server, revision, params);
    }
}

fn to_publish(
    snapshot: &Snapshot,
    mut found: Vec<ide::Diagnostic>,
    client: ClientFeatures,
) -> Encoded<PublishDiagnosticsParams> {
    lock(&snapshot.screen).calm_diagnostics(&snapshot.db, &mut found);
    let diagnostics = found.iter().map(|it| convert::diagnostic(snapshot, it, client)).collect();
    let version = Some(snapshot.version);
    Encoded::new(&PublishDiagnosticsParams::new(snapshot.uri.clone(), diagnostics, version))
}

async fn run(server: &Arc<Server>, revision: &Revision) -> Result<()> {
    let (start, mut is_slow, mut is_loaded) = (Instant::now(), false, false);
    loop {
        match run_slice(revision, is_loaded, is_slow).await? {
            Slice::Ended => return Ok(()),
            slice => is_loaded = slice == Slice::Paused,
        }
        if !is_slow && start.elapsed() >= QUICK_RUN {
            is_slow = true;
            revision.advance(Stage::Slow);
            let so_far =
                revision.query_run(|snapshot, runner, _| Ok(results(&snapshot.db, Some(runner))));
            _ = revision.early_results().set(so_far.await?);
            announce(server, revision, false);
        }
    }
}

#[derive(PartialEq, Eq)]
enum Slice {
    Ended,
    Paused,
    /// A phrase was interrupted, and must be loaded again.
    Stopped,
}

/// The rules cannot pause inside a phrase, so a slow one is stopped once for the results so far.
async fn run_slice(revision: &Revision, is_loaded: bool, is_slow: bool) -> Result<Slice> {
    let _permit = RUN_PERMITS.acquire().await;
    let interrupt = revision.new_interrupt();
    let stop = interrupt.clone();
    let mut slice = std::pin::pin!(revision.work_with_runner(move |job, runner| {
        if !is_loaded {
            let snapshot = job.snapshot()?;
            runner.load(&snapshot.db, snapshot.fuel);
        }
        let end = Instant::now() + SLICE;
        Ok(match runner.run_until(&|| job.is_in_the_way() || Instant::now() >= end, &interrupt) {
            Ok(()) if runner.is_paused() => Slice::Paused,
            Ok(()) => Slice::Ended,
            Err(_) => Slice::Stopped,
        })
    }));
    let patience = if is_slow { Duration::MAX } else { QUICK_RUN };
    let in_time = tokio::time::timeout(patience, &mut slice).await;
    stop.raise();
    match in_time {
        Ok(outcome) => outcome,
        Err(_) => slice.await,
    }
}

pub(crate) fn results(db: &Database, runner: Option<&Runner>) -> Vec<PhraseResult> {
    db.phrases().filter_map(|(phrase, _)| ide::phrase_result(db, runner, phrase)).collect()
}

fn publish(server: &Server, revision: &Revision, params: Encoded<PublishDiagnosticsParams>) {
    if revision.is_current() {
        server.outbox.notify::<PublishDiagnostics>(params);
    }
}

pub(crate) fn announce(server: &Arc<Server>, revision: &Revision, is_complete: bool) {
    if !revision.is_current() {
        return;
    }
    let (uri, version) = (revision.document.uri.clone(), revision.version());
    server.notify::<DidRun>(DidRunParams { uri, version, complete: is_complete });
    if server.features().refreshes_lenses {
        refresh_lenses(server.clone());
    }
}

/// One request is open at a time, so that they cannot pile up for a client that is slow to answer.
fn refresh_lenses(server: Arc<Server>) {
    let wanted = &server.lens_refreshes;
    if wanted.fetch_add(1, Ordering::Relaxed) == 0 {
        tokio::spawn(async move {
            let wanted = &server.lens_refreshes;
            while let served @ 1.. = wanted.load(Ordering::Relaxed) {
                _ = server.client.code_lens_refresh().await;
                wanted.fetch_sub(served, Ordering::Relaxed);
            }
        });
    }
}
