//! Expressions.

use super::*;

choice!(Expr {
    Path(PathExpr),
    Literal(Literal),
    Apply(ApplyExpr),
    Infix(InfixExpr),
    Paren(ParenExpr),
    Constructor(ConstructorExpr),
    Tuple(TupleExpr),
    List(ListExpr),
    Array(ArrayExpr),
    Record(RecordExpr),
    Field(FieldExpr),
    Index(IndexExpr),
    Assign(AssignExpr),
    Prefix(PrefixExpr),
    If(IfExpr),
    Match(MatchExpr),
    Try(TryExpr),
    Function(FunctionExpr),
    Fun(FunExpr),
    Let(LetExpr),
    Rec(RecExpr),
    Seq(SeqExpr),
    While(WhileExpr),
    For(ForExpr),
    Assert(AssertExpr),
    Lazy(LazyExpr),
    Open(OpenExpr),
    Hole(HoleExpr),
    Missing(Missing),
    Unsupported(Unsupported),
});

nodes! {
    PathExpr = PATH_EXPR { path: one Path }
    ConstructorExpr = CONSTRUCTOR_EXPR { path: one Path, argument: one Expr }
    /// `(e)`, `(e : t)` or `begin e end`. With nothing inside it is `()`.
    ParenExpr = PAREN_EXPR { inner: one Expr, annotation: one Annotation }
    TupleExpr = TUPLE_EXPR { items: many Expr }
    ListExpr = LIST_EXPR { items: many Expr }
    ArrayExpr = ARRAY_EXPR { items: many Expr }
    RecordExpr = RECORD_EXPR { base: one Expr, fields: many RecordField }
    /// Without a value it is a pun: `{ x }` for `{ x = x }`.
    RecordField = RECORD_FIELD { path: one Path, annotation: one Annotation, value: one Expr }
    FieldExpr = FIELD_EXPR { record: one Expr, field: one Path }
    IndexExpr = INDEX_EXPR { target: nth(0) Expr, index: nth(1) Expr, is_string: has L_BRACKET }
    /// `target <- value`.
    AssignExpr = ASSIGN_EXPR { target: nth(0) Expr, value: nth(1) Expr }
    ApplyExpr = APPLY_EXPR { callee: nth(0) Expr }
    PrefixExpr = PREFIX_EXPR { operand: one Expr }
    InfixExpr = INFIX_EXPR { left: nth(0) Expr, right: nth(1) Expr }
    IfExpr = IF_EXPR { condition: nth(0) Expr, then_branch: nth(1) Expr, else_branch: nth(2) Expr }
    MatchExpr = MATCH_EXPR { scrutinee: one Expr, cases: many Case }
    TryExpr = TRY_EXPR { body: one Expr, cases: many Case }
    FunctionExpr = FUNCTION_EXPR { cases: many Case }
    Case = CASE { pat: nth(0) Pat, guard: one Guard, body: last Expr }
    Guard = GUARD { condition: one Expr }
    FunExpr = FUN_EXPR { lambda: token LAMBDA, params: one Params, annotation: one Annotation, body: last Expr }
    LetExpr = LET_EXPR { is_rec: has REC_KW, bindings: many Binding, body: one Expr }
    /// `rec f = e`.
    RecExpr = REC_EXPR { binding: one Binding }
    SeqExpr = SEQ_EXPR { items: many Expr }
    WhileExpr = WHILE_EXPR { condition: nth(0) Expr, body: nth(1) Expr }
    ForExpr = FOR_EXPR {
        pat: nth(0) Pat, from: nth(1) Expr, is_downto: has DOWNTO_KW, to: nth(2) Expr, body: nth(3) Expr,
    }
    AssertExpr = ASSERT_EXPR { condition: one Expr }
    LazyExpr = LAZY_EXPR { body: one Expr }
    /// `let open M in e` or `M.(e)`.
    OpenExpr = OPEN_EXPR { module: one Path, body: one Expr }
    HoleExpr = HOLE_EXPR {}
}

impl ApplyExpr {
    pub fn arguments(&self) -> impl Iterator<Item = Expr> + use<> {
        self.0.children().skip(1).filter_map(Expr::cast)
    }
}

impl PrefixExpr {
    pub fn operator(&self) -> Option<SyntaxToken> {
        own_tokens(&self.0).next()
    }
}

impl InfixExpr {
    pub fn operator(&self) -> Option<SyntaxToken> {
        own_tokens(&self.0).next()
    }
}
