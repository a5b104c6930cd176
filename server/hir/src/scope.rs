//! An index of what a module's phrases define, and where.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::interface::Opened;
use crate::settings::Typing;
use crate::{Db, Module, Name, Namespace, Phrase, exports};

/// Most names are defined once.
type Definers = SmallVec<[(usize, Phrase); 1]>;

/// Positions are indices into the module's phrases.
#[derive(Debug, Default)]
pub struct ModuleScope {
    positions: FxHashMap<Phrase, usize>,
    /// By namespace. Each list is in the order of the file.
    definitions: [FxHashMap<Name, Definers>; 5],
    /// Where each name first occurs in [`crate::Exports::enclosed`].
    pub(crate) enclosed: FxHashMap<Name, usize>,
    /// Each thing that is opened, with the positions where it is.
    opens: Vec<(Opened, Vec<usize>)>,
}

/// A query that reads this runs again whenever any definition comes or goes.
pub fn module_scope(db: &dyn Db, module: Module) -> &ModuleScope {
    module.scope(db)
}

/// Where a slip first kept each name from being defined. Its uses are not reported as unbound.
/// These come and go with every syntax error, so only a name that is not found depends on them.
#[salsa::tracked]
pub(crate) fn likely_names(db: &dyn Db, module: Module) -> FxHashMap<Name, Phrase> {
    let (mut names, is_strict) = (FxHashMap::default(), module.settings(db).types == Typing::Error);
    for phrase in module.phrases(db) {
        let syntax = phrase.syntax(db);
        // Where constructors need no declaration, `let Left x = …` is no slip.
        let is_slip = |name: &&str| {
            is_strict || !name.starts_with(char::is_uppercase) || !syntax.errors().is_empty()
        };
        for name in syntax.likely_names().iter().map(|it| &**it).filter(is_slip) {
            names.entry(Name::from(name)).or_insert(*phrase);
        }
    }
    names
}

impl ModuleScope {
    pub(crate) fn new(db: &dyn Db, phrases: &[Phrase]) -> ModuleScope {
        let positions = phrases.iter().copied().zip(0..).collect();
        let mut scope = ModuleScope { positions, ..ModuleScope::default() };
        scope.definitions[Namespace::Value as usize].reserve(phrases.len());
        for (position, phrase) in phrases.iter().copied().enumerate() {
            let exports = exports(db, phrase);
            for (namespace, name) in &exports.names {
                let definitions = &mut scope.definitions[*namespace as usize];
                definitions.entry(name.clone()).or_default().push((position, phrase));
            }
            for name in &exports.enclosed {
                scope.enclosed.entry(name.clone()).or_insert(position);
            }
            if let Some(opened) = &exports.opens {
                match scope.opens.iter_mut().find(|(it, _)| it == opened) {
                    Some((_, positions)) => positions.push(position),
                    None => scope.opens.push((opened.clone(), vec![position])),
                }
            }
        }
        scope
    }

    pub fn position(&self, phrase: Phrase) -> Option<usize> {
        self.positions.get(&phrase).copied()
    }

    /// Every phrase that defines `name`, in order, with its position.
    pub fn definitions(&self, namespace: Namespace, name: &str) -> &[(usize, Phrase)] {
        self.definitions[namespace as usize].get(name).map_or(&[], Definers::as_slice)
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

    /// Each thing that is opened before `position`, with the last place where it is.
    pub(crate) fn opens_before(&self, position: usize) -> impl Iterator<Item = (usize, &Opened)> {
        self.opens.iter().filter_map(move |(opened, all)| {
            Some((*all[..all.partition_point(|it| *it < position)].last()?, opened))
        })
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
