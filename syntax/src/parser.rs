//! The machinery under the grammar: a cursor over one phrase's tokens, and the tree being built.

mod builder;
mod report;

pub(crate) use builder::{Mark, TokenCache};

use crate::SyntaxKind::{self, *};
use crate::lexer::{Lexer, Token, first_definition_line, is_line_break};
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

/// What an earlier attempt at a broken phrase learnt from its layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Recovery {
    /// The token that starts the next phrase.
    end: Option<TextSize>,
    unclosed_string: Option<TextSize>,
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
    builder: Builder<'a>,
    depth: u32,
    /// Set past the nesting limit, so that the grammar sees no more tokens and unwinds.
    halted: bool,
    pub context: Context,
    recovery: Recovery,
    suggested_end: Option<TextSize>,
    errors: Vec<SyntaxError>,
}

/// How far the grammar looks ahead.
const LOOKAHEAD: usize = 4;

impl<'a> Parser<'a> {
    pub fn new(
        text: &'a str,
        context: Context,
        recovery: Recovery,
        cache: &'a mut TokenCache,
    ) -> Self {
        let mut parser = Parser {
            text,
            lexer: Lexer::new(text, context == Context::FileStart, recovery.unclosed_string),
            tokens: Vec::new(),
            significant: Vec::new(),
            position: 0,
            builder: Builder::new(cache),
            depth: 0,
            halted: false,
            context,
            recovery,
            suggested_end: None,
            errors: Vec::new(),
        };
        parser.read_ahead();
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
        let token = self.token(self.position + ahead);
        let is_past_end = self.recovery.end.is_some_and(|end| token.range.start() >= end);
        if self.halted || is_past_end { EOF } else { token.kind }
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
        let start = self.position.checked_sub(1).map_or(0, |last| self.significant[last] + 1);
        for token in &self.tokens[start..end] {
            self.builder.token(token.kind, &self.text[token.range]);
        }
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

    /// The column of a token that only trivia precedes on its line.
    fn indentation(&self, position: usize) -> Option<usize> {
        let after_previous = position.checked_sub(1).map(|it| self.token(it).range.end());
        let gap =
            TextRange::new(after_previous.unwrap_or_default(), self.token(position).range.start());
        let gap = &self.text[gap];
        match gap.rfind(is_line_break) {
            Some(line_break) => Some(gap[line_break + 1..].chars().count()),
            None => (position == 0 && self.context == Context::FileStart)
                .then(|| gap.trim_start_matches('\u{feff}').chars().count()),
        }
    }

    pub fn at_line_start(&self) -> bool {
        self.indentation(self.position).is_some()
    }

    /// Whether the layout says that a new phrase starts here: a definition at the start of a line,
    /// indented no more than this phrase.
    pub fn at_next_phrase(&self) -> bool {
        self.looks_like_next_phrase(self.position)
    }

    fn looks_like_next_phrase(&self, position: usize) -> bool {
        position > 0
            && self.token(position).kind.starts_definition()
            && self.indentation(position).is_some_and(|it| it <= self.indentation(0).unwrap_or(0))
    }

    pub fn at_phrase_end(&self) -> bool {
        matches!(self.current(), EOF | SEMI_SEMI) || self.at_next_phrase()
    }

    /// Notes that the broken phrase should have ended before `token`, and stops reading it.
    pub fn suggest_end(&mut self, token: TextRange) {
        let end = self.suggested_end.map_or(token.start(), |it| it.min(token.start()));
        self.suggested_end = Some(end);
    }

    /// Suggests an end at the first likely phrase that was consumed after `opener`.
    fn suggest_end_after(&mut self, opener: TextRange) {
        if self.suggested_end.is_some() {
            return;
        }
        let inside = (0..self.position).rev().take_while(|it| self.token(*it).range != opener);
        if let Some(position) = inside.filter(|it| self.looks_like_next_phrase(*it)).last() {
            self.suggest_end(self.token(position).range);
        }
    }

    pub fn was_cut_short(&self) -> bool {
        self.recovery.end.is_some()
    }

    pub fn better_recovery(&self) -> Option<Recovery> {
        if self.is_too_deep() || !self.is_broken() {
            return None;
        }
        let swallows_a_phrase = |token: &Token| {
            let text = &self.text[token.range];
            token.kind == STRING && text.starts_with('"') && first_definition_line(text).is_some()
        };
        if self.recovery.unclosed_string.is_none()
            && let Some(string) =
                (0..self.position).map(|it| self.token(it)).find(swallows_a_phrase)
        {
            return Some(Recovery { end: None, unclosed_string: Some(string.range.start()) });
        }
        self.suggested_end.map(|end| Recovery { end: Some(end), ..self.recovery })
    }

    pub fn into_phrase(mut self) -> ParsedPhrase {
        let next = match self.previous() {
            None => None,
            Some(last) if last.kind == SEMI_SEMI || self.is_broken() => Some(Context::Separated),
            Some(_) => Some(Context::Adjacent),
        };
        let errors = self.take_errors();
        let (context, examined) = (self.context, self.lexer.examined);
        ParsedPhrase { green: self.builder.into_root(PHRASE), errors, context, next, examined }
    }
}
