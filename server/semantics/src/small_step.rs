//! The small-step rules: `e → e'`.
//!
//! This file finds the redex, which is what the congruence rules do:
//!
//! ```text
//!    e₁ → e₁'             e₂ → e₂'                     e → e'
//! ──────────────       ──────────────  (by value)   ────────────  (in normal order)
//! e₁ e₂ → e₁' e₂        v e₂ → v e₂'                λx. e → λx. e'
//! ```
//!
//! The way down to it is kept from one step to the next, so a step costs no more in a deep term.

mod contract;
mod demand;

use eval::Cause;
use hir::settings::Strategy;
use hir::tree::{Form, Role, Term, mix};

use crate::Rule;
use crate::machine::{Env, Machine, Nesting, Result, Slot, Stop};
pub use contract::eta_reduct;
use demand::Demand;

/// The steps that a definition gets to reach its normal form, before it is left as it is.
const DEFINITION_STEPS: usize = 10_000;

pub(crate) struct Stepper<'a> {
    pub machine: &'a mut Machine,
    /// The term around the focus, from the outside in.
    context: Vec<Frame>,
    pub focus: Term,
    /// Whether to go on into functions, and into what is stuck on a free variable.
    is_strong: bool,
    /// How many of the frames did so.
    inside: usize,
    /// Whether all of the focus is in normal form.
    is_finished: bool,
}

/// A term with a hole at `index`.
struct Frame {
    term: Term,
    parts: Vec<Term>,
    index: usize,
    /// The parts to visit afterwards, from the last.
    later: Vec<usize>,
    kind: Hole,
    /// A fingerprint of this frame and those around it.
    key: u64,
    /// What the machine goes back to when the frame is left.
    nesting: Nesting,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Hole {
    /// The term needs this part's value.
    Operand,
    /// The term is as reduced as it will get, but its parts may not be.
    Inside,
    /// The term names a shared argument, and the hole is that argument.
    Shared(u32),
}

pub(crate) struct Contraction {
    pub rule: Rule,
    pub redex: Term,
    /// Whether the step may have changed the store, printed, or used up input.
    pub has_effect: bool,
}

impl<'a> Stepper<'a> {
    pub fn new(machine: &'a mut Machine, term: Term) -> Stepper<'a> {
        let is_strong = machine.settings.strategy == Strategy::Normal;
        Stepper {
            machine,
            context: Vec::new(),
            focus: term,
            is_strong,
            inside: 0,
            is_finished: false,
        }
    }

    /// Takes one step, whose result becomes the focus. None once there is no step to take, and the
    /// focus is then the whole term. After an error, the focus is what got stuck.
    pub fn step(&mut self) -> Result<Option<Contraction>> {
        self.machine.tick()?;
        self.machine.renamings.clear();
        loop {
            self.machine.visit(1)?;
            if self.is_finished {
                if let Some(reduct) =
                    eta_reduct(&self.focus).filter(|_| self.is_strong && self.machine.settings.eta)
                {
                    return Ok(Some(self.replace(Rule::Eta, reduct, false)));
                }
                if self.context.is_empty() {
                    return Ok(None);
                }
                self.is_finished = !self.advance();
                continue;
            }
            match self.machine.demand(&self.focus)? {
                Demand::Operands(indices) => self.descend(Hole::Operand, indices)?,
                Demand::Shared(slot, argument) => {
                    self.push(Hole::Shared(slot), vec![argument], vec![0])?;
                }
                Demand::Callee => {
                    self.descend(Hole::Operand, vec![0])?;
                    return self.contract().map(Some);
                }
                Demand::Value(value) => {
                    self.focus = value;
                    if self.context.last().is_some_and(|frame| frame.kind != Hole::Inside) {
                        self.advance();
                    } else if let Some((_, Slot::Defined(_))) = self.machine.named(&self.focus) {
                        return self.contract().map(Some);
                    } else {
                        self.go_inside()?;
                    }
                }
                Demand::Raised => match self.propagate()? {
                    Some(contraction) => return Ok(Some(contraction)),
                    None => continue,
                },
                Demand::Redex => match self.contract() {
                    Err(stop) if self.is_neutral(&stop) => {
                        while self.context.last().is_some_and(|frame| frame.kind != Hole::Inside) {
                            self.ascend();
                        }
                        self.go_inside()?;
                    }
                    result => return result.map(Some),
                },
            }
        }
    }

    fn contract(&mut self) -> Result<Contraction> {
        self.machine.blame(&self.focus);
        let here = self.machine.here;
        let (rule, result, has_effect) = self.machine.contract(&self.focus, self.inside > 0)?;
        self.machine.here = here;
        Ok(self.replace(rule, result, has_effect))
    }

    fn replace(&mut self, rule: Rule, result: Term, has_effect: bool) -> Contraction {
        Contraction { rule, redex: std::mem::replace(&mut self.focus, result), has_effect }
    }

    /// Under normal order, what waits for a free variable is no error. Nor is anything in a
    /// function's body, which may never be called.
    fn is_neutral(&self, stop: &Stop) -> bool {
        let Stop::Stuck(cause) = stop else { return false };
        let is_broken =
            matches!(self.focus.form(), Form::Missing | Form::Hole | Form::Named { .. });
        self.machine.settings.strategy == Strategy::Normal
            && !is_broken
            && !matches!(**cause, Cause::Limit(_))
            && (**cause == Cause::Static || self.inside > 0)
    }

    /// `E[raise v] → raise v`, where `E` has no handler around its hole.
    fn propagate(&mut self) -> Result<Option<Contraction>> {
        let raised = self.focus.clone();
        let is_passed =
            |frame: &Frame| frame.kind == Hole::Operand && !demand::handles(&frame.term);
        if self.context.last().is_some_and(is_passed) {
            while self.context.last().is_some_and(is_passed) {
                self.ascend();
            }
            return Ok(Some(self.replace(Rule::Raise, raised, false)));
        }
        match self.context.last().map(|frame| frame.kind) {
            None => return Err(Stop::Raise(raised[0].clone(), None)),
            Some(Hole::Inside) => self.is_finished = true,
            Some(_) => self.ascend(),
        }
        Ok(None)
    }

    fn go_inside(&mut self) -> Result<()> {
        let parts = self
            .focus
            .roles()
            .enumerate()
            .filter(|(_, (role, _))| self.is_strong && *role != Role::Pattern);
        let indices: Vec<_> = parts.map(|(index, _)| index).collect();
        self.is_finished = indices.is_empty();
        if self.is_finished { Ok(()) } else { self.descend(Hole::Inside, indices) }
    }

    fn descend(&mut self, kind: Hole, indices: Vec<usize>) -> Result<()> {
        self.push(kind, self.focus.parts().to_vec(), indices)
    }

    fn push(&mut self, kind: Hole, parts: Vec<Term>, mut later: Vec<usize>) -> Result<()> {
        self.machine.visit(parts.len())?;
        let nesting = self.machine.nest()?;
        later.reverse();
        let index = later.pop().unwrap_or_default();
        let key = mix(self.key(), index as u64);
        let term = std::mem::replace(&mut self.focus, parts[index].clone());
        self.inside += usize::from(kind == Hole::Inside);
        self.context.push(Frame { term, parts, index, later, kind, key, nesting });
        Ok(())
    }

    /// Moves on to the frame's next part, and says so, or else back out to its term.
    fn advance(&mut self) -> bool {
        let key = self.key();
        if let Some(frame) = self.context.last_mut()
            && let Some(next) = frame.later.pop()
        {
            let done = std::mem::replace(&mut self.focus, frame.parts[next].clone());
            frame.parts[frame.index] = done;
            (frame.index, frame.key) = (next, key);
            self.machine.bounds.nesting = frame.nesting.inner();
            return true;
        }
        self.ascend();
        false
    }

    fn ascend(&mut self) {
        let Some(Frame { term, mut parts, index, kind, nesting, .. }) = self.context.pop() else {
            return;
        };
        self.machine.bounds.nesting = nesting;
        self.inside -= usize::from(kind == Hole::Inside);
        parts[index] = std::mem::replace(&mut self.focus, term);
        if let Hole::Shared(slot) = kind {
            let value = self.machine.is_value(&parts[0]).then(|| parts[0].clone());
            self.machine.set_slot(
                slot,
                Slot::Delayed { env: Env::EMPTY, term: parts.swap_remove(0), value },
            );
        } else if !parts.iter().zip(self.focus.parts()).all(|(new, old)| new.is(old)) {
            if kind == Hole::Inside {
                self.machine.bounds.add_data(&parts);
            }
            self.focus = self.focus.with_parts(parts);
        }
    }

    /// Makes the whole term the focus, so that the next step looks for its redex afresh.
    pub fn leave_context(&mut self) {
        while !self.context.is_empty() {
            self.ascend();
        }
        self.is_finished = false;
    }

    /// A fingerprint of the whole term and the place of the focus in it.
    pub fn key(&self) -> u64 {
        mix(self.context.last().map_or(0, |frame| frame.key), self.focus.fingerprint())
    }

    pub fn depth(&self) -> usize {
        self.context.len()
    }

    /// The whole term with `focus` in the hole, and each shared argument that is being evaluated.
    pub fn whole(&self, focus: Term) -> (Term, Vec<(u32, Term)>) {
        let mut shared = Vec::new();
        let plug = |inner: Term, frame: &Frame| {
            if let Hole::Shared(slot) = frame.kind {
                shared.push((slot, inner));
                return frame.term.clone();
            }
            let mut parts = frame.parts.clone();
            parts[frame.index] = inner;
            frame.term.with_parts(parts)
        };
        (self.context.iter().rev().fold(focus, plug), shared)
    }
}

impl Machine {
    pub fn normal_form(&mut self, term: &Term) -> Result<Term> {
        let mut stepper = Stepper::new(self, term.clone());
        while stepper.step()?.is_some() {}
        Ok(stepper.focus)
    }

    /// What a definition stands for under normal order. A function stays as it is written, and
    /// what has no normal form, as a fixed point has none, is reduced only at its head.
    pub fn defined_form(&mut self, term: &Term) -> Result<Term> {
        let mut stepper = Stepper { is_strong: false, ..Stepper::new(self, term.clone()) };
        while stepper.step()?.is_some() {}
        let (weak, nesting) = (stepper.focus, self.bounds.nesting);
        let mut stepper = Stepper::new(self, weak.clone());
        for _ in (0..DEFINITION_STEPS).take_while(|_| !term.is_function()) {
            match stepper.step() {
                Ok(Some(_)) => {}
                Ok(None) => return Ok(stepper.focus),
                Err(Stop::Interrupted) => return Err(Stop::Interrupted),
                Err(_) => break,
            }
        }
        self.bounds.nesting = nesting;
        Ok(weak)
    }
}
