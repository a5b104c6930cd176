//! What a phrase holds: a definition, an expression or a directive.

use super::{control, expr, name, types, unsupported};
use crate::SyntaxError;
use crate::SyntaxKind::*;
use crate::parser::{Context, Parser};

/// Toplevel directives that only change what the toplevel displays.
const HARMLESS_DIRECTIVES: &[&str] = &[
    "print_depth",
    "print_length",
    "trace",
    "untrace",
    "untrace_all",
    "warnings",
    "warn_error",
    "labels",
    "principal",
    "show",
    "show_val",
    "show_type",
    "show_module",
    "help",
];

const LOADING_DIRECTIVES: &[&str] = &["use", "mod_use", "load", "require", "directory"];

pub(super) fn item(p: &mut Parser) {
    let mark = p.start();
    let first = p.range();
    let kind = match p.current() {
        LET_KW if control::at_let_bindings(p) => {
            control::let_bindings(p);
            if p.eat(IN_KW) {
                expr::sequence(p);
                p.finish(mark, LET_EXPR);
                EXPR_ITEM
            } else {
                LET_ITEM
            }
        }
        TYPE_KW => types::type_item(p),
        EXCEPTION_KW => {
            p.bump();
            types::constructor_declaration(p);
            EXCEPTION_ITEM
        }
        OPEN_KW if p.nth(1) != STRUCT_KW => {
            open_clause(p);
            OPEN_ITEM
        }
        EXTERNAL_KW => {
            external(p);
            EXTERNAL_ITEM
        }
        MODULE_KW | CLASS_KW | INCLUDE_KW | OPEN_KW => unsupported::item(p),
        HASH if at_directive(p) => {
            directive(p);
            DIRECTIVE
        }
        _ => {
            expr::sequence(p);
            EXPR_ITEM
        }
    };
    p.finish(mark, kind);
    if kind == EXPR_ITEM && p.context == Context::Adjacent {
        p.report(SyntaxError::missing_separator(first, None));
    }
}

/// `open M` or `open! M`.
pub(super) fn open_clause(p: &mut Parser) {
    p.bump();
    if p.at(PREFIX_OP) && p.nth_text(0) == "!" {
        p.bump();
    }
    if p.at(UPPER_IDENT) {
        name::path(p);
    } else {
        p.expected("a module's name");
    }
}

/// `external name : type = "primitive"`, which only the library may use.
fn external(p: &mut Parser) {
    p.bump();
    name::value_name(p);
    if !types::annotation(p) {
        p.expected("`:`");
    }
    if p.expect(EQ) && !p.at(STRING) {
        p.expected("a string");
    }
    while p.eat(STRING) {}
}

pub(super) fn at_directive(p: &Parser) -> bool {
    // With a space after it, `#` is more often a pasted prompt.
    p.at(HASH) && p.nth(1) == IDENT && (p.touches_next() || is_directive(p.nth_text(1)))
}

pub(crate) fn is_directive(name: &str) -> bool {
    HARMLESS_DIRECTIVES.contains(&name) || LOADING_DIRECTIVES.contains(&name)
}

fn directive(p: &mut Parser) {
    let name = p.nth_text(1);
    if !HARMLESS_DIRECTIVES.contains(&name) {
        p.unsupported(&format!("the directive `#{name}`"));
    }
    p.bump();
    p.bump();
    match p.current() {
        IDENT | UPPER_IDENT => _ = name::path(p),
        STRING | INT | TRUE_KW | FALSE_KW => p.bump(),
        _ => {}
    }
}
