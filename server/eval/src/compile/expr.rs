//! Compiling an expression: where its value goes, and what is recorded of it.

use hir::settings::Order;
use hir::{BindingId, Definition, Expr, ExprId, Literal, ReferenceId, Variable};

use super::emit::{immediate, nth};
use super::{Compiler, Destination, Location};
use crate::code::{Instruction, Register, Slot};
use crate::primitive::Value;
use crate::record::Source;
use crate::{Cause, Node};

impl Compiler<'_> {
    pub(super) fn expr(&mut self, expr: ExprId, destination: Destination) {
        if self.is_watched(expr) {
            return self.watched_expr(expr, destination);
        }
        let outer = self.builder.origin.replace(Node::Expr(expr));
        syntax::deeper(|| self.scoped(|this| this.expr_by_kind(expr, destination)));
        self.builder.origin = outer;
    }

    /// The first arrival evaluates a copy that ends the run. Recursion inside that copy takes the
    /// usual code, so tail calls stay tail calls.
    fn watched_expr(&mut self, expr: ExprId, destination: Destination) {
        let watched = self.watched.take();
        self.watch(|this| this.operand(expr));
        self.expr(expr, destination);
        self.watched = watched;
    }

    pub(super) fn watch(&mut self, value: impl FnOnce(&mut Self) -> Register) {
        let target = self.new_label();
        self.emit(Instruction::BeginWatch { target });
        let from = self.scoped(value);
        self.emit(Instruction::EndWatch { from });
        self.place_label(target);
    }

    fn expr_by_kind(&mut self, id: ExprId, destination: Destination) {
        match &self.body[id] {
            Expr::Missing(_) | Expr::Hole => self.fail(Cause::Static),
            Expr::Literal(literal) => {
                let value = self.literal(literal);
                self.constant(id, value, destination);
            }
            Expr::Var(variable) => self.variable(id, *variable, destination),
            Expr::Apply { callee, arguments, .. } => {
                self.apply(id, *callee, arguments, destination)
            }
            Expr::Annotated { expr, .. } | Expr::Open { body: expr, .. } => {
                self.result(*expr, destination)
            }
            Expr::Let { definitions, body } => {
                self.definitions(definitions);
                self.result(*body, destination);
            }
            Expr::Rec { pat, value } => {
                let values = self.recursive_definitions(&[(*pat, *value)]);
                self.deliver(id, values[0], destination);
            }
            Expr::Seq(items) => {
                let Some((last, before)) = items.split_last() else { return };
                before.iter().for_each(|item| self.expr(*item, Destination::Nowhere));
                self.result(*last, destination);
            }
            Expr::If { condition, then_branch, else_branch } => {
                self.conditional(id, *condition, *then_branch, *else_branch, destination);
            }
            Expr::Match { scrutinee, cases } => self.match_expr(*scrutinee, cases, destination),
            Expr::Try { body, cases } => self.try_expr(*body, cases, destination),
            Expr::While { condition, body } => {
                self.while_loop(id, *condition, *body);
                self.constant(id, Value::UNIT, destination);
            }
            Expr::For { pat, from, to, is_downto, body } => {
                self.for_loop(*pat, [*from, *to], *is_downto, *body);
                self.constant(id, Value::UNIT, destination);
            }
            Expr::Assert(condition) => {
                self.assertion(*condition);
                self.constant(id, Value::UNIT, destination);
            }
            Expr::SetField { record, field, value } => {
                self.set_field(*record, *field, *value);
                self.constant(id, Value::UNIT, destination);
            }
            Expr::Fun { .. } | Expr::Function(_) => {
                self.produce(id, destination, |this, to| _ = this.closure(id, to));
            }
            _ => self.produce(id, destination, |this, to| this.data(id, to)),
        }
    }

    /// Compiles an expression whose value is also that of its parent.
    pub(super) fn result(&mut self, expr: ExprId, destination: Destination) {
        self.sites.pass_value_up(expr);
        self.expr(expr, destination);
    }

    /// A register that holds the value of `expr`, and that must not be written to.
    pub(super) fn operand(&mut self, expr: ExprId) -> Register {
        if let Some(register) = self.register_of(expr) {
            self.expr(expr, Destination::Nowhere);
            return register;
        }
        let register = self.allocate();
        self.expr(expr, Destination::Register(register));
        register
    }

    /// The indices of `count` operands, in the order in which they are evaluated.
    pub(super) fn in_order(&self, count: usize) -> impl Iterator<Item = usize> + use<> {
        let is_reversed = self.unit.order == Order::RightToLeft;
        (0..count).map(move |index| if is_reversed { count - 1 - index } else { index })
    }

    /// The operands of the very next instruction.
    pub(super) fn operands<const N: usize>(&mut self, exprs: [ExprId; N]) -> [Register; N] {
        let mut registers = [0; N];
        self.in_order(N)
            .for_each(|index| registers[index] = self.brief_operand(exprs[index], &exprs));
        registers
    }

    /// Evaluates `exprs` into consecutive registers, and returns the first.
    pub(super) fn consecutive(&mut self, exprs: &[ExprId]) -> Register {
        if let [only] = exprs {
            return self.operand(*only);
        }
        let first = self.allocate_many(exprs.len());
        for index in self.in_order(exprs.len()) {
            self.expr(exprs[index], Destination::Register(nth(first, index)));
        }
        first
    }

    /// Has `build` put the value of `expr` in a register, and sends it on from there.
    pub(super) fn produce(
        &mut self,
        expr: ExprId,
        destination: Destination,
        build: impl FnOnce(&mut Self, Register),
    ) {
        self.fill(destination, |this, to| {
            build(this, to);
            this.record(Node::Expr(expr), to);
        });
    }

    fn fill(&mut self, destination: Destination, build: impl FnOnce(&mut Self, Register)) {
        let register = match destination {
            Destination::Register(register) => register,
            _ => self.allocate(),
        };
        build(self, register);
        self.send(register, destination);
    }

    pub(super) fn constant(&mut self, expr: ExprId, value: Value, destination: Destination) {
        match immediate(value) {
            Some(immediate) => {
                self.record_from(Node::Expr(expr), Source::Immediate(immediate));
                if destination != Destination::Nowhere {
                    self.fill(destination, |this, to| this.emit_value(value, to));
                }
            }
            None => self.produce(expr, destination, |this, to| this.emit_value(value, to)),
        }
    }

    fn variable(&mut self, expr: ExprId, variable: Variable, destination: Destination) {
        let location = match variable {
            Variable::Local(binding) => self.location(binding),
            Variable::Outer(reference) => self.global(reference).ok().map(Location::Constant),
        };
        match location {
            Some(Location::Register(register)) => self.deliver(expr, register, destination),
            Some(Location::Constant(slot)) => {
                self.record_from(Node::Expr(expr), Source::Constant(slot));
                if destination != Destination::Nowhere {
                    self.fill(destination, |this, to| {
                        this.emit(Instruction::Constant { to, slot })
                    });
                }
            }
            _ => self.produce(expr, destination, |this, to| this.load(variable, to)),
        }
    }

    pub(super) fn deliver(&mut self, expr: ExprId, from: Register, destination: Destination) {
        self.record(Node::Expr(expr), from);
        self.send(from, destination);
    }

    pub(super) fn send(&mut self, from: Register, destination: Destination) {
        match destination {
            Destination::Register(to) => self.emit_move(to, from),
            Destination::Return => self.emit(Instruction::Return { from }),
            Destination::Nowhere => {}
        }
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::Unit => Value::UNIT,
            Literal::Bool(truth) => Value::bool(*truth),
            Literal::Int(number) => Value::int(*number),
            Literal::Char(byte) => Value::char(*byte),
            Literal::Float(bits) => self.machine.world.heap.float(f64::from_bits(*bits)),
            Literal::String(bytes) => self.machine.world.heap.string(bytes),
        }
    }

    pub(super) fn register_of(&self, expr: ExprId) -> Option<Register> {
        let Expr::Var(Variable::Local(binding)) = self.body[expr] else { return None };
        match self.location(binding)? {
            Location::Register(register) => Some(register),
            _ => None,
        }
    }

    fn location(&self, binding: BindingId) -> Option<Location> {
        let constant = || self.constants.get(&binding).copied().map(Location::Constant);
        self.builder.locations.get(&binding).copied().or_else(constant)
    }

    fn load(&mut self, variable: Variable, to: Register) {
        match variable {
            Variable::Local(binding) => self.load_local(binding, to),
            Variable::Outer(reference) => self.load_global(reference, to),
        }
    }

    pub(super) fn load_local(&mut self, binding: BindingId, to: Register) {
        match self.location(binding) {
            Some(Location::Register(from)) => self.emit_move(to, from),
            Some(Location::Captured(index)) => self.emit(Instruction::Captured { to, index }),
            Some(Location::Constant(slot)) => self.emit(Instruction::Constant { to, slot }),
            // It belongs to a broken pattern, which has already failed on the way here.
            None => self.fail(Cause::Static),
        }
    }

    pub(super) fn load_global(&mut self, reference: ReferenceId, to: Register) {
        match self.global(reference) {
            Ok(slot) => self.emit(Instruction::Constant { to, slot }),
            Err(cause) => self.fail(cause),
        }
    }

    pub(super) fn global(&self, reference: ReferenceId) -> Result<Slot, Cause> {
        let phrase = self.unit.resolution[reference].phrase().ok_or(Cause::Static)?;
        let name = &self.body[reference].name;
        let found = self.machine.globals.get(&phrase).and_then(|globals| globals.find(name));
        found
            .map(|(_, slot)| slot)
            .ok_or_else(|| Cause::Dependency(Definition { phrase, name: name.clone() }))
    }
}
