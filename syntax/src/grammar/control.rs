//! Expressions that start with a keyword. Most reach as far to the right as they can.

use super::{expr, item, name, pattern, types, unsupported};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::{Code, TextRange};

pub(super) fn starts_control(p: &Parser) -> bool {
    matches!(
        p.current(),
        LET_KW
            | FUN_KW
            | LAMBDA
            | FUNCTION_KW
            | REC_KW
            | IF_KW
            | MATCH_KW
            | TRY_KW
            | WHILE_KW
            | FOR_KW
    )
}

pub(super) fn control(p: &mut Parser) {
    let mark = p.start();
    let keyword = p.range();
    if p.nth_text(1) == "%" && p.touches_next() {
        p.unsupported("extension nodes");
    }
    let kind = match p.current() {
        LET_KW => let_expr(p, keyword),
        FUN_KW | LAMBDA => function(p),
        FUNCTION_KW => {
            p.bump();
            cases(p);
            FUNCTION_EXPR
        }
        REC_KW => {
            p.bump();
            binding(p);
            REC_EXPR
        }
        IF_KW => if_expr(p, keyword),
        keyword_kind @ (MATCH_KW | TRY_KW) => {
            p.bump();
            expr::sequence(p);
            if p.expect_partner(WITH_KW, keyword) || p.at(PIPE) {
                cases(p);
            }
            if keyword_kind == MATCH_KW { MATCH_EXPR } else { TRY_EXPR }
        }
        WHILE_KW => {
            p.bump();
            expr::sequence(p);
            loop_body(p, keyword);
            WHILE_EXPR
        }
        _ => for_expr(p, keyword),
    };
    p.finish(mark, kind);
}

/// The expression after a keyword. When the keyword is missing, one is read only if it is there.
fn body(p: &mut Parser, has_keyword: bool, rule: fn(&mut Parser)) {
    if has_keyword || !p.at_phrase_end() {
        rule(p);
    } else {
        p.missing(Code::MissingExpression, "an expression");
    }
}

pub(super) fn at_let_bindings(p: &Parser) -> bool {
    match p.nth(1) {
        // Before `=` it was meant as a name.
        OPEN_KW | MODULE_KW | EXCEPTION_KW => p.nth(2) == EQ,
        STAR | INFIX_OP => p.nth_text(1) == "-" || p.nth_text(1).starts_with(char::is_alphabetic),
        _ => true,
    }
}

fn let_expr(p: &mut Parser, keyword: TextRange) -> SyntaxKind {
    let kind = if at_let_bindings(p) {
        let_bindings(p);
        LET_EXPR
    } else if p.nth(1) == OPEN_KW && p.nth(2) != STRUCT_KW {
        p.bump();
        item::open_clause(p);
        OPEN_EXPR
    } else {
        unsupported::let_head(p)
    };
    let has_in = p.expect_partner(IN_KW, keyword);
    body(p, has_in, expr::sequence);
    kind
}

pub(super) fn let_bindings(p: &mut Parser) {
    p.bump();
    p.eat(REC_KW);
    binding(p);
    while p.eat(AND_KW) {
        binding(p);
    }
}

/// `f x y : t = e` or `pattern : t = e`.
pub(super) fn binding(p: &mut Parser) {
    let mark = p.start();
    let after_name = if p.at(IDENT) { 1 } else { 3 };
    if name::at_value_name(p) && pattern::starts_parameter(p, after_name) {
        pattern::simple(p);
        parameters(p);
    } else if pattern::starts_pattern(p) {
        pattern::pattern(p);
    } else {
        p.expected("a name");
        p.missing(Code::SyntaxError, "a name");
    }
    types::annotation(p);
    unsupported::coercion(p);
    let has_equals = p.expect(EQ);
    body(p, has_equals, expr::sequence);
    p.finish(mark, BINDING);
}

fn parameters(p: &mut Parser) {
    let mark = p.start();
    if !pattern::starts_parameter(p, 0) {
        p.missing(Code::SyntaxError, "a parameter");
    }
    while pattern::starts_parameter(p, 0) {
        if matches!(p.current(), TILDE | QUESTION) {
            unsupported::label(p, pattern::simple);
        } else {
            pattern::simple(p);
        }
    }
    p.finish(mark, PARAMS);
}

/// `fun x y -> e` or `λx y. e`.
fn function(p: &mut Parser) -> SyntaxKind {
    let is_lambda = p.at(LAMBDA);
    p.bump();
    parameters(p);
    types::result_annotation(p);
    let has_arrow = if is_lambda { p.eat(ARROW) || p.expect(DOT) } else { p.expect(ARROW) };
    body(p, has_arrow, expr::sequence);
    FUN_EXPR
}

fn if_expr(p: &mut Parser, keyword: TextRange) -> SyntaxKind {
    p.bump();
    expr::sequence(p);
    let has_then = p.expect_partner(THEN_KW, keyword);
    body(p, has_then, expr::expr);
    if p.eat(ELSE_KW) {
        expr::expr(p);
    }
    IF_EXPR
}

fn cases(p: &mut Parser) {
    p.eat(PIPE);
    loop {
        let mark = p.start();
        pattern::pattern(p);
        if p.at(WHEN_KW) {
            let guard = p.start();
            p.bump();
            expr::sequence(p);
            p.finish(guard, GUARD);
        }
        let has_arrow = p.expect(ARROW);
        if has_arrow && p.at(DOT) && p.nth(1) != INT {
            p.unsupported("refutation cases");
            p.bump_as(UNSUPPORTED);
        } else {
            body(p, has_arrow, expr::sequence);
        }
        p.finish(mark, CASE);
        if !p.eat(PIPE) {
            break;
        }
    }
}

fn for_expr(p: &mut Parser, keyword: TextRange) -> SyntaxKind {
    p.bump();
    if p.at(IDENT) || p.at(UNDERSCORE) {
        pattern::simple(p);
    } else {
        p.missing(Code::SyntaxError, "a name");
    }
    let has_equals = p.expect(EQ);
    body(p, has_equals, expr::sequence);
    let has_direction = p.eat(DOWNTO_KW) || p.expect_partner(TO_KW, keyword);
    body(p, has_direction, expr::sequence);
    loop_body(p, keyword);
    FOR_EXPR
}

fn loop_body(p: &mut Parser, keyword: TextRange) {
    let opener = p.range();
    let has_do = p.expect_partner(DO_KW, keyword);
    body(p, has_do, expr::sequence);
    p.expect_partner(DONE_KW, if has_do { opener } else { keyword });
}
