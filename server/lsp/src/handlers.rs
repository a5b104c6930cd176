//! One file for each family of requests.

pub(crate) mod code_actions;
pub(crate) mod commands;
pub(crate) mod completion;
pub(crate) mod formatting;
pub(crate) mod hints;
pub(crate) mod hover;
pub(crate) mod navigation;
pub(crate) mod rename;
pub(crate) mod results;
pub(crate) mod semantic_tokens;
pub(crate) mod semantics;
pub(crate) mod settings;
pub(crate) mod structure;
pub(crate) mod views;

use syntax::TextSize;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::TextDocumentPositionParams;

use crate::document::Snapshot;
use crate::server::Server;

/// Answers a question about one position from the text alone.
async fn query_at<T: Send + 'static>(
    server: &Server,
    params: TextDocumentPositionParams,
    query: impl FnOnce(&Snapshot, TextSize) -> T + Send + 'static,
) -> Result<T> {
    let revision = server.revision(&params.text_document.uri)?;
    revision
        .query(move |snapshot| query(snapshot, snapshot.positions.offset(params.position)))
        .await
}
