//! How likely a suspect is to be the slip. `docs/types.md` says how the weights were found.

use hir::{ApplyStyle, BindingKind, Expr, ExprId, Variable};

use crate::flaw::Mismatch;
use crate::graph::{Head, Site};
use crate::infer::Inference;
use crate::solver::Clash;
use crate::source::Source;

/// `mismatch` is the suspect's own, in the `trial` that excuses it. `current` does not excuse it.
pub(super) fn score(
    source: &Source,
    current: &Inference,
    trial: &mut Inference,
    mismatch: Mismatch,
) -> i32 {
    let (first, site) = (current.mismatches[0], mismatch.site);
    let origin = current.solver.graph[first.clash.actual].origin;
    let is_its_callee = |it| matches!(it, Site::Expr(it) if source.call_of(it).is_some_and(|call| Site::Expr(call.0) == site));
    let differs_outright = trial.solver.graph.find(mismatch.actual) == mismatch.clash.actual;
    let mut is_function = |ty| trial.solver.head(ty) == Head::Arrow;
    let is_uncalled = is_function(mismatch.actual) && !is_function(mismatch.expected);
    let is_format = |it: &Inference, ty| it.solver.graph[ty].head == it.builtins.format6;
    let has_format =
        |it: &Inference, clash: Clash| is_format(it, clash.actual) || is_format(it, clash.expected);
    let signs = weigh([
        // Excusing `printf` turns its format into a plain string, which is no one's slip.
        (has_format(trial, mismatch.clash) && !has_format(current, first.clash), -100),
        // One slip is likelier than two.
        (!trial.mismatches.is_empty(), -14),
        (site == first.site, 3),
        (origin.is_some_and(|it| it == site || is_its_callee(it)), 8),
        (differs_outright, 3),
        (is_uncalled, 13),
    ]);
    let Site::Expr(expr) = site else { return signs - 6 };

    let body = source.body;
    let call = source.call_of(expr);
    let is_operator = call.is_some_and(|(_, style, _)| style != ApplyStyle::Juxtaposed);
    let is_given_too_many =
        call.is_some_and(|(_, _, given)| trial.solver.takes_fewer(mismatch.actual, given.len()));
    let kind = match body[expr] {
        Expr::Var(Variable::Local(binding)) => Some(body[binding].kind),
        Expr::Var(Variable::Outer(_)) => Some(BindingKind::Global),
        _ => None,
    };
    let is_defined_name = matches!(kind, Some(BindingKind::Let | BindingKind::Global));
    let is_inside_first =
        matches!(first.site, Site::Expr(it) if it < expr && body.contains(it, expr));
    signs
        + weigh([
            (is_given_too_many, 16),
            (is_operator, 5),
            // Parameters and the variables of patterns are easily taken for one another.
            (kind.is_some() && !is_defined_name, 8),
            // A name that is used once stands for its definition, where the slip can be seen.
            (kind == Some(BindingKind::Let) && is_only_use(source, expr), -24),
            // A name whose type is nearly right is most likely the name that was meant.
            (is_defined_name && !differs_outright && !is_operator && !is_given_too_many, -18),
            // Brackets and the items of a tuple are easily one too many, or in the wrong order.
            (matches!(body[expr], Expr::List(_)), 15),
            (source.parent(expr).is_some_and(|it| matches!(body[it], Expr::Tuple(_))), 13),
            (body[expr].is_function(), -16),
            (body.children(expr).next().is_some(), -6),
            (is_inside_first, -10),
        ])
}

fn is_only_use(source: &Source, expr: ExprId) -> bool {
    source.body.exprs.iter().all(|(id, other)| id == expr || *other != source.body[expr])
}

fn weigh<const N: usize>(signs: [(bool, i32); N]) -> i32 {
    signs.iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum()
}
