//! Exceptions, and turning whatever ends a run early into a [`Failure`].

use super::{Ending, Machine, Stop};
use crate::code::{APPLY_TO_REST, FINISH_TAIL_CALLS, Instruction};
use crate::limits::Limit;
use crate::primitive::{ConstructorId, Fault, Shape, Value};
use crate::{Call, Cause, Failure, Reason};

/// How much is shown of each side of a comparison that an `assert` made.
const SIDE_BYTES: usize = 200;

/// How many of the innermost calls a failure lists.
const MAX_CALLS: usize = 6;

/// How many frames are searched for them, since those of the library are passed over.
const MAX_FRAMES: usize = 64;

/// The machine's place and the calls around it, from the innermost.
#[derive(Default)]
pub(super) struct Trace {
    /// Instructions in the user's code, each with the arguments of its call where they are known.
    steps: Vec<(usize, Vec<Value>)>,
    omitted: usize,
    /// The exception, and then the value that was not matched or the two that were compared.
    values: Vec<Value>,
}

impl Trace {
    pub fn for_each_value(&mut self, visit: &mut dyn FnMut(&mut [Value])) {
        self.steps.iter_mut().for_each(|(_, arguments)| visit(arguments));
        visit(&mut self.values);
    }
}

impl Machine {
    /// Goes on at a handler if there is one for `stop`, or else ends the run.
    pub(super) fn unwind(&mut self, stop: Stop) -> Option<Ending> {
        let cause = match stop {
            Stop::Ended(ending) => return Some(*ending),
            Stop::Fault(Fault::Interrupted) => return Some(Ending::Interrupted),
            Stop::Fault(Fault::Raise(exception)) => return self.raise(&[exception]),
            Stop::NoMatch(exception, unmatched) => return self.raise(&[exception, unmatched]),
            Stop::ComparisonFailed(values) => return self.raise(&values),
            Stop::Reraise(exception) => return self.reraise(exception),
            Stop::Fault(Fault::Limit(limit)) => Cause::Limit(limit),
            Stop::Fault(Fault::Exit(status)) => Cause::Exit(status),
            Stop::Fault(Fault::Unsupported(feature)) => {
                let feature = self.world.heap.as_bytes(feature).unwrap_or_default();
                Cause::Unsupported(String::from_utf8_lossy(feature).into_owned())
            }
            Stop::Fault(Fault::Wrong { found, .. } | Fault::Incomparable(found, _))
            | Stop::NotAFunction(found)
                if self.world.heap.has_shape(found, Shape::PLACEHOLDER) =>
            {
                Cause::Unbuilt
            }
            Stop::Fault(Fault::Wrong { expected, found }) => Cause::WrongValue {
                expected,
                found: self.brief(found),
                is_ref: self.world.heap.has_shape(found, Shape::REF),
                operand: self.operand_holding(found),
            },
            Stop::Fault(Fault::Incomparable(a, b)) => {
                Cause::Incomparable(self.brief(a), self.brief(b))
            }
            Stop::NotAFunction(found) => Cause::NotAFunction(self.brief(found)),
            Stop::Failed(cause) => cause,
        };
        Some(self.fail(cause, self.trace()))
    }

    fn raise(&mut self, values: &[Value]) -> Option<Ending> {
        let wants_trace = self.handlers.is_empty() || self.traces_left > 1 || values.len() > 1;
        self.traces_left = self.traces_left.saturating_sub(1);
        self.raised_at = wants_trace.then(|| Trace { values: values.to_vec(), ..self.trace() });
        self.reraise(values[0])
    }

    fn reraise(&mut self, exception: Value) -> Option<Ending> {
        let Some(handler) = self.handlers.pop() else { return Some(self.uncaught(exception)) };
        self.frames.truncate(handler.depth);
        self.tail_calls.forget_from(handler.depth + 1);
        (self.pc, self.base) = (handler.resume.pc as usize, handler.resume.base as usize);
        *self.register(handler.exception) = exception;
        None
    }

    fn uncaught(&mut self, exception: Value) -> Ending {
        let trace = self.raised_at.take().filter(|trace| trace.values[0] == exception);
        let trace = trace.unwrap_or_else(|| self.trace());
        let cause = match trace.values[..] {
            [_, unmatched] => {
                Cause::NoMatch { found: self.brief(unmatched), exception: self.brief(exception) }
            }
            _ if exception == Value::constructor(ConstructorId::STACK_OVERFLOW) => {
                Cause::Limit(Limit::Stack)
            }
            _ => Cause::Uncaught(self.show_now(exception, 4096)),
        };
        self.fail(cause, trace)
    }

    fn fail(&self, cause: Cause, trace: Trace) -> Ending {
        let call = |(pc, arguments): &(usize, Vec<Value>)| {
            let arguments = arguments.iter().map(|value| self.show_argument(*value)).collect();
            Some(Call { place: self.code.user_place_at(*pc)?, arguments })
        };
        let place = trace.steps.first().and_then(|(pc, _)| self.code.user_place_at(*pc));
        let calls = trace.steps.iter().skip(1).filter_map(call).collect();
        let side = |value| self.show_now(value, SIDE_BYTES);
        let reason = match trace.values[..] {
            [_, left, right] => Some(Reason::Compared(side(left), side(right))),
            _ => self.world.lack_of_input(&cause),
        };
        Ending::Failed(Failure { cause, place, calls, omitted_calls: trace.omitted, reason })
    }

    fn trace(&self) -> Trace {
        let mut trace = Trace::default();
        let is_users = |pc: usize| self.code.user_place_at(pc).is_some();
        // After a pause the machine stands at the start of a function or a loop, not past a culprit.
        let is_paused = self.code.is_function_start(self.pc) && self.needs_housekeeping();
        let (mut pc, mut base) = (self.pc - usize::from(!is_paused), self.base);
        if !is_paused && is_users(pc) {
            trace.steps.push((pc, Vec::new()));
        }

        let mut chains = self.tail_calls.chains.iter().rev();
        let mut sites = &self.tail_calls.sites[..];
        let mut frames = self.frames[1..].iter().rev();
        for frame in frames.by_ref().take(MAX_FRAMES) {
            let mut arguments = self.arguments_at(pc, base);
            let mut return_pc = frame.pc;
            if let Some(chain) = (frame.pc == FINISH_TAIL_CALLS).then(|| chains.next()).flatten() {
                let (outer, own) = sites.split_at(chain.first_site as usize);
                let noted =
                    own.iter().rev().map(|it| (it.pc as usize, std::mem::take(&mut arguments)));
                trace.steps.extend(noted);
                (sites, return_pc) = (outer, chain.return_pc);
            }
            (pc, base) =
                (return_pc as usize - usize::from(return_pc != APPLY_TO_REST), frame.base as usize);
            if is_users(pc) {
                trace.steps.push((pc, arguments));
            }
            if trace.steps.len() > MAX_CALLS {
                break;
            }
        }

        // The phrase's own call always closes the list.
        if let Some(outermost) = frames.clone().next_back() {
            let chain =
                self.tail_calls.chains.first().filter(|_| outermost.pc == FINISH_TAIL_CALLS);
            trace.omitted = frames.len() - 1;
            trace
                .steps
                .push((chain.map_or(outermost.pc, |it| it.return_pc) as usize - 1, Vec::new()));
        }
        trace
    }

    /// The arguments of the user's function that runs at `pc` in the frame at `base`.
    fn arguments_at(&self, pc: usize, base: usize) -> Vec<Value> {
        let function = self.code.function_at(pc).filter(|it| it.unit.module == hir::ModuleId::File);
        self.stack[base + 1..][..function.map_or(0, |it| it.params.len())].to_vec()
    }

    /// Which operand of the instruction before `pc` holds `value`, if the user wrote it.
    fn operand_holding(&self, value: Value) -> Option<usize> {
        use Instruction::*;
        self.code.user_place_at(self.pc - 1)?;
        let operands = match self.code.instructions[self.pc - 1] {
            Add { a, b, .. } | Subtract { a, b, .. } | Multiply { a, b, .. } => vec![a, b],
            Divide { a, b, .. } | Modulo { a, b, .. } => vec![a, b],
            FloatAdd { a, b, .. } | FloatSubtract { a, b, .. } => vec![a, b],
            FloatMultiply { a, b, .. } | FloatDivide { a, b, .. } => vec![a, b],
            GetByte { string, index, .. } => vec![string, index],
            AddImmediate { a, .. }
            | MultiplyBy { a, .. }
            | DivideBy { a, .. }
            | ModuloBy { a, .. } => vec![a],
            GetField { record, .. } | SetField { record, .. } => vec![record],
            GetElement { array, index, .. } | SetElement { array, index, .. } => vec![array, index],
            Primitive { arguments, primitive, .. } => {
                let arity = self.code.primitives[usize::from(primitive)].arity;
                arguments
                    .get(..arity)
                    .map_or_else(|| (arguments[0]..).take(arity).collect(), <[_]>::to_vec)
            }
            _ => return None,
        };
        operands.iter().position(|register| self.stack[self.base + usize::from(*register)] == value)
    }
}
