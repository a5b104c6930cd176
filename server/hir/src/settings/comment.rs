//! The settings that a file gives itself, in a comment before its first phrase.

use syntax::{ParsedPhrase, SyntaxKind, TextRange, TextSize};

use super::{FileKind, Memory, Overrides, Settings};

impl Overrides {
    /// Reads each `(* nanocaml: name=value … *)` before the item of a file's first phrase. Also
    /// returns what was wrong in them.
    pub fn from_comments(first: &ParsedPhrase) -> (Overrides, Vec<(TextRange, String)>) {
        let mut overrides = Overrides::default();
        let (mut errors, mut last_comment) = (Vec::new(), None);
        for entry in comment_entries(first) {
            last_comment = Some(entry.comment);
            if let Err(message) = overrides.set(&entry.name, &entry.value) {
                errors.push((entry.range, message));
            }
            // A stranger's file must not be able to take all of the machine's memory.
            if overrides.memory.take_if(|it| *it > Memory::default()).is_some() {
                let message =
                    "a file cannot raise `memory`; use `--memory` or the editor's setting";
                errors.push((entry.range, message.to_owned()));
            }
        }
        let conflict = Settings::new(FileKind::NanoCaml, &[overrides]).conflict();
        errors.extend(last_comment.zip(conflict.map(str::to_owned)));
        (overrides, errors)
    }
}

/// One `name=value` in a comment.
pub struct CommentEntry {
    pub name: String,
    pub value: String,
    pub range: TextRange,
    comment: TextRange,
}

pub fn comment_entries(first: &ParsedPhrase) -> Vec<CommentEntry> {
    let mut found = Vec::new();
    let leading = first.syntax().children_with_tokens().map_while(|it| it.into_token());
    for comment in leading.filter(|it| it.kind() == SyntaxKind::COMMENT) {
        let text = comment.text().trim_end_matches("*)");
        let inside = text.trim_start_matches("(*").trim_start();
        let Some(list) = inside.strip_prefix("nanocaml:") else { continue };
        let list_start = comment.text_range().start() + TextSize::of(text) - TextSize::of(list);
        for (entry, start) in entries(list) {
            let (name, value) = entry.split_once('=').unwrap_or((entry, "on"));
            found.push(CommentEntry {
                name: name.trim().to_owned(),
                value: value.trim().to_owned(),
                range: TextRange::at(list_start + start, TextSize::of(entry)),
                comment: comment.text_range(),
            });
        }
    }
    found
}

/// Splits `a=1, b = 2 c` at commas and at spaces that no `=` adjoins.
fn entries(list: &str) -> Vec<(&str, TextSize)> {
    let mut ranges: Vec<TextRange> = Vec::new();
    let is_separator = |it: char| it.is_whitespace() || matches!(it, ',' | ';');
    let mut offset = TextSize::default();
    for piece in list.split_inclusive(is_separator) {
        let word = piece.trim_end_matches(is_separator);
        let range = TextRange::at(offset, TextSize::of(word));
        offset += TextSize::of(piece);
        match ranges.last_mut() {
            _ if word.is_empty() => {}
            Some(last) if word.starts_with('=') || list[*last].ends_with('=') => {
                *last = last.cover(range);
            }
            _ => ranges.push(range),
        }
    }
    ranges.into_iter().map(|range| (&list[range], range.start())).collect()
}
