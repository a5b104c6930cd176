//! Indentation: as a key is typed, and for whole lines.

use syntax::indent::{self, Indentation};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::{query_at, query_document};
use crate::document::Snapshot;
use crate::extensions::{IndentationParams, LineIndentation};
use crate::server::Server;

/// For a client that does not say how wide a tab is.
const TAB_WIDTH: usize = 8;

pub(crate) fn options() -> DocumentOnTypeFormattingOptions {
    let mut keys = indent::KEYS.iter().map(char::to_string);
    DocumentOnTypeFormattingOptions {
        first_trigger_character: keys.next().unwrap_or_default(),
        more_trigger_character: Some(keys.collect()),
    }
}

pub(crate) async fn on_type(
    server: &Server,
    params: DocumentOnTypeFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    let DocumentOnTypeFormattingParams { text_document_position, ch, options } = params;
    let tab_width = (options.tab_size as usize).max(1);
    query_at(server, text_document_position, move |Snapshot { db, positions, .. }, cursor| {
        let key = ch.chars().next()?;
        let edit = |Indentation { range, column }| {
            let tabs = if options.insert_spaces { 0 } else { column / tab_width };
            let space = "\t".repeat(tabs) + &" ".repeat(column - tabs * tab_width);
            (db.text()[range] != space).then(|| TextEdit::new(positions.range(range), space))
        };
        let moved = indent::after_key(db.text(), db.parse(), cursor, key, tab_width);
        Some(moved.into_iter().filter_map(edit).collect())
    })
    .await
}

pub(crate) async fn of_lines(
    server: &Server,
    params: IndentationParams,
) -> Result<Option<Vec<LineIndentation>>> {
    let tab_width = params.tab_size.unwrap_or(TAB_WIDTH);
    query_document(server, params.text_document, move |Snapshot { db, positions, .. }| {
        let line = |Indentation { range, column }| LineIndentation {
            line: positions.position(range.start()).line,
            column,
        };
        let range = positions.text_range(params.range);
        indent::of_lines(db.text(), db.parse(), range, tab_width).into_iter().map(line).collect()
    })
    .await
}
