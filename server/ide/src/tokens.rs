//! The tokens around a place in the file, and the layout of its lines.

use hir::{Database, Phrase};
use syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};

pub(crate) struct Token {
    pub phrase: Phrase,
    /// Its ranges are in its phrase.
    pub syntax: SyntaxToken,
    /// In the file.
    pub range: TextRange,
}

impl Token {
    /// The one that holds the byte at `offset`.
    pub fn at(db: &Database, offset: TextSize) -> Option<Token> {
        let (phrase, start) = db.phrase_at(offset);
        let syntax = syntax::token_at(&phrase.syntax(db).syntax(), offset - start)?;
        Some(Token { phrase, range: syntax.text_range() + start, syntax })
    }

    /// The last one that starts before `offset` and is not trivia.
    pub fn before(db: &Database, offset: TextSize) -> Option<Token> {
        let previous = |offset: TextSize| Token::at(db, offset.checked_sub(1.into())?);
        std::iter::successors(previous(offset), |it| previous(it.range.start()))
            .find(|it| !it.kind().is_trivia())
    }

    /// The first one from `offset` on that is not trivia.
    pub fn after(db: &Database, offset: TextSize) -> Option<Token> {
        std::iter::successors(Token::at(db, offset), |it| Token::at(db, it.range.end()))
            .find(|it| !it.kind().is_trivia())
    }

    pub fn kind(&self) -> SyntaxKind {
        self.syntax.kind()
    }
}

pub(crate) fn tokens_in(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.descendants_with_tokens().filter_map(|it| it.into_token())
}

/// What stands before `offset` on its line.
pub(crate) fn line_before(text: &str, offset: TextSize) -> &str {
    text[..offset.into()].rsplit(['\n', '\r']).next().unwrap_or_default()
}

pub(crate) fn starts_line(text: &str, offset: TextSize) -> bool {
    let before = text[..offset.into()].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

/// That of the line that holds `offset`.
pub(crate) fn indentation(text: &str, offset: TextSize) -> &str {
    let line = line_before(text, offset);
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// The file's own line ending.
pub(crate) fn newline(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

pub(crate) fn line_breaks(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}
