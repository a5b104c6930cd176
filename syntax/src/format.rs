//! The formatter. It lays out one phrase at a time, and changes nothing but white space, a first
//! `|` and a last `;`. A phrase that it cannot prove unchanged is left as it is.

mod comments;
mod control;
mod expr;
mod gap;
mod item;
mod printer;

use crate::SyntaxKind::{self, *};
use crate::{Parse, ParsedPhrase, SyntaxNode, SyntaxToken, TextRange, TextSize};
use gap::Gap;

const WIDTH: usize = 80;

/// A comment that changes lines can change the layout again, so a phrase is formatted until it settles.
const MAX_ROUNDS: usize = 5;

/// The edits that format the phrases that `is_wanted` picks by their index. `parse` is that of `text`.
pub fn format(
    text: &str,
    parse: &Parse,
    is_wanted: impl Fn(usize) -> bool,
) -> Vec<(TextRange, String)> {
    let newline = line_ending(text);
    let mut edits = Vec::new();
    let (mut follows_broken, mut follows_tall) = (false, false);
    for (index, (phrase, start)) in parse.phrases().iter().zip(parse.starts()).enumerate() {
        let range = TextRange::at(*start, phrase.text_len());
        let (root, written) = (phrase.syntax(), &text[range]);
        let leading = root.children_with_tokens().map_while(|it| it.into_token());
        let leading: Vec<_> = leading.take_while(|it| it.kind().is_trivia()).collect();
        let (old_gap, old_code) =
            written.split_at(leading.last().map_or(0, |it| it.text_range().end().into()));
        let code =
            (phrase.errors().is_empty() && is_wanted(index)).then(|| code(old_code, newline));
        let code = code.flatten();
        let is_tall = code.as_deref().unwrap_or(old_code).contains(['\n', '\r']);
        if let Some(code) = code {
            let gap = Gap {
                tokens: &leading,
                newline,
                is_first: index == 0,
                is_last: code.is_empty(),
                wants_blank_line: is_tall || follows_tall,
            };
            // Where a broken phrase ends depends on the layout after it.
            let formatted = if follows_broken { old_gap.to_owned() } else { gap.format() } + &code;
            edits.extend((formatted != written).then_some((range, formatted)));
        }
        (follows_broken, follows_tall) = (is_broken(phrase), is_tall);
    }
    if let Some(first) = parse.phrases().iter().position(|it| is_broken(it))
        && !keeps_phrases(parse, &Parse::new(&apply(text, &edits)))
    {
        edits.retain(|(range, _)| range.end() <= parse.starts()[first]);
    }
    edits
}

/// `edits` are in order, and do not overlap.
pub fn apply(text: &str, edits: &[(TextRange, String)]) -> String {
    let (mut result, mut done) = (String::new(), TextSize::default());
    for (range, replacement) in edits {
        result.push_str(&text[TextRange::new(done, range.start())]);
        result.push_str(replacement);
        done = range.end();
    }
    result + &text[done.into()..]
}

/// That of the first line.
fn line_ending(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|offset| &text.as_bytes()[offset..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

fn is_broken(phrase: &ParsedPhrase) -> bool {
    !phrase.errors().is_empty()
}

/// Formats one phrase, from its first token to its last.
fn code(written: &str, newline: &str) -> Option<String> {
    if written.is_empty() {
        return Some(String::new());
    }
    let original = sole_phrase(written)?;
    let (mut text, mut tree) = (written.to_owned(), original.clone());
    for _ in 0..MAX_ROUNDS {
        let next = printer::print(&text, &tree)?.replace('\n', newline);
        if next == text {
            return Some(text);
        }
        tree = sole_phrase(&next).filter(|tree| is_same(tree, &original))?;
        text = next;
    }
    None
}

fn sole_phrase(text: &str) -> Option<SyntaxNode> {
    match Parse::new(text).phrases() {
        [phrase, end] if phrase.errors().is_empty() && end.text_len() == 0.into() => {
            Some(phrase.syntax())
        }
        _ => None,
    }
}

/// Half-typed code must not come apart in other places once it is formatted.
fn keeps_phrases(before: &Parse, after: &Parse) -> bool {
    before.phrases().len() == after.phrases().len()
        && before.phrases().iter().zip(after.phrases()).all(|(before, after)| {
            before.errors().len() == after.errors().len()
                && is_same(&before.syntax(), &after.syntax())
        })
}

#[derive(PartialEq)]
enum Event {
    Enter(SyntaxKind),
    Leave,
    Token(rowan::GreenToken),
}

/// Whether the nodes are the same, and the comments stand between the same tokens.
fn is_same(left: &SyntaxNode, right: &SyntaxNode) -> bool {
    let is_code = |it: &Event| !matches!(it, Event::Token(token) if SyntaxKind::from_raw(token.kind().0).is_trivia());
    let is_token = |it: &Event| matches!(it, Event::Token(_));
    events(left).filter(is_code).eq(events(right).filter(is_code))
        && events(left).filter(is_token).eq(events(right).filter(is_token))
}

fn events(root: &SyntaxNode) -> impl Iterator<Item = Event> + use<> {
    use rowan::NodeOrToken::{Node, Token};
    use rowan::WalkEvent::{Enter, Leave};
    root.preorder_with_tokens().filter_map(|event| match event {
        Enter(Node(node)) => Some(Event::Enter(node.kind())),
        Leave(Node(_)) => Some(Event::Leave),
        Enter(Token(token)) if !is_layout(&token) => Some(Event::Token(token.green().to_owned())),
        _ => None,
    })
}

/// Between cases or elements, the nodes alone say where one ends.
fn is_layout(token: &SyntaxToken) -> bool {
    let parent = || token.parent().map(|parent| parent.kind());
    match token.kind() {
        WHITESPACE => true,
        PIPE => parent() != Some(OR_PAT),
        SEMI => parent() != Some(SEQ_EXPR),
        _ => false,
    }
}
