//! Expressions that can be a function's argument as they stand.

use super::{bracketed, control, expr, name, separated, types, unsupported};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::{Code, SyntaxError};

pub(super) fn starts_atom(p: &Parser) -> bool {
    p.current().starts_operand() || matches!(p.current(), BACKTICK | OBJECT_KW | NEW_KW)
}

/// An atom with its `.field`, `.(i)` and `.[i]`. At the head of an application, a constructor
/// also takes its argument.
pub(super) fn postfix(p: &mut Parser, is_head: bool) -> SyntaxKind {
    let mark = p.start();
    let mut kind = atom(p, is_head);
    loop {
        let next = match (p.current(), p.nth(1)) {
            (DOT, bracket @ (L_PAREN | L_BRACKET)) => {
                p.bump();
                let opener = p.range();
                p.bump();
                expr::sequence(p);
                p.expect_partner(if bracket == L_PAREN { R_PAREN } else { R_BRACKET }, opener);
                INDEX_EXPR
            }
            _ if unsupported::at_index(p) => unsupported::index(p),
            (DOT, _) => {
                p.bump();
                name::lowercase_path(p, "a field's name");
                FIELD_EXPR
            }
            // A literal has no methods, so after one the `#` starts a comment, as in Python.
            (HASH, IDENT) if !p.at_line_start() && kind != LITERAL => {
                let message = "NanoCaml does not support objects";
                let mut error = SyntaxError::new(Code::Unsupported, p.range(), message);
                if !p.touches_next() {
                    error =
                        error.help("`#` calls a method; a comment is written `(* like this *)`");
                }
                p.report(error);
                p.bump();
                p.bump();
                UNSUPPORTED
            }
            _ => return kind,
        };
        kind = p.finish(mark, next);
    }
}

fn atom(p: &mut Parser, is_head: bool) -> SyntaxKind {
    let mark = p.start();
    let kind = match p.current() {
        kind if kind.is_literal() => return p.bump_as(LITERAL),
        UNDERSCORE => return p.bump_as(HOLE_EXPR),
        _ if name::at_value_name(p) || p.at(UPPER_IDENT) => path(p, is_head),
        PREFIX_OP => {
            p.bump();
            p.nested(|p| atom(p, false));
            PREFIX_EXPR
        }
        _ if unsupported::at_atom(p) => unsupported::atom(p),
        L_PAREN => parenthesised(p, R_PAREN),
        BEGIN_KW => parenthesised(p, END_KW),
        L_BRACKET => {
            bracketed(p, R_BRACKET, expr::expr);
            LIST_EXPR
        }
        L_ARRAY => {
            bracketed(p, R_ARRAY, expr::expr);
            ARRAY_EXPR
        }
        L_BRACE => record(p),
        _ => return p.missing(Code::MissingExpression, "an expression"),
    };
    p.finish(mark, kind)
}

fn path(p: &mut Parser, is_head: bool) -> SyntaxKind {
    if !name::path(p) {
        return PATH_EXPR;
    }
    if p.eat(DOT) {
        if matches!(p.current(), L_PAREN | L_BRACKET | L_ARRAY | L_BRACE) {
            p.nested(|p| atom(p, false));
        } else {
            p.missing(Code::SyntaxError, "a name");
        }
        return OPEN_EXPR;
    }
    if is_head && starts_atom(p) {
        postfix(p, false);
    } else if is_head && p.at(LAMBDA) {
        control::control(p);
    }
    CONSTRUCTOR_EXPR
}

fn parenthesised(p: &mut Parser, closer: SyntaxKind) -> SyntaxKind {
    let opener = p.range();
    p.bump();
    if !p.at(closer) {
        expr::sequence(p);
        if closer == R_PAREN {
            types::annotation(p);
        }
        unsupported::coercion(p);
    }
    p.expect_partner(closer, opener);
    PAREN_EXPR
}

fn record(p: &mut Parser) -> SyntaxKind {
    let opener = p.range();
    p.bump();
    let ends_field = |kind| matches!(kind, EQ | SEMI | R_BRACE | COLON | EOF);
    let starts_with_field = match p.current() {
        IDENT => ends_field(p.nth(1)),
        UPPER_IDENT => p.nth(1) == DOT && p.nth(2) == IDENT && ends_field(p.nth(3)),
        _ => !starts_atom(p),
    };
    if !starts_with_field {
        p.nested(|p| postfix(p, false));
        p.expect(WITH_KW);
    }
    if p.at(R_BRACE) {
        p.expected("a field's name");
    }
    separated(p, R_BRACE, |p| {
        let mark = p.start();
        name::lowercase_path(p, "a field's name");
        types::annotation(p);
        if p.eat(EQ) {
            expr::expr(p);
        }
        p.finish(mark, RECORD_FIELD);
    });
    p.expect_partner(R_BRACE, opener);
    RECORD_EXPR
}
