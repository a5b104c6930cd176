//! The code that never ran.

use hir::{Case, Database, Expr, ExprId};
use syntax::TextRange;

use crate::Runner;

/// The outermost bodies and branches that the run never entered, in order.
pub fn never_ran(db: &Database, runner: &Runner) -> Vec<TextRange> {
    let has_run = runner.session.coverage();
    let mut ranges = Vec::new();
    for (phrase, start) in db.phrases() {
        let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
        if !body.is_opaque && !body.has_syntax_error {
            let branches =
                body.exprs.values().flat_map(branches).filter(|it| !has_run(phrase, *it));
            ranges.extend(branches.map(|branch| map.expr(branch) + start));
        }
    }
    ranges.sort_by_key(|range| (range.start(), std::cmp::Reverse(range.end())));
    ranges.dedup_by(|inner, outer| outer.contains_range(*inner));
    ranges
}

/// The parts of `expr` that evaluating it may leave out.
fn branches(expr: &Expr) -> Vec<ExprId> {
    let bodies = |cases: &[Case]| cases.iter().map(|case| case.body).collect();
    match expr {
        Expr::Fun { body, .. } | Expr::Lazy(body) => vec![*body],
        Expr::While { body, .. } | Expr::For { body, .. } => vec![*body],
        Expr::If { then_branch, else_branch, .. } => {
            [*then_branch].into_iter().chain(*else_branch).collect()
        }
        Expr::Function(cases) | Expr::Match { cases, .. } | Expr::Try { cases, .. } => {
            bodies(cases)
        }
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;

    #[test]
    fn marks_the_outermost_code_that_never_ran() {
        let fixture =
            Fixture::new("let f x = if x then 1 else 2\nlet g y = if y then 1 else 2;; f true");
        let marked = fixture.marked(super::never_ran(&fixture.db, &fixture.run()));
        assert_eq!(
            marked,
            "let f x = if x then 1 else «2»\nlet g y = «if y then 1 else 2»;; f true"
        );
    }
}
