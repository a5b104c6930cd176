//! What evaluating an expression may do besides giving a value, and so where it may move.
//!
//! Nothing here relies on the order of operands, so a refactoring is safe under both orders.

use std::cell::Cell;

use hir::{ApplyStyle, Body, Database, Expr, ExprId, Pat, PatId, Phrase, TypeRef};
use rustc_hash::FxHashSet;
use syntax::Code;
use types::{Shape, Type};

use super::Context;
use crate::symbol::Symbol;

/// How many terms one assist may look at. After that, everything counts as having any effect.
pub(super) const MAX_TERMS: usize = 20_000;

/// The library's functions that always give a value, and touch nothing mutable.
const TOTAL: &[&str] = &[
    "+",
    "-",
    "*",
    "~-",
    "~+",
    "+.",
    "-.",
    "*.",
    "/.",
    "~-.",
    "~+.",
    "**",
    "not",
    "&&",
    "||",
    "succ",
    "pred",
    "abs",
    "fst",
    "snd",
    "^",
    "sqrt",
    "float_of_int",
    "string_of_int",
    "string_of_bool",
];

/// These are total on numbers and strings, but read mutable parts and raise on functions.
const COMPARISONS: &[&str] = &["=", "<>", "<", ">", "<=", ">=", "compare", "min", "max"];

/// A call of one of these by name is not evaluated as other calls are.
const SPECIAL: &[&str] = &["&&", "||", "&", "or", "|>", "@@"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    None,
    /// It may run for ever, and does nothing else.
    MayLoop,
    Any,
}

impl Effect {
    /// Whether the two may swap places.
    fn commutes_with(self, other: Effect) -> bool {
        self.min(other) == Effect::None || self.max(other) == Effect::MayLoop
    }
}

impl Context<'_> {
    pub(super) fn effect(&self, expr: ExprId) -> Effect {
        let mut search = Search {
            db: self.db,
            pending: vec![(self.phrase, expr)],
            called: FxHashSet::default(),
            may_loop: false,
            terms_left: &self.terms_left,
        };
        while search.spend(1) {
            match search.pending.pop() {
                None if search.may_loop => return Effect::MayLoop,
                None => return Effect::None,
                Some((phrase, expr)) if search.is_quiet(phrase, expr) => {}
                Some(_) => break,
            }
        }
        Effect::Any
    }

    /// Whether `part`, with this effect, could as well be evaluated just before its parent is.
    pub(super) fn can_precede(&self, parent: ExprId, part: ExprId, effect: Effect) -> bool {
        let commutes = |other: ExprId| {
            other == part || effect == Effect::None || effect.commutes_with(self.effect(other))
        };
        match &self.body[parent] {
            Expr::Apply { callee, arguments, .. } => {
                let index = arguments.iter().position(|it| *it == part).unwrap_or(0);
                let is_special = self.is_special(*callee);
                // Left to right, `f a b` calls `f a` before it evaluates `b`.
                let is_collected = || {
                    let symbol = callee_symbol(self.db, self.phrase, *callee);
                    effect == Effect::None || symbol.is_some_and(|it| index < arity(self.db, &it))
                };
                (index == 0 || !is_special && is_collected())
                    && self.body.children(parent).all(commutes)
            }
            Expr::Record { base: Some(base), .. } if *base != part && effect != Effect::None => {
                false
            }
            Expr::Constructor { .. }
            | Expr::Tuple(_)
            | Expr::List(_)
            | Expr::Cons { .. }
            | Expr::Array(_)
            | Expr::Record { .. }
            | Expr::Field { .. }
            | Expr::SetField { .. }
            | Expr::Annotated { .. }
            | Expr::Assert(_) => self.body.children(parent).all(commutes),
            Expr::If { condition, .. } => *condition == part,
            Expr::For { from, to, .. } => {
                [*from, *to].contains(&part) && commutes(*from) && commutes(*to)
            }
            Expr::Match { scrutinee, cases } => {
                let catches = |case: &hir::Case| {
                    self.has_part(case.pat, |it| matches!(it, Pat::Exception(_)))
                };
                *scrutinee == part && !cases.iter().any(catches)
            }
            Expr::Seq(items) => items.iter().copied().take_while(|it| *it != part).all(commutes),
            Expr::Let { definitions, .. } if !definitions.is_rec => {
                let is_passed = |&(pat, value): &(PatId, ExprId)| {
                    value == part || commutes(value) && self.body.sole_binding(pat).is_some()
                };
                definitions.bindings.iter().all(is_passed)
            }
            _ => false,
        }
    }

    /// Whether `expr` is evaluated the same way wherever it stands. A tuple is not: after `match`,
    /// OCaml takes its parts in the other order.
    pub(super) fn is_movable(&self, expr: ExprId) -> bool {
        let expr = self.body.essence(expr);
        let has_order = |items: &[ExprId]| {
            let mut effects =
                items.iter().map(|it| self.effect(*it)).filter(|it| *it != Effect::None);
            effects.next().is_some_and(|first| effects.any(|it| !first.commutes_with(it)))
        };
        !self.is_special(expr)
            && !matches!(&self.body[expr], Expr::Tuple(items) if has_order(items))
    }

    /// Whether the program could tell one value of `expr` from two.
    pub(super) fn identity_matters(&self, expr: ExprId) -> bool {
        const PHYSICAL: &[&str] =
            &["==", "!=", "memq", "assq", "assq_opt", "mem_assq", "remove_assq"];
        let is_shared = match &self.body[self.body.essence(expr)] {
            Expr::Literal(literal) => {
                !matches!(literal, hir::Literal::String(_) | hir::Literal::Float(_))
            }
            other => matches!(other, Expr::Var(_) | Expr::Constructor { argument: None, .. }),
        };
        let compares = |(phrase, _): (Phrase, _)| {
            let syntax = phrase.syntax(self.db);
            let mut references = hir::body(self.db, phrase).references.values();
            // Code that the parser skipped has no terms, only tokens.
            references.any(|it| PHYSICAL.contains(&it.name.as_str()))
                || !syntax.errors().is_empty() && syntax.code().any(|it| PHYSICAL.contains(&it))
        };
        !is_shared && self.db.phrases().any(compares)
    }

    pub(super) fn is_special(&self, expr: ExprId) -> bool {
        callee_symbol(self.db, self.phrase, expr).is_some_and(|it| {
            it.is_library(self.db) && SPECIAL.contains(&it.name(self.db).as_str())
        })
    }

    fn has_part(&self, pat: PatId, is_wanted: fn(&Pat) -> bool) -> bool {
        let mut pending = vec![pat];
        while let Some(pat) = pending.pop().map(|it| &self.body[it]) {
            if is_wanted(pat) {
                return true;
            }
            pending.extend(pat.parts());
        }
        false
    }
}

struct Search<'a> {
    db: &'a Database,
    /// The terms that evaluation may reach.
    pending: Vec<(Phrase, ExprId)>,
    called: FxHashSet<(Phrase, ExprId)>,
    may_loop: bool,
    terms_left: &'a Cell<usize>,
}

impl Search<'_> {
    /// Whether `expr` has no effect of its own. What it evaluates in turn becomes pending.
    fn is_quiet(&mut self, phrase: Phrase, expr: ExprId) -> bool {
        let (db, body) = (self.db, hir::body(self.db, phrase));
        // An ill-typed operation can get stuck.
        let is_typed = || types::is_well_typed(db, phrase);
        let is_quiet = match &body[expr] {
            Expr::Fun { .. } | Expr::Function(_) => return true,
            Expr::Var(variable) => Symbol::of_variable(db, phrase, *variable).is_some(),
            Expr::Literal(_) | Expr::Constructor { .. } | Expr::Tuple(_) | Expr::List(_) => true,
            Expr::Cons { .. } | Expr::Annotated { .. } | Expr::Open { .. } | Expr::Seq(_) => true,
            Expr::If { .. } => is_typed(),
            Expr::Let { definitions, .. } => {
                definitions.bindings.iter().all(|it| body.sole_binding(it.0).is_some())
                    || self.always_matches(phrase)
            }
            Expr::Match { .. } => self.always_matches(phrase),
            Expr::Record { fields, .. } => {
                is_typed() && fields.iter().all(|it| self.is_immutable(phrase, it.0))
            }
            Expr::Field { field, .. } => is_typed() && self.is_immutable(phrase, *field),
            Expr::Apply { callee, arguments, style } => {
                !matches!(style, ApplyStyle::ArrayIndex | ApplyStyle::StringIndex)
                    && is_typed()
                    && self.is_quiet_call(phrase, *callee, arguments).unwrap_or(false)
            }
            _ => false,
        };
        self.pending.extend(body.children(expr).filter(|_| is_quiet).map(|part| (phrase, part)));
        is_quiet
    }

    fn is_quiet_call(
        &mut self,
        phrase: Phrase,
        callee: ExprId,
        arguments: &[ExprId],
    ) -> Option<bool> {
        let (db, body) = (self.db, hir::body(self.db, phrase));
        let symbol = callee_symbol(db, phrase, callee)?;
        let (name, arity) = (symbol.name(db).as_str(), arity(db, &symbol));
        if arguments.len() != arity {
            return Some(arguments.len() < arity);
        }
        if symbol.is_library(db) {
            let is_stdlib = symbol.phrase().module(db)
                == hir::ModuleId::Library(hir::library::LibraryModule::STDLIB);
            let divides_safely = matches!(name, "/" | "mod")
                && matches!(body[arguments[1]], Expr::Literal(hir::Literal::Int(1..)));
            let compares_safely =
                COMPARISONS.contains(&name) && arguments.iter().any(|it| is_flat(db, phrase, *it));
            return Some(is_stdlib && (TOTAL.contains(&name) || divides_safely || compares_safely));
        }
        let (definer, function) = (symbol.phrase(), symbol.value(db)?);
        if self.called.insert((definer, function)) {
            let (body, map) = (hir::body(db, definer), hir::source_map(db, definer));
            let Symbol::Variable { binding, .. } = symbol else { return None };
            self.may_loop |=
                map.visibility(binding).is_some_and(|it| it.contains_range(map.expr(function)));
            let (_, last) = spine(body, function);
            let parts = body.children(last?).map(|part| (definer, part));
            self.pending.extend(parts);
        }
        Some(self.always_matches(definer))
    }

    fn always_matches(&self, phrase: Phrase) -> bool {
        let body = hir::body(self.db, phrase);
        self.spend((body.exprs.len() + body.pats.len()) / 64) && always_matches(self.db, phrase)
    }

    fn spend(&self, terms: usize) -> bool {
        self.terms_left.set(self.terms_left.get().saturating_sub(terms));
        self.terms_left.get() > 0
    }

    /// Whether no record with this field has a mutable one.
    fn is_immutable(&self, phrase: Phrase, field: hir::ReferenceId) -> bool {
        let name = &hir::body(self.db, phrase)[field].name;
        let definers = hir::resolve(self.db, phrase)[field].candidates();
        let mut records =
            definers.flat_map(|it| hir::body(self.db, it).records_with(name)).peekable();
        records.peek().is_some() && records.all(|it| it.fields.iter().all(|it| !it.is_mutable))
    }
}

/// Whether matching in `phrase` neither fails nor looks at anything that can change.
fn always_matches(db: &Database, phrase: Phrase) -> bool {
    let body = hir::body(db, phrase);
    let is_stable = |pat: &Pat| !matches!(pat, Pat::Record(_) | Pat::Array(_) | Pat::Lazy { .. });
    let is_plain = |pat: &Pat| matches!(pat, Pat::Var(_) | Pat::Wildcard | Pat::Annotated { .. });
    let is_checked = db.settings().types != hir::settings::Typing::Off;
    let has_guard = |expr: &Expr| matches!(expr, Expr::Match { cases, .. } | Expr::Function(cases) if cases.iter().any(|it| it.guard.is_some()));
    types::is_well_typed(db, phrase)
        && body.pats.values().all(is_stable)
        && (is_checked || body.pats.values().all(is_plain) && !body.exprs.values().any(has_guard))
        && types::diagnostics(db, phrase).iter().all(|it| it.code != Code::MissingCase)
}

/// Whether comparing with `expr` looks at no part of a value.
fn is_flat(db: &Database, phrase: Phrase, expr: ExprId) -> bool {
    let is_flat_type = |ty: Type| {
        matches!(ty.shape(db), Shape::Named { definition, .. }
            if definition.phrase.module(db) != hir::ModuleId::File
                && matches!(definition.name.as_str(), "int" | "float" | "char" | "string" | "bool"))
    };
    match &hir::body(db, phrase)[expr] {
        Expr::Literal(_) | Expr::Constructor { argument: None, .. } => true,
        Expr::List(items) => items.is_empty(),
        _ => Type::of_expr(db, phrase, expr).is_some_and(is_flat_type),
    }
}

fn callee_symbol(db: &Database, phrase: Phrase, callee: ExprId) -> Option<Symbol> {
    let body = hir::body(db, phrase);
    let Expr::Var(variable) = body[body.essence(callee)] else { return None };
    Symbol::of_variable(db, phrase, variable)
}

/// How many arguments a function collects before it does anything. 0 if that is not known.
fn arity(db: &Database, symbol: &Symbol) -> usize {
    let body = hir::body(db, symbol.phrase());
    if let hir::Item::External { ty, .. } = body.item {
        let result = |ty: &hir::TypeRefId| match body[*ty] {
            TypeRef::Arrow(_, result) => Some(result),
            _ => None,
        };
        return std::iter::successors(Some(ty), result).count() - 1;
    }
    symbol.value(db).map_or(0, |value| spine(body, value).0)
}

/// Follows `fun a -> fun b -> …` to its number of parameters and its last function. Gives up at a
/// pattern, which may fail before the last argument comes.
fn spine(body: &Body, mut expr: ExprId) -> (usize, Option<ExprId>) {
    let (mut count, mut last) = (0, None);
    loop {
        expr = body.essence(expr);
        match &body[expr] {
            Expr::Function(_) => return (count + 1, Some(expr)),
            Expr::Fun { params, body: inner, .. } => {
                let is_plain = |it: &&PatId| {
                    matches!(body[body.unannotated_pat(**it)], Pat::Var(_) | Pat::Wildcard)
                };
                match params.iter().take_while(is_plain).count() {
                    plain if plain == params.len() => {}
                    plain => {
                        return (count + plain + 1, (plain + 1 == params.len()).then_some(expr));
                    }
                }
                (count, last, expr) = (count + params.len(), Some(expr), *inner);
            }
            _ => return (count, last),
        }
    }
}
