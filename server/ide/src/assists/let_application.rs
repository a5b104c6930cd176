//! ```text
//! let x = a in b    <=>    (fun x -> b) a
//! ```
//!
//! Only `let` generalises, so a variable that is used at two types keeps its `let`.

use hir::{Expr, Fix, Pat, PatId};

use super::Context;
use super::rewrite::{Piece, Rewrite, pieces};

pub(super) fn let_to_application(cx: &Context) -> Option<Fix> {
    let definition = cx.definition_at_head()?;
    let (owner, group) = (definition.owner?, definition.group);
    let Expr::Let { body, .. } = cx.body[owner] else { return None };
    if group.is_rec
        || group.bindings.len() > 1
        || !cx.is_movable(definition.value)
        || cx.is_in_recursive_value(owner)
    {
        return None;
    }
    let argument = Piece::Term(cx.standalone_value(definition.value));
    let mut application = pieces!["(fun "];
    application.extend(parameter(cx, definition.pat));
    application.extend(pieces![
        " ->",
        cx.gap_before(body),
        Piece::Term(pieces![cx.whole(body)]),
        ") ",
        argument
    ]);
    Rewrite::new(cx).replace_expr(owner, application).offer("Turn `let` into an application")
}

pub(super) fn application_to_let(cx: &Context) -> Option<Fix> {
    let redex = |(id, expr): (hir::ExprId, &Expr)| {
        let Expr::Apply { callee, arguments, .. } = expr else { return None };
        let Expr::Fun { params, result: None, body, .. } = &cx.body[*callee] else { return None };
        let head = cx.bare(id).cover_offset(cx.whole(*body).start());
        let is_at_head =
            cx.range.end() <= cx.whole(*body).start() && head.contains(cx.range.start());
        let is_selected = cx.range == cx.bare(id);
        let ([param], [argument]) = (&params[..], &arguments[..]) else { return None };
        (is_at_head || is_selected).then_some((id, *param, *body, *argument))
    };
    let (application, param, body, argument) = cx.body.exprs.iter().find_map(redex)?;
    if !cx.is_movable(argument) || cx.is_in_recursive_value(application) {
        return None;
    }
    let pat = cx.map.pat(param) + cx.start;
    let (value, rest) =
        (Piece::Term(pieces![cx.bare(argument)]), Piece::Term(pieces![cx.whole(body)]));
    let definition = pieces!["let ", pat, " = ", value, " in", cx.gap_before(body), rest];
    let rewrite = Rewrite::new(cx).may_generalise().replace_expr(application, definition);
    rewrite.offer("Turn the application into `let`")
}

/// The pattern, with parentheses unless it can follow `fun` as it is.
fn parameter(cx: &Context, pat: PatId) -> Vec<Piece> {
    let range = cx.whole_pat(pat);
    let is_closed = range != cx.map.pat(pat) + cx.start
        || matches!(
            cx.body[pat],
            Pat::Var(_) | Pat::Wildcard | Pat::List(_) | Pat::Array(_) | Pat::Record(_)
        )
        || cx.body[pat] == Pat::Literal(hir::Literal::Unit);
    if is_closed { pieces![range] } else { pieces!["(", range, ")"] }
}
