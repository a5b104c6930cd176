//! The types of our own messages. `docs/protocol.md` describes them.

use serde::{Deserialize, Serialize};
use tower_lsp_server::ls_types::notification::Notification;
use tower_lsp_server::ls_types::{
    Position, Range, TextDocumentIdentifier, Uri, VersionedTextDocumentIdentifier,
};

#[derive(Serialize)]
pub(crate) struct Scope {
    pub name: String,
    pub binder: Range,
    pub range: Range,
    pub holes: Vec<Range>,
    pub visible: Vec<Range>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DocumentParams {
    pub text_document: TextDocumentIdentifier,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Results {
    pub version: i32,
    pub complete: bool,
    pub phrases: Vec<PhraseResult>,
    pub never_ran: Vec<Range>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct PhraseResult {
    pub range: Range,
    pub status: &'static str,
    pub summary: String,
    pub output: Option<String>,
    pub printed: Option<String>,
    pub has_lens: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct IndentationParams {
    pub text_document: TextDocumentIdentifier,
    pub range: Range,
    pub tab_size: Option<usize>,
}

#[derive(Serialize)]
pub(crate) struct LineIndentation {
    pub line: u32,
    pub column: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DidMoveCursorParams {
    pub text_document: VersionedTextDocumentIdentifier,
    pub position: Option<Position>,
}

pub(crate) enum DidRun {}

#[derive(Serialize, Deserialize)]
pub(crate) struct DidRunParams {
    pub uri: Uri,
    pub version: i32,
    pub complete: bool,
}

impl Notification for DidRun {
    type Params = DidRunParams;
    const METHOD: &str = "nanocaml/didRun";
}

pub(crate) enum DidEvaluate {}

#[derive(Serialize, Deserialize)]
pub(crate) struct DidEvaluateParams {
    pub uri: Uri,
    pub version: i32,
    pub range: Range,
    pub rows: serde_json::Value,
    pub text: String,
}

impl Notification for DidEvaluate {
    type Params = DidEvaluateParams;
    const METHOD: &str = "nanocaml/didEvaluate";
}

pub(crate) enum ShowView {}

#[derive(Serialize, Deserialize)]
pub(crate) struct ShowViewParams {
    pub view: String,
    pub uri: Uri,
    pub range: Range,
}

impl Notification for ShowView {
    type Params = ShowViewParams;
    const METHOD: &str = "nanocaml/showView";
}
