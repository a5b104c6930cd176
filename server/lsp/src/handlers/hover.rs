//! Hover.

use std::time::{Duration, Instant};

use ide::{Interrupt, Runner};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use crate::document::{Snapshot, Stage};
use crate::live::PATIENCE;
use crate::markdown;
use crate::server::Server;

/// How often a hover that has no value yet looks at the run again.
const RETRY: Duration = Duration::from_millis(50);

pub(crate) async fn hover(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<Hover>> {
    let (revision, as_markdown) =
        (server.revision(&params.text_document.uri)?, server.features().hovers_in_markdown);
    let answer = move |snapshot: &Snapshot, runner: Option<&mut Runner>, interrupt: &Interrupt| {
        let offset = snapshot.positions.offset(params.position);
        let hover = ide::hover(&snapshot.db, runner, offset, interrupt)?;
        let awaits_run = hover.as_ref().is_some_and(|it| it.awaits_run);
        let hover = hover.map(|hover| Hover {
            contents: HoverContents::Markup(markdown::render(snapshot, &hover.blocks, as_markdown)),
            range: Some(snapshot.positions.range(hover.range)),
        });
        Ok((hover, awaits_run))
    };
    revision.reaches(Stage::Slow, PATIENCE).await;
    let deadline = Instant::now() + PATIENCE;
    loop {
        let (so_far, awaits_run) = revision.query_from(Stage::Slow, answer).await?;
        if !awaits_run || Instant::now() >= deadline {
            return Ok(so_far);
        }
        if revision.reaches(Stage::Settled, RETRY).await {
            break;
        }
    }
    let whole = revision
        .query_run(move |snapshot, runner, interrupt| answer(snapshot, Some(runner), interrupt));
    Ok(whole.await?.0)
}
