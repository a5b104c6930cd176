//! The core terms of one phrase.

use std::ops::Index;
use std::sync::Arc;

use la_arena::{Arena, Idx, IdxRange, RawIdx};

use crate::defined::Defined;
use crate::{ConstructorDecl, Name, Namespace, TypeDecl, TypeRef, TypeRefId};

pub type ExprId = Idx<Expr>;
pub type PatId = Idx<Pat>;
pub type BindingId = Idx<Binding>;
pub type ReferenceId = Idx<Reference>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub item: Item,
    /// In pre-order, so an expression's parts are the ids straight after its own.
    pub exprs: Arena<Expr>,
    pub pats: Arena<Pat>,
    pub types: Arena<TypeRef>,
    pub bindings: Arena<Binding>,
    /// The names that the phrase takes from outside, each once.
    pub references: Arena<Reference>,
    /// The phrase uses a feature that we lack, or is past a limit. It is neither checked nor run.
    pub is_opaque: bool,
    pub has_syntax_error: bool,
    /// For each expression, the index just past its last part.
    pub(crate) ends: Vec<u32>,
    /// What the phrase defines, sorted.
    pub(crate) names: Box<[Defined]>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Item {
    /// Trivia, a directive, or an item that was skipped.
    #[default]
    Nothing,
    Let(Definitions),
    Expr(ExprId),
    Types(Vec<TypeDecl>),
    Exception(ConstructorDecl),
    Open(ReferenceId),
    External {
        pat: PatId,
        ty: TypeRefId,
        primitive: Name,
    },
}

/// What follows `let`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definitions {
    pub is_rec: bool,
    pub bindings: Box<[(PatId, ExprId)]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// What a syntax or scope error left behind. Evaluating it gets stuck.
    Missing(Box<[ExprId]>),
    /// `_`.
    Hole,
    Literal(Literal),
    Var(Variable),
    Constructor {
        constructor: ReferenceId,
        argument: Option<ExprId>,
    },
    Tuple(Box<[ExprId]>),
    List(Box<[ExprId]>),
    Cons {
        head: ExprId,
        tail: ExprId,
    },
    Array(Box<[ExprId]>),
    Record {
        base: Option<ExprId>,
        fields: Box<[(ReferenceId, ExprId)]>,
    },
    Field {
        record: ExprId,
        field: ReferenceId,
    },
    SetField {
        record: ExprId,
        field: ReferenceId,
        value: ExprId,
    },
    /// Also every operator, and indexing, each of which applies a variable.
    Apply {
        callee: ExprId,
        arguments: Box<[ExprId]>,
        style: ApplyStyle,
    },
    /// Also the parameters and body of `let f x y : t = e`.
    Fun {
        params: Box<[PatId]>,
        result: Option<TypeRefId>,
        body: ExprId,
        spelling: FunSpelling,
    },
    Function(Box<[Case]>),
    Lazy(ExprId),
    Let {
        definitions: Definitions,
        body: ExprId,
    },
    /// `rec f = value`.
    Rec {
        pat: PatId,
        value: ExprId,
    },
    If {
        condition: ExprId,
        then_branch: ExprId,
        else_branch: Option<ExprId>,
    },
    Match {
        scrutinee: ExprId,
        cases: Box<[Case]>,
    },
    Try {
        body: ExprId,
        cases: Box<[Case]>,
    },
    Seq(Box<[ExprId]>),
    While {
        condition: ExprId,
        body: ExprId,
    },
    For {
        pat: PatId,
        from: ExprId,
        to: ExprId,
        is_downto: bool,
        body: ExprId,
    },
    Assert(ExprId),
    Annotated {
        expr: ExprId,
        ty: TypeRefId,
    },
    /// The names in `body` already say whether they came from `module`.
    Open {
        module: ReferenceId,
        body: ExprId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variable {
    Outer(ReferenceId),
    /// Bound in this phrase, which a top-level `let rec` also is inside itself.
    Local(BindingId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ApplyStyle {
    /// `f a b`.
    Juxtaposed,
    /// `a + b`.
    Infix,
    /// `!a` or `-a`.
    Prefix,
    /// `a.(i)`, and with a third argument `a.(i) <- v`.
    ArrayIndex,
    /// `s.[i]`.
    StringIndex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FunSpelling {
    Fun,
    Lambda,
    Backslash,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Unit,
    Bool(bool),
    Int(i64),
    /// The float's bits.
    Float(u64),
    Char(u8),
    String(Arc<[u8]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Case {
    pub pat: PatId,
    pub guard: Option<ExprId>,
    pub body: ExprId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pat {
    /// What a syntax or scope error left behind. Matching against it gets stuck.
    Missing(Box<[PatId]>),
    Wildcard,
    /// The two sides of an or-pattern share their bindings.
    Var(BindingId),
    Literal(Literal),
    CharRange(u8, u8),
    Constructor {
        constructor: ReferenceId,
        argument: Option<PatId>,
    },
    Tuple(Box<[PatId]>),
    List(Box<[PatId]>),
    Cons {
        head: PatId,
        tail: PatId,
    },
    Array(Box<[PatId]>),
    Record(Box<[(ReferenceId, PatId)]>),
    Or(PatId, PatId),
    /// `pat as name`, where `name` is a variable pattern.
    Alias {
        pat: PatId,
        name: PatId,
    },
    Annotated {
        pat: PatId,
        ty: TypeRefId,
    },
    /// `force` is the library's `Lazy.force`.
    Lazy {
        pat: PatId,
        force: ReferenceId,
    },
    /// Only at the top of a `match` case, or of its alternatives.
    Exception(PatId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub name: Name,
    pub kind: BindingKind,
    /// The first variable pattern that binds it.
    pub pat: PatId,
    /// The expression that introduces it. A global has none.
    pub introducer: Option<ExprId>,
    /// The innermost function that it belongs to, as a parameter or as a local.
    pub function: Option<ExprId>,
    /// The binding of this phrase that it hides.
    pub shadows: Option<BindingId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    Global,
    Let,
    /// Bound by `fun`, `λ` or `function`, or in the head of a function's definition.
    Parameter,
    /// Bound by a case of `match` or `try`.
    Case,
    LoopIndex,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    pub namespace: Namespace,
    pub qualifier: Qualifier,
    /// For a module, its whole path.
    pub name: Name,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Qualifier {
    None,
    /// The `M` of `M.x`.
    Written(Name),
    /// The library module that a local `open` or the syntax itself takes the name from.
    Implied(Name),
    /// Under a local `open` of a module whose names we do not know.
    Unknown,
}

impl Expr {
    /// Whether evaluating it makes a closure.
    pub fn is_function(&self) -> bool {
        matches!(self, Expr::Fun { .. } | Expr::Function(_) | Expr::Lazy(_))
    }

    /// Whether an application in place of `part`, one of its own, would need parentheses.
    pub fn takes_as_argument(&self, part: ExprId) -> bool {
        match self {
            Expr::Apply { callee, style, .. } => *callee != part && *style != ApplyStyle::Infix,
            Expr::SetField { record, .. } => *record == part,
            Expr::Constructor { .. } | Expr::Field { .. } | Expr::Lazy(_) | Expr::Assert(_) => true,
            _ => false,
        }
    }

    /// Its parts that run only for their effects.
    pub fn statements(&self) -> &[ExprId] {
        match self {
            Expr::Seq(items) => items.split_last().map_or(&[], |(_, statements)| statements),
            Expr::While { body, .. } | Expr::For { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }
}

impl Pat {
    pub fn parts(&self) -> Vec<PatId> {
        match self {
            Pat::Wildcard | Pat::Var(_) | Pat::Literal(_) | Pat::CharRange(..) => Vec::new(),
            Pat::Missing(items) | Pat::Tuple(items) | Pat::List(items) | Pat::Array(items) => {
                items.to_vec()
            }
            Pat::Constructor { argument, .. } => argument.iter().copied().collect(),
            Pat::Record(fields) => fields.iter().map(|(_, pat)| *pat).collect(),
            Pat::Cons { head: a, tail: b } | Pat::Or(a, b) | Pat::Alias { pat: a, name: b } => {
                vec![*a, *b]
            }
            Pat::Annotated { pat, .. } | Pat::Lazy { pat, .. } | Pat::Exception(pat) => vec![*pat],
        }
    }
}

impl Body {
    /// `expr` and everything inside it.
    pub fn subtree(&self, expr: ExprId) -> IdxRange<Expr> {
        IdxRange::new(expr..self.end_of(expr))
    }

    fn end_of(&self, expr: ExprId) -> ExprId {
        Idx::from_raw(RawIdx::from_u32(self.ends[expr.into_raw().into_u32() as usize]))
    }

    /// Whether `inner` is `outer` or lies inside it.
    pub fn contains(&self, outer: ExprId, inner: ExprId) -> bool {
        (outer..self.end_of(outer)).contains(&inner)
    }

    /// The expressions directly inside `expr`.
    pub fn children(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        let is_inside = move |child: &ExprId| self.contains(expr, *child);
        let next_sibling = move |child: &ExprId| Some(self.end_of(*child)).filter(is_inside);
        std::iter::successors(self.subtree(expr).nth(1), next_sibling)
    }

    /// The expressions around `expr`, from the innermost.
    pub fn ancestors(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        let earlier = IdxRange::new(Idx::from_raw(RawIdx::from_u32(0))..expr);
        earlier.rev().filter(move |outer| self.contains(*outer, expr))
    }

    pub fn enclosing_function(&self, expr: ExprId) -> Option<ExprId> {
        self.ancestors(expr).find(|outer| self[*outer].is_function())
    }

    /// Each use, in `expr`, of a variable that is bound outside it.
    pub fn free_uses(&self, expr: ExprId) -> impl Iterator<Item = (ExprId, Variable)> {
        let is_inside =
            move |it: BindingId| self[it].introducer.is_some_and(|it| self.contains(expr, it));
        self.subtree(expr).filter_map(move |id| match self[id] {
            Expr::Var(Variable::Local(binding)) if is_inside(binding) => None,
            Expr::Var(variable) => Some((id, variable)),
            _ => None,
        })
    }

    /// The variables of a pattern, in the order in which they are written.
    pub fn bindings_of(&self, pat: PatId) -> Vec<BindingId> {
        let mut bindings = Vec::new();
        let mut pending = vec![pat];
        while let Some(pat) = pending.pop() {
            match &self[pat] {
                Pat::Var(binding) => bindings.push(*binding),
                other => pending.extend(other.parts()),
            }
        }
        bindings.sort();
        bindings.dedup();
        bindings
    }

    /// The binding of a pattern that is only a variable, perhaps with a type.
    pub fn sole_binding(&self, pat: PatId) -> Option<BindingId> {
        match self[self.unannotated_pat(pat)] {
            Pat::Var(binding) => Some(binding),
            _ => None,
        }
    }

    /// OCaml reads a local `let` of one such pattern as a `match`.
    pub fn has_constructor(&self, pat: PatId) -> bool {
        match &self[pat] {
            Pat::Constructor { .. } | Pat::List(_) | Pat::Cons { .. } => true,
            Pat::Literal(Literal::Unit | Literal::Bool(_)) => true,
            other => {
                other.parts().into_iter().any(|it| syntax::deeper(|| self.has_constructor(it)))
            }
        }
    }

    pub fn unannotated_pat(&self, mut pat: PatId) -> PatId {
        while let Pat::Annotated { pat: inner, .. } = self[pat] {
            pat = inner;
        }
        pat
    }

    /// `expr` without the annotations and opens around it, which do nothing when it runs.
    pub fn essence(&self, mut expr: ExprId) -> ExprId {
        while let Expr::Annotated { expr: inner, .. } | Expr::Open { body: inner, .. } = self[expr]
        {
            expr = inner;
        }
        expr
    }

    /// The values that the phrase defines for later ones.
    pub fn globals(&self) -> impl Iterator<Item = BindingId> {
        self.bindings.iter().filter(|(_, it)| it.kind == BindingKind::Global).map(|(id, _)| id)
    }

    /// The expression whose value is the phrase's result. `let _ = …` counts as an expression.
    pub fn result(&self) -> Option<ExprId> {
        match &self.item {
            Item::Expr(expr) => Some(*expr),
            Item::Let(definitions) => match definitions.bindings[..] {
                [(pat, value)] if self[self.unannotated_pat(pat)] == Pat::Wildcard => Some(value),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn variable_name(&self, variable: Variable) -> &Name {
        match variable {
            Variable::Local(binding) => &self[binding].name,
            Variable::Outer(reference) => &self[reference].name,
        }
    }
}

impl std::fmt::Display for Reference {
    /// The path as the source has it.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Qualifier::Written(module) = &self.qualifier {
            write!(f, "{module}.")?;
        }
        f.write_str(&syntax::operator::standalone(&self.name))
    }
}

macro_rules! index_arenas {
    ($($field:ident: $type:ident),*) => {$(
        impl Index<Idx<$type>> for Body {
            type Output = $type;
            fn index(&self, id: Idx<$type>) -> &$type {
                &self.$field[id]
            }
        }
    )*};
}

index_arenas!(exprs: Expr, pats: Pat, types: TypeRef, bindings: Binding, references: Reference);
