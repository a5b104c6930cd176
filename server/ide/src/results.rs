//! Each phrase's result in one line, as an editor shows it while the user types.
//!
//! ```text
//! let d = 2          =>    d : int = 2
//! let f x = x + d    =>    f : int -> int  {captures d = 2}
//! ```

use eval::Sample;
use hir::settings::{Model, Strategy};
use hir::{Database, Expr, ExprId, Item, Phrase};
use syntax::operator::standalone;
use syntax::{Code, ErrorKind, TextRange};

use crate::captures::captures;
use crate::failure::item_range;
use crate::markup::one_line;
use crate::rows::{Slot, has_result, slots};
use crate::symbol::Symbol;
use crate::{Runner, phrase_errors, row_error};

const SUMMARY_LENGTH: usize = 100;
const CAPTURED_VALUE_BYTES: usize = 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PhraseResult {
    pub range: TextRange,
    pub status: Status,
    /// One short line.
    pub summary: String,
    /// The beginning of what it printed.
    pub output: Option<String>,
    pub error: Option<Code>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Value,
    Error,
    /// It reached the step limit, and may finish if it runs longer.
    OutOfSteps,
    Running,
}

/// None for a phrase that computes nothing, such as a type's definition.
pub fn phrase_result(
    db: &Database,
    runner: Option<&Runner>,
    phrase: Phrase,
) -> Option<PhraseResult> {
    let range = has_result(db, phrase).then(|| item_range(db, phrase))?;
    let Some((runner, outcome)) = runner.and_then(|it| Some((it, it.session.outcome(phrase)?)))
    else {
        let summary = "running…".to_owned();
        return Some(PhraseResult {
            range,
            status: Status::Running,
            summary,
            output: None,
            error: None,
        });
    };
    let output: String = outcome.output.chars().take(4 * SUMMARY_LENGTH).collect();
    let shows_error = runner.has_failed(phrase) || has_only_an_error_to_show(db, phrase);
    let error = shows_error.then(|| row_error(db, runner, phrase)).flatten();
    let code = error.as_ref().map(|it| it.diagnostic.code);
    let (status, summary) = match error.map(|it| it.diagnostic) {
        Some(error) => (
            if error.code == Code::StepLimit { Status::OutOfSteps } else { Status::Error },
            format!("error: {}", error.message),
        ),
        None => {
            let values = slots(db, phrase).filter_map(|slot| summary(db, runner, phrase, slot));
            (Status::Value, listed(values, ",  ").unwrap_or_else(|| "()".to_owned()))
        }
    };
    let (summary, output) =
        (one_line(&summary, SUMMARY_LENGTH), Some(output).filter(|it| !it.is_empty()));
    Some(PhraseResult { range, status, summary, output, error: code })
}

/// The value of a phrase that did not parse is a guess, and `<fun>` would pass for success.
fn has_only_an_error_to_show(db: &Database, phrase: Phrase) -> bool {
    let Some(error) = phrase_errors(db, phrase).into_iter().next() else { return false };
    error.code.kind() == ErrorKind::Syntax
        || slots(db, phrase).all(|slot| written_function(db, phrase, slot).is_some())
}

/// The code of a function that is written right there is no news, unlike what it captured.
fn summary(db: &Database, runner: &Runner, phrase: Phrase, slot: Slot) -> Option<String> {
    let Some(function) = written_function(db, phrase, slot) else {
        return slot.row(runner, SUMMARY_LENGTH).summary();
    };
    let Sample { time, .. } = slot.sample(runner)?;
    let head = match (slot.name(), slot.ty()) {
        (name, Some(ty)) => format!("{} : {ty}", name.as_deref().unwrap_or("<fun>")),
        (Some(name), None) => format!("{name} = <fun>"),
        (None, None) => "<fun>".to_owned(),
    };
    // A captured function goes by its name alone.
    let capture = |symbol: Symbol| {
        let name = symbol.name(db);
        let sample =
            (!symbol.is_function(db)).then(|| runner.session.global(symbol.phrase(), name));
        let show = |it| runner.session.show(Sample { time, ..it }, CAPTURED_VALUE_BYTES);
        match sample.flatten().map(show).filter(|it| !it.starts_with("<<")) {
            Some(value) => format!("{} = {value}", standalone(name)),
            None => standalone(name),
        }
    };
    Some(match listed(captures(db, phrase, function).map(capture), ", ") {
        Some(captured) => format!("{head}  {{captures {captured}}}"),
        None => head,
    })
}

/// The function that the phrase gives `slot`, if its value has the very code that is written.
fn written_function(db: &Database, phrase: Phrase, slot: Slot) -> Option<ExprId> {
    let (body, settings) = (hir::body(db, phrase), db.file().settings(db));
    let value = body.essence(match (slot.binding, &body.item) {
        (Some(binding), _) => Symbol::Variable { phrase, binding }.value(db)?,
        (None, Item::Expr(expr)) => *expr,
        (None, _) => return None,
    });
    let is_rewritten =
        settings.model == Model::Substitution || settings.strategy == Strategy::Normal;
    (!is_rewritten && matches!(body[value], Expr::Fun { .. } | Expr::Function(_))).then_some(value)
}

/// Takes only as many items as a summary has room for. None if there are none.
fn listed(mut items: impl Iterator<Item = String>, separator: &str) -> Option<String> {
    let mut text = items.next()?;
    while text.chars().nth(SUMMARY_LENGTH).is_none()
        && let Some(item) = items.next()
    {
        text.extend([separator, &item]);
    }
    Some(text)
}

impl PhraseResult {
    /// The summary and the output, on one line.
    pub fn title(&self) -> String {
        match self.printed() {
            Some(printed) => format!("{}  ·  {printed}", self.summary),
            None => self.summary.clone(),
        }
    }

    /// The output, on one line.
    pub fn printed(&self) -> Option<String> {
        let quoted = syntax::literal::quote_string(self.output.as_ref()?.as_bytes());
        Some(format!("printed {}", one_line(&quoted, SUMMARY_LENGTH / 2)))
    }
}

#[cfg(test)]
mod tests;
