//! Patterns.

use super::*;

choice!(Pat {
    Var(VarPat),
    Wildcard(WildcardPat),
    Literal(Literal),
    Range(RangePat),
    Constructor(ConstructorPat),
    Paren(ParenPat),
    Tuple(TuplePat),
    List(ListPat),
    Array(ArrayPat),
    Cons(ConsPat),
    Record(RecordPat),
    Or(OrPat),
    Alias(AliasPat),
    Lazy(LazyPat),
    Exception(ExceptionPat),
    Missing(Missing),
    Unsupported(Unsupported),
});

nodes! {
    VarPat = VAR_PAT { name: one Name }
    WildcardPat = WILDCARD_PAT {}
    RangePat = RANGE_PAT {}
    ConstructorPat = CONSTRUCTOR_PAT { path: one Path, argument: one Pat }
    /// `(p)` or `(p : t)`. With nothing inside it is `()`.
    ParenPat = PAREN_PAT { inner: nth(0) Pat, annotation: one Annotation }
    TuplePat = TUPLE_PAT { items: many Pat }
    ListPat = LIST_PAT { items: many Pat }
    ArrayPat = ARRAY_PAT { items: many Pat }
    ConsPat = CONS_PAT { head: nth(0) Pat, tail: nth(1) Pat }
    RecordPat = RECORD_PAT { fields: many RecordPatField }
    /// Without a pattern it is a pun: `{ x }` for `{ x = x }`.
    RecordPatField = RECORD_PAT_FIELD { path: one Path, annotation: one Annotation, pat: one Pat }
    OrPat = OR_PAT { left: nth(0) Pat, right: nth(1) Pat }
    AliasPat = ALIAS_PAT { pat: one Pat, name: one Name }
    LazyPat = LAZY_PAT { pat: one Pat }
    ExceptionPat = EXCEPTION_PAT { pat: one Pat }
}

impl RangePat {
    pub fn bounds(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        own_tokens(&self.0).filter(|it| it.kind() == CHAR)
    }
}
