//! A run that gets stuck proves a type error right, and the two are shown as one diagnostic.

use eval::{Cause, Failure};
use hir::{Database, Phrase};
use syntax::{Code, ErrorKind, Severity, TextRange};

use crate::{Diagnostic, phrase_diagnostics};

/// The type error that foretold `stuck`, which describes `failure` in the run of `phrase`. It is in
/// the innermost ill-typed phrase that the run was in.
pub(crate) fn foretold(
    db: &Database,
    phrase: Phrase,
    failure: &Failure,
    stuck: &Diagnostic,
) -> Option<Diagnostic> {
    if !matches!(
        failure.cause,
        Cause::WrongValue { .. }
            | Cause::Incomparable(..)
            | Cause::NotAFunction(_)
            | Cause::NoField { .. }
            | Cause::Unbuilt
    ) {
        return None;
    }
    let places = failure.place.iter().chain(failure.calls.iter().map(|call| &call.place));
    places.map(|place| place.phrase).chain([phrase]).find_map(|phrase| {
        let start = db.file_range(phrase.span(TextRange::default()))?.start();
        let mut errors = phrase_diagnostics(db, phrase, start);
        errors.retain(|it| {
            it.code.kind() == ErrorKind::Type
                && it.code.severity() == Severity::Error
                && it.code != Code::TypedHole
        });
        errors
            .iter()
            .find(|it| it.range.intersect(stuck.range).is_some())
            .or(errors.first())
            .cloned()
    })
}

/// `error`, with the value that the run got stuck on.
pub(crate) fn proven(mut error: Diagnostic, stuck: &Diagnostic) -> Diagnostic {
    error.message += &format!("; when it runs, {}", stuck.message);
    if error.range.intersect(stuck.range).is_none() {
        error.labels.push((stuck.range, "the run gets stuck here".to_owned()));
    }
    let is_new = |label: &&(TextRange, String)| error.labels.iter().all(|it| it.0 != label.0);
    let labels: Vec<_> = stuck.labels.iter().filter(is_new).cloned().collect();
    error.labels.extend(labels);
    error
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;

    #[test]
    fn only_a_run_that_is_stuck_on_a_value_proves_a_type_error() {
        let is_proven = |marked| {
            let fixture = Fixture::new(marked);
            let (db, runner) = (&fixture.db, fixture.run());
            let diagnostics = crate::diagnostics_after_run(db, &runner, crate::diagnostics(db));
            diagnostics.iter().any(|it| it.message.contains("when it runs"))
        };
        assert!(is_proven("$01 + true"));
        assert!(!is_proven(r#"$0Printf.sprintf "%Ld" 1, 1 + true"#));
    }
}
