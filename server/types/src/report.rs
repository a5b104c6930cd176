//! What inference found, as diagnostics.

mod gaps;
mod habits;
mod mismatch;
mod remarks;

use hir::settings::{FileKind, Typing};
use hir::{Db, Diagnostic, Phrase, ReferenceId};
use syntax::{Code, ErrorKind, Severity};

use crate::blame::blame;
use crate::flaw::{Flaw, Place};
use crate::graph::Site;
use crate::infer::{Inference, infer};
use crate::slips::{Draft, parted_constructor};
use crate::source::Source;
pub(crate) use mismatch::describe;
pub(crate) use remarks::remarks;

/// Each takes a search of the phrase, and more would help nobody.
const MAX_FLAWS: usize = 50;

/// Each takes an inference of the phrase.
const MAX_REJOINED: usize = 8;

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
        return vec![flaw(&mut inference, &source, &Flaw::too_large())];
    }
    if allows_untyped && inference.has_undeclared_constructor() {
        return Vec::new();
    }

    let mut found =
        if is_well_typed { remarks::describe(&mut inference, &source) } else { Vec::new() };
    let (rejoined, draft) = rejoin_constructors(&inference, &source);
    if !rejoined.is_empty() {
        found.extend(rejoined);
        inference = Inference::run(db, phrase, &draft.body, &[]);
    }
    let flaws: Vec<_> = inference.flaws.iter().take(MAX_FLAWS).cloned().collect();
    found.extend(flaws.iter().map(|it| flaw(&mut inference, &source, it)));
    if !inference.mismatches.is_empty() {
        let mut blamed = blame(db, &source, draft.clone(), allows_untyped);
        // A constructor that lacks its argument has the wrong type for that very reason.
        blamed.retain(|it| {
            !found.iter().any(|flaw| flaw.code == Code::ConstructorArity && flaw.range == it.range)
        });
        found.extend(blamed);
    }
    for diagnostic in &mut found {
        if settings.types == Typing::Warn && diagnostic.code.kind() == ErrorKind::Type {
            diagnostic.severity = diagnostic.severity.max(Severity::Warning);
        }
    }
    found.sort_by_key(|it| (it.range.start(), it.severity));
    found
}

/// Reports each constructor that lacks only parentheses around it and its argument, and returns the
/// phrase as it is with them. This comes before blame, since the call around it looks wrong too.
fn rejoin_constructors(inference: &Inference, source: &Source) -> (Vec<Diagnostic>, Draft) {
    let mut draft = Draft::new(source.body);
    let mut found = Vec::new();
    let mut flaw_count = inference.flaws.len();
    let slips = inference.flaws.iter().filter_map(|flaw| match (flaw.code, &flaw.place) {
        (Code::ConstructorArity, Place::Term(Site::Expr(bare))) => {
            parted_constructor(source, inference, *bare)
        }
        _ => None,
    });
    for slip in slips.take(MAX_REJOINED) {
        let mended = draft.with(&slip);
        let trial = Inference::run(inference.db, source.phrase, &mended.body, &[]);
        let is_inside = |site| slip.diagnostic.range.contains_range(source.range(site));
        let fits = !trial.mismatches.iter().any(|it| is_inside(it.site));
        if fits && trial.flaws.len() < flaw_count {
            flaw_count = trial.flaws.len();
            draft = mended;
            found.push(slip.diagnostic);
        }
    }
    (found, draft)
}

fn flaw(inference: &mut Inference, source: &Source, flaw: &Flaw) -> Diagnostic {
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
    let mut diagnostic =
        Diagnostic { help: flaw.help.clone(), ..Diagnostic::new(flaw.code, range, &flaw.message) };
    if let (Place::Mention(Site::Expr(access), _), Code::UnboundField) = (&flaw.place, flaw.code) {
        diagnostic = habits::method_call(inference, source, *access, diagnostic);
    }
    match (&flaw.place, flaw.code) {
        _ if diagnostic.help.is_some() && flaw.code == Code::UnboundField => diagnostic,
        (Place::Mention(site, name), Code::UnboundType)
            if habits::is_tail_of_cons(source, *site, *name) =>
        {
            diagnostic.help("`:` gives a type; an item is put before a list with `::`")
        }
        (Place::Term(Site::Expr(bare)), Code::ConstructorArity)
            if matches!(source.body[*bare], hir::Expr::Constructor { argument: None, .. })
                && source.must_be_atom(*bare) =>
        {
            let name = &source.text[range];
            diagnostic.help(format!("a constructor is not a function; `fun x -> {name} x` is one"))
        }
        (
            Place::Mention(_, name),
            Code::UnboundConstructor | Code::UnboundField | Code::UnboundType,
        ) => match meant_name(inference.db, source, *name) {
            Some(meant) => diagnostic.did_you_mean(&meant),
            None => diagnostic,
        },
        _ => diagnostic,
    }
}

fn meant_name(db: &dyn Db, source: &Source, name: ReferenceId) -> Option<String> {
    let reference = &source.body[name];
    if let Some(ours) = habits::foreign_name(&reference.name) {
        return Some(ours.to_owned());
    }
    let own =
        source.map.declarations.iter().filter(|it| it.0 == reference.namespace).map(|it| &it.1);
    let visible = hir::spelling_candidates(db, source.phrase, reference);
    let meant = hir::closest_name(&reference.name, own.chain(visible).map(|it| it.as_str()))?;
    Some(hir::Reference { name: meant.into(), ..reference.clone() }.to_string())
}
