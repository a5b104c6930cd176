//! What an editor shows of each phrase while the user types: its result, and where it got stuck.

use eval::{Cause, Failure};
use hir::{Database, Phrase};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Code, ErrorKind, TextRange};

use crate::expected::expectations;
use crate::failure::{describe, item_range};
use crate::markup::one_line;
use crate::proof::{foretold, proven};
use crate::rows::unplaced_rows;
use crate::{Diagnostic, Runner};

const SUMMARY_LENGTH: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PhraseResult {
    pub range: TextRange,
    pub status: Status,
    /// One short line.
    pub summary: String,
    /// The beginning of what it printed.
    pub output: Option<String>,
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
    if !matches!(hir::body(db, phrase).item, hir::Item::Expr(_) | hir::Item::Let(_)) {
        return None;
    }
    let range = item_range(db, phrase);
    let rows =
        runner.map(|runner| unplaced_rows(db, runner, phrase, SUMMARY_LENGTH)).unwrap_or_default();
    let Some((first, _)) = rows.first() else {
        return Some(PhraseResult {
            range,
            status: Status::Running,
            summary: "running…".into(),
            output: None,
        });
    };
    let output = first
        .output
        .as_ref()
        .map(|output| output.chars().take(4 * SUMMARY_LENGTH).collect::<String>());
    let values: Vec<_> =
        rows.iter().filter_map(|(row, _)| row.summary()).take(SUMMARY_LENGTH).collect();
    let (status, summary) = match &first.error {
        Some(error) if runner.is_some_and(|runner| runner.has_failed(phrase)) => {
            let status = if error.diagnostic.code == Code::StepLimit {
                Status::OutOfSteps
            } else {
                Status::Error
            };
            (status, format!("error: {}", error.message.lines().next().unwrap_or_default()))
        }
        _ if values.is_empty() => (Status::Value, "()".to_owned()),
        _ => (Status::Value, values.join(",  ")),
    };
    Some(PhraseResult { range, status, summary: one_line(&summary, SUMMARY_LENGTH), output })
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

/// The static diagnostics `known`, then where the phrases that have run got stuck. A type error that
/// foretold such a place stands for it, with the value that proves it.
pub fn diagnostics_after_run(
    db: &Database,
    runner: &Runner,
    known: Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let (mut found, mut proofs) = (Vec::new(), FxHashMap::default());
    let mut expected = FxHashSet::default();
    for it in expectations(db, runner) {
        // While a phrase is half typed, its own error says enough.
        let is_stuck = it.actual.is_some_and(|actual| actual.starts_with("error "));
        match it.failure {
            Some(failure) => found.extend((!is_stuck).then_some(failure)),
            None => expected.extend(it.phrase),
        }
    }
    for (phrase, failure, stuck) in failures(db, runner, &expected) {
        match foretold(db, phrase, failure, &stuck) {
            Some(error) => _ = proofs.entry((error.range, error.code)).or_insert(stuck),
            None if stuck.code == Code::NoValue
                && known.iter().any(|it| is_hole_at(it, &stuck)) => {}
            None => found.push(stuck),
        }
    }
    let with_proof = |it: Diagnostic| match proofs.get(&(it.range, it.code)) {
        Some(stuck) => proven(it, stuck),
        None => it,
    };
    known.into_iter().map(with_proof).chain(found).collect()
}

/// Where the phrases that have run got stuck, leaving out what another diagnostic already says.
pub fn runtime_diagnostics(db: &Database, runner: &Runner) -> Vec<Diagnostic> {
    diagnostics_after_run(db, runner, Vec::new())
}

fn is_hole_at(known: &Diagnostic, stuck: &Diagnostic) -> bool {
    known.code == Code::TypedHole && known.range.contains_range(stuck.range)
}

/// Leaves out what a syntax or scope error already says, and what a comment expects.
fn failures<'a>(
    db: &Database,
    runner: &'a Runner,
    expected: &FxHashSet<Phrase>,
) -> Vec<(Phrase, &'a Failure, Diagnostic)> {
    let mut seen = FxHashSet::default();
    let diagnose = |(phrase, _)| {
        let failure = runner.session.outcome(phrase)?.result.as_ref().err()?;
        let is_misread = |phrase| hir::is_misread(db, phrase);
        if is_misread(phrase) || failure.place.is_some_and(|place| is_misread(place.phrase)) {
            return None;
        }
        let diagnostic = describe(db, phrase, failure);
        let is_news = match failure.cause {
            Cause::Static | Cause::Unbound(_) => diagnostic.code.kind() == ErrorKind::Runtime,
            Cause::Dependency(_) => false,
            _ => true,
        };
        (is_news && seen.insert((diagnostic.range, diagnostic.message.clone())))
            .then_some((phrase, failure, diagnostic))
    };
    db.phrases().filter(|(phrase, _)| !expected.contains(phrase)).filter_map(diagnose).collect()
}

#[cfg(test)]
mod tests;
