//! A phrase that lacks its `;;`, and so became arguments of the one before. Types need not notice.

use syntax::{Code, Severity, SyntaxKind, SyntaxNode, TextRange};

use crate::Diagnostic;

/// For an application that ends its phrase, with an argument at the margin after a blank line.
pub(super) fn joined_phrases(application: &SyntaxNode) -> Option<Diagnostic> {
    let first = application.children().find(follows_blank_line_at_margin)?;
    let end = application.text_range().end();
    let item = application.ancestors().take_while(|it| it.kind() != SyntaxKind::PHRASE).last()?;
    if item.text_range().end() != end {
        return None;
    }
    let before = TextRange::empty(first.prev_sibling()?.text_range().end());
    let range = TextRange::new(first.text_range().start(), end);
    let message = "this is read as more arguments for the phrase above, which has no `;;`";
    let diagnostic = Diagnostic::new(Code::JoinedLines, range, message)
        .help("a blank line ends nothing in OCaml")
        .fix("Add `;;`", [(before, ";;".to_owned())]);
    Some(Diagnostic { severity: Severity::Warning, ..diagnostic })
}

fn follows_blank_line_at_margin(argument: &SyntaxNode) -> bool {
    let mut gap =
        std::iter::successors(argument.prev_sibling_or_token(), |it| it.prev_sibling_or_token())
            .map_while(|it| it.into_token())
            .filter(|token| token.kind() == SyntaxKind::WHITESPACE)
            .peekable();
    let is_at_margin = gap.peek().is_some_and(|space| space.text().ends_with('\n'));
    is_at_margin && gap.any(|space| space.text().matches('\n').count() > 1)
}
