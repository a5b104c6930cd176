//! Writes the pieces of a rewrite out, and remembers where each came from.

use hir::Phrase;
use rustc_hash::FxHashSet;
use syntax::{SyntaxKind, TextRange, TextSize};

use super::{Context, Piece};
use crate::assists::MAX_PHRASE_BYTES;
use crate::tokens::{indentation, tokens_in};

pub(super) struct Layout<'a> {
    text: &'a str,
    item: TextRange,
    edits: &'a [(TextRange, Vec<Piece>)],
    /// The comments that no piece carries over, in order.
    orphans: Vec<TextRange>,
    /// The strings, whose lines must not be indented anew.
    strings: Vec<TextRange>,
}

#[derive(Default)]
pub(super) struct Written {
    /// The new item.
    pub text: String,
    /// What turns the file's text into it.
    pub edits: Vec<(TextRange, String)>,
    pub terms: Vec<TextRange>,
    /// Each range of the file that was carried over, with its start in `text`, in that order.
    pub copies: Vec<(TextRange, TextSize)>,
    /// The start of each new binder, with that of the old one that it replaces.
    pub binders: Vec<(TextSize, TextSize)>,
}

impl<'a> Layout<'a> {
    pub fn new(
        cx: &'a Context,
        edits: &'a [(TextRange, Vec<Piece>)],
        moved_out: Option<TextRange>,
    ) -> Layout<'a> {
        let mut copied = Vec::from_iter(moved_out);
        edits.iter().for_each(|(_, pieces)| add_copies(pieces, &mut copied));
        copied.sort_by_key(|it| (it.start(), it.end()));
        copied.dedup();
        let tokens = |(phrase, start): (Phrase, TextSize), kinds: &'static [SyntaxKind]| {
            let all = tokens_in(&phrase.syntax(cx.db).syntax());
            all.filter(|it| kinds.contains(&it.kind())).map(move |it| it.text_range() + start)
        };
        let is_orphan = |comment: &TextRange| {
            edits.iter().any(|(range, _)| range.contains_range(*comment))
                && !copied.iter().any(|range| range.contains_range(*comment))
        };
        let comments = tokens((cx.phrase, cx.start), &[SyntaxKind::COMMENT]);
        let mut sources: Vec<_> = copied.iter().map(|it| cx.db.phrase_at(it.start())).collect();
        sources.dedup();
        Layout {
            text: cx.db.text(),
            item: cx.map.item + cx.start,
            edits,
            orphans: comments.filter(is_orphan).collect(),
            strings: sources.into_iter().flat_map(|it| tokens(it, &[SyntaxKind::STRING])).collect(),
        }
    }

    /// `enclosed` holds the indices of the terms that get parentheses. None if it is too long.
    pub fn write(&self, enclosed: &FxHashSet<usize>) -> Option<Written> {
        let (mut written, mut done) = (Written::default(), self.item.start());
        for (range, pieces) in self.edits {
            written.copy(self.text, TextRange::new(done, range.start()));
            let start = written.text.len();
            for comment in self.orphans.iter().filter(|it| range.contains_range(**it)) {
                let comment = &self.text[*comment];
                let is_spaced =
                    matches!(pieces.first(), Some(Piece::Text(it)) if it.starts_with(' '));
                written.text.extend(if is_spaced { [" ", comment] } else { [comment, " "] });
            }
            self.pieces(pieces, enclosed, &mut written);
            written.edits.push((*range, written.text[start..].to_owned()));
            done = range.end();
            if written.text.len() > 2 * MAX_PHRASE_BYTES as usize {
                return None;
            }
        }
        written.copy(self.text, TextRange::new(done, self.item.end()));
        Some(written)
    }

    fn pieces(&self, pieces: &[Piece], enclosed: &FxHashSet<usize>, written: &mut Written) {
        for piece in pieces {
            match piece {
                Piece::Text(text) => written.text += text,
                Piece::Copy(range) => self.indented(*range, written),
                Piece::Binder(range) => {
                    written.binders.push((written.end(), range.start()));
                    written.text += &self.text[*range];
                }
                Piece::Term(parts) => {
                    let index = written.terms.len() + count_terms(parts);
                    let (start, is_enclosed) = (written.end(), enclosed.contains(&index));
                    written.text += if is_enclosed { "(" } else { "" };
                    self.pieces(parts, enclosed, written);
                    written.text += if is_enclosed { ")" } else { "" };
                    written.terms.push(TextRange::new(start, written.end()));
                }
            }
        }
    }

    /// The later lines of `range` move as far as the line that it starts on has.
    fn indented(&self, range: TextRange, written: &mut Written) {
        if !self.text[range].contains('\n') {
            return written.copy(self.text, range);
        }
        let old = indentation(self.text, range.start());
        let new = match written.text.contains('\n') {
            true => indentation(&written.text, written.end()).to_owned(),
            false => indentation(self.text, self.item.start()).to_owned(),
        };
        let mut done = range.start();
        for (at, _) in self.text[range].match_indices('\n') {
            let line = range.start() + TextSize::new(at as u32 + 1);
            let string = self.strings.partition_point(|it| it.end() <= line);
            let is_in_string = self.strings.get(string).is_some_and(|it| it.start() < line);
            let rest = self.text[TextRange::new(line, range.end())].strip_prefix(old);
            if old != new && !is_in_string && rest.is_some_and(|it| !it.starts_with(['\n', '\r'])) {
                written.copy(self.text, TextRange::new(done, line));
                written.text += &new;
                done = line + TextSize::of(old);
            }
        }
        written.copy(self.text, TextRange::new(done, range.end()));
    }
}

impl Written {
    /// Where the text at `offset` stood in the file, unless it is new.
    pub fn origin(&self, offset: TextSize) -> Option<TextSize> {
        let (old, new) = self.copies[..self.copies.partition_point(|it| it.1 <= offset)].last()?;
        Some(old.start() + (offset - new)).filter(|it| old.contains(*it))
    }

    fn end(&self) -> TextSize {
        TextSize::of(&self.text)
    }

    fn copy(&mut self, text: &str, range: TextRange) {
        if !range.is_empty() {
            self.copies.push((range, self.end()));
            self.text += &text[range];
        }
    }
}

fn add_copies(pieces: &[Piece], copied: &mut Vec<TextRange>) {
    for piece in pieces {
        match piece {
            Piece::Copy(range) => copied.push(*range),
            Piece::Term(parts) => add_copies(parts, copied),
            Piece::Text(_) | Piece::Binder(_) => {}
        }
    }
}

fn count_terms(pieces: &[Piece]) -> usize {
    let count = |piece: &Piece| match piece {
        Piece::Term(parts) => 1 + count_terms(parts),
        _ => 0,
    };
    pieces.iter().map(count).sum()
}
