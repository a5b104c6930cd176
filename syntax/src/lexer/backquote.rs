//! Text between two backquotes: a character in Caml Light, and an infix function in Haskell.

use super::{Lexer, is_line_break, is_word_char};
use crate::SyntaxKind::{self, *};
use crate::operator::Precedence;
use crate::{Code, SyntaxError, literal};

/// How many characters are searched for the closing backquote.
const REACH: usize = 24;

impl Lexer<'_> {
    pub(super) fn backquote(&mut self) -> SyntaxKind {
        self.examined = self.examined.max(self.position + 4 * (REACH + 2));
        let rest = &self.rest()[1..];
        let mut line = rest.char_indices().take(REACH).take_while(|(_, it)| !is_line_break(*it));
        let Some((length, _)) = line.find(|(_, it)| *it == '`') else {
            return self.take(1, BACKTICK);
        };
        // In `` `A`B `` each backquote opens a polymorphic variant.
        if rest[length + 1..].starts_with(is_word_char) {
            return self.take(1, BACKTICK);
        }
        let inside = &rest[..length];
        let quoted = if inside == "'" { "'\\''".to_owned() } else { format!("'{inside}'") };
        if literal::char(&quoted).is_some() {
            self.position += length + 2;
            let message = "a character is written in single quotes, not backquotes";
            let error = SyntaxError::new(Code::InvalidLiteral, self.range(), message);
            let error = error.help(format!("write `{quoted}`"));
            self.errors.push(error.fix("Use single quotes", self.range(), quoted));
            return CHAR;
        }
        if inside.is_empty() || !inside.chars().all(is_word_char) {
            return self.take(1, BACKTICK);
        }
        self.position += length + 2;
        self.errors.push(self.infix_function(inside));
        INFIX_OP
    }

    fn infix_function(&self, name: &str) -> SyntaxError {
        let message = "backquotes do not make a function infix";
        let error = SyntaxError::new(Code::WrongSymbol, self.range(), message);
        let operator = if name == "div" { "/" } else { name };
        if Precedence::of_infix(operator).is_none() {
            return error.help(format!("a function comes before its arguments: `{name} a b`"));
        }
        let error = error.help(format!("write `a {operator} b`"));
        error.fix(format!("Write `{operator}`"), self.range(), operator)
    }
}
