//! The tokens around a place as they are written, without the parser's guesses at slips.

use hir::{Database, Phrase};
use syntax::SyntaxKind::{self, *};
use syntax::{SyntaxElement, TextRange, TextSize};

use crate::tokens::Token;

/// A `let` at the margin starts a phrase until it has its `in`, and leaves the one before it broken.
/// So reading starts up to this many broken phrases earlier.
const MAX_BROKEN_PHRASES: usize = 4;

/// In a longer phrase, reading starts in the middle, and the outermost constructs go unseen.
const MAX_LOOKBACK_BYTES: u32 = 24 << 10;

const MARKS: &[SyntaxKind] = &[
    L_PAREN,
    R_PAREN,
    L_BRACKET,
    R_BRACKET,
    L_BRACE,
    R_BRACE,
    L_ARRAY,
    R_ARRAY,
    COMMA,
    SEMI,
    SEMI_SEMI,
    COLON,
    COLON_COLON,
    DOT,
    ARROW,
    PIPE,
    EQ,
    UNDERSCORE,
    QUOTE,
    LAMBDA,
];

/// A token that is not trivia.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'a> {
    pub kind: SyntaxKind,
    pub text: &'a str,
    /// In the file.
    pub range: TextRange,
}

/// Those that start before `offset`, from the start of a phrase, and whether they hold an error.
pub(super) fn words_before(db: &Database, offset: TextSize) -> (Vec<Word<'_>>, bool) {
    let is_broken = |phrase: Phrase| !phrase.syntax(db).errors().is_empty();
    let last = Token::before(db, offset).map_or(TextSize::default(), |it| it.range.start());
    let mut first = db.phrase_at(last).1;
    for _ in 0..MAX_BROKEN_PHRASES {
        match first.checked_sub(1.into()).map(|it| db.phrase_at(it)) {
            Some((phrase, start)) if is_broken(phrase) => first = start,
            _ => break,
        }
    }
    let first = first.max(u32::from(last).saturating_sub(MAX_LOOKBACK_BYTES).into());
    let mut words = Vec::new();
    let mut has_error = false;
    for (phrase, start) in db.phrases_in(TextRange::new(first, offset)) {
        if start < offset && first < start + phrase.syntax(db).text_len() {
            has_error |= is_broken(phrase);
            let own = words_from(db, phrase, start, first.max(start));
            words.extend(own.take_while(|it| it.range.start() < offset));
        }
    }
    (words, has_error)
}

/// Those from `offset` to the end of the phrase that holds the byte before it.
pub(crate) fn words_after(db: &Database, offset: TextSize) -> impl Iterator<Item = Word<'_>> {
    let anchor = Token::before(db, offset).map_or(offset, |it| it.range.start());
    let (phrase, start) = db.phrase_at(anchor);
    words_from(db, phrase, start, offset).skip_while(move |it| it.range.start() < offset)
}

/// Those of the phrase at `start`, from the one that holds `offset`.
fn words_from(
    db: &Database,
    phrase: Phrase,
    start: TextSize,
    offset: TextSize,
) -> impl Iterator<Item = Word<'_>> {
    let first = syntax::token_at(&phrase.syntax(db).syntax(), offset - start);
    std::iter::successors(first.map(SyntaxElement::Token), next_element).filter_map(
        move |element| {
            let token = element.into_token()?;
            let range = token.text_range() + start;
            let text = &db.text()[range];
            if text.is_empty() || matches!(token.kind(), WHITESPACE | COMMENT | ATTRIBUTE) {
                return None;
            }
            Some(Word { kind: written_kind(token.kind(), text), text, range })
        },
    )
}

/// In pre-order. rowan's own `next_token` recurses, and stops at an empty node.
fn next_element(element: &SyntaxElement) -> Option<SyntaxElement> {
    let child = element.as_node().and_then(|it| it.first_child_or_token());
    child
        .or_else(|| element.next_sibling_or_token())
        .or_else(|| element.ancestors().find_map(|it| it.next_sibling_or_token()))
}

/// Recovery may have read `le` as `let`, or skipped a token.
fn written_kind(read_as: SyntaxKind, text: &str) -> SyntaxKind {
    if read_as.text() == Some(text) {
        read_as
    } else if let Some(keyword) = SyntaxKind::from_keyword(text) {
        keyword
    } else if text.starts_with(char::is_uppercase) {
        UPPER_IDENT
    } else if text.starts_with(char::is_lowercase) {
        if syntax::operator::is_operator(text) { INFIX_OP } else { IDENT }
    } else if let Some(mark) = MARKS.iter().find(|it| it.text() == Some(text)) {
        *mark
    } else if read_as == SKIPPED && text.starts_with(|it: char| it.is_ascii_digit() || it == '"') {
        INT
    } else {
        read_as
    }
}
