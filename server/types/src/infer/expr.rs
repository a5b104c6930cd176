//! The typing rules of expressions.

use hir::{Case, Expr, ExprId, Literal, Pat, PatId, ReferenceId, TypeRefId, Variable};
use syntax::Code;

use super::{Inference, TERM_COST};
use crate::check::signature;
use crate::flaw::Place;
use crate::graph::{GENERIC, Head, Site, Ty};

impl Inference<'_> {
    pub(super) fn infer(&mut self, expr: ExprId) -> Ty {
        let ty = self.solver.var();
        self.check(expr, ty);
        ty
    }

    /// `expected` may be a frozen annotation. Each case of a `match` then gets a copy of its own.
    pub(super) fn check(&mut self, expr: ExprId, mut expected: Ty) {
        self.solver.spend(TERM_COST);
        if self.solver.graph[expected].level == GENERIC && !self.hands_on_its_type(expr) {
            expected = self.solver.instantiate(expected);
        }
        let expected = self.excuse(Site::Expr(expr), expected);
        self.exprs.insert(expr, expected);
        syntax::deeper(|| self.rule(expr, expected));
    }

    fn hands_on_its_type(&self, expr: ExprId) -> bool {
        let has_tail = matches!(
            self.body[expr],
            Expr::Match { .. }
                | Expr::Try { .. }
                | Expr::Let { .. }
                | Expr::Seq(_)
                | Expr::Open { .. }
        );
        has_tail && !self.excused.contains(&Site::Expr(expr))
    }

    /// Checks a part of `whole`, whose syntax calls for the type `head`.
    fn check_simple(&mut self, whole: Site, part: ExprId, head: Head) {
        let ty = self.simple(whole, head);
        self.check(part, ty);
    }

    pub(super) fn check_unknown(&mut self, expr: ExprId) {
        let unknown = self.solver.unknown();
        self.check(expr, unknown);
    }

    fn rule(&mut self, id: ExprId, expected: Ty) {
        let (site, builtins) = (Site::Expr(id), self.builtins);
        self.solver.origin = Some(site);
        match &self.body[id] {
            Expr::Missing(parts) => {
                parts.iter().for_each(|part| self.check_unknown(*part));
                self.expect_unknown(site, expected);
            }
            Expr::Hole => {}
            Expr::Literal(Literal::String(text)) if self.is_format(site, expected) => {
                let format = self.format(site, text);
                self.expect(site, format, expected);
            }
            Expr::Literal(literal) => self.literal(site, literal, expected),
            Expr::Var(variable) => {
                let ty = self.variable(*variable).unwrap_or_else(|| self.solver.unknown());
                self.expect(site, ty, expected);
            }
            Expr::Constructor { constructor, argument } => {
                self.construct(site, *constructor, *argument, expected);
            }
            Expr::Tuple(items) => {
                let tuple = self.expect_form(site, Head::Tuple, items.len(), expected);
                self.check_parts(items, tuple);
            }
            Expr::List(items) => self.collection(site, builtins.list, items, expected),
            Expr::Array(items) => self.collection(site, builtins.array, items, expected),
            Expr::Cons { head, tail } => {
                let list = self.expect_form(site, builtins.list, 1, expected);
                self.check(*head, self.part(list, 0));
                self.check(*tail, list);
            }
            Expr::Record { base, fields } => self.record(id, *base, fields, expected),
            Expr::Field { record, field } => {
                let ty = self.field(site, *record, *field, false);
                self.expect(site, ty, expected);
            }
            Expr::SetField { record, field, value } => {
                let ty = self.field(site, *record, *field, true);
                self.check(*value, ty);
                self.expect_form(site, builtins.unit, 0, expected);
            }
            Expr::Apply { callee, arguments, .. } => self.apply(site, *callee, arguments, expected),
            Expr::Fun { params, result, body, .. } => {
                self.function(site, params, *result, *body, expected);
            }
            Expr::Function(cases) => {
                let arrow = self.expect_form(site, Head::Arrow, 2, expected);
                self.case_pats(cases, self.part(arrow, 0));
                self.case_bodies(site, cases, self.part(arrow, 1));
            }
            Expr::Lazy(delayed) => self.collection(site, builtins.lazy_t, &[*delayed], expected),
            Expr::Let { definitions, body } => {
                self.definitions(definitions, true);
                self.check(*body, expected);
            }
            Expr::Rec { pat, value } => {
                self.check_pat(*pat, expected);
                self.sketch(*value, expected);
                self.check(*value, expected);
            }
            Expr::If { condition, then_branch, else_branch } => {
                self.check_simple(site, *condition, builtins.bool);
                if let Some(else_branch) = else_branch {
                    self.check(*then_branch, expected);
                    self.check(*else_branch, expected);
                } else {
                    self.check_simple(site, *then_branch, builtins.unit);
                    self.expect_form(site, builtins.unit, 0, expected);
                }
            }
            Expr::Match { scrutinee, cases } => self.matching(site, *scrutinee, cases, expected),
            Expr::Try { body, cases } => {
                self.check(*body, expected);
                let exn = self.simple(site, builtins.exn);
                cases.iter().for_each(|case| self.check_pat(case.pat, exn));
                self.case_bodies(site, cases, expected);
            }
            Expr::Seq(items) => {
                let Some((last, statements)) = items.split_last() else { return };
                statements.iter().for_each(|statement| _ = self.infer(*statement));
                self.check(*last, expected);
            }
            Expr::While { condition, body } => {
                self.check_simple(site, *condition, builtins.bool);
                self.infer(*body);
                self.expect_form(site, builtins.unit, 0, expected);
            }
            Expr::For { pat, from, to, body, .. } => {
                let int = self.simple(site, builtins.int);
                self.check_pat(*pat, int);
                [from, to].into_iter().for_each(|it| self.check_simple(site, *it, builtins.int));
                self.infer(*body);
                self.expect_form(site, builtins.unit, 0, expected);
            }
            Expr::Assert(condition) => {
                self.check_simple(site, *condition, builtins.bool);
                if self.body[self.body.essence(*condition)] != Expr::Literal(Literal::Bool(false)) {
                    self.expect_form(site, builtins.unit, 0, expected);
                }
            }
            Expr::Annotated { expr, ty } => self.annotated(site, *expr, *ty, expected),
            Expr::Open { body, .. } => self.check(*body, expected),
        }
    }

    pub fn variable(&mut self, variable: Variable) -> Option<Ty> {
        match variable {
            Variable::Local(binding) => Some(self.solver.instantiate(*self.bindings.get(binding)?)),
            Variable::Outer(reference) => {
                let defining = signature(self.db, self.definer(reference)?);
                Some(self.solver.import(defining.global(&self.body[reference].name)?, &[]))
            }
        }
    }

    fn construct(&mut self, site: Site, name: ReferenceId, argument: Option<ExprId>, expected: Ty) {
        let items = match argument.map(|it| &self.body[it]) {
            Some(Expr::Tuple(items)) => &items[..],
            _ => argument.as_slice(),
        };
        match (self.constructor(site, name, Some(items.len()), expected), argument) {
            (_, None) => {}
            (None, Some(argument)) => self.check_unknown(argument),
            (Some(params), Some(argument)) if self.solver.graph.parts(params).len() == 1 => {
                self.check(argument, self.part(params, 0));
            }
            (Some(params), Some(argument)) => self.check(argument, params),
        }
    }

    fn check_parts(&mut self, items: &[ExprId], ty: Ty) {
        items.iter().enumerate().for_each(|(index, item)| self.check(*item, self.part(ty, index)));
    }

    fn collection(&mut self, site: Site, head: Head, items: &[ExprId], expected: Ty) {
        let collection = self.expect_form(site, head, 1, expected);
        items.iter().for_each(|item| self.check(*item, self.part(collection, 0)));
    }

    /// Γ ⊢ callee : τ₁ → … → τₙ → τ    Γ ⊢ argumentᵢ : τᵢ
    fn apply(&mut self, site: Site, callee: ExprId, arguments: &[ExprId], expected: Ty) {
        let function = self.infer(callee);
        let mut params = Vec::with_capacity(arguments.len());
        let mut result = function;
        self.solver.origin = Some(site);
        while params.len() < arguments.len() {
            let mut arrow = self.solver.expand(result);
            if self.solver.graph[arrow].head != Head::Arrow {
                let missing = arguments.len() - params.len();
                let rest: Vec<_> = (0..missing).map(|_| self.solver.var()).collect();
                let end = self.solver.var();
                arrow = self.solver.arrows(&rest, end);
                if self.solver.unify(result, arrow).is_err() {
                    let needed = self.solver.arrows(&params, arrow);
                    self.expect(Site::Expr(callee), function, needed);
                }
            }
            params.push(self.part(arrow, 0));
            result = self.part(arrow, 1);
        }
        arguments.iter().zip(params).for_each(|(argument, param)| self.check(*argument, param));
        self.expect(site, result, expected);
    }

    /// Γ, paramᵢ : τᵢ ⊢ body : τ
    fn function(
        &mut self,
        site: Site,
        params: &[PatId],
        result: Option<TypeRefId>,
        body: ExprId,
        expected: Ty,
    ) {
        let types: Vec<_> = params.iter().map(|_| self.solver.var()).collect();
        let returned = self.solver.var();
        let actual = self.solver.arrows(&types, returned);
        self.expect(site, actual, expected);
        params.iter().zip(types).for_each(|(param, ty)| self.check_pat(*param, ty));
        match result {
            Some(result) => self.annotated(Site::Type(result), body, result, returned),
            None => self.check(body, returned),
        }
    }

    fn annotated(&mut self, site: Site, expr: ExprId, ty: TypeRefId, expected: Ty) {
        let ty = self.annotation(ty);
        let written = self.solver.frozen(ty);
        self.check(expr, written);
        let actual = self.solver.instantiate(written);
        self.expect(site, actual, expected);
    }

    fn matching(&mut self, site: Site, scrutinee: ExprId, cases: &[Case], expected: Ty) {
        self.solver.level += 1;
        let ty = self.infer(scrutinee);
        self.solver.level -= 1;
        self.restrict(scrutinee, ty);
        self.case_pats(cases, ty);
        if cases.iter().all(|case| matches!(self.body[case.pat], Pat::Exception(_))) {
            let message = "this `match` has cases only for exceptions, and none for a value";
            self.report(Code::TypeMismatch, Place::Term(site), message);
        }
        self.case_bodies(site, cases, expected);
    }

    /// As in OCaml, the variables of a case are as general as those of a `let`. Cases with
    /// constructors take a copy of the type apart, so an alias that their variables meet does not
    /// respell the type of the subject.
    fn case_pats(&mut self, cases: &[Case], subject: Ty) {
        self.solver.level += 1;
        let has_constructor = cases.iter().any(|case| self.body.has_constructor(case.pat));
        let ty = if has_constructor { self.solver.duplicate(subject) } else { subject };
        cases.iter().for_each(|case| self.check_pat(case.pat, ty));
        self.solver.level -= 1;
        cases.iter().for_each(|case| self.generalise_pat(case.pat));
    }

    fn case_bodies(&mut self, site: Site, cases: &[Case], expected: Ty) {
        for case in cases {
            if let Some(guard) = case.guard {
                self.check_simple(site, guard, self.builtins.bool);
            }
            self.check(case.body, expected);
        }
    }
}
