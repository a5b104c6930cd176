//! Lines and columns as people count them: from 1, and in characters.

use std::sync::OnceLock;

use serde::Serialize;
use syntax::{TextRange, TextSize};

/// A column further into its line than this many bytes is not counted from the line's start.
const STRIDE: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    /// How many characters start before each multiple of [`STRIDE`].
    characters: OnceLock<Vec<usize>>,
}

impl<'a> Lines<'a> {
    /// A line ends at LF, CRLF or a lone CR.
    pub fn new(text: &'a str) -> Lines<'a> {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|it| !is_crlf(bytes, *it));
        let starts = std::iter::once(0).chain(breaks.map(|index| index + 1));
        Lines { text, starts: starts.collect(), characters: OnceLock::new() }
    }

    pub fn line(&self, offset: TextSize) -> usize {
        self.starts.partition_point(|start| *start <= offset.into())
    }

    pub fn line_column(&self, offset: TextSize) -> LineColumn {
        let line = self.line(offset);
        let (start, end) = (self.starts[line - 1], usize::from(offset));
        let before = match end - start {
            0..=STRIDE => characters_in(&self.text.as_bytes()[start..end]),
            _ => self.characters_before(end) - self.characters_before(start),
        };
        LineColumn { line, column: before + 1 }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let counts = self.characters.get_or_init(|| {
            let totals = bytes.chunks(STRIDE).scan(0, |total, chunk| {
                *total += characters_in(chunk);
                Some(*total)
            });
            std::iter::once(0).chain(totals).collect()
        });
        counts[offset / STRIDE] + characters_in(&bytes[offset - offset % STRIDE..offset])
    }

    /// The whole lines that `range` touches, with the break that ends the last.
    pub fn around(&self, range: TextRange) -> TextRange {
        let start = self.starts[self.line(range.start()) - 1];
        let end = self.starts.get(self.line(range.end())).copied().unwrap_or(self.text.len());
        TextRange::new(TextSize::of(&self.text[..start]), TextSize::of(&self.text[..end]))
    }

    /// None if the text has no such place. The end of a line is one.
    pub fn offset(&self, LineColumn { line, column }: LineColumn) -> Option<TextSize> {
        let start = *self.starts.get(line.checked_sub(1)?)?;
        let content = self.text[start..].split(['\n', '\r']).next()?;
        let mut places = content.char_indices().map(|(offset, _)| offset).chain([content.len()]);
        TextSize::try_from(start + places.nth(column.checked_sub(1)?)?).ok()
    }
}

/// The same as [`Lines::line`], and many times quicker for one question.
pub(crate) fn line_of(text: &str, offset: TextSize) -> usize {
    let (bytes, before) = (text.as_bytes(), &text.as_bytes()[..offset.into()]);
    let lone_returns = memchr::memchr_iter(b'\r', before).filter(|it| !is_crlf(bytes, *it));
    1 + memchr::memchr_iter(b'\n', before).count() + lone_returns.count()
}

fn is_crlf(bytes: &[u8], index: usize) -> bool {
    bytes[index..].starts_with(b"\r\n")
}

/// How many characters start in `bytes`.
fn characters_in(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| !(0x80..0xc0).contains(*byte)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_ends_at_each_kind_of_break() {
        let text = "a\r\nb\rc\n";
        for (offset, line) in (0..).map(TextSize::new).zip([1, 1, 1, 2, 2, 3, 3, 4]) {
            assert_eq!((line_of(text, offset), Lines::new(text).line(offset)), (line, line));
        }
    }

    #[test]
    fn columns_count_characters_on_lines_of_any_length() {
        let text = format!("é\r\n{}\rb", "a→😀".repeat(STRIDE / 2));
        let lines = Lines::new(&text);
        for (offset, _) in text.char_indices().filter(|it| it.1 != '\n') {
            let offset = TextSize::of(&text[..offset]);
            assert_eq!(lines.offset(lines.line_column(offset)), Some(offset));
        }
    }
}
