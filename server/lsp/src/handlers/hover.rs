//! Hover.

use ide::{Interrupt, Interrupted, Runner};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::document::Snapshot;
use crate::live::PATIENCE;
use crate::markdown;
use crate::server::Server;

pub(crate) async fn hover(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<Hover>> {
    let (revision, as_markdown) =
        (server.revision(&params.text_document.uri)?, server.features().hovers_in_markdown);
    let answer = move |snapshot: &Snapshot, runner: Option<&mut Runner>, interrupt: &Interrupt| {
        let hover = ide::hover(
            &snapshot.db,
            runner,
            snapshot.positions.offset(params.position),
            interrupt,
        )?;
        Ok::<_, Interrupted>(hover.map(|hover| Hover {
            contents: HoverContents::Markup(markdown::render(snapshot, &hover.blocks, as_markdown)),
            range: Some(snapshot.positions.range(hover.range)),
        }))
    };
    match revision.has_run(PATIENCE).await {
        true => {
            revision
                .query_run(move |snapshot, runner, interrupt| {
                    answer(snapshot, Some(runner), interrupt)
                })
                .await
        }
        false => revision.work(move |job| answer(&job.snapshot()?, None, &job.interrupt)).await,
    }
}
