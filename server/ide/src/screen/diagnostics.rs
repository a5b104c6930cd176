//! Which diagnostics wait for a pause.

use hir::Database;
use syntax::{Code, ErrorKind, Severity};

use super::{Focus, Screen};
use crate::Diagnostic;

pub(super) struct Shown {
    /// Without its labels and fixes, whose places do not follow the edits.
    pub diagnostic: Diagnostic,
    /// Whether an edit has touched the text that it points at.
    pub is_edited: bool,
}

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
            let is_unparsed =
                found.iter().any(|it| it.code.kind() == ErrorKind::Syntax && waits(it));
            found.retain(|it| !waits(it) && !follows(it));
            if is_unparsed {
                self.keep_slips(db, &focus, found);
            }
        }
        if self.follows_cursor {
            let shown = |it: &Diagnostic| Shown {
                diagnostic: Diagnostic { labels: Vec::new(), fixes: Vec::new(), ..it.clone() },
                is_edited: false,
            };
            self.diagnostics = found.iter().map(shown).collect();
            self.diagnostics.sort_by_key(|it| it.diagnostic.range.start());
        }
    }

    /// A phrase that does not parse reports nothing else, so its slips would blink with the keys.
    fn keep_slips(&self, db: &Database, focus: &Focus, found: &mut Vec<Diagnostic>) {
        for Shown { diagnostic, is_edited } in &self.diagnostics {
            let still_holds =
                !is_edited && focus.holds(diagnostic.range) && is_certain(db, diagnostic);
            if still_holds && found.iter().all(|it| it.range != diagnostic.range) {
                found.push(diagnostic.clone());
            }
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
        let first = self.diagnostics.partition_point(|it| it.diagnostic.range.start() < start);
        let later = self.diagnostics[first..].iter().map(|it| &it.diagnostic);
        later.take_while(|it| it.range.start() == start).any(|it| it.code == diagnostic.code)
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
