//! What follows each edit: static diagnostics at once, then the run, then what the run found.

use std::sync::Arc;
use std::time::Duration;

use ide::{Database, PhraseResult, Runner};
use tokio::sync::Semaphore;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::PublishDiagnosticsParams;
use tower_lsp_server::ls_types::notification::PublishDiagnostics;

use crate::convert;
use crate::document::{Revision, Snapshot};
use crate::extensions::{DidRun, DidRunParams};
use crate::server::Server;
use crate::transport::Encoded;

/// How many documents run at once. The worker threads outnumber them, so a query never waits.
pub(crate) const MAX_RUNS: usize = 4;

/// A run that takes longer is paused once, to show the results so far.
const QUICK_RUN: Duration = Duration::from_millis(150);

/// How long a request that wants values waits for the run before it answers without them.
pub(crate) const PATIENCE: Duration = Duration::from_secs(3);

static RUN_PERMITS: Semaphore = Semaphore::const_new(MAX_RUNS);

pub(crate) fn start(server: &Arc<Server>, revision: Revision) {
    let server = server.clone();
    tokio::spawn(async move {
        // The only errors are a newer revision, which has a task of its own, and a logged panic.
        _ = follow(&server, &revision).await;
        revision.finish();
    });
}

async fn follow(server: &Arc<Server>, revision: &Revision) -> Result<()> {
    let features = server.features();
    let converted = move |snapshot: &Snapshot, found: &[ide::Diagnostic]| {
        let diagnostics =
            found.iter().map(|it| convert::diagnostic(snapshot, it, features)).collect();
        Encoded::new(&PublishDiagnosticsParams::new(
            snapshot.uri.clone(),
            diagnostics,
            Some(snapshot.version),
        ))
    };
    let checking = revision.query(move |snapshot| {
        let found = ide::diagnostics(&snapshot.db);
        (converted(snapshot, &found), found)
    });
    let (published, found) = checking.await?;
    publish(server, revision, published);

    let permit = RUN_PERMITS.acquire().await;
    if !run(revision, Some(QUICK_RUN)).await? {
        announce(server, revision, false).await;
        run(revision, None).await?;
    }
    drop(permit);

    let diagnosing = revision.query_run(move |snapshot, runner, _| {
        let all = ide::diagnostics_after_run(&snapshot.db, runner, found.clone());
        Ok((all != found).then(|| converted(snapshot, &all)))
    });
    if let Some(diagnostics) = diagnosing.await? {
        publish(server, revision, diagnostics);
    }
    revision.finish();
    announce(server, revision, true).await;
    Ok(())
}

/// Returns whether every phrase ran before the deadline.
async fn run(revision: &Revision, deadline: Option<Duration>) -> Result<bool> {
    let (interrupt, shared) = (revision.new_interrupt(), revision.clone());
    let timer = interrupt.clone();
    let running = revision.work(move |job| {
        job.with_runner(|runner| {
            let snapshot = job.snapshot()?;
            runner.load(&snapshot.db, snapshot.fuel);
            drop(snapshot);
            if runner.run_all(&interrupt).is_ok() {
                return Ok(true);
            }
            _ = shared.early_results().set(results(&job.snapshot()?.db, Some(runner)));
            Ok(false)
        })
    });
    let mut running = std::pin::pin!(running);
    if let Some(deadline) = deadline {
        match tokio::time::timeout(deadline, &mut running).await {
            Ok(outcome) => return outcome,
            Err(_) => timer.raise(),
        }
    }
    running.await
}

pub(crate) fn results(db: &Database, runner: Option<&Runner>) -> Vec<PhraseResult> {
    db.phrases().filter_map(|(phrase, _)| ide::phrase_result(db, runner, phrase)).collect()
}

fn publish(server: &Server, revision: &Revision, params: Encoded<PublishDiagnosticsParams>) {
    if revision.is_current() {
        server.outbox.notify::<PublishDiagnostics>(params);
    }
}

async fn announce(server: &Arc<Server>, revision: &Revision, is_complete: bool) {
    if !revision.is_current() {
        return;
    }
    let (uri, version) = (revision.document.uri.clone(), revision.version());
    server
        .client
        .send_notification::<DidRun>(DidRunParams { uri, version, complete: is_complete })
        .await;
    if server.features().refreshes_lenses {
        let client = server.client.clone();
        tokio::spawn(async move { client.code_lens_refresh().await });
    }
}
