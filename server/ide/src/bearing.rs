//! The static problems that bear on a phrase: its own, and those of the phrases that it rests on.

use hir::{Database, ModuleId, Name, Namespace, Opened, Phrase, Qualifier, Resolved};
use rustc_hash::FxHashSet;
use syntax::{Code, Severity};

use crate::{Diagnostic, phrase_diagnostics};

/// Errors and warnings, in the order of the file. An unused name changes no result.
pub(crate) fn problems(db: &Database, subject: Phrase) -> Vec<Diagnostic> {
    let earlier = db.phrases().take_while(|(phrase, _)| *phrase != subject).count();
    let phrases: Vec<_> = db.phrases().take(earlier + 1).collect();
    let mut needed = FxHashSet::from_iter([subject]);
    // The names that a skipped or broken phrase may have been meant to define.
    let mut unknown = FxHashSet::<Name>::default();
    let mut found = Vec::new();
    for (phrase, start) in phrases.into_iter().rev() {
        if !needed.contains(&phrase) && !may_define(db, phrase, &unknown) {
            continue;
        }
        let body = hir::body(db, phrase);
        for (id, resolved) in hir::resolve(db, phrase).iter() {
            needed.extend(resolved.candidates().filter(|it| it.module(db) == ModuleId::File));
            if matches!(resolved, Resolved::Unknown | Resolved::Unbound) {
                let name = match &body[id].qualifier {
                    Qualifier::Written(path) | Qualifier::Implied(path) => path,
                    Qualifier::None | Qualifier::Unknown => &body[id].name,
                };
                unknown.extend(name.split('.').next().map(Name::from));
            }
        }
        found.extend(phrase_diagnostics(db, phrase, start).into_iter().rev());
    }
    found.retain(|it| it.severity <= Severity::Warning && it.code != Code::UnusedBinding);
    found.reverse();
    found
}

fn may_define(db: &Database, phrase: Phrase, names: &FxHashSet<Name>) -> bool {
    if names.is_empty() {
        return false;
    }
    let exports = hir::exports(db, phrase);
    let modules = exports.names.iter().filter(|(namespace, _)| *namespace == Namespace::Module);
    exports.opens == Some(Opened::Unknown)
        || modules.map(|(_, name)| name).chain(&exports.enclosed).any(|it| names.contains(it))
        || phrase.syntax(db).likely_names().iter().any(|name| names.contains(&**name))
}
