//! A file as a list of phrases, and reparsing only those that an edit can have changed.

use std::ops::Range;
use std::sync::Arc;

use rowan::{GreenNode, Language, NodeOrToken};

use crate::ast::{self, AstNode};
use crate::parser::Context;
use crate::recover::{Shared, parse_phrase};
use crate::tree::NanoCaml;
use crate::{Code, MAX_TEXT_BYTES, SyntaxError, SyntaxKind, SyntaxNode, TextRange, TextSize};

/// There is always at least one phrase. The last has no item: it holds the file's final trivia.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parse {
    phrases: Vec<Arc<ParsedPhrase>>,
    starts: Vec<TextSize>,
}

#[derive(Debug, Eq)]
pub struct ParsedPhrase {
    pub(crate) green: GreenNode,
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) likely_names: Vec<Box<str>>,
    pub(crate) context: Context,
    /// The context of the next phrase, or none at the end of the file.
    pub(crate) next: Option<Context>,
    /// No byte further than this from the phrase's start decided its parse.
    pub(crate) examined: usize,
}

/// What an edit did to the list of phrases: those at `old` gave way to those now at `new`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

impl Parse {
    pub fn new(text: &str) -> Parse {
        let mut parse = Parse::default();
        parse.edit(text, TextRange::default(), TextSize::of(text));
        parse
    }

    /// Catches up with an edit that put `inserted` bytes in place of `deleted`, giving `text`.
    pub fn edit(&mut self, text: &str, deleted: TextRange, inserted: TextSize) -> Splice {
        if text.len() > MAX_TEXT_BYTES {
            let old = 0..self.phrases.len();
            (self.phrases, self.starts) =
                (vec![Arc::new(ParsedPhrase::oversized(text))], vec![0.into()]);
            return Splice { old, new: 0..1 };
        }
        let is_touched = |(phrase, start): (&Arc<ParsedPhrase>, &TextSize)| {
            usize::from(*start).saturating_add(phrase.examined) >= deleted.start().into()
        };
        let first = self.phrases.iter().zip(&self.starts).position(is_touched).unwrap_or(0);
        let mut offset = self.starts.get(first).copied().unwrap_or_default();
        let mut next = Some(self.phrases.get(first).map_or(Context::FileStart, |it| it.context));

        let mut shared = Shared::default();
        let mut fresh = Vec::new();
        let mut kept = self.phrases.len();
        while let Some(context) = next {
            if offset >= deleted.start() + inserted
                && let Ok(old) = self.starts.binary_search(&(offset - inserted + deleted.len()))
                && self.phrases[old].context == context
            {
                kept = old;
                break;
            }
            let phrase = parse_phrase(&text[offset.into()..], context, &mut shared);
            offset += phrase.text_len();
            next = phrase.next;
            fresh.push(Arc::new(phrase));
        }

        let splice = Splice { old: first..kept, new: first..first + fresh.len() };
        self.phrases.splice(first..kept, fresh);
        let mut end = TextSize::default();
        let start_of = |phrase: &Arc<ParsedPhrase>| {
            end += phrase.text_len();
            end - phrase.text_len()
        };
        self.starts = self.phrases.iter().map(start_of).collect();
        splice
    }

    pub fn phrases(&self) -> &[Arc<ParsedPhrase>] {
        &self.phrases
    }

    /// Where each phrase starts in the file.
    pub fn starts(&self) -> &[TextSize] {
        &self.starts
    }

    /// The whole file as one tree, with ranges from the start of the file.
    pub fn tree(&self) -> SyntaxNode {
        let phrases = self.phrases.iter().map(|phrase| phrase.green.clone().into());
        SyntaxNode::new_root(GreenNode::new(SyntaxKind::SOURCE_FILE.into(), phrases))
    }
}

/// `examined` is only a bound, and depends on which phrases were parsed together.
impl PartialEq for ParsedPhrase {
    fn eq(&self, other: &ParsedPhrase) -> bool {
        self.reads_as(other) && (self.context, self.next) == (other.context, other.next)
    }
}

impl ParsedPhrase {
    fn oversized(text: &str) -> ParsedPhrase {
        let token = rowan::GreenToken::new(SyntaxKind::UNKNOWN.into(), text);
        let message = format!("this file is larger than {} MiB", MAX_TEXT_BYTES >> 20);
        let error = SyntaxError::new(Code::SizeLimit, TextRange::default(), message);
        ParsedPhrase {
            green: GreenNode::new(SyntaxKind::PHRASE.into(), [token.into()]),
            errors: vec![error.help("split it into several files")],
            likely_names: Vec::new(),
            context: Context::FileStart,
            next: None,
            examined: usize::MAX,
        }
    }

    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn item(&self) -> Option<ast::Item> {
        ast::Phrase::cast(self.syntax())?.item()
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Names that the phrase was probably meant to define, though a slip keeps them out of its tree.
    pub fn likely_names(&self) -> &[Box<str>] {
        &self.likely_names
    }

    /// Whether the two have the same tree and errors, wherever they stand.
    pub fn reads_as(&self, other: &ParsedPhrase) -> bool {
        self.green == other.green && self.errors == other.errors
    }

    /// The text of each token that is not trivia. This builds no nodes, as walking `syntax()` would.
    pub fn code(&self) -> impl Iterator<Item = &str> {
        let mut pending = vec![self.green.children()];
        std::iter::from_fn(move || {
            loop {
                match pending.last_mut()?.next() {
                    Some(NodeOrToken::Node(node)) => pending.push(node.children()),
                    Some(NodeOrToken::Token(it))
                        if NanoCaml::kind_from_raw(it.kind()).is_trivia() => {}
                    Some(NodeOrToken::Token(token)) => return Some(token.text()),
                    None => _ = pending.pop(),
                }
            }
        })
    }

    pub fn text_len(&self) -> TextSize {
        self.green.text_len()
    }
}
