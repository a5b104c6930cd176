//! ```text
//! let f a b = 2 * «(a + b)»    =>    let helper a b = a + b
//!
//!                                    let f a b = 2 * helper a b
//! ```
//!
//! The parameters are the selection's free variables, but for the globals, which it still sees.

use hir::{Expr, ExprId, Fix, Variable};
use syntax::operator::standalone;
use syntax::{SyntaxKind, TextRange, TextSize};

use super::Context;
use super::rewrite::{Piece, Rewrite, pieces};
use crate::tokens::{Token, indentation, line_breaks, newline, starts_line, tokens_in};

pub(super) fn extract_function(cx: &Context) -> Option<Fix> {
    let expr = cx.selected().filter(|it| cx.is_movable(*it) && !cx.is_in_recursive_value(*it))?;
    let is_opened = cx.body.ancestors(expr).any(|it| matches!(cx.body[it], Expr::Open { .. }));
    if is_opened || matches!(cx.body[expr], Expr::Var(_)) {
        return None;
    }
    let local = |(_, variable)| match variable {
        Variable::Local(binding) => Some(binding),
        Variable::Outer(_) => None,
    };
    let mut free: Vec<_> = cx.body.free_uses(expr).filter_map(local).collect();
    free.sort();
    free.dedup();
    let name = cx.fresh_name("helper");
    let names: Vec<_> = free.iter().map(|it| standalone(&cx.body[*it].name)).collect();
    let call =
        format!("{name} {}", if names.is_empty() { "()".to_owned() } else { names.join(" ") });

    // A local function is typed as a global one would be, so it is tried out in place.
    let mut trial = pieces!["let ", name, if free.is_empty() { " ()" } else { "" }];
    for binding in free {
        trial.extend(pieces![" ", Piece::Binder(cx.map.pat(cx.body[binding].pat) + cx.start)]);
    }
    trial.extend(pieces![" = ", Piece::Term(pieces![cx.bare(expr)]), " in ", call.as_str()]);
    Rewrite::new(cx).replace_expr(expr, trial).offer("")?;

    let replacement = Rewrite::new(cx).replace_expr(expr, pieces![call.as_str()]);
    let mut fix = replacement.leaving_out(cx.bare(expr)).offer("Extract to a function")?;
    let place = insertion_point(cx);
    let definition = definition(cx, &call, expr, place)?;
    match fix.edits.first_mut() {
        Some((range, text)) if range.start() == place => text.insert_str(0, &definition),
        _ => fix.edits.insert(0, (TextRange::empty(place), definition)),
    }
    Some(fix)
}

/// The new phrase, with what parts it from the old one.
fn definition(cx: &Context, head: &str, expr: ExprId, place: TextSize) -> Option<String> {
    let (text, range) = (cx.db.text(), cx.bare(expr));
    let (value, end) = (cx.text(range), newline(text));
    let (margin, old) = (indentation(text, place), indentation(text, range.start()));
    let has_long_string = tokens_in(&cx.phrase.syntax(cx.db).syntax())
        .any(|it| it.kind() == SyntaxKind::STRING && line_breaks(it.text()) > 0);
    let body = match line_breaks(value) {
        0 => format!(" {value}"),
        _ if has_long_string => format!("{end}{margin}  {value}"),
        _ => format!(
            "{end}{margin}  {}",
            value.replace(&format!("{end}{old}"), &format!("{end}{margin}  "))
        ),
    };
    let separator = if matches!(cx.body.item, hir::Item::Expr(_)) { ";;" } else { "" };
    (!value.ends_with(';')).then(|| format!("let {head} ={body}{separator}{end}{end}{margin}"))
}

/// Above the phrase and the comments that are about it.
fn insertion_point(cx: &Context) -> TextSize {
    let before = |offset: TextSize| {
        Token::at(cx.db, offset.checked_sub(1.into()).filter(|it| *it >= cx.start)?)
    };
    let comment_above = |offset: &TextSize| {
        let gap = before(*offset).filter(|it| it.kind() == SyntaxKind::WHITESPACE);
        let gap = gap.filter(|it| line_breaks(it.syntax.text()) <= 1)?;
        let comment = before(gap.range.start()).filter(|it| it.syntax.text().starts_with("(*"))?;
        let text = comment.syntax.text();
        let is_ours = crate::expected::stated(text).is_none() && !text.contains("nanocaml:");
        Some(comment.range.start()).filter(|it| is_ours && starts_line(cx.db.text(), *it))
    };
    let item = cx.map.item.start() + cx.start;
    std::iter::successors(Some(item), comment_above).last().unwrap_or(item)
}
