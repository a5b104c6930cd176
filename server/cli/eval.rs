//! `nanocaml eval`.

use std::io::{self, Write};

use ide::{Console, Diagnostic, Interrupt, LineColumn, Lines, Mode, Row, Runner};
use syntax::{Severity, TextRange};

use crate::input::{Flags, Input, Source};
use crate::report::{Reporter, json_line};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Evaluate only the expression at this place, in the environment that it has there
    #[arg(long, value_name = "LINE:COL", value_parser = parse_place)]
    at: Option<LineColumn>,
    /// Print one JSON object for each bound name or expression
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
}

pub fn eval(arguments: Arguments) -> Result<Verdict, Trouble> {
    let source = arguments.input.load(&arguments.flags)?;
    let (db, lines) = (&source.db, Lines::new(source.db.text()));
    let mode = if arguments.at.is_some() { Mode::Recorded } else { Mode::Traced };
    let mut runner = Runner::new(&source.name, mode, Console::default());
    runner.load(db, db.settings().fuel.unwrap_or(ide::TERMINAL_FUEL));
    let mut printer = Printer::new(&source, arguments.json);

    if let Some(place) = arguments.at {
        printer.print(&[], &rows_at(&source, &mut runner, &lines, place)?)?;
        return Ok(printer.verdict);
    }
    for (phrase, start) in db.phrases() {
        _ = runner.run_next(&Interrupt::default());
        printer.print(
            &ide::phrase_diagnostics(db, phrase, start),
            &ide::rows(db, &runner, phrase, &lines),
        )?;
        if let Some(declaration) = ide::declaration(db, phrase).filter(|_| !arguments.json) {
            writeln!(io::stdout(), "{declaration}")?;
        }
        if runner.exit_status(phrase).is_some() {
            break;
        }
    }
    Ok(printer.verdict)
}

fn rows_at(
    source: &Source,
    runner: &mut Runner,
    lines: &Lines,
    place: LineColumn,
) -> Result<Vec<Row>, Trouble> {
    let missing = |what| {
        Trouble::Usage(format!("{} has no {what} {}:{}", source.name, place.line, place.column))
    };
    let offset = lines.offset(place).ok_or_else(|| missing("place"))?;
    let never = Interrupt::default();
    let evaluation = runner
        .run_all(&never)
        .and_then(|()| ide::evaluate(&source.db, runner, TextRange::empty(offset), &never));
    Ok(evaluation.ok().flatten().ok_or_else(|| missing("expression at"))?.rows)
}

pub fn parse_place(text: &str) -> Result<LineColumn, &'static str> {
    let number = |text: &str| text.parse().ok().filter(|number| *number > 0);
    let place = text.split_once(':').and_then(|(line, column)| {
        Some(LineColumn { line: number(line)?, column: number(column)? })
    });
    place.ok_or("expected a line and a column, both from 1, such as 3:14")
}

pub struct Printer<'a> {
    reporter: Reporter<'a>,
    is_json: bool,
    pub verdict: Verdict,
}

impl<'a> Printer<'a> {
    pub fn new(source: &'a Source, is_json: bool) -> Printer<'a> {
        Printer { reporter: Reporter::new(source), is_json, verdict: Verdict::Fine }
    }

    /// Prints what one phrase gave: results on standard output, and diagnostics on standard error.
    pub fn print(&mut self, diagnostics: &[Diagnostic], rows: &[Row]) -> io::Result<()> {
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
