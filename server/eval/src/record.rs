//! The values that each expression and variable had: the first few, the last, and how many.

use std::ops::RangeInclusive;

use crate::heap::Time;
use crate::value::Value;

/// Numbers an expression or a pattern among all that a session has compiled.
pub(crate) type Site = u32;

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

/// What the running phrase has recorded so far.
#[derive(Default)]
pub(crate) struct Recorder {
    /// By site: how often it gave a value, and the latest.
    latest: Vec<(u64, Sample)>,
    first: Vec<(Site, Sample)>,
    touched: Vec<Site>,
}

/// What one run of one phrase recorded, in whichever phrases' code it ran.
#[derive(Default)]
pub(crate) struct Recording {
    /// Sorted by site.
    counts: Vec<(Site, u64)>,
    /// Sorted by site, then by time.
    samples: Vec<(Site, Sample)>,
}

impl Recorder {
    /// Makes room for `count` more sites, and returns the first.
    pub fn add_sites(&mut self, count: usize) -> Site {
        let first = self.latest.len();
        self.latest.resize(first + count, Default::default());
        first as Site
    }

    #[inline(always)]
    pub fn record(&mut self, site: Site, sample: Sample, times: u64) {
        let (count, latest) = &mut self.latest[site as usize];
        let before = *count;
        (*count, *latest) = (before + times, sample);
        if before < FIRST as u64 {
            self.record_early(site, sample, before, times);
        }
    }

    #[cold]
    fn record_early(&mut self, site: Site, sample: Sample, before: u64, times: u64) {
        if before == 0 {
            self.touched.push(site);
        }
        let kept = times.min(FIRST as u64 - before) as usize;
        self.first.extend(std::iter::repeat_n((site, sample), kept));
    }

    pub fn finish(&mut self) -> Recording {
        let mut recording = Recording { counts: vec![], samples: std::mem::take(&mut self.first) };
        for site in self.touched.drain(..) {
            let (count, latest) = std::mem::take(&mut self.latest[site as usize]);
            recording.counts.push((site, count));
            recording.samples.extend((count > FIRST as u64).then_some((site, latest)));
        }
        recording.counts.sort_unstable();
        recording.samples.sort_by_key(|(site, _)| *site);
        recording.samples.shrink_to_fit();
        recording
    }

    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        let latest = self.touched.iter().map(|site| &self.latest[*site as usize].1);
        self.first.iter().map(|(_, sample)| sample).chain(latest)
    }

    pub fn for_each_sample(&mut self, visit: &mut dyn FnMut(&mut Sample)) {
        self.first.iter_mut().for_each(|(_, sample)| visit(sample));
        self.touched.iter().for_each(|site| visit(&mut self.latest[*site as usize].1));
    }
}

impl Recording {
    /// The values of `sites`, merged in the order in which they arose.
    pub fn merged(&self, sites: &[Site]) -> Samples {
        let mut merged = Samples::default();
        if self.counts.is_empty() {
            return merged;
        }
        for site in sites {
            let Ok(index) = self.counts.binary_search_by_key(site, |it| it.0) else { continue };
            merged.count += self.counts[index].1;
            let from = &self.samples[self.samples.partition_point(|it| it.0 < *site)..];
            merged.first.extend(from.iter().take_while(|it| it.0 == *site).map(|it| it.1));
        }
        merged.first.sort_by_key(|sample| sample.time);
        merged.last = merged.first.last().copied().filter(|_| merged.count > FIRST as u64);
        merged.first.truncate(FIRST);
        merged
    }

    pub fn sites(&self) -> impl Iterator<Item = Site> {
        self.counts.iter().map(|(site, _)| *site)
    }

    pub fn touches(&self, sites: &RangeInclusive<Site>) -> bool {
        let next = self.counts.get(self.counts.partition_point(|(site, _)| site < sites.start()));
        next.is_some_and(|(site, _)| sites.contains(site))
    }

    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.samples.iter().map(|(_, sample)| sample)
    }

    pub fn samples_mut(&mut self) -> impl Iterator<Item = &mut Sample> {
        self.samples.iter_mut().map(|(_, sample)| sample)
    }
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
