//! `nanocaml repl`. The session is one file that only grows, so it means what that file would.

mod reader;

use std::io::{self, BufReader, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use ide::{Console, Diagnostic, Interrupt, Lines, Mode, Runner};
use syntax::{ErrorKind, Severity, TextRange, TextSize};

use crate::eval::Printer;
use crate::input::{Flags, Source};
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
    /// The step limit when no setting gives one.
    fuel: u64,
    /// That of the running phrase, which Ctrl-C raises.
    interrupt: Arc<Mutex<Interrupt>>,
    output: Output,
    verdict: Verdict,
}

pub fn repl(arguments: Arguments) -> Result<Verdict, Trouble> {
    let is_interactive = io::stdin().is_terminal();
    let source = Source::new("repl", "", arguments.flags.overrides()?);
    let output = Output::default();
    // With no buffer of its own, `read_line` cannot take the phrases that follow its line.
    let input = Box::new(BufReader::with_capacity(1, io::stdin()));
    let console = Console::Streams { input, output: Box::new(output.clone()) };
    let mut toplevel = Toplevel {
        runner: Runner::new(&source.name, Mode::Traced, console),
        source,
        fuel: if is_interactive { u64::MAX } else { ide::TERMINAL_FUEL },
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

        let db = &self.source.db;
        let phrases = db.phrases().skip(known);
        let diagnostics: Vec<_> = phrases
            .map(|(phrase, start)| (phrase, ide::phrase_diagnostics(db, phrase, start)))
            .collect();
        let is_fatal = |it: &&Diagnostic| {
            it.severity == Severity::Error && it.code.kind() != ErrorKind::Runtime
        };
        let errors: Vec<_> = diagnostics.iter().flat_map(|it| &it.1).filter(is_fatal).collect();
        if !errors.is_empty() {
            // As in OCaml's toplevel, such input does nothing and defines nothing.
            let reporter = Reporter::new(&self.source);
            errors.into_iter().try_for_each(|error| reporter.print(error))?;
            let entered = TextRange::new(start, TextSize::of(db.text()));
            self.source.db.edit(entered, "");
            self.verdict = Verdict::ProgramHasErrors;
            return Ok(());
        }

        let (mut printer, lines) = (Printer::new(&self.source, false), Lines::new(db.text()));
        let fuel = db.settings().fuel.unwrap_or(self.fuel);
        self.runner.append(db, fuel);
        loop {
            let interrupt = Interrupt::default();
            *self.interrupt.lock().unwrap_or_else(PoisonError::into_inner) = interrupt.clone();
            let ran = self.runner.run_next(&interrupt);
            self.output.end_line()?;
            match ran {
                Ok(None) => break,
                Ok(Some(phrase)) => {
                    if let Some(status) = self.runner.exit_status(phrase) {
                        self.verdict = Verdict::Exited(status);
                        break;
                    }
                    let own = diagnostics.iter().find(|it| it.0 == phrase);
                    let rows = ide::rows(db, &self.runner, phrase, &lines);
                    printer.print(own.map_or(&[], |it| &it.1), &rows)?;
                    if let Some(declaration) = ide::declaration(db, phrase) {
                        writeln!(io::stdout(), "{declaration}")?;
                    }
                }
                Err(_) if !interrupt.is_raised() => return Err(io::ErrorKind::BrokenPipe.into()),
                Err(_) => {
                    writeln!(io::stderr(), "Interrupted.")?;
                    self.runner.append(db, fuel);
                }
            }
        }
        self.verdict = self.verdict.max(printer.verdict);
        Ok(())
    }
}

/// Standard output, remembering whether the program has left a line open.
#[derive(Clone, Default)]
struct Output(Arc<AtomicBool>);

impl Output {
    fn end_line(&mut self) -> io::Result<()> {
        if self.0.load(Ordering::Relaxed) { self.write_all(b"\n") } else { Ok(()) }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write_all(bytes)?;
        if let Some(last) = bytes.last() {
            self.0.store(*last != b'\n', Ordering::Relaxed);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
