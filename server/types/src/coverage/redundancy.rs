//! Whether a case that is being written could still be reached, with a constructor in its hole.

use hir::{Body, Case, Expr, PatId};

use super::MAX_STEPS;
use super::matrix::Matrix;
use super::pattern::{ANY, Outcome, Pattern, Patterns};
use crate::graph::Site;
use crate::infer::{Choice, Inference};

pub(crate) struct Redundancy<'a> {
    /// Up to the one that holds the hole.
    cases: &'a [Case],
    hole: PatId,
    /// Those that are left for all the constructors that are tried.
    steps: usize,
}

impl<'a> Redundancy<'a> {
    /// None if the hole is in no case, or a pattern may be ill typed.
    pub fn new(inference: &Inference<'a>, hole: PatId) -> Option<Self> {
        let has_bad_pattern = inference.mismatches.iter().any(|it| matches!(it.site, Site::Pat(_)));
        if has_bad_pattern || !inference.flaws.is_empty() {
            return None;
        }
        let body = inference.body;
        body.exprs.values().find_map(|expr| {
            let (Expr::Match { cases, .. } | Expr::Function(cases) | Expr::Try { cases, .. }) =
                expr
            else {
                return None;
            };
            let index = cases.iter().position(|case| holds(body, case.pat, hole))?;
            Some(Redundancy { cases: &cases[..=index], hole, steps: MAX_STEPS / 10 })
        })
    }

    /// Whether no value would reach `constructor`, which must have the hole's type. None if an
    /// error hides that, or the steps run out.
    pub fn with(&mut self, inference: &Inference, constructor: Choice) -> Option<bool> {
        let mut patterns = Patterns::new(inference, &mut self.steps);
        patterns.spend(self.cases.len())?;
        let has_argument = constructor.member(inference.db)?.arity() > 0;
        let parts = if has_argument { vec![ANY] } else { Vec::new() };
        let tagged = patterns.add(Pattern::Tagged(patterns.tag_of(constructor), parts));
        patterns.filling = Some((self.hole, patterns.add(Pattern::Written(self.hole, tagged))));

        let mut matrix = Matrix::new(patterns);
        for outcome in [Outcome::Value, Outcome::Exception] {
            let mut rows = Vec::new();
            for case in self.cases {
                rows.push((matrix.patterns.of_case(case.pat, outcome)?, case.guard.is_some()));
            }
            matrix.cover(&rows)?;
        }
        Some(!matrix.reached.contains(&self.hole))
    }
}

fn holds(body: &Body, pat: PatId, hole: PatId) -> bool {
    pat == hole || body[pat].parts().into_iter().any(|it| syntax::deeper(|| holds(body, it, hole)))
}
