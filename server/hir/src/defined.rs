//! Finds what a phrase defines by its name, since one phrase can define thousands of names.

use la_arena::{Idx, RawIdx};

use crate::{BindingId, Body, ConstructorDecl, Item, Name, Namespace, TypeDecl};

/// A phrase with no more bindings than this keeps no index of its values, which saves most an allocation.
const FEW_BINDINGS: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Defined {
    namespace: Namespace,
    name: Name,
    /// That of a value's binding, or else that of the type among the phrase's.
    index: u32,
    /// That of a constructor or a field in its type.
    position: u32,
}

impl Body {
    pub fn global(&self, name: &str) -> Option<BindingId> {
        if self.bindings.len() <= FEW_BINDINGS {
            return self.globals().filter(|it| self[*it].name == name).last();
        }
        let last = self.defined(Namespace::Value, name).last()?;
        Some(Idx::from_raw(RawIdx::from_u32(last.index)))
    }

    /// Each of this phrase's types that has the name, or a constructor or a field with it, from the
    /// first: its index, and the member's position in it.
    pub fn declarers<'a>(
        &'a self,
        namespace: Namespace,
        name: &str,
    ) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone + use<'a> {
        self.defined(namespace, name).iter().map(|it| (it.index as usize, it.position as usize))
    }

    /// The constructor that this phrase defines, with its type unless it is an exception. Of two
    /// with one name, OCaml takes that of the first type.
    pub fn constructor(&self, name: &str) -> Option<(Option<&TypeDecl>, &ConstructorDecl)> {
        if let Item::Exception(constructor) = &self.item {
            return Some((None, constructor));
        }
        let (index, position) = self.declarers(Namespace::Constructor, name).next()?;
        let decl = &self.type_decls()[index];
        Some((Some(decl), &decl.constructors[position]))
    }

    /// The record types of this phrase that have the field `name`.
    pub fn records_with(&self, name: &str) -> impl Iterator<Item = &TypeDecl> {
        self.declarers(Namespace::Field, name).map(|(index, _)| &self.type_decls()[index])
    }

    fn defined(&self, namespace: Namespace, name: &str) -> &[Defined] {
        let order = |it: &Defined| (it.namespace, it.name.as_str()).cmp(&(namespace, name));
        let rest = &self.names[self.names.partition_point(|it| order(it).is_lt())..];
        &rest[..rest.partition_point(|it| order(it).is_eq())]
    }

    pub(crate) fn index_names(&mut self) {
        let mut names = Vec::new();
        let mut add = |namespace, name: &Name, index, position| {
            names.push(Defined { namespace, name: name.clone(), index, position });
        };
        for global in self.globals().filter(|_| self.bindings.len() > FEW_BINDINGS) {
            add(Namespace::Value, &self[global].name, global.into_raw().into_u32(), 0);
        }
        for (decl, index) in self.type_decls().iter().zip(0..) {
            add(Namespace::Type, &decl.name, index, 0);
            for (constructor, position) in decl.constructors.iter().zip(0..) {
                add(Namespace::Constructor, &constructor.name, index, position);
            }
            for (field, position) in decl.fields.iter().zip(0..) {
                add(Namespace::Field, &field.name, index, position);
            }
        }
        names.sort();
        self.names = names.into();
    }
}
