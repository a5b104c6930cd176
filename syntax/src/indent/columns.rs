//! The columns of places in a text, some of whose lines are about to be moved.

use rustc_hash::FxHashMap;

use super::{Indentation, leading_space, line_start};
use crate::lexer::is_line_break;
use crate::{TextRange, TextSize};

pub(super) struct Columns<'a> {
    pub text: &'a str,
    tab_width: usize,
    /// The new indentation of each line that is moved, by where the line starts.
    moved: FxHashMap<TextSize, usize>,
}

impl<'a> Columns<'a> {
    pub fn new(text: &'a str, tab_width: usize) -> Columns<'a> {
        Columns { text, tab_width: tab_width.clamp(1, 16), moved: FxHashMap::default() }
    }

    /// Gives the line that holds `offset` a new indentation.
    pub fn move_line(&mut self, offset: TextSize, column: usize) -> Indentation {
        let line = line_start(self.text, offset);
        let column = column.min(MAX_COLUMN);
        self.moved.insert(line, column);
        Indentation { range: leading_space(self.text, line), column }
    }

    /// The indentation of the line that holds `offset`.
    pub fn indentation(&self, offset: TextSize) -> usize {
        let line = line_start(self.text, offset);
        match self.moved.get(&line) {
            Some(column) => *column,
            None => self.advance(0, leading_space(self.text, line)),
        }
    }

    /// The column of the token at `offset`.
    pub fn of(&self, offset: TextSize) -> usize {
        let code = leading_space(self.text, line_start(self.text, offset)).end();
        self.advance(self.indentation(offset), TextRange::new(code.min(offset), offset))
    }

    pub fn starts_line(&self, offset: TextSize) -> bool {
        let before = self.text[..offset.into()].trim_end_matches([' ', '\t']);
        matches!(before, "" | "\u{feff}") || before.ends_with(is_line_break)
    }

    fn advance(&self, column: usize, over: TextRange) -> usize {
        self.text[over].chars().take(MAX_COLUMN).fold(column, |column, character| match character {
            '\t' => (column / self.tab_width + 1) * self.tab_width,
            '\u{feff}' => column,
            _ => column + 1,
        })
    }
}

/// Without a bound, indenting very deep nesting would write a quadratic number of spaces.
const MAX_COLUMN: usize = 200;
