//! What mutable fields held before they were written, so that a recorded value can be shown as it
//! was at its moment without being copied then.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Heap, Roots};
use crate::Sample;
use crate::value::Value;

/// Advances with each recorded value. A write has the time of the last value recorded before it.
pub(crate) type Time = u64;

const MIN_THRESHOLD: usize = 8 << 10;

/// Past this many writes that still matter, the oldest are forgotten.
const MAX_WRITES: usize = 1 << 20;

#[derive(Clone, Default)]
pub(crate) struct History {
    pub is_on: bool,
    pub now: Time,
    /// In the order of their times.
    pub(super) writes: Vec<Write>,
    threshold: usize,
    /// The state at this time and before it is no longer known in full.
    pub forgotten: Time,
}

#[derive(Clone, Copy)]
pub(super) struct Write {
    pub object: Value,
    pub index: usize,
    pub old: Value,
    pub time: Time,
}

impl History {
    #[inline(always)]
    pub fn tick(&mut self) -> Time {
        self.now += 1;
        self.now
    }

    #[inline(always)]
    pub(super) fn note(&mut self, object: Value, index: usize, old: Value) {
        if self.is_on {
            self.writes.push(Write { object, index, old, time: self.now });
        }
    }

    #[inline(always)]
    pub(super) fn wants_pruning(&self) -> bool {
        self.writes.len() > self.threshold + MIN_THRESHOLD
    }

    /// Of the writes to one field between two moments that matter, only the first is needed.
    pub(super) fn prune(&mut self, roots: &dyn Roots) {
        if self.writes.is_empty() {
            return;
        }
        let mut times = Vec::new();
        roots.times(&mut times);
        times.sort_unstable();
        let mut passed = 0;
        let mut written = FxHashSet::default();
        self.writes.retain(|write| {
            if times.get(passed).is_some_and(|time| *time <= write.time) {
                passed += times[passed..].partition_point(|time| *time <= write.time);
                written = FxHashSet::default();
            }
            passed > 0 && written.insert(write.object.address() + write.index)
        });
    }

    /// `cost` is that of a collection, which the writes until the next must pay for.
    pub(super) fn keep(&mut self, is_kept: &[bool], cost: usize) {
        let mut is_kept = is_kept.iter();
        self.writes.retain(|_| is_kept.next() == Some(&true));
        let excess = self.writes.len().saturating_sub(MAX_WRITES);
        if let Some(last) = self.writes.drain(..excess).next_back() {
            self.forgotten = last.time;
        }
        self.threshold = 2 * self.writes.len() + (cost / 4).min(MAX_WRITES);
    }

    fn since(&self, time: Time) -> &[Write] {
        &self.writes[self.writes.partition_point(|write| write.time < time)..]
    }
}

/// The heap as it was at one time.
pub(crate) struct Moment<'a> {
    pub heap: &'a Heap,
    earlier: FxHashMap<(Value, usize), Value>,
}

impl Moment<'_> {
    pub fn field(&self, object: Value, index: usize) -> Value {
        self.earlier
            .get(&(object, index))
            .copied()
            .unwrap_or_else(|| self.heap.field(object, index))
    }
}

impl Heap {
    /// `value` as it is now. From here on, the heap remembers what each write replaces.
    pub fn sample(&mut self, value: Value) -> Sample {
        self.history.is_on = true;
        Sample { value, time: self.history.tick() }
    }

    pub(crate) fn at(&self, time: Time) -> Moment<'_> {
        let writes = self.history.since(time).iter().rev();
        Moment { heap: self, earlier: writes.map(|it| ((it.object, it.index), it.old)).collect() }
    }

    /// A copy of the heap as it was at `time`, which keeps no history of its own.
    pub(crate) fn rewound(&self, time: Time) -> Heap {
        let mut heap = Heap { words: self.words.clone(), ..Heap::default() };
        (heap.threshold, heap.collections) = (self.threshold, self.collections);
        for write in self.history.since(time).iter().rev() {
            heap.initialise_field(write.object, write.index, write.old);
        }
        heap
    }
}
