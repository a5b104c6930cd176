//! A phrase's arenas to a tree.

use super::{Form, Origin, Site, Term};
use crate::*;

/// What the names that a phrase takes from outside stand for. The defaults suit printing.
pub trait Meanings {
    fn variable(&mut self, body: &Body, reference: ReferenceId) -> Form {
        match body[reference].qualifier {
            Qualifier::None => Form::Var(body[reference].name.clone()),
            Qualifier::Written(_) => {
                Form::Named { name: body[reference].to_string().into(), slot: 0 }
            }
            _ => Form::Named { name: body[reference].name.clone(), slot: 0 },
        }
    }

    /// None if the constructor comes from something that cannot be run.
    fn constructor(&mut self, _site: Site, _reference: ReferenceId) -> Option<u32> {
        Some(0)
    }

    fn record(&mut self, _expr: ExprId, _fields: &[(ReferenceId, ExprId)], _is_whole: bool) -> u32 {
        0
    }

    fn origin(&self, _site: Site) -> Option<Origin> {
        None
    }

    /// The last word on each expression, after its parts have had theirs.
    fn finish(&mut self, term: Term) -> Term {
        term
    }
}

/// Leaves the code as it is written.
pub struct AsWritten;

impl Meanings for AsWritten {}

pub struct Builder<'a> {
    pub body: &'a Body,
    pub meanings: &'a mut dyn Meanings,
}

impl Builder<'_> {
    pub fn expr(&mut self, id: ExprId) -> Term {
        let (form, parts) = syntax::deeper(|| self.expr_parts(id));
        let term = Term::with_origin(form, parts, self.meanings.origin(Site::Expr(id)));
        self.meanings.finish(term)
    }

    fn exprs(&mut self, ids: impl IntoIterator<Item = ExprId>) -> Vec<Term> {
        ids.into_iter().map(|id| self.expr(id)).collect()
    }

    /// A node that the source has only as a part of `whole`.
    fn piece(&self, whole: Site, form: Form, parts: Vec<Term>) -> Term {
        let origin = self.meanings.origin(whole).map(|it| Origin { is_whole: false, ..it });
        Term::with_origin(form, parts, origin)
    }

    fn expr_parts(&mut self, id: ExprId) -> (Form, Vec<Term>) {
        let (body, site) = (self.body, Site::Expr(id));
        let form = match &body[id] {
            Expr::Missing(_) => return (Form::Missing, Vec::new()),
            Expr::Hole => Form::Hole,
            Expr::Literal(it) => Form::Literal(it.clone()),
            Expr::Var(Variable::Local(binding)) => Form::Var(body[*binding].name.clone()),
            Expr::Var(Variable::Outer(reference)) => self.meanings.variable(body, *reference),
            Expr::Constructor { constructor, .. } => self.constructor(site, *constructor),
            Expr::Tuple(_) => Form::TUPLE,
            Expr::List(_) => Form::List,
            Expr::Cons { .. } => Form::Cons,
            Expr::Array(_) => Form::Array,
            Expr::Record { base, fields } => Form::Record {
                fields: fields.iter().map(|it| self.written(it.0)).collect(),
                has_base: base.is_some(),
                shape: self.meanings.record(id, fields, base.is_none()),
            },
            Expr::Field { field, .. } => Form::Field(self.written(*field)),
            Expr::SetField { field, .. } => Form::SetField(self.written(*field)),
            Expr::Lazy(_) => Form::Lazy,
            Expr::If { .. } => Form::If,
            Expr::Seq(_) => Form::Seq,
            Expr::While { .. } => Form::While,
            Expr::Assert(_) => Form::Assert,
            Expr::Annotated { ty, .. } => Form::Annotated(print::type_ref(body, *ty).into()),
            Expr::Open { module, .. } => Form::Open(self.written(*module)),

            Expr::Apply { callee, arguments, style } => {
                let mut parts = vec![self.expr(*callee)];
                for argument in arguments {
                    if parts.len() == 2 {
                        parts = vec![self.piece(site, Form::APPLY, parts)];
                    }
                    parts.push(self.expr(*argument));
                }
                return (if parts.len() == 2 { Form::Apply(*style) } else { Form::Missing }, parts);
            }
            Expr::Fun { params, body, spelling, .. } => {
                let mut parts = vec![self.expr(*body)];
                for param in params.iter().rev() {
                    if parts.len() == 2 {
                        let joined = Form::Fun { spelling: *spelling, is_joined: true };
                        parts = vec![self.piece(site, joined, parts)];
                    }
                    parts.insert(0, self.pat(*param));
                }
                return (Form::Fun { spelling: *spelling, is_joined: false }, parts);
            }
            Expr::Function(cases) => return (Form::Function, self.cases(site, None, cases)),
            Expr::Match { scrutinee, cases } => {
                let mut subject = self.expr(*scrutinee);
                if matches!(body[*scrutinee], Expr::Tuple(_))
                    && !cases.iter().any(|it| self.catches(it.pat))
                {
                    let matched = Form::Tuple { is_matched: true };
                    subject =
                        Term::with_origin(matched, subject.parts().to_vec(), subject.origin());
                }
                return (Form::Match, self.cases(site, Some(subject), cases));
            }
            Expr::Try { body, cases } => {
                let body = self.expr(*body);
                return (Form::Try, self.cases(site, Some(body), cases));
            }
            Expr::Let { definitions, body } => {
                let mut parts = self.definitions(definitions);
                parts.push(self.expr(*body));
                return (Form::Let { is_rec: definitions.is_rec }, parts);
            }
            Expr::Rec { pat, value } => {
                return (Form::Rec, vec![self.pat(*pat), self.expr(*value)]);
            }
            Expr::For { pat, from, to, is_downto, body } => {
                let parts =
                    vec![self.pat(*pat), self.expr(*from), self.expr(*to), self.expr(*body)];
                return (Form::For { is_downto: *is_downto }, parts);
            }
        };
        (form, self.exprs(body.children(id)))
    }

    /// A pattern and a value for each.
    pub fn definitions(&mut self, definitions: &Definitions) -> Vec<Term> {
        definitions
            .bindings
            .iter()
            .flat_map(|(pat, value)| [self.pat(*pat), self.expr(*value)])
            .collect()
    }

    fn cases(&mut self, whole: Site, first: Option<Term>, cases: &[Case]) -> Vec<Term> {
        let case = |case: &Case| {
            let mut parts = vec![self.pat(case.pat)];
            parts.extend(self.exprs(case.guard.into_iter().chain([case.body])));
            self.piece(whole, Form::Case, parts)
        };
        first.into_iter().chain(cases.iter().map(case)).collect()
    }

    fn catches(&self, pat: PatId) -> bool {
        match self.body[pat] {
            Pat::Or(left, right) => syntax::deeper(|| self.catches(right) || self.catches(left)),
            ref other => matches!(other, Pat::Exception(_)),
        }
    }

    pub fn pat(&mut self, id: PatId) -> Term {
        let (body, site) = (self.body, Site::Pat(id));
        let form = match &body[id] {
            Pat::Missing(_) => Form::Missing,
            Pat::Wildcard => Form::Hole,
            Pat::Var(binding) => Form::Var(body[*binding].name.clone()),
            Pat::Literal(it) => Form::Literal(it.clone()),
            Pat::CharRange(low, high) => Form::CharRange(*low, *high),
            Pat::Constructor { constructor, .. } => self.constructor(site, *constructor),
            Pat::Tuple(_) => Form::TUPLE,
            Pat::List(_) => Form::List,
            Pat::Cons { .. } => Form::Cons,
            Pat::Array(_) => Form::Array,
            Pat::Record(fields) if fields.is_empty() => Form::Hole,
            Pat::Record(fields) => {
                let fields = fields.iter().map(|it| self.written(it.0)).collect();
                Form::Record { fields, has_base: false, shape: 0 }
            }
            Pat::Or(..) => Form::Or,
            Pat::Alias { .. } => Form::Alias,
            Pat::Annotated { ty, .. } => Form::Annotated(print::type_ref(body, *ty).into()),
            Pat::Lazy { force, .. } => match self.meanings.variable(body, *force) {
                Form::Named { slot, .. } => Form::Force(slot),
                _ => Form::Missing,
            },
            Pat::Exception(_) => Form::Exception,
        };
        let parts =
            body[id].parts().into_iter().map(|it| syntax::deeper(|| self.pat(it))).collect();
        let term = Term::with_origin(form, parts, self.meanings.origin(site));
        self.meanings.finish(term)
    }

    fn constructor(&mut self, site: Site, reference: ReferenceId) -> Form {
        let name = self.written(reference);
        self.meanings
            .constructor(site, reference)
            .map_or(Form::Missing, |id| Form::Constructor { name, id })
    }

    fn written(&self, reference: ReferenceId) -> Name {
        self.body[reference].to_string().into()
    }
}
