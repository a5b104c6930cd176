//! The machine that runs register code, on a stack of its own.

mod apply;
mod dispatch;
mod rare;
mod tail_calls;
mod unwind;

use std::sync::Arc;

use hir::{BindingId, Phrase};
use rustc_hash::FxHashMap;

use crate::code::{Code, FunctionId, HALT, MAX_ARITY, Register, Slot};
use crate::heap::{Roots, Time};
use crate::limits::Limit;
use crate::pool::Pool;
use crate::primitive::{ConstructorId, Fault, Value, World};
use crate::program::Unit;
use crate::record::{ProbeId, Recorder};
use crate::{Cause, Failure, Program};
use tail_calls::TailCalls;
use unwind::Trace;

/// A frame can name this many registers. The stack always has that much room above the current
/// frame and any that it can call, so that reading a register needs no bounds check.
const WINDOW: usize = Register::MAX as usize + 1;

const MIN_ROOM: usize = 1 << 10;

/// New room is cleared at once, so doubling a deep stack would double the memory of a runaway.
const MAX_GROWTH: usize = 1 << 20;

/// A trace costs time, so only this many of a phrase's exceptions get one when they have a handler.
const MAX_TRACES: u32 = 1000;

#[derive(Default)]
pub(crate) struct Machine {
    pub code: Code,
    pub world: World,
    pub constants: Pool<Value>,
    /// The values of each phrase that ran to its end.
    pub globals: FxHashMap<Phrase, Globals>,
    pub recorder: Recorder,
    /// Whether the last run put a position of the file into an exception.
    pub used_position: bool,
    pub is_watching: bool,
    /// Whether even an exception that has a handler remembers where it was raised.
    pub is_traced: bool,

    pc: usize,
    base: usize,
    /// Every word of it is a valid value at all times, if perhaps a stale one.
    stack: Vec<Value>,
    /// Frames may start below this without the stack having to grow.
    room: usize,
    frames: Vec<Frame>,
    handlers: Vec<Handler>,
    tail_calls: TailCalls,
    traces_left: u32,
    /// Where the exception in flight was first raised.
    raised_at: Option<Trace>,
}

pub(crate) struct Globals {
    pub unit: Arc<Unit>,
    /// The phrase's place in the program.
    pub position: usize,
    /// In the order of the bindings.
    pub slots: Vec<(BindingId, Slot)>,
}

impl Globals {
    pub fn find(&self, name: &str) -> Option<(BindingId, Slot)> {
        let binding = self.unit.body.global(name)?;
        Some(self.slots[self.slots.binary_search_by_key(&binding, |it| it.0).ok()?])
    }
}

/// What compiling a phrase added to the machine.
#[derive(Default)]
pub(crate) struct Footprint {
    pub functions: Vec<FunctionId>,
    pub constants: Vec<Slot>,
    pub probes: Vec<ProbeId>,
}

/// Where to go on when a call returns.
#[derive(Clone, Copy)]
struct Frame {
    pc: u32,
    base: u32,
}

struct Handler {
    resume: Frame,
    exception: Register,
    depth: usize,
}

pub(crate) enum Ending {
    Returned(Value),
    /// The watched expression gave this value.
    Watched(Value),
    Failed(Failure),
    Interrupted,
}

/// Why the run cannot simply go on with the next instruction.
enum Stop {
    Fault(Fault),
    Reraise(Value),
    /// `Match_failure`, and the value that was not matched.
    NoMatch(Value, Value),
    /// `Assert_failure`, and the two values that were compared.
    ComparisonFailed([Value; 3]),
    NotAFunction(Value),
    Failed(Cause),
    Ended(Box<Ending>),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

/// Values that a caller keeps while the machine runs. The collector updates them.
pub(crate) trait Kept {
    /// Visits the values of each moment whose state must stay recoverable.
    fn for_each_moment(&mut self, visit: &mut dyn FnMut(Time, &mut [Value]));
}

impl Machine {
    /// Gets ready to run a function that takes no argument.
    pub fn start(&mut self, function: FunctionId) {
        (self.pc, self.base) = (self.code.entries[function as usize].start as usize, 0);
        self.frames.push(Frame { pc: HALT, base: 0 });
        self.used_position = false;
        self.world.has_wanted_input = false;
        self.traces_left = if self.is_traced { MAX_TRACES } else { 0 };
    }

    /// Goes on with what was started. None if it has paused, as `should_pause` told it to.
    pub fn run(
        &mut self,
        program: &Program,
        kept: &mut dyn Kept,
        should_pause: &dyn Fn() -> bool,
    ) -> Option<Ending> {
        loop {
            let step = self
                .housekeep(kept)
                .map_err(Stop::from)
                .and_then(|()| self.run_until_housekeeping(program));
            if let Some(ending) = step.err().and_then(|stop| self.unwind(stop)) {
                return Some(ending);
            }
            if self.world.meter.slice < 0 && should_pause() {
                return None;
            }
        }
    }

    /// Runs until the machine needs housekeeping, or stops.
    fn run_until_housekeeping(&mut self, program: &Program) -> Result<(), Stop> {
        loop {
            match self.dispatch()? {
                dispatch::Exit::Housekeep => return Ok(()),
                dispatch::Exit::Rare => self.rare_instruction(program)?,
            }
            if self.needs_housekeeping() {
                return Ok(());
            }
        }
    }

    fn needs_housekeeping(&self) -> bool {
        self.world.meter.slice < 0 || self.base >= self.room || self.is_too_deep()
    }

    fn is_too_deep(&self) -> bool {
        let space = &self.world.heap.space;
        self.frames.len() > space.calls || self.base >= space.stack_words
    }

    /// Grows the stack, counts steps, notices an interrupt and collects garbage.
    fn housekeep(&mut self, kept: &mut dyn Kept) -> Result<(), Fault> {
        self.make_room(self.base);
        if self.is_too_deep() {
            return Err(Fault::Raise(Value::constructor(ConstructorId::STACK_OVERFLOW)));
        }
        if self.world.meter.slice < 0 {
            self.world.meter.refill()?;
        }
        if self.world.heap.wants_collection() && !self.collect(kept) {
            return Err(Fault::Limit(Limit::Memory));
        }
        Ok(())
    }

    fn make_room(&mut self, base: usize) {
        if base >= self.room {
            let wanted = base + base.min(MAX_GROWTH);
            self.room = wanted.clamp(MIN_ROOM, self.world.heap.space.stack_words).max(base + 1);
        }
        let length = self.room + self.code.largest_frame + WINDOW;
        if self.stack.is_empty() {
            // Zeroed pages cost nothing until they are touched.
            self.stack = bytemuck::zeroed_vec(length);
        } else if self.stack.len() < length {
            self.stack.reserve_exact(length - self.stack.len());
            self.stack.resize(length, Value::default());
        }
    }

    /// The end of the part of the stack that may have been written since it was last cleared.
    fn dirty_end(&self) -> usize {
        // A call can begin past the room, and spreads its arguments further still.
        (self.room + 2 * (self.code.largest_frame + MAX_ARITY + 1)).min(self.stack.len())
    }

    pub fn collect(&mut self, kept: &mut dyn Kept) -> bool {
        let function = self.code.function_at(self.pc).filter(|_| !self.frames.is_empty());
        let frame_size = function.map_or(self.code.largest_frame, |it| it.frame_size);
        let end = self.dirty_end();
        let (live, dead) = self.stack[..end].split_at_mut((self.base + frame_size).min(end));
        dead.fill(Value::default());
        self.room = self.room.min((2 * self.base).max(MIN_ROOM));
        let mut roots = MachineRoots {
            stack: live,
            constants: &mut self.constants,
            recorder: &mut self.recorder,
            raised_at: &mut self.raised_at,
            kept,
        };
        self.world.heap.collect(&mut roots)
    }

    pub fn clear_stack(&mut self) {
        if self.stack.len() > 4 * WINDOW {
            (self.stack, self.frames, self.tail_calls) = Default::default();
        }
        let end = self.dirty_end();
        self.stack[..end].fill(Value::default());
        (self.base, self.room, self.raised_at) = (0, 0, None);
        self.frames.clear();
        self.handlers.clear();
        self.tail_calls.forget_from(0);
    }

    /// Nothing that is still in use may lead to what `footprint` lists.
    pub fn release(&mut self, footprint: Footprint) {
        footprint.functions.into_iter().for_each(|function| self.code.remove(function));
        footprint.constants.into_iter().for_each(|slot| self.constants.remove(slot));
        footprint.probes.into_iter().for_each(|probe| self.recorder.remove_probe(probe));
    }

    fn register(&mut self, register: Register) -> &mut Value {
        &mut self.stack[self.base + usize::from(register)]
    }
}

struct MachineRoots<'a> {
    stack: &'a mut [Value],
    constants: &'a mut [Value],
    recorder: &'a mut Recorder,
    raised_at: &'a mut Option<Trace>,
    kept: &'a mut dyn Kept,
}

impl Roots for MachineRoots<'_> {
    fn for_each_value(&mut self, visit: &mut dyn FnMut(&mut [Value])) {
        visit(self.stack);
        visit(self.constants);
        self.raised_at.iter_mut().for_each(|trace| trace.for_each_value(visit));
        self.for_each_moment(&mut |_, values| visit(values));
    }

    fn for_each_moment(&mut self, visit: &mut dyn FnMut(Time, &mut [Value])) {
        self.recorder.for_each_reading(&mut |reading| visit(reading.time, &mut reading.values));
        self.kept.for_each_moment(visit);
    }
}
