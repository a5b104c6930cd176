//! Text to tokens, one at a time, from the start of a phrase.

mod backquote;
mod delimited;
mod lookalike;

use crate::SyntaxKind::{self, *};
use crate::operator::Precedence;
use crate::{Code, SyntaxError, TextRange, TextSize, literal};
pub(crate) use delimited::first_definition_line;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: SyntaxKind,
    pub range: TextRange,
}

/// Text that is to be read as `kind`, whatever it says. An empty range adds a token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub range: TextRange,
    pub kind: SyntaxKind,
}

pub(crate) struct Lexer<'a> {
    /// From the start of the phrase to the end of the file.
    text: &'a str,
    start: usize,
    position: usize,
    at_file_start: bool,
    /// The start of a string that is to end with its line, because its closing quote is missing.
    unclosed_string: Option<TextSize>,
    /// Those that are still ahead.
    readings: &'a [Reading],
    /// A keyword that a reading made a name, and that is one from there on.
    keyword_as_name: Option<&'a str>,
    /// Whether the last token, trivia aside, can end an expression.
    follows_operand: bool,
    /// How many bytes were looked at. An edit beyond them cannot change the tokens so far.
    pub examined: usize,
    pub errors: Vec<SyntaxError>,
}

/// The most bytes that a plain token looks past its own end, as `'` does for `'\o123'`.
const PEEK: usize = 8;

impl<'a> Lexer<'a> {
    pub fn new(
        text: &'a str,
        at_file_start: bool,
        unclosed_string: Option<TextSize>,
        readings: &'a [Reading],
    ) -> Self {
        let errors = Vec::new();
        Lexer {
            text,
            start: 0,
            position: 0,
            at_file_start,
            unclosed_string,
            readings,
            keyword_as_name: None,
            follows_operand: false,
            examined: 0,
            errors,
        }
    }

    pub fn next_token(&mut self) -> Token {
        self.start = self.position;
        let kind = match self.readings {
            [reading, later @ ..] if reading.range.start() == size(self.start) => {
                self.readings = later;
                self.position += usize::from(reading.range.len());
                if reading.kind == IDENT && self.token_text().starts_with(char::is_lowercase) {
                    self.keyword_as_name = Some(self.token_text());
                }
                reading.kind
            }
            _ => self.rest().chars().next().map_or(EOF, |first| self.token(first)),
        };
        self.examined = self.examined.max(self.position + PEEK);
        if !kind.is_trivia() {
            self.follows_operand = kind.ends_expression();
        }
        Token { kind, range: self.range() }
    }

    /// The next token that is not trivia.
    pub fn next_significant(&mut self) -> Token {
        loop {
            let token = self.next_token();
            if !token.kind.is_trivia() {
                return token;
            }
        }
    }

    /// Goes on from where an earlier reading of this text got to.
    pub fn skip_to(&mut self, position: usize, examined: usize) {
        (self.position, self.examined) = (position, self.examined.max(examined));
    }

    fn token(&mut self, first: char) -> SyntaxKind {
        let rest = self.rest();
        match first {
            _ if is_space(first) => {
                self.eat_while(is_space);
                WHITESPACE
            }
            'λ' | '\\' => self.take(first.len_utf8(), LAMBDA),
            '→' => self.take(first.len_utf8(), ARROW),
            '0'..='9' => self.number(),
            _ if first == '_' || first.is_alphabetic() => self.word(first),
            '"' => self.string(),
            '\'' => self.char_or_quote(),
            '(' if rest.starts_with("(*") => self.comment(),
            '[' if rest.starts_with("[@") => self.attribute(),
            '{' => self.quoted_string_or_brace(),
            '`' => self.backquote(),
            '#' if self.at_shebang() || self.at_line_directive() => {
                self.eat_while(|it| !is_line_break(it));
                COMMENT
            }
            '|' if rest.starts_with("|]") => self.take(2, R_ARRAY),
            '(' | ')' | '[' | ']' | '}' | ',' | ';' | ':' | '.' | '#' => self.punctuation(),
            _ if is_operator_char(first) => self.operator(),
            _ => self.foreign(first),
        }
    }

    fn at_shebang(&self) -> bool {
        self.at_file_start
            && self.rest().starts_with("#!")
            && matches!(&self.text[..self.position], "" | "\u{feff}")
    }

    /// `# 1 "file"` in the first column, which generators of code leave. The rest of its line is ignored.
    fn at_line_directive(&mut self) -> bool {
        let before = &self.text[..self.position];
        let is_first = self.at_file_start && matches!(before, "" | "\u{feff}");
        if !is_first && !before.ends_with(is_line_break) {
            return false;
        }
        let line = self.rest().split(is_line_break).next().unwrap_or_default();
        self.examined = self.examined.max(self.position + line.len() + 1);
        let number = line[1..].trim_start_matches([' ', '\t']);
        let after_number = number.trim_start_matches(|it: char| it.is_ascii_digit());
        let file = after_number.trim_start_matches([' ', '\t']).strip_prefix('"');
        after_number.len() < number.len() && file.is_some_and(|it| it.contains('"'))
    }

    fn punctuation(&mut self) -> SyntaxKind {
        let rest = self.rest();
        if rest.starts_with(":=") {
            return self.take(2, INFIX_OP);
        }
        let mark = |length| Some((length, SyntaxKind::from_punctuation(rest.get(..length)?)?));
        let (length, kind) = mark(2).or_else(|| mark(1)).unwrap_or((1, UNKNOWN));
        self.take(length, kind)
    }

    fn operator(&mut self) -> SyntaxKind {
        self.eat_while(is_operator_char);
        let text = self.token_text();
        SyntaxKind::from_punctuation(text).unwrap_or(if Precedence::of_infix(text).is_some() {
            INFIX_OP
        } else {
            PREFIX_OP
        })
    }

    fn word(&mut self, first: char) -> SyntaxKind {
        self.eat_while(is_word_char);
        let text = self.token_text();
        let is_foreign = |it: char| !it.is_ascii() && !is_accented_letter(it);
        if let Some((offset, letter)) = text.char_indices().find(|(_, it)| is_foreign(*it)) {
            self.errors.push(lookalike::unexpected_character(letter, self.start + offset));
        }
        match text {
            "_" => UNDERSCORE,
            _ if first.is_uppercase() => UPPER_IDENT,
            _ if self.keyword_as_name == Some(text) && !self.is_true_keyword() => IDENT,
            _ if Precedence::of_infix(text).is_some() => INFIX_OP,
            _ => SyntaxKind::from_keyword(text).unwrap_or(IDENT),
        }
    }

    /// Whether the keyword just read does its own work, though it is a name elsewhere in the phrase:
    /// it starts a definition in the first column, or is the operator of `a mod b` or `a to b`.
    fn is_true_keyword(&mut self) -> bool {
        let word = self.token_text();
        if SyntaxKind::from_keyword(word).is_some_and(SyntaxKind::starts_definition) {
            return self.text[..self.start].ends_with(is_line_break);
        }
        if !self.follows_operand || (word != "to" && Precedence::of_infix(word).is_none()) {
            return false;
        }
        let mut ahead = Lexer::new(self.rest(), false, None, &[]);
        let next = ahead.next_significant();
        self.examined = self.examined.max(self.position.saturating_add(ahead.examined));
        next.kind.starts_operand() || &self.rest()[next.range] == word
    }

    fn number(&mut self) -> SyntaxKind {
        let is_hex = self.rest().starts_with("0x") || self.rest().starts_with("0X");
        let exponent = if is_hex { ['p', 'P'] } else { ['e', 'E'] };
        self.eat_while(is_word_char);
        if self.rest().starts_with('.') {
            self.position += 1;
            self.eat_while(is_word_char);
        }
        if self.token_text().ends_with(exponent) && self.rest().starts_with(['+', '-']) {
            self.position += 1;
            self.eat_while(is_word_char);
        }
        let text = self.token_text();
        let is_float = text.contains('.') || text.contains(exponent);
        let is_valid =
            if is_float { literal::float(text).is_some() } else { literal::int(text).is_some() };
        if !is_valid {
            self.invalid_number();
        }
        if is_float { FLOAT } else { INT }
    }

    fn invalid_number(&mut self) {
        let text = self.token_text();
        let is_decimal = |text: &str| text.bytes().all(|it| it.is_ascii_digit() || it == b'_');
        if text.strip_suffix(['l', 'L', 'n']).is_some_and(is_decimal) {
            let message = "NanoCaml does not support `int32`, `int64` and `nativeint` literals";
            self.error(Code::Unsupported, message);
        } else if is_decimal(text) {
            let message =
                "this number is too large for an `int`, which ends at 4611686018427387903";
            self.error(Code::InvalidLiteral, message);
        } else {
            let message = format!("`{text}` is not a number");
            let mut error = SyntaxError::new(Code::InvalidLiteral, self.range(), message);
            if text
                .trim_start_matches(|it: char| it.is_ascii_digit())
                .chars()
                .all(char::is_alphabetic)
            {
                error = error.help("a name cannot start with a digit, and a product needs its `*`");
            }
            self.errors.push(error);
        }
    }

    fn char_or_quote(&mut self) -> SyntaxKind {
        let Some(length) = delimited::char_length(self.rest()) else { return self.take(1, QUOTE) };
        self.position += length;
        let text = self.token_text();
        if literal::char(text).is_none() {
            let message = if text.is_ascii() {
                format!("`{text}` is not a character that OCaml knows")
            } else {
                format!("`{text}` takes several bytes, so it must be a string, in double quotes")
            };
            self.error(Code::InvalidLiteral, message);
        }
        CHAR
    }

    fn error(&mut self, code: Code, message: impl Into<String>) {
        self.errors.push(SyntaxError::new(code, self.range(), message));
    }

    fn take(&mut self, length: usize, kind: SyntaxKind) -> SyntaxKind {
        self.position += length;
        kind
    }

    fn eat_while(&mut self, accept: impl Fn(char) -> bool) {
        let rest = self.rest();
        self.position += rest.find(|it| !accept(it)).unwrap_or(rest.len());
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn token_text(&self) -> &'a str {
        &self.text[self.start..self.position]
    }

    fn range(&self) -> TextRange {
        TextRange::new(size(self.start), size(self.position))
    }
}

fn size(offset: usize) -> TextSize {
    TextSize::try_from(offset).unwrap_or(TextSize::new(u32::MAX))
}

pub(crate) fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// Includes what text from a web page brings along: no-break and zero-width spaces, and a BOM.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

fn is_word_char(character: char) -> bool {
    matches!(character, '_' | '\'') || (character.is_alphanumeric() && character != 'λ')
}

/// The letters beyond ASCII that OCaml 5.3 allows in a name, which are those of Latin-9.
fn is_accented_letter(character: char) -> bool {
    matches!(character, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ') || "ŠšŽžŒœŸẞ".contains(character)
}

fn is_operator_char(character: char) -> bool {
    "!$%&*+-./:<=>?@^|~".contains(character)
}
