//! What the probes read.

use super::{FIRST, Note, Sample, Samples, Source};
use crate::heap::Time;
use crate::pool::Pool;
use crate::value::Value;

pub(crate) type ProbeId = u32;

/// The most registers that one probe reads.
pub(crate) const PROBE_WIDTH: usize = 3;

#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
    /// How often the probe had been passed by then.
    count: u64,
    pub time: Time,
    pub values: [Value; PROBE_WIDTH],
}

/// What the running phrase has recorded so far.
#[derive(Default)]
pub(crate) struct Recorder {
    latest: Pool<Reading>,
    first: Vec<(ProbeId, Reading)>,
    touched: Vec<ProbeId>,
}

/// What one run of one phrase recorded, in whichever phrases' code it ran. It is sorted by probe,
/// and then by time.
#[derive(Default)]
pub(crate) struct Recording(Box<[(ProbeId, Reading)]>);

impl Recorder {
    pub fn add_probe(&mut self) -> ProbeId {
        self.latest.add(Reading::default())
    }

    pub fn remove_probe(&mut self, probe: ProbeId) {
        self.latest.remove(probe);
    }

    #[inline(always)]
    pub fn record<const N: usize>(
        &mut self,
        probe: ProbeId,
        values: [Value; N],
        time: Time,
        times: u64,
    ) {
        let latest = &mut self.latest[probe as usize];
        let before = latest.count;
        (latest.count, latest.time) = (before + times, time);
        latest.values[..N].copy_from_slice(&values);
        if before < FIRST as u64 {
            self.keep_as_first(probe, before);
        }
    }

    #[cold]
    #[inline(never)]
    fn keep_as_first(&mut self, probe: ProbeId, before: u64) {
        if before == 0 {
            self.touched.push(probe);
        }
        let latest = self.latest[probe as usize];
        let kept = latest.count.min(FIRST as u64) - before;
        self.first.extend(std::iter::repeat_n((probe, latest), kept as usize));
    }

    pub fn so_far(&self) -> Recording {
        let latest = self.touched.iter().map(|probe| (*probe, self.latest[*probe as usize]));
        let latest = latest.filter(|(_, reading)| reading.count > FIRST as u64);
        let mut readings: Vec<_> = self.first.iter().copied().chain(latest).collect();
        readings.sort_by_key(|(probe, _)| *probe);
        Recording(readings.into())
    }

    pub fn finish(&mut self) -> Recording {
        let recording = self.so_far();
        self.touched.drain(..).for_each(|probe| self.latest[probe as usize] = Reading::default());
        self.first = Vec::new();
        recording
    }

    pub fn for_each_reading(&mut self, visit: &mut dyn FnMut(&mut Reading)) {
        self.first.iter_mut().for_each(|(_, reading)| visit(reading));
        self.touched.iter().for_each(|probe| visit(&mut self.latest[*probe as usize]));
    }
}

impl Recording {
    /// The values that `notes` stand for, in the order in which they arose.
    pub fn merged(&self, notes: &[Note], constants: &[Value]) -> Samples {
        let mut merged = Samples::default();
        for note in notes {
            let readings = self.of(note.probe);
            merged.count += readings.last().map_or(0, |(_, reading)| reading.count);
            merged.first.extend(readings.iter().map(|(_, reading)| Sample {
                value: match note.source {
                    Source::Read(index) => reading.values[usize::from(index)],
                    Source::Immediate(immediate) => Value(immediate.into()),
                    Source::Constant(slot) => constants[slot as usize],
                },
                time: reading.time,
            }));
        }
        merged.first.sort_by_key(|sample| sample.time);
        merged.last = merged.first.last().copied().filter(|_| merged.count > FIRST as u64);
        merged.first.truncate(FIRST);
        merged
    }

    fn of(&self, probe: ProbeId) -> &[(ProbeId, Reading)] {
        let from = &self.0[self.0.partition_point(|it| it.0 < probe)..];
        &from[..from.iter().take_while(|it| it.0 == probe).count()]
    }

    pub fn probes(&self) -> impl Iterator<Item = ProbeId> {
        self.0.iter().map(|(probe, _)| *probe)
    }

    pub fn touches(&self, notes: &[Note]) -> bool {
        notes.iter().any(|note| !self.of(note.probe).is_empty())
    }

    pub fn readings_mut(&mut self) -> impl Iterator<Item = &mut Reading> {
        self.0.iter_mut().map(|(_, reading)| reading)
    }
}
