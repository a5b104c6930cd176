//! The values that each expression and variable had: the first few, the last, and how many.
//!
//! The values that a stretch of code leaves in registers are read together, by one probe, just
//! before the next instruction that could fail, jump or change something. A value that the compiler
//! knows, such as a literal or the condition that led to a branch, is not read at all.

mod recorder;
mod sites;

use crate::heap::Time;
use crate::value::Value;
pub(crate) use recorder::{PROBE_WIDTH, ProbeId, Recorder, Recording};
pub(crate) use sites::{Note, Site, Sites, Source};

/// How many of a site's first values are kept.
const FIRST: usize = 5;

/// A value at a moment of the run. It is valid until its session runs or loads again.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    pub value: Value,
    pub time: Time,
}

impl Sample {
    /// No run lasts long enough to reach this bit of its time.
    const IN_REF: Time = 1 << 63;

    /// `value` as it is whenever it is looked at.
    pub fn now(value: Value) -> Sample {
        Sample { value, time: Sample::IN_REF - 1 }
    }

    /// The sample of a ref that lived in a register, and so was recorded as its contents.
    pub(crate) fn in_ref(self) -> Sample {
        Sample { time: self.time | Sample::IN_REF, ..self }
    }

    /// The contents, if this came from `in_ref`.
    pub(crate) fn ref_contents(self) -> Option<Sample> {
        (self.time & Sample::IN_REF != 0)
            .then_some(Sample { time: self.time ^ Sample::IN_REF, ..self })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Samples {
    pub count: u64,
    pub first: Vec<Sample>,
    /// The last value, if `first` does not reach it.
    pub last: Option<Sample>,
}

impl Samples {
    /// Adds the values of a later phrase's run.
    pub(crate) fn append(&mut self, later: Samples) {
        let Some(last) = later.last.or(later.first.last().copied()) else { return };
        self.count += later.count;
        self.first.extend(later.first);
        self.first.truncate(FIRST);
        self.last = (self.count > FIRST as u64).then_some(last);
    }
}
