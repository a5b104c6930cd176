//! Tells each phrase when the names around it change.
//!
//! Every phrase looks its names up in the file's one scope. If salsa saw that, a new definition would
//! make all of them look again. So they read the scope untracked, and an edit touches just those
//! that mention a name that came or went. For any other, the definitions that matter keep their order.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use salsa::{Durability, Setter};

use super::{Database, Db, ModuleId, Phrase};
use crate::{Exports, ModuleScope, Namespace, body, module_scope};

type Definer = (Phrase, Arc<Exports>);

/// The scope that `phrase` stands in. A query may look up in it only what the phrase itself refers to
/// or binds, and may keep no position from it. For anything else there is [`module_scope`].
pub(crate) fn scope_around(db: &dyn Db, phrase: Phrase) -> &ModuleScope {
    phrase.surroundings(db);
    match phrase.module(db) {
        ModuleId::File => db.untracked_scope(),
        library => module_scope(db, db.module(library)),
    }
}

impl Database {
    pub(super) fn definers(&self, phrases: &[Phrase]) -> Vec<Definer> {
        phrases.iter().map(|phrase| (*phrase, phrase.exports(self).clone())).collect()
    }

    /// To be called when the run of phrases `before` has become `after`.
    pub(super) fn refresh_scope(&mut self, before: &[Definer], after: &[Definer]) {
        let same = before.iter().zip(after).take_while(|(old, new)| old == new).count();
        let (before, after) = (&before[same..], &after[same..]);
        let same = before.iter().rev().zip(after.iter().rev()).take_while(|(old, new)| old == new);
        let same = same.count();
        let (gone, come) = (&before[..before.len() - same], &after[..after.len() - same]);
        if gone.is_empty() && come.is_empty() {
            return;
        }
        let file = self.file();
        let scope = Arc::new(ModuleScope::new(self, file.phrases(self)));
        self.scope = scope.clone();
        file.set_scope(self).to(scope);
        // These are being edited, so they will be touched again soon.
        for (phrase, _) in come {
            phrase.set_surroundings(self).with_durability(Durability::LOW).to(());
        }
        for phrase in self.affected_by(gone, come) {
            phrase.set_surroundings(self).to(());
        }
    }

    /// The other phrases whose names may mean something else now.
    fn affected_by(&self, gone: &[Definer], come: &[Definer]) -> Vec<Phrase> {
        let changed = || gone.iter().chain(come).map(|(_, exports)| exports);
        let names = || changed().flat_map(|exports| &exports.names);
        let affects_all = changed().any(|it| it.opens.is_some() || !it.enclosed.is_empty())
            || names().any(|(namespace, _)| *namespace == Namespace::Module);
        let names: FxHashSet<_> = names().map(|(_, name)| name).collect();
        let mentions_one = |phrase: Phrase| {
            let body = body(self, phrase);
            body.references.values().any(|it| names.contains(&it.name))
                || body.bindings.values().any(|it| names.contains(&it.name))
        };
        let come: FxHashSet<_> = come.iter().map(|(phrase, _)| *phrase).collect();
        let others = self.file().phrases(self).iter().copied().filter(|it| !come.contains(it));
        others.filter(|it| affects_all || (!names.is_empty() && mentions_one(*it))).collect()
    }
}
