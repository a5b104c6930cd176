//! Printed values as tokens, so that layout and the spelling of literals do not count.

use syntax::literal;

use crate::markup::string_length;

/// About how much of a value is written in a comment.
const STATED_BYTES: usize = 400;

/// Matching is quadratic at worst, so a comment that needs more steps does not match.
const MAX_STEPS: usize = 20_000_000;

pub(super) struct Token<'a> {
    pub text: &'a str,
    start: usize,
    meaning: Meaning,
    /// 1 if it opens a bracket or a closure, and -1 if it closes one.
    nesting: i32,
}

#[derive(PartialEq)]
enum Meaning {
    /// It means its text.
    Plain,
    Int(i64),
    Float(u64),
    Char(u8),
    String(Vec<u8>),
    /// `"abc"...`
    StringStart(Vec<u8>),
}

/// Whether `stated`, in which `...` and `<fun>` are wildcards, describes `actual`.
pub(super) fn matches(stated: &[Token], actual: &[Token]) -> bool {
    // Where in `actual` the tokens of `stated` so far can end, in order.
    let (mut ends, mut steps) = (vec![0], 0);
    for token in stated {
        steps += if token.text == "..." { actual.len() } else { ends.len() };
        if steps > MAX_STEPS || ends.is_empty() {
            return false;
        }
        let after = |index: usize| match (token.text, actual.get(index)?) {
            ("<fun>", found) if found.opens_closure() => Some(group_end(actual, index)),
            (_, found) => token.describes(found).then_some(index + 1),
        };
        ends = match token.text {
            "..." => within_brackets(&ends, actual),
            _ => ends.into_iter().filter_map(after).collect(),
        };
        ends.sort_unstable();
    }
    ends.contains(&actual.len())
}

/// The places that can be reached from `starts` without leaving or entering a bracket for good.
fn within_brackets(starts: &[usize], actual: &[Token]) -> Vec<usize> {
    let (mut reached, mut outer, mut is_reached) = (Vec::new(), Vec::new(), false);
    for index in 0..=actual.len() {
        is_reached |= starts.binary_search(&index).is_ok();
        reached.extend(is_reached.then_some(index));
        match actual.get(index).map(|it| it.nesting) {
            Some(1) => outer.push(std::mem::take(&mut is_reached)),
            Some(-1) => is_reached = outer.pop().unwrap_or(false),
            _ => {}
        }
    }
    reached
}

/// The index just past the bracket or closure that opens at `start`.
fn group_end(tokens: &[Token], start: usize) -> usize {
    let mut depth = 0;
    let closes = |token: &Token| {
        depth += token.nesting;
        depth == 0
    };
    tokens[start..].iter().position(closes).map_or(tokens.len(), |length| start + length + 1)
}

/// Splits at each comma outside brackets.
pub(super) fn parts<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let mut depth = 0;
    let separates = |token: &Token| {
        depth += token.nesting;
        depth == 0 && token.text == ","
    };
    tokens.split(separates).collect()
}

/// `value` with `<fun>` for each closure, and `...` for the rest of a long one.
pub(super) fn abridged(value: &str) -> String {
    let tokens = tokens(value);
    let (mut text, mut closers) = (String::new(), Vec::new());
    let (mut index, mut done) = (0, 0);
    while let Some(token) = tokens.get(index) {
        text += &value[done..token.start];
        if text.len() > STATED_BYTES && text.ends_with(' ') {
            return text + "..." + &closers.into_iter().rev().collect::<String>();
        }
        index = if token.opens_closure() { group_end(&tokens, index) } else { index + 1 };
        done = tokens[index - 1].end();
        match (&token.meaning, token.text) {
            _ if token.opens_closure() => text += "<fun>",
            (Meaning::String(bytes) | Meaning::StringStart(bytes), _)
                if bytes.len() > STATED_BYTES =>
            {
                text += &(literal::quote_string(&bytes[..STATED_BYTES / 8]) + "...");
            }
            (_, plain) => text += plain,
        }
        match token.text {
            "(" => closers.push(")"),
            "{" => closers.push("}"),
            "[" => closers.push(if value[done..].starts_with('|') { "|]" } else { "]" }),
            ")" | "}" | "]" => _ = closers.pop(),
            _ => {}
        }
    }
    text
}

/// The pieces of `text` between which a line may break.
pub(super) fn words(text: &str) -> Vec<&str> {
    let tokens = tokens(text);
    let words = tokens.chunk_by(|a, b| a.end() == b.start);
    words.filter_map(|word| Some(&text[word.first()?.start..word.last()?.end()])).collect()
}

impl Token<'_> {
    fn end(&self) -> usize {
        self.start + self.text.len()
    }

    fn opens_closure(&self) -> bool {
        self.nesting == 1 && self.text == "<"
    }

    fn describes(&self, found: &Token) -> bool {
        match (&self.meaning, &found.meaning) {
            (Meaning::Plain, _) => self.text == found.text,
            (Meaning::StringStart(start), Meaning::String(all) | Meaning::StringStart(all)) => {
                all.starts_with(start)
            }
            (stated, found) => stated == found,
        }
    }
}

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    let (mut operator_end, mut closure_end) = (0, 0);
    while !rest.is_empty() {
        let (start, (length, meaning)) = (text.len() - rest.len(), read(rest));
        let nesting = match &rest[..length] {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ if start < operator_end => 0,
            ">" if start + 1 == closure_end => -1,
            "<" if starts_closure(rest) => 1,
            // In a closure's code, an operator such as `>>` follows a space or a parenthesis.
            _ if text[..start].ends_with([' ', '(']) && length == 1 => {
                operator_end = text.len()
                    - rest.trim_start_matches(|it| "!$%&*+-/:<=>?@^|~".contains(it)).len();
                0
            }
            ">" if rest.starts_with(">>") => {
                closure_end = start + ">>".len();
                0
            }
            _ => 0,
        };
        tokens.push(Token { text: &rest[..length], start, meaning, nesting });
        rest = rest[length..].trim_start();
    }
    tokens
}

fn starts_closure(text: &str) -> bool {
    text.strip_prefix("<<").is_some_and(|rest| {
        rest.starts_with(|it: char| it.is_alphabetic() || "_(\\".contains(it))
            || rest.starts_with("...")
    })
}

/// The length and the meaning of the token that `text` starts with.
fn read(text: &str) -> (usize, Meaning) {
    const MARKS: &[&str] = &["...", "<fun>", "<abstr>", "<lazy>", "<cycle>"];
    if let Some(mark) = MARKS.iter().find(|it| text.starts_with(**it)) {
        return (mark.len(), Meaning::Plain);
    }
    let first = text.chars().next().unwrap_or_default();
    let literal = match first {
        '"' => Some(string(text)),
        '\'' => (3..=7).find_map(|length| {
            let candidate = text.get(..length).filter(|it| it.ends_with('\'') && *it != "'\\'")?;
            Some((length, Meaning::Char(literal::char(candidate)?)))
        }),
        '0'..='9' => Some(number(text)),
        _ => None,
    };
    literal.unwrap_or_else(|| {
        let is_in_word = |it: char| it.is_alphanumeric() || it == '_' || it == '\'';
        let word = text.find(|it| !is_in_word(it)).unwrap_or(text.len());
        (word.max(first.len_utf8()), Meaning::Plain)
    })
}

/// A malformed literal is one token too, so that no text is scanned twice.
fn string(text: &str) -> (usize, Meaning) {
    let Some(length) = string_length(text) else { return (text.len(), Meaning::Plain) };
    let (quoted, rest) = text.split_at(length);
    match literal::string(quoted) {
        Ok(bytes) if rest.starts_with("...") => {
            (quoted.len() + "...".len(), Meaning::StringStart(bytes))
        }
        Ok(bytes) => (quoted.len(), Meaning::String(bytes)),
        Err(_) => (quoted.len(), Meaning::Plain),
    }
}

fn number(text: &str) -> (usize, Meaning) {
    let continues = |(at, it): &(usize, char)| match it {
        '+' | '-' => text[..*at].ends_with(['e', 'E']),
        '.' => !text[*at..].starts_with("..."),
        _ => it.is_ascii_alphanumeric() || *it == '_',
    };
    let written = &text[..text.char_indices().take_while(continues).count()];
    let float = || literal::float(written).map(|it| Meaning::Float(it.to_bits()));
    (
        written.len(),
        literal::int(written).map(Meaning::Int).or_else(float).unwrap_or(Meaning::Plain),
    )
}
