//! "Evaluate here", which is also what a click on a lens does.

use std::time::Duration;

use ide::Row;
use serde_json::json;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::document::Stage;
use crate::extensions::{DidEvaluate, DidEvaluateParams};
use crate::server::Server;

pub(super) async fn evaluate(
    server: &Server,
    Location { uri, range }: Location,
) -> Result<Option<LSPAny>> {
    let revision = server.revision(&uri)?;
    revision.reaches(Stage::Settled, Duration::MAX).await;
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

/// The error, the values and the output, each whole.
fn transcript(rows: &[Row]) -> String {
    let error = rows.first().and_then(|row| row.error.as_ref());
    let mut lines = Vec::from_iter(error.map(|error| format!("error: {}", error.message)));
    lines.extend(rows.iter().filter_map(Row::summary));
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
