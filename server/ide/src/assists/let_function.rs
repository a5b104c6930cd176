//! ```text
//! let f x y = e    <=>    let f = fun x y -> e
//! ```

use hir::{Expr, ExprId, Fix, Pat};
use syntax::TextRange;

use super::Context;
use super::rewrite::{Piece, Rewrite, pieces};
use crate::tokens::{indentation, newline, starts_line};

pub(super) fn parameters_to_fun(cx: &Context) -> Option<Fix> {
    let definition = cx.definition_at_head().filter(|it| cx.after_equals(it.value) != it.value)?;
    let range = TextRange::new(cx.whole_pat(definition.pat).end(), cx.bare(definition.value).end());
    let function = Piece::Term(cx.standalone_value(definition.value));
    Rewrite::new(cx)
        .replace(range, pieces![" = ", function])
        .offer("Move the parameters into `fun`")
}

pub(super) fn fun_to_parameters(cx: &Context) -> Option<Fix> {
    let is_at_keyword = |it: &super::Definition| match &cx.body[it.value] {
        Expr::Fun { body, .. } => {
            TextRange::new(cx.bare(it.value).start(), cx.whole(*body).start())
                .contains(cx.range.start())
        }
        _ => false,
    };
    let definition = cx.definition_at_head().or_else(|| cx.definitions().find(is_at_keyword))?;
    let Expr::Fun { params, result, body, .. } = &cx.body[definition.value] else { return None };
    if !cx.has_keyword(definition.value) || !matches!(cx.body[definition.pat], Pat::Var(_)) {
        return None;
    }
    let mut head =
        pieces![" ", cx.whole_pat(*params.first()?).cover(cx.whole_pat(*params.last()?))];
    head.extend(result.iter().flat_map(|ty| pieces![" : ", cx.map.type_ref(*ty) + cx.start]));
    head.extend(pieces![" =", cx.gap_before(*body), Piece::Term(pieces![cx.whole(*body)])]);
    let range =
        TextRange::new(cx.whole_pat(definition.pat).end(), cx.whole(definition.value).end());
    Rewrite::new(cx).replace(range, head).offer("Move the parameters before `=`")
}

impl Context<'_> {
    /// The value of a definition as an expression: for `let f x = e`, that is `fun x -> e`.
    pub(super) fn standalone_value(&self, value: ExprId) -> Vec<Piece> {
        let Expr::Fun { params, result, body, .. } = &self.body[value] else {
            return pieces![self.bare(value)];
        };
        let (Some(first), Some(last), false) =
            (params.first(), params.last(), self.has_keyword(value))
        else {
            return pieces![self.bare(value)];
        };
        let params = self.whole_pat(*first).cover(self.whole_pat(*last));
        let mut function = pieces!["fun ", params, " ->", self.gap_before(*body)];
        function.extend(match result {
            Some(ty) => {
                pieces!["(", self.whole(*body), " : ", self.map.type_ref(*ty) + self.start, ")"]
            }
            None => pieces![self.whole(*body)],
        });
        function
    }

    /// A line break if `expr` starts a line now, and otherwise a space.
    pub(super) fn gap_before(&self, expr: ExprId) -> String {
        let (text, start) = (self.db.text(), self.whole(expr).start());
        match starts_line(text, start) {
            true => format!("{}{}", newline(text), indentation(text, start)),
            false => " ".to_owned(),
        }
    }
}
