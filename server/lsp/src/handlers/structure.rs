//! The shape of a document: its folds and selections.

use ide::Fold;
use syntax::TextRange;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::query_document;
use crate::document::Snapshot;
use crate::server::Server;

pub(crate) async fn folds(
    server: &Server,
    params: FoldingRangeParams,
) -> Result<Option<Vec<FoldingRange>>> {
    let limit = server.features().max_folds.unwrap_or(usize::MAX);
    query_document(server, params.text_document, move |snapshot| {
        let fold = |fold: Fold| {
            let Range { start, end } = snapshot.positions.range(fold.range);
            let kind = fold.is_comment.then_some(FoldingRangeKind::Comment);
            FoldingRange { start_line: start.line, end_line: end.line, kind, ..Default::default() }
        };
        outermost(ide::folds(&snapshot.db), limit).into_iter().map(fold).collect()
    })
    .await
}

/// Leaves out the deepest folds, so that the end of a long file keeps some too.
fn outermost(mut folds: Vec<Fold>, limit: usize) -> Vec<Fold> {
    if folds.len() > limit {
        let mut around: Vec<TextRange> = Vec::new();
        let depth = |fold: &Fold| {
            while around.pop_if(|outer| !outer.contains_range(fold.range)).is_some() {}
            around.push(fold.range);
            (around.len(), *fold)
        };
        let mut by_depth: Vec<_> = folds.iter().map(depth).collect();
        by_depth.sort_by_key(|(depth, _)| *depth);
        folds = by_depth.into_iter().take(limit).map(|(_, fold)| fold).collect();
        folds.sort_by_key(|fold| fold.range.start());
    }
    folds
}

pub(crate) async fn selections(
    server: &Server,
    params: SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    query_document(server, params.text_document, move |Snapshot { db, positions, .. }| {
        let chain = |position| {
            let ranges = ide::selections(db, positions.offset(position)).into_iter();
            ranges.rfold(None, |parent: Option<SelectionRange>, range| {
                Some(SelectionRange { range: positions.range(range), parent: parent.map(Box::new) })
            })
        };
        // Each position has at least the whole document.
        params.positions.into_iter().filter_map(chain).collect()
    })
    .await
}
