//! Indents an empty line for the token that is most likely to be typed on it.

use super::columns::Columns;
use super::items::Item;
use super::rules::Rules;
use crate::SyntaxKind::{self, *};
use crate::lexer::is_line_break;
use crate::{SyntaxNode, SyntaxToken, TextRange, TextSize, token_at};

/// The column for the line after `item`. `is_apart` says that a blank line comes between.
pub(super) fn column(columns: &Columns, item: &Item, is_apart: bool) -> usize {
    let (Some(start), Some(last)) = (item.start(), item.code().next_back()) else {
        return item.margin(columns);
    };
    let tree = item.parse(columns.text, "");
    let next = token_at(&tree, last.range.start() - start).and_then(|it| next_token(&it, is_apart));
    // Cases that share the first line of their item seldom go on below it.
    let is_one_line =
        !columns.text[TextRange::new(start, last.range.end())].contains(is_line_break);
    match next {
        Some("|") if is_one_line && last.kind.ends_expression() => item.margin(columns),
        Some(next) => {
            let mut rules = Rules::new(item, item.parse(columns.text, next));
            rules.column_or_guess(columns, last.range.end() + TextSize::of(' '))
        }
        None => item.margin(columns),
    }
}

/// None if a new item is likely. After a blank line, `is_apart`, that is so unless something is
/// still needed.
fn next_token(last: &SyntaxToken, is_apart: bool) -> Option<&'static str> {
    let parent = last.parent()?.kind();
    match last.kind() {
        WITH_KW | FUNCTION_KW if parent != RECORD_EXPR => Some("|"),
        kind if !kind.ends_expression() => Some("x"),
        _ if parent == ERROR && !is_apart => Some("x"),
        _ => last.parent_ancestors().find_map(|node| match needed(&node) {
            None if !is_apart => possible(&node),
            needed => needed,
        }),
    }
}

/// A token that `node` cannot end without.
fn needed(node: &SyntaxNode) -> Option<&'static str> {
    let opener = node.first_child_or_token()?.kind();
    let (kind, text) = match node.kind() {
        BINDING => (EQ, "x"),
        FUN_EXPR if opener == FUN_KW => (ARROW, "x"),
        LET_EXPR => (IN_KW, "in"),
        IF_EXPR => (THEN_KW, "then"),
        MATCH_EXPR | TRY_EXPR => (WITH_KW, "with"),
        WHILE_EXPR | FOR_EXPR if has(node, DO_KW) => (DONE_KW, "done"),
        WHILE_EXPR | FOR_EXPR => (DO_KW, "do"),
        _ if opener == BEGIN_KW => (END_KW, "end"),
        // A parenthesis usually closes on the line of its last word, so more is to come.
        _ if opener == L_PAREN => (R_PAREN, ","),
        _ if opener == L_BRACKET => (R_BRACKET, "]"),
        _ if opener == L_ARRAY => (R_ARRAY, "|]"),
        _ if opener == L_BRACE => (R_BRACE, "}"),
        _ => return None,
    };
    (!has(node, kind)).then_some(text)
}

/// A token that `node` may go on with.
fn possible(node: &SyntaxNode) -> Option<&'static str> {
    match node.kind() {
        CASE | VARIANTS => Some("|"),
        IF_EXPR if !has(node, ELSE_KW) => Some("else"),
        _ => None,
    }
}

fn has(node: &SyntaxNode, kind: SyntaxKind) -> bool {
    node.children_with_tokens().any(|child| child.kind() == kind)
}
