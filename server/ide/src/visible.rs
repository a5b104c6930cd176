//! The names that are in scope at a place, from the nearest.

use std::cmp::Reverse;

use hir::library::LibraryModule;
use hir::{BindingId, Database, Name, Namespace, Phrase};
use rustc_hash::FxHashSet;
use syntax::TextSize;

use crate::symbol::Symbol;

/// A name in scope. Finding its symbol costs more, and is left until it is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Visible<'db> {
    pub name: &'db Name,
    pub namespace: Namespace,
    pub phrase: Phrase,
    pub local: Option<BindingId>,
}

impl Visible<'_> {
    pub fn symbol(&self, db: &Database) -> Option<Symbol> {
        match self.local {
            Some(binding) => Some(Symbol::Variable { phrase: self.phrase, binding }),
            None => Symbol::defined(db, self.phrase, self.namespace, self.name),
        }
    }
}

/// The variables of `phrase` at `offset` in it. One that is hidden comes after what hides it.
pub(crate) fn locals(db: &Database, phrase: Phrase, offset: TextSize) -> Vec<Visible<'_>> {
    let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
    let mut bindings = map.bindings_at(offset);
    // From a syntax error on, the tree is a guess, so anything bound earlier may be in scope.
    if phrase.syntax(db).errors().first().is_some_and(|it| it.range.end() < offset) {
        let is_earlier =
            |it: &hir::Binding| it.introducer.is_some() && map.pat(it.pat).end() < offset;
        bindings.extend(body.bindings.iter().rev().filter(|it| is_earlier(it.1)).map(|it| it.0));
    }
    let visible = |it: BindingId| Visible {
        name: &body[it].name,
        namespace: Namespace::Value,
        phrase,
        local: Some(it),
    };
    bindings.into_iter().map(visible).collect()
}

/// What the phrases before `position` define, of the names that are wanted.
pub(crate) fn globals<'db>(
    db: &'db Database,
    position: usize,
    namespace: Namespace,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<Visible<'db>> {
    let scope = hir::module_scope(db, db.file());
    let latest = |name: &'db Name| {
        Some((*scope.definitions_before(namespace, name, position).last()?, name))
    };
    let mut found: Vec<_> = scope
        .names_before(namespace, position)
        .filter(|it| is_wanted(it))
        .filter_map(latest)
        .collect();
    found.sort_unstable_by_key(|((position, _), name)| (Reverse(*position), *name));
    found
        .into_iter()
        .map(|((_, phrase), name)| Visible { name, namespace, phrase, local: None })
        .collect()
}

/// In the order of the alphabet.
pub(crate) fn in_library(
    db: &Database,
    module: LibraryModule,
    namespace: Namespace,
) -> Vec<Visible<'_>> {
    let scope = hir::library_scope(db, module);
    let visible = |name| {
        let (_, phrase) = *scope.definitions(namespace, Name::as_str(name)).last()?;
        Some(Visible { name, namespace, phrase, local: None })
    };
    let public = scope.names_before(namespace, usize::MAX).filter(|it| !it.starts_with('_'));
    let mut found: Vec<_> = public.filter_map(visible).collect();
    found.sort_unstable_by_key(|it| it.name);
    found
}

/// Keeps the first of each name, which hides the others.
pub(crate) fn unhidden<'db>(
    all: impl IntoIterator<Item = Visible<'db>>,
) -> impl Iterator<Item = Visible<'db>> {
    let mut seen = FxHashSet::default();
    all.into_iter().filter(move |it| seen.insert((it.namespace, it.name)))
}
