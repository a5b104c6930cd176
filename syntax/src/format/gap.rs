//! The white space and the comments between two phrases.

use super::comments::line_breaks;
use crate::{SyntaxKind, SyntaxToken};

pub(super) struct Gap<'a> {
    pub tokens: &'a [SyntaxToken],
    pub newline: &'a str,
    /// Whether it starts the file, and whether it ends it.
    pub is_first: bool,
    pub is_last: bool,
    pub wants_blank_line: bool,
}

impl Gap<'_> {
    /// Each comment keeps its line: after the phrase above, by itself, or before the one below.
    pub fn format(&self) -> String {
        let has_bom = self.is_first
            && self.tokens.first().is_some_and(|it| it.text().starts_with('\u{feff}'));
        let mut text = if has_bom { "\u{feff}" } else { "" }.to_owned();
        let (mut space, mut is_at_start, mut has_own_line) = ("", self.is_first, self.is_first);
        for token in self.tokens {
            if token.kind() == SyntaxKind::WHITESPACE {
                space = token.text();
                continue;
            }
            let breaks = line_breaks(space);
            has_own_line |= breaks > 0;
            if !is_at_start {
                text += &self.separator(breaks);
            }
            // A comment of several lines is kept whole, so its first line must not move either.
            if (breaks > 0 || is_at_start) && line_breaks(token.text()) > 0 {
                let indentation = space.rsplit(['\n', '\r']).next().unwrap_or_default();
                text += indentation.trim_start_matches('\u{feff}');
            }
            text += token.text();
            (space, is_at_start) = ("", false);
        }
        let breaks = match line_breaks(space) {
            _ if is_at_start => return text,
            _ if self.is_last => 1,
            breaks if has_own_line => breaks,
            breaks => breaks.max(1 + usize::from(self.wants_blank_line)),
        };
        text + &self.separator(breaks)
    }

    fn separator(&self, breaks: usize) -> String {
        if breaks == 0 { " ".to_owned() } else { self.newline.repeat(breaks.min(2)) }
    }
}
