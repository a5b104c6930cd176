//! An index of what a module's phrases define, and where.

use rustc_hash::FxHashMap;

use crate::interface::Opened;
use crate::{Db, Module, Name, Namespace, Phrase, exports};

/// Positions are indices into the module's phrases.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct ModuleScope {
    positions: FxHashMap<Phrase, usize>,
    /// By namespace. Each list is in the order of the file.
    definitions: [FxHashMap<Name, Vec<(usize, Phrase)>>; 5],
    /// Where each name first occurs in [`crate::Exports::likely`].
    pub(crate) likely: FxHashMap<Name, usize>,
    /// Likewise for [`crate::Exports::enclosed`].
    pub(crate) enclosed: FxHashMap<Name, usize>,
    pub(crate) opens: Vec<(usize, Opened)>,
}

#[salsa::tracked]
pub fn module_scope(db: &dyn Db, module: Module) -> ModuleScope {
    let mut scope = ModuleScope::default();
    for (position, phrase) in module.phrases(db).iter().copied().enumerate() {
        scope.positions.insert(phrase, position);
        let exports = exports(db, phrase);
        for (namespace, name) in &exports.names {
            let definitions = &mut scope.definitions[*namespace as usize];
            definitions.entry(name.clone()).or_default().push((position, phrase));
        }
        for name in &exports.likely {
            scope.likely.entry(name.clone()).or_insert(position);
        }
        for name in &exports.enclosed {
            scope.enclosed.entry(name.clone()).or_insert(position);
        }
        scope.opens.extend(exports.opens.clone().map(|opened| (position, opened)));
    }
    scope
}

impl ModuleScope {
    pub fn position(&self, phrase: Phrase) -> Option<usize> {
        self.positions.get(&phrase).copied()
    }

    /// Every phrase that defines `name`, in order, with its position.
    pub fn definitions(&self, namespace: Namespace, name: &str) -> &[(usize, Phrase)] {
        self.definitions[namespace as usize].get(name).map_or(&[], Vec::as_slice)
    }

    pub fn definitions_before(
        &self,
        namespace: Namespace,
        name: &str,
        position: usize,
    ) -> &[(usize, Phrase)] {
        let all = self.definitions(namespace, name);
        &all[..all.partition_point(|(defined, _)| *defined < position)]
    }

    /// The names defined before `position`, in no particular order.
    pub fn names_before(
        &self,
        namespace: Namespace,
        position: usize,
    ) -> impl Iterator<Item = &Name> {
        self.first_definitions(namespace)
            .filter(move |(_, first)| *first < position)
            .map(|(name, _)| name)
    }

    /// Each name with the position of its first definition, in no particular order.
    pub(crate) fn first_definitions(
        &self,
        namespace: Namespace,
    ) -> impl Iterator<Item = (&Name, usize)> {
        let definitions = self.definitions[namespace as usize].iter();
        definitions.filter_map(|(name, all)| Some((name, all.first()?.0)))
    }
}
