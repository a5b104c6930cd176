//! Document and range formatting. The style is fixed, so the client's options are not read.

use syntax::{TextRange, TextSize};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::convert;
use crate::server::Server;
use crate::transport::LOST_BYTE;

pub(crate) async fn format(
    server: &Server,
    uri: &Uri,
    range: Option<Range>,
) -> Result<Option<Vec<TextEdit>>> {
    let revision = server.revision(uri)?;
    revision
        .query(move |snapshot| {
            let whole = TextRange::up_to(TextSize::of(snapshot.db.text()));
            let range = range.map_or(whole, |range| snapshot.positions.text_range(range));
            let mut edits = ide::format(&snapshot.db, range);
            // The client has the real byte, which such an edit would overwrite.
            edits.retain(|(_, phrase)| !phrase.contains(LOST_BYTE));
            Some(convert::text_edits(snapshot, &edits))
        })
        .await
}
