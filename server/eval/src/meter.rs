//! Counting steps. A step is a call or a turn of a loop; long bodies, and primitives that handle
//! much data, count as several.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::limits::Limit;
use crate::primitive::Fault;

/// Lets another thread stop a run.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How many steps run between two looks at the interrupt and at the heap.
const SLICE: u64 = 1024;

#[derive(Default)]
pub struct Meter {
    /// The steps left until the next look. The machine counts it down directly.
    pub(crate) slice: i64,
    /// The steps handed out so far, the current slice included.
    granted: u64,
    limit: u64,
    interrupt: Interrupt,
}

impl Meter {
    pub fn new(limit: u64, interrupt: Interrupt) -> Meter {
        Meter { slice: 0, granted: 0, limit, interrupt }
    }

    pub(crate) fn obey(&mut self, interrupt: &Interrupt) {
        self.interrupt = interrupt.clone();
    }

    pub(crate) fn restart(&mut self) {
        (self.slice, self.granted) = (0, 0);
    }

    pub fn used(&self) -> u64 {
        self.granted.saturating_add_signed(-self.slice)
    }

    /// This leaves a slice that has run out as it is, so that the machine still gets its look.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.slice -= steps.min(u32::MAX as usize) as i64;
        if self.slice < 0 { self.steps_left().map(drop) } else { Ok(()) }
    }

    pub(crate) fn refill(&mut self) -> Result<(), Fault> {
        let (used, slice) = (self.used(), self.steps_left()?.min(SLICE));
        (self.granted, self.slice) = (used + slice, slice as i64);
        Ok(())
    }

    #[inline]
    fn steps_left(&self) -> Result<u64, Fault> {
        if self.interrupt.is_raised() {
            return Err(Fault::Interrupted);
        }
        self.limit.checked_sub(self.used()).ok_or(Fault::Limit(Limit::Steps(self.limit)))
    }
}
