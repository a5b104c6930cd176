//! Where the terms of a phrase are written. Ranges count from the phrase's start.

use la_arena::{ArenaMap, Idx};
use syntax::{TextRange, TextSize};

use crate::library::LibraryModule;
use crate::{BindingId, Diagnostic, ExprId, Name, Namespace, PatId, ReferenceId, TypeRefId};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    /// The item, without the trivia before it and the `;;` after it.
    pub item: TextRange,
    pub(crate) exprs: ArenaMap<ExprId, Written>,
    pub(crate) pats: ArenaMap<PatId, Written>,
    pub(crate) types: ArenaMap<TypeRefId, TextRange>,
    pub(crate) visibility: ArenaMap<BindingId, TextRange>,
    /// Each place that names a constructor, a field, a type or a module from outside.
    pub mentions: Vec<(ReferenceId, TextRange)>,
    /// Each type, constructor and field that the phrase defines.
    pub declarations: Vec<(Namespace, Name, TextRange)>,
    /// Each local `open` of a library module, with the expression that it covers.
    pub opens: Vec<(LibraryModule, TextRange)>,
    /// What lowering found wrong.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Written {
    pub bare: TextRange,
    pub with_parentheses: TextRange,
}

impl SourceMap {
    pub fn expr(&self, expr: ExprId) -> TextRange {
        self.exprs[expr].bare
    }

    pub fn expr_with_parentheses(&self, expr: ExprId) -> TextRange {
        self.exprs[expr].with_parentheses
    }

    pub fn pat(&self, pat: PatId) -> TextRange {
        self.pats[pat].bare
    }

    pub fn pat_with_parentheses(&self, pat: PatId) -> TextRange {
        self.pats[pat].with_parentheses
    }

    pub fn type_ref(&self, ty: TypeRefId) -> TextRange {
        self.types[ty]
    }

    /// Where a binding is in scope within its phrase, shadowed or not. A global is in scope in its
    /// own phrase only if it is recursive.
    pub fn visibility(&self, binding: BindingId) -> Option<TextRange> {
        self.visibility.get(binding).copied()
    }

    /// The bindings of this phrase that are in scope at `offset`, from the innermost.
    pub fn bindings_at(&self, offset: TextSize) -> Vec<BindingId> {
        let visible = self.visibility.iter().filter(|(_, range)| range.contains_inclusive(offset));
        let mut visible: Vec<_> = visible.collect();
        visible.sort_by_key(|(binding, range)| std::cmp::Reverse((range.start(), *binding)));
        visible.into_iter().map(|(binding, _)| binding).collect()
    }

    /// The smallest expression that holds all of `range`.
    pub fn expr_covering(&self, range: TextRange) -> Option<ExprId> {
        smallest_covering(&self.exprs, range)
    }

    pub fn pat_covering(&self, range: TextRange) -> Option<PatId> {
        smallest_covering(&self.pats, range)
    }
}

fn smallest_covering<T>(places: &ArenaMap<Idx<T>, Written>, range: TextRange) -> Option<Idx<T>> {
    let covering = places.iter().filter(|(_, it)| it.with_parentheses.contains_range(range));
    covering.min_by_key(|(_, it)| it.with_parentheses.len()).map(|(id, _)| id)
}
