//! Applications.

use hir::settings::Order;
use hir::{Expr, ExprId, Item, ModuleId, Variable};

use super::emit::{START, nth};
use super::{Compiler, Destination};
use crate::code::{FunctionId, Instruction, Mode, Register};
use crate::primitive::{self, Kind, Primitive};
use crate::program::Unit;

impl<'a> Compiler<'a> {
    pub(super) fn apply(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: &[ExprId],
        destination: Destination,
    ) {
        if let Some(primitive) = self.primitive(callee, arguments) {
            return self.operation(id, primitive, arguments, destination);
        }
        if destination == Destination::Return && self.is_loop(callee, arguments) {
            return self.loop_again(id, callee, arguments);
        }
        let frame = match destination {
            Destination::Register(top) if usize::from(top) + 1 == self.builder.next => top,
            _ => self.allocate(),
        };
        let (known, count) = match arguments {
            // OCaml reads `x |> f` as `f x`, so `x` goes first in either order.
            [argument, function] if self.is_pipe(callee) => {
                let slot = self.allocate();
                self.expr(*argument, Destination::Register(slot));
                (self.callee(*function, 1, frame), 1)
            }
            _ if self.unit.order == Order::RightToLeft => {
                self.allocate_many(arguments.len());
                for (index, argument) in arguments.iter().enumerate().rev() {
                    self.expr(*argument, Destination::Register(nth(frame, index + 1)));
                }
                (self.callee(callee, arguments.len(), frame), arguments.len())
            }
            _ => self.arguments_from_the_left(callee, arguments, frame),
        };
        if destination != Destination::Return {
            self.emit_call(frame, count, known);
            return self.deliver(id, frame, destination);
        }
        self.note_tail_call(id);
        self.emit(match known {
            Some(function) => Instruction::TailCallKnown { frame, count: count as u16, function },
            None => Instruction::TailCall { frame, count: count as u16 },
        });
    }

    /// Whether the function being compiled calls its very own closure with all its arguments.
    fn is_loop(&self, callee: ExprId, arguments: &[ExprId]) -> bool {
        let (code, function) = (&self.machine.code, self.builder.function as usize);
        let own_name = code.functions[function].own_name.map(|it| Expr::Var(Variable::Local(it)));
        own_name.as_ref() == Some(&self.body[callee])
            && usize::from(code.entries[function].arity) == arguments.len()
            && self.watched.is_none()
    }

    /// Overwrites the parameters and jumps back. An argument goes straight to its place when no
    /// other still needs what is there.
    fn loop_again(&mut self, id: ExprId, callee: ExprId, arguments: &[ExprId]) {
        const MAX_SEARCHED: usize = 64;
        if self.is_recording() {
            self.expr(callee, Destination::Nowhere);
        }
        let order: Vec<_> = self.in_order(arguments.len()).collect();
        let mut moves = Vec::new();
        for (turn, index) in order.iter().copied().enumerate() {
            let (argument, place) = (arguments[index], nth(1, index));
            let reads_place = |expr: ExprId| {
                self.body.subtree(expr).len() > MAX_SEARCHED
                    || self.body.subtree(expr).any(|it| self.register_of(it) == Some(place))
            };
            let is_needed = order[turn + 1..].iter().any(|later| reads_place(arguments[*later]));
            // An error shows the arguments of the call that it happened in, so where a person
            // watches, they change only once nothing can go wrong any more.
            let may_fail = order[turn + 1..].iter().any(|later| !self.is_inert(arguments[*later]));
            let is_free = !is_needed
                && (self.mode == Mode::Plain || !may_fail)
                && self.writes_result_last(argument);
            let register = if is_free || self.register_of(argument) == Some(place) {
                place
            } else {
                self.allocate()
            };
            self.expr(argument, Destination::Register(register));
            moves.push((place, register));
        }
        moves.into_iter().for_each(|(place, register)| self.emit_move(place, register));
        self.note_tail_call(id);
        let cost = self.machine.code.entries[self.builder.function as usize].cost.into();
        self.emit(Instruction::Loop { target: START, cost });
    }

    /// From the left, `f a b` is `(f a) b`: what `f a` does must happen before `b` is evaluated.
    /// Makes those earlier calls, and leaves the last one ready in `frame`.
    fn arguments_from_the_left(
        &mut self,
        callee: ExprId,
        mut arguments: &[ExprId],
        frame: Register,
    ) -> (Option<FunctionId>, usize) {
        let arity =
            self.known_function(callee).map(|it| self.machine.code.entries[it as usize].arity);
        let batch = |this: &Self, arguments: &[ExprId], least: usize| {
            let least = least.min(arguments.len());
            least + arguments[least..].iter().take_while(|it| this.is_inert(**it)).count()
        };
        let mut count = batch(self, arguments, arity.map_or(1, usize::from));
        let mut known = self.callee(callee, count, frame);
        loop {
            let (now, later) = arguments.split_at(count);
            self.scoped(|this| {
                for argument in now {
                    let register = this.allocate();
                    this.expr(*argument, Destination::Register(register));
                }
            });
            if later.is_empty() {
                return (known, count);
            }
            self.emit_call(frame, count, known);
            (arguments, count, known) = (later, batch(self, later, 1), None);
        }
    }

    /// Puts the callee in `frame` if the call needs it there. Returns its function, if that is known
    /// to take exactly `count` arguments.
    fn callee(&mut self, callee: ExprId, count: usize, frame: Register) -> Option<FunctionId> {
        let code = &self.machine.code;
        let known = self
            .known_function(callee)
            .filter(|it| usize::from(code.entries[*it as usize].arity) == count);
        if known.is_none_or(|it| code.functions[it as usize].needs_closure) {
            self.expr(callee, Destination::Register(frame));
        } else if self.is_observed(callee) {
            self.expr(callee, Destination::Nowhere);
        }
        known
    }

    pub(super) fn emit_call(&mut self, frame: Register, count: usize, known: Option<FunctionId>) {
        self.emit(match known {
            Some(function) => Instruction::CallKnown { frame, function },
            None => Instruction::Call { frame, count: count as u16 },
        });
    }

    fn known_function(&self, callee: ExprId) -> Option<FunctionId> {
        match self.body[callee] {
            Expr::Var(Variable::Local(binding)) => self.known.get(&binding).copied(),
            Expr::Var(Variable::Outer(reference)) => {
                let value = self.machine.constants[self.global(reference).ok()? as usize];
                let shape = self.machine.world.heap.shape(value)?;
                shape.is(Kind::Closure).then_some(shape.tag())
            }
            _ => None,
        }
    }

    /// The library's definition that `callee` names.
    fn library_definition(&self, callee: ExprId) -> Option<&Unit> {
        let Expr::Var(Variable::Outer(reference)) = self.body[callee] else { return None };
        let unit = self.program.unit(self.unit.resolution[reference].phrase()?)?;
        (unit.module != ModuleId::File && !self.is_watched(callee)).then_some(unit)
    }

    fn is_pipe(&self, callee: ExprId) -> bool {
        self.library_definition(callee).is_some_and(|unit| unit.body.global("|>").is_some())
    }

    /// The name and the arguments of the primitive that `expr` applies in full.
    pub(super) fn primitive_call(&self, expr: ExprId) -> Option<(&'static str, &'a [ExprId])> {
        let Expr::Apply { callee, arguments, .. } = &self.body[expr] else { return None };
        Some((self.primitive(*callee, arguments)?.name, arguments))
    }

    /// The primitive that `callee` names, if `arguments` are all that it takes.
    fn primitive(&self, callee: ExprId, arguments: &[ExprId]) -> Option<&'static Primitive> {
        let Item::External { primitive, .. } = &self.library_definition(callee)?.body.item else {
            return None;
        };
        primitive::find(primitive).filter(|primitive| primitive.arity == arguments.len())
    }
}
