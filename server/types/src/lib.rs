//! Core terms to types and type diagnostics. `docs/types.md` describes the type system.
//!
//! Invariants:
//! - Inference sees no position, and sees an earlier phrase only through its signature.
//! - For each phrase only the signature is kept. The types of its terms are inferred again on demand.
//! - What an error elsewhere hides is unknown, and an unknown type fits everywhere.
//! - Every walk over a type spends fuel, so an exponentially large one ends in a diagnostic.

mod annotation;
mod blame;
mod builtins;
mod check;
mod choices;
mod coverage;
mod declared;
mod draft;
mod equivalence;
mod expectation;
mod flaw;
mod graph;
mod history;
mod infer;
mod print;
mod report;
mod shape;
mod slips;
mod solver;
mod source;
mod terms;
mod writable;

#[cfg(test)]
mod tests;

use hir::settings::Typing;
use hir::{Db, Diagnostic, ExprId, Name, PatId, Phrase};

pub use blame::ranked_suspects;
use check::checked;
pub use choices::{Choices, choices};
pub use draft::{Retyped, is_well_typed, retype};
pub use expectation::{Expectation, Fit, Hole};
use graph::Site;
pub use graph::Type;
pub use shape::Shape;
pub use writable::Variables;

/// In the order of the text, with the severities that the settings call for.
pub fn diagnostics(db: &dyn Db, phrase: Phrase) -> &[Diagnostic] {
    if is_typed(db, phrase) { findings(db, phrase) } else { &[] }
}

/// [`diagnostics`] of each phrase of the file in turn, which costs less than asking for each.
pub fn file_diagnostics(db: &dyn Db) -> impl Iterator<Item = &[Diagnostic]> {
    let (phrases, is_on) = (db.module(hir::ModuleId::File).phrases(db), is_on(db));
    phrases.iter().map(move |phrase| if is_on { findings(db, *phrase) } else { &[] })
}

fn findings(db: &dyn Db, phrase: Phrase) -> &[Diagnostic] {
    if checked(db, phrase).has_findings { report::report(db, phrase) } else { &[] }
}

/// The type of a value that `phrase` defines, as the toplevel prints it just then.
pub fn global_type(db: &dyn Db, phrase: Phrase, name: &str) -> Option<String> {
    let ty = is_typed(db, phrase).then(|| checked(db, phrase).signature.global(name))??;
    ty.graph.is_known(ty.root).then(|| ty.display(db, phrase))
}

/// The type of an expression phrase, or of `let _ = …`.
pub fn result_type(db: &dyn Db, phrase: Phrase) -> Option<String> {
    let ty = is_typed(db, phrase).then(|| checked(db, phrase).result.as_ref())??;
    ty.graph.is_known(ty.root).then(|| ty.display(db, phrase))
}

pub fn expr_type(db: &dyn Db, phrase: Phrase, expr: ExprId) -> Option<String> {
    is_typed(db, phrase).then(|| terms::display(db, phrase, Site::Expr(expr)))?
}

pub fn pat_type(db: &dyn Db, phrase: Phrase, pat: PatId) -> Option<String> {
    is_typed(db, phrase).then(|| terms::display(db, phrase, Site::Pat(pat)))?
}

/// A pattern for each kind of value that the `match` or `function` at `expr` leaves out. Empty if
/// the phrase is ill typed.
pub fn missing_cases(db: &dyn Db, phrase: Phrase, expr: ExprId) -> Vec<String> {
    if !is_typed(db, phrase) {
        return Vec::new();
    }
    let mut inference = infer::infer(db, phrase);
    let gaps = inference.conclude().map(|_| coverage::gaps(&inference)).unwrap_or_default();
    let gap = gaps.into_iter().find(|gap| gap.site == Site::Expr(expr));
    gap.into_iter().flat_map(|gap| gap.missing).map(|case| case.pattern).collect()
}

/// A sound type or exception phrase, as the toplevel echoes it. Types need not be switched on.
pub fn declaration(db: &dyn Db, phrase: Phrase) -> Option<String> {
    let is_declaration =
        matches!(hir::body(db, phrase).item, hir::Item::Types(_) | hir::Item::Exception(_));
    is_declaration.then(|| history::catch_up(db, phrase))?;
    declared::declared(db, phrase).flaws.is_empty().then(|| print::declaration(db, phrase))?
}

/// Whether types are switched on. If so, the queries can now be asked about `phrase`.
fn is_typed(db: &dyn Db, phrase: Phrase) -> bool {
    let is_on = is_on(db);
    if is_on {
        history::catch_up(db, phrase);
    }
    is_on
}

fn is_on(db: &dyn Db) -> bool {
    db.module(hir::ModuleId::File).settings(db).types != Typing::Off
}
