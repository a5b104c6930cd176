//! Where the layout says that a broken phrase ends, and which names it probably defines.

use super::unfinished::{self, Binders, LetRun, has_blank_line};
use super::{Context, Parser};
use crate::SyntaxKind::*;
use crate::lexer::is_line_break;
use crate::lookahead::LetShape;
use crate::{TextRange, intended_keyword};

impl<'a> Parser<'a> {
    fn gap_before(&self, position: usize) -> &'a str {
        let after_previous = position.checked_sub(1).map(|it| self.token(it).range.end());
        let start = self.token(position).range.start();
        &self.text[TextRange::new(after_previous.unwrap_or_default(), start)]
    }

    /// The column of a token that only trivia precedes on its line.
    pub(super) fn indentation(&self, position: usize) -> Option<usize> {
        let gap = self.gap_before(position);
        match gap.rfind(is_line_break) {
            Some(line_break) => Some(gap[line_break + 1..].chars().count()),
            None => (position == 0 && self.context == Context::FileStart)
                .then(|| gap.trim_start_matches('\u{feff}').chars().count()),
        }
    }

    pub fn at_line_start(&self) -> bool {
        self.indentation(self.position).is_some()
    }

    /// Whether the next token follows the current one with no space.
    pub fn touches_next(&self) -> bool {
        self.gap_before(self.position + 1).is_empty()
    }

    /// Whether the cursor starts a line that is indented no more than this phrase.
    pub fn at_margin(&self) -> bool {
        self.position > 0 && self.indentation(self.position).is_some_and(|it| it <= self.margin)
    }

    /// Whether a definition starts a line at the margin, or in a broken phrase, any line. This may
    /// read far ahead, so it is asked only where a valid phrase cannot end.
    pub fn at_next_phrase(&self) -> bool {
        if !self.current().starts_definition() {
            return false;
        }
        if self.at_margin() {
            return !self.at(LET_KW) || self.let_shape() != LetShape::HasIn;
        }
        let Some(previous) = self.previous() else { return false };
        if !self.at_line_start() || !(self.stuck.is_some() || self.is_broken()) {
            return false;
        }
        match (previous.kind, self.current()) {
            (_, LET_KW) => self.at_indented_definition(),
            (LET_KW, _) | (PIPE | WITH_KW, EXCEPTION_KW) => self.follows_blank_line(),
            _ => true,
        }
    }

    fn follows_blank_line(&self) -> bool {
        has_blank_line(self.gap_before(self.position))
    }

    pub fn at_phrase_end(&self) -> bool {
        matches!(self.current(), EOF | SEMI_SEMI) || self.at_next_phrase() || self.at_next_prompt()
    }

    /// Whether a toplevel's prompt follows a phrase that is not OCaml as it stands.
    fn at_next_prompt(&self) -> bool {
        self.at(HASH)
            && self.at_margin()
            && !self.touches_next()
            && (self.has_readings() || self.is_broken())
    }

    /// Whether the `let` at the cursor, where an expression should be, starts the next phrase.
    pub fn at_next_definition(&mut self) -> bool {
        if !self.at(LET_KW) || self.position == 0 {
            return false;
        }
        if !self.at_margin() {
            return self.at_line_start() && self.at_indented_definition();
        }
        let follows_in = self.previous().is_some_and(|it| it.kind == IN_KW);
        let shape = self.let_shape();
        self.is_unindented |= shape == LetShape::HasIn;
        match shape {
            LetShape::HasIn => false,
            _ if self.follows_blank_line() => true,
            LetShape::LacksIn => false,
            LetShape::Definition if self.is_unindented && follows_in => false,
            LetShape::Definition => !(self.invites_let() && self.let_run().uses_local),
        }
    }

    /// Whether the `let` at the cursor is a definition, though it is indented as a local one is.
    fn at_indented_definition(&self) -> bool {
        match self.let_shape() {
            LetShape::HasIn => return false,
            LetShape::LacksIn if !self.follows_blank_line() => return false,
            _ => {}
        }
        let run = self.let_run();
        if run.uses_local || run.runs_on {
            return false;
        }
        if !self.invites_let() {
            return true;
        }
        // A single `let` here is more likely a local one that is still being typed.
        run.complete > usize::from(!self.follows_blank_line())
    }

    /// Whether a local `let` is usual after the previous token, and in the cursor's column.
    fn invites_let(&self) -> bool {
        let Some(previous) = self.previous().filter(|it| !it.range.is_empty()) else {
            return false;
        };
        match previous.kind {
            IN_KW | SEMI | BEGIN_KW | DO_KW | TRY_KW | L_PAREN => true,
            EQ | ARROW | THEN_KW | ELSE_KW => {
                let mut earlier = (0..self.position).rev().take(unfinished::REACH);
                let above = earlier.find_map(|it| self.indentation(it));
                above <= Some(self.margin) || self.indentation(self.position) > above
            }
            _ => false,
        }
    }

    fn let_run(&self) -> LetRun {
        // The phrase's own name is no local.
        let own_name = if self.token(1).kind == REC_KW { 2 } else { 1 };
        let mut locals = Binders::default();
        for position in self.position.saturating_sub(unfinished::REACH)..self.position {
            let token = self.token(position);
            if position != own_name || self.token(0).kind != LET_KW {
                locals.read(token.kind, &self.text[token.range]);
            }
        }
        let start = usize::from(self.range().start());
        let column = self.indentation(self.position).unwrap_or(0);
        let run = unfinished::let_run(&self.text[start..], column, &locals);
        self.looked_ahead.set(self.looked_ahead.get().max(start.saturating_add(run.examined)));
        run
    }

    fn let_shape(&self) -> LetShape {
        let start = usize::from(self.range().start());
        let (shape, examined) = self.lets.borrow_mut().of(&self.text[start..]);
        self.looked_ahead.set(self.looked_ahead.get().max(start.saturating_add(examined)));
        shape
    }

    /// See [`crate::ParsedPhrase::likely_names`].
    pub(super) fn likely_names(&self) -> Vec<Box<str>> {
        let is_broken = self.is_broken() || self.has_readings();
        let kind = |position: usize| self.token(position).kind;
        let word = |position: usize| &self.text[self.token(position).range];
        let declares_types = is_broken && matches!(kind(0), TYPE_KW | EXCEPTION_KW | AND_KW);
        let is_misspelt_let = |position: usize| {
            matches!(kind(position), IDENT | UPPER_IDENT | VAL_KW)
                && (position == 0 || self.gap_before(position).ends_with(is_line_break))
                && intended_keyword(word(position)).any(|it| it.starts_with("let"))
        };
        let is_defined = |position: &usize| match (kind(position - 1), kind(*position)) {
            (_, IDENT | UPPER_IDENT) if declares_types => true,
            (LET_KW | REC_KW | AND_KW, IDENT | UPPER_IDENT) if is_broken => true,
            (LET_KW | REC_KW, UPPER_IDENT) => true,
            (FUN_KW, IDENT) if is_broken && *position == 1 => true,
            (_, IDENT) => is_misspelt_let(position - 1),
            _ => false,
        };
        let mut names: Vec<Box<str>> =
            (1..self.position).filter(is_defined).map(|it| word(it).into()).collect();
        if declares_types {
            let recased: Vec<_> = names.iter().map(|it| crate::error::recase(it).into()).collect();
            names.extend(recased);
        }
        names
    }
}
