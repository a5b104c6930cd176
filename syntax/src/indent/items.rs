//! Divides text into items by its tokens alone. The parser's phrases will not do: in broken text
//! they depend on the layout, which is the very thing that is being worked out.

use super::columns::Columns;
use super::{STEP, follows_blank_line};
use crate::SyntaxKind::{self, *};
use crate::lexer::{Lexer, Token, is_line_break};
use crate::parser::{Context, Parser};
use crate::recover::Shared;
use crate::{Parse, SyntaxNode, TextRange, TextSize, grammar};

/// A definition or an expression, at the top level or in a module.
#[derive(Default)]
pub(super) struct Item {
    /// With the comments before it, but without white space.
    pub tokens: Vec<Token>,
    /// Where the `struct`, `sig` or `object` around it is.
    block: Option<TextSize>,
    /// Whether it starts with the `end` of that block.
    closes_block: bool,
    /// How many of its `let`s have no `in` yet.
    open_lets: usize,
}

impl Item {
    pub fn range(&self) -> TextRange {
        match (self.tokens.first(), self.tokens.last()) {
            (Some(first), Some(last)) => first.range.cover(last.range),
            _ => TextRange::default(),
        }
    }

    pub fn code(&self) -> impl DoubleEndedIterator<Item = &Token> {
        self.tokens.iter().filter(|token| !token.kind.is_trivia())
    }

    pub fn start(&self) -> Option<TextSize> {
        Some(self.code().next()?.range.start())
    }

    /// The column that it should start in.
    pub fn margin(&self, columns: &Columns) -> usize {
        match self.block {
            Some(block) if self.closes_block => columns.indentation(block),
            Some(block) => columns.indentation(block) + STEP,
            None => 0,
        }
    }

    /// Its tree, with `next` read after it. The ranges count from [`Item::start`]. It is parsed as
    /// one line and without guesses at slips, so that whatever is unfinished simply stays open.
    pub fn parse(&self, text: &str, next: &str) -> SyntaxNode {
        let end = self.code().next_back().map(|token| token.range.end());
        let written =
            self.start().zip(end).map_or("", |(start, end)| &text[TextRange::new(start, end)]);
        let line = format!("{} {next}", written.replace(is_line_break, " "));
        let mut shared = Shared::default();
        let mut parser = Parser::new(&line, Context::Separated, None, &[], &mut shared);
        grammar::phrase(&mut parser);
        parser.into_attempt(&line).phrase.syntax()
    }
}

pub(super) struct Items {
    done: Vec<Item>,
    current: Item,
    /// Each `begin`, `struct`, `sig` and `object` that is open, with the block outside it.
    openers: Vec<(SyntaxKind, Option<TextSize>)>,
    /// The last token of code in `current`.
    previous: Option<SyntaxKind>,
}

impl Items {
    /// The items that lead up to `from`, and on to the last token that starts before `end`. The last
    /// one is empty if only a new item can follow.
    pub fn scan(text: &str, parse: &Parse, from: TextSize, end: TextSize) -> Vec<Item> {
        // The phrase before may be the one that this line goes on with.
        let phrases_before = parse.starts().partition_point(|start| *start < from);
        let start =
            parse.starts().get(phrases_before.saturating_sub(2)).copied().unwrap_or_default();
        let mut lexer = Lexer::new(&text[start.into()..], start == TextSize::default(), None, &[]);
        let mut items = Items {
            done: Vec::new(),
            current: Item::default(),
            openers: Vec::new(),
            previous: None,
        };
        loop {
            let mut token = lexer.next_token();
            token.range += start;
            if token.kind == EOF || token.range.start() >= end {
                items.done.push(items.current);
                return items.done;
            }
            if token.kind.is_trivia() && token.kind != WHITESPACE {
                items.current.tokens.push(token);
            } else if token.kind != WHITESPACE {
                items.push(text, token);
            }
        }
    }

    fn push(&mut self, text: &str, token: Token) {
        if token.kind == END_KW
            && let Some((opener, outer)) = self.openers.pop()
            && opener != BEGIN_KW
        {
            self.start_item(self.current.block);
            self.current.closes_block = true;
            self.current.tokens.push(token);
            self.start_item(outer);
            self.previous = Some(END_KW);
            return;
        }
        if self.is_new_definition(text, token) {
            self.start_item(self.current.block);
        }
        self.current.tokens.push(token);
        self.previous = Some(token.kind);
        match token.kind {
            LET_KW => self.current.open_lets += 1,
            IN_KW => self.current.open_lets = self.current.open_lets.saturating_sub(1),
            SEMI_SEMI => self.start_item(self.current.block),
            BEGIN_KW => self.openers.push((BEGIN_KW, self.current.block)),
            STRUCT_KW | SIG_KW | OBJECT_KW => {
                self.openers.push((token.kind, self.current.block));
                self.start_item(Some(token.range.start()));
            }
            _ => {}
        }
    }

    fn is_new_definition(&self, text: &str, token: Token) -> bool {
        let is_keyword = token.kind.starts_definition() || matches!(token.kind, VAL_KW | METHOD_KW);
        let is_directive =
            token.kind == HASH && Columns::new(text, 1).starts_line(token.range.start());
        if !(is_keyword || is_directive) || !self.previous.is_some_and(SyntaxKind::ends_expression)
        {
            return false;
        }
        // Straight after a local `let`, it is more likely that an `in` was forgotten.
        token.kind != LET_KW
            || self.current.open_lets < 2
            || follows_blank_line(text, token.range.start())
    }

    /// The comments since the last code go with the new item.
    fn start_item(&mut self, block: Option<TextSize>) {
        let tokens = &mut self.current.tokens;
        let code = tokens.iter().rposition(|it| !it.kind.is_trivia()).map_or(0, |last| last + 1);
        let next = Item { tokens: tokens.split_off(code), block, ..Item::default() };
        self.done.push(std::mem::replace(&mut self.current, next));
        self.previous = None;
    }
}
