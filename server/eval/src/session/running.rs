//! Running the phrases that have no outcome yet, in order.

use std::sync::Arc;

use hir::{ModuleId, Phrase};

use super::{Interrupted, Outcome, Run, Session};
use crate::compile::{Compiled, Compiler};
use crate::limits::Limit;
use crate::machine::{Ending, Globals};
use crate::meter::Meter;
use crate::program::Unit;
use crate::record::{Recording, Sample};
use crate::{Cause, Failure, Interrupt, Mode, Reason, Sharing};

/// The phrase that the machine is in the middle of.
pub(super) struct Started {
    pub unit: Arc<Unit>,
    pub compiled: Compiled,
    allocated_before: u64,
}

impl Session {
    /// Runs the file's next phrase that has no outcome yet, and returns it. None if there is none
    /// left, or if the run has paused in it because `should_pause` said so. It then goes on from there.
    pub fn run_next_until(
        &mut self,
        should_pause: &dyn Fn() -> bool,
        interrupt: &Interrupt,
    ) -> Result<Option<Phrase>, Interrupted> {
        while let Some(unit) = self.program.units.get(self.next).cloned() {
            let is_due = !self.runs.0.contains_key(&unit.phrase);
            if is_due {
                let started = self.paused.take().unwrap_or_else(|| self.start(&unit));
                let earlier = &self.program.units[..self.next];
                let skipped = self.skipped.on(&unit, earlier, |it| self.runs.sharing(it));
                self.machine.world.meter.obey(interrupt);
                let ending = match skipped {
                    _ if interrupt.is_raised() => Some(Ending::Interrupted),
                    Some(skipped) => Some(Ending::Failed(Cause::SkippedEffect(skipped).into())),
                    None => self.machine.run(&self.program, &mut self.runs, should_pause),
                };
                let Some(ending) = ending else {
                    self.paused = Some(started);
                    return Ok(None);
                };
                self.finish(started, ending);
            }
            let outcome = self.runs.0.get(&unit.phrase).and_then(|run| run.outcome.as_ref());
            let failure = outcome.ok_or(Interrupted)?.result.as_ref().err();
            let lacks_input = failure.is_some_and(|it| it.reason == Some(Reason::NoInput));
            self.skipped.note(&unit, failure.map(|it| &it.cause), lacks_input);
            self.callers.extend((self.runs.0[&unit.phrase].steps > 0).then_some(self.next));
            self.next += 1;
            if is_due && unit.module == ModuleId::File {
                return Ok(Some(unit.phrase));
            }
        }
        self.machine.world.heap.rest();
        Ok(None)
    }

    pub fn run_next(&mut self, interrupt: &Interrupt) -> Result<Option<Phrase>, Interrupted> {
        self.run_next_until(&|| false, interrupt)
    }

    pub fn is_paused(&self) -> bool {
        self.paused.is_some()
    }

    /// Makes a paused phrase one that was interrupted.
    pub(super) fn give_up_paused(&mut self) {
        if let Some(started) = self.paused.take() {
            self.finish(started, Ending::Interrupted);
        }
    }

    fn start(&mut self, unit: &Arc<Unit>) -> Started {
        let machine = &mut self.machine;
        let allocated_before = machine.world.heap.allocated();
        let watched =
            self.watched.filter(|place| place.phrase == unit.phrase).map(|place| place.node);
        let mut compiled = Compiler::new(machine, &self.program, unit, self.mode, watched).phrase();

        // The closures of a `let rec` are printed with their siblings, even in an error.
        let slots = std::mem::take(&mut compiled.slots);
        machine
            .globals
            .insert(unit.phrase, Globals { unit: unit.clone(), position: self.next, slots });
        let fuel = if unit.module == ModuleId::File { self.fuel } else { u64::MAX };
        machine.world.meter = Meter::new(fuel, Interrupt::default());
        machine.start(compiled.function);
        Started { unit: unit.clone(), compiled, allocated_before }
    }

    fn finish(&mut self, Started { unit, compiled, allocated_before }: Started, ending: Ending) {
        let machine = &mut self.machine;
        machine.clear_stack();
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
            Some(Err(Failure { cause: Cause::SkippedEffect(skipped), .. })) => {
                self.runs.0.get(skipped)
            }
            _ => None,
        };
        let culprit =
            failed_import.and_then(|run| run.outcome.as_ref()).map_or(unit.phrase, |it| it.culprit);
        let reach = self.reach_of(&unit);
        let sharing = if reach.mutable {
            Sharing::Holds
        } else if reach.closure && self.stateful_imports(&unit).next().is_some() {
            // A closure reaches the globals that its code names without holding them.
            Sharing::Names
        } else {
            Sharing::None
        };
        let machine = &self.machine;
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
            sharing,
        };
        self.runs.0.insert(unit.phrase, run);
        if ran_out_of_memory {
            self.machine.collect(&mut self.runs);
        }
    }
}
