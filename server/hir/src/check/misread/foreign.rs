//! Other languages' words and operators, which OCaml reads as names that nothing defines.

use syntax::SyntaxKind::{self, *};
use syntax::{Code, SyntaxError, SyntaxToken, TextRange};

use super::Finder;
use crate::*;

/// Words that go between two operands, and our operator for each.
const INFIX_WORDS: &[(&str, &str)] =
    &[("andalso", "&&"), ("orelse", "||"), ("div", "/"), ("quo", "/"), ("xor", "<>"), ("is", "=")];

impl Finder<'_> {
    /// `x=-1` and `!a+!b`, where an operator and a sign are read as one operator.
    pub(super) fn joined_operators(&self, token: &SyntaxToken) -> Option<SyntaxError> {
        let range = token.text_range();
        // `a =! b` is more likely meant as `!=`.
        let is_apart = self.text[range.end().into()..].starts_with(char::is_whitespace);
        if token.kind() != INFIX_OP || (is_apart && token.text() == "=!") {
            return None;
        }
        ["-.", "-", "!"].into_iter().find_map(|sign| {
            let operator = token.text().strip_suffix(sign)?;
            let is_known = matches!(operator, "<-" | "&&" | "||") || self.is_defined(operator);
            is_known.then(|| SyntaxError::joined_operators(range, operator, sign))
        })
    }

    /// `fn x => e` and `x => e`.
    pub(super) fn fat_arrow(&self, token: &SyntaxToken) -> Option<SyntaxError> {
        let is_parameter = |it: &&SyntaxToken| {
            matches!(it.kind(), IDENT | UNDERSCORE | L_PAREN | R_PAREN | COMMA | COLON)
        };
        let arrow = self.tokens_after(token).find(|it| !is_parameter(it))?;
        if token.kind() != IDENT || arrow.text() != "=>" || self.is_defined("=>") {
            return None;
        }
        let help = "a function is written `fun x -> …`";
        if !syntax::intended_keyword(token.text()).any(|it| it == "fun") {
            let error = SyntaxError::new(
                Code::ForeignSyntax,
                arrow.text_range(),
                "`=>` does not make a function",
            );
            // In `count => 3` it is the comparison `>=`, after a name that is misspelt.
            let is_used = self.tokens_after(arrow).any(|it| it.text() == token.text());
            return is_used.then(|| error.help(help));
        }
        let parameters = TextRange::new(token.text_range().end(), arrow.text_range().start());
        let head = token.text_range().cover(arrow.text_range());
        let meant = format!("fun{}->", &self.text[parameters]);
        let error = SyntaxError::misspelt_keyword(token.text_range(), token.text(), "fun");
        Some(error.help(help).fix("Write `fun … ->`", head, meant))
    }

    pub(super) fn foreign_word(&self, token: &SyntaxToken) -> Option<SyntaxError> {
        let (word, range) = (token.text(), token.text_range());
        let explain = |message: &str, help: &str| {
            SyntaxError::new(Code::ForeignSyntax, range, message).help(help)
        };
        let next = self.tokens_after(token).next();
        let is_argument = is_argument(token);
        if let Some((_, meant)) = INFIX_WORDS.iter().find(|it| it.0 == word) {
            let error = SyntaxError::wrong_symbol(range, word, meant);
            let error = error.fix(format!("Write `{meant}`"), range, *meant);
            let is_negated = next.is_some_and(|it| it.text() == "not");
            return (is_argument && !is_negated && self.parses_when_fixed(&error)).then_some(error);
        }
        Some(match word {
            "return" if !is_argument && !self.text.contains(">>=") => {
                let help = "a function's result is the value of its body, so leave the word out";
                let word = TextRange::new(range.start(), next?.text_range().start());
                explain("OCaml has no `return`", help).fix("Remove the `return`", word, "")
            }
            "import" if self.starts_line(token) => {
                let help =
                    "the library's modules are always there: write `List.map`, or `open List`";
                explain("OCaml has no `import`", help)
            }
            "where" if is_argument => {
                explain("OCaml has no `where`", "define the name first: `let y = … in …`")
            }
            "fi" | "endif" if is_argument && self.text[..range.start().into()].contains("then") => {
                explain("an `if` needs no closing word", "it ends with its last branch").fix(
                    format!("Remove the `{word}`"),
                    range,
                    "",
                )
            }
            "+=" | "-=" | "*=" => {
                let help = format!(
                    "a variable never changes; for `x = ref 0`, write `x := !x {} 1`",
                    &word[..1]
                );
                explain(&format!("OCaml has no `{word}`"), &help)
            }
            "!!" => explain("`!!` does not index a list", "write `List.nth l i`"),
            _ => return None,
        })
    }

    /// `int x = 3` as a whole phrase.
    pub(super) fn typed_declaration(&self, token: &SyntaxToken) -> Option<SyntaxError> {
        let range = token.text_range();
        if token.kind() != IDENT || range.start() != source_map(self.db, self.phrase).item.start() {
            return None;
        }
        let next: Vec<SyntaxKind> = self.tokens_after(token).take(2).map(|it| it.kind()).collect();
        let is_type =
            matches!(token.text(), "int" | "double" | "bool" | "boolean" | "char" | "string");
        if !is_type || next != [IDENT, EQ] {
            return None;
        }
        let message = "a definition starts with `let`, not with its type";
        let error = SyntaxError::new(Code::ForeignSyntax, range, message);
        Some(error.help("types are inferred: `let x = 3`").fix("Write `let`", range, "let"))
    }

    /// `let x = 1; f x` at the top level, where all that follows the `;` is the value of `x`.
    pub(super) fn statement(&self, token: &SyntaxToken) -> Option<SyntaxError> {
        body(self.db, self.phrase).global(token.text())?;
        let binding = self.root.first_child()?.children().find(|it| it.kind() == BINDING)?;
        let value = binding.last_child().filter(|it| it.kind() == SEQ_EXPR)?;
        let semicolon = value.children_with_tokens().find(|it| it.kind() == SEMI)?.text_range();
        let is_function = binding.children().any(|it| it.kind() == PARAMS);
        let first_line = TextRange::new(binding.text_range().start(), semicolon.start());
        if is_function
            || token.text_range().start() < semicolon.end()
            || self.text[first_line].contains(['\n', '\r'])
        {
            return None;
        }
        let error = SyntaxError::wrong_symbol(semicolon, ";", ";;").help(
            "`;` does not end a definition: `;;` does, or `in` before an expression that uses it",
        );
        Some(error.fix("Write `;;`", semicolon, ";;"))
    }

    /// The tokens after `token`, without trivia.
    fn tokens_after(&self, token: &SyntaxToken) -> impl Iterator<Item = &SyntaxToken> {
        let end = token.text_range().end();
        self.tokens[self.tokens.partition_point(|it| it.text_range().start() < end)..].iter()
    }

    fn is_defined(&self, name: &str) -> bool {
        let reference = Reference {
            namespace: Namespace::Value,
            qualifier: Qualifier::None,
            name: name.into(),
        };
        lookup(self.db, self.phrase, &reference).phrase().is_some()
    }
}

/// Whether the name stands after a function or a constructor.
fn is_argument(token: &SyntaxToken) -> bool {
    let name = token.parent_ancestors().nth(1).filter(|it| it.kind() == PATH_EXPR);
    name.is_some_and(|name| {
        let is_applied =
            name.parent().is_some_and(|it| matches!(it.kind(), APPLY_EXPR | CONSTRUCTOR_EXPR));
        is_applied && name.prev_sibling().is_some()
    })
}
