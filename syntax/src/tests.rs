//! The parser's tests. A tree is shown as its text, with brackets around each compound node.

mod format;
mod grammar;
mod indent;
mod properties;
mod recovery;
mod slips;

use std::fmt::Write;

use crate::{Parse, SyntaxKind, SyntaxNode};

/// One line for each phrase, and one for each error with the text that it points at.
fn outline(text: &str) -> String {
    let parse = Parse::new(text);
    assert_eq!(parse.tree().to_string(), text);
    let mut lines = String::new();
    for phrase in parse.phrases() {
        let (root, source) = (phrase.syntax(), phrase.syntax().to_string());
        let parts: Vec<_> = root.children().map(|node| bracket(&node)).collect();
        if !parts.is_empty() {
            writeln!(lines, "{}", parts.join(" ")).unwrap();
        }
        for error in phrase.errors() {
            let (code, at) = (error.code.name(), &source[error.range]);
            writeln!(lines, "  {code} at `{at}`: {}", error.message).unwrap();
        }
    }
    lines
}

fn bracket(node: &SyntaxNode) -> String {
    let parts = node.children_with_tokens().filter(|it| !it.kind().is_trivia());
    let parts: Vec<_> =
        parts.map(|it| it.as_node().map_or_else(|| it.to_string(), bracket)).collect();
    match node.kind() {
        SyntaxKind::MISSING => "?".to_owned(),
        SyntaxKind::ERROR => format!("skipped‹{}›", parts.join(" ")),
        SyntaxKind::PATH | SyntaxKind::NAME | SyntaxKind::VAR_TYPE => parts.concat(),
        SyntaxKind::BINDING | SyntaxKind::PARAMS | SyntaxKind::LET_ITEM => parts.join(" "),
        _ if parts.len() == 1 => parts.concat(),
        _ => format!("‹{}›", parts.join(" ")),
    }
}
