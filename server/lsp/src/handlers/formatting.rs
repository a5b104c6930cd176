//! Document and range formatting. The style is fixed, so the client's options are not read.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::query_document;
use crate::convert;
use crate::server::Server;
use crate::transport::LOST_BYTE;

pub(crate) async fn format(
    server: &Server,
    document: TextDocumentIdentifier,
    range: Option<Range>,
) -> Result<Option<Vec<TextEdit>>> {
    query_document(server, document, move |snapshot| {
        let mut edits = ide::format(&snapshot.db, snapshot.positions.text_range_or_all(range));
        // The client has the real byte, which such an edit would overwrite.
        edits.retain(|(_, phrase)| !phrase.contains(LOST_BYTE));
        convert::text_edits(snapshot, &edits)
    })
    .await
}
