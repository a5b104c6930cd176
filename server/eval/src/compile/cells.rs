//! Refs that live in a register.
//!
//! A local `let r = ref e` whose function only reads and assigns it can never be seen by anything
//! else, so it needs no object. What is recorded for `r` is then its contents.

use hir::{BindingId, Expr, ExprId, Variable};
use rustc_hash::FxHashSet;

use super::{Compiler, Destination, Location};
use crate::Node;
use crate::code::{Instruction, Register};
use crate::primitive::Value;

/// Operands larger than this are not searched for assignments.
const MAX_SEARCHED: usize = 32;

impl Compiler<'_> {
    /// Finds the refs that can live in a register. A watched place needs the real thing.
    pub(super) fn find_cells(&mut self) {
        let body = self.body;
        let mut cells = FxHashSet::default();
        for expr in body.exprs.values().filter(|_| self.watched.is_none()) {
            let Expr::Let { definitions, .. } = expr else { continue };
            let is_new_ref = |value| matches!(self.primitive_call(value), Some(("ref", _)));
            let made = definitions
                .bindings
                .iter()
                .filter(|(_, value)| !definitions.is_rec && is_new_ref(*value));
            cells.extend(made.filter_map(|(pat, _)| body.sole_binding(*pat)));
        }
        if cells.is_empty() {
            return;
        }
        let mut plain_uses = FxHashSet::default();
        for (id, expr) in body.exprs.iter() {
            if let Some(("deref" | "assign" | "increment" | "decrement", [cell, ..])) =
                self.primitive_call(id)
            {
                plain_uses.insert(*cell);
            }
            let escaping = match expr {
                Expr::Var(variable) if !plain_uses.contains(&id) => std::slice::from_ref(variable),
                _ => self.unit.free.of(id),
            };
            for variable in escaping {
                if let Variable::Local(binding) = variable {
                    cells.remove(binding);
                }
            }
        }
        self.sites.cells = cells;
    }

    /// Compiles `let binding = value` if that makes such a ref, and returns its register.
    pub(super) fn define_cell(&mut self, binding: BindingId, value: ExprId) -> Option<Register> {
        let (_, [contents]) =
            self.primitive_call(value).filter(|_| self.sites.cells.contains(&binding))?
        else {
            return None;
        };
        let register = self.allocate();
        self.expr(*contents, Destination::Register(register));
        self.record(Node::Expr(value), register);
        self.record(Node::Pat(self.body[binding].pat), register);
        self.sites.cell_makers.insert(value);
        self.builder.locations.insert(binding, Location::Register(register));
        Some(register)
    }

    /// The register of the ref that `expr` names, if it has one.
    pub(super) fn cell(&self, expr: ExprId) -> Option<Register> {
        let Expr::Var(Variable::Local(binding)) = self.body[expr] else { return None };
        self.register_of(expr).filter(|_| self.sites.cells.contains(&binding))
    }

    /// Like `operand`, for an instruction that comes straight after `operands` are evaluated. Then
    /// `!r` need not be copied, unless one of them assigns a ref.
    pub(super) fn brief_operand(&mut self, expr: ExprId, operands: &[ExprId]) -> Register {
        let assigns =
            |it| matches!(self.primitive_call(it), Some(("assign" | "increment" | "decrement", _)));
        let is_harmless = |it: &ExprId| {
            self.body.subtree(*it).len() < MAX_SEARCHED && !self.body.subtree(*it).any(assigns)
        };
        if let Some(("deref", [cell])) = self.primitive_call(expr)
            && let Some(register) = self.cell(*cell)
            && operands.iter().all(is_harmless)
        {
            self.record(Node::Expr(*cell), register);
            self.record(Node::Expr(expr), register);
            return register;
        }
        self.operand(expr)
    }

    pub(super) fn assign_cell(&mut self, cell: ExprId, register: Register, value: ExprId) {
        // Recorded before the value is evaluated, whichever the order, which only the value's own
        // assignments to it could tell.
        self.record(Node::Expr(cell), register);
        if self.writes_result_last(value) {
            self.expr(value, Destination::Register(register));
        } else {
            let from = self.operand(value);
            self.emit_move(register, from);
        }
    }

    pub(super) fn step_cell(&mut self, cell: ExprId, register: Register, by: i64) {
        self.record(Node::Expr(cell), register);
        self.emit(Instruction::AddImmediate {
            to: register,
            a: register,
            immediate: Value::int(by).0 as i32,
        });
    }
}
