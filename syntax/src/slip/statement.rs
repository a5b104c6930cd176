//! A local `let` that ends in `;`, as a statement does in other languages.

use super::{Scene, Slip};
use crate::SyntaxKind::*;
use crate::lexer::Reading;
use crate::{SyntaxError, TextRange};

/// Reads that `;` as `in`, for every `let` that is still open at the failure.
pub(super) fn guess(scene: &Scene) -> Option<Slip> {
    if scene.stuck.wanted != Some(IN_KW) {
        return None;
    }
    let mut open = Vec::new();
    for index in scene.suspects().rev().filter(|it| (1..scene.stuck.position).contains(it)) {
        match scene.kind(index) {
            LET_KW => open.push(index),
            IN_KW => _ = open.pop(),
            _ => {}
        }
    }
    let mut semicolons: Vec<_> = open.iter().filter_map(|it| semicolon(scene, *it)).collect();
    semicolons.sort_unstable();
    semicolons.dedup();

    let first = scene.range(*semicolons.first()?);
    let mut fixed = String::new();
    let mut end = first.start();
    for index in &semicolons {
        fixed += &scene.text[TextRange::new(end, scene.range(*index).start())];
        fixed += if scene.gap_before(*index).is_empty() { " in" } else { "in" };
        if scene.gap_before(index + 1).is_empty() {
            fixed += " ";
        }
        end = scene.range(*index).end();
    }
    let error = SyntaxError::wrong_symbol(first, ";", "in")
        .help("a `let` inside an expression ends with `in`, and its name is known after that")
        .fix("Write `in`", TextRange::new(first.start(), end), fixed);
    let reading = |index: &usize| Reading { range: scene.range(*index), kind: IN_KW };
    Some(Slip { readings: semicolons.iter().map(reading).collect(), error, is_evident: false })
}

/// The `;` that ends the value of the `let` at `keyword`: the one before the next line in its
/// column, or if there is no such line, the first outside brackets.
fn semicolon(scene: &Scene, keyword: usize) -> Option<usize> {
    let column = scene.indentation(keyword);
    let mut depth = 0;
    let mut first = None;
    for index in keyword + 1..scene.stuck.position {
        let kind = scene.kind(index);
        let follows_value = scene.kind_before(index).ends_expression();
        if depth == 0 && scene.starts_line(index) && scene.indentation(index) <= column {
            if scene.kind_before(index) == SEMI {
                return Some(index - 1);
            }
            if follows_value && (kind.starts_operand() || kind == LET_KW) {
                return None;
            }
        }
        match kind {
            L_PAREN | L_BRACKET | L_ARRAY | L_BRACE | BEGIN_KW | DO_KW => depth += 1,
            R_PAREN | R_BRACKET | R_ARRAY | R_BRACE | END_KW | DONE_KW => depth -= 1,
            // After the line of the `let`, an editor indents the next as more of its value.
            SEMI if depth == 0
                && (!scene.starts_line(index + 1) || scene.line_start(index) <= keyword) =>
            {
                first = first.or(Some(index));
            }
            _ => {}
        }
    }
    first
}
