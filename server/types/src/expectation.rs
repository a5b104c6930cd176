//! The type that a `_` in a draft needs, and what fits it.

use hir::{BindingId, Db, Draft, ExprId, Namespace, PatId, Phrase};

use crate::coverage::Redundancy;
use crate::graph::{Head, Ty, Type};
use crate::infer::{Choice, Inference};
use crate::is_typed;

/// A `_` in an expression or in a pattern.
#[derive(Clone, Copy, Debug)]
pub enum Hole {
    Expr(ExprId),
    Pat(PatId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    AsItIs,
    /// It is a function whose result fits.
    AfterArguments,
    /// Its type is a variable, which would fit anything.
    Undecided,
    No,
}

pub struct Expectation<'a> {
    inference: Inference<'a>,
    /// It is no alias and no variable.
    needed: Ty,
    /// For a hole in the pattern of a case.
    redundancy: Option<Redundancy<'a>>,
}

impl<'a> Expectation<'a> {
    /// None if nothing decides the type, or types are switched off.
    pub fn new(db: &'a dyn Db, phrase: Phrase, draft: &'a Draft, hole: Hole) -> Option<Self> {
        if !is_typed(db, phrase) {
            return None;
        }
        let mut inference = Inference::of_draft(db, phrase, draft);
        let (ty, redundancy) = match hole {
            Hole::Expr(expr) => (*inference.exprs.get(expr)?, None),
            Hole::Pat(pat) => (*inference.pats.get(pat)?, Redundancy::new(&inference, pat)),
        };
        let needed = inference.solver.expand(ty);
        if inference.solver.is_exhausted() || inference.solver.graph[needed].head.is_variable() {
            return None;
        }
        Some(Expectation { inference, needed, redundancy })
    }

    pub fn needed(&self) -> Type {
        self.inference.solver.graph.export(&[], self.needed)
    }

    pub fn is_bool(&self) -> bool {
        self.head() == self.inference.builtins.bool
    }

    pub fn is_exception(&self) -> bool {
        self.head() == self.inference.builtins.exn
    }

    pub fn fit(&mut self, ty: &Type) -> Fit {
        let ty = self.inference.solver.import(ty, &[]);
        self.fit_of(ty)
    }

    /// That of one of the draft's own variables.
    pub fn fit_of_binding(&mut self, binding: BindingId) -> Fit {
        match self.inference.variable(hir::Variable::Local(binding)) {
            Some(ty) => self.fit_of(ty),
            None => Fit::Undecided,
        }
    }

    /// Whether earlier cases take every value that the hole's case would match with the constructor
    /// `name` in the hole. It is one of the needed type's, or else the exception that `phrase` declares.
    pub fn is_covered(&mut self, phrase: Phrase, name: &str) -> bool {
        let member = match self.head() {
            Head::Named(id) => {
                let position = id.def(self.inference.db).position(Namespace::Constructor, name);
                position.map(|it| Choice::Member(id, it))
            }
            _ => None,
        };
        let choice = member.unwrap_or(Choice::Exception(phrase));
        self.redundancy.as_mut().and_then(|it| it.with(&self.inference, choice)).unwrap_or(false)
    }

    fn head(&self) -> Head {
        self.inference.solver.graph[self.needed].head
    }

    fn fit_of(&mut self, mut ty: Ty) -> Fit {
        let solver = &mut self.inference.solver;
        if solver.head(ty).is_variable() {
            return Fit::Undecided;
        }
        let mut fit = Fit::AsItIs;
        // A result that fits anything, like that of `failwith`, is no reason to prefer a function.
        while !solver.head(ty).is_variable() && !solver.is_exhausted() {
            if solver.can_unify(ty, self.needed) {
                return fit;
            }
            let arrow = solver.expand(ty);
            let (Head::Arrow, &[_, result]) = (solver.graph[arrow].head, solver.graph.parts(arrow))
            else {
                break;
            };
            ty = result;
            fit = Fit::AfterArguments;
        }
        Fit::No
    }
}
