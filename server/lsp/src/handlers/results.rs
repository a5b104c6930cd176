//! Each phrase's result: as code lenses for any client, and as data for ours.

use std::time::Duration;

use ide::{PhraseResult, Runner, Status};
use serde::Serialize;
use syntax::{TextRange, TextSize};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::commands::{self, EVALUATE};
use crate::document::{Revision, Snapshot, Stage};
use crate::extensions::{self, DocumentParams, Results};
use crate::live::{self, PATIENCE};
use crate::server::Server;
use crate::transport::Encoded;

pub(crate) async fn lenses(
    server: &Server,
    params: CodeLensParams,
) -> Result<Option<Vec<CodeLens>>> {
    let revision = server.revision(&params.text_document.uri)?;
    // A client that we can tell to ask again need not wait as long.
    let patience = if server.features().refreshes_lenses { PATIENCE / 2 } else { PATIENCE };
    // Our editors draw the output at the end of the phrase.
    let draws_output = server.features().draws_results;
    with_results(&revision, patience, move |snapshot, results, _| {
        let lenses = |result: &PhraseResult| {
            let range = snapshot.positions.range(result.range);
            let title = if draws_output { result.summary.clone() } else { result.title() };
            let value = commands::at(&title, EVALUATE, &snapshot.uri, range);
            let range = snapshot.positions.range(first_line(snapshot.db.text(), result.range));
            let longer =
                (result.status == Status::OutOfSteps).then(|| commands::run_longer(snapshot));
            [value].into_iter().chain(longer).map(move |it| CodeLens {
                range,
                command: Some(it),
                data: None,
            })
        };
        results.iter().flat_map(lenses).collect()
    })
    .await
}

/// The protocol wants a lens on a single line.
fn first_line(text: &str, range: TextRange) -> TextRange {
    let line = text[range].split(['\n', '\r']).next().unwrap_or_default();
    TextRange::at(range.start(), TextSize::of(line))
}

pub(crate) async fn results(server: &Server, params: DocumentParams) -> Result<Option<Results>> {
    let revision = server.revision(&params.text_document.uri)?;
    let patience = if revision.early_results().get().is_some() { Duration::ZERO } else { PATIENCE };
    with_results(&revision, patience, |snapshot, results, runner| {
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
        };
        let never_ran =
            runner.map(|runner| ide::never_ran(&snapshot.db, runner)).unwrap_or_default();
        Results {
            version: snapshot.version,
            complete: runner.is_some(),
            phrases: results.iter().map(phrase).collect(),
            never_ran: never_ran.into_iter().map(|range| snapshot.positions.range(range)).collect(),
        }
    })
    .await
}

/// `answer` gets the runner if the run ends within `patience`, and otherwise the results so far.
async fn with_results<T: Serialize + Send + 'static>(
    revision: &Revision,
    patience: Duration,
    answer: impl FnOnce(&Snapshot, &[PhraseResult], Option<&Runner>) -> T + Send + 'static,
) -> Result<Option<T>> {
    if revision.reaches(Stage::Settled, patience).await {
        let complete = |snapshot: &Snapshot, runner: &mut Runner, _: &_| {
            Ok(Encoded::new(&answer(
                snapshot,
                &live::results(&snapshot.db, Some(runner)),
                Some(runner),
            )))
        };
        return revision.query_run(complete).await.map(Encoded::into_reply);
    }
    let early = revision.early_results().get().cloned();
    let partial = revision.query(|snapshot| {
        let results = early.unwrap_or_else(|| live::results(&snapshot.db, None));
        Encoded::new(&answer(snapshot, &results, None))
    });
    partial.await.map(Encoded::into_reply)
}
