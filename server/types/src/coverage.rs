//! The values that patterns leave out, and the patterns that no value reaches.

mod matrix;
mod pattern;
mod redundancy;
mod witness;

use hir::{Case, Definitions, Expr, Item, Pat, PatId};

use crate::graph::Site;
use crate::infer::Inference;
use matrix::Matrix;
use pattern::{Outcome, Patterns};
pub(crate) use redundancy::Redundancy;
pub(crate) use witness::MissingCase;

/// The steps for one phrase, beyond those that grow with its size. Coverage is NP-hard, and a match
/// that runs out of steps gets no warning.
const MAX_STEPS: usize = 500_000;

/// What is wrong with one set of cases, or with one pattern of a `fun` or a `let`.
pub(crate) struct Gap {
    pub site: Site,
    pub missing: Vec<MissingCase>,
    pub has_guard: bool,
    /// Whole cases, or else alternatives of or-patterns.
    pub unreachable: Vec<PatId>,
}

/// The phrase must be well typed.
pub(crate) fn gaps(inference: &Inference) -> Vec<Gap> {
    let body = inference.body;
    let mut coverage =
        Coverage { inference, steps: MAX_STEPS + 50 * body.pats.len(), gaps: Vec::new() };
    if let Item::Let(definitions) = &body.item {
        coverage.definitions(definitions);
    }
    for (id, expr) in body.exprs.iter() {
        match expr {
            Expr::Match { cases, .. } | Expr::Function(cases) => {
                coverage.cases(Site::Expr(id), cases, true)
            }
            Expr::Try { cases, .. } => coverage.cases(Site::Expr(id), cases, false),
            Expr::Fun { params, body, .. } => {
                params.iter().for_each(|it| coverage.single(*it, *body))
            }
            Expr::Let { definitions, .. } => coverage.definitions(definitions),
            _ => {}
        }
    }
    coverage.gaps
}

struct Coverage<'a> {
    inference: &'a Inference<'a>,
    steps: usize,
    gaps: Vec<Gap>,
}

impl Coverage<'_> {
    fn definitions(&mut self, definitions: &Definitions) {
        definitions.bindings.iter().for_each(|(pat, value)| self.single(*pat, *value));
    }

    fn single(&mut self, pat: PatId, body: hir::ExprId) {
        if !matches!(self.inference.body[pat], Pat::Var(_) | Pat::Wildcard) {
            self.cases(Site::Pat(pat), &[Case { pat, guard: None, body }], true);
        }
    }

    fn cases(&mut self, site: Site, cases: &[Case], must_cover: bool) {
        let gap = self.gap(site, cases, must_cover);
        self.gaps.extend(gap.filter(|gap| !gap.missing.is_empty() || !gap.unreachable.is_empty()));
    }

    fn gap(&mut self, site: Site, cases: &[Case], must_cover: bool) -> Option<Gap> {
        let mut patterns = Patterns::new(self.inference, &mut self.steps);
        let mut lower = |outcome| {
            let rows = cases
                .iter()
                .map(|case| Some((patterns.of_case(case.pat, outcome)?, case.guard.is_some())));
            rows.collect::<Option<Vec<_>>>()
        };
        let (values, exceptions) = (lower(Outcome::Value)?, lower(Outcome::Exception)?);
        let mut matrix = Matrix::new(patterns);
        let witnesses = matrix.cover(&values)?;
        matrix.cover(&exceptions)?;

        let mut unreachable = Vec::new();
        let mut pending: Vec<_> = cases.iter().map(|case| (case.pat, true)).collect();
        while let Some((pat, is_tracked)) = pending.pop() {
            if is_tracked && !matrix.reached.contains(&pat) {
                unreachable.push(pat);
                continue;
            }
            let pat = &self.inference.body[pat];
            pending.extend(pat.parts().into_iter().map(|part| (part, matches!(pat, Pat::Or(..)))));
        }
        let missing =
            witnesses.iter().filter(|_| must_cover).map(|it| matrix.patterns.describe(*it));
        Some(Gap {
            site,
            missing: missing.collect(),
            has_guard: values.iter().any(|it| it.1),
            unreachable,
        })
    }
}
