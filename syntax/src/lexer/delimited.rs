//! Tokens that run to a closing mark: strings, comments and attributes. When the mark is missing
//! they end early, so that the rest of the file is still read as code.

use super::{Lexer, is_line_break, is_word_char, size};
use crate::SyntaxKind::{self, *};
use crate::{Code, SyntaxError, TextRange, literal};

/// The searches for the ends of the tokens in a text may read it this many times, and then this
/// many bytes more. See [`is_hopeless`].
const MAX_PASSES: usize = 8;
const SPARE_BYTES: usize = 256 << 10;

impl Lexer<'_> {
    pub(super) fn string(&mut self) -> SyntaxKind {
        let is_known_unclosed = self.unclosed_string == Some(size(self.start));
        let length = string_length(self.rest());
        match length.filter(|_| !is_known_unclosed) {
            Some(length) => {
                self.position += length;
                if let Err(escape) = literal::string(self.token_text()) {
                    self.error(Code::InvalidLiteral, format!("`{escape}` is not a character code"));
                }
            }
            None => {
                self.unclosed(1, "this string has no closing `\"`");
                let searched = &self.rest()[..length.unwrap_or(self.rest().len())];
                match is_hopeless(searched, "\"", string_length) {
                    true => self.position += searched.len(),
                    false => self.eat_while(|it| !is_line_break(it)),
                }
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
        let takes_rest = is_hopeless(rest, "(*", |it| comment_length(it, true));
        if rest.starts_with("(*)") {
            self.unclosed(1, "`(*)` starts a comment; multiplication is written `( * )`");
            let whole = TextRange::at(size(self.start), 3.into());
            let error = self.errors.pop().map(|it| it.fix("Write `( * )`", whole, "( * )"));
            self.errors.extend(error);
            return if takes_rest { self.take(rest.len(), COMMENT) } else { self.take(1, L_PAREN) };
        }
        let meant_length = comment_length(rest, false);
        self.unclosed(
            2,
            match meant_length {
                Some(_) => {
                    "this comment holds a `\"` or `{|` that is never closed, which hides its end"
                }
                None => "this comment has no closing `*)`",
            },
        );
        let length = meant_length.or_else(|| first_definition_line(rest)).filter(|_| !takes_rest);
        self.take(length.unwrap_or(rest.len()), COMMENT)
    }

    pub(super) fn attribute(&mut self) -> SyntaxKind {
        if let Some(length) = attribute_length(self.rest()) {
            return self.take(length, ATTRIBUTE);
        }
        self.unclosed(2, "this attribute has no closing `]`");
        let takes_rest = is_hopeless(self.rest(), "[@", attribute_length);
        self.eat_while(|it| takes_rest || !is_line_break(it));
        ATTRIBUTE
    }

    fn unclosed(&mut self, opener_length: usize, message: &str) {
        // A closing mark typed anywhere below would change this token.
        self.examined = usize::MAX;
        let opener = TextRange::at(size(self.start), size(opener_length));
        self.errors.push(SyntaxError::new(Code::UnclosedDelimiter, opener, message));
    }
}

/// Whether `text` has so many unclosed `opener`s that ending each early would take quadratic time,
/// since each is first searched to the end of the file. The first one then takes all of `text`.
fn is_hopeless(text: &str, opener: &str, length: fn(&str) -> Option<usize>) -> bool {
    let mut read = 0;
    text.match_indices(opener).any(|(start, _)| {
        read += length(&text[start..]).unwrap_or(text.len() - start);
        read > MAX_PASSES * text.len() + SPARE_BYTES
    })
}

/// The offset of the first line break in `text` that a definition follows. An indented one must
/// have its `=` on that line, since prose may be indented too.
pub(crate) fn first_definition_line(text: &str) -> Option<usize> {
    text.match_indices(is_line_break).map(|(offset, _)| offset).find(|offset| {
        let line = text[offset + 1..].split(is_line_break).next().unwrap_or_default();
        let code = line.trim_start();
        let word = code.split(|it| !is_word_char(it)).next().unwrap_or_default();
        SyntaxKind::from_keyword(word).is_some_and(SyntaxKind::starts_definition)
            && (code.len() == line.len() || code.contains('='))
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

            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')', ..] if depth == 1 => return Some(index + 2),
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            _ if skip_literals => literal_length(text, index)?,
            _ => 1,
        };
    }
}

fn attribute_length(text: &str) -> Option<usize> {
    let (mut depth, mut index) = (0, 0);
    loop {
        match text.as_bytes().get(index)? {
            b'[' => depth += 1,
            b']' if depth == 1 => return Some(index + 1),
            b']' => depth -= 1,
            _ => {}
        }
        index += literal_length(text, index)?;
    }
}

/// How far to skip from the byte at `index`, so as to pass a literal whole. A name is passed whole
/// too, since it may end in `'`. None if a string is never closed.
#[inline]
fn literal_length(text: &str, index: usize) -> Option<usize> {
    Some(match &text.as_bytes()[index..] {
        [b'"', ..] => string_length(&text[index..])?,
        [b'{', ..] if quoted_string_closer(&text[index..]).is_some() => {
            quoted_string_length(&text[index..])?
        }
        [b'\'', ..] => char_length(&text[index..]).unwrap_or(1),
        word @ [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            word.iter().take_while(|it| it.is_ascii() && is_word_char((**it).into())).count()
        }
        _ => 1,
    })
}
