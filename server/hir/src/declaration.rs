//! Types as the source writes them, and the definitions of types and exceptions.

use la_arena::Idx;

use crate::{Body, Item, Name, ReferenceId};

pub type TypeRefId = Idx<TypeRef>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeRef {
    Missing,
    Wildcard,
    /// The name, without its quote.
    Var(Name),
    Named {
        name: TypeName,
        arguments: Box<[TypeRefId]>,
    },
    Tuple(Box<[TypeRefId]>),
    Arrow(TypeRefId, TypeRefId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeName {
    Outer(ReferenceId),
    /// Defined by this very phrase.
    Own(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeDecl {
    pub name: Name,
    /// Variables or wildcards.
    pub params: Box<[TypeRefId]>,
    /// The `u` of `type t = u`, and of `type t = u = A | B`.
    pub alias: Option<TypeRefId>,
    pub constructors: Box<[ConstructorDecl]>,
    pub fields: Box<[FieldDecl]>,
    /// A library type that keeps its representation to itself.
    pub is_abstract: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConstructorDecl {
    pub name: Name,
    pub arguments: Box<[TypeRefId]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldDecl {
    pub name: Name,
    pub is_mutable: bool,
    pub ty: TypeRefId,
}

impl Body {
    pub fn type_decls(&self) -> &[TypeDecl] {
        match &self.item {
            Item::Types(decls) => decls,
            _ => &[],
        }
    }
}
