//! Contracting a redex that the user chose, wherever it is.

use std::ops::Range;

use hir::settings::Strategy;
use hir::tree::{Form, Term};

use super::Reducer;
use crate::Rule;
use crate::machine::{Machine, Result, Slot};

impl Reducer<'_> {
    pub(super) fn redexes(&self, whole: &Term) -> Vec<Range<usize>> {
        if !self.options.lists_redexes {
            return Vec::new();
        }
        let is_marked = |term: &Term| can_choose(self.stepper.machine, term);
        self.print(whole, &is_marked).marks.into_iter().map(|(_, range)| range).collect()
    }

    /// False if the term has no such redex.
    pub(super) fn take_chosen(&mut self, choice: usize) -> Result<bool> {
        self.stepper.machine.tick()?;
        self.stepper.leave_context();
        let whole = self.stepper.focus.clone();
        let (mut path, mut skipped) = (Vec::new(), 0);
        let machine = &mut *self.stepper.machine;
        let Some(redex) = find(machine, &whole, choice, &mut skipped, &mut path)? else {
            return Ok(false);
        };
        machine.renamings.clear();
        let (rule, result) = match redex.form() {
            Form::Named { slot, .. } => machine.unfold(*slot),
            _ => (Rule::Beta, machine.beta(&redex)),
        };
        let (redex, result) = (redex.copy(), result?.copy());
        let plug = |part: &Term| {
            path.iter().fold(part.clone(), |inner, (outer, index)| {
                let mut parts = outer.parts().to_vec();
                parts[*index] = inner;
                outer.with_parts(parts)
            })
        };
        self.stepper.focus = plug(&result);
        self.reduction.count += 1;
        if self.lists_step() {
            self.mark_in(&plug(&redex), &redex);
            self.add_term(&self.stepper.focus.clone(), Some((rule, &result)));
        }
        Ok(true)
    }
}

/// A β-redex, or the name of an earlier definition. Call by need has no such choice to make.
fn can_choose(machine: &Machine, term: &Term) -> bool {
    machine.settings.strategy != Strategy::Need
        && match (term.form(), term.parts()) {
            (Form::Apply(_), [function, _]) => {
                matches!(function.form(), Form::Fun { .. })
                    && matches!(function[0].form(), Form::Var(_) | Form::Hole)
            }
            // An operator is not printed where the tree has it.
            (Form::Named { name, slot }, _) => {
                matches!(machine.slot(*slot), Slot::Defined(_))
                    && !syntax::operator::is_operator(name)
            }
            _ => false,
        }
}

/// The redex after `wanted` others. `path` gets the terms around it, from the innermost.
fn find(
    machine: &mut Machine,
    term: &Term,
    wanted: usize,
    skipped: &mut usize,
    path: &mut Vec<(Term, usize)>,
) -> Result<Option<Term>> {
    machine.visit(1)?;
    if can_choose(machine, term) {
        if *skipped == wanted {
            return Ok(Some(term.clone()));
        }
        *skipped += 1;
    }
    for (index, part) in term.parts().iter().enumerate() {
        if let Some(redex) = syntax::deeper(|| find(machine, part, wanted, skipped, path))? {
            path.push((term.clone(), index));
            return Ok(Some(redex));
        }
    }
    Ok(None)
}
