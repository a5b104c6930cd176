//! Code that may use a name without our knowing: what the parser skipped, what NanoCaml does not
//! support, and what stands under a module whose names we do not know.

use hir::{Database, Namespace, Phrase, Qualifier, Reference, Resolved};
use syntax::SyntaxKind::*;
use syntax::{Severity, SyntaxToken, TextRange, TextSize};

use super::Renaming;
use crate::lines::line_of;
use crate::symbol::{Named, Terms};
use crate::tokens::tokens_in;

impl Renaming<'_> {
    /// Refuses if such code holds the old name, which would be missed, or the new one, which might
    /// be captured.
    pub(super) fn check_unread_code(&self) -> Result<(), String> {
        let db = self.db;
        let count = if self.symbol.is_local(db) { 1 } else { usize::MAX };
        let reach = db.phrases().skip_while(|it| it.0 != self.symbol.phrase()).take(count);
        for (phrase, start) in reach {
            for name in [self.old, self.new] {
                let Some(offset) = self.unread_use(phrase, name) else { continue };
                let place = self.place(offset + start);
                let cause = cause(db, phrase, start);
                return Err(format!("the `{name}` at {place} {cause}, so renaming is not safe"));
            }
        }
        Ok(())
    }

    /// Where `phrase` first writes `name` with a meaning that we do not know.
    fn unread_use(&self, phrase: Phrase, name: &str) -> Option<TextSize> {
        let db = self.db;
        let body = hir::body(db, phrase);
        let is_in_doubt = self.is_in_doubt(phrase, name);
        if !(body.is_opaque || body.has_syntax_error || is_in_doubt || is_directive(db, phrase)) {
            return None;
        }
        if name == self.old && self.is_hidden_at(phrase) {
            return None;
        }
        let is_understood =
            |it: &Named| it.is_binder || !is_in_doubt || self.is_certain(phrase, it);
        let mut known: Vec<_> =
            Terms::of(db, phrase).names().filter(is_understood).map(|it| it.range).collect();
        known.sort_by_key(|it| (it.start(), it.end()));
        let is_known = |range: TextRange| {
            let before = &known[..known.partition_point(|it| it.start() <= range.start())];
            before.last().is_some_and(|it| it.contains_range(range))
        };
        let is_code = |it: &SyntaxToken| it.kind() != WHITESPACE;
        let tokens: Vec<_> = tokens_in(&phrase.syntax(db).syntax()).filter(is_code).collect();
        tokens.iter().enumerate().find_map(|(index, token)| {
            let range = token.text_range();
            if token.text() == name {
                let is_unread = !is_known(range) && !is_other_name(&tokens, index);
                return is_unread.then_some(range.start());
            }
            Some(range.start() + find_word(swallowed_code(token)?, name)?)
        })
    }

    /// Whether `phrase` takes `name` from outside, and we cannot tell from which definition.
    fn is_in_doubt(&self, phrase: Phrase, name: &str) -> bool {
        let body = hir::body(self.db, phrase);
        let is_doubtful = |(id, resolved): (hir::ReferenceId, &Resolved)| {
            let reference = &body[id];
            if reference.name != name || reference.namespace != self.symbol.namespace() {
                return false;
            }
            match reference.qualifier {
                Qualifier::Unknown => true,
                Qualifier::Written(_) | Qualifier::Implied(_) => false,
                Qualifier::None if name == self.new => false,
                // Only types choose between definitions, and an opaque phrase has none.
                Qualifier::None => {
                    *resolved == Resolved::Unknown
                        || body.is_opaque && resolved.candidates().nth(1).is_some()
                }
            }
        };
        !self.symbol.is_local(self.db) && hir::resolve(self.db, phrase).iter().any(is_doubtful)
    }

    /// Whether a use means what it was resolved to, even in a phrase that is in doubt.
    fn is_certain(&self, phrase: Phrase, named: &Named) -> bool {
        named.symbol.as_ref().is_some_and(|symbol| {
            !hir::body(self.db, phrase).is_opaque || !is_member(symbol.namespace())
        })
    }

    /// Whether a later definition has taken the old name. Types can still reach a hidden member.
    fn is_hidden_at(&self, phrase: Phrase) -> bool {
        let (own, namespace) = (self.symbol.phrase(), self.symbol.namespace());
        let reference = Reference { namespace, qualifier: Qualifier::None, name: self.old.into() };
        let definer = hir::lookup(self.db, phrase, &reference).phrase();
        phrase != own && !is_member(namespace) && definer.is_some_and(|it| it != own)
    }
}

/// Whether the neighbours of a token show it to be another kind of name: `'x`, `` `X ``, `M.x` or
/// the `X` of `X.y`.
fn is_other_name(tokens: &[SyntaxToken], index: usize) -> bool {
    let kind_at = |distance| Some(tokens.get(index.checked_add_signed(distance)?)?.kind());
    matches!(
        [-2, -1, 0, 1].map(kind_at),
        [_, Some(QUOTE | BACKTICK), _, _]
            | [Some(UPPER_IDENT), Some(DOT), _, _]
            | [_, _, Some(UPPER_IDENT), Some(DOT)]
    )
}

/// Such as `#trace f`, which is passed over without an error.
fn is_directive(db: &Database, phrase: Phrase) -> bool {
    matches!(phrase.syntax(db).item(), Some(syntax::ast::Item::Directive(_)))
}

fn is_member(namespace: Namespace) -> bool {
    matches!(namespace, Namespace::Constructor | Namespace::Field)
}

/// The text of a token that may hold code: one that was never closed, or what was too deep
/// to parse.
fn swallowed_code(token: &SyntaxToken) -> Option<&str> {
    let text = token.text();
    let may_hold_code = match token.kind() {
        STRING => !text.ends_with(if text.starts_with('{') { '}' } else { '"' }),
        ATTRIBUTE => !text.ends_with(']'),
        COMMENT => text.starts_with("(*") && !text.ends_with("*)"),
        kind => kind == UNKNOWN,
    };
    may_hold_code.then_some(text)
}

fn find_word(text: &str, word: &str) -> Option<TextSize> {
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_' || it == '\'';
    let stands_alone = |at: &usize| {
        !word.starts_with(is_in_word)
            || !text[..*at].ends_with(is_in_word)
                && !text[at + word.len()..].starts_with(is_in_word)
    };
    let at = text.match_indices(word).map(|(at, _)| at).find(stands_alone)?;
    Some(TextSize::of(&text[..at]))
}

/// Why a name in `phrase` is not understood, to go on from "the `x` at line 1, column 1".
fn cause(db: &Database, phrase: Phrase, start: TextSize) -> String {
    let body = hir::body(db, phrase);
    let error = hir::scope_diagnostics(db, phrase).iter().find(|it| it.severity == Severity::Error);
    match error.filter(|_| body.is_opaque || body.has_syntax_error) {
        Some(error) => {
            let line = line_of(db.text(), error.range.start() + start);
            format!("is in code that NanoCaml cannot read (line {line}: {})", error.message)
        }
        None if is_directive(db, phrase) => {
            "is in a directive that NanoCaml cannot read".to_owned()
        }
        None => "may come from a module that NanoCaml cannot read".to_owned(),
    }
}
