//! A plain variable that is assigned to, as if it were a reference.

use hir::{BindingKind, Diagnostic, Expr, ExprId, Item, Literal, Namespace, Pat, Variable};
use syntax::Code;

use super::operators::operator;
use super::{Edit, Slip, insert, surround};
use crate::infer::Inference;
use crate::source::Source;

/// How far out from a comparison its use is looked for.
const MAX_DEPTH: usize = 64;

/// What one mention of the variable does with it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    /// `x := v`, `incr x` or `decr x`.
    Assigned,
    /// `x = v` as a statement. Holds the comparison.
    Compared(ExprId),
    /// `!x`.
    Dereferenced,
    Read,
}

/// `expr` is the assignment, or the variable in it.
pub(crate) fn missing_ref(
    source: &Source,
    inference: &mut Inference,
    expr: ExprId,
) -> Option<Slip> {
    let body = source.body;
    let target = match &body[expr] {
        Expr::Apply { arguments, .. } => *arguments.first()?,
        _ => expr,
    };
    let Expr::Var(variable) = body[target] else { return None };
    if usage(source, inference, target) == Usage::Read {
        return None;
    }
    let ty = inference.variable(variable)?;
    if inference.solver.head(ty) == inference.builtins.r#ref {
        return None;
    }
    let kind = match variable {
        Variable::Local(binding) => body[binding].kind,
        Variable::Outer(_) => BindingKind::Global,
    };
    let mentions = body.exprs.iter().filter(|it| *it.1 == body[target]);
    let usages: Vec<_> = mentions.map(|(id, _)| (id, usage(source, inference, id))).collect();
    let changes = usages.iter().filter(|(_, usage)| match usage {
        // A parameter that is given `:=` is a reference, and lacks a `!` elsewhere.
        Usage::Assigned => !matches!(kind, BindingKind::Parameter | BindingKind::Case),
        Usage::Compared(_) => true,
        Usage::Dereferenced | Usage::Read => false,
    });
    let (target, written) = *changes.min_by_key(|it| it.0 != target)?;

    let name = body.variable_name(variable);
    let message = match written {
        Usage::Compared(_) => format!("`=` only compares, and `{name}` cannot be changed"),
        _ => format!("`{name}` cannot be changed, since it is not a reference"),
    };
    let help = match kind {
        BindingKind::LoopIndex => {
            "a `for` loop sets its own index; use `while` with a `ref` to set it yourself"
                .to_owned()
        }
        _ => format!(
            "it needs a `ref`: define `let {name} = ref …`, set it with `{name} := …`, and read \
             it with `!{name}`"
        ),
    };
    let assignment = source.parent(target)?;
    let mut diagnostic =
        Diagnostic::new(Code::MissingRef, source.whole(assignment), message).help(help);
    let definition = match variable {
        Variable::Local(binding) => Some(source.phrase.span(source.map.pat(body[binding].pat))),
        Variable::Outer(reference) => inference
            .definer(reference)
            .filter(|_| inference.library_name(target).is_none())
            .map(|phrase| hir::Definition { phrase, name: name.clone() })
            .and_then(|it| it.span(inference.db, Namespace::Value)),
    };
    if let Some(definition) = definition {
        diagnostic = diagnostic.label(definition, "defined here, without `ref`");
    }
    if let Some(edits) = edits(source, variable, &usages) {
        diagnostic = diagnostic.fix(format!("Make `{name}` a reference"), edits);
    }
    Some(Slip::telling(diagnostic, move |draft| {
        for (mention, usage) in usages.iter().filter(|it| it.1 != Usage::Read) {
            let value = draft.moved(*mention);
            draft.call_stdlib(*mention, "ref", &[value]);
            if let Usage::Compared(comparison) = usage
                && let Expr::Apply { arguments, .. } = draft.body[*comparison].clone()
            {
                draft.call_stdlib(*comparison, ":=", &arguments);
            }
        }
    }))
}

fn usage(source: &Source, inference: &Inference, mention: ExprId) -> Usage {
    let Some(parent) = source.parent(mention) else { return Usage::Read };
    let Expr::Apply { callee, arguments, .. } = &source.body[parent] else { return Usage::Read };
    match inference.library_name(*callee).filter(|_| arguments.first() == Some(&mention)) {
        Some(":=" | "incr" | "decr") => Usage::Assigned,
        Some("!") => Usage::Dereferenced,
        Some("=")
            if operator(source, inference, parent).is_some()
                && is_statement(source, parent, mention) =>
        {
            Usage::Compared(parent)
        }
        _ => Usage::Read,
    }
}

/// Whether the syntax shows that nothing uses the value of `comparison`, which is `target = …`.
fn is_statement(source: &Source, comparison: ExprId, target: ExprId) -> bool {
    let body = source.body;
    let mut expr = comparison;
    let is_for_effect = |bindings: &[(hir::PatId, ExprId)], value| {
        bindings.iter().any(|it| it.1 == value && body[it.0] == Pat::Literal(Literal::Unit))
    };
    for parent in source.ancestors(expr).take(MAX_DEPTH) {
        match &body[parent] {
            Expr::Seq(items) if items.last() != Some(&expr) => return true,
            Expr::While { body, .. } | Expr::For { body, .. } => return *body == expr,
            Expr::Let { definitions, body } if *body != expr => {
                return is_for_effect(&definitions.bindings, expr);
            }
            Expr::If { condition, .. } if *condition == expr => return false,
            Expr::Match { cases, .. }
                if cases.binary_search_by_key(&expr, |it| it.body).is_err() =>
            {
                return false;
            }
            Expr::Seq(_) | Expr::Let { .. } | Expr::If { .. } | Expr::Match { .. } => expr = parent,
            // A function may well end in a comparison, but hardly in `x = x + 1`.
            Expr::Fun { .. } => {
                let mut parts = body.subtree(comparison);
                return parts.any(|it| it != target && body[it] == body[target]);
            }
            _ => return false,
        }
    }
    matches!(&body.item, Item::Let(definitions) if is_for_effect(&definitions.bindings, expr))
}

/// A fix stays within its phrase, so only a variable of a local `let` has one.
fn edits(source: &Source, variable: Variable, usages: &[(ExprId, Usage)]) -> Option<Vec<Edit>> {
    let body = source.body;
    let Variable::Local(binding) = variable else { return None };
    let Expr::Let { definitions, .. } = &body[body[binding].introducer?] else { return None };
    let (_, value) = *definitions.bindings.iter().find(|it| it.0 == body[binding].pat)?;
    if body[value].is_function() || matches!(body[value], Expr::Annotated { .. }) {
        return None;
    }
    let mut edits = match super::calls::is_atom(source, value) {
        true => vec![insert(source.whole(value).start(), "ref ")],
        false => surround(source.whole(value), "ref (", ")").into(),
    };
    for (mention, usage) in usages {
        let start = source.map.expr(*mention).start();
        let parent = source.parent(*mention).map(|it| &body[it]);
        match (usage, parent) {
            // The pun `{ x }` has no room for a `!`.
            (Usage::Read, Some(Expr::Record { .. })) => return None,
            (Usage::Read, _) => edits.push(insert(start, super::operators::bang(source, start))),
            (Usage::Compared(_), Some(Expr::Apply { callee, .. })) => {
                let space = if source.line_before(source.map.expr(*callee).start()).ends_with(' ') {
                    ":="
                } else {
                    " := "
                };
                edits.push((source.map.expr(*callee), space.to_owned()));
            }
            _ => {}
        }
    }
    Some(edits)
}
