//! Semantic tokens: whole, as a delta, and for a range.

use std::sync::atomic::{AtomicU64, Ordering};

use syntax::{TextRange, TextSize};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::query_document;
use crate::document::{Snapshot, lock};
use crate::server::Server;
use crate::transport::Encoded;

/// In the order of `ide::Role` and `ide::Modifier`.
pub(crate) fn legend() -> SemanticTokensLegend {
    let types =
        ["variable", "parameter", "function", "enumMember", "property", "type", "namespace"];
    let modifiers = ["declaration", "global", "defaultLibrary", "captured", "unbound", "shadowing"];
    SemanticTokensLegend {
        token_types: types.map(SemanticTokenType::new).into(),
        token_modifiers: modifiers.map(SemanticTokenModifier::new).into(),
    }
}

pub(crate) async fn full(
    server: &Server,
    params: SemanticTokensParams,
) -> Result<Option<SemanticTokensResult>> {
    renew(server, &params.text_document.uri, |_, new| new.into()).await
}

pub(crate) async fn delta(
    server: &Server,
    params: SemanticTokensDeltaParams,
) -> Result<Option<SemanticTokensFullDeltaResult>> {
    renew(server, &params.text_document.uri, |old, new| {
        if old.result_id != Some(params.previous_result_id) {
            return new.into();
        }
        let edits = difference(&old.data, &new.data).into_iter().collect();
        SemanticTokensDelta { result_id: new.result_id, edits }.into()
    })
    .await
}

pub(crate) async fn range(
    server: &Server,
    params: SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    query_document(server, params.text_document, move |snapshot| {
        SemanticTokens { result_id: None, data: encode(snapshot, Some(params.range)) }.into()
    })
    .await
}

/// `answer` gets the previous full answer, and the one that takes its place.
async fn renew<T: serde::Serialize + Send + 'static>(
    server: &Server,
    uri: &Uri,
    answer: impl FnOnce(SemanticTokens, SemanticTokens) -> T + Send + 'static,
) -> Result<Option<T>> {
    static NEXT_ID: AtomicU64 = AtomicU64::new(1);
    let revision = server.revision(uri)?;
    let document = revision.document.clone();
    let renewing = revision.query(move |snapshot| {
        let data = encode(snapshot, None);
        let new = SemanticTokens {
            result_id: Some(NEXT_ID.fetch_add(1, Ordering::Relaxed).to_string()),
            data,
        };
        let old = std::mem::replace(&mut *lock(&document.last_tokens), new.clone());
        Encoded::new(&answer(old, new))
    });
    renewing.await.map(Encoded::into_reply)
}

fn encode(snapshot: &Snapshot, range: Option<Range>) -> Vec<SemanticToken> {
    let (text, positions) = (snapshot.db.text(), &snapshot.positions);
    let (mut last_offset, mut last) = (TextSize::default(), Position::default());
    let token = |highlight: ide::Highlight| {
        let between = &text[TextRange::new(last_offset, highlight.range.start())];
        let start = match between.contains(['\n', '\r']) {
            true => positions.position(highlight.range.start()),
            false => Position::new(last.line, last.character + positions.length_of(between)),
        };
        let delta_line = start.line - last.line;
        let delta_start = start.character - if delta_line == 0 { last.character } else { 0 };
        (last_offset, last) = (highlight.range.start(), start);
        SemanticToken {
            delta_line,
            delta_start,
            length: positions.length_of(&text[highlight.range]),
            token_type: highlight.role as u32,
            token_modifiers_bitset: highlight.modifiers,
        }
    };
    let mut highlights = ide::highlights(&snapshot.db, positions.text_range_or_all(range));
    lock(&snapshot.screen).calm_highlights(&snapshot.db, &mut highlights);
    highlights.into_iter().map(token).collect()
}

fn difference(old: &[SemanticToken], new: &[SemanticToken]) -> Option<SemanticTokensEdit> {
    const NUMBERS_PER_TOKEN: usize = 5;
    let prefix = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[prefix..], &new[prefix..]);
    let suffix = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    (old != new).then(|| SemanticTokensEdit {
        start: (NUMBERS_PER_TOKEN * prefix) as u32,
        delete_count: (NUMBERS_PER_TOKEN * (old.len() - suffix)) as u32,
        data: Some(new[..new.len() - suffix].to_vec()),
    })
}
