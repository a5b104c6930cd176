//! Phrases and what they define.

use super::*;

choice!(Item {
    Let(LetItem),
    Expr(ExprItem),
    Type(TypeItem),
    Exception(ExceptionItem),
    Open(OpenItem),
    External(ExternalItem),
    Module(ModuleItem),
    Directive(Directive),
});

nodes! {
    Phrase = PHRASE { item: one Item }
    LetItem = LET_ITEM { is_rec: has REC_KW, bindings: many Binding }
    ExprItem = EXPR_ITEM { expr: one Expr }
    TypeItem = TYPE_ITEM { is_nonrec: has NONREC_KW, declarations: many TypeDecl }
    ExceptionItem = EXCEPTION_ITEM { constructor: one ConstructorDecl }
    OpenItem = OPEN_ITEM { module: one Path }
    ExternalItem = EXTERNAL_ITEM { name: one Name, annotation: one Annotation, primitive: token STRING }
    /// Any unsupported item. Only `module M … and N …` holds [`Name`]s.
    ModuleItem = MODULE_ITEM {}
    Directive = DIRECTIVE {}

    /// `f x y : t = e`, or `pattern : t = e`.
    Binding = BINDING { pat: nth(0) Pat, params: one Params, annotation: one Annotation, value: last Expr }
    Params = PARAMS { pats: many Pat }
}

impl ModuleItem {
    /// Whether this is an `include` or an `open`, which brings in names that we cannot know.
    pub fn opens_names(&self) -> bool {
        own_tokens(&self.0).next().is_some_and(|it| matches!(it.kind(), INCLUDE_KW | OPEN_KW))
    }
}
