//! The keywords that can stand at the cursor.

use hir::Database;
use syntax::SyntaxKind;

use super::nesting::{Construct, Frame, Sort};
use super::place::{Expects, Place};
use crate::tokens::{line_before, starts_line};

const EXPRESSION_STARTS: &[&str] = &[
    "let", "fun", "function", "match", "if", "true", "false", "try", "begin", "for", "while",
    "assert", "lazy", "rec",
];
const DEFINITION_STARTS: &[&str] = &["let", "type", "exception", "open"];

/// Those that Enter often follows.
pub(super) const LINE_ENDS: &[&str] = &[
    "in", "then", "else", "do", "done", "begin", "end", "try", "with", "function", "struct", "sig",
];

/// An operator, and what can start an argument.
const AFTER_OPERAND: &[&str] = &["mod", "true", "false", "begin"];

/// The operators that are spelt as words. They are keywords too, but not to our lexer.
const WORD_OPERATORS: &[&str] = &["mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"];

pub(super) fn all() -> impl Iterator<Item = &'static str> {
    SyntaxKind::KEYWORDS.iter().chain(WORD_OPERATORS).copied()
}

/// From the likeliest. One may come twice.
pub(super) fn at(db: &Database, place: &Place) -> Vec<&'static str> {
    let nesting = &place.nesting;
    let mut keywords = Vec::new();
    if place.is_qualified() {
        return keywords;
    }
    if nesting.follows_operand {
        keywords.extend(continuations(place).0);
    }
    keywords.extend(match (place.expects, nesting.follows_operand) {
        (Expects::Expression, false) => EXPRESSION_STARTS,
        (Expects::Expression, true) => AFTER_OPERAND,
        (Expects::Pattern, false) => &["true", "false", "exception", "lazy"],
        _ => &[],
    });
    if can_start_definition(db, place) {
        keywords.extend(DEFINITION_STARTS);
    }
    keywords
}

pub(super) fn can_start_expression(place: &Place) -> bool {
    place.expects == Expects::Expression && !place.nesting.follows_operand && !place.is_qualified()
}

/// In the first column, one can start even though the one before is not finished.
pub(super) fn can_start_definition(db: &Database, place: &Place) -> bool {
    let start = place.typed.start();
    if place.nesting.starts_phrase() || line_before(db.text(), start).is_empty() {
        return !place.is_qualified();
    }
    place.nesting.follows_operand && starts_line(db.text(), start) && continuations(place).1
}

/// The keywords that go on with an open construct after an operand, and whether the phrase could
/// end there.
fn continuations(place: &Place) -> (Vec<&'static str>, bool) {
    let mut keywords = Vec::new();
    for frame in place.nesting.frames.iter().rev() {
        keywords.extend(continuations_of(frame));
        if !can_end(frame.construct) {
            return (keywords, place.nesting.is_definition(frame));
        }
    }
    (keywords, true)
}

fn continuations_of(frame: &Frame) -> &'static [&'static str] {
    match frame.construct {
        Construct::Let { .. } => &["in", "and"],
        Construct::Condition => &["then"],
        Construct::Then => &["else"],
        Construct::Subject => &["with"],
        Construct::Record if frame.sort == Sort::Expression && frame.owner.is_none() => &["with"],
        Construct::CasePattern => &["when", "as"],
        Construct::ForStart => &["to", "downto"],
        Construct::LoopHead => &["do"],
        Construct::LoopBody => &["done"],
        Construct::Bracket { closer: SyntaxKind::END_KW } => &["end"],
        Construct::ConstructorName => &["of"],
        Construct::TypeBody => &["and"],
        _ => &[],
    }
}

/// Whether it needs no further token.
fn can_end(construct: Construct) -> bool {
    use Construct::*;
    matches!(construct, Body | Then | CaseBody | Annotation | TypeBody | ConstructorName | Open)
}
