//! Selection ranges: the ever larger pieces of syntax around a place.

use hir::Database;
use syntax::{SyntaxKind, TextRange, TextSize};

use crate::tokens::Token;

/// The protocol nests each range in the one before, and JSON readers limit nesting.
const MAX_RANGES: usize = 64;

/// From the smallest to the whole file. Each holds `offset`.
pub fn selections(db: &Database, offset: TextSize) -> Vec<TextRange> {
    let before = offset.checked_sub(1.into()).and_then(|it| Token::at(db, it));
    let interest = |token: &Token| match token.kind() {
        SyntaxKind::WHITESPACE => 0,
        _ => 1 + usize::from(token.syntax.text().starts_with(char::is_alphanumeric)),
    };
    let mut ranges = Vec::new();
    if let Some(token) = before.into_iter().chain(Token::at(db, offset)).max_by_key(interest) {
        let start = token.range.start() - token.syntax.text_range().start();
        let nodes = token.syntax.parent_ancestors().filter(|it| it.kind() != SyntaxKind::PHRASE);
        ranges.extend((token.kind() != SyntaxKind::WHITESPACE).then_some(token.range));
        ranges.extend(nodes.map(|node| node.text_range() + start));
    }
    ranges.dedup();
    ranges.truncate(MAX_RANGES - 1);
    ranges.push(TextRange::up_to(TextSize::of(db.text())));
    ranges.dedup();
    ranges
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(text: &str, expected: &[&str]) {
        let fixture = Fixture::new(text);
        let ranges = super::selections(&fixture.db, fixture.offset());
        assert_eq!(ranges.iter().map(|it| &fixture.db.text()[*it]).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn grows_along_the_tree() {
        check("1;; f (a + b$0)", &["b", "a + b", "(a + b)", "f (a + b)", "1;; f (a + b)"]);
        check("let x = ($0y +", &["y", "y +", "(y +", "x = (y +", "let x = (y +"]);
        check("$0", &[""]);
    }
}
