//! Folding ranges: definitions, cases, branches, brackets and comments of more than one line.

use hir::Database;
use syntax::SyntaxKind::{self, *};
use syntax::{SyntaxElement, TextRange};

use crate::Lines;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub range: TextRange,
    pub is_comment: bool,
}

/// In order. An editor folds by lines, so of those that start on one line only the outermost counts.
pub fn folds(db: &Database) -> Vec<Fold> {
    let lines = Lines::new(db.text());
    let (mut folds, mut last_line) = (Vec::new(), 0);
    for (phrase, start) in db.phrases() {
        for element in phrase.syntax(db).syntax().descendants_with_tokens().filter(is_foldable) {
            let range = element.text_range() + start;
            let line = lines.line(range.start());
            if line > last_line && line < lines.line(range.end()) {
                folds.push(Fold { range, is_comment: element.kind() == COMMENT });
                last_line = line;
            }
        }
    }
    folds
}

fn is_foldable(element: &SyntaxElement) -> bool {
    const KINDS: &[SyntaxKind] = &[
        COMMENT,
        STRING,
        BINDING,
        TYPE_DECL,
        MODULE_ITEM,
        CASE,
        MATCH_EXPR,
        TRY_EXPR,
        FUNCTION_EXPR,
        FUN_EXPR,
        IF_EXPR,
        WHILE_EXPR,
        FOR_EXPR,
        PAREN_EXPR,
        LIST_EXPR,
        ARRAY_EXPR,
        RECORD_EXPR,
    ];
    KINDS.contains(&element.kind())
}

#[cfg(test)]
mod tests {
    use crate::Lines;
    use crate::fixture::Fixture;

    #[test]
    fn folds_what_spans_lines() {
        let text = "(* a\n b *)\nlet f x = (\n match x with\n | 0 ->\n  1\n | _ -> 2)\nlet g = [1;\n 2\nlet h = 1";
        let (fixture, lines) = (Fixture::new(text), Lines::new(text));
        let span = |it: super::Fold| (lines.line(it.range.start()), lines.line(it.range.end()));
        let spans: Vec<_> = super::folds(&fixture.db).into_iter().map(span).collect();
        assert_eq!(spans, [(1, 2), (3, 7), (4, 7), (5, 6), (8, 9)]);
    }
}
