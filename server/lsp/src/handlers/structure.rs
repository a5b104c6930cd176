//! The shape of a document: its symbols, folds and selections.

use ide::{Entry, Kind};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::convert;
use crate::document::Snapshot;
use crate::server::Server;

const MAX_WORKSPACE_SYMBOLS: usize = 1000;

pub(crate) async fn document_symbols(
    server: &Server,
    params: DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    let is_nested = server.features().nests_symbols;
    let listing = move |snapshot: &Snapshot| {
        let outline = ide::outline(&snapshot.db);
        Some(match is_nested {
            true => DocumentSymbolResponse::Nested(nested(snapshot, outline)),
            false => DocumentSymbolResponse::Flat(flat(snapshot, &outline, None)),
        })
    };
    server.revision(&params.text_document.uri)?.query(listing).await
}

/// Searches the open documents. No file can name another, so there is no project to index.
pub(crate) async fn workspace_symbols(
    server: &Server,
    params: WorkspaceSymbolParams,
) -> Result<Option<WorkspaceSymbolResponse>> {
    let mut found = Vec::new();
    for revision in server.documents().iter().map(|it| it.current()) {
        let listing = |snapshot: &Snapshot| flat(snapshot, &ide::outline(&snapshot.db), None);
        let symbols = revision.query(listing).await?.into_iter();
        found.extend(symbols.filter_map(|it| Some((ide::likeness(&params.query, &it.name)?, it))));
    }
    found.sort_by_key(|(likeness, _)| *likeness);
    let best = found.into_iter().take(MAX_WORKSPACE_SYMBOLS).map(|(_, symbol)| symbol);
    Ok(Some(WorkspaceSymbolResponse::Flat(best.collect())))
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

pub(crate) async fn folds(
    server: &Server,
    params: FoldingRangeParams,
) -> Result<Option<Vec<FoldingRange>>> {
    let listing = |snapshot: &Snapshot| {
        let fold = |fold: ide::Fold| {
            let Range { start, end } = snapshot.positions.range(fold.range);
            let kind = fold.is_comment.then_some(FoldingRangeKind::Comment);
            FoldingRange { start_line: start.line, end_line: end.line, kind, ..Default::default() }
        };
        Some(ide::folds(&snapshot.db).into_iter().map(fold).collect())
    };
    server.revision(&params.text_document.uri)?.query(listing).await
}

pub(crate) async fn selections(
    server: &Server,
    params: SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    let listing = move |Snapshot { db, positions, .. }: &Snapshot| {
        let chain = |position| {
            let ranges = ide::selections(db, positions.offset(position)).into_iter();
            ranges.rfold(None, |parent: Option<SelectionRange>, range| {
                Some(SelectionRange { range: positions.range(range), parent: parent.map(Box::new) })
            })
        };
        params.positions.into_iter().map(chain).collect()
    };
    server.revision(&params.text_document.uri)?.query(listing).await
}
