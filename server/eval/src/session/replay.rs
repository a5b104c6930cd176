//! Evaluates at one place by running the program again up to there. That gives the place's true
//! environment and store, and cannot disturb the run that everything else is read from.

use rustc_hash::FxHashSet;

use super::{Evaluated, Interrupted, Session};
use crate::{Console, Interrupt, Mode, Place, Program};

impl Session {
    /// Evaluates the expression or the variable at `place` when the program first gets there, in a
    /// session of its own. None if the program never does.
    pub fn evaluate_at(
        program: Program,
        place: Place,
        fuel: u64,
        budget: usize,
        interrupt: &Interrupt,
    ) -> Result<Option<Evaluated>, Interrupted> {
        let mut session = Session::new(Mode::Traced, Console::default());
        session.watched = Some(place);
        session.load(program, fuel);
        while let Some(phrase) = session.run_next(interrupt)? {
            if let Some(outcome) = session.outcome(phrase).filter(|_| session.machine.is_watching) {
                let result = outcome.result.clone().map(|sample| session.show(sample, budget));
                return Ok(Some(Evaluated { result, output: outcome.output.clone() }));
            }
        }
        Ok(None)
    }

    /// The part of the program that decides what happens when `place` is first reached, if it is.
    pub fn program_leading_to(&self, place: Place) -> Option<Program> {
        let last = self.first_arrival(place)?;
        let candidates = &self.program.units[..=last.position];
        let mut needed = FxHashSet::from_iter([last.unit.phrase]);
        loop {
            let count = needed.len();
            for unit in candidates.iter().rev() {
                if needed.contains(&unit.phrase)
                    || self.stateful_imports(unit).any(|it| needed.contains(&it))
                {
                    needed.insert(unit.phrase);
                    needed.extend(&unit.imports);
                }
            }
            if needed.len() == count {
                return Some(self.program.restricted_to(&needed));
            }
        }
    }
}
