//! Signature help.

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::query_at;
use crate::markdown;
use crate::server::Server;

pub(crate) async fn help(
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
