//! Which expressions count as values, whose types are generalised in full.

use hir::{Expr, ExprId, ModuleId, Pat, Variable};

use super::Inference;

impl Inference<'_> {
    /// Whether evaluating `expr` makes no mutable cell that its result could hold.
    pub(super) fn is_value(&mut self, expr: ExprId) -> bool {
        let parts: Vec<ExprId> = match &self.body[expr] {
            Expr::Missing(_) | Expr::Hole | Expr::Literal(_) | Expr::Var(_) => return true,
            Expr::Fun { .. } | Expr::Function(_) => return true,
            Expr::Array(items) => return items.is_empty(),
            Expr::SetField { .. } | Expr::Try { .. } | Expr::While { .. } | Expr::For { .. } => {
                return false;
            }
            Expr::Apply { callee, arguments, .. } => match arguments[..] {
                [exception] if self.is_raise(*callee) => vec![exception],
                _ => return false,
            },
            Expr::Match { cases, .. }
                if cases.iter().any(|it| matches!(self.body[it.pat], Pat::Exception(_))) =>
            {
                return false;
            }
            Expr::Match { scrutinee, cases } => {
                let parts = cases.iter().flat_map(|case| case.guard.into_iter().chain([case.body]));
                parts.chain([*scrutinee]).collect()
            }
            Expr::Constructor { argument, .. } => argument.iter().copied().collect(),
            Expr::Tuple(items) | Expr::List(items) => items.to_vec(),
            Expr::Cons { head, tail } => vec![*head, *tail],
            Expr::Record { base, fields } => fields.iter().map(|it| it.1).chain(*base).collect(),
            Expr::Let { definitions, body } => {
                definitions.bindings.iter().map(|it| it.1).chain([*body]).collect()
            }
            Expr::If { then_branch, else_branch, .. } => {
                else_branch.iter().chain([then_branch]).copied().collect()
            }
            Expr::Seq(items) => items.last().copied().into_iter().collect(),
            Expr::Field { record: inner, .. }
            | Expr::Lazy(inner)
            | Expr::Assert(inner)
            | Expr::Rec { value: inner, .. }
            | Expr::Annotated { expr: inner, .. }
            | Expr::Open { body: inner, .. } => vec![*inner],
        };
        if let Some(known) = self.is_value.get(&expr) {
            return *known;
        }
        let is_value = parts.into_iter().all(|part| syntax::deeper(|| self.is_value(part)));
        self.is_value.insert(expr, is_value);
        is_value
    }

    fn is_raise(&self, callee: ExprId) -> bool {
        matches!(self.library_name(callee), Some("raise" | "raise_notrace"))
    }
}

impl<'a> Inference<'a> {
    /// The name of the library's value that `expr` is.
    pub fn library_name(&self, expr: ExprId) -> Option<&'a str> {
        let Expr::Var(Variable::Outer(reference)) = self.body[expr] else { return None };
        let is_library = self.definer(reference)?.module(self.db) != ModuleId::File;
        is_library.then(|| self.body[reference].name.as_str())
    }
}
