//! Expressions that can be a function's argument as they stand.

use super::{bracketed, control, expr, name, separated, types, unsupported};
use crate::Code;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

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
            // With a space after it, `#` more often starts a comment, as in Python.
            (HASH, IDENT)
                if !p.at_line_start() && (p.touches_next() || is_method_call(p, kind)) =>
            {
                p.unsupported("objects");
                p.bump();
                p.bump();
                UNSUPPORTED
            }
            _ => return kind,
        };
        kind = p.finish(mark, next);
    }
}

/// Whether `receiver # name` is at the cursor, and no more words of a remark.
fn is_method_call(p: &Parser, receiver: SyntaxKind) -> bool {
    receiver != LITERAL && !(p.nth(2) == IDENT && p.nth(3) == IDENT)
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
