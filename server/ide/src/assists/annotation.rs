//! ```text
//! let add a b = a + b    <=>    let add (a : int) (b : int) : int = a + b
//! ```
//!
//! A named type variable is shared by its whole phrase. Where the phrase needs a local function to
//! stay polymorphic, `_` is written instead.

use hir::{Expr, Fix, Pat, PatId, TypeRefId};
use syntax::{SyntaxKind, TextRange, TextSize};
use types::{Type, Variables};

use super::rewrite::{Rewrite, pieces};
use super::{Context, Definition};
use crate::tokens::Token;

const MAX_REMOVED: usize = 100;

pub(super) fn add_annotation(cx: &Context) -> Option<Fix> {
    let binding = cx.binder()?;
    if !types::is_well_typed(cx.db, cx.phrase) {
        return None;
    }
    [Variables::Named, Variables::Wildcards].into_iter().find_map(|variables| {
        let insertions = match cx.definition_of(binding) {
            Some(definition) => of_definition(cx, definition, variables)?,
            None => of_variable(cx, variables)?,
        };
        if insertions.iter().all(|(_, text)| says_nothing(text)) {
            return None;
        }
        let mut rewrite = Rewrite::new(cx);
        for (offset, text) in insertions {
            rewrite = rewrite.replace(TextRange::empty(offset), pieces![text]);
        }
        rewrite.offer("Add a type annotation")
    })
}

/// Whether each type in the text is a mere `_`.
fn says_nothing(insertion: &str) -> bool {
    insertion.chars().all(|it| " :_()".contains(it))
}

fn of_definition(
    cx: &Context,
    Definition { pat, value, .. }: Definition,
    variables: Variables,
) -> Option<Vec<(TextSize, String)>> {
    let ty = Type::writable(cx.db, cx.phrase, pat, variables)?;
    let (Expr::Fun { params, result, .. }, true) =
        (&cx.body[value], cx.after_equals(value) != value)
    else {
        if !matches!(cx.body[pat], Pat::Var(_)) {
            return None;
        }
        let text = format!(" : {}", ty.display(cx.db, cx.phrase));
        return Some(vec![(cx.whole_pat(pat).end(), text)]);
    };
    let (parameters, rest) = crate::signature::split(cx.db, cx.phrase, &ty, params.len())?;
    let mut insertions: Vec<_> =
        params.iter().zip(&parameters).flat_map(|(pat, ty)| of_pat(cx, *pat, ty)).collect();
    let end = cx.whole_pat(*params.last()?).end();
    match insertions.last_mut() {
        _ if result.is_some() => {}
        Some((offset, text)) if *offset == end => *text += &format!(" : {rest}"),
        _ => insertions.push((end, format!(" : {rest}"))),
    }
    Some(insertions)
}

/// For a parameter, or any other variable that is part of a pattern.
fn of_variable(cx: &Context, variables: Variables) -> Option<Vec<(TextSize, String)>> {
    let pat = cx.map.pat_covering(cx.mention.as_ref()?.range - cx.start)?;
    let annotates = |it: &Pat| matches!(it, Pat::Annotated { pat: inner, .. } if *inner == pat);
    if cx.body.pats.values().any(annotates) {
        return None;
    }
    let ty = Type::writable(cx.db, cx.phrase, pat, variables)?;
    Some(of_pat(cx, pat, &ty.display(cx.db, cx.phrase)))
}

fn of_pat(cx: &Context, pat: PatId, ty: &str) -> Vec<(TextSize, String)> {
    let (bare, whole) = (cx.map.pat(pat) + cx.start, cx.whole_pat(pat));
    match &cx.body[pat] {
        Pat::Annotated { .. } | Pat::Literal(_) => Vec::new(),
        _ if bare != whole => vec![(bare.end(), format!(" : {ty}"))],
        _ => vec![(bare.start(), "(".to_owned()), (bare.end(), format!(" : {ty})"))],
    }
}

/// Removes the annotation that holds the selection, or all those in the head of the definition
/// whose name does.
pub(super) fn remove_annotation(cx: &Context) -> Option<Fix> {
    let head = cx.binder().and_then(|it| cx.definition_of(it)).map(|it| {
        TextRange::new(cx.whole_pat(it.pat).start(), cx.whole(cx.after_equals(it.value)).start())
    });
    let in_pats = cx.body.pats.iter().filter_map(|(id, it)| match *it {
        Pat::Annotated { pat, ty } => {
            let is_simple = matches!(cx.body[pat], Pat::Var(_) | Pat::Wildcard);
            Some((cx.whole_pat(pat), ty, is_simple.then(|| cx.whole_pat(id))))
        }
        _ => None,
    });
    let in_exprs = cx.body.exprs.values().filter_map(|it| match it {
        Expr::Annotated { expr, ty } => Some((TextRange::empty(cx.whole(*expr).end()), *ty, None)),
        Expr::Fun { params, result, .. } => {
            Some((TextRange::empty(cx.whole_pat(*params.last()?).end()), (*result)?, None))
        }
        _ => None,
    });
    let is_wanted = |(subject, ty, _): &(TextRange, TypeRefId, _)| {
        let range = subject.cover(cx.map.type_ref(*ty) + cx.start);
        head.map_or(range.contains_range(cx.range), |head| head.contains_range(range))
    };
    let wanted: Vec<_> = in_pats
        .chain(in_exprs)
        .filter(is_wanted)
        .take(if head.is_some() { MAX_REMOVED } else { 1 })
        .collect();
    let mut rewrite = Rewrite::new(cx).may_generalise();
    for (subject, ty, parentheses) in &wanted {
        let annotation = annotation_around(cx, *ty)?;
        let start = Token::before(cx.db, annotation.start())?.range.end();
        rewrite = match parentheses.filter(|it| it.end() > annotation.end() && is_spaced(cx, *it)) {
            Some(whole) => rewrite.replace(whole, pieces![*subject]),
            None => rewrite.replace(TextRange::new(start, annotation.end()), pieces![]),
        };
    }
    match wanted.len() {
        0 => None,
        1 => rewrite.offer("Remove the type annotation"),
        _ => rewrite.offer("Remove the type annotations"),
    }
}

/// The range of `: ty`.
fn annotation_around(cx: &Context, ty: TypeRefId) -> Option<TextRange> {
    let first = Token::at(cx.db, cx.map.type_ref(ty).start() + cx.start)?;
    let annotation =
        first.syntax.parent_ancestors().find(|it| it.kind() == SyntaxKind::ANNOTATION)?;
    Some(annotation.text_range() + cx.start)
}

/// Whether a name in place of `range` would stay apart from its neighbours.
fn is_spaced(cx: &Context, range: TextRange) -> bool {
    let (text, joins) = (cx.db.text(), |it: char| it.is_alphanumeric() || "_'()".contains(it));
    !text[..range.start().into()].ends_with(joins) && !text[range.end().into()..].starts_with(joins)
}
