//! What a document defines, and a search through what all of them do.

use ide::{Entry, Kind};
use tower_lsp_server::jsonrpc::{ErrorCode, Result};
use tower_lsp_server::ls_types::*;

use super::query_document;
use crate::convert;
use crate::document::Snapshot;
use crate::server::Server;

const MAX_WORKSPACE_SYMBOLS: usize = 1000;

pub(crate) async fn in_document(
    server: &Server,
    params: DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    let is_nested = server.features().nests_symbols;
    query_document(server, params.text_document, move |snapshot| {
        let outline = ide::outline(&snapshot.db);
        match is_nested {
            true => DocumentSymbolResponse::Nested(nested(snapshot, outline)),
            false => DocumentSymbolResponse::Flat(flat(snapshot, &outline, None)),
        }
    })
    .await
}

/// Searches the open documents. No file can name another, so there is no project to index.
pub(crate) async fn in_workspace(
    server: &Server,
    params: WorkspaceSymbolParams,
) -> Result<Option<WorkspaceSymbolResponse>> {
    let mut found = Vec::new();
    for document in server.documents() {
        // The query names no position, so an edit or a close does not make it stale.
        while let Ok(revision) = server.revision(&document.uri) {
            let query = params.query.clone();
            match revision.query(move |snapshot| matching(snapshot, &query)).await {
                Err(error) if error.code == ErrorCode::ContentModified => {}
                symbols => {
                    found.extend(symbols?);
                    break;
                }
            }
        }
    }
    found.sort_by_key(|(likeness, _)| *likeness);
    let best = found.into_iter().take(MAX_WORKSPACE_SYMBOLS).map(|(_, symbol)| symbol);
    Ok(Some(WorkspaceSymbolResponse::Flat(best.collect())))
}

fn matching(snapshot: &Snapshot, query: &str) -> Vec<(ide::Likeness, SymbolInformation)> {
    let symbols = flat(snapshot, &ide::outline(&snapshot.db), None).into_iter();
    symbols.filter_map(|it| Some((ide::likeness(query, &it.name)?, it))).collect()
}

#[expect(deprecated, reason = "the protocol's type has a deprecated field")]
fn nested(snapshot: &Snapshot, entries: Vec<Entry>) -> Vec<DocumentSymbol> {
    let symbol = |entry: Entry| DocumentSymbol {
        name: entry.name,
        detail: entry.detail,
        kind: symbol_kind(entry.kind),
        tags: None,
        deprecated: None,
        range: snapshot.positions.range(entry.range),
        selection_range: snapshot.positions.range(entry.name_range),
        children: Some(nested(snapshot, entry.children)).filter(|it| !it.is_empty()),
    };
    entries.into_iter().map(symbol).collect()
}

#[expect(deprecated, reason = "the protocol's type has a deprecated field")]
fn flat(snapshot: &Snapshot, entries: &[Entry], container: Option<&str>) -> Vec<SymbolInformation> {
    let mut symbols = Vec::new();
    for entry in entries {
        symbols.push(SymbolInformation {
            name: entry.name.clone(),
            kind: symbol_kind(entry.kind),
            tags: None,
            deprecated: None,
            location: convert::location(snapshot, entry.range),
            container_name: container.map(str::to_owned),
        });
        symbols.extend(flat(snapshot, &entry.children, Some(&entry.name)));
    }
    symbols
}

/// Only the kinds of the protocol's first version, which every client knows.
fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Variable | Kind::Keyword => SymbolKind::VARIABLE,
        Kind::Function => SymbolKind::FUNCTION,
        Kind::Constructor => SymbolKind::CONSTRUCTOR,
        Kind::Field => SymbolKind::FIELD,
        Kind::Type => SymbolKind::ENUM,
        Kind::Module => SymbolKind::MODULE,
    }
}
