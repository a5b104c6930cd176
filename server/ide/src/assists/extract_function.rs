//! ```text
//! let f a b = 2 * «(a + b)»    =>    let helper a b = a + b
//!
//!                                    let f a b = 2 * helper a b
//! ```
//!
//! The selection is an expression or a run of statements. The parameters are its free variables,
//! but for the globals, which it still sees.

use hir::{BindingId, Expr, ExprId, Fix, Variable};
use syntax::operator::standalone;
use syntax::{SyntaxKind, TextRange, TextSize};

use super::Context;
use super::rewrite::{Piece, Rewrite, pieces};
use super::selection::Statements;
use crate::tokens::{Token, indentation, line_breaks, newline, starts_line, tokens_in};

/// The code that moves into the function.
struct Extracted {
    range: TextRange,
    /// What the call replaces, which is also the code's parentheses.
    place: TextRange,
    /// The smallest expression that holds the code.
    holder: ExprId,
    /// Whether the code takes a `let` away from statements that stay behind. In
    /// `if c then «let x = 1 in a x»; b`, only that `let` keeps `b` inside the `if`.
    splits_let: bool,
}

pub(super) fn extract_function(cx: &Context) -> Option<Fix> {
    let code = Extracted::of_expression(cx).or_else(|| Extracted::of_statements(cx))?;
    let is_opened =
        cx.body.ancestors(code.holder).any(|it| matches!(cx.body[it], Expr::Open { .. }));
    if is_opened || cx.is_in_recursive_value(code.holder) {
        return None;
    }
    let free = code.free_locals(cx);
    let name = cx.fresh_name("helper");
    let names: Vec<_> = free.iter().map(|it| standalone(&cx.body[*it].name)).collect();
    let call =
        format!("{name} {}", if names.is_empty() { "()".to_owned() } else { names.join(" ") });

    // A local function is typed as a global one would be, so it is tried out in place.
    let mut trial = pieces!["let ", name, if free.is_empty() { " ()" } else { "" }];
    for binding in free {
        trial.extend(pieces![" ", Piece::Binder(cx.map.pat(cx.body[binding].pat) + cx.start)]);
    }
    trial.extend(pieces![" = ", Piece::Term(pieces![code.range]), " in ", call.as_str()]);
    code.replace(cx, trial).offer("")?;

    let replacement = code.replace(cx, pieces![call.as_str()]);
    let mut fix = replacement.leaving_out(code.range).offer("Extract to a function")?;
    let place = insertion_point(cx);
    let definition = definition(cx, &call, code.range, place);
    match fix.edits.first_mut() {
        Some((range, text)) if range.start() == place => text.insert_str(0, &definition),
        _ => fix.edits.insert(0, (TextRange::empty(place), definition)),
    }
    Some(fix)
}

impl Extracted {
    fn of_expression(cx: &Context) -> Option<Extracted> {
        let expr = cx.selected()?;
        if !cx.is_movable(expr) || matches!(cx.body[expr], Expr::Var(_)) {
            return None;
        }
        let range = cx.trimmed(cx.bare(expr))?;
        let place = cx.trimmed(cx.whole(expr))?;
        Some(Extracted { range, place, holder: expr, splits_let: false })
    }

    fn of_statements(cx: &Context) -> Option<Extracted> {
        let Statements { range, block, is_followed, .. } = cx.selected_statements()?;
        let splits_let = is_followed && matches!(cx.body[block], Expr::Let { .. });
        Some(Extracted { range, place: range, holder: block, splits_let })
    }

    /// The variables of the phrase that the code uses and does not bind, as they were bound.
    fn free_locals(&self, cx: &Context) -> Vec<BindingId> {
        let mut free = Vec::new();
        for expr in cx.body.subtree(self.holder) {
            if let Expr::Var(Variable::Local(binding)) = cx.body[expr]
                && self.range.contains_range(cx.bare(expr))
                && !self.range.contains_range(cx.whole_pat(cx.body[binding].pat))
            {
                free.push(binding);
            }
        }
        free.sort();
        free.dedup();
        free
    }

    fn replace<'a>(&self, cx: &'a Context, expression: Vec<Piece>) -> Rewrite<'a> {
        let rewrite = Rewrite::new(cx).replace(self.place, vec![Piece::Term(expression)]);
        if self.splits_let { rewrite.keep_together(cx.bare(self.holder)) } else { rewrite }
    }
}

/// The new phrase, with what parts it from the old one.
fn definition(cx: &Context, head: &str, range: TextRange, place: TextSize) -> String {
    let text = cx.db.text();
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
    format!("let {head} ={body}{separator}{end}{end}{margin}")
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
