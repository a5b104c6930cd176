//! What a cursor means where typing leaves it: at the end of a phrase, or of one of its lines.

use hir::Database;
use syntax::SyntaxKind::*;
use syntax::{TextRange, TextSize};

use super::Subject;
use crate::rows::has_result;
use crate::target::Target;
use crate::tokens::{Token, line_before, line_breaks};

/// None if the cursor is at no such end, and so points at what is under it.
pub(super) fn subject_ending_at(db: &Database, cursor: TextSize) -> Option<Subject> {
    let last = code_before(db, cursor)?;
    let next = Token::after(db, last.range.end());
    let Some(next) = next.filter(|it| it.phrase == last.phrase && it.kind() != SEMI_SEMI) else {
        return has_result(db, last.phrase).then_some(Subject::Phrase(last.phrase));
    };
    if line_breaks(&db.text()[TextRange::new(last.range.end(), next.range.start())]) == 0 {
        return None;
    }
    let range = last_expression_of_line(db, &last).unwrap_or(last.range);
    Some(Subject::of_target(db, Target::covering(db, range)?))
}

/// The token that only spaces and comments part from the cursor, unless the cursor is on code.
fn code_before(db: &Database, cursor: TextSize) -> Option<Token> {
    if Token::at(db, cursor).is_some_and(|it| !it.kind().is_trivia() && it.kind() != SEMI_SEMI) {
        return None;
    }
    let mut end = cursor;
    loop {
        let token = Token::at(db, end.checked_sub(1.into())?)?;
        if !token.kind().is_trivia() {
            return Some(token);
        }
        let passed = &db.text()[TextRange::new(token.range.start(), end)];
        if token.kind() == WHITESPACE && line_breaks(passed) > 0 {
            return None;
        }
        end = token.range.start();
    }
}

/// The largest one that starts on the line of `last` and ends with it, or just before it if `last`
/// only leads on to the next line.
fn last_expression_of_line(db: &Database, last: &Token) -> Option<TextRange> {
    let end = match last.kind() {
        SEMI | COMMA | IN_KW => Token::before(db, last.range.start())?.range.end(),
        _ => last.range.end(),
    };
    let line_start = end - TextSize::of(line_before(db.text(), end));
    let (phrase, start) = db.phrase_at(last.range.start());
    let map = hir::source_map(db, phrase);
    let exprs = hir::body(db, phrase).exprs.iter();
    exprs
        .flat_map(|(id, _)| [map.expr(id) + start, map.expr_with_parentheses(id) + start])
        .filter(|range| range.end() == end && range.start() >= line_start && !range.is_empty())
        .max_by_key(|range| range.len())
}
