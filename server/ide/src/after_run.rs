//! The diagnostics that a run adds: where it got stuck, and which expected results are wrong.

use eval::{Cause, Failure};
use hir::{Database, Phrase};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Code, ErrorKind, TextRange};

use crate::expected::expectations;
use crate::failure::describe;
use crate::proof::{foretold, proven};
use crate::{Diagnostic, Runner};

/// The static diagnostics `known`, then where the phrases that have run got stuck. A type error that
/// foretold such a place stands for it, with the value that proves it.
pub fn diagnostics_after_run(
    db: &Database,
    runner: &Runner,
    known: Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let holes = known.iter().filter(|it| it.code == Code::TypedHole).map(|it| it.range);
    let mut holes: Vec<_> = holes.collect();
    holes.sort_by_key(|it| it.start());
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
            None if stuck.code == Code::NoValue && is_in_hole(&holes, stuck.range) => {}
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

/// The holes must be in order.
fn is_in_hole(holes: &[TextRange], range: TextRange) -> bool {
    let before = &holes[..holes.partition_point(|it| it.start() <= range.start())];
    before.last().is_some_and(|hole| hole.contains_range(range))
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
            Cause::Dependency(_) | Cause::SkippedEffect(_) => false,
            _ => true,
        };
        (is_news && seen.insert((diagnostic.range, diagnostic.message.clone())))
            .then_some((phrase, failure, diagnostic))
    };
    db.phrases().filter(|(phrase, _)| !expected.contains(phrase)).filter_map(diagnose).collect()
}
