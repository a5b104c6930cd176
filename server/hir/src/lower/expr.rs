//! Lowering expressions.

use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxToken, TextRange};

use super::names::WrittenPath;
use super::{Binder, Lowering, path_of, signed};
use crate::source_map::Written;
use crate::*;

impl Lowering<'_> {
    pub(super) fn expr(&mut self, expr: Option<ast::Expr>) -> ExprId {
        let Some(expr) = expr else {
            return self.add_expr(TextRange::empty(self.map.item.end()), |_, _| missing());
        };
        let range = expr.syntax().text_range();
        syntax::deeper(|| match &expr {
            // `e;` is `e`, so a sequence always has two items or more.
            ast::Expr::Seq(sequence) if sequence.items().nth(1).is_none() => {
                self.expr(sequence.items().next())
            }
            ast::Expr::Paren(paren) if paren.inner().is_some() && paren.annotation().is_none() => {
                let inner = self.expr(paren.inner());
                self.map.exprs[inner].with_parentheses = range;
                inner
            }
            _ => self.add_expr(range, |this, id| this.expr_parts(expr, id).unwrap_or_else(missing)),
        })
    }

    /// Reserves the id before `build` lowers the parts, which keeps the arena in pre-order.
    pub(super) fn add_expr(
        &mut self,
        range: TextRange,
        build: impl FnOnce(&mut Self, ExprId) -> Expr,
    ) -> ExprId {
        let index = self.body.ends.len();
        let id = self.body.exprs.alloc(Expr::Hole);
        self.body.ends.push(0);
        self.map.exprs.insert(id, Written { bare: range, with_parentheses: range });
        self.body.exprs[id] = build(self, id);
        self.body.ends[index] = self.body.exprs.len() as u32;
        id
    }

    /// Gives up only before it has lowered any part, so that no part is left without a parent.
    fn expr_parts(&mut self, expr: ast::Expr, id: ExprId) -> Option<Expr> {
        Some(match expr {
            ast::Expr::Missing(_) | ast::Expr::Unsupported(_) => return None,
            ast::Expr::Hole(_) => Expr::Hole,
            ast::Expr::Literal(it) => Expr::Literal(self.literal(&it)?),
            ast::Expr::Path(it) => Expr::Var(self.variable(path_of(&it.path()?))),
            ast::Expr::Constructor(it) => Expr::Constructor {
                constructor: self.mention(Namespace::Constructor, &it.path()?),
                argument: it.argument().map(|argument| self.expr(Some(argument))),
            },
            ast::Expr::Paren(it) => match it.annotation() {
                Some(annotation) => Expr::Annotated {
                    expr: self.expr(it.inner()),
                    ty: self.type_ref(annotation.ty()),
                },
                None => Expr::Literal(Literal::Unit),
            },
            ast::Expr::Tuple(it) => Expr::Tuple(self.exprs(it.items())),
            ast::Expr::List(it) => Expr::List(self.exprs(it.items())),
            ast::Expr::Array(it) => Expr::Array(self.exprs(it.items())),
            ast::Expr::Seq(it) => Expr::Seq(self.exprs(it.items())),
            ast::Expr::Record(it) => self.record(&it),
            ast::Expr::Field(it) => self.field(&it, None),
            ast::Expr::Index(it) => self.index(&it, None),
            ast::Expr::Assign(it) => match it.target() {
                Some(ast::Expr::Field(field)) => self.field(&field, it.value()),
                Some(ast::Expr::Index(index)) => self.index(&index, it.value()),
                target => Expr::Missing([self.expr(target), self.expr(it.value())].into()),
            },
            ast::Expr::Apply(it) => {
                self.map.diagnostics.extend(super::joined::joined_phrases(it.syntax()));
                Expr::Apply {
                    callee: self.expr(it.callee()),
                    arguments: self.exprs(it.arguments()),
                    style: ApplyStyle::Juxtaposed,
                }
            }
            ast::Expr::Prefix(it) => self.prefix(&it.operator()?, it.operand()),
            ast::Expr::Infix(it) => self.infix(&it.operator()?, it.left(), it.right()),
            ast::Expr::If(it) => Expr::If {
                condition: self.expr(it.condition()),
                then_branch: self.expr(it.then_branch()),
                else_branch: it.else_branch().map(|branch| self.expr(Some(branch))),
            },
            ast::Expr::Match(it) => {
                let scrutinee = self.expr(it.scrutinee());
                match self.cases(it.cases(), BindingKind::Case, id, true) {
                    cases if cases.is_empty() => Expr::Missing([scrutinee].into()),
                    cases => Expr::Match { scrutinee, cases },
                }
            }
            ast::Expr::Try(it) => Expr::Try {
                body: self.expr(it.body()),
                cases: self.cases(it.cases(), BindingKind::Case, id, false),
            },
            ast::Expr::Function(it) => self.inside_function(id, |this| {
                Expr::Function(this.cases(it.cases(), BindingKind::Parameter, id, false))
            }),
            ast::Expr::Fun(it) => {
                let spelling = match it.lambda() {
                    Some(lambda) if lambda.text() == "λ" => FunSpelling::Lambda,
                    Some(_) => FunSpelling::Backslash,
                    None => FunSpelling::Fun,
                };
                self.function(id, it.params(), it.annotation(), it.body(), spelling)
            }
            ast::Expr::Lazy(it) => {
                self.inside_function(id, |this| Expr::Lazy(this.expr(it.body())))
            }
            ast::Expr::Let(it) => {
                let bindings = it.bindings().collect();
                let (definitions, defined) = self.definitions(it.is_rec(), bindings, Some(id));
                Expr::Let { definitions, body: self.scoped_expr(&defined, it.body()) }
            }
            ast::Expr::Rec(it) => {
                let (definitions, _) = self.definitions(true, vec![it.binding()?], Some(id));
                let (pat, value) = *definitions.bindings.first()?;
                Expr::Rec { pat, value }
            }
            ast::Expr::While(it) => {
                Expr::While { condition: self.expr(it.condition()), body: self.expr(it.body()) }
            }
            ast::Expr::For(it) => {
                let mut binder = Binder::new(BindingKind::LoopIndex, Some(id));
                let pat = self.pat(it.pat(), &mut binder);
                let (from, to) = (self.expr(it.from()), self.expr(it.to()));
                let body = self.scoped_expr(&binder.into_bindings(), it.body());
                Expr::For { pat, from, to, is_downto: it.is_downto(), body }
            }
            ast::Expr::Assert(it) => Expr::Assert(self.expr(it.condition())),
            ast::Expr::Open(it) => {
                let module = self.mention(Namespace::Module, &it.module()?);
                Expr::Open { module, body: self.under_open(module, it.body()) }
            }
        })
    }

    fn exprs(&mut self, exprs: impl Iterator<Item = ast::Expr>) -> Box<[ExprId]> {
        exprs.map(|expr| self.expr(Some(expr))).collect()
    }

    fn scoped_expr(&mut self, bindings: &[BindingId], expr: Option<ast::Expr>) -> ExprId {
        let range = expr.as_ref().map(|it| it.syntax().text_range());
        self.with_bindings(bindings, range, |this| this.expr(expr))
    }

    fn inside_function(&mut self, id: ExprId, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = self.function.replace(id);
        let function = lower(self);
        self.function = outer;
        function
    }

    pub(super) fn function(
        &mut self,
        id: ExprId,
        params: Option<ast::Params>,
        annotation: Option<ast::Annotation>,
        body: Option<ast::Expr>,
        spelling: FunSpelling,
    ) -> Expr {
        self.inside_function(id, |this| {
            // Each parameter is a pattern of its own, so a later one may shadow an earlier one.
            let mut bound: Vec<BindingId> = Vec::new();
            let mut by_name = rustc_hash::FxHashMap::default();
            let lower_param = |param| {
                let mut binder = Binder::new(BindingKind::Parameter, Some(id));
                let pat = this.pat(Some(param), &mut binder);
                let own = binder.into_bindings();
                for binding in &own {
                    let binding = &mut this.body.bindings[*binding];
                    binding.shadows = by_name.get(&binding.name).copied().or(binding.shadows);
                }
                by_name.extend(own.iter().map(|it| (this.body[*it].name.clone(), *it)));
                bound.extend(own);
                pat
            };
            let params: Box<_> = params.iter().flat_map(|it| it.pats()).map(lower_param).collect();
            let result = annotation.map(|it| this.type_ref(it.ty()));
            let body = this.scoped_expr(&bound, body);
            if params.is_empty() {
                return Expr::Missing([body].into());
            }
            Expr::Fun { params, result, body, spelling }
        })
    }

    fn cases(
        &mut self,
        cases: impl Iterator<Item = ast::Case>,
        kind: BindingKind,
        id: ExprId,
        may_catch: bool,
    ) -> Box<[Case]> {
        let lower_case = |case: ast::Case| {
            let mut binder = Binder::new(kind, Some(id));
            let pat = self.case_pat(case.pat(), &mut binder, may_catch);
            let condition = case.guard().map(|guard| guard.condition());
            let first = condition.clone().flatten().or_else(|| case.body());
            let end = case.syntax().text_range().end();
            let range = first.map(|first| first.syntax().text_range().cover_offset(end));
            self.with_bindings(&binder.into_bindings(), range, |this| {
                let guard = condition.map(|condition| this.expr(condition));
                Case { pat, guard, body: this.expr(case.body()) }
            })
        };
        cases.map(lower_case).collect()
    }

    fn named(&mut self, name: impl Into<Name>, range: TextRange) -> ExprId {
        self.add_expr(range, |this, _| Expr::Var(this.variable(WrittenPath::bare(name))))
    }

    fn prefix(&mut self, operator: &SyntaxToken, operand: Option<ast::Expr>) -> Expr {
        let is_sign = operator.kind() == SyntaxKind::INFIX_OP;
        if let Some(ast::Expr::Literal(literal)) = &operand
            && let Some(number) = self.literal(literal).and_then(|it| signed(operator.text(), &it))
        {
            return Expr::Literal(number);
        }
        let name =
            if is_sign { format!("~{}", operator.text()) } else { operator.text().to_owned() };
        let callee = self.named(name, operator.text_range());
        Expr::Apply { callee, arguments: [self.expr(operand)].into(), style: ApplyStyle::Prefix }
    }

    fn infix(
        &mut self,
        operator: &SyntaxToken,
        left: Option<ast::Expr>,
        right: Option<ast::Expr>,
    ) -> Expr {
        let left = self.expr(left);
        if operator.kind() == SyntaxKind::COLON_COLON {
            return Expr::Cons { head: left, tail: self.expr(right) };
        }
        let callee = self.named(operator.text(), operator.text_range());
        Expr::Apply { callee, arguments: [left, self.expr(right)].into(), style: ApplyStyle::Infix }
    }

    fn index(&mut self, index: &ast::IndexExpr, assigned: Option<ast::Expr>) -> Expr {
        let (module, style) = match index.is_string() {
            true => ("String", ApplyStyle::StringIndex),
            false => ("Array", ApplyStyle::ArrayIndex),
        };
        let target = self.expr(index.target());
        let function =
            self.library_function(module, if assigned.is_some() { "set" } else { "get" });
        let unwritten = TextRange::empty(self.map.expr_with_parentheses(target).end());
        let callee = self.add_expr(unwritten, |_, _| Expr::Var(Variable::Outer(function)));
        let mut arguments = vec![target, self.expr(index.index())];
        arguments.extend(assigned.map(|value| self.expr(Some(value))));
        Expr::Apply { callee, arguments: arguments.into(), style }
    }

    fn field(&mut self, access: &ast::FieldExpr, assigned: Option<ast::Expr>) -> Expr {
        let record = self.expr(access.record());
        let field = access.field().map(|path| self.mention(Namespace::Field, &path));
        match (field, assigned.map(|value| self.expr(Some(value)))) {
            (Some(field), None) => Expr::Field { record, field },
            (Some(field), Some(value)) => Expr::SetField { record, field, value },
            (None, value) => Expr::Missing([record].into_iter().chain(value).collect()),
        }
    }

    fn record(&mut self, record: &ast::RecordExpr) -> Expr {
        let base = record.base().map(|base| self.expr(Some(base)));
        let lower_field = |field: ast::RecordField| {
            let path = field.path()?;
            let lower_value = |this: &mut Self| match field.value() {
                None => this.named(path_of(&path).name, path.syntax().text_range()),
                value => this.expr(value),
            };
            let value = match field.annotation() {
                None => lower_value(self),
                Some(annotation) => self.add_expr(field.syntax().text_range(), |this, _| {
                    Expr::Annotated { expr: lower_value(this), ty: this.type_ref(annotation.ty()) }
                }),
            };
            Some((self.mention(Namespace::Field, &path), value))
        };
        let fields: Box<_> = record.fields().filter_map(lower_field).collect();
        if fields.is_empty() {
            return Expr::Missing(base.into_iter().collect());
        }
        Expr::Record { base, fields }
    }
}

fn missing() -> Expr {
    Expr::Missing(Box::default())
}
