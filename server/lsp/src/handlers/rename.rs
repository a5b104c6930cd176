//! Rename. A refusal is an error, whose message the editor shows.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::{query_at, refusal};
use crate::convert;
use crate::server::Server;

pub(crate) async fn prepare(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    query_at(server, params, |snapshot, offset| {
        let range = ide::prepare_rename(&snapshot.db, offset).map_err(refusal)?;
        Ok(Some(PrepareRenameResponse::Range(snapshot.positions.range(range))))
    })
    .await?
}

pub(crate) async fn rename(server: &Server, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let client = server.features();
    query_at(server, params.text_document_position, move |snapshot, offset| {
        let edits = ide::rename(&snapshot.db, offset, &params.new_name).map_err(refusal)?;
        Ok(Some(convert::workspace_edit(snapshot, &edits, client)))
    })
    .await?
}
