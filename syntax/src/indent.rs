//! The column that a line should start in, in text that may be half typed.
//!
//! The columns are the formatter's. They count from where the code above really stands, so a line
//! fits in with a layout of the user's own.

mod columns;
mod comments;
mod expected;
mod items;
mod keys;
mod rules;

use crate::SyntaxKind::*;
use crate::lexer::is_line_break;
use crate::{Parse, TextRange, TextSize};
use columns::Columns;
use items::{Item, Items};
pub use keys::{KEYS, after_key};
use rules::Rules;

/// One level of indentation.
const STEP: usize = 2;

/// Where one line should start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Indentation {
    /// The white space that the line starts with now.
    pub range: TextRange,
    pub column: usize,
}

/// Indents each line of code that `range` touches, as if those before it had been moved already.
/// Blank lines, and lines inside a string or a comment, are left out. `parse` is that of `text`.
pub fn of_lines(text: &str, parse: &Parse, range: TextRange, tab_width: usize) -> Vec<Indentation> {
    let first_line = line_start(text, range.start());
    let end = line_end(text, range.end());
    let items = Items::scan(text, parse, first_line, end);
    let mut columns = Columns::new(text, tab_width);
    let mut found = Vec::new();
    for item in items.iter().filter(|item| item.range().end() >= first_line) {
        let mut rules = Rules::new(item, item.parse(text, ""));
        // A comment stands where the code after it does.
        let mut comments = Vec::new();
        for token in &item.tokens {
            let start = token.range.start();
            if first_line <= start && start < end && columns.starts_line(start) {
                comments.push(start);
            }
            if token.kind.is_trivia() || comments.is_empty() {
                continue;
            }
            let column = rules.column_or_guess(&columns, start);
            let is_closer = rules::closes_block(token.kind);
            for line in comments.drain(..) {
                let column = if is_closer && line != start { column + STEP } else { column };
                found.push(columns.move_line(line, column));
            }
        }
        for line in comments {
            found.push(columns.move_line(line, item.margin(&columns)));
        }
    }
    found
}

/// The column for what is typed next on the line that starts at `line`, whatever is on it now.
/// None inside a string.
fn of_empty_line(text: &str, parse: &Parse, line: TextSize, tab_width: usize) -> Option<usize> {
    let items = Items::scan(text, parse, line, line);
    let columns = Columns::new(text, tab_width);
    let item = items.last()?;
    let around = item.tokens.last().filter(|token| token.range.end() >= line);
    match around {
        Some(token) if token.kind == STRING => None,
        Some(token) => Some(comments::column(&columns, token.range.start(), line)),
        None => {
            let comments = item.tokens.iter().rev().take_while(|token| token.kind.is_trivia());
            let mut starts = comments.map(|token| token.range.start()).chain([line]);
            let is_apart = starts.any(|start| follows_blank_line(text, start));
            Some(expected::column(&columns, item, is_apart))
        }
    }
}

/// The item that the line from `line` to `end` is in, read no further than that.
fn item_at(text: &str, parse: &Parse, line: TextSize, end: TextSize) -> Option<Item> {
    let items = Items::scan(text, parse, line, end);
    items.into_iter().find(|item| item.range().end() > line)
}

fn line_start(text: &str, offset: TextSize) -> TextSize {
    TextSize::of(text[..offset.into()].trim_end_matches(|it| !is_line_break(it)))
}

fn line_end(text: &str, offset: TextSize) -> TextSize {
    offset + TextSize::of(text[offset.into()..].split(is_line_break).next().unwrap_or_default())
}

/// The spaces and tabs at `line`.
fn leading_space(text: &str, line: TextSize) -> TextRange {
    let rest = &text[line.into()..];
    TextRange::at(line, TextSize::of(rest) - TextSize::of(rest.trim_start_matches([' ', '\t'])))
}

fn follows_blank_line(text: &str, offset: TextSize) -> bool {
    let before = &text[..offset.into()];
    let gap = &before[before.trim_end().len()..];
    gap.matches('\n').count().max(gap.matches('\r').count()) > 1
}
