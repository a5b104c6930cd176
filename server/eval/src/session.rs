//! Runs a program phrase by phrase, and keeps what each gave for as long as it stays true.

mod inspect;
mod replay;
mod reuse;
mod speculate;

use std::slice::from_mut;
use std::sync::Arc;

use hir::{ModuleId, Phrase};
use rustc_hash::FxHashMap;

use crate::compile::Compiler;
use crate::heap::Time;
use crate::limits::Limit;
use crate::machine::{Ending, Footprint, Globals, Kept, Machine};
use crate::meter::Meter;
use crate::primitive::Value;
use crate::program::Unit;
use crate::record::{Recording, Sample, Sites};
use crate::{Cause, Console, Failure, Interrupt, Mode, Place, Program};
pub use inspect::{Capture, Closure};
pub use speculate::Speculation;

pub struct Session {
    machine: Machine,
    program: Program,
    mode: Mode,
    /// The step limit of each phrase.
    fuel: u64,
    runs: Runs,
    /// The position of the first phrase that may not have run yet.
    next: usize,
    /// The positions before `next` of the phrases that called anything.
    callers: Vec<usize>,
    watched: Option<Place>,
    /// How many words the phrases that are gone allocated, since that was last collected.
    abandoned_words: u64,
}

/// What running one phrase gave.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The value of an expression, or of the last thing that a `let` defines.
    pub result: Result<Sample, Failure>,
    pub output: String,
    /// The phrase whose own error a failure goes back to.
    pub culprit: Phrase,
}

/// An evaluation outside the program's own run, with its value already printed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluated {
    pub result: Result<String, Failure>,
    pub output: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

#[derive(Default)]
struct Runs(FxHashMap<Phrase, Run>);

struct Run {
    unit: Arc<Unit>,
    position: usize,
    /// None if the run was interrupted.
    outcome: Option<Outcome>,
    end: Time,
    steps: u64,
    sites: Sites,
    recording: Recording,
    footprint: Footprint,
    allocated_words: u64,
    /// Whether other phrases can change, or see changes to, something through its values.
    shares_state: bool,
    used_position: bool,
}

impl Session {
    pub fn new(mode: Mode, console: Console) -> Session {
        let mut machine = Machine::default();
        machine.world.console = console;
        machine.world.heap.history.is_on = mode == Mode::Recorded;
        machine.is_traced = mode > Mode::Plain;
        let (program, runs) = Default::default();
        Session {
            machine,
            program,
            mode,
            fuel: 0,
            runs,
            next: 0,
            callers: Vec::new(),
            watched: None,
            abandoned_words: 0,
        }
    }

    /// Runs the file's next phrase that has no outcome yet, and returns it.
    pub fn run_next(&mut self, interrupt: &Interrupt) -> Result<Option<Phrase>, Interrupted> {
        while let Some(unit) = self.program.units.get(self.next).cloned() {
            let is_due = !self.runs.0.contains_key(&unit.phrase);
            if is_due {
                self.run(&unit, interrupt);
            }
            self.outcome(unit.phrase).ok_or(Interrupted)?;
            self.callers.extend((self.runs.0[&unit.phrase].steps > 0).then_some(self.next));
            self.next += 1;
            if is_due && unit.module == ModuleId::File {
                return Ok(Some(unit.phrase));
            }
        }
        self.machine.world.heap.rest();
        Ok(None)
    }

    pub fn take_console(&mut self) -> Console {
        std::mem::take(&mut self.machine.world.console)
    }

    pub fn outcome(&self, phrase: Phrase) -> Option<&Outcome> {
        self.runs.0.get(&phrase)?.outcome.as_ref()
    }

    fn run(&mut self, unit: &Arc<Unit>, interrupt: &Interrupt) {
        let machine = &mut self.machine;
        let allocated_before = machine.world.heap.allocated();
        let watched =
            self.watched.filter(|place| place.phrase == unit.phrase).map(|place| place.node);
        let compiled = Compiler::new(machine, &self.program, unit, self.mode, watched).phrase();

        // The closures of a `let rec` are printed with their siblings, even in an error.
        let globals = Globals { unit: unit.clone(), position: self.next, slots: compiled.slots };
        machine.globals.insert(unit.phrase, globals);
        let fuel = if unit.module == ModuleId::File { self.fuel } else { u64::MAX };
        machine.world.meter = Meter::new(fuel, interrupt.clone());
        let ending = match interrupt.is_raised() {
            true => Ending::Interrupted,
            false => machine.run(compiled.function, &self.program, &mut self.runs),
        };

        // A toplevel empties Format's queues after each phrase, and a script only as it ends.
        let goes_on =
            matches!(ending, Ending::Returned(_)) && self.next + 1 < self.program.units.len();
        if self.mode > Mode::Plain || !goes_on {
            machine.world.flush_formatters();
        }
        let (end, output) =
            (machine.world.heap.history.tick(), machine.world.console.take_output());
        let mut recording = machine.recorder.finish();
        let result = match ending {
            Ending::Returned(value) | Ending::Watched(value) => {
                Some(Ok(Sample { value, time: end }))
            }
            Ending::Failed(failure) => Some(Err(failure)),
            Ending::Interrupted => None,
        };
        let ran_out_of_memory =
            matches!(&result, Some(Err(it)) if it.cause == Cause::Limit(Limit::Memory));
        if ran_out_of_memory {
            recording = Recording::default();
        }
        if !matches!(result, Some(Ok(_))) {
            machine.globals.remove(&unit.phrase);
        }
        let failed_import = match &result {
            Some(Err(Failure { cause: Cause::Dependency(needed), .. })) => {
                self.runs.0.get(&needed.phrase)
            }
            _ => None,
        };
        let culprit =
            failed_import.and_then(|run| run.outcome.as_ref()).map_or(unit.phrase, |it| it.culprit);
        let run = Run {
            unit: unit.clone(),
            position: self.next,
            outcome: result.map(|result| Outcome { result, output, culprit }),
            end,
            steps: machine.world.meter.used(),
            sites: compiled.sites,
            recording,
            footprint: compiled.footprint,
            allocated_words: machine.world.heap.allocated() - allocated_before,
            used_position: machine.used_position,
            shares_state: self.shares_state(unit),
        };
        self.runs.0.insert(unit.phrase, run);
        if ran_out_of_memory {
            self.machine.collect(&mut self.runs);
        }
    }
}

impl Kept for Runs {
    fn for_each_moment(&mut self, visit: &mut dyn FnMut(Time, &mut [Value])) {
        for run in self.0.values_mut() {
            let result = run.outcome.as_mut().and_then(|outcome| outcome.result.as_mut().ok());
            visit(run.end, result.map(|sample| &mut sample.value).map_or(&mut [], from_mut));
            run.recording.readings_mut().for_each(|it| visit(it.time, &mut it.values));
        }
    }
}
