//! ```text
//! let add a b = a + b    <=>    let add (a : int) (b : int) : int = a + b
//! ```
//!
//! A named type variable is shared by its whole phrase. Where that would cost a local function its
//! polymorphism, `_` is written instead.

use hir::{Expr, Fix, Pat, PatId, TypeRefId};
use syntax::{SyntaxKind, TextRange, TextSize};
use types::Type;

use super::rewrite::{Rewrite, pieces};
use super::{Context, Definition};
use crate::tokens::Token;

const MAX_REMOVED: usize = 100;

pub(super) fn add_annotation(cx: &Context) -> Option<Fix> {
    let binding = cx.binder()?;
    let insertions = match cx.definition_of(binding) {
        Some(definition) => of_definition(cx, definition)?,
        None => {
            let pat = cx.map.pat_covering(cx.mention.as_ref()?.range - cx.start)?;
            let annotates =
                |it: &Pat| matches!(it, Pat::Annotated { pat: inner, .. } if *inner == pat);
            let ty = types::pat_type(cx.db, cx.phrase, pat);
            of_pat(cx, pat, &ty.filter(|_| !cx.body.pats.values().any(annotates))?)
        }
    };
    if insertions.is_empty() || !types::is_well_typed(cx.db, cx.phrase) {
        return None;
    }
    [str::to_owned, without_variables].iter().find_map(|spelling| {
        let insert = |rewrite, (offset, text): &(TextSize, String)| {
            Rewrite::replace(rewrite, TextRange::empty(*offset), pieces![spelling(text)])
        };
        let says_nothing =
            insertions.iter().all(|it| !spelling(&it.1).contains(char::is_alphabetic));
        insertions
            .iter()
            .fold(Rewrite::new(cx), insert)
            .offer("Add a type annotation")
            .filter(|_| !says_nothing)
    })
}

fn of_definition(
    cx: &Context,
    Definition { pat, value, .. }: Definition,
) -> Option<Vec<(TextSize, String)>> {
    let (Expr::Fun { params, result, .. }, true) =
        (&cx.body[value], cx.after_equals(value) != value)
    else {
        let ty = types::pat_type(cx.db, cx.phrase, pat)
            .filter(|_| matches!(cx.body[pat], Pat::Var(_)))?;
        return Some(vec![(cx.whole_pat(pat).end(), format!(" : {ty}"))]);
    };
    let (parameters, rest) = crate::signature::split(
        cx.db,
        cx.phrase,
        &Type::of_pat(cx.db, cx.phrase, pat)?,
        params.len(),
    )?;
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

fn of_pat(cx: &Context, pat: PatId, ty: &str) -> Vec<(TextSize, String)> {
    let (bare, whole) = (cx.map.pat(pat) + cx.start, cx.whole_pat(pat));
    match &cx.body[pat] {
        Pat::Annotated { .. } | Pat::Literal(_) => Vec::new(),
        _ if bare != whole => vec![(bare.end(), format!(" : {ty}"))],
        _ => vec![(bare.start(), "(".to_owned()), (bare.end(), format!(" : {ty})"))],
    }
}

fn without_variables(ty: &str) -> String {
    let mut text = ty.to_owned();
    while let Some(start) = text.find(" '").into_iter().chain(text.find("('")).min() {
        let name = &text[start + 2..];
        let length = name.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(name.len());
        text.replace_range(start + 1..start + 2 + length, "_");
    }
    text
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
    let (text, joins) =
        (cx.db.text(), |it: char| it.is_ascii_alphanumeric() || "_'()".contains(it));
    !text[..range.start().into()].ends_with(joins) && !text[range.end().into()..].starts_with(joins)
}
