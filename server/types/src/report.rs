//! What inference found, as diagnostics.

mod mismatch;
mod remarks;

use hir::settings::{FileKind, Typing};
use hir::{Db, Diagnostic, Phrase, ReferenceId};
use syntax::{Code, ErrorKind, Severity};

use crate::blame::blame;
use crate::flaw::{Flaw, Place};
use crate::infer::infer;
use crate::source::Source;
pub(crate) use mismatch::describe;
pub(crate) use remarks::remarks;

/// Each takes a search of the phrase, and more would help nobody.
const MAX_FLAWS: usize = 50;

/// Types in messages are abridged past this many bytes.
const MAX_TYPE_LENGTH: usize = 200;

#[salsa::tracked(returns(deref))]
pub(crate) fn report(db: &dyn Db, phrase: Phrase) -> Vec<Diagnostic> {
    let settings = db.module(phrase.module(db)).settings(db);
    // Cyclic types and undeclared constructors belong to the untyped language of the lectures.
    let allows_untyped = settings.kind == FileKind::NanoCaml;
    let source = Source::new(db, phrase);
    let mut inference = infer(db, phrase);
    let is_well_typed = inference.conclude().is_some();
    if inference.solver.is_exhausted() {
        return vec![flaw(db, &source, &Flaw::too_large())];
    }
    if allows_untyped && inference.has_undeclared_constructor() {
        return Vec::new();
    }

    let mut found =
        if is_well_typed { remarks::describe(&mut inference, &source) } else { Vec::new() };
    found.extend(inference.flaws.iter().take(MAX_FLAWS).map(|it| flaw(db, &source, it)));
    if !inference.mismatches.is_empty() {
        found.extend(blame(db, &source, allows_untyped));
    }
    for diagnostic in &mut found {
        if settings.types == Typing::Warn && diagnostic.code.kind() == ErrorKind::Type {
            diagnostic.severity = diagnostic.severity.max(Severity::Warning);
        }
    }
    found.sort_by_key(|it| (it.range.start(), it.severity));
    found
}

fn flaw(db: &dyn Db, source: &Source, flaw: &Flaw) -> Diagnostic {
    let map = source.map;
    let range = match &flaw.place {
        Place::Phrase => map.item,
        Place::Term(site) => source.range(*site),
        Place::Mention(site, name) => {
            let term = source.range(*site);
            let mention =
                map.mentions.iter().rfind(|it| it.0 == *name && term.contains_range(it.1));
            mention.map_or(term, |it| it.1)
        }
        Place::Declared(namespace, name) => {
            let declaration =
                map.declarations.iter().rfind(|it| it.0 == *namespace && it.1 == *name);
            declaration.map_or(map.item, |it| it.2)
        }
    };
    let diagnostic =
        Diagnostic { help: flaw.help.clone(), ..Diagnostic::new(flaw.code, range, &flaw.message) };
    match (&flaw.place, flaw.code) {
        (
            Place::Mention(_, name),
            Code::UnboundConstructor | Code::UnboundField | Code::UnboundType,
        ) => match meant_name(db, source, *name) {
            Some(meant) => diagnostic.did_you_mean(&meant),
            None => diagnostic,
        },
        _ => diagnostic,
    }
}

fn meant_name(db: &dyn Db, source: &Source, name: ReferenceId) -> Option<String> {
    let reference = &source.body[name];
    if matches!(&*reference.name, "True" | "False") {
        return Some(reference.name.to_ascii_lowercase());
    }
    let own =
        source.map.declarations.iter().filter(|it| it.0 == reference.namespace).map(|it| &it.1);
    let visible = hir::spelling_candidates(db, source.phrase, reference);
    let meant = hir::closest_name(&reference.name, own.chain(visible).map(|it| it.as_str()))?;
    Some(hir::Reference { name: meant.into(), ..reference.clone() }.to_string())
}
