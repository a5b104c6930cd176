//! Completion, which never waits for a run.

use ide::{Details, Kind};
use serde::Deserialize;
use serde_json::json;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::document::Snapshot;
use crate::markdown;
use crate::server::Server;

pub(crate) async fn complete(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<CompletionResponse>> {
    let (revision, client) = (server.revision(&params.text_document.uri)?, server.features());
    let listing = revision.query_if_run(move |snapshot, runner| {
        let Snapshot { db, positions, .. } = snapshot;
        let list = ide::completions(db, positions.offset(params.position));
        let range = positions.range(list.range);
        // Typing on moves the cursor, but not the start of the name.
        let start = json!(TextDocumentPositionParams { position: range.start, ..params });
        let item = |(rank, it): (usize, &ide::Completion)| {
            let item = CompletionItem {
                label: it.label.clone(),
                kind: Some(item_kind(it.kind)),
                sort_text: Some(sort_text(rank)),
                text_edit: Some(TextEdit::new(range, it.label.clone()).into()),
                ..Default::default()
            };
            match client.resolves_details {
                true => CompletionItem { data: Some(start.clone()), ..item },
                false => {
                    detailed(snapshot, item, it.details(db, runner), client.completes_in_markdown)
                }
            }
        };
        let mut items: Vec<_> = list.items.iter().enumerate().map(item).collect();
        if client.takes_snippets {
            let ranked = list.snippets.iter().zip(items.len()..);
            items.extend(ranked.map(|(snippet, rank)| snippet_item(snippet, rank, range)));
        }
        Some(CompletionList { is_incomplete: list.is_incomplete, items }.into())
    });
    listing.await
}

pub(crate) async fn resolve(server: &Server, item: CompletionItem) -> Result<CompletionItem> {
    let start = item.data.as_ref().and_then(|it| TextDocumentPositionParams::deserialize(it).ok());
    let Some(start) = start else { return Ok(item) };
    let as_markdown = server.features().completes_in_markdown;
    let Ok(revision) = server.revision(&start.text_document.uri) else { return Ok(item) };
    let resolving = revision.query_if_run(move |snapshot, runner| {
        let offset = snapshot.positions.offset(start.position);
        let details = ide::completion_details(&snapshot.db, runner, offset, &item.label);
        detailed(snapshot, item, details, as_markdown)
    });
    resolving.await
}

fn snippet_item(snippet: &ide::Snippet, rank: usize, range: Range) -> CompletionItem {
    CompletionItem {
        label: snippet.label.to_owned(),
        kind: Some(CompletionItemKind::SNIPPET),
        detail: Some(snippet.description.to_owned()),
        sort_text: Some(sort_text(rank)),
        insert_text_format: Some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(range, snippet.body.to_owned()).into()),
        ..Default::default()
    }
}

fn sort_text(rank: usize) -> String {
    format!("{rank:03}")
}

fn detailed(
    snapshot: &Snapshot,
    item: CompletionItem,
    details: Details,
    as_markdown: bool,
) -> CompletionItem {
    let documentation =
        details.documentation.map(|it| markdown::documentation(snapshot, it, as_markdown));
    CompletionItem { detail: details.summary, documentation, ..item }
}

/// Only the kinds of the protocol's first version, which every client knows.
fn item_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Variable => CompletionItemKind::VARIABLE,
        Kind::Function => CompletionItemKind::FUNCTION,
        Kind::Constructor => CompletionItemKind::CONSTRUCTOR,
        Kind::Field => CompletionItemKind::FIELD,
        Kind::Type => CompletionItemKind::ENUM,
        Kind::Module => CompletionItemKind::MODULE,
        Kind::Keyword => CompletionItemKind::KEYWORD,
    }
}
