//! Signature help: the parameters of the function being called, and which one is being written.
//!
//! ```text
//! List.fold_left (+) $0    =>    fold_left (f : 'a -> 'b -> 'a) «(acc : 'a)» (_ : 'b list) : 'a
//! ```

use std::ops::Range;

use hir::{ApplyStyle, Database, Expr, ExprId, Phrase};
use syntax::operator::standalone;
use syntax::{SyntaxKind, TextSize};
use types::Type;

use crate::Block;
use crate::docs::documentation;
use crate::markup::one_line;
use crate::symbol::Symbol;
use crate::tokens::Token;

/// How far out from the cursor a call is looked for.
const MAX_DEPTH: usize = 100;
const MAX_PART_LENGTH: usize = 80;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub label: String,
    /// The bytes of `label` that each parameter takes.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub documentation: Option<Block>,
}

/// That of the innermost call around `offset` that has a parameter there.
pub fn signature(db: &Database, offset: TextSize) -> Option<Signature> {
    let last = Token::before(db, offset)?;
    let is_in_comment = Token::at(db, offset)
        .is_some_and(|it| it.kind() == SyntaxKind::COMMENT && it.range.start() < offset);
    let (phrase, start) = db.phrase_at(last.range.start());
    let (body, map, cursor) = (hir::body(db, phrase), hir::source_map(db, phrase), offset - start);
    let innermost = map.expr_covering(last.range - start).filter(|_| !is_in_comment)?;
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
        describe(db, phrase, &symbol, active)
    })
}

fn describe(db: &Database, viewpoint: Phrase, symbol: &Symbol, active: usize) -> Option<Signature> {
    let names = parameter_names(db, symbol);
    let mut types = symbol.ty(db).map(|it| it.display_arrows(db, viewpoint)).unwrap_or_default();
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
mod tests {
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        let fixture =
            Fixture::new(&format!("let add a b = a + b\nlet twice f x = f (f x);;\n{text}"));
        let marked = super::signature(&fixture.db, fixture.offset()).map(|mut it| {
            let active = it.parameters[it.active].clone();
            it.label.insert(active.end, '»');
            it.label.insert(active.start, '«');
            it.label
        });
        assert_eq!(marked.unwrap_or_default(), expected);
    }

    #[test]
    fn marks_the_parameter_being_written() {
        check("add $0", "add «(a : int)» (b : int) : int");
        check("add 1$0", "add «(a : int)» (b : int) : int");
        check("add 1 $0\nlet next = 1", "add (a : int) «(b : int)» : int");
        check("twice succ $0", "twice (f : 'a -> 'a) «(x : 'a)» : 'a");
        check("twice (add 1) $0", "twice (f : 'a -> 'a) «(x : 'a)» : 'a");
        check("twice (add $0", "add «(a : int)» (b : int) : int");
        check("add 1 (2 + $0", "add (a : int) «(b : int)» : int");
        check("let w x = x x in w $0", "w «x»");
    }

    #[test]
    fn is_silent_outside_a_call() {
        check("add$0", "");
        check("add 1 2 $0", "");
        check("1 + $0", "");
        check("add (* $0 *)", "");
    }
}
