//! Expected results: a comment `(* => 4 *)` after a phrase states what the phrase gives.
//! `docs/expected-results.md` defines the format.

mod answer;
mod comments;
mod mentions;
mod notation;
mod rename;

use hir::{Database, Fix, Phrase};
use syntax::{Code, TextRange, TextSize};

use crate::markup::one_line;
use crate::rows::has_result;
use crate::tokens::{indentation, newline};
use crate::{Diagnostic, Interrupt, Runner};
use answer::Answer;
use comments::Comment;
pub(crate) use comments::stated;
pub(crate) use rename::rename_in_comments;

const LINE_WIDTH: usize = 80;
const QUOTED_LENGTH: usize = 200;

/// One comment, checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expectation {
    pub range: TextRange,
    /// None if the comment follows nothing that has a result.
    pub phrase: Option<Phrase>,
    pub expected: String,
    /// The result, as a comment would state it.
    pub actual: Option<String>,
    /// None if the comment is right.
    pub failure: Option<Diagnostic>,
}

/// Runs the file. Each comment is checked before a later phrase can change the value.
pub fn run_expectations(db: &Database, runner: &mut Runner) -> Vec<Expectation> {
    let (never, newline) = (Interrupt::default(), newline(db.text()));
    let run_and_check = |comment: Comment| loop {
        let checked = check(db, runner, comment, newline);
        if checked.is_some() || !matches!(runner.run_next(&never), Ok(Some(_))) {
            return checked;
        }
    };
    let expectations = comments::in_file(db).filter_map(run_and_check).collect();
    _ = runner.run_all(&never);
    expectations
}

/// Those of the phrases that have run, if the runner records.
pub(crate) fn expectations(db: &Database, runner: &Runner) -> Vec<Expectation> {
    let newline = newline(db.text());
    comments::in_file(db).filter_map(|comment| check(db, runner, comment, newline)).collect()
}

/// None until the comment's phrase has run.
fn check(
    db: &Database,
    runner: &Runner,
    Comment { range, phrase, stated }: Comment,
    newline: &str,
) -> Option<Expectation> {
    let (actual, failure) = match phrase {
        None => (None, Some(misplaced(range))),
        Some(phrase) => {
            let answer = Answer::of(db, runner, phrase)?;
            let actual = answer.statement();
            let failure =
                (!answer.meets(stated)).then(|| mismatch(db, range, stated, &actual, newline));
            (Some(actual), failure)
        }
    };
    Some(Expectation { range, phrase, expected: stated.to_owned(), actual, failure })
}

/// The action that writes the result of the phrase at `offset` after it, unless a comment does.
pub fn state_result(db: &Database, runner: &Runner, offset: TextSize) -> Option<Fix> {
    let holds_offset = |(phrase, start): &(Phrase, TextSize)| {
        has_result(db, *phrase)
            && (hir::source_map(db, *phrase).item + *start).contains_inclusive(offset)
    };
    let (phrase, start) = db.phrases_in(TextRange::empty(offset)).filter(holds_offset).last()?;
    let end = start + phrase.syntax(db).text_len();
    let is_stated = comments::around(db, end).any(|it| it.phrase == Some(phrase));
    if is_stated || hir::body(db, phrase).has_syntax_error {
        return None;
    }
    let (text, statement) = (db.text(), Answer::of(db, runner, phrase)?.statement());
    let column = column(text, end) + 1;
    let beside = comment(&statement, column, newline(text));
    let written = if column + beside.chars().count() <= LINE_WIDTH {
        format!(" {beside}")
    } else {
        let indent = indentation(text, start + hir::source_map(db, phrase).item.start());
        format!("{}{indent}{}", newline(text), comment(&statement, indent.len(), newline(text)))
    };
    let title = "Write the result as a comment".to_owned();
    Some(Fix { title, edits: vec![(TextRange::empty(end), written)] })
}

fn mismatch(
    db: &Database,
    range: TextRange,
    stated: &str,
    actual: &str,
    newline: &str,
) -> Diagnostic {
    let shown = one_line(actual, QUOTED_LENGTH);
    let message = match one_line(stated, QUOTED_LENGTH).as_str() {
        "" => format!("no result is filled in; it is `{shown}`"),
        stated => format!("expected `{stated}`, but the result is `{shown}`"),
    };
    let fix = Fix {
        title: format!("Expect `{}`", one_line(actual, LINE_WIDTH / 2)),
        edits: vec![(range, comment(actual, column(db.text(), range.start()), newline))],
    };
    Diagnostic { fixes: vec![fix], ..Diagnostic::new(Code::UnexpectedResult, range, message) }
}

fn misplaced(range: TextRange) -> Diagnostic {
    let message =
        "this expected result is not checked, since it does not follow a phrase with a value";
    let help = Some("put it after a whole top-level `let` or expression".to_owned());
    Diagnostic { help, ..Diagnostic::new(Code::MisplacedExpectation, range, message) }
}

/// From 0. Past the width of a line, it no longer matters how far.
fn column(text: &str, offset: TextSize) -> usize {
    let before = text[..offset.into()].chars().rev().take(LINE_WIDTH);
    before.take_while(|it| !matches!(it, '\n' | '\r')).count()
}

/// The comment, to start at `column`, wrapped where there is room to.
fn comment(statement: &str, column: usize, newline: &str) -> String {
    let margin = column.min(LINE_WIDTH / 2) + "(* =>".len();
    let (mut text, mut width) = ("(* =>".to_owned(), column + "(* =>".len());
    for (index, word) in notation::words(statement).into_iter().enumerate() {
        let length = word.chars().count() + 1;
        if index > 0 && width + length + " *)".len() > LINE_WIDTH {
            text.extend([newline, &" ".repeat(margin)]);
            width = margin;
        }
        text.extend([" ", word]);
        width += length;
    }
    text + " *)"
}

#[cfg(test)]
mod tests;
