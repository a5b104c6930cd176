//! Conditions that are written as in other languages: `a < b < c` and `!p`.

use hir::{ApplyStyle, Diagnostic, Expr, ExprId};
use syntax::Code;

use super::operators::operator;
use super::{Finder, Slip, call, insert};
use crate::infer::Inference;
use crate::source::Source;

impl Finder<'_, '_> {
    pub(super) fn logic(&mut self, expr: ExprId) {
        self.found.extend(chained_comparison(self.source, self.inference, expr));
        self.negation(expr);
    }

    /// `!p` for `not p`, and `!f x` for `not (f x)`.
    fn negation(&mut self, expr: ExprId) {
        let source = self.source;
        let Some((bang, "!", &[operand])) = operator(source, self.inference, expr) else { return };
        let called = source.call_of(expr).filter(|_| source.is_bare(expr));
        let negated = called.map_or(expr, |it| it.0);
        let arguments = called.map_or(Vec::new(), |it| it.2.to_vec());
        let is_prefixed = source.parent(negated).is_some_and(|it| {
            matches!(source.body[it], Expr::Apply { style: ApplyStyle::Prefix, .. })
        });
        let is_argument = source.must_be_atom(negated) || is_prefixed;
        let open = [if is_argument { "(" } else { "" }, if called.is_some() { "(" } else { "" }];
        let follows_word =
            source.line_before(source.map.expr(bang).start()).ends_with(char::is_alphanumeric);
        let space = if follows_word { " " } else { "" };
        let close = ")".repeat(open.concat().len());
        let edits = [
            (source.map.expr(bang), format!("{space}{}not {}", open[0], open[1])),
            insert(source.map.expr(negated).end(), &close),
        ];
        let message = "`!` reads a reference, and does not negate";
        let diagnostic = Diagnostic::new(Code::WrongOperator, source.whole(negated), message)
            .help("the opposite of a condition is written with `not`")
            .fix("Change to `not`", edits.into_iter().filter(|it| !it.1.is_empty()));
        self.found.push(Slip::new(diagnostic, 1, move |draft| {
            let condition = draft.add(negated, call(operand, &arguments));
            draft.call_stdlib(negated, "not", &[condition]);
        }));
    }
}

pub(crate) fn is_ordering(operator: &str) -> bool {
    matches!(operator, "<" | "<=" | ">" | ">=")
}

/// `a < b < c` for `a < b && b < c`. `expr` is any comparison of the chain.
pub(crate) fn chained_comparison(
    source: &Source,
    inference: &Inference,
    mut expr: ExprId,
) -> Option<Slip> {
    let comparison = |expr| match operator(source, inference, expr)? {
        (callee, name, &[left, right])
            if is_ordering(name) || matches!(name, "=" | "<>" | "==" | "!=") =>
        {
            Some((callee, left, right))
        }
        _ => None,
    };
    comparison(expr)?;
    while let Some(parent) = source.parent(expr)
        && comparison(parent).is_some_and(|it| it.1 == expr && source.is_bare(expr))
    {
        expr = parent;
    }
    // Each comparison as it was meant, from the right.
    let mut links = vec![comparison(expr)?];
    while let Some(last) = links.last_mut()
        && let Some(earlier) = comparison(last.1).filter(|_| source.is_bare(last.1))
    {
        last.1 = earlier.2;
        links.push(earlier);
    }
    let shared: Vec<_> = links.iter().skip(1).map(|it| source.whole(it.2)).collect();
    if shared.is_empty() {
        return None;
    }
    let message =
        "comparisons cannot be chained: this compares the `bool` that the first one gives";
    let mut diagnostic = Diagnostic::new(Code::ChainedComparison, source.whole(expr), message)
        .help("join them with `&&`, as in `a < b && b < c`");
    if shared.iter().all(|it| source.snippet(*it).is_some()) {
        let edits = shared.iter().map(|it| insert(it.end(), &format!(" && {}", &source.text[*it])));
        diagnostic = diagnostic.fix("Join the comparisons with `&&`", edits);
    }
    Some(Slip::telling(diagnostic, move |draft| {
        let mut all = None;
        for (callee, left, right) in &links {
            let link = draft.add(expr, call(*callee, &[*left, *right]));
            if let Some(later) = all {
                draft.call_stdlib(expr, "&&", &[link, later]);
                all = Some(draft.moved(expr));
            } else {
                all = Some(link);
            }
        }
    }))
}
