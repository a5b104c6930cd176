//! Decides which phrases must run again after an edit.
//!
//! A phrase runs again if it changed, or if one that it names does. A phrase that shares mutable
//! state also runs again whenever one that names it does, or is removed: that makes the state anew,
//! and so reruns everything that touches it, in order. No effect ever has to be undone,
//! and nothing that is kept can lead to the code or the values of a phrase that is not.

use hir::Phrase;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Outcome, Run, Session};
use crate::limits::{Limit, Space};
use crate::primitive::{Kind, Value};
use crate::program::Unit;
use crate::{Cause, Failure, Program, Sharing};

/// Less than this is not worth a collection of its own.
const MIN_ABANDONED_WORDS: u64 = 8 << 10;

/// A value with more objects than this is taken to hold mutable state, without looking further.
const MAX_SEARCHED_OBJECTS: usize = 500_000;

/// What can be reached from some values.
#[derive(Default)]
pub(super) struct Reach {
    pub mutable: bool,
    pub closure: bool,
}

impl Session {
    /// Takes up a new version of the program, which must come from the same database.
    pub fn load(&mut self, program: Program, fuel: u64) {
        self.give_up_paused();
        for phrase in self.stale_phrases(&program, fuel) {
            if let Some(run) = self.runs.0.remove(&phrase) {
                self.machine.globals.remove(&phrase);
                self.machine.release(run.footprint);
                self.abandoned_words += run.allocated_words;
            }
        }
        self.machine.code.compact();
        // No later phrase may ever allocate enough to set off a collection.
        if self.abandoned_words > (self.machine.world.heap.size() / 2).max(MIN_ABANDONED_WORDS) {
            self.machine.collect(&mut self.runs);
            self.abandoned_words = 0;
        }
        self.take_up(program, fuel);
    }

    /// Takes up a version that has only grown at its end. Nothing runs again, not even a phrase
    /// that was interrupted: it counts as having run out of steps.
    pub fn append(&mut self, program: Program, fuel: u64) {
        self.give_up_paused();
        self.runs.0.retain(|phrase, run| {
            let is_unfinished_library =
                run.outcome.is_none() && run.unit.module != hir::ModuleId::File;
            !is_unfinished_library
                && program.unit(*phrase).is_some_and(|it| it.body == run.unit.body)
        });
        for (phrase, run) in self.runs.0.iter_mut().filter(|(_, run)| run.outcome.is_none()) {
            let cause = Cause::Limit(Limit::Steps(run.steps));
            let failure = Failure::from(cause);
            run.outcome =
                Some(Outcome { result: Err(failure), output: String::new(), culprit: *phrase });
        }
        self.take_up(program, fuel);
        self.skipped.is_off = true;
    }

    fn take_up(&mut self, program: Program, fuel: u64) {
        for (phrase, run) in &mut self.runs.0 {
            run.position = program.positions[phrase];
            self.machine
                .globals
                .entry(*phrase)
                .and_modify(|globals| globals.position = run.position);
        }
        self.machine.world.heap.space = Space::of(program.settings.memory);
        (self.program, self.fuel, self.next) = (program, fuel, 0);
        self.callers.clear();
        self.skipped = Default::default();
    }

    fn stale_phrases(&self, program: &Program, fuel: u64) -> FxHashSet<Phrase> {
        let runs = &self.runs.0;
        // Even a phrase that succeeded may have caught a `Stack_overflow`.
        if program.settings.memory != self.program.settings.memory {
            return runs.keys().copied().collect();
        }
        let mut pending: Vec<_> =
            runs.keys().copied().filter(|it| program.unit(*it).is_none()).collect();
        let mut importers = FxHashMap::<Phrase, Vec<Phrase>>::default();
        let mut last_position = None;
        for unit in &program.units {
            unit.imports
                .iter()
                .for_each(|import| importers.entry(*import).or_default().push(unit.phrase));
            let run =
                runs.get(&unit.phrase).filter(|run| run.unit == *unit && run.holds_with(fuel));
            // Of two phrases of the file that changed places, this finds one, which is enough.
            let is_file = unit.module == hir::ModuleId::File;
            match run {
                Some(_) if !is_file => {}
                Some(run) if Some(run.position) > last_position => {
                    last_position = Some(run.position)
                }
                _ => pending.push(unit.phrase),
            }
        }

        let mut stale = FxHashSet::default();
        while let Some(phrase) = pending.pop() {
            if stale.insert(phrase) {
                pending.extend(importers.get(&phrase).into_iter().flatten());
                let versions =
                    runs.get(&phrase).map(|run| &run.unit).into_iter().chain(program.unit(phrase));
                pending.extend(versions.flat_map(|unit| self.stateful_imports(unit)));
            }
        }
        stale
    }

    pub(super) fn stateful_imports(&self, unit: &Unit) -> impl Iterator<Item = Phrase> {
        unit.imports.iter().copied().filter(|it| self.sharing(*it) != Sharing::None)
    }

    /// What the values that `unit` has defined can reach. One that failed counts as a closure, since
    /// it could have been one.
    pub(super) fn reach_of(&self, unit: &Unit) -> Reach {
        match self.machine.globals.get(&unit.phrase) {
            _ if self.mode == crate::Mode::Plain => Reach::default(),
            Some(globals) => {
                self.reach(globals.slots.iter().map(|it| self.machine.constants[it.1 as usize]))
            }
            None => Reach { mutable: false, closure: true },
        }
    }

    pub(super) fn reach(&self, values: impl Iterator<Item = Value>) -> Reach {
        let world = &self.machine.world;
        let (mut reach, mut seen) = (Reach::default(), FxHashSet::default());
        let mut pending: Vec<_> = values.collect();
        while let Some(value) = pending.pop().filter(|_| !reach.mutable) {
            if let Some(shape) = world.heap.shape(value).filter(|_| seen.insert(value)) {
                reach.mutable = world.shapes.is_mutable(shape) || seen.len() > MAX_SEARCHED_OBJECTS;
                reach.closure |= shape.is(Kind::Closure);
                pending.extend(world.heap.fields(value).iter().filter(|_| !reach.mutable));
            }
        }
        reach
    }
}

impl Run {
    /// Whether the same phrase, run again with `fuel`, would give the same outcome.
    fn holds_with(&self, fuel: u64) -> bool {
        let Some(outcome) = self.outcome.as_ref().filter(|_| !self.used_position) else {
            return false;
        };
        match outcome.result.as_ref().map_err(|failure| &failure.cause) {
            Err(Cause::Limit(Limit::Steps(limit))) => *limit == fuel,
            _ => self.steps <= fuel || self.unit.module != hir::ModuleId::File,
        }
    }
}
