//! Patterns.

use super::{bracketed, name, types, unsupported};
use crate::Code;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Alias,
    Or,
    Tuple,
    Cons,
    Application,
}

pub(super) fn pattern(p: &mut Parser) {
    binary(p, Level::Alias);
}

pub(super) fn starts_pattern(p: &Parser) -> bool {
    starts_simple(p, 0) || p.at(LAZY_KW)
}

pub(super) fn starts_parameter(p: &Parser, ahead: usize) -> bool {
    starts_simple(p, ahead) || matches!(p.nth(ahead), TILDE | QUESTION)
}

fn starts_simple(p: &Parser, ahead: usize) -> bool {
    match p.nth(ahead) {
        IDENT | UPPER_IDENT | UNDERSCORE | INT | FLOAT | CHAR | STRING | TRUE_KW | FALSE_KW => true,
        L_PAREN | L_BRACKET | L_ARRAY | L_BRACE | BACKTICK => true,
        _ => ahead == 0 && at_signed_number(p),
    }
}

fn at_signed_number(p: &Parser) -> bool {
    (p.at_operator("-") || p.at_operator("+")) && matches!(p.nth(1), INT | FLOAT)
}

fn binary(p: &mut Parser, loosest: Level) {
    p.nested(|p| {
        let mark = p.start();
        application(p);
        loop {
            let kind = match p.current() {
                AS_KW if loosest <= Level::Alias => {
                    p.bump();
                    name::value_name(p);
                    ALIAS_PAT
                }
                PIPE if loosest <= Level::Or => {
                    p.bump();
                    binary(p, Level::Tuple);
                    OR_PAT
                }
                COMMA if loosest <= Level::Tuple => {
                    while p.eat(COMMA) {
                        binary(p, Level::Cons);
                    }
                    TUPLE_PAT
                }
                COLON_COLON if loosest <= Level::Cons => {
                    p.bump();
                    binary(p, Level::Cons);
                    CONS_PAT
                }
                _ => break,
            };
            p.finish(mark, kind);
        }
    })
}

fn application(p: &mut Parser) {
    let mark = p.start();
    let kind = match p.current() {
        UPPER_IDENT => constructor(p),
        BACKTICK => unsupported::atom(p),
        LAZY_KW => {
            p.bump();
            simple(p);
            LAZY_PAT
        }
        EXCEPTION_KW if !p.at_next_phrase() || p.previous().is_some_and(|it| it.kind == PIPE) => {
            p.bump();
            binary(p, Level::Application);
            EXCEPTION_PAT
        }
        _ => return simple(p),
    };
    if matches!(kind, CONSTRUCTOR_PAT | UNSUPPORTED) && starts_pattern(p) {
        binary(p, Level::Application);
    }
    p.finish(mark, kind);
}

fn constructor(p: &mut Parser) -> SyntaxKind {
    if !name::path(p) {
        p.expected("a constructor");
    }
    if p.at(DOT) && matches!(p.nth(1), L_PAREN | L_BRACKET | L_BRACE | L_ARRAY) {
        p.unsupported("opening a module in a pattern");
        p.bump();
        p.nested(simple);
        return UNSUPPORTED;
    }
    CONSTRUCTOR_PAT
}

pub(super) fn simple(p: &mut Parser) {
    let mark = p.start();
    let kind = match p.current() {
        _ if name::at_value_name(p) => {
            name::value_name(p);
            VAR_PAT
        }
        UNDERSCORE => {
            p.bump();
            WILDCARD_PAT
        }
        CHAR if p.nth(1) == DOT_DOT => {
            p.bump();
            p.bump();
            if !p.eat(CHAR) {
                p.expected("a character");
            }
            RANGE_PAT
        }
        kind if kind.is_literal() || at_signed_number(p) => {
            p.eat(INFIX_OP);
            p.bump();
            LITERAL
        }
        UPPER_IDENT => constructor(p),
        HASH if p.nth(1) == IDENT && !p.at_line_start() => {
            p.unsupported("polymorphic variants");
            p.bump();
            p.bump();
            UNSUPPORTED
        }
        kind if unsupported::at_atom(p) && !matches!(kind, NEW_KW | OBJECT_KW) => {
            unsupported::atom(p)
        }
        L_PAREN => {
            let opener = p.range();
            p.bump();
            if !p.at(R_PAREN) {
                pattern(p);
                types::annotation(p);
            }
            p.expect_partner(R_PAREN, opener);
            PAREN_PAT
        }
        L_BRACKET => {
            bracketed(p, R_BRACKET, pattern);
            LIST_PAT
        }
        L_ARRAY => {
            bracketed(p, R_ARRAY, pattern);
            ARRAY_PAT
        }
        L_BRACE => {
            bracketed(p, R_BRACE, record_field);
            RECORD_PAT
        }
        _ => {
            p.missing(Code::SyntaxError, "a pattern");
            return;
        }
    };
    p.finish(mark, kind);
}

fn record_field(p: &mut Parser) {
    if p.eat(UNDERSCORE) {
        return;
    }
    let mark = p.start();
    name::lowercase_path(p, "a field's name");
    types::annotation(p);
    if p.eat(EQ) {
        pattern(p);
    }
    p.finish(mark, RECORD_PAT_FIELD);
}
