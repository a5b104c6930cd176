//! Names being defined, and paths to names being used.

use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// Whether `( op )` starts `ahead` tokens from the cursor.
pub(super) fn at_operator_name(p: &Parser, ahead: usize) -> bool {
    p.nth(ahead) == L_PAREN
        && matches!(p.nth(ahead + 1), INFIX_OP | PREFIX_OP | EQ | STAR)
        && p.nth(ahead + 2) == R_PAREN
}

pub(super) fn at_value_name(p: &Parser) -> bool {
    p.at(IDENT) || at_operator_name(p, 0)
}

pub(super) fn value_name(p: &mut Parser) {
    if !at_value_name(p) {
        return p.expected("a name");
    }
    let mark = p.start();
    last_segment(p);
    p.finish(mark, NAME);
}

/// A name that is one token of `kind`.
pub(super) fn name(p: &mut Parser, kind: SyntaxKind, what: &str) {
    if p.at(kind) {
        p.bump_as(NAME);
    } else {
        p.expected(what);
    }
}

/// `M.N.last`. Returns whether the last part is capitalised: a constructor or a module.
pub(super) fn path(p: &mut Parser) -> bool {
    let mark = p.start();
    let mut is_capitalised = p.at(UPPER_IDENT);
    last_segment(p);
    while is_capitalised
        && p.at(DOT)
        && (matches!(p.nth(1), IDENT | UPPER_IDENT) || at_operator_name(p, 1))
    {
        p.bump();
        is_capitalised = p.at(UPPER_IDENT);
        last_segment(p);
    }
    p.finish(mark, PATH);
    is_capitalised
}

/// A path that must end in a lowercase name, as those of fields and types do.
pub(super) fn lowercase_path(p: &mut Parser, what: &str) {
    if p.at(IDENT) || (p.at(UPPER_IDENT) && p.nth(1) == DOT) {
        if path(p) {
            p.expected(what);
        }
    } else {
        p.expected(what);
    }
}

fn last_segment(p: &mut Parser) {
    let length = if p.at(L_PAREN) { 3 } else { 1 };
    (0..length).for_each(|_| p.bump());
}
