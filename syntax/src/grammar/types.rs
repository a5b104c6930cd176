//! Type expressions and type definitions.

use super::{bracketed, name, unsupported};
use crate::Code;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// `: type`, if it is there.
pub(super) fn annotation(p: &mut Parser) -> bool {
    annotation_with(p, type_expr)
}

/// The `: type` of `fun x : type -> e`, which must leave the arrow alone.
pub(super) fn result_annotation(p: &mut Parser) -> bool {
    annotation_with(p, application)
}

fn annotation_with(p: &mut Parser, rule: fn(&mut Parser)) -> bool {
    let mark = p.start();
    if !p.eat(COLON) {
        return false;
    }
    let is_quantified = p.at(QUOTE) && matches!(p.nth(2), DOT | QUOTE);
    if is_quantified || p.at(TYPE_KW) && !p.at_next_phrase() {
        p.unsupported("explicitly polymorphic annotations");
        while matches!(p.current(), TYPE_KW | QUOTE | IDENT) {
            p.bump();
        }
        p.eat(DOT);
    }
    rule(p);
    p.finish(mark, ANNOTATION);
    true
}

pub(super) fn type_expr(p: &mut Parser) {
    p.nested(|p| {
        let mark = p.start();
        if p.at(QUESTION) || (p.at(IDENT) && p.nth(1) == COLON) {
            p.unsupported("labelled arguments");
            p.eat(QUESTION);
            p.eat(IDENT);
            p.eat(COLON);
        }
        application(p);
        if p.at(STAR) {
            while p.eat(STAR) {
                application(p);
            }
            p.finish(mark, TUPLE_TYPE);
        }
        if p.eat(ARROW) {
            type_expr(p);
            p.finish(mark, ARROW_TYPE);
        }
        if p.at(AS_KW) && p.nth(1) == QUOTE {
            p.unsupported("`as` in types");
            (0..3).for_each(|_| p.bump());
        }
    })
}

fn at_type_name(p: &Parser) -> bool {
    p.at(IDENT) || (p.at(UPPER_IDENT) && p.nth(1) == DOT)
}

/// `int`, `'a list` or `(int, string) result list`.
fn application(p: &mut Parser) {
    let mark = p.start();
    match p.current() {
        _ if at_type_name(p) => {}
        QUOTE | UNDERSCORE => variable(p),
        L_BRACKET | INFIX_OP if unsupported::at_type(p) => unsupported::type_expr(p),
        L_PAREN if p.nth(1) == MODULE_KW => {
            unsupported::atom(p);
            p.finish(mark, UNSUPPORTED);
        }
        L_PAREN => {
            let opener = p.range();
            p.bump();
            type_expr(p);
            let has_several = p.at(COMMA);
            while p.eat(COMMA) {
                type_expr(p);
            }
            p.expect_partner(R_PAREN, opener);
            if !has_several {
                p.finish(mark, PAREN_TYPE);
            } else if !at_type_name(p) {
                let error = p.expected_error(Code::SyntaxError, "a type's name");
                p.report(error.help("the type of a tuple is written with `*`: `int * string`"));
                p.finish(mark, TUPLE_TYPE);
            }
        }
        _ => _ = p.missing(Code::SyntaxError, "a type"),
    }
    while at_type_name(p) {
        name::lowercase_path(p, "a type's name");
        p.finish(mark, NAMED_TYPE);
    }
}

fn variable(p: &mut Parser) {
    let mark = p.start();
    if p.eat(UNDERSCORE) {
        p.finish(mark, WILDCARD_TYPE);
        return;
    }
    if !(p.eat(QUOTE) && (p.eat(IDENT) || p.eat(UPPER_IDENT))) {
        p.expected("a type variable, such as `'a`");
    }
    p.finish(mark, VAR_TYPE);
}

pub(super) fn type_item(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.eat(NONREC_KW);
    declaration(p);
    while p.eat(AND_KW) {
        declaration(p);
    }
    TYPE_ITEM
}

fn declaration(p: &mut Parser) {
    let mark = p.start();
    parameters(p);
    name::name(p, IDENT, "a type's name");
    if p.at_operator("+=") {
        p.unsupported("extensible variant types");
        p.bump();
        variants(p);
    } else if p.eat(EQ) && !representation(p) {
        type_expr(p);
        if p.eat(EQ) && !representation(p) {
            p.expected("constructors or a record");
        }
    }
    while p.at(CONSTRAINT_KW) {
        p.unsupported("type constraints");
        p.bump();
        type_expr(p);
        p.expect(EQ);
        type_expr(p);
    }
    p.finish(mark, TYPE_DECL);
}

fn parameters(p: &mut Parser) {
    let parameter = |p: &mut Parser| {
        // Variance and injectivity, which change no result.
        while matches!(p.current(), INFIX_OP | PREFIX_OP)
            && matches!(p.nth_text(0), "+" | "-" | "!" | "+!" | "-!" | "!+" | "!-")
        {
            p.bump();
        }
        variable(p);
    };
    let mark = p.start();
    match p.current() {
        QUOTE | UNDERSCORE | INFIX_OP | PREFIX_OP => parameter(p),
        L_PAREN => {
            let opener = p.range();
            p.bump();
            parameter(p);
            while p.eat(COMMA) {
                parameter(p);
            }
            p.expect_partner(R_PAREN, opener);
        }
        _ => return,
    }
    p.finish(mark, TYPE_PARAMS);
}

/// The constructors or the fields of a type, if they are what follows.
fn representation(p: &mut Parser) -> bool {
    if p.at(PRIVATE_KW) {
        p.unsupported("private types");
        p.bump();
    }
    match p.current() {
        L_BRACE => record(p),
        // A type with no constructors.
        PIPE if matches!(p.nth(1), EOF | SEMI_SEMI | AND_KW) || p.nth(1).starts_definition() => {
            p.bump_as(VARIANTS);
        }
        PIPE => variants(p),
        L_BRACKET if p.nth(1) == R_BRACKET => variants(p),
        UPPER_IDENT if p.nth(1) != DOT => variants(p),
        DOT_DOT => {
            p.unsupported("extensible variant types");
            p.bump();
        }
        _ => return false,
    }
    true
}

fn variants(p: &mut Parser) {
    let mark = p.start();
    p.eat(PIPE);
    constructor_declaration(p);
    while p.eat(PIPE) {
        constructor_declaration(p);
    }
    p.finish(mark, VARIANTS);
}

/// `C` or `C of a * b`, whose arguments are separate children.
pub(super) fn constructor_declaration(p: &mut Parser) {
    let mark = p.start();
    if matches!((p.current(), p.nth(1)), (L_BRACKET, R_BRACKET) | (L_PAREN, COLON_COLON)) {
        p.unsupported("redefining `[]` and `::`");
        let length = if p.at(L_PAREN) { 3 } else { 2 };
        (0..length).for_each(|_| p.bump());
    } else {
        name::name(p, UPPER_IDENT, "a capitalised constructor name");
    }
    if p.at(COLON) {
        p.unsupported("GADTs");
        annotation(p);
    } else if p.at(EQ) {
        p.unsupported("renaming an exception");
        p.bump();
        name::path(p);
    } else if p.eat(OF_KW) {
        if p.at(L_BRACE) {
            p.unsupported("inline records");
            record(p);
        } else {
            application(p);
            while p.eat(STAR) {
                application(p);
            }
        }
    }
    p.finish(mark, CONSTRUCTOR_DECL);
}

fn record(p: &mut Parser) {
    let mark = p.start();
    if p.nth(1) == R_BRACE {
        p.expected("at least one field");
    }
    bracketed(p, R_BRACE, |p| {
        let field = p.start();
        p.eat(MUTABLE_KW);
        name::name(p, IDENT, "a field's name");
        if !annotation(p) {
            p.expected("`:` and the field's type");
        }
        p.finish(field, FIELD_DECL);
    });
    p.finish(mark, RECORD_DECL);
}
