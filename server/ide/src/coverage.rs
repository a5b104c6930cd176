//! The branches that were missed in code that ran.

use eval::Cause;
use hir::settings::Model;
use hir::{Case, Database, Expr, ExprId, Phrase};
use syntax::TextRange;

use crate::{Runner, phrase_errors};

/// The branches that the run could have taken and never did, in order. A function that was never
/// entered has none, and neither has a `lazy` that was never forced.
pub fn never_ran(db: &Database, runner: &Runner) -> Vec<TextRange> {
    let has_run = runner.session.coverage();
    let mut ranges = Vec::new();
    for (phrase, start) in db.phrases() {
        let missed = missed_branches(db, phrase, &|expr| has_run(phrase, expr));
        if !missed.is_empty() && could_run(db, runner, phrase) {
            let map = hir::source_map(db, phrase);
            ranges.extend(missed.into_iter().map(|branch| map.expr(branch) + start));
        }
    }
    ranges.sort_by_key(|range| range.start());
    ranges
}

fn missed_branches(db: &Database, phrase: Phrase, has_run: &dyn Fn(ExprId) -> bool) -> Vec<ExprId> {
    let body = hir::body(db, phrase);
    let substitutes = db.settings().model == Model::Substitution;
    // Substitution leaves no variable to evaluate, so there each one counts as having run.
    let proves_entry = |part| has_run(part) && !(substitutes && matches!(body[part], Expr::Var(_)));
    let mut missed = Vec::new();
    for (id, expr) in body.exprs.iter() {
        let branches = branches(expr);
        let made_a_choice = match expr {
            // It has a value as soon as its closure is made.
            Expr::Function(_) => branches.iter().copied().any(proves_entry),
            // If it took no branch at all, it failed before it could choose.
            Expr::Match { .. } | Expr::If { else_branch: Some(_), .. } => {
                has_run(id) && branches.iter().copied().any(has_run)
            }
            _ => !branches.is_empty() && has_run(id),
        };
        if made_a_choice {
            missed.extend(branches.into_iter().filter(|branch| !has_run(*branch)));
        }
    }
    missed
}

/// A phrase with a static error, or one that needs a value that failed, has its own message.
fn could_run(db: &Database, runner: &Runner, phrase: Phrase) -> bool {
    let Some(outcome) = runner.session.outcome(phrase) else { return false };
    let lacks_value = outcome.result.as_ref().is_err_and(|failure| {
        matches!(failure.cause, Cause::Dependency(_) | Cause::SkippedEffect(_))
    });
    !lacks_value && !hir::body(db, phrase).is_opaque && phrase_errors(db, phrase).is_empty()
}

/// The parts of `expr` that running it may leave out.
fn branches(expr: &Expr) -> Vec<ExprId> {
    let bodies = |cases: &[Case]| cases.iter().map(|case| case.body).collect();
    match expr {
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

    /// Checks both evaluators, on a text with `«` and `»` around what is to be marked.
    #[track_caller]
    fn check(marked: &str) {
        for settings in ["", "(* nanocaml: desugar=on *)", "(* nanocaml: model=subst *)"] {
            let expected = format!("{settings} {marked}");
            let fixture = Fixture::new(&expected.replace(['«', '»'], ""));
            assert_eq!(
                fixture.db.settings() == Fixture::new("").db.settings(),
                settings.is_empty()
            );
            assert_eq!(fixture.marked(super::never_ran(&fixture.db, &fixture.run())), expected);
        }
    }

    #[test]
    fn marks_the_branches_that_were_missed() {
        check("let f x = if x then 1 else «2»;; f true");
        check("let f k = function 0 -> 1 | n -> «if n > k then 2 else 3»;; f 1 0");
        check("let n = match [] with [] -> 0 | _ -> «1»");
        check("let n = try 1 with _ -> «2»");
        check("for i = 1 to 0 do «print_int i» done; if 1 > 2 then «print_int 1»");
        check("let l = lazy (if 1 < 2 then 1 else «2»);; Lazy.force l");
    }

    #[test]
    fn leaves_alone_what_was_never_entered() {
        check("let g y = if y then 1 else 2");
        check("let g = function 0 -> 1 | n -> n");
        check("let g a = function 0 -> a | _ -> 1;; g 1");
        check(
            "let f x = let go = function 0 -> 1 | _ -> 2 in fun y -> if y then go x else 0;; f 1",
        );
        check("let l = List.map (fun x -> match x with 0 -> 1 | _ -> 2) []");
        check("let l = lazy (if true then 1 else 2)");
        check("let n = failwith \"no\"; if true then 1 else 2");
    }

    #[test]
    fn leaves_alone_a_choice_that_failed_before_it_was_made() {
        check("let n = if failwith \"todo\" then 1 else 2");
        check("let f l = match List.hd l with 0 -> 1 | _ -> 2;; f []");
    }

    #[test]
    fn leaves_alone_a_phrase_that_could_not_run() {
        check("let n = if true then 1 else nowhere");
        check("let n = if true then 1 else (2 +");
        check("let a = 1 / 0 let b = if a > 0 then 1 else 2");
    }
}
