//! Formatting a file, or the phrases that a range touches.

use hir::Database;
use syntax::{ErrorKind, TextRange};

use crate::{Diagnostic, phrase_diagnostics};

/// A misread phrase is left alone like a broken one: its layout is what shows the slip.
pub fn format(db: &Database, range: TextRange) -> Vec<(TextRange, String)> {
    let phrases: Vec<_> = db.phrases().collect();
    syntax::format::format(db.text(), db.parse(), |index| {
        let (phrase, start) = phrases[index];
        let root = phrase.syntax(db).syntax();
        // The space and the comments before a phrase do not count as touching it.
        let code = root.first_child().map_or(root.text_range(), |item| {
            item.text_range().cover_offset(root.text_range().end())
        });
        let common = (code + start).intersect(range);
        let is_end_of_file = index + 1 == phrases.len();
        common.is_some_and(|it| !it.is_empty() || range.is_empty() || is_end_of_file)
            && !hir::is_misread(db, phrase)
    })
}

/// The errors that keep phrases from being formatted.
pub fn syntax_errors(db: &Database) -> Vec<Diagnostic> {
    let misread = db.phrases().filter(|(phrase, _)| hir::is_misread(db, *phrase));
    let diagnostics = misread.flat_map(|(phrase, start)| phrase_diagnostics(db, phrase, start));
    diagnostics.filter(|it| it.code.kind() == ErrorKind::Syntax).collect()
}
