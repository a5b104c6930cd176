//! Tokens that run to a closing mark: strings, comments and attributes. When the mark is missing
//! they end early, so that the rest of the file is still read as code.

use super::{Lexer, is_line_break, is_word_char, size};
use crate::SyntaxKind::{self, *};
use crate::{Code, SyntaxError, TextRange, literal};

/// Deeper comments count as unclosed, so that a file full of `(*` is not scanned once for each.
const MAX_COMMENT_DEPTH: usize = 256;

impl Lexer<'_> {
    pub(super) fn string(&mut self) -> SyntaxKind {
        let is_known_unclosed = self.unclosed_string == Some(size(self.start));
        match string_length(self.rest()).filter(|_| !is_known_unclosed) {
            Some(length) => {
                self.position += length;
                if let Err(escape) = literal::string(self.token_text()) {
                    self.error(Code::InvalidLiteral, format!("`{escape}` is not a character code"));
                }
            }
            None => {
                self.eat_while(|it| !is_line_break(it));
                self.unclosed(1, "this string has no closing `\"`");
            }
        }
        STRING
    }

    pub(super) fn quoted_string_or_brace(&mut self) -> SyntaxKind {
        let tag = quoted_string_tag(self.rest());
        self.examined = self.examined.max(self.position + tag.len() + 2);
        let Some(closer) = quoted_string_closer(self.rest()) else { return self.take(1, L_BRACE) };
        match quoted_string_length(self.rest()) {
            Some(length) => self.position += length,
            None => {
                self.position = self.text.len();
                self.unclosed(closer.len(), &format!("this string has no closing `{closer}`"));
            }
        }
        STRING
    }

    pub(super) fn comment(&mut self) -> SyntaxKind {
        let rest = self.rest();
        if let Some(length) = comment_length(rest, true) {
            return self.take(length, COMMENT);
        }
        if rest.starts_with("(*)") {
            self.unclosed(1, "`(*)` starts a comment; multiplication is written `( * )`");
            let whole = TextRange::at(size(self.start), 3.into());
            let error = self.errors.pop().map(|it| it.fix("Write `( * )`", whole, "( * )"));
            self.errors.extend(error);
            return self.take(1, L_PAREN);
        }
        if let Some(length) = comment_length(rest, false) {
            self.unclosed(2, "this comment holds a `\"` that is never closed, which hides its end");
            return self.take(length, COMMENT);
        }
        self.unclosed(2, "this comment has no closing `*)`");
        self.take(first_definition_line(rest).unwrap_or(rest.len()), COMMENT)
    }

    pub(super) fn attribute(&mut self) -> SyntaxKind {
        let rest = self.rest();
        let mut depth = 0;
        let mut index = 0;
        while let Some(byte) = rest.as_bytes().get(index) {
            match byte {
                b'[' => depth += 1,
                b']' if depth == 1 => return self.take(index + 1, ATTRIBUTE),
                b']' => depth -= 1,
                b'"' => index += string_length(&rest[index..]).map_or(0, |length| length - 1),
                _ if depth > MAX_COMMENT_DEPTH => break,
                _ => {}
            }
            index += 1;
        }
        self.unclosed(2, "this attribute has no closing `]`");
        self.eat_while(|it| !is_line_break(it));
        ATTRIBUTE
    }

    fn unclosed(&mut self, opener_length: usize, message: &str) {
        // A closing mark typed anywhere below would change this token.
        self.examined = usize::MAX;
        let opener = TextRange::at(size(self.start), size(opener_length));
        self.errors.push(SyntaxError::new(Code::UnclosedDelimiter, opener, message));
    }
}

/// The offset of the first line break in `text` that a definition follows in the first column.
pub(crate) fn first_definition_line(text: &str) -> Option<usize> {
    text.match_indices(is_line_break).map(|(offset, _)| offset).find(|offset| {
        let word = text[offset + 1..].split(|it| !is_word_char(it)).next().unwrap_or_default();
        SyntaxKind::from_keyword(word).is_some_and(SyntaxKind::starts_definition)
    })
}

/// The length of the character literal that `text` starts with, valid or not.
pub(super) fn char_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'\'', b'\\', b'\'', b'\'', ..] => Some(4),
        [b'\'', b'\\', rest @ ..] => Some(rest.iter().take(5).position(|it| *it == b'\'')? + 3),
        _ => {
            let inner = text[1..].chars().next().filter(|it| *it != '\'' && !is_line_break(*it))?;
            text[1 + inner.len_utf8()..].starts_with('\'').then(|| inner.len_utf8() + 2)
        }
    }
}

fn string_length(text: &str) -> Option<usize> {
    let mut index = 1;
    loop {
        match text.as_bytes().get(index)? {
            b'"' => return Some(index + 1),
            b'\\' => index += 2,
            _ => index += 1,
        }
    }
}

fn quoted_string_tag(text: &str) -> &str {
    text[1..].split(|it: char| !it.is_ascii_lowercase() && it != '_').next().unwrap_or_default()
}

/// `|tag}`, if `text` starts with `{tag|`.
fn quoted_string_closer(text: &str) -> Option<String> {
    let tag = quoted_string_tag(text);
    text[1 + tag.len()..].starts_with('|').then(|| format!("|{tag}}}"))
}

fn quoted_string_length(text: &str) -> Option<usize> {
    let closer = quoted_string_closer(text)?;
    Some(text[closer.len()..].find(&closer)? + 2 * closer.len())
}

/// OCaml reads literals inside a comment, so that `"*)"` does not end it.
fn comment_length(text: &str, skip_literals: bool) -> Option<usize> {
    let mut depth = 0;
    let mut index = 0;
    loop {
        index += match &text.as_bytes()[index..] {
            [] => return None,
            [b'(', b'*', ..] if depth == MAX_COMMENT_DEPTH => return None,
            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')', ..] if depth == 1 => return Some(index + 2),
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            _ if !skip_literals => 1,
            [b'"', ..] => string_length(&text[index..])?,
            [b'{', ..] if quoted_string_closer(&text[index..]).is_some() => {
                quoted_string_length(&text[index..])?
            }
            [b'\'', ..] => char_length(&text[index..]).unwrap_or(1),
            word @ [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                word.iter().take_while(|it| it.is_ascii() && is_word_char((**it).into())).count()
            }
            _ => 1,
        };
    }
}
