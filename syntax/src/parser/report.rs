//! Wording and placing syntax errors. A phrase reports only its first, since the rest usually
//! follow from it.

use super::Parser;
use crate::SyntaxKind::{self, *};
use crate::slip::Stuck;
use crate::{Code, ErrorKind, MAX_DEPTH, SyntaxError, TextRange};

impl Parser<'_> {
    pub fn report(&mut self, error: SyntaxError) {
        if error.code.kind() == ErrorKind::Syntax {
            self.note_failure(None, None);
        }
        if !self.errors.iter().any(|it| it.code.kind() == error.code.kind()) {
            self.errors.push(error);
        }
    }

    fn note_failure(&mut self, wanted: Option<SyntaxKind>, opener: Option<TextRange>) {
        self.stuck.get_or_insert(Stuck { position: self.position, wanted, opener });
    }

    /// `feature` completes "NanoCaml does not support …".
    pub fn unsupported(&mut self, feature: &str) {
        let message = format!("NanoCaml does not support {feature}");
        self.report(SyntaxError::new(Code::Unsupported, self.range(), message));
    }

    pub(super) fn too_deep(&mut self) {
        let message = format!("this phrase is nested more than {MAX_DEPTH} levels deep");
        let error = SyntaxError::new(Code::NestingLimit, self.token(0).range, message);
        self.report(error.help("split it into several definitions"));
    }

    pub(super) fn is_too_deep(&self) -> bool {
        self.errors.iter().any(|error| error.code == Code::NestingLimit)
    }

    /// Whether the text consumed so far is certainly not OCaml.
    pub fn is_broken(&self) -> bool {
        let mut errors = self.errors.iter().chain(self.lexical_errors());
        errors.any(|error| error.code.kind() == ErrorKind::Syntax)
    }

    /// The lexer reads ahead, so some of its errors belong to the next phrase.
    pub(super) fn lexical_errors(&self) -> impl Iterator<Item = &SyntaxError> {
        let end = self.previous().map(|token| token.range.end());
        self.lexer.errors.iter().filter(move |it| end.is_none_or(|end| it.range.start() < end))
    }

    /// The one error to show. A limit, an unsupported feature or a bad token confuses the grammar,
    /// so each hides what the grammar reports from there on.
    pub(super) fn take_errors(&mut self) -> Vec<SyntaxError> {
        let rank = |error: &&SyntaxError| match error.code.kind() {
            ErrorKind::Limit => 0,
            ErrorKind::Unsupported => 1,
            _ => 2,
        };
        self.lexical_errors().chain(&self.errors).min_by_key(rank).cloned().into_iter().collect()
    }

    /// An error for something that should stand at the cursor. Where a line or the phrase ends
    /// instead, it points at the last token, which is where the typing stopped.
    pub fn expected_error(&self, code: Code, what: &str) -> SyntaxError {
        match self.previous() {
            Some(previous) if self.at_phrase_end() || self.at_line_start() => {
                let described = self.describe(previous.range);
                let another = if described == what { "another " } else { "" };
                let message = format!("expected {another}{what} after {described}");
                SyntaxError::new(code, previous.range, message)
            }
            _ => {
                let message = format!("expected {what}, but found {}", self.describe(self.range()));
                SyntaxError::new(code, self.range(), message)
            }
        }
    }

    pub fn expected(&mut self, what: &str) {
        let mut error = self.expected_error(Code::SyntaxError, what);
        if what.ends_with("name") && self.current().is_keyword() && error.range == self.range() {
            error =
                error.help(format!("`{}` is a keyword, so it cannot be a name", self.nth_text(0)));
        }
        self.report(error);
    }

    pub fn expect(&mut self, kind: SyntaxKind) -> bool {
        let found = self.eat(kind);
        if !found {
            self.note_failure(Some(kind), None);
            self.expected(&format!("`{}`", kind.text().unwrap_or_default()));
        }
        found
    }

    /// Expects the keyword or bracket that goes with `opener`, as `then` goes with `if`.
    pub fn expect_partner(&mut self, kind: SyntaxKind, opener: TextRange) -> bool {
        if self.eat(kind) {
            return true;
        }
        if self.stuck.is_some() {
            return false;
        }
        self.note_failure(Some(kind), Some(opener));
        let (partner, opener_text) = (kind.text().unwrap_or_default(), &self.text[opener]);
        let closes = matches!(kind, R_PAREN | R_BRACKET | R_BRACE | R_ARRAY | END_KW | DONE_KW);
        let error = if closes && self.at_phrase_end() {
            let message = format!("this `{opener_text}` has no closing `{partner}`");
            SyntaxError::new(Code::UnclosedDelimiter, opener, message)
        } else {
            let code = if closes { Code::UnclosedDelimiter } else { Code::MissingKeyword };
            self.expected_error(code, &format!("`{partner}`"))
                .related(opener, format!("this `{opener_text}` needs its `{partner}`"))
        };
        self.report(error);
        false
    }

    /// Leaves an empty node where an expression, a pattern or a type should be.
    pub fn missing(&mut self, code: Code, what: &str) -> SyntaxKind {
        // Only the first is kept, and a deep phrase unwinds through thousands.
        if self.stuck.is_none() {
            self.report(self.expected_error(code, what));
        }
        self.finish(self.start(), MISSING)
    }

    pub fn describe(&self, token: TextRange) -> String {
        match &self.text[token] {
            "" => "the end of the file".to_owned(),
            text if text.len() > 1 && text.starts_with(['"', '{']) => "a string".to_owned(),
            text => format!("`{text}`"),
        }
    }
}
