//! Inlay hints.

use ide::HintKind;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::query_document;
use crate::document::{Snapshot, lock};
use crate::server::Server;

pub(crate) async fn hints(
    server: &Server,
    params: InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    let wanted = lock(&server.configuration).current.hints;
    query_document(
        server,
        params.text_document,
        move |Snapshot { db, positions, screen, .. }| {
            let hint = |hint: ide::Hint| InlayHint {
                position: positions.position(hint.offset),
                kind: (hint.kind == HintKind::Type).then_some(InlayHintKind::TYPE),
                // The parenthesis that opens a parameter stands after the source's own space.
                padding_left: Some(hint.label != "("),
                label: hint.label.into(),
                padding_right: None,
                text_edits: None,
                tooltip: None,
                data: None,
            };
            let range = positions.text_range(params.range);
            let mut hints = ide::inlay_hints(db, range, wanted);
            lock(screen).calm_hints(db, range, &mut hints);
            hints.into_iter().map(hint).collect()
        },
    )
    .await
}
