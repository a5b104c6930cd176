//! LSP positions to byte offsets and back.

use ropey::Rope;
use syntax::{TextRange, TextSize};
use tower_lsp_server::ls_types::{Position, Range};

/// What the `character` of a position counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

/// A document's text, for its lines. A clone shares the rope.
#[derive(Clone)]
pub(crate) struct Positions {
    rope: Rope,
    encoding: Encoding,
}

impl Positions {
    pub fn new(text: &str, encoding: Encoding) -> Positions {
        Positions { rope: Rope::from_str(text), encoding }
    }

    pub fn edit(&mut self, range: TextRange, inserted: &str) {
        let [start, end] =
            [range.start(), range.end()].map(|offset| self.rope.byte_to_char(offset.into()));
        self.rope.remove(start..end);
        self.rope.insert(start, inserted);
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means the character's start.
    pub fn offset(&self, position: Position) -> TextSize {
        let Some(line) = self.rope.get_line(position.line as usize) else {
            return size(self.rope.len_bytes());
        };
        let ending =
            line.chars_at(line.len_chars()).reversed().take_while(|it| matches!(it, '\n' | '\r'));
        let line = line.slice(..line.len_chars() - ending.count());
        let column = position.character as usize;
        let character = match self.encoding {
            Encoding::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        size(self.rope.line_to_byte(position.line as usize) + line.char_to_byte(character))
    }

    pub fn text_range(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub fn text_range_or_all(&self, range: Option<Range>) -> TextRange {
        range.map_or(TextRange::up_to(size(self.rope.len_bytes())), |it| self.text_range(it))
    }

    pub fn position(&self, offset: TextSize) -> Position {
        let offset = usize::from(offset).min(self.rope.len_bytes());
        let line = self.rope.byte_to_line(offset);
        let line_start = self.rope.line_to_byte(line);
        let character = match self.encoding {
            Encoding::Utf16 if self.rope.len_chars() != self.rope.len_bytes() => {
                let units = |offset| self.rope.char_to_utf16_cu(self.rope.byte_to_char(offset));
                units(offset) - units(line_start)
            }
            _ => offset - line_start,
        };
        Position::new(line as u32, character as u32)
    }

    pub fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    /// The length of a piece of one line, in the units of a position.
    pub fn length_of(&self, text: &str) -> u32 {
        match self.encoding {
            Encoding::Utf8 => text.len() as u32,
            Encoding::Utf16 => text.encode_utf16().count() as u32,
        }
    }
}

fn size(offset: usize) -> TextSize {
    TextSize::new(offset as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lf_cr_and_crlf_end_a_line() {
        let positions = Positions::new("a\u{b}\u{c}\u{85}\u{2028}\rb\r\nc\nd", Encoding::Utf8);
        assert_eq!(positions.position(14.into()), Position::new(3, 0));
    }

    #[test]
    fn positions_out_of_place_are_clamped() {
        for (encoding, inside_emoji, after_emoji) in
            [(Encoding::Utf16, 2, 3), (Encoding::Utf8, 3, 5)]
        {
            let positions = Positions::new("a😀b\r\nc", encoding);
            let offset =
                |line, character| u32::from(positions.offset(Position::new(line, character)));
            assert_eq!(
                [offset(0, inside_emoji), offset(0, after_emoji), offset(0, 99), offset(9, 0)],
                [1, 5, 6, 9]
            );
            assert_eq!(positions.position(5.into()), Position::new(0, after_emoji));
        }
    }
}
