//! One file for each family of requests.

pub(crate) mod code_actions;
pub(crate) mod commands;
pub(crate) mod completion;
pub(crate) mod configuration;
pub(crate) mod evaluate;
pub(crate) mod formatting;
pub(crate) mod hover;
pub(crate) mod indentation;
pub(crate) mod inlay_hints;
pub(crate) mod navigation;
pub(crate) mod rename;
pub(crate) mod results;
pub(crate) mod semantic_tokens;
pub(crate) mod semantics;
pub(crate) mod settings;
pub(crate) mod signature;
pub(crate) mod structure;
pub(crate) mod symbols;
pub(crate) mod views;

use syntax::TextSize;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::{TextDocumentIdentifier, TextDocumentPositionParams, error_codes};

use crate::document::Snapshot;
use crate::inert;
use crate::server::Server;
use crate::transport::Encoded;

/// Answers from the text alone, with a reply that may be as large as the document.
async fn query_document<T: serde::Serialize + Send + 'static>(
    server: &Server,
    document: TextDocumentIdentifier,
    query: impl FnOnce(&Snapshot) -> T + Send + 'static,
) -> Result<Option<T>> {
    let revision = server.revision(&document.uri)?;
    revision.query(|snapshot| Encoded::new(&query(snapshot))).await.map(Encoded::into_reply)
}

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

/// The failure of a well-formed request. The editor shows `reason` to the user.
fn refusal(reason: impl AsRef<str>) -> Error {
    let code = ErrorCode::ServerError(error_codes::REQUEST_FAILED);
    Error { code, message: inert::label(reason.as_ref()).into(), data: None }
}
