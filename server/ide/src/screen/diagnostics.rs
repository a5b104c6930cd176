//! Which diagnostics wait for a pause.

use hir::Database;
use syntax::{Code, Severity};

use super::{Focus, Screen};
use crate::Diagnostic;

impl Screen {
    /// Leaves those to show now. Others pass once the user has paused or left.
    pub fn calm_diagnostics(&mut self, db: &Database, found: &mut Vec<Diagnostic>) {
        if let Some(focus) = self.focus(db).filter(|focus| !focus.is_paused) {
            let waits = |it: &Diagnostic| focus.holds(it.range) && self.waits(db, &focus, it);
            let is_unfinished = found.iter().any(|it| it.severity == Severity::Error && waits(it));
            // What is new further down most likely follows from the unfinished code.
            let follows = |it: &Diagnostic| {
                is_unfinished && it.range.start() >= focus.phrases.end() && !self.shows(it)
            };
            found.retain(|it| !waits(it) && !follows(it));
        }
        if self.follows_cursor {
            self.diagnostics = found.iter().map(|it| (it.code, it.range)).collect();
            self.diagnostics.sort_by_key(|(_, range)| range.start());
        }
    }

    /// For a diagnostic in the phrase that is being typed.
    fn waits(&self, db: &Database, focus: &Focus, diagnostic: &Diagnostic) -> bool {
        if says_unfinished(diagnostic.code) || diagnostic.range.contains_inclusive(focus.cursor) {
            return true;
        }
        let is_above = diagnostic.range.end() < focus.line.start();
        // One that vanished with each key would look as if it were mended.
        !(self.shows(diagnostic) || (is_above && is_certain(db, diagnostic)))
    }

    fn shows(&self, diagnostic: &Diagnostic) -> bool {
        let start = diagnostic.range.start();
        let first = self.diagnostics.partition_point(|(_, range)| range.start() < start);
        let mut here = self.diagnostics[first..].iter().take_while(|it| it.1.start() == start);
        here.any(|(code, _)| *code == diagnostic.code)
    }
}

fn says_unfinished(code: Code) -> bool {
    matches!(
        code,
        Code::SyntaxError
            | Code::MissingExpression
            | Code::MissingKeyword
            | Code::MissingSeparator
            | Code::UnclosedDelimiter
            | Code::MissingCase
            | Code::MissingElse
            | Code::UnusedBinding
    )
}

/// Whether no text that comes later can mend it. A type error can always be blamed on code that is
/// not finished, and a later `and` can define a name.
fn is_certain(db: &Database, diagnostic: &Diagnostic) -> bool {
    match diagnostic.code {
        Code::UnboundVariable => {
            let (phrase, _) = db.phrase_at(diagnostic.range.start());
            phrase.syntax(db).code().all(|token| token != "rec")
        }
        Code::UnboundConstructor
        | Code::UnboundModule
        | Code::UnboundField
        | Code::DuplicateBinding
        | Code::MisspeltKeyword
        | Code::ForeignComment
        | Code::UnexpectedCharacter
        | Code::InvalidLiteral
        | Code::Unsupported => true,
        _ => false,
    }
}
