//! OCaml that NanoCaml lacks. Each construct is named in one error and skipped whole, so that the
//! rest of the file still parses.

use super::control;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// `module …`, `class …`, `include …` or `open struct … end`.
pub(super) fn item(p: &mut Parser) -> SyntaxKind {
    let keyword = p.current();
    let is_signature = p.nth(1) == TYPE_KW;
    p.unsupported(match keyword {
        CLASS_KW => "classes and objects",
        INCLUDE_KW => "`include`",
        MODULE_KW if is_signature => "module signatures",
        MODULE_KW if p.nth(2) == L_PAREN => "functors",
        _ => "user-defined modules",
    });
    p.bump();
    p.eat(REC_KW);
    loop {
        if keyword == MODULE_KW && p.at(UPPER_IDENT) {
            p.bump_as(NAME);
        }
        skip_definition(p);
        if !p.eat(AND_KW) {
            return MODULE_ITEM;
        }
    }
}

fn skip_definition(p: &mut Parser) {
    // `module type`, `with type`, `and module` and their like do not start a new phrase.
    skip_until(p, |p| {
        let continues = |kind| {
            matches!(kind, MODULE_KW | CLASS_KW | WITH_KW | AND_KW | EQ | COLON | INCLUDE_KW)
        };
        let starts_phrase = p.current().starts_definition()
            && (p.at_margin() || !p.previous().is_some_and(|it| continues(it.kind)));
        starts_phrase || p.at(AND_KW)
    });
}

/// The part before `in` of `let module`, `let open struct`, `let exception` or `let*`.
pub(super) fn let_head(p: &mut Parser) -> SyntaxKind {
    let second = p.nth(1);
    p.unsupported(match second {
        MODULE_KW | OPEN_KW => "user-defined modules",
        EXCEPTION_KW => "local exceptions",
        _ if p.nth_text(1) == "%" => "extension nodes",
        _ => "binding operators",
    });
    p.bump();
    p.bump();
    if matches!(second, MODULE_KW | OPEN_KW | EXCEPTION_KW) {
        skip_until(p, |p| p.at(IN_KW) || p.at_next_phrase());
    } else {
        control::binding(p);
        while p.eat(AND_KW) {
            _ = p.eat(STAR) || p.eat(INFIX_OP);
            control::binding(p);
        }
    }
    UNSUPPORTED
}

/// `.{i}`, or a user's own `.%(i)` and its like, after the value that it indexes.
pub(super) fn index(p: &mut Parser) -> SyntaxKind {
    p.unsupported("indexing operators other than `.( )` and `.[ ]`");
    p.bump();
    _ = p.eat(INFIX_OP) || p.eat(PREFIX_OP) || p.eat(QUESTION);
    skip_group(p);
    if p.eat(LEFT_ARROW) {
        super::expr::expr(p);
    }
    UNSUPPORTED
}

pub(super) fn at_index(p: &Parser) -> bool {
    // `.+` and `.-` are far more often a slip for `+.` and `-.`.
    let is_operator = matches!(p.nth(1), INFIX_OP | PREFIX_OP | QUESTION)
        && p.nth_text(1).starts_with(['%', '@', '!', '?', '$', '&', '^']);
    p.at(DOT) && (p.nth(1) == L_BRACE || (is_operator && opens_group(p.nth(2))))
}

/// `~x`, `~x:value`, `?x` or `?(x = default)`.
pub(super) fn label(p: &mut Parser, value: fn(&mut Parser)) {
    let mark = p.start();
    p.unsupported("labelled arguments");
    p.bump();
    if p.at(L_PAREN) {
        skip_group(p);
    } else if p.eat(IDENT) && p.eat(COLON) {
        if p.at(L_PAREN) { skip_group(p) } else { value(p) }
    }
    p.finish(mark, UNSUPPORTED);
}

fn atom_feature(p: &Parser) -> Option<&'static str> {
    Some(match (p.current(), p.nth(1)) {
        (BACKTICK, UPPER_IDENT | IDENT) => "polymorphic variants",
        (NEW_KW, IDENT | UPPER_IDENT) => "objects",
        (OBJECT_KW, METHOD_KW | VAL_KW | INHERIT_KW | INITIALIZER_KW | CONSTRAINT_KW) => "objects",
        (OBJECT_KW, L_PAREN | END_KW) => "objects",
        (NEW_KW | OBJECT_KW, INFIX_OP) if p.nth_text(1) == "%" => "extension nodes",
        (L_PAREN, MODULE_KW | VAL_KW)
            if !matches!(p.nth(2), R_PAREN | COMMA | COLON | INFIX_OP) =>
        {
            "first-class modules"
        }
        (L_PAREN, TYPE_KW) if p.nth(2) == IDENT => "locally abstract types",
        (L_PAREN, LET_KW | AND_KW) if matches!(p.nth(2), STAR | INFIX_OP) => "binding operators",
        (L_PAREN, COLON_COLON) if p.nth(2) == R_PAREN => "`(::)` as a name",
        (L_BRACKET | L_BRACE, INFIX_OP) if p.nth_text(1).starts_with('%') => "extension nodes",
        _ => return None,
    })
}

/// Also true of a stray backtick, `new` or `object`, so that every token that starts an atom is consumed.
pub(super) fn at_atom(p: &Parser) -> bool {
    matches!(p.current(), BACKTICK | NEW_KW | OBJECT_KW) || atom_feature(p).is_some()
}

pub(super) fn atom(p: &mut Parser) -> SyntaxKind {
    let Some(feature) = atom_feature(p) else {
        p.expected("a name");
        p.bump();
        return UNSUPPORTED;
    };
    p.unsupported(feature);
    if p.eat(BACKTICK) || p.eat(NEW_KW) {
        _ = p.eat(UPPER_IDENT) || p.eat(IDENT);
    } else {
        skip_group(p);
    }
    UNSUPPORTED
}

pub(super) fn at_type(p: &Parser) -> bool {
    p.at_operator("<") || (p.at(L_BRACKET) && matches!(p.nth(1), BACKTICK | INFIX_OP | PIPE))
}

/// `` [ `A | `B ] `` or `< m : t >`.
pub(super) fn type_expr(p: &mut Parser) {
    let mark = p.start();
    if p.at(L_BRACKET) {
        p.unsupported("polymorphic variants");
        skip_group(p);
    } else {
        p.unsupported("objects");
        skip_until(p, |p| p.at_operator(">") || p.at_next_phrase());
        p.eat(INFIX_OP);
    }
    p.finish(mark, UNSUPPORTED);
}

fn opens_group(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        L_PAREN | L_BRACKET | L_ARRAY | L_BRACE | BEGIN_KW | STRUCT_KW | SIG_KW | OBJECT_KW
    )
}

fn skip_until(p: &mut Parser, is_end: impl Fn(&Parser) -> bool) {
    while !matches!(p.current(), EOF | SEMI_SEMI) && !is_end(p) {
        if opens_group(p.current()) { skip_group(p) } else { p.bump() }
    }
}

/// Skips from an opening bracket or keyword to its partner.
fn skip_group(p: &mut Parser) {
    let opener = p.range();
    let mut depth = 0usize;
    let mut holds_definitions = false;
    loop {
        holds_definitions |= matches!(p.current(), STRUCT_KW | SIG_KW | OBJECT_KW);
        match p.current() {
            kind if kind == EOF || (!holds_definitions && p.at_phrase_end()) => {
                p.expect_partner(END_KW, opener);
                return;
            }
            kind if opens_group(kind) => depth += 1,
            R_PAREN | R_BRACKET | R_ARRAY | R_BRACE | END_KW => depth = depth.saturating_sub(1),
            _ => {}
        }
        p.bump();
        if depth == 0 {
            return;
        }
    }
}

/// `:> type`, if it is there.
pub(super) fn coercion(p: &mut Parser) {
    if p.at(COLON_GT) {
        p.unsupported("coercions");
        p.bump();
        super::types::type_expr(p);
    }
}
