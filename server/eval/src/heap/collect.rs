//! A copying collector, after Cheney. Its cost follows what survives, not what was allocated.

use super::{Heap, MIN_THRESHOLD, Time, shape_of, size_of_object};
use crate::value::Value;

pub(crate) trait Roots {
    fn for_each_value(&mut self, visit: &mut dyn FnMut(&mut [Value]));
    /// Visits the values of each moment whose state must stay recoverable.
    fn for_each_moment(&mut self, visit: &mut dyn FnMut(Time, &mut [Value]));
}

/// After this many rounds of following overwritten values, all the rest are simply kept.
const MAX_HISTORY_ROUNDS: usize = 8;

impl Heap {
    /// Returns whether what is still in use is within the memory limit.
    pub(crate) fn collect(&mut self, roots: &mut dyn Roots) -> bool {
        self.history.prune(roots, self.words.len());
        self.spare.clear();
        let mut copier = Copier { from: &mut self.words, to: &mut self.spare, scanned: 0 };
        let mut root_count = 0;
        roots.for_each_value(&mut |values| {
            root_count += values.len();
            values.iter_mut().for_each(|value| *value = copier.forward(*value));
        });
        copier.scan();

        // A write keeps the value that it replaced alive, but only while its object is alive.
        let mut is_kept = vec![false; self.history.writes.len()];
        for round in 0..=MAX_HISTORY_ROUNDS {
            let before = copier.to.len();
            for (write, is_kept) in self.history.writes.iter_mut().zip(&mut is_kept) {
                if !*is_kept
                    && (copier.moved(write.object()).is_some() || round == MAX_HISTORY_ROUNDS)
                {
                    write.address = copier.forward(write.object()).address() as u32;
                    write.old = copier.forward(write.old);
                    *is_kept = true;
                }
            }
            copier.scan();
            if copier.to.len() == before {
                break;
            }
        }
        self.history.keep(&is_kept, self.spare.len() + root_count);

        std::mem::swap(&mut self.words, &mut self.spare);
        self.collections += 1;
        self.freed += (self.spare.len() - self.words.len()) as u64;
        let (live, most) = (self.words.len(), self.space.heap_words);
        self.threshold = live + (2 * live + root_count).clamp(MIN_THRESHOLD, most / 2);
        self.resize_spaces();
        live <= most
    }

    /// Gives back what only a run needs, since the next may be a long time coming.
    pub(crate) fn rest(&mut self) {
        self.spare = Vec::new();
        self.history.writes.shrink_to_fit();
    }

    /// Gives memory back after a peak, and avoids the doubling that `Vec` would do on its own.
    fn resize_spaces(&mut self) {
        let wanted = self.threshold + self.threshold / 8;
        if self.words.capacity() > 4 * wanted {
            self.words.shrink_to(wanted);
        }
        self.words.reserve_exact(wanted - self.words.len());
        if self.spare.capacity() > (4 * wanted).min(self.space.heap_words / 4) {
            self.spare = Vec::new();
        }
    }
}

struct Copier<'a> {
    from: &'a mut Vec<Value>,
    to: &'a mut Vec<Value>,
    scanned: usize,
}

impl Copier<'_> {
    /// A moved object's header gives way to its new pointer, inverted. No header is negative.
    #[inline(always)]
    fn moved(&self, object: Value) -> Option<Value> {
        let header = self.from[object.address()];
        (header.0 < 0).then_some(Value(!header.0))
    }

    #[inline(always)]
    fn forward(&mut self, value: Value) -> Value {
        if !value.is_pointer() {
            return value;
        }
        if let Some(moved) = self.moved(value) {
            return moved;
        }
        let (address, moved) = (value.address(), Value::pointer(self.to.len()));
        match self.from[address..=address + size_of_object(self.from[address])] {
            [header, a] => self.to.extend_from_slice(&[header, a]),
            [header, a, b] => self.to.extend_from_slice(&[header, a, b]),
            [header, a, b, c] => self.to.extend_from_slice(&[header, a, b, c]),
            ref object => self.to.extend_from_slice(object),
        }
        self.from[address] = Value(!moved.0);
        moved
    }

    fn scan(&mut self) {
        while let Some(&header) = self.to.get(self.scanned) {
            let contents = self.scanned + 1..self.scanned + 1 + size_of_object(header);
            self.scanned = contents.end;
            if shape_of(header).has_fields() {
                for index in contents {
                    self.to[index] = self.forward(self.to[index]);
                }
            }
        }
    }
}
