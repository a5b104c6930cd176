//! Keeps a phrase from running if it could read what an earlier one was cut short of changing.

use eval::{Cause, Console, Interrupt, Mode, Session, Sharing, SkippedEffects, Unit};
use hir::Phrase;
use rustc_hash::FxHashMap;

use super::{Machine, Result, Stop};

/// The interpreter's steps for each phrase, when it is asked which of them hold state.
const FUEL: u64 = 5_000_000;

#[derive(Default)]
pub(crate) struct Skipped {
    pub effects: SkippedEffects,
    pub interrupt: Interrupt,
    /// None until a phrase has been cut short, which is rare.
    sharing: Option<FxHashMap<Phrase, Sharing>>,
}

impl Machine {
    pub fn check_runnable(&mut self, unit: &Unit) -> Result<()> {
        if unit.body.is_opaque {
            return Err(Cause::Static.into());
        }
        if unit.imports.is_empty() || !self.skipped.effects.may_affect(unit) {
            return Ok(());
        }
        if self.skipped.sharing.is_none() {
            self.skipped.sharing = Some(self.find_sharing()?);
        }
        let Skipped { effects, sharing, .. } = &mut self.skipped;
        let sharing = |phrase| sharing.as_ref().and_then(|it| it.get(&phrase).copied());
        let position = self.program.position(unit.phrase).unwrap_or_default();
        let earlier = &self.program.units()[..position];
        match effects.on(unit, earlier, |phrase| sharing(phrase).unwrap_or_default()) {
            Some(skipped) => Err(Cause::SkippedEffect(skipped).into()),
            None => Ok(()),
        }
    }

    pub(super) fn note_ending(&mut self, unit: &Unit, stop: Option<&Stop>) {
        let cause = match stop {
            Some(Stop::Stuck(cause)) => Some(&**cause),
            _ => None,
        };
        let lacks_input = matches!(stop, Some(Stop::Raise(..))) && self.world.has_wanted_input;
        self.skipped.effects.note(unit, cause, lacks_input);
    }

    /// Only the interpreter can look through a value for what is mutable.
    fn find_sharing(&self) -> Result<FxHashMap<Phrase, Sharing>> {
        let mut session = Session::new(Mode::Traced, Console::default());
        session.load((*self.program).clone(), FUEL);
        while session.run_next(&self.skipped.interrupt).map_err(|_| Stop::Interrupted)?.is_some() {}
        let phrases = self.program.units().iter().map(|unit| unit.phrase);
        Ok(phrases.map(|phrase| (phrase, session.sharing(phrase))).collect())
    }
}
