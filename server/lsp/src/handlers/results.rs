//! Each phrase's result: as code lenses for any client, and as data for ours.

use std::time::Duration;

use ide::{PhraseResult, Runner, Status};
use syntax::{TextRange, TextSize};
use tower_lsp_server::jsonrpc::{ErrorCode, Result};
use tower_lsp_server::ls_types::*;

use super::commands::{self, EVALUATE};
use crate::capabilities::ClientFeatures;
use crate::document::{Revision, Snapshot, Stage, lock};
use crate::extensions::{self, DidRun, DidRunParams, DocumentParams, Results};
use crate::live::{self, PATIENCE};
use crate::server::Server;
use crate::transport::Encoded;

pub(crate) async fn lenses(
    server: &Server,
    params: CodeLensParams,
) -> Result<Option<Vec<CodeLens>>> {
    let client = server.features();
    // A client that we can tell to ask again need not wait as long.
    let patience = if client.refreshes_lenses { PATIENCE / 2 } else { PATIENCE };
    loop {
        let revision = server.revision(&params.text_document.uri)?;
        let listing = with_results(&revision, patience, move |snapshot, mut results, runner| {
            let has_changed = lock(&snapshot.screen).calm_lenses(&snapshot.db, &mut results);
            let lenses = results.iter().flat_map(|it| lenses_of(snapshot, it, client)).collect();
            (Encoded::new(&lenses), has_changed, runner.is_some())
        });
        match listing.await {
            // An editor takes a failure for "no lenses", and closes all their rows.
            Err(error) if error.code == ErrorCode::ContentModified && client.reports_cursor => {}
            Err(error) => return Err(error),
            Ok((lenses, has_changed, complete)) => {
                if has_changed {
                    let uri = params.text_document.uri;
                    let version = revision.version();
                    server.notify::<DidRun>(DidRunParams { uri, version, complete });
                }
                return Ok(lenses.into_reply());
            }
        }
    }
}

fn lenses_of(snapshot: &Snapshot, result: &PhraseResult, client: ClientFeatures) -> Vec<CodeLens> {
    // Our editors draw the output at the end of the phrase.
    let title = if client.draws_results { result.summary.clone() } else { result.title() };
    let value =
        commands::at(&title, EVALUATE, &snapshot.uri, snapshot.positions.range(result.range));
    let longer = (result.status == Status::OutOfSteps).then(|| commands::run_longer(snapshot));
    let range = snapshot.positions.range(first_line(snapshot.db.text(), result.range));
    let lens = |command| CodeLens { range, command: Some(command), data: None };
    [value].into_iter().chain(longer).map(lens).collect()
}

/// The protocol wants a lens on a single line.
fn first_line(text: &str, range: TextRange) -> TextRange {
    let line = text[range].split(['\n', '\r']).next().unwrap_or_default();
    TextRange::at(range.start(), TextSize::of(line))
}

pub(crate) async fn results(server: &Server, params: DocumentParams) -> Result<Option<Results>> {
    let revision = server.revision(&params.text_document.uri)?;
    let patience = if revision.early_results().get().is_some() { Duration::ZERO } else { PATIENCE };
    let listing = with_results(&revision, patience, |snapshot, mut results, runner| {
        let db = &snapshot.db;
        let mut never_ran = runner.map(|runner| ide::never_ran(db, runner)).unwrap_or_default();
        let screen = lock(&snapshot.screen);
        screen.calm_results(db, &mut results);
        screen.calm_never_ran(db, &mut never_ran);
        let phrase = |result: &PhraseResult| extensions::PhraseResult {
            range: snapshot.positions.range(result.range),
            status: match result.status {
                Status::Value => "value",
                Status::Error => "error",
                Status::OutOfSteps => "outOfSteps",
                Status::Running => "running",
            },
            summary: result.summary.clone(),
            output: result.output.clone(),
            printed: result.printed(),
            has_lens: screen.has_lens(db, result),
        };
        Encoded::new(&Results {
            version: snapshot.version,
            complete: runner.is_some(),
            phrases: results.iter().map(phrase).collect(),
            never_ran: never_ran.into_iter().map(|range| snapshot.positions.range(range)).collect(),
        })
    });
    listing.await.map(Encoded::into_reply)
}

/// `answer` gets the runner if the run ends within `patience`, and otherwise the results so far.
async fn with_results<T: Send + 'static>(
    revision: &Revision,
    patience: Duration,
    answer: impl FnOnce(&Snapshot, Vec<PhraseResult>, Option<&Runner>) -> T + Send + 'static,
) -> Result<T> {
    if revision.reaches(Stage::Settled, patience).await {
        let complete = |snapshot: &Snapshot, runner: &mut Runner, _: &_| {
            Ok(answer(snapshot, live::results(&snapshot.db, Some(runner)), Some(runner)))
        };
        return revision.query_run(complete).await;
    }
    let early = revision.early_results().get().cloned();
    let partial = revision.query(|snapshot| {
        answer(snapshot, early.unwrap_or_else(|| live::results(&snapshot.db, None)), None)
    });
    partial.await
}
