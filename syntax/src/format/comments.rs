//! Ties each comment and attribute inside a phrase to the token that it is about.

use std::collections::BTreeMap;

use crate::SyntaxKind::*;
use crate::{SyntaxElement, SyntaxNode, TextRange, TextSize};

pub(super) struct Comment {
    pub range: TextRange,
    pub starts_line: bool,
    /// How many line breaks follow it.
    pub breaks_after: usize,
}

/// Whatever prints a comment removes it from here.
#[derive(Default)]
pub(super) struct Comments {
    /// By the start of the token that they come before.
    pub leading: BTreeMap<TextSize, Vec<Comment>>,
    /// By the end of the token that they follow on its line.
    pub trailing: BTreeMap<TextSize, Vec<Comment>>,
}

impl Comments {
    pub fn of(root: &SyntaxNode) -> Comments {
        let mut comments = Comments::default();
        let mut pending: Vec<Comment> = Vec::new();
        let (mut previous_end, mut breaks) = (TextSize::default(), 0);
        for token in root.descendants_with_tokens().filter_map(|it| it.into_token()) {
            let range = token.text_range();
            if token.kind() == WHITESPACE {
                breaks = line_breaks(token.text());
                pending.last_mut().into_iter().for_each(|last| last.breaks_after = breaks);
                continue;
            }
            if token.kind().is_trivia() {
                pending.push(Comment { range, starts_line: breaks > 0, breaks_after: 0 });
            } else {
                // In the middle of a line, a comment is about what follows, if that can stand alone.
                let is_closer = matches!(
                    token.kind(),
                    R_PAREN
                        | R_BRACKET
                        | R_ARRAY
                        | R_BRACE
                        | SEMI
                        | SEMI_SEMI
                        | COMMA
                        | IN_KW
                        | THEN_KW
                        | ELSE_KW
                        | WITH_KW
                        | PIPE
                        | DO_KW
                );
                let own_line = pending.iter().position(|it| it.starts_line);
                let split =
                    own_line.unwrap_or(if breaks > 0 || is_closer { pending.len() } else { 0 });
                let leading = pending.split_off(split);
                comments.leading.extend((!leading.is_empty()).then_some((range.start(), leading)));
                let trailing = std::mem::take(&mut pending);
                comments
                    .trailing
                    .extend((!trailing.is_empty()).then_some((previous_end, trailing)));
                previous_end = range.end();
            }
            breaks = 0;
        }
        comments
    }

    /// Whether any stands from the end of `first` to the start of `second`.
    pub fn are_between(&self, first: &SyntaxElement, second: &SyntaxElement) -> bool {
        let gap = first.text_range().end()..=second.text_range().start();
        let mut trailing = self.trailing.range(gap.clone()).filter(|it| it.0 != gap.end());
        self.leading.range(gap.clone()).next().is_some() || trailing.next().is_some()
    }

    /// Gives those after `token` to `next`.
    pub fn move_past(&mut self, token: &SyntaxElement, next: &SyntaxElement) {
        if let Some(moved) = self.trailing.remove(&token.text_range().end()) {
            self.leading.entry(next.text_range().start()).or_default().splice(..0, moved);
        }
    }
}

pub(super) fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}
