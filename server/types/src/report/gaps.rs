//! Slips that leave a phrase well typed, and show only as gaps in its matches. Each is undone in a
//! copy of the phrase, and reported in place of the gaps if that closes them.

use hir::{Diagnostic, Expr, ExprId};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::Severity;

use crate::coverage::Gap;
use crate::graph::Site;
use crate::infer::Inference;
use crate::slips::{
    Draft, Slip, bracketed_cons, cases, enclosing_cases, swallowed, swallowed_by_layout,
    without_brackets,
};
use crate::source::Source;

/// Each trial infers the phrase again.
const MAX_TRIALS: usize = 12;

/// The slips behind `all` of the phrase's gaps, and the matches whose gaps they account for.
pub(super) fn explain(
    inference: &Inference,
    source: &Source,
    all: &[&Gap],
) -> (Vec<Diagnostic>, FxHashSet<Site>) {
    let by_site = all.iter().map(|gap| (gap.site, *gap)).collect();
    let mut search = Search {
        inference,
        source,
        by_site,
        trials: 0,
        found: Vec::new(),
        explained: FxHashSet::default(),
    };
    for gap in all {
        if let Site::Expr(expr) = gap.site {
            search.unreachable_cases(expr, gap);
            search.brackets(expr, gap);
        }
    }
    for (inner, _) in source.body.exprs.iter() {
        search.cases_lined_up_with_outer(inner);
    }
    (search.found, search.explained)
}

struct Search<'a, 'b> {
    inference: &'a Inference<'b>,
    source: &'a Source<'a>,
    by_site: FxHashMap<Site, &'a Gap>,
    trials: usize,
    found: Vec<Diagnostic>,
    explained: FxHashSet<Site>,
}

impl Search<'_, '_> {
    /// Cases that no value reaches in `inner`, and that an outer `match` lacks.
    fn unreachable_cases(&mut self, inner: ExprId, gap: &Gap) {
        let source = self.source;
        let Some(own) = cases(&source.body[inner]) else { return };
        let unreachable: FxHashSet<_> = gap.unreachable.iter().collect();
        let Some(index) = own.iter().position(|it| unreachable.contains(&it.pat)) else { return };
        let outers = std::iter::successors(enclosing_cases(source, inner), |it| {
            enclosing_cases(source, *it)
        });
        for outer in outers.take(MAX_TRIALS) {
            if self.by_site.get(&Site::Expr(outer)).is_none_or(|it| it.missing.is_empty()) {
                continue;
            }
            let Some(slip) = swallowed(source, outer, inner, index, 0) else { return };
            let Some(left) = self.gaps_without(&slip) else { continue };
            let is_reached = left.iter().all(|it| !it.unreachable.contains(&own[index].pat));
            if is_reached {
                return self.report(slip, &[inner, outer]);
            }
        }
    }

    /// A `match` that lacks cases because of its `[h :: t]`.
    fn brackets(&mut self, expr: ExprId, gap: &Gap) {
        let body = self.source.body;
        let (Expr::Match { cases, .. } | Expr::Function(cases)) = &body[expr] else { return };
        if gap.missing.is_empty() {
            return;
        }
        let mut pending: Vec<_> = cases.iter().rev().map(|it| it.pat).collect();
        let mut bracketed = Vec::new();
        while let Some(pat) = pending.pop() {
            bracketed.extend(bracketed_cons(body, pat));
            pending.extend(body[pat].parts().into_iter().rev());
        }
        let Some(slip) = without_brackets(self.source, &bracketed) else { return };
        let Some(left) = self.gaps_without(&slip) else { return };
        if left.iter().all(|it| it.site != gap.site || it.missing.len() < gap.missing.len()) {
            self.report(slip, &[expr]);
        }
    }

    fn cases_lined_up_with_outer(&mut self, inner: ExprId) {
        let Some(outer) = enclosing_cases(self.source, inner) else { return };
        let has_gap = [inner, outer].iter().any(|it| self.by_site.contains_key(&Site::Expr(*it)));
        if has_gap
            && !self.explained.contains(&Site::Expr(inner))
            && let Some(slip) = swallowed_by_layout(self.source, inner)
        {
            self.report(slip, &[inner, outer]);
        }
    }

    /// The gaps that are left once `slip` is undone. None if the phrase is then ill typed.
    fn gaps_without(&mut self, slip: &Slip) -> Option<Vec<Gap>> {
        self.trials += 1;
        if self.trials > MAX_TRIALS {
            return None;
        }
        slip.gaps_left(self.inference, &Draft::new(self.source.body))
    }

    fn report(&mut self, slip: Slip, matches: &[ExprId]) {
        self.explained.extend(matches.iter().copied().map(Site::Expr));
        self.found.push(Diagnostic { severity: Severity::Warning, ..slip.diagnostic });
    }
}
