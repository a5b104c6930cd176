//! ```text
//! print_int («a * b» + 1)    =>    let value = a * b in print_int (value + 1)
//! ```
//!
//! The `let` goes as far out as it can without changing when, or whether, the selection runs. For
//! a run of statements, that is where they stand.

use hir::{BindingKind, Expr, ExprId, Fix, Variable};
use syntax::{TextRange, TextSize};

use super::Context;
use super::effects::Effect;
use super::rewrite::{Piece, Rewrite, pieces};
use super::selection::Statements;
use crate::tokens::{indentation, line_breaks, newline, starts_line};

const TITLE: &str = "Extract to `let`";

pub(super) fn extract_let(cx: &Context) -> Option<Fix> {
    extract_expression(cx).or_else(|| extract_statements(cx))
}

fn extract_expression(cx: &Context) -> Option<Fix> {
    let expr = cx.selected().filter(|it| cx.is_movable(*it) && !cx.is_in_recursive_value(*it))?;
    let effect = cx.effect(expr);
    let mut anchor = expr;
    for parent in cx.body.ancestors(expr) {
        if is_statement(cx, parent, anchor) || !cx.can_precede(parent, anchor, effect) {
            break;
        }
        anchor = parent;
    }
    // `let value = f x in value` gains nothing, and is no longer a tail call.
    if anchor == expr && effect != Effect::None {
        return None;
    }

    let (name, range) = (cx.fresh_name("value"), cx.bare(anchor));
    let value = Piece::Term(pieces![cx.bare(expr)]);
    let head = pieces!["let ", name.as_str(), " = ", value, " in", gap(cx, range.start())];
    let place = if anchor == expr { range } else { cx.whole(expr) };
    let rewrite = Rewrite::new(cx)
        .replace(TextRange::empty(range.start()), head)
        .replace(place, vec![Piece::Term(pieces![name])]);
    // In a sequence, the `let` may as well reach to its end.
    let in_sequence = cx.whole(anchor) == range
        && cx.parent(anchor).is_some_and(|it| matches!(cx.body[it], Expr::Seq(_)));
    (if in_sequence { rewrite } else { rewrite.keep_together(range) }).offer(TITLE)
}

fn extract_statements(cx: &Context) -> Option<Fix> {
    let Statements { range, block, last, .. } = cx.selected_statements()?;
    if cx.is_in_recursive_value(block) || is_in_tail_position(cx, last) && may_recurse(cx, last) {
        return None;
    }
    let name = cx.fresh_name("value");
    let gap = gap(cx, range.start());
    let value = Piece::Term(pieces![range]);
    let mut pieces = if line_breaks(cx.text(range)) > 0 && line_breaks(&gap) > 0 {
        pieces![format!("let {name} ={gap}  "), value, format!("{gap}in")]
    } else {
        pieces![format!("let {name} = "), value, " in"]
    };
    pieces.extend(pieces![gap, name]);
    Rewrite::new(cx).replace(range, pieces).offer(TITLE)
}

/// What follows the `in` of a `let` that starts at `offset`.
fn gap(cx: &Context, offset: TextSize) -> String {
    let text = cx.db.text();
    match starts_line(text, offset) {
        true => format!("{}{}", newline(text), indentation(text, offset)),
        false => " ".to_owned(),
    }
}

/// Whether `part` stands where a reader expects a `let`, so that it need go no further out.
fn is_statement(cx: &Context, parent: ExprId, part: ExprId) -> bool {
    match cx.body[parent] {
        Expr::Let { body, .. } => body == part,
        ref other => matches!(other, Expr::Seq(_)),
    }
}

/// Whether the value of `expr` is the result of its function, with nothing left to do.
fn is_in_tail_position(cx: &Context, expr: ExprId) -> bool {
    let mut part = expr;
    for parent in cx.body.ancestors(expr) {
        let is_last = match &cx.body[parent] {
            Expr::Fun { .. } | Expr::Function(_) => return true,
            Expr::Seq(items) => items.last() == Some(&part),
            Expr::Let { body, .. } => *body == part,
            Expr::If { condition, .. } => *condition != part,
            Expr::Match { cases, .. } | Expr::Try { cases, .. } => {
                cases.iter().any(|case| case.body == part)
            }
            Expr::Apply { callee, arguments, .. } => {
                cx.is_special(*callee) && arguments.last() == Some(&part)
            }
            other => matches!(other, Expr::Annotated { .. } | Expr::Open { .. }),
        };
        if !is_last {
            return false;
        }
        part = parent;
    }
    false
}

/// Whether `expr` may lead back to the function that it is in, by name or through a continuation.
/// A loop that is written so needs its tail call.
fn may_recurse(cx: &Context, expr: ExprId) -> bool {
    let around = cx.definitions().filter(|it| it.group.is_rec && cx.body.contains(it.value, expr));
    let pats = around.flat_map(|it| &it.group.bindings).map(|it| it.0);
    let recursive: Vec<_> = pats.filter_map(|pat| cx.body.sole_binding(pat)).collect();
    let local = |expr| match cx.body[expr] {
        Expr::Var(Variable::Local(binding)) => Some(binding),
        _ => None,
    };
    cx.body.subtree(expr).any(|part| match cx.body[part] {
        Expr::Apply { callee, .. } => local(callee).is_some_and(|it| {
            let binding = &cx.body[it];
            binding.kind != BindingKind::Let
                || binding.introducer.is_some_and(|it| matches!(cx.body[it], Expr::Rec { .. }))
        }),
        _ => local(part).is_some_and(|it| recursive.contains(&it)),
    })
}
