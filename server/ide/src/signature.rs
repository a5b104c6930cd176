//! Signature help: the parameters of the function being called, and which one is being written.
//!
//! ```text
//! List.fold_left (+) $0    =>    fold_left (f : 'a -> 'b -> 'a) «(acc : 'a)» (_ : 'b list) : 'a
//! ```

mod constructor;

use std::ops::Range;

use hir::{ApplyStyle, Database, Expr, ExprId, Phrase};
use syntax::operator::standalone;
use syntax::{SyntaxKind, TextSize};
use types::Type;

use crate::Block;
use crate::completion::nesting::{Nesting, Sort};
use crate::docs::documentation;
use crate::markup::one_line;
use crate::symbol::Symbol;
use crate::tokens::Token;

/// How far out from the cursor a call is looked for.
const MAX_DEPTH: usize = 100;
const MAX_ARGUMENTS_BEFORE_FORMAT: usize = 16;
const MAX_PART_LENGTH: usize = 80;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub label: String,
    /// The bytes of `label` that each parameter takes.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub documentation: Option<Block>,
}

/// That of the innermost call or constructor around `offset` that has a parameter there.
pub fn signature(db: &Database, offset: TextSize) -> Option<Signature> {
    let is_in_comment = Token::at(db, offset.checked_sub(1.into())?).is_some_and(|it| {
        it.kind() == SyntaxKind::COMMENT
            && (offset < it.range.end() || !it.syntax.text().ends_with("*)"))
    });
    if is_in_comment {
        return None;
    }
    let nesting = Nesting::at(db, offset);
    let call = match nesting.sort() {
        Sort::Expression => of_call(db, offset),
        Sort::Pattern => None,
        Sort::Binder | Sort::Type | Sort::Declaration | Sort::Module => return None,
    };
    let constructor = constructor::signature(db, &nesting, offset);
    let (_, innermost) = call.into_iter().chain(constructor).max_by_key(|(start, _)| *start)?;
    Some(innermost)
}

/// That of the innermost such call, and where its function's name starts.
fn of_call(db: &Database, offset: TextSize) -> Option<(TextSize, Signature)> {
    let last = Token::before(db, offset)?;
    let (phrase, start) = db.phrase_at(last.range.start());
    let (body, map, cursor) = (hir::body(db, phrase), hir::source_map(db, phrase), offset - start);
    let innermost = map.expr_covering(last.range - start)?;
    let mut around = std::iter::once(innermost).chain(body.ancestors(innermost)).take(MAX_DEPTH);
    let is_before_cursor = |it: &ExprId| map.expr_with_parentheses(*it).end() < cursor;
    // A cursor after `(f x)` is outside that call.
    let is_open = |it: ExprId| map.expr(it).end() >= last.range.end() - start;
    let is_argument = |it: ExprId| {
        body.ancestors(it).next().is_some_and(|parent| {
            matches!(&body[parent], Expr::Apply { callee, style: ApplyStyle::Juxtaposed, .. } if *callee != it)
                && map.expr(it) == map.expr_with_parentheses(it)
        })
    };
    around.find_map(|expr| {
        let (callee, arguments) = match &body[expr] {
            Expr::Apply { callee, arguments, style: ApplyStyle::Juxtaposed } => {
                (*callee, &arguments[..])
            }
            Expr::Var(_) if !is_argument(expr) => (expr, &[][..]),
            _ => return None,
        };
        let Expr::Var(variable) = body[callee] else { return None };
        let written = &db.text()[map.expr(callee) + start];
        let is_called = is_open(expr)
            && map.expr(callee).end() < cursor
            && !syntax::operator::is_operator(written);
        let symbol = Symbol::of_variable(db, phrase, variable).filter(|_| is_called)?;
        let is_unclosed = |it: &ExprId| {
            let text = &db.text()[map.expr_with_parentheses(*it) + start];
            text.starts_with('(') && !text.ends_with(')')
        };
        let active = arguments.iter().filter(|it| is_before_cursor(it) && !is_unclosed(it)).count();
        let signature = describe(db, phrase, &symbol, &arguments[..active])?;
        Some((map.expr(callee).start() + start, signature))
    })
}

/// `given` are the arguments before the one that is being written.
fn describe(
    db: &Database,
    viewpoint: Phrase,
    symbol: &Symbol,
    given: &[ExprId],
) -> Option<Signature> {
    let (names, active) = (parameter_names(db, symbol), given.len());
    let ty = symbol.ty(db).map(|ty| with_format(db, viewpoint, ty, given));
    let mut types = ty.map(|it| it.display_arrows(db, viewpoint)).unwrap_or_default();
    let result = types.pop().filter(|_| types.len() >= names.len());
    let parameter =
        |index: usize| match (names.get(index).map_or("_", String::as_str), types.get(index)) {
            (name, Some(ty)) if result.is_some() => {
                format!("({name} : {})", one_line(unenclosed(ty), MAX_PART_LENGTH))
            }
            (name, _) => name.to_owned(),
        };
    let (mut label, mut parameters) = (standalone(symbol.name(db)), Vec::new());
    for text in (0..names.len().max(types.len())).map(parameter) {
        parameters.push(label.len() + 1..label.len() + 1 + text.len());
        label.extend([" ", &text]);
    }
    label.extend(result.map(|ty| format!(" : {}", one_line(&ty, MAX_PART_LENGTH))));
    let documentation = documentation(db, symbol);
    (active < parameters.len()).then_some(Signature { label, parameters, active, documentation })
}

/// A format among the arguments adds the parameters that it asks for.
fn with_format(db: &Database, phrase: Phrase, function: Type, arguments: &[ExprId]) -> Type {
    let mut first = arguments.iter().enumerate().take(MAX_ARGUMENTS_BEFORE_FORMAT);
    first.find_map(|(index, it)| function.with_format(db, phrase, index, *it)).unwrap_or(function)
}

/// As the definition writes them. The parameter of `function` has no name.
fn parameter_names(db: &Database, symbol: &Symbol) -> Vec<String> {
    let body = hir::body(db, symbol.phrase());
    let (mut names, mut rest) = (Vec::new(), symbol.value(db));
    while let Some(expr) = rest.take() {
        match &body[body.essence(expr)] {
            Expr::Fun { params, body: inner, .. } => {
                let name = |it: &hir::PatId| {
                    body.sole_binding(*it).map_or("_".to_owned(), |it| standalone(&body[it].name))
                };
                names.extend(params.iter().map(name));
                rest = Some(*inner);
            }
            Expr::Function(_) => names.push("_".to_owned()),
            _ => {}
        }
    }
    names
}

/// The types of a function's first `count` parameters, and that of the rest.
pub(crate) fn split(
    db: &Database,
    phrase: Phrase,
    ty: &Type,
    count: usize,
) -> Option<(Vec<String>, String)> {
    let parts = ty.display_arrows(db, phrase);
    let (parameters, rest) = parts.split_at_checked(count).filter(|it| !it.1.is_empty())?;
    Some((parameters.iter().map(|it| unenclosed(it).to_owned()).collect(), rest.join(" -> ")))
}

/// A parameter's type without the parentheses that it needs before an arrow.
fn unenclosed(ty: &str) -> &str {
    let mut depth = 0;
    let closes = |it: char| {
        depth += i32::from(it == '(') - i32::from(it == ')');
        depth == 0
    };
    let is_enclosed = ty.starts_with('(') && ty.find(closes) == Some(ty.len() - 1);
    if is_enclosed { &ty[1..ty.len() - 1] } else { ty }
}

#[cfg(test)]
mod tests;
