//! The usual slips that show up as type errors. Each comes with a change to the terms that undoes
//! it, and is reported only if inference then does better.

mod brackets;
mod calls;
mod constructors;
mod data;
mod indexing;
mod layout;
mod logic;
mod mutation;
mod operators;
mod recursion;

use hir::{ApplyStyle, Body, Diagnostic, Expr, ExprId, Namespace, Qualifier, Reference, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{TextRange, TextSize};

use crate::coverage::{Gap, gaps};
use crate::graph::{Head, Site, Ty};
use crate::infer::Inference;
use crate::source::Source;
pub(crate) use brackets::{bracketed_cons, without_brackets};
pub(crate) use calls::missing_unit;
pub(crate) use constructors::parted_constructor;
pub(crate) use data::comma_list;
pub(crate) use indexing::subscript_of_parameter;
pub(crate) use layout::{cases, enclosing_cases, joined_lines, swallowed, swallowed_by_layout};
pub(crate) use logic::{chained_comparison, is_ordering};
pub(crate) use mutation::missing_ref;
pub(crate) use operators::assignment;

/// How many terms around a conflict are searched for slips.
const MAX_PLACES: usize = 40;

pub(crate) struct Slip {
    pub diagnostic: Diagnostic,
    /// Of the slips that mend a phrase equally well, the least doubtful is reported.
    pub doubt: usize,
    /// What is written is seldom anything but this slip, so it beats one that gives simpler types.
    pub is_telling: bool,
    undo: Box<dyn Fn(&mut Draft)>,
}

impl Slip {
    fn new(diagnostic: Diagnostic, doubt: usize, undo: impl Fn(&mut Draft) + 'static) -> Slip {
        Slip { diagnostic, doubt, is_telling: false, undo: Box::new(undo) }
    }

    /// The gaps in the matches of `draft` once this is undone. None if it is then ill typed.
    pub fn gaps_left(&self, inference: &Inference, draft: &Draft) -> Option<Vec<Gap>> {
        let draft = draft.with(self);
        let mut trial = Inference::run(inference.db, inference.solver.phrase, &draft.body, &[]);
        trial.conclude()?;
        Some(gaps(&trial))
    }

    fn telling(diagnostic: Diagnostic, undo: impl Fn(&mut Draft) + 'static) -> Slip {
        Slip { is_telling: true, ..Slip::new(diagnostic, 0, undo) }
    }
}

struct Finder<'a, 'b> {
    source: &'a Source<'a>,
    inference: &'a mut Inference<'b>,
    found: Vec<Slip>,
}

/// The slips that the syntax allows at `sites` and just around them.
pub(crate) fn near(
    source: &Source,
    inference: &mut Inference,
    draft: &Draft,
    sites: impl Iterator<Item = Site>,
) -> Vec<Slip> {
    let mut finder = Finder { source, inference, found: Vec::new() };
    let mut seen = FxHashSet::default();
    finder.bracketed_patterns();
    for (index, site) in sites.take(MAX_PLACES).enumerate() {
        let expr = match site {
            Site::Expr(expr) => expr,
            Site::Pat(pat) => {
                finder.commas_in_pattern(pat);
                finder.swallowed_cases(pat);
                continue;
            }
            Site::Type(_) => continue,
        };
        if index == 0 {
            finder.missing_rec(expr);
            finder.in_swallowed_case(expr, draft);
        }
        let places = [Some(expr), source.parent(expr)].into_iter().flatten();
        for place in places.filter(|it| draft.body[*it] == source.body[*it] && seen.insert(*it)) {
            finder.operators(place);
            finder.calls(place);
            finder.data(place);
            finder.bracketed_expr(place);
            finder.other_container(place);
            finder.logic(place);
            finder.missing_else(place);
            finder.found.extend(missing_ref(source, finder.inference, place));
        }
    }
    finder.subscripts(&seen);
    finder.found
}

impl Finder<'_, '_> {
    /// For a variable, the type that it is defined with, and not that of this use.
    fn own_type(&mut self, expr: ExprId) -> Option<Ty> {
        match self.source.body[expr] {
            Expr::Var(variable) => self.inference.variable(variable),
            _ => self.inference.exprs.get(expr).copied(),
        }
    }

    fn has_head(&mut self, expr: ExprId, head: Head) -> bool {
        self.own_type(expr).is_some_and(|ty| self.inference.solver.head(ty) == head)
    }
}

/// A copy of a phrase's terms that slips are undone in.
#[derive(Clone)]
pub(crate) struct Draft {
    pub body: Body,
    /// The written expression that each added one is a part of.
    added: FxHashMap<ExprId, ExprId>,
}

impl Draft {
    pub fn new(body: &Body) -> Draft {
        Draft { body: body.clone(), added: FxHashMap::default() }
    }

    pub fn with(&self, slip: &Slip) -> Draft {
        let mut draft = self.clone();
        (slip.undo)(&mut draft);
        draft
    }

    /// The term of the source that stands for `site`.
    pub fn written(&self, site: Site) -> Site {
        match site {
            Site::Expr(expr) => Site::Expr(self.added.get(&expr).copied().unwrap_or(expr)),
            _ => site,
        }
    }

    fn set(&mut self, at: ExprId, expr: Expr) {
        self.body.exprs[at] = expr;
    }

    fn add(&mut self, within: ExprId, expr: Expr) -> ExprId {
        let id = self.body.exprs.alloc(expr);
        self.added.insert(id, self.added.get(&within).copied().unwrap_or(within));
        id
    }

    /// A copy of the expression at `at`, to make room for one around it.
    fn moved(&mut self, at: ExprId) -> ExprId {
        self.add(at, self.body[at].clone())
    }

    fn stdlib(&mut self, name: &str) -> Expr {
        self.outer(Qualifier::None, name)
    }

    fn library(&mut self, module: &str, name: &str) -> Expr {
        self.outer(Qualifier::Implied(module.into()), name)
    }

    fn outer(&mut self, qualifier: Qualifier, name: &str) -> Expr {
        let reference = Reference { namespace: Namespace::Value, qualifier, name: name.into() };
        Expr::Var(Variable::Outer(self.body.references.alloc(reference)))
    }

    fn call_stdlib(&mut self, at: ExprId, name: &str, arguments: &[ExprId]) {
        let callee = self.stdlib(name);
        let callee = self.add(at, callee);
        self.set(at, call(callee, arguments));
    }
}

/// Without arguments, this has the type of `callee`.
fn call(callee: ExprId, arguments: &[ExprId]) -> Expr {
    Expr::Apply { callee, arguments: arguments.into(), style: ApplyStyle::Juxtaposed }
}

type Edit = (TextRange, String);

fn insert(offset: TextSize, text: &str) -> Edit {
    (TextRange::empty(offset), text.to_owned())
}

fn surround(range: TextRange, open: &str, close: &str) -> [Edit; 2] {
    [insert(range.start(), open), insert(range.end(), close)]
}
