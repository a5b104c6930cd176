//! "Evaluate here": the selection, or the expression at the cursor, in the environment and the
//! store that the program has when it first gets there.

mod cursor;

use eval::{Evaluated, Interrupt, Interrupted, Node, Place, Program, Speculation};
use hir::{BindingId, Database, Item, Phrase};
use syntax::operator::standalone;
use syntax::{Code, Severity, TextRange, TextSize};

use crate::failure::{describe, item_range};
use crate::rows::has_result;
use crate::runner::{Engine, WHOLE_VALUE_BYTES};
use crate::target::Target;
use crate::{Diagnostic, Lines, Row, RowError, Runner, bearing, rows};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluation {
    /// What was evaluated.
    pub range: TextRange,
    /// One, or for a whole phrase one for each name that it defines.
    pub rows: Vec<Row>,
}

enum Subject {
    Phrase(Phrase),
    Target(Target),
    /// A selection inside `around` that is no node of the tree, such as the `f 1` of `f 1 2`.
    Excerpt {
        around: Target,
        selection: TextRange,
    },
}

pub fn can_evaluate(db: &Database, range: TextRange) -> bool {
    subject(db, range).is_some()
}

/// None if there is no code at `range`. The runner must have run the whole file, and stays as it is.
pub fn evaluate(
    db: &Database,
    runner: &mut Runner,
    range: TextRange,
    interrupt: &Interrupt,
) -> Result<Option<Evaluation>, Interrupted> {
    evaluate_subject(db, runner, subject(db, range), interrupt)
}

/// Like [`evaluate`], for a place that names a character and is no cursor: the end of a line has no
/// meaning of its own.
pub fn evaluate_place(
    db: &Database,
    runner: &mut Runner,
    offset: TextSize,
    interrupt: &Interrupt,
) -> Result<Option<Evaluation>, Interrupted> {
    evaluate_subject(db, runner, subject_under(db, TextRange::empty(offset)), interrupt)
}

fn evaluate_subject(
    db: &Database,
    runner: &mut Runner,
    subject: Option<Subject>,
    interrupt: &Interrupt,
) -> Result<Option<Evaluation>, Interrupted> {
    let lines = Lines::new(db.text());
    let (range, mut row) = match subject {
        None => return Ok(None),
        Some(Subject::Phrase(phrase)) => {
            let rows = rows(db, runner, phrase, &lines);
            return Ok(Some(with_static_error(db, item_range(db, phrase), rows)));
        }
        Some(Subject::Target(target)) => {
            (target.range, evaluate_target(db, runner, target, interrupt)?)
        }
        Some(Subject::Excerpt { around, selection }) => {
            match evaluate_excerpt(db, runner, around, selection, interrupt)? {
                Some(row) => (selection, row),
                None => (around.range, evaluate_target(db, runner, around, interrupt)?),
            }
        }
    };
    row.line = lines.line(range.start());
    Ok(Some(with_static_error(db, range, vec![row])))
}

/// A value never comes alone if the code that gave it has an error.
fn with_static_error(db: &Database, range: TextRange, mut rows: Vec<Row>) -> Evaluation {
    let problems = bearing::problems(db, db.phrase_at(range.start()).0);
    let error = problems.into_iter().find(|it| it.severity == Severity::Error).map(RowError::from);
    for row in rows.iter_mut().filter(|row| row.error.is_none()) {
        row.error.clone_from(&error);
    }
    Evaluation { range, rows }
}

/// A selection without the space and the `;;` around it.
pub(crate) fn trimmed(db: &Database, range: TextRange) -> TextRange {
    let trimmed = db.text()[range].trim_end_matches(|it: char| it.is_whitespace() || it == ';');
    let end = range.start() + TextSize::of(trimmed);
    TextRange::new(end - TextSize::of(trimmed.trim_start()), end)
}

fn subject(db: &Database, range: TextRange) -> Option<Subject> {
    if range.is_empty()
        && let Some(subject) = cursor::subject_ending_at(db, range.start())
    {
        return Some(subject);
    }
    subject_under(db, range)
}

fn subject_under(db: &Database, range: TextRange) -> Option<Subject> {
    let selection = trimmed(db, range);
    let target = match selection.is_empty() {
        true => Target::at(db, range.start()),
        false => Target::covering(db, selection),
    };
    let Some(target) = target else {
        let touched =
            db.phrases_in(selection).map(|(phrase, _)| phrase).filter(|it| has_result(db, *it));
        return touched
            .filter(|it| item_range(db, *it).intersect(selection).is_some())
            .last()
            .map(Subject::Phrase);
    };
    if !selection.is_empty() && !selection.contains_range(target.range) && target.has_parts(db) {
        return Some(Subject::Excerpt { around: target, selection });
    }
    Some(Subject::of_target(db, target))
}

impl Subject {
    fn of_target(db: &Database, target: Target) -> Subject {
        let Place { phrase, node } = target.place;
        match node {
            Node::Expr(expr) if hir::body(db, phrase).item == Item::Expr(expr) => {
                Subject::Phrase(phrase)
            }
            _ => Subject::Target(target),
        }
    }
}

impl Target {
    fn has_parts(&self, db: &Database) -> bool {
        matches!(self.place.node, Node::Expr(expr) if hir::body(db, self.place.phrase).subtree(expr).len() > 1)
    }
}

fn evaluate_target(
    db: &Database,
    runner: &mut Runner,
    target: Target,
    interrupt: &Interrupt,
) -> Result<Row, Interrupted> {
    let (place, fuel) = (target.place, runner.fuel);
    let replayed = match runner.session.program_leading_to(place) {
        Some(program) => Engine::evaluate_at(program, place, fuel, WHOLE_VALUE_BYTES, interrupt)?,
        None => None,
    };
    let speculation = match replayed {
        Some(evaluated) => Speculation::Evaluated(evaluated),
        None => runner.session.speculate(place, fuel, WHOLE_VALUE_BYTES, interrupt)?,
    };
    let mut row = match speculation {
        Speculation::Evaluated(evaluated) => row_of(db, place, evaluated),
        Speculation::NoValue { binding, count } => {
            let message = lack_of_value(db, runner, place.phrase, binding, count);
            Row {
                error: Some(Diagnostic::new(Code::NoValue, target.range, message).into()),
                ..Row::default()
            }
        }
    };
    row.ty = target.ty(db);
    if let Node::Pat(pat) = place.node {
        let body = hir::body(db, place.phrase);
        row.name = body.sole_binding(pat).map(|binding| standalone(&body[binding].name));
    }
    Ok(row)
}

/// Puts the selection in the place of the expression around it, in a copy of the file. Up to its
/// first arrival there, the copy runs as the file does. None if the selection is no expression.
fn evaluate_excerpt(
    db: &Database,
    runner: &Runner,
    around: Target,
    selection: TextRange,
    interrupt: &Interrupt,
) -> Result<Option<Row>, Interrupted> {
    let excerpt = format!("({})", &db.text()[selection]);
    let mut copy = db.scratch(db.text());
    copy.edit(around.range, &excerpt);
    let range = TextRange::at(around.range.start(), TextSize::of(&excerpt));
    let is_sound = |target: &Target| {
        range.contains_range(target.range)
            && !hir::body(&copy, target.place.phrase).has_syntax_error
    };
    let Some(target) = Target::covering(&copy, range).filter(is_sound) else { return Ok(None) };

    let program = Program::new(&copy, &runner.name);
    let mut row = match Engine::evaluate_at(
        program,
        target.place,
        runner.fuel,
        WHOLE_VALUE_BYTES,
        interrupt,
    )? {
        Some(evaluated) => Row { ty: target.ty(&copy), ..row_of(&copy, target.place, evaluated) },
        None => {
            let mut own = Runner::new(&runner.name, eval::Mode::Recorded, eval::Console::default());
            own.load(&copy, runner.fuel);
            own.run_all(interrupt)?;
            evaluate_target(&copy, &mut own, target, interrupt)?
        }
    };
    if let Some(error) = &mut row.error {
        // Its ranges are those of the copy.
        let Diagnostic { code, message, help, .. } = error.diagnostic.clone();
        error.diagnostic = Diagnostic { help, ..Diagnostic::new(code, selection, message) };
    }
    Ok(Some(row))
}

fn row_of(db: &Database, place: Place, Evaluated { result, output }: Evaluated) -> Row {
    let error = result.as_ref().err().map(|failure| describe(db, place.phrase, failure).into());
    Row {
        value: result.ok(),
        output: Some(output).filter(|it| !it.is_empty()),
        error,
        ..Row::default()
    }
}

/// Says why a variable that `count` values were bound to has no one value.
pub(crate) fn lack_of_value(
    db: &Database,
    runner: &Runner,
    phrase: Phrase,
    binding: BindingId,
    count: u64,
) -> String {
    let body = hir::body(db, phrase);
    let hir::Binding { name, kind, introducer, .. } = &body[binding];
    let name = standalone(name);
    let was_reached = introducer
        .is_some_and(|it| runner.session.was_reached(Place { phrase, node: Node::Expr(it) }));
    match kind {
        _ if count > 0 => {
            format!("`{name}` has no value here: it had {count}, but none that led to this place")
        }
        hir::BindingKind::Parameter
            if !matches!(introducer.map(|it| &body[it]), Some(hir::Expr::Function(_))) =>
        {
            format!("`{name}` has no value, because its function was never called")
        }
        hir::BindingKind::Case | hir::BindingKind::Parameter if was_reached => {
            format!("`{name}` has no value, because its case never matched")
        }
        _ => format!("`{name}` has no value, because the run never bound it"),
    }
}

#[cfg(test)]
mod tests;
