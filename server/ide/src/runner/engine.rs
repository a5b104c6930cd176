//! Whichever evaluator the settings call for, behind one set of questions.

use std::sync::Arc;

use eval::{Closure, Console, Evaluated, Interrupt, Interrupted, Mode, Outcome, Place, Program};
use eval::{Sample, Samples, Speculation};
use hir::{ExprId, Phrase};
use semantics::{Inquiry, Subject};

pub(crate) enum Engine {
    /// Lexical scope and call by value.
    Interpreter(Box<eval::Session>),
    Rules(Box<semantics::Session>),
}

/// Declares the questions that both evaluators answer under the same name.
macro_rules! shared {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        pub fn $name(&self, $($argument: $type),*) -> $result {
            match self {
                Engine::Interpreter(session) => session.$name($($argument),*),
                Engine::Rules(session) => session.$name($($argument),*),
            }
        }
    )*};
}

impl Engine {
    pub fn new(mode: Mode, console: Console) -> Engine {
        Engine::Interpreter(Box::new(eval::Session::new(mode, console)))
    }

    /// The rules start afresh each time, where the interpreter skips what has not changed.
    pub fn load(&mut self, program: Program, fuel: u64, mode: Mode) {
        match (&mut *self, semantics::Session::is_needed(&program.settings)) {
            (Engine::Interpreter(session), false) => session.load(program, fuel),
            (_, true) => {
                *self = Engine::Rules(Box::new(semantics::Session::new(
                    program,
                    fuel,
                    mode,
                    self.take_console(),
                )));
            }
            (Engine::Rules(_), false) => {
                *self = Engine::new(mode, self.take_console());
                self.load(program, fuel, mode);
            }
        }
    }

    pub fn append(&mut self, program: Program, fuel: u64, mode: Mode) {
        match (&mut *self, semantics::Session::is_needed(&program.settings)) {
            (Engine::Interpreter(session), false) => session.append(program, fuel),
            (Engine::Rules(session), _) if session.program().settings == program.settings => {
                session.append(program, fuel)
            }
            _ => self.load(program, fuel, mode),
        }
    }

    fn take_console(&mut self) -> Console {
        match self {
            Engine::Interpreter(session) => session.take_console(),
            Engine::Rules(session) => session.take_console(),
        }
    }

    /// The rules cannot pause inside a phrase.
    pub fn run_next_until(
        &mut self,
        should_pause: &dyn Fn() -> bool,
        interrupt: &Interrupt,
    ) -> Result<Option<Phrase>, Interrupted> {
        match self {
            Engine::Interpreter(session) => session.run_next_until(should_pause, interrupt),
            Engine::Rules(session) => session.run_next(interrupt),
        }
    }

    pub fn is_paused(&self) -> bool {
        matches!(self, Engine::Interpreter(session) if session.is_paused())
    }

    shared! {
        fn outcome(phrase: Phrase) -> Option<&Outcome>;
        fn global(phrase: Phrase, name: &str) -> Option<Sample>;
        fn show(sample: Sample, budget: usize) -> String;
        fn closure(sample: Sample) -> Option<Closure>;
        fn samples(place: Place) -> Samples;
        fn was_reached(place: Place) -> bool;
    }

    pub fn may_be_outdated(&self, sample: Sample) -> bool {
        matches!(self, Engine::Interpreter(session) if session.may_be_outdated(sample))
    }

    pub fn coverage(&self) -> Box<dyn Fn(Phrase, ExprId) -> bool + '_> {
        match self {
            Engine::Interpreter(session) => Box::new(session.coverage()),
            Engine::Rules(session) => Box::new(session.coverage()),
        }
    }

    pub fn speculate(
        &mut self,
        place: Place,
        fuel: u64,
        budget: usize,
        interrupt: &Interrupt,
    ) -> Result<Speculation, Interrupted> {
        match self {
            Engine::Interpreter(session) => session.speculate(place, fuel, budget, interrupt),
            Engine::Rules(session) => session.speculate(place, fuel, budget, interrupt),
        }
    }

    /// What must run again to get to `place`.
    pub fn program_leading_to(&self, place: Place) -> Option<Program> {
        match self {
            Engine::Interpreter(session) => session.program_leading_to(place),
            Engine::Rules(session) => Some(session.program().clone()),
        }
    }

    /// Evaluates `place` when `program` first gets there. None if it never does.
    pub fn evaluate_at(
        program: Program,
        place: Place,
        fuel: u64,
        budget: usize,
        interrupt: &Interrupt,
    ) -> Result<Option<Evaluated>, Interrupted> {
        if !semantics::Session::is_needed(&program.settings) {
            return eval::Session::evaluate_at(program, place, fuel, budget, interrupt);
        }
        let (program, subject) = (Arc::new(program), Subject::Place(place));
        Inquiry { program, subject, fuel, interrupt: interrupt.clone() }.evaluate(budget, true)
    }
}
