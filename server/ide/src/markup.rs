//! Formatted text as data. Whoever renders it must keep each piece from being read as markup.

use syntax::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    Code(String),
    Paragraph(Vec<Inline>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inline {
    Text(String),
    Code(String),
    /// Leads to a place in the same file.
    Link {
        text: String,
        target: TextRange,
    },
}

impl Inline {
    pub(crate) fn text(text: impl Into<String>) -> Inline {
        Inline::Text(text.into())
    }

    /// Splits one of our own messages, in which backticks quote code.
    pub(crate) fn from_message(message: &str) -> Vec<Inline> {
        let piece = |(index, text): (usize, &str)| match index % 2 {
            0 => Inline::text(text),
            _ => Inline::Code(text.to_owned()),
        };
        message.split('`').enumerate().filter(|(_, text)| !text.is_empty()).map(piece).collect()
    }
}

impl Block {
    pub(crate) fn message(message: &str) -> Block {
        Block::Paragraph(Inline::from_message(message))
    }

    pub fn plain_text(&self) -> String {
        let text = |inline: &Inline| match inline {
            Inline::Text(text) | Inline::Code(text) | Inline::Link { text, .. } => text.clone(),
        };
        match self {
            Block::Code(code) => code.clone(),
            Block::Paragraph(inlines) => inlines.iter().map(text).collect(),
        }
    }
}

/// `text` on one line, cut to at most `length` characters.
pub(crate) fn one_line(text: &str, length: usize) -> String {
    let mut words = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let mut line: String = words.next().unwrap_or_default().chars().take(length + 1).collect();
    while let Some(next) = words.next().filter(|_| line.len() <= 4 * length) {
        line.extend(std::iter::once(' ').chain(next.chars().take(length)));
    }
    let visible = line.chars().map(|it| if it.is_control() { ' ' } else { it });
    match line.chars().count() > length {
        true => visible.take(length - 1).chain(['…']).collect(),
        false => visible.collect(),
    }
}

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
