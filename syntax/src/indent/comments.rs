//! The lines inside a comment.

use super::columns::Columns;
use super::leading_space;
use crate::lexer::is_line_break;
use crate::{TextRange, TextSize};

/// The column for the line that starts at `line`, in the comment that starts at `comment`. The
/// second line stands under the first word of prose, and each later one follows the line before it.
pub(super) fn column(columns: &Columns, comment: TextSize, line: TextSize) -> usize {
    let written = columns.text[TextRange::new(comment, line)].trim_end();
    if written.contains(is_line_break) {
        return columns.indentation(comment + TextSize::of(written));
    }
    let words = written.trim_start_matches(['(', '*', ' ']);
    let is_prose = !words.is_empty() && !starts_definition(words);
    columns.of(comment) + if is_prose { written.len() - words.len() } else { 0 }
}

/// The column for a line that starts with the comment's end, a star of a frame, or a definition.
pub(super) fn of_first_word(columns: &Columns, comment: TextSize, line: TextSize) -> Option<usize> {
    let rest = &columns.text[leading_space(columns.text, line).end().into()..];
    let written = columns.text[TextRange::new(comment, line)].trim_end();
    let is_framed = written
        .rsplit_once(is_line_break)
        .map(|(_, last_line)| last_line.trim_start().starts_with('*'));
    if rest.starts_with("*)") {
        Some(columns.of(comment) + usize::from(is_framed == Some(true)))
    } else if rest.starts_with('*') && is_framed.is_none() {
        Some(columns.of(comment) + "(".len())
    } else if starts_definition(rest) && !["=", " in", "->"].iter().any(|it| written.ends_with(it))
    {
        Some(columns.of(comment))
    } else {
        None
    }
}

/// Code that is commented out keeps the column that it would have as code.
fn starts_definition(text: &str) -> bool {
    text.starts_with("let ")
}
