//! The grammar, by recursive descent. A rule consumes what it recognises, reports what is missing,
//! and leaves any other token to its caller, so that every loop makes progress.

mod atom;
mod control;
mod expr;
mod item;
mod name;
mod pattern;
mod types;
mod unsupported;

pub(crate) use item::is_directive;

use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::{Code, SyntaxError};

pub(crate) fn phrase(p: &mut Parser) {
    if p.at(EOF) {
        return p.bump_final_trivia();
    }
    if !p.at(SEMI_SEMI) {
        item::item(p);
    }
    skip_leftovers(p);
    while p.eat(SEMI_SEMI) {}
}

/// Keeps what follows a broken item inside its phrase, up to where the next one seems to start.
fn skip_leftovers(p: &mut Parser) {
    let starts_item = p.current().starts_definition() || item::at_directive(p);
    if (starts_item && p.previous().is_some() && !p.is_broken()) || p.at_phrase_end() {
        return;
    }
    p.report(unexpected_token(p));
    let mark = p.start();
    while !p.at_phrase_end() {
        p.bump();
    }
    p.finish(mark, ERROR);
}

fn unexpected_token(p: &Parser) -> SyntaxError {
    let token = p.describe(p.range());
    let opener = match p.current() {
        R_PAREN => "(",
        R_BRACKET => "[",
        R_BRACE => "{",
        R_ARRAY => "[|",
        END_KW => "begin",
        DONE_KW => "do",
        IN_KW => "let",
        THEN_KW | ELSE_KW => "if",
        WITH_KW => "match",
        _ if p.at_margin() && expr::starts_expr(p) => {
            return SyntaxError::missing_separator(
                p.range(),
                p.previous().map(|it| it.range.end()),
            );
        }
        _ => {
            let message = format!("{token} is not expected here");
            return SyntaxError::new(Code::SyntaxError, p.range(), message);
        }
    };
    SyntaxError::new(
        Code::SyntaxError,
        p.range(),
        format!("this {token} has no `{opener}` before it"),
    )
}

/// `opener item; …; item closer`, with an optional last `;`. The opener is at the cursor.
fn bracketed(p: &mut Parser, closer: SyntaxKind, item: impl Fn(&mut Parser)) {
    let opener = p.range();
    p.bump();
    separated(p, closer, item);
    p.expect_partner(closer, opener);
}

fn separated(p: &mut Parser, closer: SyntaxKind, item: impl Fn(&mut Parser)) {
    while !p.at(closer) && !p.at(EOF) && !p.at(SEMI_SEMI) {
        item(p);
        if !p.eat(SEMI) {
            break;
        }
    }
}
