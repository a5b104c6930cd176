//! A toplevel's session that was pasted as code. Each prompt is one phrase, with its input and the
//! toplevel's response. An answer with no prompt before it is a phrase of its own.

use crate::SyntaxKind::{self, *};
use crate::grammar::is_directive;
use crate::lexer::{Lexer, Reading, is_line_break};
use crate::parser::{Attempt, Context};
use crate::{Code, ParsedPhrase, SyntaxError, TextRange, TextSize};

/// How many bytes are searched for the end of an input, or of a response.
const WINDOW: usize = 4000;

/// The first tokens of prompts and answers.
const OPENERS: &[&str] = &["#", "utop", "val", "-", "Exception", "Error", "Line", "OCaml", "─"];

/// Where the phrase's first token starts, if a prompt or an answer can start with that token.
pub(crate) fn possible_start(text: &str, context: Context) -> Option<usize> {
    let first = Lexer::new(text, context == Context::FileStart, None, &[]).next_significant();
    OPENERS.contains(&&text[first.range]).then(|| first.range.start().into())
}

/// The phrase, if a prompt or an answer is at `start`. It raises `examined` to the bytes that it read.
pub(crate) fn phrase<'a>(
    text: &'a str,
    start: usize,
    examined: &mut usize,
    mut attempt: impl FnMut(&[Reading]) -> Attempt<'a>,
) -> Option<ParsedPhrase> {
    *examined = start + WINDOW;
    let rest = window(text, start);
    let Some(length) = prompt_length(rest) else {
        let answer = span(start, answer_length(rest)?);
        let phrase = attempt(&on_its_own(answer, COMMENT)).phrase;
        return Some(ParsedPhrase { errors: vec![answer_error(text, answer)], ..phrase });
    };
    let prompt = span(start, length);
    let is_bare = first_line(&rest[length..]).is_empty();
    if is_bare {
        let phrase = attempt(&on_its_own(prompt, SKIPPED)).phrase;
        return Some(ParsedPhrase { errors: vec![prompt_error(text, prompt)], ..phrase });
    }
    if rest.starts_with('#') && !is_input(&rest[length..]) {
        return None;
    }

    let skipped = Reading { range: prompt, kind: SKIPPED };
    let mut phrase = attempt(&[skipped]).phrase;
    let mut error = prompt_error(text, prompt);
    let end = usize::from(phrase.text_len());
    *examined = (end + WINDOW).max(*examined);
    if text[..end].ends_with(";;")
        && let Some(response) = response(window(text, end))
    {
        let response = response + phrase.text_len();
        let retry = attempt(&[skipped, Reading { range: response, kind: COMMENT }]);
        if retry.used_readings {
            let input = &text[TextRange::new(prompt.end(), response.start())];
            let typed = format!("{input}{}", commented(&text[response]));
            error = error.fix("Keep only what was typed", prompt.cover(response), typed);
            phrase = retry.phrase;
        }
    }
    Some(ParsedPhrase { errors: vec![error], ..phrase })
}

/// The readings that make `range` a whole phrase.
fn on_its_own(range: TextRange, kind: SyntaxKind) -> [Reading; 2] {
    [Reading { range, kind }, Reading { range: TextRange::empty(range.end()), kind: SEMI_SEMI }]
}

pub(crate) fn prompt_error(text: &str, prompt: TextRange) -> SyntaxError {
    let written = text[prompt].trim_end();
    let message = format!("this `{written}` is the toplevel's prompt, not code");
    let range = TextRange::at(prompt.start(), TextSize::of(written));
    let mut error = SyntaxError::new(Code::PastedToplevel, range, message);
    if written == "#" {
        error = error.help("if it starts a comment, write `(* … *)` instead");
    }
    error.fix("Remove the prompt", prompt, "")
}

pub(crate) fn answer_error(text: &str, answer: TextRange) -> SyntaxError {
    let line = TextRange::at(answer.start(), TextSize::of(first_line(&text[answer])));
    SyntaxError::new(Code::PastedToplevel, line, "this line is the toplevel's answer, not code")
        .fix("Make it a comment", answer, commented(&text[answer]))
}

/// `text` as a comment, or nothing if its quotes or its own `*)` would break one.
fn commented(text: &str) -> String {
    let comment = format!("(* {text} *)");
    let mut lexer = Lexer::new(&comment, false, None, &[]);
    let is_whole = lexer.next_token().range.len() == TextSize::of(&comment);
    if is_whole && lexer.errors.is_empty() { comment } else { String::new() }
}

/// The length of the `#`, `utop #` or `utop[1]>` that `text` starts with, and of a space after it.
pub(crate) fn prompt_length(text: &str) -> Option<usize> {
    let after = if let Some(numbered) = text.strip_prefix("utop[") {
        numbered.trim_start_matches(|it: char| it.is_ascii_digit()).strip_prefix("]>")?
    } else if let Some(named) = text.strip_prefix("utop") {
        named.trim_start_matches(' ').strip_prefix('#')?
    } else {
        let after = text.strip_prefix('#')?;
        let word = after.trim_start().split(|it: char| !it.is_alphabetic() && it != '_').next()?;
        if after.starts_with(|it: char| !it.is_whitespace()) || is_directive(word) {
            return None;
        }
        after
    };
    Some(text.len() - after.strip_prefix(' ').unwrap_or(after).len())
}

/// Whether `text` runs to a `;;`, as an input does. If not, the `#` before it may start a comment.
fn is_input(text: &str) -> bool {
    let Some((input, _)) = text.split_once(";;") else { return false };
    let starts_anew = |line: &str| line.starts_with('#') || line.starts_with("let ");
    starts_definition(input) || !input.split(is_line_break).skip(1).any(starts_anew)
}

fn starts_definition(line: &str) -> bool {
    let word = line.split_whitespace().next().unwrap_or_default();
    SyntaxKind::from_keyword(word).is_some_and(SyntaxKind::starts_definition)
}

fn is_answer(line: &str) -> bool {
    let declared = line.strip_prefix("val ").and_then(|it| it.split_once(':'));
    declared.is_some_and(|(name, _)| name.starts_with('(') || !name.trim().contains([' ', '=']))
        || ["- :", "-:", "Exception:", "Error:", "OCaml version ", "─("]
            .iter()
            .any(|it| line.starts_with(it))
        || (line.starts_with("Line ") && line.contains(", characters ") && line.ends_with(':'))
}

/// The length of the answer that `text` starts with, with the lines that it was wrapped onto.
pub(crate) fn answer_length(text: &str) -> Option<usize> {
    let mut previous = first_line(text);
    if !is_answer(previous) {
        return None;
    }
    let mut length = previous.len();
    for (start, line) in lines(text).skip(1) {
        let is_wrapped = previous.ends_with(['=', ':', ';', ',', '(']) || previous.ends_with("->");
        let is_code = line.contains(";;") || starts_definition(line);
        if !is_wrapped || is_code || prompt_length(line).is_some() {
            break;
        }
        length = start + line.len();
        previous = line;
    }
    Some(length)
}

/// What the toplevel printed at the start of `text`: all up to the next prompt, or else up to the
/// end of the last answer before the file goes on with code.
fn response(text: &str) -> Option<TextRange> {
    let mut printed: Option<TextRange> = None;
    let mut answered = None;
    for (start, line) in lines(text) {
        if prompt_length(line).is_some() {
            return printed;
        }
        // An error message quotes the input, after the number of its line.
        let is_quoted = line.split_once(" | ").is_some_and(|it| it.0.parse::<u32>().is_ok());
        let is_code = line.starts_with("let ") || line.contains(";;");
        if (is_code && !is_quoted) || (printed.is_none() && line.starts_with("(*")) {
            break;
        }
        let range = span(start, line.len());
        let so_far = printed.map_or(range, |it| it.cover(range));
        printed = Some(so_far);
        // A program's own output may run into the answer.
        if is_answer(line) || line.contains("- : ") {
            let length = answer_length(&text[start..]).unwrap_or(line.len());
            answered = Some(so_far.cover(span(start, length)));
        }
    }
    answered
}

/// Each line that is not blank, trimmed, with its offset.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    let placed = text.split_inclusive(is_line_break).map(move |line| {
        end += line.len();
        (end - line.trim_start().len(), line.trim())
    });
    placed.filter(|(_, line)| !line.is_empty())
}

fn first_line(text: &str) -> &str {
    text.split(is_line_break).next().unwrap_or_default().trim_end()
}

fn window(text: &str, start: usize) -> &str {
    &text[start..text.floor_char_boundary(start + WINDOW)]
}

/// No text is longer than [`crate::MAX_TEXT_BYTES`], so its offsets fit.
fn span(start: usize, length: usize) -> TextRange {
    TextRange::at(TextSize::new(start as u32), TextSize::new(length as u32))
}
