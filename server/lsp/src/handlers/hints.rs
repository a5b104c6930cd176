//! Signature help and inlay hints.

use ide::HintKind;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::query_at;
use crate::document::{Snapshot, lock};
use crate::markdown;
use crate::server::Server;

pub(crate) async fn signature(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<SignatureHelp>> {
    let client = server.features();
    query_at(server, params, move |snapshot, offset| {
        let ide::Signature { label, parameters, active, documentation } =
            ide::signature(&snapshot.db, offset)?;
        let column = |offset| snapshot.positions.length_of(&label[..offset]);
        let parameter = |range: std::ops::Range<usize>| ParameterInformation {
            label: match client.takes_label_offsets {
                true => ParameterLabel::LabelOffsets([range.start, range.end].map(column)),
                false => ParameterLabel::Simple(label[range].to_owned()),
            },
            documentation: None,
        };
        let signature = SignatureInformation {
            parameters: Some(parameters.into_iter().map(parameter).collect()),
            documentation: documentation
                .map(|it| markdown::documentation(snapshot, it, client.signs_in_markdown)),
            active_parameter: None,
            label,
        };
        Some(SignatureHelp {
            signatures: vec![signature],
            active_signature: Some(0),
            active_parameter: Some(active as u32),
        })
    })
    .await
}

pub(crate) async fn inlay_hints(
    server: &Server,
    params: InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    let wanted = lock(&server.configuration).current.hints;
    let listing = move |Snapshot { db, positions, .. }: &Snapshot| {
        let hint = |hint: ide::Hint| InlayHint {
            position: positions.position(hint.offset),
            kind: (hint.kind == HintKind::Type).then_some(InlayHintKind::TYPE),
            padding_left: Some(hint.label != "("),
            label: hint.label.into(),
            padding_right: None,
            text_edits: None,
            tooltip: None,
            data: None,
        };
        Some(
            ide::inlay_hints(db, positions.text_range(params.range), wanted)
                .into_iter()
                .map(hint)
                .collect(),
        )
    };
    server.revision(&params.text_document.uri)?.query(listing).await
}
