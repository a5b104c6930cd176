//! Lines and columns as people count them: from 1, and in characters.

use serde::Serialize;
use syntax::TextSize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    /// A line ends at LF, CRLF or a lone CR.
    pub fn new(text: &'a str) -> Lines<'a> {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|index| !bytes[*index..].starts_with(b"\r\n"));
        let starts = std::iter::once(0).chain(breaks.map(|index| index + 1));
        Lines { text, starts: starts.collect() }
    }

    pub fn line(&self, offset: TextSize) -> usize {
        self.starts.partition_point(|start| *start <= offset.into())
    }

    pub fn line_column(&self, offset: TextSize) -> LineColumn {
        let line = self.line(offset);
        LineColumn {
            line,
            column: self.text[self.starts[line - 1]..offset.into()].chars().count() + 1,
        }
    }

    /// None if the text has no such place. The end of a line is one.
    pub fn offset(&self, LineColumn { line, column }: LineColumn) -> Option<TextSize> {
        let start = *self.starts.get(line.checked_sub(1)?)?;
        let content = self.text[start..].split(['\n', '\r']).next()?;
        let mut places = content.char_indices().map(|(offset, _)| offset).chain([content.len()]);
        TextSize::try_from(start + places.nth(column.checked_sub(1)?)?).ok()
    }
}
