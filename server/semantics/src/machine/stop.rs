//! How a run ends without a value, and what is reported then.

use eval::limits::Limit;
use eval::primitive::{ConstructorId, Fault, Shape, Value};
use eval::{Cause, Failure, Interrupted};
use hir::tree::{Origin, Site, Term};
use hir::{Expr, Name, Resolved, Variable};

use super::{Env, Machine, place_of};

const EXCEPTION_BYTES: usize = 4096;

/// Why there is no value. Only `Raise` can be caught.
pub(crate) enum Stop {
    /// With the value that no case matched, for a `Match_failure`.
    Raise(Term, Option<Term>),
    Stuck(Box<Cause>),
    Interrupted,
    /// The run has come to the place that was watched.
    Arrived(Env, Term),
}

pub(crate) type Result<T> = std::result::Result<T, Stop>;

impl From<Cause> for Stop {
    fn from(cause: Cause) -> Stop {
        Stop::Stuck(Box::new(cause))
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Cause::Limit(limit).into()
    }
}

impl Machine {
    pub fn wrong_value(
        &mut self,
        expected: &'static str,
        found: &Term,
        operand: Option<usize>,
    ) -> Stop {
        let found = match self.inspect(found) {
            Ok(found) => found,
            Err(stop) => return stop,
        };
        let is_ref =
            self.object_at(&found).is_some_and(|it| self.world.heap.has_shape(it, Shape::REF));
        Cause::WrongValue { expected, found: self.brief(&found), is_ref, operand }.into()
    }

    /// `operands` are those of the operation that failed.
    pub(super) fn stop_for(&mut self, fault: Fault, operands: &[Value]) -> Stop {
        match fault {
            Fault::Raise(exception) => Stop::Raise(self.term_of(exception), None),
            Fault::Wrong { expected, found } => {
                let operand =
                    operands.iter().position(|it| *it == found).filter(|_| !self.here.is_library);
                let found = self.term_of(found);
                self.wrong_value(expected, &found, operand)
            }
            Fault::Incomparable(a, b) => {
                let [a, b] = [a, b].map(|value| self.term_of(value));
                Cause::Incomparable(self.brief(&a), self.brief(&b)).into()
            }
            Fault::Limit(limit) => limit.into(),
            Fault::Exit(status) => Cause::Exit(status).into(),
            Fault::Unsupported(feature) => {
                let feature = self.world.heap.as_bytes(feature).unwrap_or_default();
                Cause::Unsupported(String::from_utf8_lossy(feature).into_owned()).into()
            }
            Fault::Interrupted => Stop::Interrupted,
        }
    }

    /// What to report when `stop` ends a phrase.
    pub fn failure(&mut self, stop: Stop) -> std::result::Result<Failure, Interrupted> {
        let cause = match stop {
            Stop::Interrupted | Stop::Arrived(..) => return Err(Interrupted),
            Stop::Stuck(cause) if *cause == Cause::Static => {
                self.unbound_here().map_or(*cause, Cause::Unbound)
            }
            Stop::Stuck(cause) => *cause,
            Stop::Raise(exception, None) if self.is_overflow(&exception) => {
                Cause::Limit(Limit::Stack)
            }
            Stop::Raise(exception, None) => Cause::Uncaught(self.show(&exception, EXCEPTION_BYTES)),
            Stop::Raise(exception, Some(unmatched)) => {
                Cause::NoMatch { found: self.brief(&unmatched), exception: self.brief(&exception) }
            }
        };
        // A limit is reached at an arbitrary point.
        let place = self.here.place.filter(|_| !matches!(cause, Cause::Limit(_))).map(place_of);
        Ok(Failure { place, reason: self.world.lack_of_input(&cause), ..Failure::from(cause) })
    }

    fn is_overflow(&mut self, exception: &Term) -> bool {
        self.image(exception) == Value::constructor(ConstructorId::STACK_OVERFLOW)
    }

    /// The variable that the run is stuck on, if nothing binds it.
    fn unbound_here(&self) -> Option<Name> {
        let Origin { phrase, node: Site::Expr(expr), .. } = self.here.place? else { return None };
        let unit = self.program.unit(phrase)?;
        let Expr::Var(variable) = unit.body[expr] else { return None };
        let is_unbound = match variable {
            Variable::Local(_) => true,
            Variable::Outer(it) => unit.resolution[it] == Resolved::Unbound,
        };
        is_unbound.then(|| unit.body.variable_name(variable).clone())
    }
}
