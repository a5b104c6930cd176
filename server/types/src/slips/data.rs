//! Slips in building lists.

use hir::{Body, Diagnostic, Expr, ExprId, Pat, PatId, SourceMap};
use syntax::{Code, TextRange};

use super::operators::operator;
use super::{Finder, Slip, surround};

impl Finder<'_, '_> {
    pub(super) fn data(&mut self, expr: ExprId) {
        let source = self.source;
        if let Some(items) = comma_list(source.body, source.map, expr) {
            let diagnostic =
                self.commas(source.whole(expr), items.iter().map(|it| source.whole(*it)).collect());
            let mended = match source.body[expr] {
                Expr::Array(_) => Expr::Array(items.into()),
                _ => Expr::List(items.into()),
            };
            self.found.push(Slip::new(diagnostic, 0, move |draft| draft.set(expr, mended.clone())));
        }
        if let Expr::Cons { head, tail } = source.body[expr] {
            self.cons(expr, head, tail);
        }
        if let Some((append, "@", &[left, right])) = operator(source, self.inference, expr) {
            self.append(expr, source.map.expr(append), left, right);
        }
    }

    /// `pat` is the list or its tuple.
    pub(super) fn commas_in_pattern(&mut self, pat: PatId) {
        let (body, map) = (self.source.body, self.source.map);
        for (list, pattern) in body.pats.iter() {
            if let Pat::List(only) = pattern
                && let [tuple] = only[..]
                && (pat == list || pat == tuple)
                && let Pat::Tuple(items) = body[tuple].clone()
                && map.pat(tuple) == map.pat_with_parentheses(tuple)
            {
                let diagnostic = self.commas(
                    map.pat(list),
                    items.iter().map(|it| map.pat_with_parentheses(*it)).collect(),
                );
                self.found.push(Slip::new(diagnostic, 0, move |draft| {
                    draft.body.pats[list] = Pat::List(items.clone())
                }));
            }
        }
    }

    fn commas(&self, range: TextRange, mut items: Vec<TextRange>) -> Diagnostic {
        items.pop();
        let edits = items.iter().map(|item| (self.source.token_after(item.end()), ";".to_owned()));
        Diagnostic::new(Code::ListCommas, range, "commas make a tuple, so this has only one item")
            .help("items are separated by `;`")
            .fix("Change the commas to `;`", edits)
    }

    fn cons(&mut self, expr: ExprId, head: ExprId, tail: ExprId) {
        let source = self.source;
        let (range, symbol) =
            (source.whole(expr), (source.token_after(source.whole(head).end()), "@".to_owned()));
        let diagnostic = Diagnostic::new(
            Code::ConsOrAppend,
            range,
            "`::` puts one item before a list, and both sides here are lists",
        )
        .help("two lists are joined with `@`")
        .fix("Change to `@`", [symbol.clone()]);
        self.found.push(Slip::new(diagnostic, 1, move |draft| {
            draft.call_stdlib(expr, "@", &[head, tail])
        }));

        let diagnostic = Diagnostic::new(
            Code::ConsOrAppend,
            range,
            "`::` needs the item on its left, and the list on its right",
        )
        .help("an item is added at the end with `list @ [item]`")
        .fix(
            "Add the item at the end",
            [symbol].into_iter().chain(surround(source.whole(tail), "[", "]")),
        );
        self.found.push(Slip::new(diagnostic, 2, move |draft| {
            let last = draft.add(tail, Expr::List([tail].into()));
            draft.call_stdlib(expr, "@", &[head, last]);
        }));
    }

    fn append(&mut self, expr: ExprId, symbol: TextRange, left: ExprId, right: ExprId) {
        let source = self.source;
        let message = |side| format!("`@` joins two lists, and its {side} side here is one item");
        let diagnostic = Diagnostic::new(Code::ConsOrAppend, source.whole(expr), message("left"))
            .help("an item is put before a list with `::`")
            .fix("Change to `::`", [(symbol, "::".to_owned())]);
        self.found.push(Slip::new(diagnostic, 1, move |draft| {
            draft.set(expr, Expr::Cons { head: left, tail: right })
        }));

        let diagnostic = Diagnostic::new(Code::ConsOrAppend, source.whole(right), message("right"))
            .help("brackets make a list of it")
            .fix("Put it in brackets", surround(source.whole(right), "[", "]"));
        self.found.push(Slip::new(diagnostic, 2, move |draft| {
            let item = draft.moved(right);
            draft.set(right, Expr::List([item].into()));
        }));
    }
}

/// The items of `[a, b]` or `[|a, b|]`.
pub(crate) fn comma_list<'a>(
    body: &'a Body,
    map: &SourceMap,
    expr: ExprId,
) -> Option<&'a [ExprId]> {
    let (Expr::List(only) | Expr::Array(only)) = &body[expr] else { return None };
    let [tuple] = only[..] else { return None };
    let Expr::Tuple(items) = &body[tuple] else { return None };
    (map.expr(tuple) == map.expr_with_parentheses(tuple)).then_some(items)
}
