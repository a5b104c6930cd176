//! What a run has used of its steps, its depth and its memory.
//!
//! Terms do not report when they are freed, so memory is an estimate, from what is made and kept.
//! The process may be allowed less, so a run also asks the allocator now and then whether there is
//! room: an allocation that failed would end the process.

use eval::Interrupt;
use eval::limits::Limit;
use eval::primitive::{ConstructorId, Meter};
use hir::Literal;
use hir::tree::{Form, Term};

use super::{Machine, Result, Slot, Stop};
use crate::allowance::Allowance;

/// Room for two lists of a million, in a process of 2 GiB. It goes in proportion to `memory`.
const MAX_BYTES: usize = 1300 << 20;

/// What a phrase may still take after the earlier ones have used up [`MAX_BYTES`].
const RESERVE_BYTES: usize = 32 << 20;

/// A term without parts, one with a few, and the name of a slot.
const LEAF_BYTES: usize = 144;
const NODE_BYTES: usize = 176;
const NAME_BYTES: usize = 192;

/// The stack of a judgement that waits for a premise. A frame of the small steps takes no more.
const LEVEL_BYTES: usize = 700;

/// How many rules, or levels of them, go between two questions to the allocator.
const PROBE_INTERVAL: usize = 4096;

/// Room for terms is asked for in blocks that fit in freed memory. A stack needs fresh memory, which
/// is where a larger block comes from.
const HEAP_PROBE: [usize; 4] = [48 << 20; 4];
const STACK_PROBE: [usize; 1] = [80 << 20];

/// How many nodes or bindings can be passed over for the price of one step.
const VISITS_PER_STEP: usize = 16;

#[derive(Default)]
pub(crate) struct Bounds {
    pub nesting: Nesting,
    max_depth: usize,
    max_bytes: usize,
    visits: usize,
    checks: usize,
    /// Data and closures.
    nodes: usize,
    /// A number stays in memory only if it was both computed and stored.
    computed: usize,
    stored: usize,
}

/// The rules that wait for a premise, and what they hold meanwhile.
#[derive(Clone, Copy, Default)]
pub(crate) struct Nesting {
    depth: u32,
    /// As the interpreter counts them: a tail call takes the place of its caller.
    pub calls: u32,
    is_in_call: bool,
    /// The nodes that substitution made for the innermost rule, and for those around it.
    own_code: u32,
    outer_code: u32,
}

impl Nesting {
    /// At the start of a premise.
    pub fn inner(self) -> Nesting {
        let (depth, outer_code) = (self.depth + 1, self.outer_code + self.own_code);
        Nesting { depth, calls: self.calls, is_in_call: false, own_code: 0, outer_code }
    }
}

impl Machine {
    /// Gives what follows limits of its own.
    pub fn refuel(&mut self, allowance: Allowance, interrupt: &Interrupt) {
        self.world.meter = Meter::new(allowance.rules, interrupt.clone());
        (self.here, self.bounds.nesting) = Default::default();
        self.world.has_wanted_input = false;
        self.skipped.interrupt = interrupt.clone();
        if self.substitutes() {
            // No environment keeps what the earlier phrases were done with.
            self.bounds = Bounds::default();
        }
        self.bounds.max_depth = allowance.depth;
        self.bounds.max_bytes =
            self.settings.memory.scale(MAX_BYTES).max(self.bytes() + RESERVE_BYTES);
    }

    /// Pays for one use of a rule.
    pub fn tick(&mut self) -> Result<()> {
        self.spend(1)
    }

    /// Pays for passing over this many nodes or bindings.
    pub fn visit(&mut self, count: usize) -> Result<()> {
        let visits = self.bounds.visits + count;
        self.bounds.visits = visits % VISITS_PER_STEP;
        if visits < VISITS_PER_STEP { Ok(()) } else { self.spend(visits / VISITS_PER_STEP) }
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.check_memory()?;
        self.world.meter.spend(steps).map_err(|fault| self.stop_for(fault, &[]))
    }

    /// Goes into a premise. Returns the nesting to come back to.
    pub fn nest(&mut self) -> Result<Nesting> {
        let outer = self.bounds.nesting;
        if outer.depth as usize >= self.bounds.max_depth {
            return Err(Limit::Depth(self.bounds.max_depth).into());
        }
        if (outer.depth as usize + 1).is_multiple_of(PROBE_INTERVAL) && !can_allocate(STACK_PROBE) {
            return Err(Limit::Memory.into());
        }
        self.bounds.nesting = outer.inner();
        Ok(outer)
    }

    /// Raises `Stack_overflow` after as many calls as the interpreter does. The limits of the rules
    /// alone cannot be caught, or a handler would turn them into another answer.
    pub fn count_call(&mut self) -> Result<()> {
        let nesting = &mut self.bounds.nesting;
        nesting.calls += u32::from(!std::mem::replace(&mut nesting.is_in_call, true));
        if nesting.calls as usize > self.world.heap.space.calls {
            let overflow = self.constructor_form(ConstructorId::STACK_OVERFLOW);
            return Err(Stop::Raise(Term::value(overflow, []), None));
        }
        Ok(())
    }

    pub(super) fn check_memory(&mut self) -> Result<()> {
        self.bounds.checks += 1;
        let is_full = self.bytes() > self.bounds.max_bytes
            || self.bounds.checks.is_multiple_of(PROBE_INTERVAL) && !self.make_room();
        if is_full { Err(Limit::Memory.into()) } else { Ok(()) }
    }

    /// Grows the tables here, where that may fail.
    #[cold]
    fn make_room(&mut self) -> bool {
        let entries = 4 * PROBE_INTERVAL;
        self.slots.try_reserve(entries).is_ok()
            && self.environments.try_reserve(entries)
            && self.images.try_reserve(entries)
            && can_allocate(HEAP_PROBE)
    }

    fn bytes(&self) -> usize {
        let Bounds { nesting, nodes, computed, stored, .. } = &self.bounds;
        (nodes + (nesting.outer_code + nesting.own_code) as usize) * NODE_BYTES
            + computed.min(stored) * LEAF_BYTES
            + nesting.depth as usize * LEVEL_BYTES
            + self.slots.len() * (size_of::<Slot>() + NAME_BYTES)
            + self.environments.bytes()
            + self.images.bytes()
    }
}

impl Bounds {
    /// Notes a new piece of data.
    pub fn add_data(&mut self, parts: &[Term]) {
        self.nodes += 1;
        parts.iter().for_each(|part| self.add_stored(part));
    }

    /// Notes that data or an environment holds `value`.
    pub(super) fn add_stored(&mut self, value: &Term) {
        self.stored += usize::from(is_number(value));
        self.nodes +=
            usize::from(matches!(value.form(), Form::Closure { .. }) || value.is_function());
    }

    pub(super) fn add_computed(&mut self, value: &Term) {
        self.computed += usize::from(is_number(value));
    }

    /// Notes that the innermost rule goes on with this many new nodes.
    pub(super) fn set_code(&mut self, nodes: usize) {
        self.nesting.own_code = nodes as u32;
    }
}

#[cold]
fn can_allocate<const N: usize>(sizes: [usize; N]) -> bool {
    let blocks = sizes.map(|size| {
        let mut block = Vec::<u8>::new();
        block.try_reserve_exact(size).map(|()| block)
    });
    std::hint::black_box(&blocks).iter().all(|block| block.is_ok())
}

fn is_number(value: &Term) -> bool {
    matches!(value.form(), Form::Literal(Literal::Int(_) | Literal::Float(_) | Literal::Char(_)))
}
