//! What mutable fields held before they were written, so that a recorded value can be shown as it
//! was at its moment without being copied then.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::{Heap, Roots};
use crate::Sample;
use crate::value::{Kind, Shape, Value};

/// Advances whenever values are recorded. A write has the time of the last ones before it.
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
    /// That of the object.
    pub address: u32,
    index: u32,
    pub old: Value,
    time: Time,
}

impl Write {
    pub fn object(&self) -> Value {
        Value::pointer(self.address as usize)
    }

    /// The word of the heap that it replaced.
    fn word(&self) -> usize {
        self.address as usize + 1 + self.index as usize
    }
}

impl History {
    #[inline(always)]
    pub fn tick(&mut self) -> Time {
        self.now += 1;
        self.now
    }

    #[inline(always)]
    pub(super) fn note(&mut self, object: Value, index: usize, old: Value) {
        let (address, index) = (object.address() as u32, index as u32);
        self.writes.push(Write { address, index, old, time: self.now });
    }

    #[inline(always)]
    pub(super) fn wants_pruning(&self) -> bool {
        self.writes.len() > self.threshold + MIN_THRESHOLD
    }

    /// Of the writes to one field between two moments that matter, only the first is needed.
    pub(super) fn prune(&mut self, roots: &mut dyn Roots, heap_words: usize) {
        if self.writes.is_empty() {
            return;
        }
        let mut times = Vec::new();
        roots.for_each_moment(&mut |time, _| times.push(time));
        times.sort_unstable();
        // A bit for each word, set for the writes that have been kept since the latest moment.
        let mut is_written = vec![0u64; heap_words.div_ceil(64)];
        let (mut passed, mut kept, mut kept_before) = (0, 0, 0);
        for index in 0..self.writes.len() {
            let write = self.writes[index];
            if times.get(passed).is_some_and(|time| *time <= write.time) {
                passed += times[passed..].partition_point(|time| *time <= write.time);
                self.writes[kept_before..kept].iter().for_each(|it| is_written[it.word() / 64] = 0);
                kept_before = kept;
            }
            let (bits, bit) = (&mut is_written[write.word() / 64], 1 << (write.word() % 64));
            if passed > 0 && *bits & bit == 0 {
                *bits |= bit;
                self.writes[kept] = write;
                kept += 1;
            }
        }
        self.writes.truncate(kept);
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
    since: &'a [Write],
    /// What each word held then. Most values have no mutable part, and never need it.
    earlier: OnceCell<FxHashMap<usize, Value>>,
}

impl Moment<'_> {
    pub fn field(&self, object: Value, index: usize) -> Value {
        let may_change = |it: Shape| matches!(it.kind(), Kind::Record | Kind::Array | Kind::Lazy);
        let earlier = || self.since.iter().rev().map(|it| (it.word(), it.old)).collect();
        let replaced = self.heap.shape(object).filter(|it| may_change(*it)).and_then(|_| {
            self.earlier.get_or_init(earlier).get(&(object.address() + 1 + index)).copied()
        });
        replaced.unwrap_or_else(|| self.heap.field(object, index))
    }
}

impl Heap {
    /// `value` as it is now. From here on, the heap remembers what each write replaces.
    pub fn sample(&mut self, value: Value) -> Sample {
        self.history.is_on = true;
        Sample { value, time: self.history.tick() }
    }

    pub(crate) fn at(&self, time: Time) -> Moment<'_> {
        Moment { heap: self, since: self.history.since(time), earlier: OnceCell::new() }
    }

    /// A copy of the heap as it was at `time`, which keeps no history of its own.
    pub(crate) fn rewound(&self, time: Time) -> Heap {
        let mut heap = Heap { words: self.words.clone(), space: self.space, ..Heap::default() };
        (heap.threshold, heap.collections) = (self.threshold, self.collections);
        for write in self.history.since(time).iter().rev() {
            heap.words[write.word()] = write.old;
        }
        heap
    }
}
