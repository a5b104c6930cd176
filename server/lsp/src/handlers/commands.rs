//! The commands that lenses and code actions run.

use std::sync::Arc;
use std::time::Duration;

use ide::Row;
use serde::Deserialize;
use serde_json::json;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::views;
use crate::document::Snapshot;
use crate::extensions::{DidEvaluate, DidEvaluateParams};
use crate::server::Server;
use crate::{inert, live};

const EVALUATE: &str = "nanocaml.evaluate";
const RUN_LONGER: &str = "nanocaml.runLonger";

pub(crate) const ALL: &[&str] = &[EVALUATE, RUN_LONGER, views::DERIVE, views::STEP, views::COMPARE];

const RUN_LONGER_FACTOR: u64 = 10;

pub(crate) fn evaluate(title: &str, uri: &Uri, range: Range) -> Command {
    Command::new(
        inert::label(title),
        EVALUATE.to_owned(),
        Some(vec![json!({ "uri": uri, "range": range })]),
    )
}

pub(crate) fn run_longer(snapshot: &Snapshot) -> Command {
    let title = format!("Run longer ({RUN_LONGER_FACTOR} times as many steps)");
    Command::new(title, RUN_LONGER.to_owned(), Some(vec![json!({ "uri": snapshot.uri })]))
}

pub(crate) async fn execute(
    server: &Arc<Server>,
    params: ExecuteCommandParams,
) -> Result<Option<LSPAny>> {
    match params.command.as_str() {
        EVALUATE => evaluate_at(server, argument(&params)?).await,
        RUN_LONGER => {
            let document =
                server.revision(&argument::<TextDocumentIdentifier>(&params)?.uri)?.document;
            live::start(server, document.multiply_fuel(RUN_LONGER_FACTOR));
            Ok(None)
        }
        command @ (views::DERIVE | views::STEP | views::COMPARE) => {
            views::show(server, command, argument(&params)?).await
        }
        unknown => Err(Error::invalid_params(format!("there is no command `{unknown}`"))),
    }
}

fn argument<'a, T: Deserialize<'a>>(params: &'a ExecuteCommandParams) -> Result<T> {
    let argument = T::deserialize(params.arguments.first().unwrap_or(&LSPAny::Null));
    argument.map_err(|error| {
        Error::invalid_params(format!("the argument of `{}` is wrong: {error}", params.command))
    })
}

async fn evaluate_at(server: &Server, Location { uri, range }: Location) -> Result<Option<LSPAny>> {
    let revision = server.revision(&uri)?;
    revision.has_run(Duration::MAX).await;
    let evaluating = revision.query_run(move |snapshot, runner, interrupt| {
        let evaluation =
            ide::evaluate(&snapshot.db, runner, snapshot.positions.text_range(range), interrupt)?;
        Ok(evaluation.map(|it| (snapshot.positions.range(it.range), it.rows)))
    });
    let Some((range, rows)) = evaluating.await? else {
        server.show_message(MessageType::INFO, "There is no expression here to evaluate.");
        return Ok(None);
    };

    let text = transcript(&rows);
    if server.features().draws_results {
        let params =
            DidEvaluateParams { uri, version: revision.version(), range, rows: json!(rows), text };
        server.notify::<DidEvaluate>(params);
    } else {
        server.show_message(MessageType::INFO, &text);
    }
    Ok(rows.first().map(|row| json!(row)))
}

/// The values, the error and the output, each whole.
fn transcript(rows: &[Row]) -> String {
    let mut lines: Vec<_> = rows.iter().filter_map(Row::summary).collect();
    lines.extend(
        rows.first()
            .and_then(|row| row.error.as_ref())
            .map(|error| format!("error: {}", error.message)),
    );
    if lines.is_empty() {
        lines.push("()".to_owned());
    }
    lines.extend(
        rows.iter()
            .filter_map(|row| row.output.as_ref())
            .map(|output| format!("printed:\n{output}")),
    );
    lines.join("\n")
}
