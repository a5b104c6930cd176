//! A phrase's results as `nanocaml eval` gives them: a row for each name or expression.

use eval::{Cause, Outcome};
use hir::{Database, Item, Phrase};
use serde::Serialize;
use syntax::operator::standalone;
use syntax::{Code, ErrorKind, Severity, TextRange};

use crate::failure::{describe, item_range};
use crate::proof::{foretold, proven};
use crate::runner::WHOLE_VALUE_BYTES;
use crate::{Diagnostic, Lines, Runner, phrase_diagnostics};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Row {
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub value: Option<String>,
    /// All that the phrase printed. Only its first row has it.
    pub output: Option<String>,
    pub error: Option<RowError>,
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct RowError {
    pub kind: &'static str,
    pub code: &'static str,
    pub message: String,
    #[serde(skip)]
    pub diagnostic: Diagnostic,
}

impl From<Diagnostic> for RowError {
    fn from(diagnostic: Diagnostic) -> RowError {
        let (kind, code) = (diagnostic.code.kind().name(), diagnostic.code.name());
        RowError { kind, code, message: diagnostic.full_message(), diagnostic }
    }
}

impl Row {
    /// The row as a toplevel would print it, if it has a value.
    pub fn toplevel_line(&self) -> Option<String> {
        let subject = self.name.as_ref().map_or("-".to_owned(), |name| format!("val {name}"));
        let ty = self.ty.as_ref().map(|ty| format!(" : {ty}")).unwrap_or_default();
        Some(format!("{subject}{ty} = {}", self.value.as_ref()?))
    }

    /// `x : int = 3` or `3 : int`, if the row has a value.
    pub fn summary(&self) -> Option<String> {
        Some(match (&self.name, &self.ty, self.value.as_ref()?) {
            (Some(name), Some(ty), value) => format!("{name} : {ty} = {value}"),
            (Some(name), None, value) => format!("{name} = {value}"),
            (None, Some(ty), value) => format!("{value} : {ty}"),
            (None, None, value) => value.clone(),
        })
    }
}

/// The rows of a phrase that has run. A declaration has one only if it has an error.
pub fn rows(db: &Database, runner: &Runner, phrase: Phrase, lines: &Lines) -> Vec<Row> {
    let placed = |(mut row, range): (Row, TextRange)| {
        row.line = lines.line(range.start());
        row
    };
    unplaced_rows(db, runner, phrase, WHOLE_VALUE_BYTES).into_iter().map(placed).collect()
}

/// Rows without their lines, each with its range. A value is cut after about `budget` bytes.
pub(crate) fn unplaced_rows(
    db: &Database,
    runner: &Runner,
    phrase: Phrase,
    budget: usize,
) -> Vec<(Row, TextRange)> {
    let Some(outcome) = runner.session.outcome(phrase) else { return Vec::new() };
    let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
    let (item, error) = (item_range(db, phrase), error_of(db, runner, phrase, outcome));
    let named = |binding| {
        let hir::Binding { name, pat, .. } = &body[binding];
        let value =
            runner.session.global(phrase, name).map(|sample| runner.session.show(sample, budget));
        let ty = types::global_type(db, phrase, name);
        let row = Row { name: Some(standalone(name)), ty, value, ..Row::default() };
        (row, map.pat(*pat) + item.start() - map.item.start())
    };
    let mut rows: Vec<_> = body.globals().map(named).collect();
    if rows.is_empty() {
        let value = outcome.result.as_ref().ok().filter(|_| body.result().is_some());
        let value = value.map(|sample| runner.session.show(*sample, budget));
        let is_code = matches!(body.item, Item::Expr(_) | Item::Let(_));
        let row = Row { ty: types::result_type(db, phrase), value, ..Row::default() };
        rows.extend((is_code || error.is_some()).then_some((row, item)));
    }
    rows.iter_mut().for_each(|(row, _)| row.error = error.clone());
    if let Some((first, _)) = rows.first_mut() {
        first.output = Some(outcome.output.clone()).filter(|output| !output.is_empty());
    }
    rows
}

/// What stopped the phrase, or else its first static error. A phrase can have both an error and
/// a value, when the run never met the error.
fn error_of(db: &Database, runner: &Runner, phrase: Phrase, outcome: &Outcome) -> Option<RowError> {
    let start = db.file_range(phrase.span(TextRange::default()))?.start();
    let first =
        phrase_diagnostics(db, phrase, start).into_iter().find(|it| it.severity == Severity::Error);
    let failure = match (&outcome.result, first.clone()) {
        // What a misread phrase went on to do says nothing about the program that was meant.
        (_, Some(first)) if first.code.kind() == ErrorKind::Syntax => return Some(first.into()),
        (Ok(_), first) => return first.map(RowError::from),
        (Err(_), first) if runner.exit_status(phrase).is_some() => {
            return first.map(RowError::from);
        }
        (Err(failure), _) => failure,
    };
    if failure.place.is_some_and(|it| it.phrase != phrase && hir::is_misread(db, it.phrase)) {
        let message = "this runs a definition that has a syntax error";
        let diagnostic = Diagnostic::new(Code::FailedDependency, item_range(db, phrase), message);
        return Some(RowError { kind: ErrorKind::Syntax.name(), ..diagnostic.into() });
    }
    let stuck = describe(db, phrase, failure);
    let own = foretold(db, phrase, failure, &stuck)
        .filter(|it| item_range(db, phrase).contains_range(it.range));
    match (own, first) {
        (Some(own), _) if own.severity == Severity::Error => {
            return Some(proven(own, &stuck).into());
        }
        // Types are only advice here, so the error is still the run's.
        (Some(own), _) => {
            let diagnostic = Diagnostic { severity: Severity::Error, ..proven(own, &stuck) };
            return Some(RowError { diagnostic, ..stuck.into() });
        }
        // OCaml would not have run the phrase at all.
        (None, Some(first)) if first.code.kind() == ErrorKind::Type => return Some(first.into()),
        _ => {}
    }
    let mut error = RowError::from(stuck);
    if matches!(failure.cause, Cause::Dependency(_)) && outcome.culprit != phrase {
        let original = runner.session.outcome(outcome.culprit);
        let original = original.and_then(|it| error_of(db, runner, outcome.culprit, it));
        error.kind = original.map_or(error.kind, |original| original.kind);
    }
    Some(error)
}
