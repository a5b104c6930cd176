//! `nanocaml repl`. The session is one file that only grows, in which no phrase runs twice.

mod reader;

use std::io::{self, BufReader, IsTerminal, Write};
use std::sync::{Arc, Mutex, PoisonError};

use ide::{Console, Diagnostic, Interrupt, Mode, Phrase, Runner};
use syntax::{ErrorKind, Severity, TextRange, TextSize};

use crate::input::{Flags, Source};
use crate::output::Output;
use crate::printer::{Printer, inner_functions};
use crate::report::Reporter;
use crate::{Trouble, Verdict};
use reader::{Reader, ends_phrase};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    flags: Flags,
}

struct Toplevel {
    source: Source,
    runner: Runner,
    /// That of the running phrase, which Ctrl-C raises.
    interrupt: Arc<Mutex<Interrupt>>,
    output: Output,
    verdict: Verdict,
}

pub fn repl(arguments: Arguments) -> Result<Verdict, Trouble> {
    let is_interactive = io::stdin().is_terminal();
    let source = Source::new("repl", "", arguments.flags.overrides()?);
    source.check_settings().map_err(Trouble::Usage)?;
    let output = Output::default();
    // With no buffer of its own, `read_line` cannot take the phrases that follow its line.
    let input = Box::new(BufReader::with_capacity(1, io::stdin()));
    let console = Console::Streams { input, output: output.stream() };
    let mut toplevel = Toplevel {
        runner: Runner::new(&source.name, Mode::Traced, console).showing(inner_functions(false)),
        source: if is_interactive { source.unlimited() } else { source },
        interrupt: Arc::default(),
        output,
        verdict: Verdict::Fine,
    };
    let mut reader = if is_interactive { Reader::terminal()? } else { Reader::Piped };
    if is_interactive {
        let interrupt = toplevel.interrupt.clone();
        ctrlc::set_handler(move || {
            interrupt.lock().unwrap_or_else(PoisonError::into_inner).raise()
        })
        .map_err(|error| Trouble::Usage(format!("cannot catch Ctrl-C: {error}")))?;
        let version = env!("CARGO_PKG_VERSION");
        writeln!(io::stdout(), "NanoCaml {version}. End a phrase with ;; and leave with Ctrl-D.")?;
    }
    while let Some(input) = reader.read()? {
        if input.trim().trim_end_matches(';').trim_end() == "#quit" {
            break;
        }
        toplevel.enter(&input)?;
        if let Verdict::Exited(_) = toplevel.verdict {
            return Ok(toplevel.verdict);
        }
    }
    Ok(if is_interactive { Verdict::Fine } else { toplevel.verdict })
}

impl Toplevel {
    fn enter(&mut self, input: &str) -> io::Result<()> {
        let start = TextSize::of(self.source.db.text());
        let known = self.source.db.phrases().len() - 1;
        let input = input.trim_end().trim_start_matches(['\n', '\r']);
        let ending = if ends_phrase(input) { "\n" } else { ";;\n" };
        self.source.db.edit(TextRange::empty(start), &format!("{input}{ending}"));

        if self.report_static_errors(known)? {
            // As in OCaml's toplevel, such input does nothing and defines nothing.
            let entered = TextRange::new(start, TextSize::of(self.source.db.text()));
            self.source.db.edit(entered, "");
            self.verdict = Verdict::ProgramHasErrors;
            return Ok(());
        }
        self.runner.append(&self.source.db, self.source.fuel());
        while let Some(failed) = self.run_to_failure()? {
            // The phrase itself stays: it may have stored a closure, whose errors point into it.
            self.source.db.withdraw(failed);
            self.runner.append(&self.source.db, self.source.fuel());
        }
        Ok(())
    }

    /// Returns whether the phrases after the first `known` have any.
    fn report_static_errors(&self, known: usize) -> io::Result<bool> {
        let (db, reporter) = (&self.source.db, Reporter::new(&self.source));
        let is_fatal = |it: &Diagnostic| {
            it.severity == Severity::Error && it.code.kind() != ErrorKind::Runtime
        };
        let found = db.phrases().skip(known).flat_map(|it| ide::phrase_diagnostics(db, it.0, it.1));
        let errors: Vec<_> = found.filter(is_fatal).collect();
        errors.iter().try_for_each(|error| reporter.print(error))?;
        Ok(!errors.is_empty())
    }

    /// Runs and prints the phrases that are due. Returns the one that failed, if that stopped it.
    fn run_to_failure(&mut self) -> io::Result<Option<Phrase>> {
        let (db, mut printer) = (&self.source.db, Printer::new(&self.source, false));
        loop {
            let interrupt = Interrupt::default();
            *self.interrupt.lock().unwrap_or_else(PoisonError::into_inner) = interrupt.clone();
            let ran = self.runner.run_next(&interrupt);
            self.output.end_line()?;
            let phrase = match ran {
                Ok(Some(phrase)) => phrase,
                Ok(None) => return Ok(None),
                Err(_) if !interrupt.is_raised() => return Err(self.output.failure()),
                Err(_) => {
                    writeln!(io::stderr(), "Interrupted.")?;
                    // From here on, the phrase that was running counts as having failed.
                    self.runner.append(db, self.source.fuel());
                    let last = db.phrases().map(|it| it.0).rfind(|it| self.runner.has_failed(*it));
                    return Ok(last);
                }
            };
            self.output.check()?;
            if let Some(status) = self.runner.exit_status(phrase) {
                self.verdict = Verdict::Exited(status);
                return Ok(None);
            }
            printer.phrase(&self.runner, phrase)?;
            self.verdict = self.verdict.max(printer.verdict);
            if self.runner.has_failed(phrase) {
                return Ok(Some(phrase));
            }
        }
    }
}
