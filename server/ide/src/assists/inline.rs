//! ```text
//! let n = a + 1 in n * 2    =>    (a + 1) * 2
//! ```
//!
//! A value with no effect can go anywhere. Any other must have one use, and that must be the first
//! thing of consequence that the `let`'s body evaluates.

use hir::{Expr, ExprId, Fix};
use syntax::operator::standalone;

use super::effects::Effect;
use super::rewrite::{Piece, Rewrite, pieces};
use super::{Context, Definition};
use crate::symbol::Symbol;

/// Each use costs a walk over the phrase.
const MAX_USES: usize = 200;

/// Replaces every use of a local variable, and removes its definition.
pub(super) fn inline_binding(cx: &Context) -> Option<Fix> {
    let Symbol::Variable { phrase, binding } = cx.mention.as_ref()?.symbol else { return None };
    let definition =
        cx.definition_of(binding).filter(|it| phrase == cx.phrase && !it.group.is_rec)?;
    let (owner, uses, effect) = (definition.owner?, cx.uses(binding), cx.effect(definition.value));
    let steps = |usage| {
        let parents = cx.body.ancestors(usage).take_while(move |it| *it != owner);
        parents.scan(usage, |part, parent| Some((parent, std::mem::replace(part, parent))))
    };
    let is_evaluated_once = matches!(uses[..], [only] if definition.group.bindings.len() == 1
        && steps(only).all(|(parent, part)| cx.can_precede(parent, part, effect)));
    let can_repeat = || effect == Effect::None && !cx.identity_matters(definition.value);
    if !(1..=MAX_USES).contains(&uses.len())
        || !(is_evaluated_once || can_repeat())
        || cx.is_in_recursive_value(owner)
    {
        return None;
    }
    let mut rewrite = cx.remove(definition)?;
    for usage in uses {
        rewrite = substitute(cx, rewrite, usage, cx, definition)?;
    }
    rewrite.offer(format!("Inline `{}`", standalone(&cx.body[binding].name)))
}

/// Replaces one use of a variable that has others, or is global, and keeps its definition.
pub(super) fn inline_use(cx: &Context) -> Option<Fix> {
    let mention = cx.mention.as_ref().filter(|it| !it.is_binder)?;
    let Symbol::Variable { phrase, binding } = mention.symbol else { return None };
    let source = Context::new(cx.db, cx.db.file_range(mention.symbol.binder(cx.db)?)?)?;
    let definition = source.definition_of(binding).filter(|it| !it.group.is_rec)?;
    let is_only_use = phrase == cx.phrase && cx.uses(binding).len() == 1;
    if is_only_use
        || source.body.has_syntax_error
        || source.effect(definition.value) != Effect::None
        || source.identity_matters(definition.value)
    {
        return None;
    }
    let usage = cx.map.expr_covering(mention.range - cx.start)?;
    substitute(cx, Rewrite::new(cx), usage, &source, definition)?
        .offer(format!("Inline this use of `{}`", standalone(&source.body[binding].name)))
}

fn substitute<'a>(
    cx: &Context,
    rewrite: Rewrite<'a>,
    usage: ExprId,
    source: &Context,
    definition: Definition,
) -> Option<Rewrite<'a>> {
    let is_in_place = matches!(cx.body[usage], Expr::Var(_)) && !cx.is_operator(usage);
    if !is_in_place || !source.is_movable(definition.value) || cx.is_in_recursive_value(usage) {
        return None;
    }
    let mut value = source.standalone_value(definition.value);
    if let hir::Pat::Annotated { ty, .. } = source.body[definition.pat] {
        value =
            pieces!["(", Piece::Term(value), " : ", source.map.type_ref(ty) + source.start, ")"];
    }
    let field = cx.bare(usage);
    Some(match cx.is_pun(usage) {
        true => rewrite.replace(field, pieces![cx.text(field), " = ", Piece::Term(value)]),
        false => rewrite.replace_expr(usage, value),
    })
}
