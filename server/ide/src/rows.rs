//! A phrase's results as `nanocaml eval` gives them: a row for each name or expression.

use eval::{Cause, Sample};
use hir::{BindingId, Database, Item, Phrase};
use serde::Serialize;
use syntax::operator::standalone;
use syntax::{Code, ErrorKind, Severity, TextSize};

use crate::failure::{describe, item_range};
use crate::proof::{foretold, proven};
use crate::runner::WHOLE_VALUE_BYTES;
use crate::{Diagnostic, Lines, Runner, phrase_errors};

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
    let Some(outcome) = runner.session.outcome(phrase) else { return Vec::new() };
    let error = row_error(db, runner, phrase);
    if error.is_none()
        && !has_result(db, phrase)
        && slots(db, phrase).all(|it| it.binding.is_none())
    {
        return Vec::new();
    }
    let mut output = Some(outcome.output.clone()).filter(|output| !output.is_empty());
    let row = |slot: Slot| Row {
        output: output.take(),
        error: error.clone(),
        line: lines.line(slot.start()),
        ..slot.row(runner, WHOLE_VALUE_BYTES)
    };
    slots(db, phrase).map(row).collect()
}

/// Whether `phrase` is an expression or a `let`, and not a declaration.
pub(crate) fn has_result(db: &Database, phrase: Phrase) -> bool {
    matches!(hir::body(db, phrase).item, Item::Expr(_) | Item::Let(_))
}

/// What one row is about. Printing a value costs much, so each part is made only on demand.
#[derive(Clone, Copy)]
pub(crate) struct Slot<'db> {
    db: &'db Database,
    phrase: Phrase,
    /// None in a phrase that binds no name.
    pub binding: Option<BindingId>,
}

/// One for each name that `phrase` binds, or else one for the phrase itself.
pub(crate) fn slots(db: &Database, phrase: Phrase) -> impl Iterator<Item = Slot<'_>> {
    let mut globals = hir::body(db, phrase).globals();
    let bindings = std::iter::once(globals.next()).chain(globals.map(Some));
    bindings.map(move |binding| Slot { db, phrase, binding })
}

impl<'db> Slot<'db> {
    /// With only its name, its type and its value, which is cut after about `budget` bytes.
    pub fn row(self, runner: &Runner, budget: usize) -> Row {
        Row {
            name: self.name(),
            ty: self.ty(),
            value: self.value(runner, budget),
            ..Row::default()
        }
    }

    pub fn name(self) -> Option<String> {
        Some(standalone(&self.bound()?.name))
    }

    pub fn ty(self) -> Option<String> {
        match self.bound() {
            Some(bound) => types::global_type(self.db, self.phrase, &bound.name),
            None => types::result_type(self.db, self.phrase),
        }
    }

    pub fn value(self, runner: &Runner, budget: usize) -> Option<String> {
        Some(runner.session.show(self.sample(runner)?, budget))
    }

    pub fn sample(self, runner: &Runner) -> Option<Sample> {
        if let Some(bound) = self.bound() {
            return runner.session.global(self.phrase, &bound.name);
        }
        let (body, outcome) =
            (hir::body(self.db, self.phrase), runner.session.outcome(self.phrase)?);
        outcome.result.as_ref().ok().filter(|_| body.result().is_some()).copied()
    }

    fn start(self) -> TextSize {
        let map = hir::source_map(self.db, self.phrase);
        let range = self.bound().map_or(map.item, |bound| map.pat(bound.pat));
        self.db.file_range(self.phrase.span(range)).unwrap_or_default().start()
    }

    fn bound(self) -> Option<&'db hir::Binding> {
        Some(&hir::body(self.db, self.phrase)[self.binding?])
    }
}

/// What stopped the phrase, or else its first static error. A phrase can have both an error and
/// a value, when the run never met the error.
pub fn row_error(db: &Database, runner: &Runner, phrase: Phrase) -> Option<RowError> {
    let outcome = runner.session.outcome(phrase)?;
    let first = phrase_errors(db, phrase).into_iter().next();
    let failure = match (&outcome.result, first.clone()) {
        // What a misread phrase went on to do says nothing about the program that was meant.
        (_, Some(first)) if first.code.kind() == ErrorKind::Syntax => return Some(first.into()),
        (Err(failure), Some(first)) if matches!(failure.cause, Cause::SkippedEffect(_)) => {
            return Some(first.into());
        }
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
    if matches!(failure.cause, Cause::Dependency(_) | Cause::SkippedEffect(_))
        && outcome.culprit != phrase
    {
        let original = row_error(db, runner, outcome.culprit);
        error.kind = original.map_or(error.kind, |original| original.kind);
    }
    Some(error)
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;
    use crate::{Console, InnerFunctions, Interrupt, Lines, Mode, Runner};

    /// The value of the last phrase.
    fn by_name(text: &str) -> String {
        let Fixture { db, .. } = Fixture::new(text);
        let mut runner =
            Runner::new("", Mode::Traced, Console::default()).showing(InnerFunctions::ByName);
        runner.load(&db, 10_000);
        runner.run_all(&Interrupt::default()).unwrap();
        let lines = Lines::new(text);
        let rows = db.phrases().flat_map(|(phrase, _)| super::rows(&db, &runner, phrase, &lines));
        rows.last().unwrap().value.unwrap()
    }

    #[test]
    fn a_captured_top_level_function_can_go_by_its_name() {
        let prelude = "let d = 2 let add a b = a + b let inc = add 1 let twice f x = f (f x)";
        let last = |phrase| by_name(&format!("{prelude};; {phrase}"));
        assert_eq!(last("fun x -> add d (inc x)"), "<<fun x -> add d (inc x), {d = 2, add, inc}>>");
        assert_eq!(last("twice add"), "<<fun x -> f (f x), {f = add}>>");
        assert_eq!(last("[add]"), "[<<fun a b -> a + b, {}>>]");
        assert_eq!(
            last("let add x = x in fun y -> add y"),
            "<<fun y -> add y, {add = <<fun x -> x, {}>>}>>"
        );
        assert_eq!(last("let rec e n = o n and o n = e n"), "<<o, fun n -> e n, {e}>>");
    }

    #[test]
    fn the_rules_name_captured_functions_too() {
        let text = "(* nanocaml: strategy=need *) let f x = x let g y = f y";
        assert_eq!(by_name(text), "<<fun y -> f y, {f}>>");
    }
}
