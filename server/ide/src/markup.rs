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
}

impl Block {
    /// One of our own messages, in which backticks quote code.
    pub(crate) fn message(message: &str) -> Block {
        let (mut inlines, mut rest) = (Vec::new(), message);
        while let Some((text, quoted)) = rest.split_once('`') {
            let (code, after) = quoted.split_at(code_length(quoted));
            inlines.extend([Inline::text(text), Inline::Code(code.to_owned())]);
            rest = after.strip_prefix('`').unwrap_or(after);
        }
        inlines.push(Inline::text(rest));
        Block::Paragraph(inlines)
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

/// How far it is to the first backtick that is not inside a literal of the program's.
fn code_length(text: &str) -> usize {
    let mut rest = text;
    while let Some(first) = rest.chars().next().filter(|it| *it != '`') {
        let literal = match rest.as_bytes() {
            [b'\'', b'`' | b'"', b'\'', ..] => Some(3),
            _ => string_length(rest),
        };
        rest = &rest[literal.unwrap_or(first.len_utf8())..];
    }
    text.len() - rest.len()
}

/// That of the string literal that `text` starts with, if it does and the literal is closed.
pub(crate) fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let closes = |it: char| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && it == '\\';
        !was_escaped && it == '"'
    };
    Some(text.strip_prefix('"')?.find(closes)? + 2)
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
