//! Characters that are no part of the language. Most come from slides and word processors, which
//! swap ASCII for something prettier.

use super::{Lexer, is_line_break, size};
use crate::SyntaxKind::{self, *};
use crate::{Code, SyntaxError, TextRange, TextSize};

const LOOKALIKES: &[(&str, &str, &str)] = &[
    ("“”„‟″«»", "a curly quote", "\""),
    ("‘’‚‛′´", "a curly apostrophe", "'"),
    ("–", "an en dash", "-"),
    ("—―", "an em dash", "-"),
    ("−", "a mathematical minus sign", "-"),
    ("‐‑‒", "a typographic hyphen", "-"),
    ("×∗·⋅", "a multiplication sign", "*"),
    ("÷∕⁄", "a division sign", "/"),
    ("≤⩽", "a less-or-equal sign", "<="),
    ("≥⩾", "a greater-or-equal sign", ">="),
    ("≠", "a not-equal sign", "<>"),
    ("⇒⟶⟹↦➔➝\u{f0e0}", "an arrow", "->"),
    ("←⟵", "an arrow", "<-"),
    ("∧", "a logical and", "&&"),
    ("∨", "a logical or", "||"),
    ("¬", "a logical not", "not "),
    ("∣│¦", "a vertical line", "|"),
    ("∷", "a double colon", "::"),
    ("≔", "an assignment sign", ":="),
    ("…", "an ellipsis", ".."),
    ("\u{37e}", "a Greek question mark", ";"),
    ("ﬁ", "a ligature", "fi"),
    ("ﬂ", "a ligature", "fl"),
    ("ﬀ", "a ligature", "ff"),
    ("\u{ad}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}", "an invisible character", ""),
];

/// How far along its line a curly quote looks for its partner.
const MAX_QUOTED: usize = 400;

impl Lexer<'_> {
    pub(super) fn foreign(&mut self, first: char) -> SyntaxKind {
        self.position += first.len_utf8();
        let mut error = unexpected_character(first, self.start);
        let quote = lookalike(first).map(|it| it.1).filter(|it| it == "\"" || it == "'");
        let inside = quote.as_ref().and_then(|quote| self.take_quoted(quote));
        let kind = match quote.zip(inside) {
            Some((quote, inside)) => {
                let straight = format!("{quote}{inside}{quote}");
                error = error.fix("Use straight quotes", self.range(), straight);
                if quote == "'" { CHAR } else { STRING }
            }
            None => UNKNOWN,
        };
        self.errors.push(error);
        kind
    }

    fn take_quoted(&mut self, quote: &str) -> Option<String> {
        let reach = if quote == "'" { 3 } else { MAX_QUOTED };
        let rest = self.rest();
        self.examined = self.examined.max(self.position + 4 * reach);
        let is_quote =
            |it: char| quote.starts_with(it) || lookalike(it).is_some_and(|it| it.1 == quote);
        let mut line = rest.char_indices().take(reach).take_while(|(_, it)| !is_line_break(*it));
        let (length, closer) = line.find(|(_, it)| is_quote(*it))?;
        self.position += length + closer.len_utf8();
        Some(rest[..length].to_owned())
    }
}

pub(super) fn unexpected_character(character: char, offset: usize) -> SyntaxError {
    let range = TextRange::at(size(offset), TextSize::of(character));
    let shown = format!("`{}` (U+{:04X})", character.escape_debug(), u32::from(character));
    let error = |message| SyntaxError::new(Code::UnexpectedCharacter, range, message);
    match lookalike(character) {
        Some((name, meant)) if meant.is_empty() => {
            error(format!("{shown} is {name}")).fix("Remove it", range, "")
        }
        Some((name, meant)) => error(format!("{shown} is {name}, not `{}`", meant.trim()))
            .help("slides and word processors swap such characters in; type it again here")
            .fix(format!("Write `{}`", meant.trim()), range, meant),
        None if character.is_alphabetic() => {
            error(format!("a name cannot hold the letter {shown}"))
                .help("names are made of `a` to `z`, `A` to `Z`, Western accented letters, digits, `_` and `'`")
        }
        None => error(format!("the character {shown} cannot be used here")),
    }
}

/// What the character is called, and the ASCII that it stands for.
fn lookalike(character: char) -> Option<(&'static str, String)> {
    if ('！'..='～').contains(&character) {
        let ascii = char::from_u32(u32::from(character) - 0xFEE0)?;
        return Some(("a full-width character", ascii.to_string()));
    }
    let (_, name, meant) = LOOKALIKES.iter().find(|it| it.0.contains(character))?;
    Some((name, (*meant).to_owned()))
}
