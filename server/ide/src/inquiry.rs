//! "Show derivation", "Step through", "Compare semantics" and the environment diagram, each for the
//! code at one place, in the environment that it has there.

mod comparison;
mod json;
mod worker;

use std::sync::Arc;

use eval::{Cause, Failure, Interrupt, Interrupted, Node, Place, Program};
use hir::settings::{Overrides, Scoping, Settings, Strategy};
use hir::{BindingKind, Database, Item, Phrase};
use semantics::derivation::{self, Derivation, Format};
use semantics::diagram::Diagram;
use semantics::reduction::{self, Reduction};
use semantics::{Inquiry, Subject};
use syntax::{Code, ErrorKind, Severity, TextRange};

use crate::failure::{describe, item_range, range_of};
use crate::target::Target;
use crate::{Diagnostic, RowError, bearing, phrase_errors};
pub use comparison::Comparison;
pub use json::Json;

pub struct Question<'a> {
    pub db: &'a Database,
    /// The file's name, as exceptions are to give it.
    pub name: &'a str,
    pub about: About,
    /// These beat the file's settings, for this question alone.
    pub overrides: Overrides,
    /// The interpreter's step limit, unless a setting gives one.
    pub fuel: u64,
    pub interrupt: &'a Interrupt,
}

#[derive(Clone, Copy, Debug)]
pub enum About {
    LastPhrase,
    /// The expression that holds a selection, or the smallest compound one around a cursor.
    Expression(TextRange),
    /// The phrase that holds the start of the range.
    Phrase(TextRange),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    NoCode,
    /// Why the settings give this question no meaning.
    Meaningless(&'static str),
    Interrupted,
}

pub struct Answer<T> {
    /// The code that it is about.
    pub range: TextRange,
    pub settings: Settings,
    pub content: T,
    pub error: Option<RowError>,
    /// The static errors and warnings that bear on the code.
    pub problems: Vec<Diagnostic>,
}

impl From<Interrupted> for Refusal {
    fn from(_: Interrupted) -> Refusal {
        Refusal::Interrupted
    }
}

impl Question<'_> {
    pub fn derive(&self, options: derivation::Options) -> Result<Answer<Derivation>, Refusal> {
        let (inquiry, problems) = self.inquiry(true)?;
        why_no_derivation(&inquiry.program.settings)
            .map_or(Ok(()), |it| Err(Refusal::Meaningless(it)))?;
        let derivation = worker::ask(&inquiry, move |it| it.derive(options))?;
        Ok(self.answer(&inquiry, problems, derivation.failure.clone(), derivation))
    }

    pub fn step(&self, options: &reduction::Options) -> Result<Answer<Reduction>, Refusal> {
        let (inquiry, problems) = self.inquiry(true)?;
        why_no_steps(&inquiry.program.settings)
            .map_or(Ok(()), |it| Err(Refusal::Meaningless(it)))?;
        let options = options.clone();
        let reduction = worker::ask(&inquiry, move |it| it.reduce(&options))?;
        Ok(self.answer(&inquiry, problems, reduction.failure.clone(), reduction))
    }

    pub fn compare(&self) -> Result<Answer<Comparison>, Refusal> {
        let (inquiry, problems) = self.inquiry(true)?;
        let runs = worker::ask(&inquiry, Inquiry::compare)?;
        let comparison = Comparison::new(self.db, inquiry.subject.phrase(), runs);
        let has_value = comparison.rows.iter().any(|row| row.error.is_none());
        // Runs that never started do not agree on anything.
        let first = comparison.rows.first().and_then(|row| row.run.result.clone().err());
        let withheld = first.filter(|it| !has_value && matches!(it.cause, Cause::SkippedEffect(_)));
        let is_withheld = withheld.is_some();
        let mut answer = self.answer(&inquiry, problems, withheld, comparison);
        // A name that is unbound under one semantics may be bound, or not needed, under another.
        let is_excused = |it: &Diagnostic| has_value && it.code == Code::UnboundVariable;
        if answer.error.as_ref().is_some_and(|it| is_excused(&it.diagnostic)) {
            let other = answer.problems.iter().find(|it| is_error(it) && !is_excused(it));
            answer.error = other.cloned().map(RowError::from);
        }
        if let Some(error) =
            answer.error.as_ref().filter(|it| is_withheld || is_slip(&it.diagnostic))
        {
            answer.content.void(error);
        }
        Ok(answer)
    }

    pub fn environment(&self) -> Result<Answer<Diagram>, Refusal> {
        let (inquiry, problems) = self.inquiry(false)?;
        let diagram = worker::ask(&inquiry, Inquiry::diagram)?;
        Ok(self.answer(&inquiry, problems, None, diagram))
    }

    /// With `is_evaluated`, a lone name or constant under a cursor is not worth an answer.
    /// Also gives the static problems that bear on the subject.
    fn inquiry(&self, is_evaluated: bool) -> Result<(Arc<Inquiry>, Vec<Diagnostic>), Refusal> {
        let settings = self.db.settings_with(self.overrides);
        settings.conflict().map_or(Ok(()), |it| Err(Refusal::Meaningless(it)))?;
        let subject = subject(self.db, self.about, is_evaluated).ok_or(Refusal::NoCode)?;
        let mut program = Program::new(self.db, self.name);
        program.settings = settings;
        let problems = bearing::problems(self.db, subject.phrase());
        // What misread code goes on to do says nothing about the program that was meant.
        if is_evaluated && problems.iter().any(is_slip) {
            program.skip(subject.phrase());
        }
        let fuel = self.overrides.fuel.unwrap_or(self.fuel);
        let interrupt = self.interrupt.clone();
        Ok((Arc::new(Inquiry { program: Arc::new(program), subject, fuel, interrupt }), problems))
    }

    fn answer<T>(
        &self,
        inquiry: &Inquiry,
        mut problems: Vec<Diagnostic>,
        failure: Option<Failure>,
        content: T,
    ) -> Answer<T> {
        let (db, phrase) = (self.db, inquiry.subject.phrase());
        let range = match inquiry.subject {
            Subject::Place(place) => range_of(db, place).unwrap_or_default(),
            Subject::Phrase(phrase) => item_range(db, phrase),
        };
        // The other diagnostics hold only under the file's own settings.
        if inquiry.program.settings != db.settings() {
            problems
                .retain(|it| matches!(it.code.kind(), ErrorKind::Syntax | ErrorKind::Unsupported));
        }
        let slip = problems.iter().rfind(|it| is_slip(it)).cloned();
        let unmet = || problems.iter().find(|it| is_error(it)).cloned();
        let stopped = || Some(error_of(db, phrase, &failure?));
        let error =
            slip.map(RowError::from).or_else(stopped).or_else(|| unmet().map(RowError::from));
        Answer { range, settings: inquiry.program.settings, content, error, problems }
    }
}

/// As in `eval`, what follows from a skipped phrase has the kind of that phrase's error.
fn error_of(db: &Database, phrase: Phrase, failure: &Failure) -> RowError {
    let mut error = RowError::from(describe(db, phrase, failure));
    if let Cause::SkippedEffect(skipped) = failure.cause
        && let Some(original) = phrase_errors(db, skipped).first()
    {
        error.kind = original.code.kind().name();
    }
    error
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error
}

fn is_slip(diagnostic: &Diagnostic) -> bool {
    is_error(diagnostic) && diagnostic.code.kind() == ErrorKind::Syntax
}

impl Answer<Derivation> {
    pub fn render(&self, format: Format) -> String {
        self.content
            .render(format, self.error.as_ref().map(|error| error.diagnostic.message.as_str()))
    }
}

impl Answer<Reduction> {
    pub fn latex(&self) -> String {
        self.content.latex(self.error.as_ref().map(|error| error.diagnostic.message.as_str()))
    }
}

pub fn why_no_derivation(settings: &Settings) -> Option<&'static str> {
    (settings.strategy == Strategy::Normal)
        .then_some("`strategy=normal` has no derivations: it is an order of small steps, so step through it instead")
}

pub fn why_no_steps(settings: &Settings) -> Option<&'static str> {
    (settings.scope == Scoping::Dynamic)
        .then_some("`scope=dynamic` has no small steps: they substitute, which is lexical scope, so derive it instead")
}

fn subject(db: &Database, about: About, is_evaluated: bool) -> Option<Subject> {
    let is_code = |phrase: &Phrase| {
        let body = hir::body(db, *phrase);
        matches!(body.item, Item::Expr(_) | Item::Let(_)) || body.has_syntax_error || body.is_opaque
    };
    // A cursor in a comment or on a blank line means the code before it, or else the first.
    let phrase_in = |range: TextRange| {
        let before = db.phrases_in(TextRange::up_to(range.end())).map(|(phrase, _)| phrase);
        let before: Vec<_> = before.collect();
        (before.into_iter().rfind(|it| is_code(it) && item_range(db, *it).start() <= range.end()))
            .or_else(|| db.phrases().map(|(phrase, _)| phrase).find(is_code))
            .map(Subject::Phrase)
    };
    let range = match about {
        About::LastPhrase => {
            return db.phrases().map(|(phrase, _)| phrase).rfind(is_code).map(Subject::Phrase);
        }
        About::Phrase(range) => return phrase_in(TextRange::empty(range.start())),
        About::Expression(range) => range,
    };
    let selection = crate::evaluate::trimmed(db, range);
    let target = if selection.is_empty() {
        Target::at(db, range.start())
    } else {
        Target::covering(db, selection)
    };
    let Some(Target { place: Place { phrase, node }, .. }) = target else {
        return phrase_in(selection);
    };
    let body = hir::body(db, phrase);
    let node = match node {
        Node::Pat(pat) => match body.sole_binding(pat).map(|binding| &body[binding]) {
            Some(binding) if binding.kind != BindingKind::Global => {
                binding.introducer.filter(|_| is_evaluated).map_or(node, Node::Expr)
            }
            _ => return Some(Subject::Phrase(phrase)),
        },
        Node::Expr(expr)
            if is_evaluated && selection.is_empty() && body.subtree(expr).len() == 1 =>
        {
            Node::Expr(body.ancestors(expr).next().unwrap_or(expr))
        }
        Node::Expr(_) => node,
    };
    let is_whole = matches!(node, Node::Expr(expr) if body.item == Item::Expr(expr));
    Some(if is_whole { Subject::Phrase(phrase) } else { Subject::Place(Place { phrase, node }) })
}

#[cfg(test)]
mod tests;
