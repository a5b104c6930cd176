//! The commands that show a derivation, the steps or a comparison. A plain client gets each as
//! a text document.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use serde_json::json;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::semantics::{self, Options, Params, View};
use crate::document::lock;
use crate::extensions::{ShowView, ShowViewParams};
use crate::inert;
use crate::server::Server;

pub(super) async fn show(
    server: &Arc<Server>,
    view: View,
    Location { uri, range }: Location,
) -> Result<Option<LSPAny>> {
    let name = view.name();
    if server.features().draws_semantics {
        server.notify::<ShowView>(ShowViewParams { view: name.into(), uri, range });
        return Ok(None);
    }
    let params = Params {
        text_document: TextDocumentIdentifier { uri },
        range: Some(range),
        options: Options::default(),
    };
    let Some(answer) = semantics::answer(server, view, params).await? else {
        server.show_message(MessageType::INFO, "There is no expression here.");
        return Ok(None);
    };
    let text = answer["text"].as_str().unwrap_or_default();
    let file = server
        .features()
        .shows_documents
        .then(|| write_document(server, name, text).ok())
        .flatten();
    let document = file.and_then(Uri::from_file_path);
    match document.clone() {
        // The client may take its time, and the command need not wait for it.
        Some(uri) => {
            let (server, text, take_focus) = (server.clone(), text.to_owned(), Some(true));
            let params =
                ShowDocumentParams { uri, external: Some(false), take_focus, selection: None };
            tokio::spawn(async move {
                if server.client.show_document(params).await != Ok(true) {
                    server.show_message(MessageType::INFO, &text);
                }
            });
        }
        None => server.show_message(MessageType::INFO, text),
    }
    Ok(Some(json!({ "uri": document, "text": text })))
}

/// A file that only its owner can read, and that is removed when the server ends.
fn write_document(server: &Server, name: &str, text: &str) -> std::io::Result<PathBuf> {
    let mut file =
        tempfile::Builder::new().prefix(&format!("nanocaml-{name}-")).suffix(".txt").tempfile()?;
    file.write_all(inert::text(text.to_owned()).as_bytes())?;
    let path = file.path().to_owned();
    lock(&server.shown_files).push(file.into_temp_path());
    Ok(path)
}

pub(crate) fn remove_documents(server: &Server) {
    lock(&server.shown_files).clear();
}
