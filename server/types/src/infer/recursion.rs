//! Which right-hand sides `let rec` allows: those that can be built without reading a value that is
//! still being defined. This is the mode system of Reynaud, Scherer and Yallop, which OCaml uses.

use hir::{BindingId, Case, Definitions, Expr, ExprId, Pat, PatId, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::Code;

use super::{Inference, TERM_COST};
use crate::flaw::{Flaw, Place};
use crate::graph::Site;

/// How an expression uses a variable, from the most harmless.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    /// Under `fun` or `lazy`.
    Delayed,
    /// As a part of data.
    Stored,
    Returned,
    Read,
}

impl Mode {
    fn around(self, inner: Mode) -> Mode {
        match (self, inner) {
            (Mode::Read | Mode::Delayed, _) | (Mode::Stored, Mode::Returned) => self,
            _ => inner,
        }
    }
}

type Uses = FxHashMap<BindingId, Mode>;

impl Inference<'_> {
    pub(super) fn check_recursion(&mut self, bindings: &[(PatId, ExprId)]) {
        let defined: FxHashSet<_> =
            bindings.iter().filter_map(|it| self.body.sole_binding(it.0)).collect();
        for (_, value) in bindings {
            if matches!(self.body[self.body.essence(*value)], Expr::Fun { .. } | Expr::Function(_))
            {
                continue;
            }
            let mut uses = Uses::default();
            self.add_uses(*value, Mode::Returned, &mut uses);
            uses.retain(|it, _| defined.contains(it));
            if !uses.is_empty() && self.has_known_size(*value, &mut FxHashMap::default()) {
                uses.retain(|_, mode| *mode > Mode::Stored);
            }
            if let Some(binding) = uses.into_keys().min() {
                let message = format!(
                    "this needs the value of `{}` before it is defined",
                    self.body[binding].name
                );
                let help = "`let rec` can define a function, or data that only stores the names being defined";
                let flaw =
                    Flaw::new(Code::RecursiveValue, Place::Term(Site::Expr(*value)), message);
                self.flaws.push(flaw.help(help));
            }
        }
    }

    /// Whether the block that `expr` gives can be set aside before it is computed.
    fn has_known_size(&self, expr: ExprId, locals: &mut FxHashMap<BindingId, bool>) -> bool {
        syntax::deeper(|| match &self.body[self.body.essence(expr)] {
            Expr::Let { definitions, body } => {
                for (pat, value) in &definitions.bindings {
                    let is_known = self.has_known_size(*value, locals);
                    locals.extend(self.body.sole_binding(*pat).map(|it| (it, is_known)));
                }
                self.has_known_size(*body, locals)
            }
            Expr::Seq(items) => items.last().is_some_and(|last| self.has_known_size(*last, locals)),
            Expr::Var(Variable::Local(binding)) => locals.get(binding) == Some(&true),
            Expr::Apply { callee, .. } => self.library_name(*callee) == Some("ref"),
            Expr::Var(_) | Expr::Match { .. } | Expr::If { .. } | Expr::Field { .. } => false,
            Expr::Assert(_) | Expr::Try { .. } => false,
            _ => true,
        })
    }

    fn add_uses(&mut self, expr: ExprId, mode: Mode, uses: &mut Uses) {
        let mut parts: Vec<(ExprId, Mode)> = Vec::new();
        let all = |items: &[ExprId], inner| items.iter().map(|it| (*it, inner)).collect();
        match &self.body[expr] {
            _ if !self.solver.spend(TERM_COST) => {}
            Expr::Missing(_) | Expr::Hole | Expr::Literal(_) | Expr::Var(Variable::Outer(_)) => {}
            Expr::Var(Variable::Local(binding)) => {
                let known = uses.entry(*binding).or_insert(mode);
                *known = mode.max(*known);
            }
            Expr::Constructor { argument, .. } => parts = all(argument.as_slice(), Mode::Stored),
            Expr::Tuple(items) | Expr::List(items) | Expr::Array(items) => {
                parts = all(items, Mode::Stored)
            }
            Expr::Cons { head, tail } => parts = all(&[*head, *tail], Mode::Stored),
            Expr::Record { base, fields } => {
                parts = all(base.as_slice(), Mode::Read);
                parts.extend(fields.iter().map(|(_, value)| (*value, Mode::Stored)));
            }
            Expr::Apply { callee, arguments, .. } => {
                let is_cell = self.library_name(*callee) == Some("ref");
                parts = all(arguments, if is_cell { Mode::Stored } else { Mode::Read });
                parts.push((*callee, Mode::Read));
            }
            Expr::Field { record: inner, .. } | Expr::Assert(inner) => {
                parts.push((*inner, Mode::Read))
            }
            Expr::SetField { record, value, .. } => parts = all(&[*record, *value], Mode::Read),
            Expr::Lazy(inner) if matches!(self.body[*inner], Expr::Var(_)) => {
                parts.push((*inner, Mode::Returned))
            }
            Expr::Fun { body, .. } | Expr::Lazy(body) => parts.push((*body, Mode::Delayed)),
            Expr::Function(cases) => self.add_case_uses(cases, mode.around(Mode::Delayed), uses),
            Expr::Let { definitions, body } => self.add_let_uses(definitions, *body, mode, uses),
            Expr::If { condition, then_branch, else_branch } => {
                parts = all(else_branch.as_slice(), Mode::Returned);
                parts.extend([(*condition, Mode::Read), (*then_branch, Mode::Returned)]);
            }
            Expr::Match { scrutinee, cases } => {
                self.add_case_uses(cases, mode, uses);
                let matched = cases.iter().map(|case| self.matched_mode(case.pat, uses)).max();
                parts.extend(matched.map(|inner| (*scrutinee, inner)));
            }
            Expr::Try { body, cases } => {
                self.add_case_uses(cases, mode, uses);
                parts.push((*body, Mode::Returned));
            }
            Expr::Seq(items) => {
                parts = all(items, Mode::Stored);
                parts.last_mut().into_iter().for_each(|last| last.1 = Mode::Returned);
            }
            Expr::While { condition, body } => {
                parts = vec![(*condition, Mode::Read), (*body, Mode::Stored)]
            }
            Expr::For { from, to, body, .. } => {
                parts = vec![(*from, Mode::Read), (*to, Mode::Read), (*body, Mode::Stored)];
            }
            Expr::Rec { value: inner, .. }
            | Expr::Annotated { expr: inner, .. }
            | Expr::Open { body: inner, .. } => {
                parts.push((*inner, Mode::Returned));
            }
        }
        for (part, inner) in parts {
            syntax::deeper(|| self.add_uses(part, mode.around(inner), uses));
        }
    }

    fn add_case_uses(&mut self, cases: &[Case], mode: Mode, uses: &mut Uses) {
        for case in cases {
            syntax::deeper(|| {
                case.guard.inspect(|guard| self.add_uses(*guard, mode.around(Mode::Read), uses));
                self.add_uses(case.body, mode, uses);
            });
        }
    }

    /// A value is used as the variables that it is bound to are.
    fn add_let_uses(
        &mut self,
        definitions: &Definitions,
        body: ExprId,
        mode: Mode,
        uses: &mut Uses,
    ) {
        syntax::deeper(|| self.add_uses(body, mode, uses));
        let mut applied = Vec::new();
        loop {
            let modes = definitions.bindings.iter().map(|(pat, _)| self.matched_mode(*pat, uses));
            let modes: Vec<_> = modes.collect();
            if modes == applied {
                return;
            }
            for ((_, value), inner) in definitions.bindings.iter().zip(&modes) {
                syntax::deeper(|| self.add_uses(*value, mode.around(*inner), uses));
            }
            applied = modes;
        }
    }

    fn matched_mode(&self, pat: PatId, uses: &Uses) -> Mode {
        let is_plain =
            matches!(self.body[self.body.unannotated_pat(pat)], Pat::Wildcard | Pat::Var(_));
        let own = if is_plain { Mode::Stored } else { Mode::Read };
        self.body
            .bindings_of(pat)
            .iter()
            .filter_map(|it| uses.get(it).copied())
            .fold(own, Mode::max)
    }
}
