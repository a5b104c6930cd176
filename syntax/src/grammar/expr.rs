//! Sequences, operators and application, by precedence climbing.

use super::{atom, control, unsupported};
use crate::SyntaxKind::{self, *};
use crate::operator::Precedence;
use crate::parser::{Mark, Parser};
use crate::{Code, SyntaxError};

/// `a; b; c`, as one flat node.
pub(super) fn sequence(p: &mut Parser) {
    let mark = p.start();
    expr(p);
    if p.at(SEMI) {
        while p.eat(SEMI) && starts_expr(p) {
            if p.at_next_definition() {
                stray_semicolon(p);
                break;
            }
            expr(p);
        }
        p.finish(mark, SEQ_EXPR);
    }
}

fn stray_semicolon(p: &mut Parser) {
    let Some(last) = p.previous() else { return };
    let message = "this `;` makes the definition after it a part of this phrase";
    let error = SyntaxError::new(Code::MissingSeparator, last.range, message)
        .help("`;` joins two expressions; `;;` ends a phrase");
    p.report(error.fix("Write `;;`", last.range, ";;"));
}

/// An expression that stops at `;`.
pub(super) fn expr(p: &mut Parser) {
    binary(p, Precedence::Assignment);
}

pub(super) fn starts_expr(p: &Parser) -> bool {
    atom::starts_atom(p)
        || control::starts_control(p)
        || at_sign(p)
        || matches!(p.current(), ASSERT_KW | LAZY_KW)
}

fn at_sign(p: &Parser) -> bool {
    p.at(INFIX_OP) && matches!(p.nth_text(0), "-" | "-." | "+" | "+.")
}

fn binary(p: &mut Parser, loosest: Precedence) {
    p.nested(|p| {
        let mark = p.start();
        operand(p);
        while let Some(precedence) = operator(p).filter(|it| *it >= loosest) {
            if precedence == Precedence::Tuple {
                while p.eat(COMMA) {
                    binary(p, Precedence::Or);
                }
                p.finish(mark, TUPLE_EXPR);
            } else {
                p.bump();
                binary(p, precedence.operands().1);
                p.finish(mark, INFIX_EXPR);
            }
        }
    })
}

fn operator(p: &Parser) -> Option<Precedence> {
    match p.current() {
        COMMA => Some(Precedence::Tuple),
        INFIX_OP | EQ | STAR | COLON_COLON => {
            // A slip can have other text stand for an operator.
            Precedence::of_infix(p.nth_text(0)).or(Some(Precedence::Comparison))
        }
        _ => None,
    }
}

fn operand(p: &mut Parser) {
    let mark = p.start();
    if p.at_next_definition() {
        p.missing(Code::MissingExpression, "an expression");
        return;
    }
    match p.current() {
        _ if control::starts_control(p) => control::control(p),
        _ if at_sign(p) => {
            p.bump();
            p.nested(operand);
            p.finish(mark, PREFIX_EXPR);
        }
        keyword @ (ASSERT_KW | LAZY_KW) => {
            p.bump();
            atom::postfix(p, false);
            p.finish(mark, if keyword == LAZY_KW { LAZY_EXPR } else { ASSERT_EXPR });
        }
        _ => application(p, mark),
    }
}

fn application(p: &mut Parser, mark: Mark) {
    let is_constant = matches!(
        (p.current(), p.nth(1)),
        (TRUE_KW | FALSE_KW, _) | (L_PAREN, R_PAREN) | (L_BRACKET, R_BRACKET)
    );
    let first = p.range();
    let head = atom::postfix(p, true);
    if p.at(LEFT_ARROW) {
        return assignment(p, mark, head);
    }
    if !starts_argument(p) {
        return;
    }
    if head == CONSTRUCTOR_EXPR {
        let message = "a constructor takes one argument, so this one is too many";
        let help = "put parentheses around its argument: `C (a, b)` or `C (f x)`";
        let error = SyntaxError::new(Code::SyntaxError, p.range(), message).help(help);
        p.report(error.related(first, "a capital letter makes this a constructor"));
    }
    // OCaml reads these as constructors, which may have one argument.
    if is_constant && matches!(head, LITERAL | PAREN_EXPR | LIST_EXPR) && atom::starts_atom(p) {
        let constant = p.previous().map_or(first, |last| first.cover(last.range));
        atom::postfix(p, false);
        if starts_argument(p) {
            let message =
                format!("{} is not a function, so it takes no arguments", p.describe(constant));
            let error = SyntaxError::new(Code::SyntaxError, constant, message);
            p.report(error.help("an operator, a keyword or `;;` may be missing after it"));
        }
    }
    while starts_argument(p) {
        match p.current() {
            TILDE | QUESTION => unsupported::label(p, |p| _ = atom::postfix(p, false)),
            // It reaches as far to the right as it can, so it is the last argument.
            LAMBDA => control::control(p),
            _ => _ = atom::postfix(p, false),
        }
    }
    p.finish(mark, APPLY_EXPR);
}

fn starts_argument(p: &Parser) -> bool {
    match p.current() {
        LAMBDA => true,
        TILDE => !matches!(p.nth(1), INT | FLOAT),
        QUESTION => p.touches_next(),
        _ => atom::starts_atom(p),
    }
}

fn assignment(p: &mut Parser, mark: Mark, target: SyntaxKind) {
    if !matches!(target, FIELD_EXPR | INDEX_EXPR) {
        let message = "`<-` assigns only to a record's field or an array's element";
        let error = SyntaxError::new(Code::SyntaxError, p.range(), message);
        p.report(error.help("a ref is assigned with `:=`").fix("Write `:=`", p.range(), ":="));
    }
    p.bump();
    expr(p);
    p.finish(mark, ASSIGN_EXPR);
}
