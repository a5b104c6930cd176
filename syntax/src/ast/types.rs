//! Type expressions and type definitions.

use super::*;

choice!(Type {
    Named(NamedType),
    Var(VarType),
    Wildcard(WildcardType),
    Paren(ParenType),
    Tuple(TupleType),
    Arrow(ArrowType),
    Missing(Missing),
    Unsupported(Unsupported),
});

nodes! {
    Annotation = ANNOTATION { ty: one Type }
    NamedType = NAMED_TYPE { arguments: many Type, path: one Path }
    VarType = VAR_TYPE {}
    WildcardType = WILDCARD_TYPE {}
    ParenType = PAREN_TYPE { inner: one Type }
    TupleType = TUPLE_TYPE { items: many Type }
    ArrowType = ARROW_TYPE { parameter: nth(0) Type, result: nth(1) Type }

    TypeDecl = TYPE_DECL {
        params: one TypeParams, name: one Name, alias: one Type, variants: one Variants, record: one RecordDecl,
    }
    TypeParams = TYPE_PARAMS { variables: many Type }
    Variants = VARIANTS { constructors: many ConstructorDecl }
    ConstructorDecl = CONSTRUCTOR_DECL { name: one Name, arguments: many Type }
    RecordDecl = RECORD_DECL { fields: many FieldDecl }
    FieldDecl = FIELD_DECL { is_mutable: has MUTABLE_KW, name: one Name, annotation: one Annotation }
}

impl VarType {
    /// The name after the quote.
    pub fn name(&self) -> Option<SyntaxToken> {
        own_tokens(&self.0).nth(1)
    }
}
