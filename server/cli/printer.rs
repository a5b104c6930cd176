//! Prints results as a toplevel does, for `eval` and `repl`.

use std::io::{self, IsTerminal, Write};

use ide::{Database, Diagnostic, InnerFunctions, Phrase, Row, Runner};
use syntax::{Severity, TextRange};

use crate::Verdict;
use crate::input::Source;
use crate::report::{Reporter, json_line};

/// A person has already seen the functions that a closure captured. A script gets whole values.
pub fn inner_functions(is_json: bool) -> InnerFunctions {
    match !is_json && io::stdout().is_terminal() {
        true => InnerFunctions::ByName,
        false => InnerFunctions::InFull,
    }
}

pub struct Printer<'a> {
    db: &'a Database,
    reporter: Reporter<'a>,
    is_json: bool,
    pub verdict: Verdict,
}

impl<'a> Printer<'a> {
    pub fn new(source: &'a Source, is_json: bool) -> Printer<'a> {
        Printer { db: &source.db, reporter: Reporter::new(source), is_json, verdict: Verdict::Fine }
    }

    pub fn phrase(&mut self, runner: &Runner, phrase: Phrase) -> io::Result<()> {
        let rows = ide::rows(self.db, runner, phrase, &self.reporter.lines);
        if self.is_json {
            return self.rows(&rows, &[]);
        }
        let start =
            self.db.file_range(phrase.span(TextRange::default())).unwrap_or_default().start();
        self.rows(&rows, &ide::phrase_diagnostics(self.db, phrase, start))?;
        ide::declaration(self.db, phrase).map_or(Ok(()), |it| writeln!(io::stdout(), "{it}"))
    }

    /// Results go to standard output, and diagnostics to standard error.
    pub fn rows(&mut self, rows: &[Row], diagnostics: &[Diagnostic]) -> io::Result<()> {
        let error = rows.iter().find_map(|row| row.error.as_ref()).map(|error| &error.diagnostic);
        if error.is_some() {
            self.verdict = Verdict::ProgramHasErrors;
        }
        let mut stdout = io::stdout().lock();
        if self.is_json {
            return rows.iter().try_for_each(|row| stdout.write_all(json_line(row)?.as_bytes()));
        }
        // The error may be one of the diagnostics, with what the run adds to it.
        let is_error = |it: &Diagnostic| {
            error.is_some_and(|error| (error.code, error.range) == (it.code, it.range))
        };
        let mut shown = diagnostics.iter().filter(|it| it.severity <= Severity::Warning);
        shown.try_for_each(|diagnostic| {
            self.reporter.print(error.filter(|_| is_error(diagnostic)).unwrap_or(diagnostic))
        })?;
        for output in rows.iter().filter_map(|row| row.output.as_ref()) {
            writeln!(stdout, "{}", output.strip_suffix('\n').unwrap_or(output))?;
        }
        rows.iter()
            .filter_map(Row::toplevel_line)
            .try_for_each(|line| writeln!(stdout, "{line}"))?;
        error
            .filter(|_| !diagnostics.iter().any(is_error))
            .map_or(Ok(()), |error| self.reporter.print(error))
    }
}
