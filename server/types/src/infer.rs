//! Hindley-Milner inference for one phrase. Expected types flow inwards in the order that OCaml
//! uses, since that order decides between constructors and fields of one name.

mod expr;
mod format;
mod member;
mod pattern;
mod record;
mod recursion;
mod value;

use hir::{
    Body, Db, Definitions, Expr, ExprId, Item, Namespace, PatId, Phrase, ReferenceId, Resolution,
    TypeRefId,
};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use syntax::Code;

use crate::annotation::Annotations;
use crate::builtins::{Builtins, builtins, in_stdlib};
use crate::flaw::{Flaw, Mismatch, Place};
use crate::graph::{Head, Site, Ty};
use crate::solver::{PHRASE_LEVEL, Solver};
pub(crate) use member::Choice;

/// The steps that a term counts for, so that the steps of an inference measure its time.
const TERM_COST: usize = 16;

pub(crate) struct Inference<'a> {
    pub db: &'a dyn Db,
    pub body: &'a Body,
    pub resolution: &'a Resolution,
    pub builtins: &'a Builtins,
    pub solver: Solver<'a>,
    annotations: Annotations<'a>,
    /// Terms that may have any type, whatever their surroundings need. Blame tries these out.
    excused: &'a [Site],
    /// The actual and the expected type of each excused term.
    pub excuses: Vec<(Site, Ty, Ty)>,
    pub exprs: ArenaMap<ExprId, Ty>,
    pub pats: ArenaMap<PatId, Ty>,
    pub bindings: ArenaMap<hir::BindingId, Ty>,
    /// The constructor or the record that each term was taken to mean.
    pub choices: FxHashMap<Site, Choice>,
    is_value: FxHashMap<ExprId, bool>,
    is_in_alternative: bool,
    pub mismatches: Vec<Mismatch>,
    pub flaws: Vec<Flaw>,
}

pub(crate) fn infer(db: &dyn Db, phrase: Phrase) -> Inference<'_> {
    Inference::run(db, phrase, hir::body(db, phrase), &[])
}

impl<'a> Inference<'a> {
    /// `body` is that of `phrase`, perhaps with a repair.
    pub fn run(db: &'a dyn Db, phrase: Phrase, body: &'a Body, excused: &'a [Site]) -> Self {
        Inference::new(db, phrase, body, hir::resolve(db, phrase), excused).completed()
    }

    pub fn of_draft(db: &'a dyn Db, phrase: Phrase, draft: &'a hir::Draft) -> Self {
        Inference::new(db, phrase, &draft.body, &draft.resolution, &[]).completed()
    }

    fn completed(mut self) -> Self {
        if !self.body.is_opaque {
            self.item();
        }
        self.flaws.append(&mut self.annotations.flaws);
        self
    }

    fn new(
        db: &'a dyn Db,
        phrase: Phrase,
        body: &'a Body,
        resolution: &'a Resolution,
        excused: &'a [Site],
    ) -> Self {
        let terms = body.exprs.len() + body.pats.len() + body.types.len();
        Inference {
            db,
            body,
            resolution,
            builtins: builtins(db),
            solver: Solver::new(db, phrase, terms),
            annotations: Annotations::new(body, resolution),
            excused,
            excuses: Vec::new(),
            exprs: ArenaMap::with_capacity(body.exprs.len()),
            pats: ArenaMap::with_capacity(body.pats.len()),
            bindings: ArenaMap::with_capacity(body.bindings.len()),
            choices: FxHashMap::default(),
            is_value: FxHashMap::default(),
            is_in_alternative: false,
            mismatches: Vec::new(),
            flaws: Vec::new(),
        }
    }

    fn item(&mut self) {
        match &self.body.item {
            Item::Let(definitions) => self.definitions(definitions, false),
            Item::Expr(expr) => {
                self.solver.level += 1;
                let ty = self.infer(*expr);
                self.solver.level -= 1;
                self.restrict(*expr, ty);
                self.solver.generalise(ty);
            }
            Item::External { pat, ty, .. } => {
                self.solver.level += 1;
                let ty = self.annotation(*ty);
                self.check_pat(*pat, ty);
                self.solver.level -= 1;
                self.solver.generalise(ty);
                self.solver.graph.names.clear();
            }
            Item::Types(_) | Item::Exception(_) => self.declarations(),
            Item::Nothing | Item::Open(_) => {}
        }
    }

    /// Γ ⊢ value : τ    Γ, pattern : generalise(τ) ⊢ …
    fn definitions(&mut self, definitions: &Definitions, is_local: bool) {
        let Definitions { is_rec, bindings } = definitions;
        self.solver.level += 1;
        match bindings[..] {
            // OCaml reads this as a `match`, so the value's type picks the constructors.
            [(pat, value)] if is_local && !is_rec && self.body.has_constructor(pat) => {
                let ty = self.infer(value);
                self.check_pat(pat, ty);
            }
            _ => {
                let types: Vec<_> = bindings.iter().map(|(pat, _)| self.infer_pat(*pat)).collect();
                if *is_rec {
                    bindings.iter().for_each(|(pat, _)| self.share_recursive_uses(*pat));
                    bindings.iter().zip(&types).for_each(|(it, ty)| self.sketch(it.1, *ty));
                }
                bindings.iter().zip(types).for_each(|(it, ty)| self.check(it.1, ty));
            }
        }
        self.solver.level -= 1;
        bindings.iter().for_each(|(pat, value)| self.restrict(*value, self.pats[*pat]));
        bindings.iter().for_each(|(pat, _)| self.generalise_pat(*pat));
        if *is_rec {
            for binding in bindings.iter().filter_map(|(pat, _)| self.body.sole_binding(*pat)) {
                self.solver.generalise(self.bindings[binding]);
            }
            self.check_recursion(bindings);
        }
    }

    /// Gives an annotated name of `let rec` one copy of its annotation for all of its uses. As in
    /// OCaml, an alias that a recursive use meets then respells it, and one that only the value meets
    /// does not.
    fn share_recursive_uses(&mut self, pat: PatId) {
        if let Some(binding) = self.body.sole_binding(pat) {
            let shared = self.solver.instantiate(self.bindings[binding]);
            self.bindings.insert(binding, shared);
        }
    }

    /// How many parameters `value` shows, and the annotation of what it then gives. OCaml looks for
    /// that down the first branch of each expression.
    fn outline(&self, mut value: ExprId) -> Option<(usize, TypeRefId)> {
        let mut arity = 0;
        while !self.excused.contains(&Site::Expr(value)) {
            value = match &self.body[value] {
                Expr::Annotated { ty, .. } => return Some((arity, *ty)),
                Expr::Fun { params, result: Some(ty), .. } => {
                    return Some((arity + params.len(), *ty));
                }
                Expr::Fun { params, body, .. } => {
                    arity += params.len();
                    *body
                }
                Expr::Function(cases) => {
                    arity += 1;
                    cases.first()?.body
                }
                Expr::Match { cases, .. } => cases.first()?.body,
                Expr::Seq(items) => *items.last()?,
                Expr::Let { body, .. }
                | Expr::Try { body, .. }
                | Expr::If { then_branch: body, .. } => *body,
                _ => break,
            };
        }
        None
    }

    /// Gives a recursive function its arrows before its body is read, so that a wrong call of it
    /// is found at the call.
    fn sketch(&mut self, value: ExprId, ty: Ty) {
        let (arity, result) = match (self.outline(value), &self.body[value]) {
            (Some((arity, result)), _) => (arity, Some(result)),
            _ if self.excused.contains(&Site::Expr(value)) => return,
            (_, Expr::Fun { params, body, .. }) => {
                (params.len() + usize::from(matches!(self.body[*body], Expr::Function(_))), None)
            }
            (_, Expr::Function(_)) => (1, None),
            _ => return,
        };
        let reported = self.annotations.flaws.len();
        let result = match result {
            Some(result) => self.annotation(result),
            None => self.solver.var(),
        };
        self.annotations.flaws.truncate(reported);
        self.solver.origin = Some(Site::Expr(value));
        let params: Vec<_> = (0..arity).map(|_| self.solver.var()).collect();
        let sketch = self.solver.arrows(&params, result);
        // Checking the value finds any clash again, and reports it.
        _ = self.solver.unify(sketch, ty);
    }

    /// The phrase that defines a value. A reference that a repair added is to the library.
    pub fn definer(&self, reference: ReferenceId) -> Option<Phrase> {
        match self.resolution.get(reference) {
            Some(resolved) => resolved.phrase(),
            None if self.body[reference].qualifier != hir::Qualifier::None => {
                hir::lookup(self.db, self.solver.phrase, &self.body[reference]).phrase()
            }
            None => in_stdlib(self.db, Namespace::Value, &self.body[reference].name),
        }
    }

    fn restrict(&mut self, value: ExprId, ty: Ty) {
        if !self.is_value(value) {
            self.solver.restrict(ty);
        }
    }

    fn annotation(&mut self, ty: TypeRefId) -> Ty {
        self.annotations.lower(&mut self.solver, ty)
    }

    /// The type to check an excused term against. Neither it nor `expected` is generalised, so by
    /// the end of the phrase both say all that the phrase knows about them.
    fn excuse(&mut self, site: Site, expected: Ty) -> Ty {
        if !self.excused.contains(&site) {
            return expected;
        }
        let actual = self.solver.var();
        self.solver.pin(actual, PHRASE_LEVEL);
        self.solver.pin(expected, PHRASE_LEVEL);
        self.excuses.push((site, actual, expected));
        actual
    }

    fn expect(&mut self, site: Site, actual: Ty, expected: Ty) {
        if let Err(clash) = self.solver.unify(actual, expected) {
            self.mismatches.push(Mismatch { site, actual, expected, clash });
            if let Site::Expr(expr) = site {
                self.exprs.insert(expr, actual);
            }
        }
    }

    /// The type of a term that has the form `head`, whose parts are then read off it.
    fn expect_form(&mut self, site: Site, head: Head, arity: usize, expected: Ty) -> Ty {
        let found = self.solver.graph.find(expected);
        if self.solver.graph[found].head == head && self.solver.graph.parts(found).len() == arity {
            return found;
        }
        self.solver.origin = Some(site);
        let actual = self.solver.skeleton(head, arity);
        self.expect(site, actual, expected);
        actual
    }

    /// A type without parts, which `site` calls for.
    fn simple(&mut self, site: Site, head: Head) -> Ty {
        self.solver.origin = Some(site);
        self.solver.make(head, &[])
    }

    fn part(&self, ty: Ty, index: usize) -> Ty {
        self.solver.graph.parts(ty)[index]
    }

    fn expect_unknown(&mut self, site: Site, expected: Ty) {
        let unknown = self.solver.unknown();
        self.expect(site, unknown, expected);
    }

    fn literal(&mut self, site: Site, literal: &hir::Literal, expected: Ty) {
        let head = match literal {
            hir::Literal::Unit => self.builtins.unit,
            hir::Literal::Bool(_) => self.builtins.bool,
            hir::Literal::Int(_) => self.builtins.int,
            hir::Literal::Float(_) => self.builtins.float,
            hir::Literal::Char(_) => self.builtins.char,
            hir::Literal::String(_) => self.builtins.string,
        };
        self.expect_form(site, head, 0, expected);
    }

    fn report(&mut self, code: Code, place: Place, message: impl Into<String>) {
        self.flaws.push(Flaw::new(code, place, message));
    }
}
