//! The tail calls that frames in progress have made. A loop of them takes constant space, since each
//! site is listed once, with a count.

use super::Frame;
use crate::code::FINISH_TAIL_CALLS;
use crate::heap::History;
use crate::primitive::Value;
use crate::record::{ProbeId, Recorder};

#[derive(Default)]
pub(super) struct TailCalls {
    pub chains: Vec<Chain>,
    pub sites: Vec<TailSite>,
}

/// The tail calls of one frame. Its return goes to `FinishTailCalls` first.
pub(super) struct Chain {
    pub return_pc: u32,
    base: u32,
    depth: u32,
    pub first_site: u32,
}

#[derive(Clone, Copy)]
pub(super) struct TailSite {
    probe: ProbeId,
    pub pc: u32,
    count: u64,
}

impl TailCalls {
    #[inline(always)]
    pub fn note(&mut self, frames: &mut [Frame], base: usize, probe: ProbeId, pc: usize) {
        let (depth, noted) = (frames.len() as u32, TailSite { probe, pc: pc as u32, count: 1 });
        if let Some(frame) = frames.last_mut().filter(|frame| frame.pc != FINISH_TAIL_CALLS) {
            let (return_pc, first_site) = (frame.pc, self.sites.len() as u32);
            self.chains.push(Chain { return_pc, base: base as u32, depth, first_site });
            frame.pc = FINISH_TAIL_CALLS;
            return self.sites.push(noted);
        }
        match self.sites.last_mut() {
            Some(latest) if latest.probe == probe => latest.count += 1,
            _ => self.note_another(noted),
        }
    }

    /// The latest goes last, which is the order that an error lists them in.
    fn note_another(&mut self, noted: TailSite) {
        let chain =
            &mut self.sites[self.chains.last().map_or(0, |chain| chain.first_site as usize)..];
        match chain.iter().rposition(|it| it.probe == noted.probe) {
            Some(index) => {
                chain[index].count += 1;
                (index + 1..chain.len()).for_each(|later| chain.swap(later - 1, later));
            }
            None => self.sites.push(noted),
        }
    }

    /// Gives the value that a frame returned to each of its tail calls, and returns where to go on.
    #[inline(always)]
    pub fn finish(
        &mut self,
        stack: &[Value],
        recorder: &mut Recorder,
        history: &mut History,
    ) -> usize {
        let Some(chain) = self.chains.pop() else { unreachable!("a chain led here") };
        if history.is_on {
            let (result, time) = (stack[chain.base as usize], history.tick());
            self.sites[chain.first_site as usize..]
                .iter()
                .for_each(|it| recorder.record(it.probe, [result], time, it.count));
        }
        self.sites.truncate(chain.first_site as usize);
        chain.return_pc as usize
    }

    /// Forgets the chains of the frames at `depth` and deeper.
    #[inline]
    pub fn forget_from(&mut self, depth: usize) {
        while let Some(chain) = self.chains.pop_if(|chain| chain.depth as usize >= depth) {
            self.sites.truncate(chain.first_site as usize);
        }
    }
}
