//! A constructor that is parted from its argument: `f Some 1` for `f (Some 1)`.

use hir::{ApplyStyle, Diagnostic, Expr, ExprId};
use syntax::Code;

use super::calls::parenthesise;
use super::operators::operator;
use super::{Slip, call};
use crate::infer::Inference;
use crate::source::Source;

/// `bare` is a constructor that lacks the argument it takes.
pub(crate) fn parted_constructor(
    source: &Source,
    inference: &Inference,
    bare: ExprId,
) -> Option<Slip> {
    let Expr::Constructor { constructor, argument: None } = source.body[bare] else { return None };
    let outer = source.parent(bare)?;
    let Expr::Apply { callee, arguments, style: ApplyStyle::Juxtaposed } = &source.body[outer]
    else {
        return None;
    };
    let argument = *arguments.get(arguments.iter().position(|it| *it == bare)? + 1)?;
    let message = format!(
        "`{}` and what follows it are separate arguments of {}",
        source.body[constructor],
        source.quote(*callee, "the function")
    );
    let range = source.whole(bare).cover(source.whole(argument));
    let mut diagnostic: Diagnostic =
        parenthesise(source, Code::MissingParentheses, range, range, message);
    // In `raise Failure "no " ^ name`, the argument that was meant goes on past the call.
    let joins = |it| operator(source, inference, it).is_some_and(|it| it.1 == "^");
    if source.is_bare(outer) && source.parent(outer).is_some_and(joins) {
        diagnostic.fixes.clear();
        diagnostic.help = Some("it needs parentheses, and so does its own argument".to_owned());
    }
    Some(Slip::telling(diagnostic, move |draft| {
        let Expr::Apply { callee, arguments, .. } = draft.body[outer].clone() else { return };
        let others: Vec<_> = arguments.iter().copied().filter(|it| *it != argument).collect();
        draft.set(bare, Expr::Constructor { constructor, argument: Some(argument) });
        draft.set(outer, call(callee, &others));
    }))
}
