//! Where the layout says that a broken phrase ends, and which names it probably defines.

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

    /// Whether a definition starts at the margin. This may read far ahead, so it is asked only
    /// where a valid phrase cannot end.
    pub fn at_next_phrase(&self) -> bool {
        self.current().starts_definition()
            && self.at_margin()
            && (!self.at(LET_KW) || self.let_shape() != LetShape::HasIn)
    }

    pub fn at_phrase_end(&self) -> bool {
        matches!(self.current(), EOF | SEMI_SEMI) || self.at_next_phrase()
    }

    /// Whether the `let` at the cursor, where an expression should be, starts the next phrase.
    pub fn at_next_definition(&mut self) -> bool {
        if !self.at(LET_KW) || self.position == 0 {
            return false;
        }
        let gap = self.gap_before(self.position);
        let line_breaks = gap.matches('\n').count().max(gap.matches('\r').count());
        // An editor indents the `let` after a stray `;`.
        let follows_semicolon = self.previous().is_some_and(|it| it.kind == SEMI);
        if !self.at_margin() {
            return follows_semicolon
                && line_breaks > 1
                && self.let_shape() == LetShape::Definition;
        }
        let follows_in = self.previous().is_some_and(|it| it.kind == IN_KW);
        let shape = self.let_shape();
        self.is_unindented |= shape == LetShape::HasIn;
        match shape {
            LetShape::HasIn => false,
            _ if line_breaks > 1 => true,
            LetShape::LacksIn => false,
            LetShape::Definition => !(self.is_unindented && follows_in),
        }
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
            matches!(kind(position), IDENT | UPPER_IDENT)
                && (position == 0 || self.gap_before(position).ends_with(is_line_break))
                && intended_keyword(word(position)).any(|it| it.starts_with("let"))
        };
        let is_defined = |position: &usize| match (kind(position - 1), kind(*position)) {
            (_, IDENT | UPPER_IDENT) if declares_types => true,
            (LET_KW | REC_KW | AND_KW, IDENT | UPPER_IDENT) if is_broken => true,
            (LET_KW | REC_KW, UPPER_IDENT) => true,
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
