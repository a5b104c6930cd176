//! Runs a program phrase by phrase, and keeps what each gave for as long as it stays true.

mod inspect;
mod replay;
mod reuse;
mod running;
mod speculate;

use std::slice::from_mut;
use std::sync::Arc;

use hir::Phrase;
use rustc_hash::FxHashMap;

use crate::heap::Time;
use crate::machine::{Footprint, Kept, Machine};
use crate::primitive::Value;
use crate::program::Unit;
use crate::record::{Recording, Sample, Sites};
use crate::{Console, Failure, Mode, Place, Program, Sharing, SkippedEffects};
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
    paused: Option<running::Started>,
    /// The positions before `next` of the phrases that called anything.
    callers: Vec<usize>,
    skipped: SkippedEffects,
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
    sharing: Sharing,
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
            paused: None,
            callers: Vec::new(),
            skipped: Default::default(),
            watched: None,
            abandoned_words: 0,
        }
    }

    pub fn take_console(&mut self) -> Console {
        std::mem::take(&mut self.machine.world.console)
    }

    /// How many instructions, constants and words of the heap it holds.
    #[cfg(test)]
    pub(crate) fn size(&self) -> usize {
        let Machine { code, constants, world, .. } = &self.machine;
        code.instructions.len() + code.entries.len() + constants.len() + world.heap.size() as usize
    }

    pub fn sharing(&self, phrase: Phrase) -> Sharing {
        self.runs.sharing(phrase)
    }

    pub fn outcome(&self, phrase: Phrase) -> Option<&Outcome> {
        self.runs.0.get(&phrase)?.outcome.as_ref()
    }
}

impl Runs {
    fn sharing(&self, phrase: Phrase) -> Sharing {
        self.0.get(&phrase).map(|run| run.sharing).unwrap_or_default()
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
