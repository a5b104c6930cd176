//! Finds the `(* => … *)` comments, and the phrase that each is about.

use hir::{Database, Phrase};
use syntax::{SyntaxKind, TextRange, TextSize};

use crate::rows::has_result;
use crate::tokens::tokens_in;

#[derive(Clone, Copy)]
pub(super) struct Comment<'db> {
    pub range: TextRange,
    /// None inside a phrase, and after one that has no result.
    pub phrase: Option<Phrase>,
    /// What follows the arrow.
    pub stated: &'db str,
}

impl Comment<'_> {
    /// Where `stated` starts in the file.
    pub fn stated_start(&self, db: &Database) -> TextSize {
        let text = &db.text()[self.range];
        let up_to_the_end = text.strip_suffix("*)").unwrap_or(text).trim_end();
        self.range.start() + TextSize::of(up_to_the_end) - TextSize::of(self.stated)
    }
}

pub(super) fn in_file(db: &Database) -> impl Iterator<Item = Comment<'_>> {
    db.phrases().flat_map(|(phrase, start)| held_by(db, phrase, start))
}

/// Those on either side of the phrase boundary at `offset`.
pub(super) fn around(db: &Database, offset: TextSize) -> impl Iterator<Item = Comment<'_>> {
    db.phrases_in(TextRange::empty(offset)).flat_map(|(phrase, start)| held_by(db, phrase, start))
}

/// What follows the arrow, if `comment` states a result.
pub(crate) fn stated(comment: &str) -> Option<&str> {
    Some(comment.strip_prefix("(*")?.strip_suffix("*)")?.trim().strip_prefix("=>")?.trim_start())
}

/// A phrase holds the trivia before its item, so a comment there is about the phrase before.
fn held_by(db: &Database, phrase: Phrase, start: TextSize) -> Vec<Comment<'_>> {
    let syntax = phrase.syntax(db);
    if !db.text()[TextRange::at(start, syntax.text_len())].contains("=>") {
        return Vec::new();
    }
    let item = syntax.item().map(|_| hir::source_map(db, phrase).item + start);
    let comments = tokens_in(&syntax.syntax()).filter(|it| it.kind() == SyntaxKind::COMMENT);
    let read = |range: TextRange| {
        let subject = match item {
            Some(item) if item.end() <= range.start() => Some(phrase),
            Some(item) if item.start() < range.start() => None,
            _ => start.checked_sub(1.into()).map(|before| db.phrase_at(before).0),
        };
        let phrase = subject.filter(|it| has_result(db, *it));
        Some(Comment { range, phrase, stated: stated(&db.text()[range])? })
    };
    comments.filter_map(|it| read(it.text_range() + start)).collect()
}
