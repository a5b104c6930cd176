//! ```text
//! print_int («a * b» + 1)    =>    let value = a * b in print_int (value + 1)
//! ```
//!
//! The `let` goes as far out as it can without changing when, or whether, the selection runs.

use hir::{Expr, ExprId, Fix};
use syntax::TextRange;

use super::Context;
use super::effects::Effect;
use super::rewrite::{Piece, Rewrite, pieces};
use crate::tokens::{indentation, newline, starts_line};

pub(super) fn extract_let(cx: &Context) -> Option<Fix> {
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

    let (text, name, range) = (cx.db.text(), cx.fresh_name("value"), cx.bare(anchor));
    let gap = match starts_line(text, range.start()) {
        true => format!("{}{}", newline(text), indentation(text, range.start())),
        false => " ".to_owned(),
    };
    let value = Piece::Term(pieces![cx.bare(expr)]);
    let head = pieces!["let ", name.as_str(), " = ", value, " in", gap];
    let place = if anchor == expr { range } else { cx.whole(expr) };
    let rewrite = Rewrite::new(cx)
        .replace(TextRange::empty(range.start()), head)
        .replace(place, vec![Piece::Term(pieces![name])]);
    // In a sequence, the `let` may as well reach to its end.
    let in_sequence = cx.whole(anchor) == range
        && cx.parent(anchor).is_some_and(|it| matches!(cx.body[it], Expr::Seq(_)));
    (if in_sequence { rewrite } else { rewrite.keep_together(range) }).offer("Extract to `let`")
}

/// Whether `part` stands where a reader expects a `let`, so that it need go no further out.
fn is_statement(cx: &Context, parent: ExprId, part: ExprId) -> bool {
    match cx.body[parent] {
        Expr::Let { body, .. } => body == part,
        ref other => matches!(other, Expr::Seq(_)),
    }
}
