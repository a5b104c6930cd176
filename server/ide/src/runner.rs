//! A file's evaluation, kept from one revision to the next.

mod engine;

use eval::show::InnerFunctions;
use eval::{Cause, Console, Interrupt, Interrupted, Mode, Program};
use hir::{Database, Phrase};

pub(crate) use engine::Engine;
pub(crate) use semantics::WHOLE_VALUE_BYTES;

/// The default step limit of each phrase at the command line: a few seconds of an endless loop.
pub const TERMINAL_FUEL: u64 = 200_000_000;

/// The default in an editor, where a half-typed loop runs on every keystroke.
pub const EDITOR_FUEL: u64 = 20_000_000;

pub struct Runner {
    pub(crate) session: Engine,
    mode: Mode,
    /// The file's name, as exceptions are to give it.
    pub(crate) name: String,
    pub(crate) fuel: u64,
    inner_functions: InnerFunctions,
    is_paused: bool,
}

impl Runner {
    pub fn new(name: &str, mode: Mode, console: Console) -> Runner {
        let session = Engine::new(mode, console);
        let inner_functions = InnerFunctions::default();
        Runner { session, mode, name: name.to_owned(), fuel: 0, inner_functions, is_paused: false }
    }

    /// Says how the results of what it loads from now on show the functions that a closure captured.
    pub fn showing(self, inner_functions: InnerFunctions) -> Runner {
        Runner { inner_functions, ..self }
    }

    fn program(&self, db: &Database) -> Program {
        let mut program = Program::new(db, &self.name);
        program.inner_functions = self.inner_functions;
        program
    }

    /// Takes up the current revision of `db`, which must always be the same database. Running
    /// needs no database afterwards.
    pub fn load(&mut self, db: &Database, fuel: u64) {
        self.session.load(self.program(db), fuel, self.mode);
        (self.fuel, self.is_paused) = (fuel, false);
    }

    /// Like [`Runner::load`] for a file that has only grown, but no phrase ever runs again.
    pub fn append(&mut self, db: &Database, fuel: u64) {
        self.session.append(self.program(db), fuel, self.mode);
        (self.fuel, self.is_paused) = (fuel, false);
    }

    /// Runs the next phrase whose outcome is not known from before, and returns it.
    pub fn run_next(&mut self, interrupt: &Interrupt) -> Result<Option<Phrase>, Interrupted> {
        self.session.run_next_until(&|| false, interrupt)
    }

    pub fn run_all(&mut self, interrupt: &Interrupt) -> Result<(), Interrupted> {
        while self.run_next(interrupt)?.is_some() {}
        Ok(())
    }

    /// Like [`Runner::run_all`], but pauses once `should_pause` holds. Another call goes on from there.
    pub fn run_until(
        &mut self,
        should_pause: &dyn Fn() -> bool,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        self.is_paused = true;
        while self.session.run_next_until(should_pause, interrupt)?.is_some() {
            if should_pause() {
                return Ok(());
            }
        }
        self.is_paused = self.session.is_paused();
        Ok(())
    }

    /// Whether the last [`Runner::run_until`] stopped short of the end of the file.
    pub fn is_paused(&self) -> bool {
        self.is_paused
    }

    /// The status with which `phrase` called `exit`, if it did.
    pub fn exit_status(&self, phrase: Phrase) -> Option<u8> {
        match self.session.outcome(phrase)?.result.as_ref().err()?.cause {
            Cause::Exit(status) => Some(status),
            _ => None,
        }
    }

    pub fn has_failed(&self, phrase: Phrase) -> bool {
        self.session.outcome(phrase).is_some_and(|outcome| outcome.result.is_err())
    }
}
