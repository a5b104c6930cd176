//! Tells a top-level `let` from a local one by looking ahead for its `in`. Layout alone cannot,
//! since beginners often indent nothing.

use rustc_hash::FxHashMap;

use crate::SyntaxKind::{self, *};
use crate::lexer::{Lexer, Token, is_line_break};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LetShape {
    HasIn,
    /// No `in`, but an expression follows its bindings, or they hold unindented local `let`s.
    LacksIn,
    Definition,
}

/// One scan settles many `let`s, which keeps a file full of unfinished ones linear. Places count
/// from the end of the file, so that they mean the same to every phrase.
#[derive(Default)]
pub(crate) struct LetShapes {
    /// The shape of each `let`, and how many bytes at the end of the file had no part in it.
    lets: FxHashMap<usize, (LetShape, usize)>,
    /// From the place after a `struct`, `sig`, `object` or `begin` to that after its `end`, likewise.
    blocks: FxHashMap<usize, (usize, usize)>,
}

struct Open {
    kind: SyntaxKind,
    place: usize,
    starts_line: bool,
    is_unindented: bool,
    follows_expression: bool,
    runs_on: bool,
}

/// How many open constructs a closing bracket looks through for its partner.
const REACH: usize = 8;

/// A scan gives up after this many `end`s that close nothing. It then started inside blocks, and the
/// scans from the `let`s around those have read on from there already.
const MAX_STRAY_ENDS: isize = 4;

impl LetShapes {
    /// The shape of the `let` that `text` starts with, and how many bytes decided it. `text` runs
    /// to the end of the file.
    pub fn of(&mut self, text: &str) -> (LetShape, usize) {
        if !self.lets.contains_key(&text.len()) {
            self.scan(text);
        }
        match self.lets.get(&text.len()) {
            Some(&(shape, unread)) if unread > 0 => (shape, text.len() - unread),
            known => (known.map_or(LetShape::Definition, |it| it.0), usize::MAX),
        }
    }

    fn scan(&mut self, text: &str) {
        let mut lexer = Lexer::new(text, false, None, &[]);
        let mut open: Vec<Open> = Vec::new();
        // The index in `open` of a `let` that came straight after a whole expression.
        let mut adjacent = None;
        let (mut previous, mut starts_line, mut stray_ends) = (EQ, true, 0);
        loop {
            let token = lexer.next_token();
            if token.kind.is_trivia() {
                starts_line |= text[token.range].contains(is_line_break);
                continue;
            }
            let unread = text.len().saturating_sub(lexer.examined);
            stray_ends += isize::from(token.kind == END_KW) - isize::from(token.kind == BEGIN_KW);
            match token.kind {
                EOF | SEMI_SEMI => return self.settle(&open, unread),
                END_KW if stray_ends > MAX_STRAY_ENDS => return self.settle(&open, unread),
                LET_KW if previous.ends_expression() => match adjacent {
                    Some(index) => return self.settle(&open[..index], unread),
                    None => adjacent = Some(open.len()),
                },
                IF_KW | MATCH_KW if previous.ends_expression() => mark_run_on(&mut open),
                IN_KW => {
                    while open.pop_if(|it| it.kind != LET_KW).is_some() {}
                    let Some(closed) = open.pop() else { return };
                    self.lets.insert(closed.place, (LetShape::HasIn, unread));
                    if closed.is_unindented || adjacent == Some(open.len()) {
                        mark_run_on(&mut open);
                    }
                }
                R_PAREN => close(&mut open, L_PAREN),
                R_BRACKET => close(&mut open, L_BRACKET),
                END_KW => close(&mut open, BEGIN_KW),
                ELSE_KW => close(&mut open, THEN_KW),
                STRUCT_KW | SIG_KW | OBJECT_KW => self.skip_block(&mut lexer, text, token),
                _ => {}
            }
            if matches!(token.kind, LET_KW | L_PAREN | L_BRACKET | BEGIN_KW | THEN_KW) {
                let place = text.len() - usize::from(token.range.start());
                let is_unindented = text[..token.range.start().into()].ends_with(is_line_break);
                open.push(Open {
                    kind: token.kind,
                    place,
                    starts_line,
                    is_unindented,
                    follows_expression: previous.ends_expression(),
                    runs_on: false,
                });
            }
            if open.is_empty() {
                return;
            }
            adjacent = adjacent.filter(|index| *index < open.len());
            (previous, starts_line) = (token.kind, false);
        }
    }

    fn skip_block(&mut self, lexer: &mut Lexer, text: &str, mut token: Token) {
        let mut open = Vec::new();
        loop {
            let place = text.len() - usize::from(token.range.end());
            let end = (place, text.len().saturating_sub(lexer.examined));
            match token.kind {
                STRUCT_KW | SIG_KW | OBJECT_KW | BEGIN_KW => match self.blocks.get(&place) {
                    Some((end, unread)) => lexer.skip_to(text.len() - end, text.len() - unread),
                    None => open.push(place),
                },
                END_KW => self.blocks.extend(open.pop().map(|start| (start, end))),
                EOF => self.blocks.extend(open.drain(..).map(|start| (start, end))),
                _ => {}
            }
            if open.is_empty() {
                return;
            }
            token = lexer.next_token();
        }
    }

    fn settle(&mut self, unclosed: &[Open], unread: usize) {
        let mut runs_on = false;
        for open in unclosed.iter().rev().filter(|it| it.kind == LET_KW) {
            runs_on |= open.runs_on;
            let shape = if runs_on { LetShape::LacksIn } else { LetShape::Definition };
            self.lets.insert(open.place, (shape, unread));
            runs_on &= !open.follows_expression;
        }
    }
}

fn mark_run_on(open: &mut [Open]) {
    if let Some(innermost) = open.iter_mut().rev().take(REACH).find(|it| it.kind == LET_KW) {
        innermost.runs_on = true;
    }
}

/// A `let` in the middle of a line ends with the brackets around it. One that starts a line more
/// likely holds a stray bracket.
fn close(open: &mut Vec<Open>, opener: SyntaxKind) {
    let inner = open.iter().rev().take(REACH);
    let mut inner = inner.take_while(|it| !(it.kind == LET_KW && it.starts_line));
    if let Some(depth) = inner.position(|it| it.kind == opener) {
        open.truncate(open.len() - depth - 1);
    }
}
