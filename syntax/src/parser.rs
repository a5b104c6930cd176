//! The machinery under the grammar: a cursor over one phrase's tokens, and the tree being built.

mod builder;
mod layout;
mod report;
mod unfinished;

pub(crate) use builder::{Mark, TokenCache};

use std::cell::{Cell, RefCell};

use crate::SyntaxKind::{self, *};
use crate::lexer::{Lexer, Reading, Token, first_definition_line};
use crate::lookahead::LetShapes;
use crate::recover::Shared;
use crate::slip::{Scene, Stuck};
use crate::{MAX_DEPTH, ParsedPhrase, SyntaxError, TextRange, TextSize};
use builder::Builder;

/// All that a phrase's parse depends on in the text before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Context {
    FileStart,
    /// After `;;` or a broken phrase, where an expression may stand.
    Separated,
    /// Straight after another phrase, where only a definition may stand.
    Adjacent,
}

/// One reading of a phrase, and what it says about how to do better.
pub(crate) struct Attempt<'a> {
    pub phrase: ParsedPhrase,
    pub failure: Option<Scene<'a>>,
    /// In a broken phrase, a string that swallowed a definition.
    pub runaway_string: Option<TextSize>,
    /// Whether the phrase reached all the readings that it was given.
    pub used_readings: bool,
    /// The token after the phrase, if it stands at the margin.
    pub next_at_margin: Option<TextRange>,
}

pub(crate) struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    /// Every token read so far, trivia included.
    tokens: Vec<Token>,
    /// The indices in `tokens` of those that the grammar sees.
    significant: Vec<usize>,
    /// How many significant tokens were consumed.
    position: usize,
    /// How many of `tokens` are in the tree.
    pushed: usize,
    builder: Builder<'a>,
    depth: u32,
    /// Set past the nesting limit, so that the grammar sees no more tokens and unwinds.
    halted: bool,
    pub context: Context,
    readings: &'a [Reading],
    /// The column that the phrase starts in.
    margin: usize,
    /// Whether a local `let` has stood at the margin.
    is_unindented: bool,
    lets: &'a RefCell<LetShapes>,
    /// How many bytes `lets` has read.
    looked_ahead: Cell<usize>,
    stuck: Option<Stuck>,
    errors: Vec<SyntaxError>,
}

/// How far the grammar looks ahead.
const LOOKAHEAD: usize = 4;

/// How many bytes past that a guess at a slip may read, to find the end of a line or a comment.
const SCENE_MARGIN: usize = 2000;

impl<'a> Parser<'a> {
    pub fn new(
        text: &'a str,
        context: Context,
        unclosed_string: Option<TextSize>,
        readings: &'a [Reading],
        shared: &'a mut Shared,
    ) -> Self {
        let mut parser = Parser {
            text,
            lexer: Lexer::new(text, context == Context::FileStart, unclosed_string, readings),
            tokens: Vec::new(),
            significant: Vec::new(),
            position: 0,
            pushed: 0,
            builder: Builder::new(&mut shared.tokens),
            depth: 0,
            halted: false,
            context,
            readings,
            margin: 0,
            is_unindented: false,
            lets: &shared.lets,
            looked_ahead: Cell::new(0),
            stuck: None,
            errors: Vec::new(),
        };
        parser.read_ahead();
        parser.margin = parser.indentation(0).unwrap_or(0);
        parser
    }

    fn read_ahead(&mut self) {
        while self.significant.len() < self.position + LOOKAHEAD {
            let token = self.lexer.next_token();
            if !token.kind.is_trivia() {
                self.significant.push(self.tokens.len());
            }
            self.tokens.push(token);
        }
    }

    fn token(&self, position: usize) -> Token {
        self.tokens[self.significant[position]]
    }

    pub fn nth(&self, ahead: usize) -> SyntaxKind {
        if self.halted { EOF } else { self.token(self.position + ahead).kind }
    }

    pub fn nth_text(&self, ahead: usize) -> &'a str {
        &self.text[self.token(self.position + ahead).range]
    }

    pub fn current(&self) -> SyntaxKind {
        self.nth(0)
    }

    pub fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    pub fn at_operator(&self, text: &str) -> bool {
        self.at(INFIX_OP) && self.nth_text(0) == text
    }

    pub fn range(&self) -> TextRange {
        self.token(self.position).range
    }

    pub fn previous(&self) -> Option<Token> {
        Some(self.token(self.position.checked_sub(1)?))
    }

    pub fn bump(&mut self) {
        if !self.at(EOF) {
            self.push_tokens(self.significant[self.position] + 1);
            self.position += 1;
            self.read_ahead();
        }
    }

    /// Consumes the trivia at the end of the file.
    pub fn bump_final_trivia(&mut self) {
        self.push_tokens(self.significant[self.position]);
    }

    fn push_tokens(&mut self, end: usize) {
        for token in self.tokens[self.pushed..end].iter().filter(|it| !it.range.is_empty()) {
            self.builder.token(token.kind, &self.text[token.range]);
        }
        self.pushed = end;
    }

    pub fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub fn start(&self) -> Mark {
        self.builder.mark()
    }

    /// Wraps all that was consumed since `mark`. A mark can be used again, to wrap the result.
    pub fn finish(&mut self, mark: Mark, kind: SyntaxKind) -> SyntaxKind {
        if !self.builder.node(mark, kind) {
            self.too_deep();
        }
        kind
    }

    /// Consumes one token as a node of its own.
    pub fn bump_as(&mut self, kind: SyntaxKind) -> SyntaxKind {
        let mark = self.start();
        self.bump();
        self.finish(mark, kind)
    }

    /// Every recursion in the grammar passes through here.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth >= MAX_DEPTH {
            self.too_deep();
            self.halted = true;
        }
        self.depth += 1;
        let result = crate::deeper(|| rule(self));
        self.depth -= 1;
        self.halted &= self.depth > 0;
        result
    }

    /// `text` is the parser's own, which the result may borrow for longer than the parser lives.
    pub fn into_attempt(mut self, text: &str) -> Attempt<'_> {
        let used_readings = self.take_readings();
        if !used_readings {
            self.readings = &[];
        }
        let is_broken = self.is_broken() || self.has_readings();
        let next = match self.previous() {
            None => None,
            Some(last) if last.kind == SEMI_SEMI || is_broken => Some(Context::Separated),
            Some(_) => Some(Context::Adjacent),
        };
        let is_mendable = self.is_broken() && !self.is_too_deep();
        let failure = is_mendable.then(|| self.scene(text));
        let runaway_string = is_mendable.then(|| self.runaway_string()).flatten();
        let next_at_margin = self.at_margin().then(|| self.range());
        let phrase = ParsedPhrase {
            errors: self.take_errors(),
            likely_names: self.likely_names(),
            context: self.context,
            next,
            examined: self.lexer.examined.max(self.looked_ahead.get()),
            green: self.builder.into_root(PHRASE),
        };
        Attempt { phrase, failure, runaway_string, used_readings, next_at_margin }
    }

    /// Keeps text that was read as trivia in this phrase, since the next would read it as code.
    fn take_readings(&mut self) -> bool {
        let Some(last) = self.readings.last() else { return true };
        let is_last = |token: &Token| token.range == last.range && token.kind == last.kind;
        let index = self.tokens[..self.significant[self.position]].iter().rposition(is_last);
        if let Some(index) = index {
            self.push_tokens(self.pushed.max(index + 1));
        }
        index.is_some()
    }

    fn has_readings(&self) -> bool {
        !self.readings.is_empty()
    }

    fn scene<'t>(&self, text: &'t str) -> Scene<'t> {
        let at = |position| Stuck { position, wanted: None, opener: None };
        let bad_token = self.lexical_errors().next().map(|error| {
            let starts_before = |it: &usize| self.tokens[*it].range.end() <= error.range.start();
            at(self.significant.partition_point(starts_before).min(self.position))
        });
        let failures = bad_token.into_iter().chain(self.stuck);
        let stuck = failures.min_by_key(|it| it.position).unwrap_or(at(self.position));
        let tokens = (0..stuck.position + LOOKAHEAD).map(|it| self.token(it)).collect();
        let end = usize::from(self.token(stuck.position + LOOKAHEAD - 1).range.end());
        let text = &text[..text.floor_char_boundary(end + SCENE_MARGIN)];
        Scene { text, tokens, stuck, has_bad_token: bad_token.is_some() }
    }

    fn runaway_string(&self) -> Option<TextSize> {
        let swallows_a_phrase = |token: &Token| {
            let text = &self.text[token.range];
            token.kind == STRING && text.starts_with('"') && first_definition_line(text).is_some()
        };
        Some((0..self.position).map(|it| self.token(it)).find(swallows_a_phrase)?.range.start())
    }
}
