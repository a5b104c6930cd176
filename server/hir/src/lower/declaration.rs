//! Lowering types and their definitions.

use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, TextRange};

use super::{Lowering, name_of, path_of};
use crate::*;

impl Lowering<'_> {
    pub(super) fn type_item(&mut self, item: &ast::TypeItem) -> Vec<TypeDecl> {
        if !item.is_nonrec() {
            self.own_types =
                item.declarations().filter_map(|it| Some(name_of(&it.name()?))).collect();
        }
        let mut tokens = item.syntax().children_with_tokens().filter_map(|it| it.into_token());
        let is_abstract = self.phrase.module(self.db) != ModuleId::File
            && tokens.any(|it| it.kind() == SyntaxKind::ATTRIBUTE && it.text() == "[@abstract]");
        item.declarations().filter_map(|decl| self.type_decl(&decl, is_abstract)).collect()
    }

    fn type_decl(&mut self, decl: &ast::TypeDecl, is_abstract: bool) -> Option<TypeDecl> {
        let constructors = decl.variants().into_iter().flat_map(|it| it.constructors());
        let fields = decl.record().into_iter().flat_map(|it| it.fields());
        Some(TypeDecl {
            name: self.declare(Namespace::Type, &decl.name()?),
            params: self.type_refs(decl.params().into_iter().flat_map(|it| it.variables())),
            alias: decl.alias().map(|alias| self.type_ref(Some(alias))),
            constructors: constructors.filter_map(|it| self.constructor(&it)).collect(),
            fields: fields.filter_map(|it| self.field_decl(&it)).collect(),
            is_abstract,
        })
    }

    pub(super) fn constructor(&mut self, decl: &ast::ConstructorDecl) -> Option<ConstructorDecl> {
        let name = self.declare(Namespace::Constructor, &decl.name()?);
        Some(ConstructorDecl { name, arguments: self.type_refs(decl.arguments()) })
    }

    fn field_decl(&mut self, decl: &ast::FieldDecl) -> Option<FieldDecl> {
        Some(FieldDecl {
            name: self.declare(Namespace::Field, &decl.name()?),
            is_mutable: decl.is_mutable(),
            ty: self.type_ref(decl.annotation().and_then(|it| it.ty())),
        })
    }

    fn declare(&mut self, namespace: Namespace, name: &ast::Name) -> Name {
        self.map.declarations.push((namespace, name_of(name), name.syntax().text_range()));
        name_of(name)
    }

    pub(super) fn type_ref(&mut self, ty: Option<ast::Type>) -> TypeRefId {
        let end = TextRange::empty(self.map.item.end());
        let range = ty.as_ref().map_or(end, |ty| ty.syntax().text_range());
        syntax::deeper(|| {
            let lowered = match ty {
                Some(ast::Type::Paren(it)) => return self.type_ref(it.inner()),
                Some(ast::Type::Wildcard(_)) => TypeRef::Wildcard,
                Some(ast::Type::Var(it)) => {
                    it.name().map_or(TypeRef::Missing, |name| TypeRef::Var(name.text().into()))
                }
                Some(ast::Type::Named(it)) => self.named_type(&it).unwrap_or(TypeRef::Missing),
                Some(ast::Type::Tuple(it)) => TypeRef::Tuple(self.type_refs(it.items())),
                Some(ast::Type::Arrow(it)) => {
                    TypeRef::Arrow(self.type_ref(it.parameter()), self.type_ref(it.result()))
                }
                Some(ast::Type::Missing(_) | ast::Type::Unsupported(_)) | None => TypeRef::Missing,
            };
            let id = self.body.types.alloc(lowered);
            self.map.types.insert(id, range);
            id
        })
    }

    fn type_refs(&mut self, types: impl Iterator<Item = ast::Type>) -> Box<[TypeRefId]> {
        types.map(|ty| self.type_ref(Some(ty))).collect()
    }

    fn named_type(&mut self, ty: &ast::NamedType) -> Option<TypeRef> {
        let path = ty.path()?;
        let written = path_of(&path);
        let name = if written.module.is_none() && self.own_types.contains(&written.name) {
            TypeName::Own(written.name)
        } else {
            TypeName::Outer(self.mention(Namespace::Type, &path))
        };
        Some(TypeRef::Named { name, arguments: self.type_refs(ty.arguments()) })
    }
}
