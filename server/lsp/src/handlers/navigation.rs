//! From a name to its binder, its uses and its scope.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::query_at;
use crate::convert;
use crate::extensions::Scope;
use crate::server::Server;

pub(crate) async fn definition(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    query_at(server, params, |snapshot, offset| {
        Some(convert::location(snapshot, ide::definition(&snapshot.db, offset)?).into())
    })
    .await
}

pub(crate) async fn type_definition(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    query_at(server, params, |snapshot, offset| {
        let ranges = ide::type_definitions(&snapshot.db, offset).into_iter();
        Some(ranges.map(|it| convert::location(snapshot, it)).collect::<Vec<_>>().into())
    })
    .await
}

pub(crate) async fn references(
    server: &Server,
    params: ReferenceParams,
) -> Result<Option<Vec<Location>>> {
    query_at(server, params.text_document_position, move |snapshot, offset| {
        let ranges = ide::references(&snapshot.db, offset, params.context.include_declaration);
        Some(ranges.into_iter().map(|it| convert::location(snapshot, it)).collect())
    })
    .await
}

pub(crate) async fn highlights(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    query_at(server, params, |snapshot, offset| {
        let highlight = |it: ide::Occurrence| DocumentHighlight {
            range: snapshot.positions.range(it.range),
            kind: Some(if it.is_binder {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            }),
        };
        Some(ide::occurrences(&snapshot.db, offset).into_iter().map(highlight).collect())
    })
    .await
}

pub(crate) async fn scope(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<Scope>> {
    query_at(server, params, |snapshot, offset| {
        let scope = ide::scope(&snapshot.db, offset)?;
        let range = |range| snapshot.positions.range(range);
        Some(Scope {
            binder: range(scope.binder),
            range: range(scope.range),
            visible: scope.visible().into_iter().map(range).collect(),
            holes: scope.holes.into_iter().map(range).collect(),
            name: scope.name,
        })
    })
    .await
}
