//! No message is known to make a real handler panic, so these tests bring handlers that do.

use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Request, Result};
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{LanguageServer, LspService};

use super::{Incoming, Outbox, converse};
use crate::document::Document;

struct Faulty;

impl LanguageServer for Faulty {
    async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
        Ok(InitializeResult::default())
    }

    async fn initialized(&self, _: InitializedParams) {
        panic!("in a notification");
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn symbol(&self, _: WorkspaceSymbolParams) -> Result<Option<WorkspaceSymbolResponse>> {
        panic!("at once");
    }

    async fn completion_resolve(&self, _: CompletionItem) -> Result<CompletionItem> {
        tokio::task::yield_now().await;
        panic!("after a wait");
    }
}

#[tokio::test]
async fn a_handlers_panic_fails_only_its_request() {
    let (sender, incoming) = tokio::sync::mpsc::unbounded_channel();
    for request in [
        Request::build("initialize").id(1).params(json!({ "capabilities": {} })),
        Request::build("initialized").params(json!({})),
        Request::build("workspace/symbol").id(2).params(json!({ "query": "" })),
        Request::build("completionItem/resolve").id(3).params(json!({ "label": "" })),
        Request::build("shutdown").id(4),
        Request::build("exit"),
    ] {
        assert!(sender.send(Incoming::Request(request.finish())).is_ok());
    }
    let (outbox, bodies) = Outbox::new();
    converse(LspService::new(|_| Faulty), incoming, &outbox).await;

    let replies = bodies.map(|body| serde_json::from_slice::<Value>(&body).unwrap());
    let mut codes: Vec<_> =
        replies.map(|it| (it["id"].as_i64().unwrap(), it["error"]["code"].as_i64())).collect();
    codes.sort();
    assert_eq!(codes, [(1, None), (2, Some(-32603)), (3, Some(-32603)), (4, None)]);
}

#[tokio::test]
async fn a_workers_panic_leaves_the_document_usable() {
    let item = TextDocumentItem::new("untitled:1".parse().unwrap(), String::new(), 1, "1".into());
    let document = Document::open(item, Default::default(), Default::default());
    let failed: Result<()> = document.current().query_run(|_, _, _| panic!("on a worker")).await;
    assert_eq!(failed, Err(super::internal_error()));

    let change =
        TextDocumentContentChangeEvent { range: None, range_length: None, text: "2".into() };
    let revision = document.edit(2, vec![change]);
    let text = revision.query_run(|snapshot, _, _| Ok(snapshot.db.text().to_owned())).await;
    assert_eq!(text.as_deref(), Ok("2"));
}
