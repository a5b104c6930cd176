//! `nanocaml run`.

use std::io::{self, BufReader, Write};

use ide::{Console, Interrupt, Mode, RowError, Runner};
use syntax::ErrorKind;

use crate::input::{Flags, Input};
use crate::output::Output;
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
    let source = arguments.input.load_quietly(&arguments.flags)?.unlimited();
    let (db, reporter, output) = (&source.db, Reporter::new(&source), Output::default());
    let input = Box::new(BufReader::new(io::stdin()));
    let console = Console::Streams { input, output: output.stream() };
    let mut runner = Runner::new(&source.name, Mode::Plain, console);
    runner.load(db, source.fuel());

    let report = |error: &RowError| match arguments.json {
        true => io::stderr().write_all(json_line(error)?.as_bytes()),
        false => reporter.print(&error.diagnostic),
    };
    source.warning.iter().try_for_each(|it| report(&it.clone().into()))?;
    let mut verdict = Verdict::Fine;
    for (phrase, _) in db.phrases() {
        let errors = ide::phrase_errors(db, phrase);
        // A phrase with a syntax error is only a guess at the program, and its effects are real.
        if let Some(misread) = errors.iter().find(|it| it.code.kind() == ErrorKind::Syntax) {
            report(&misread.clone().into())?;
            return Ok(Verdict::ProgramHasErrors);
        }
        runner.run_next(&Interrupt::default()).map_err(|_| output.failure())?;
        output.check()?;
        if let Some(status) = runner.exit_status(phrase) {
            return Ok(if status == 0 { verdict } else { Verdict::Exited(status) });
        }
        if !runner.has_failed(phrase) && errors.is_empty() {
            continue;
        }
        verdict = Verdict::ProgramHasErrors;
        ide::row_error(db, &runner, phrase).iter().try_for_each(report)?;
        if runner.has_failed(phrase) {
            break;
        }
    }
    Ok(verdict)
}
