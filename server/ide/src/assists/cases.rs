//! ```text
//! match shape with                =>    match shape with
//!                                       | Dot -> _
//!                                       | Box (_, _) -> _
//!
//! match n with Some k -> k        =>    match n with Some k -> k | None -> _
//! ```
//!
//! Each new case has a hole for its body.

use hir::{Case, Expr, ExprId, Fix, Pat};
use syntax::{SyntaxKind, TextRange, TextSize};
use types::{Shape, Type};

use super::Context;
use crate::tokens::{Token, indentation, newline, starts_line};

const MAX_CASES: usize = 256;

/// How many of the nearest types are offered for a value whose type is not known yet.
const MAX_GUESSES: usize = 3;

pub(super) fn cases(cx: &Context) -> Vec<Fix> {
    let last = Token::before(cx.db, cx.range.start()).map(|it| it.range.end()).unwrap_or_default();
    let holds_cursor = |(id, expr): &(ExprId, &Expr)| {
        matches!(expr, Expr::Match { .. } | Expr::Function(_) | Expr::Missing(_))
            && cx.bare(*id).start() <= cx.range.start()
            && last.min(cx.range.start()) <= cx.bare(*id).end()
            && ["match", "function"].iter().any(|it| cx.text(cx.bare(*id)).starts_with(it))
    };
    let Some((id, expr)) = cx.body.exprs.iter().rfind(holds_cursor) else { return Vec::new() };
    let is_written = |case: &Case| !matches!(cx.body[case.pat], Pat::Missing(_));
    match expr {
        Expr::Match { cases, .. } | Expr::Function(cases) if cases.iter().any(is_written) => {
            Vec::from_iter(add_missing(cx, id, cases))
        }
        Expr::Function(_) => write_all(cx, id, None),
        _ => write_all(cx, id, cx.body.children(id).next()),
    }
}

fn add_missing(cx: &Context, expr: ExprId, cases: &[Case]) -> Option<Fix> {
    let missing = types::missing_cases(cx.db, cx.phrase, expr);
    let (text, last) =
        (cx.db.text(), cases.last().filter(|_| !missing.is_empty() && !cx.body.has_syntax_error)?);
    let pat = cx.whole_pat(last.pat).start();
    let bar = Token::before(cx.db, pat).filter(|it| it.kind() == SyntaxKind::PIPE);
    let first = bar.as_ref().map_or(pat, |it| it.range.start());
    let gap = match (starts_line(text, first), indentation(text, first)) {
        (false, _) => " ".to_owned(),
        (true, indent) if bar.is_none() => {
            format!("{}{}", newline(text), indent.strip_suffix("  ").unwrap_or(indent))
        }
        (true, indent) => format!("{}{indent}", newline(text)),
    };
    let (body, added) = (cx.whole(last.body), written(&missing, &gap));
    // A `match` at the end of the last case would take the new ones for its own.
    let takes_cases = |it: ExprId| {
        matches!(cx.body[it], Expr::Match { .. } | Expr::Function(_) | Expr::Try { .. })
            && cx.bare(it).end() == body.end()
    };
    let edits = match cx.body.subtree(last.body).any(takes_cases) {
        true => vec![
            (TextRange::empty(body.start()), "(".to_owned()),
            (TextRange::empty(body.end()), format!("){added}")),
        ],
        false => vec![(TextRange::empty(after_remark(cx, body.end(), &gap, expr)), added)],
    };
    let title = if missing.len() == 1 { "Add the missing case" } else { "Add the missing cases" };
    Some(Fix { title: title.to_owned(), edits })
}

/// A comment at the end of a case's line stays on that line, unless it states the phrase's result.
fn after_remark(cx: &Context, end: TextSize, gap: &str, expr: ExprId) -> TextSize {
    let spaces = cx.db.text()[end.into()..].bytes().take_while(|it| *it == b' ').count();
    let remark = Token::at(cx.db, end + TextSize::new(spaces as u32)).filter(|it| {
        it.kind() == SyntaxKind::COMMENT && crate::expected::stated(it.syntax.text()).is_none()
    });
    remark.filter(|_| gap != " " && cx.bare(expr).end() == end).map_or(end, |it| it.range.end())
}

fn write_all(cx: &Context, expr: ExprId, scrutinee: Option<ExprId>) -> Vec<Fix> {
    let (db, range) = (cx.db, cx.bare(expr));
    let ty = match scrutinee {
        Some(scrutinee) => Type::of_expr(db, cx.phrase, scrutinee),
        None => Type::of_expr(db, cx.phrase, expr).and_then(|it| match it.shape(db) {
            Shape::Arrow(parameter, _) => Some(parameter),
            _ => None,
        }),
    };
    let head = scrutinee.map_or(range.start() + TextSize::of("function"), |it| cx.whole(it).end());
    let keyword = if scrutinee.is_some() { " with" } else { "" };
    let rest = TextRange::new(head, range.end());
    if !cx
        .text(rest)
        .replace("with", "")
        .trim_matches(|it: char| it.is_whitespace() || it == '|')
        .is_empty()
    {
        return Vec::new();
    }
    let (text, margin) = (db.text(), if starts_line(db.text(), range.start()) { "" } else { "  " });
    let gap = format!("{}{}{margin}", newline(text), indentation(text, range.start()));
    let fix = |title: String, patterns: Vec<String>| Fix {
        title,
        edits: vec![(rest, keyword.to_owned() + &written(&patterns, &gap))],
    };
    match ty.filter(|it| !matches!(it.shape(db), Shape::Variable | Shape::Unknown)) {
        Some(ty) => {
            Vec::from_iter(patterns(cx, &ty, true).map(|it| fix("Write the cases".to_owned(), it)))
        }
        None => {
            guesses(cx).map(|(name, it)| fix(format!("Write the cases of `{name}`"), it)).collect()
        }
    }
}

/// The nearest variant types, then lists.
fn guesses<'a>(cx: &'a Context) -> impl Iterator<Item = (&'a str, Vec<String>)> {
    let earlier = cx.db.phrases().rev().filter(|(_, start)| *start < cx.start);
    let decls = earlier.flat_map(|(phrase, _)| hir::body(cx.db, phrase).type_decls());
    let variants = decls.filter(|it| !it.constructors.is_empty()).take(MAX_GUESSES);
    variants.map(|it| (it.name.as_str(), constructors(it, ""))).chain([("list", list_patterns())])
}

/// One pattern for each form of a value of `ty`. None if it has no forms to tell apart.
fn patterns(cx: &Context, ty: &Type, splits_tuples: bool) -> Option<Vec<String>> {
    let definition = match ty.expanded(cx.db, cx.phrase).shape(cx.db) {
        Shape::Named { definition, .. } => definition,
        Shape::Tuple(items) if splits_tuples => {
            let mut rows = vec![String::new()];
            for (index, item) in items.iter().enumerate() {
                let separator = if index == 0 { "" } else { ", " };
                match patterns(cx, item, false).filter(|it| it.len() * rows.len() <= MAX_CASES) {
                    None => rows.iter_mut().for_each(|row| row.extend([separator, "_"])),
                    Some(forms) => {
                        let pairs =
                            rows.iter().flat_map(|row| forms.iter().map(move |it| (row, it)));
                        rows = pairs.map(|(row, form)| format!("{row}{separator}{form}")).collect();
                    }
                }
            }
            return Some(rows);
        }
        _ => return None,
    };
    let qualifier = match (definition.phrase.module(cx.db), definition.name.as_str()) {
        (hir::ModuleId::File, _) => String::new(),
        (_, "list") => return Some(list_patterns()),
        (_, "bool") => return Some(vec!["true".to_owned(), "false".to_owned()]),
        (hir::ModuleId::Library(hir::library::LibraryModule::STDLIB), _) => String::new(),
        (hir::ModuleId::Library(module), _) => format!("{}.", module.name()),
    };
    let decls = hir::body(cx.db, definition.phrase).type_decls();
    let decl = decls.iter().find(|it| it.name == definition.name && !it.is_abstract)?;
    Some(constructors(decl, &qualifier)).filter(|it| !it.is_empty())
}

fn constructors(decl: &hir::TypeDecl, qualifier: &str) -> Vec<String> {
    let pattern = |hir::ConstructorDecl { name, arguments }: &_| match arguments.len() {
        0 => format!("{qualifier}{name}"),
        1 => format!("{qualifier}{name} _"),
        count => format!("{qualifier}{name} (_{})", ", _".repeat(count - 1)),
    };
    decl.constructors.iter().map(pattern).collect()
}

fn list_patterns() -> Vec<String> {
    vec!["[]".to_owned(), "_ :: _".to_owned()]
}

fn written(patterns: &[String], gap: &str) -> String {
    patterns.iter().map(|pattern| format!("{gap}| {pattern} -> _")).collect()
}
