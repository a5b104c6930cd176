//! `nanocaml run`.

use std::io::{self, BufReader, BufWriter, IsTerminal, Write};

use ide::{Console, Interrupt, Lines, Mode, RowError, Runner};
use syntax::{ErrorKind, Severity};

use crate::input::{Flags, Input};
use crate::report::{Reporter, json_line};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Report each error on standard error as a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
}

/// As `ocaml FILE` does, this stops at the first phrase that fails.
pub fn run(arguments: Arguments) -> Result<Verdict, Trouble> {
    let source = arguments.input.load(&arguments.flags)?;
    let (db, reporter) = (&source.db, Reporter::new(&source));
    let output: Box<dyn Write + Send> = match io::stdout() {
        terminal if terminal.is_terminal() => Box::new(terminal),
        other => Box::new(BufWriter::new(other)),
    };
    let console = Console::Streams { input: Box::new(BufReader::new(io::stdin())), output };
    let mut runner = Runner::new(&source.name, Mode::Plain, console);
    runner.load(db, db.settings().fuel.unwrap_or(u64::MAX));

    let report = |error: &RowError| match arguments.json {
        true => io::stderr().write_all(json_line(error)?.as_bytes()),
        false => reporter.print(&error.diagnostic),
    };
    let (mut verdict, lines) = (Verdict::Fine, Lines::new(db.text()));
    for (phrase, start) in db.phrases() {
        let mut errors = ide::phrase_diagnostics(db, phrase, start);
        errors.retain(|it| it.severity == Severity::Error);
        // A phrase with a syntax error is only a guess at the program, and its effects are real.
        if let Some(misread) = errors.iter().find(|it| it.code.kind() == ErrorKind::Syntax) {
            report(&misread.clone().into())?;
            return Ok(Verdict::ProgramHasErrors);
        }
        if runner.run_next(&Interrupt::default()).is_err() {
            return Err(io::Error::from(io::ErrorKind::BrokenPipe).into());
        }
        if let Some(status) = runner.exit_status(phrase) {
            return Ok(if status == 0 { verdict } else { Verdict::Exited(status) });
        }
        if !runner.has_failed(phrase) && errors.is_empty() {
            continue;
        }
        verdict = Verdict::ProgramHasErrors;
        let rows = ide::rows(db, &runner, phrase, &lines);
        rows.iter().find_map(|row| row.error.as_ref()).map_or(Ok(()), report)?;
        if runner.has_failed(phrase) {
            break;
        }
    }
    Ok(verdict)
}
