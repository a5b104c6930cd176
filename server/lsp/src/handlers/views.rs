//! The code actions that show a derivation, the steps or a comparison. A plain client gets each as
//! a text document.

use std::io::Write;
use std::path::PathBuf;

use serde_json::json;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::semantics::{self, Options, Params, View};
use crate::document::{Snapshot, lock};
use crate::extensions::{ShowView, ShowViewParams};
use crate::inert;
use crate::server::Server;

pub(crate) const DERIVE: &str = "nanocaml.derive";
pub(crate) const STEP: &str = "nanocaml.step";
pub(crate) const COMPARE: &str = "nanocaml.compare";

/// Those that the document's settings give a meaning.
pub(crate) fn commands(snapshot: &Snapshot, range: Range) -> Vec<Command> {
    let settings = snapshot.db.settings();
    let all = [
        ("Show derivation", DERIVE, ide::why_no_derivation(&settings)),
        ("Step through", STEP, ide::why_no_steps(&settings)),
        ("Compare semantics", COMPARE, None),
    ];
    let argument = || vec![json!({ "uri": snapshot.uri, "range": range })];
    let possible = all.into_iter().filter(|(.., obstacle)| obstacle.is_none());
    possible
        .map(|(title, command, _)| Command::new(title.into(), command.into(), Some(argument())))
        .collect()
}

pub(crate) async fn show(
    server: &Server,
    command: &str,
    Location { uri, range }: Location,
) -> Result<Option<LSPAny>> {
    let (view, name) = match command {
        DERIVE => (View::Derivation, "derive"),
        STEP => (View::Steps, "step"),
        _ => (View::Comparison, "compare"),
    };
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
            let (client, take_focus) = (server.client.clone(), Some(true));
            let params =
                ShowDocumentParams { uri, external: Some(false), take_focus, selection: None };
            tokio::spawn(async move { client.show_document(params).await });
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
