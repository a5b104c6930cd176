//! Keeps the screen calm while the user types.
//!
//! A [`Screen`] remembers what the editor was last given, and where the user is typing. Diagnostics,
//! lenses and hints pass through it on their way out. It holds back what only says "not finished
//! yet" until the user pauses, and what would move the cursor until they leave the line.

mod diagnostics;
mod hints;
mod lenses;

use hir::Database;
use syntax::{TextRange, TextSize};

use crate::tokens::{Token, line_before, starts_line};
use crate::{Highlight, Hint, Modifier};
use diagnostics::Shown;
use lenses::Lens;

#[derive(Default)]
pub struct Screen {
    /// Whether the editor says when the cursor leaves. If not, everything passes as it is.
    follows_cursor: bool,
    /// None once the cursor has left the line of the last key.
    typing: Option<Typing>,
    diagnostics: Vec<Shown>,
    lenses: Vec<Lens>,
    hints: Vec<Hint>,
}

#[derive(Clone, Copy)]
struct Typing {
    cursor: TextSize,
    is_paused: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EditKind {
    /// A key, a deletion or a completion.
    Typed,
    /// The editor's own doing, which says nothing about the cursor.
    Indentation,
    /// Several lines at once, as from pasting or formatting.
    Bulk,
}

impl EditKind {
    /// That of putting `inserted` in place of `deleted`, in `text` as it is before.
    pub fn of(text: &str, deleted: TextRange, inserted: &str) -> EditKind {
        let is_space = |it: &str| it.trim_matches([' ', '\t']).is_empty();
        if is_space(&text[deleted]) && is_space(inserted) && starts_line(text, deleted.start()) {
            EditKind::Indentation
        } else if inserted.trim().contains(['\n', '\r']) {
            EditKind::Bulk
        } else {
            EditKind::Typed
        }
    }
}

impl Screen {
    pub fn new(follows_cursor: bool) -> Screen {
        Screen { follows_cursor, ..Screen::default() }
    }

    /// Follows an edit that put `inserted` bytes in place of `deleted`.
    pub fn edit(&mut self, kind: EditKind, deleted: TextRange, inserted: TextSize) {
        if !self.follows_cursor {
            return;
        }
        let shift = |offset: TextSize| match offset >= deleted.end() {
            true => offset - deleted.len() + inserted,
            false => offset.min(deleted.start()),
        };
        let survives = |offset: TextSize| offset <= deleted.start() || offset >= deleted.end();
        for Shown { diagnostic, is_edited } in &mut self.diagnostics {
            let range = &mut diagnostic.range;
            *is_edited |= range.intersect(deleted).is_some();
            *range = TextRange::new(shift(range.start()), shift(range.end()));
        }
        self.lenses.retain(|lens| survives(lens.offset));
        self.lenses.iter_mut().for_each(|lens| lens.offset = shift(lens.offset));
        self.hints.retain(|hint| survives(hint.offset));
        self.hints.iter_mut().for_each(|hint| hint.offset = shift(hint.offset));

        let cursor = match (kind, self.typing) {
            (EditKind::Bulk, _) => None,
            (EditKind::Indentation, Some(typing)) => Some(shift(typing.cursor)),
            _ => Some(deleted.start() + inserted),
        };
        self.typing = cursor.map(|cursor| Typing { cursor, is_paused: false });
    }

    /// Whether keys are still coming, as far as is known.
    pub fn is_busy(&self) -> bool {
        self.typing.is_some_and(|typing| !typing.is_paused)
    }

    pub fn pause(&mut self) {
        if let Some(typing) = &mut self.typing {
            typing.is_paused = true;
        }
    }

    /// Takes None for a cursor that is no longer in the file. Returns whether the typing has ended.
    pub fn move_cursor(&mut self, text: &str, cursor: Option<TextSize>) -> bool {
        let Some(typing) = &mut self.typing else { return false };
        match cursor.filter(|it| line_at(text, typing.cursor).contains_inclusive(*it)) {
            Some(cursor) => typing.cursor = cursor,
            None => self.typing = None,
        }
        self.typing.is_none()
    }

    /// A name that is half typed is not marked as unbound.
    pub fn calm_highlights(&self, db: &Database, highlights: &mut [Highlight]) {
        let Some(focus) = self.focus(db).filter(|focus| !focus.is_paused) else { return };
        for highlight in highlights.iter_mut().filter(|it| focus.line.contains_range(it.range)) {
            highlight.modifiers &= !(1 << Modifier::Unbound as u32);
        }
    }

    /// Which branches are missed changes with each key, so the code being typed has no marks.
    pub fn calm_never_ran(&self, db: &Database, ranges: &mut Vec<TextRange>) {
        if let Some(focus) = self.focus(db).filter(|focus| !focus.is_paused) {
            ranges.retain(|range| !focus.holds(*range));
        }
    }

    fn focus(&self, db: &Database) -> Option<Focus> {
        let Typing { cursor, is_paused } = self.typing?;
        let phrase_range = |offset| {
            let (phrase, start) = db.phrase_at(offset);
            TextRange::at(start, phrase.syntax(db).text_len())
        };
        // The first word of a phrase is read as a part of the one before until it is complete.
        let word = db.text()[..cursor.into()].trim_end_matches(char::is_alphanumeric);
        let before = Token::before(db, TextSize::of(word)).map(|token| token.range.start());
        let last = cursor.checked_sub(1.into()).unwrap_or_default();
        let phrases = phrase_range(before.unwrap_or(last)).cover(phrase_range(last));
        Some(Focus { cursor, is_paused, line: line_at(db.text(), cursor), phrases })
    }
}

/// What is being typed.
struct Focus {
    cursor: TextSize,
    is_paused: bool,
    line: TextRange,
    /// The phrase at the cursor, and the one before if the cursor is just leaving that.
    phrases: TextRange,
}

impl Focus {
    fn holds(&self, range: TextRange) -> bool {
        self.phrases.contains(range.start()) || self.line.contains_inclusive(range.start())
    }
}

/// Without its line break.
fn line_at(text: &str, offset: TextSize) -> TextRange {
    let after = text[offset.into()..].split(['\n', '\r']).next().unwrap_or_default();
    TextRange::new(offset - TextSize::of(line_before(text, offset)), offset + TextSize::of(after))
}

#[cfg(test)]
mod tests;
