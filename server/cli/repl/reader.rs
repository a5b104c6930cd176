//! Reads what is typed or piped, up to each `;;`.

use std::io::{self, BufRead, Read};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Completer, Editor, Helper, Highlighter, Hinter};
use syntax::{Parse, SyntaxKind};

use crate::Trouble;
use crate::input::MAX_FILE_BYTES;

pub enum Reader {
    Terminal(Box<Editor<PhraseEnd, FileHistory>>),
    Piped,
}

impl Reader {
    pub fn terminal() -> Result<Reader, Trouble> {
        let mut editor = Editor::new().map_err(unreadable)?;
        editor.set_helper(Some(PhraseEnd));
        // History is a convenience: a first run has none, and a read-only home keeps none.
        _ = history_file().map(|path| editor.load_history(&path));
        Ok(Reader::Terminal(Box::new(editor)))
    }

    /// None at the end of the input.
    pub fn read(&mut self) -> Result<Option<String>, Trouble> {
        let Reader::Terminal(editor) = self else { return read_piped().map_err(unreadable) };
        loop {
            match editor.readline("# ") {
                Ok(input) if input.trim().is_empty() => {}
                Ok(input) => {
                    _ = editor.add_history_entry(input.trim_end());
                    _ = history_file().map(|path| editor.append_history(&path));
                    return Ok(Some(input));
                }
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(unreadable(error)),
            }
        }
    }
}

fn read_piped() -> io::Result<Option<String>> {
    let (mut input, mut stdin) = (String::new(), io::stdin().lock().take(MAX_FILE_BYTES));
    loop {
        let mut line = Vec::new();
        if stdin.read_until(b'\n', &mut line)? == 0 {
            return match stdin.limit() {
                0 => Err(io::Error::other(format!("no `;;` in {} MiB", MAX_FILE_BYTES >> 20))),
                _ => Ok(Some(input).filter(|it| !it.trim().is_empty())),
            };
        }
        let line = String::from_utf8_lossy(&line);
        input.push_str(&line);
        if line.contains(";;") && ends_phrase(&input) {
            return Ok(Some(input));
        }
    }
}

/// Whether the last token is `;;`, which it is not inside a string or a comment.
pub fn ends_phrase(input: &str) -> bool {
    let tokens =
        Parse::new(input).tree().descendants_with_tokens().filter_map(|it| it.into_token());
    let last = tokens.map(|token| token.kind()).filter(|kind| !kind.is_trivia()).last();
    last == Some(SyntaxKind::SEMI_SEMI)
}

fn history_file() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".nanocaml_history"))
}

fn unreadable(error: impl std::fmt::Display) -> Trouble {
    Trouble::Usage(format!("cannot read the input: {error}"))
}

/// Enter sends the input after `;;` or on an empty line. Sending whatever parses would cut a
/// `match` off after its first case.
#[derive(Completer, Helper, Highlighter, Hinter)]
pub struct PhraseEnd;

impl Validator for PhraseEnd {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let input = context.input();
        let is_sent = input.trim().is_empty() || input.ends_with('\n') || ends_phrase(input);
        Ok(if is_sent { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}
