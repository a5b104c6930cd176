//! `let` and `let rec`, local or global.

use hir::{BindingId, Definitions, Expr, ExprId, PatId, Variable};

use super::{Compiler, Destination, Location};
use crate::code::{FunctionId, Instruction, Register};
use crate::{Cause, Node};

/// One value of a `let rec`.
struct Member {
    binding: BindingId,
    value: ExprId,
    register: Register,
    function: Option<FunctionId>,
}

impl Compiler<'_> {
    /// Binds the variables, and returns the register of each value. As in OCaml, the values of
    /// `let … and …` are evaluated from the left.
    pub(super) fn definitions(&mut self, definitions: &Definitions) -> Vec<Register> {
        if definitions.is_rec {
            return self.recursive_definitions(&definitions.bindings);
        }
        let define = |(pat, value): &(PatId, ExprId)| {
            if let Some(cell) =
                self.body.sole_binding(*pat).and_then(|it| self.define_cell(it, *value))
            {
                return cell;
            }
            let register = match (self.body.sole_binding(*pat), self.plain_function(*value)) {
                (Some(binding), Some(function)) => {
                    let register = self.allocate();
                    let id = self.closure(function, register);
                    self.name_function(binding, id);
                    self.observe_function(*value, register);
                    register
                }
                _ => self.operand(*value),
            };
            self.destructure(*pat, register);
            register
        };
        definitions.bindings.iter().map(define).collect()
    }

    /// The `fun` or `function` that `value` is, under any annotations.
    fn plain_function(&self, value: ExprId) -> Option<ExprId> {
        let essence = self.body.essence(value);
        matches!(self.body[essence], Expr::Fun { .. } | Expr::Function(_)).then_some(essence)
    }

    /// Records a closure for `value` and for each annotation between it and its function.
    fn observe_function(&mut self, value: ExprId, register: Register) {
        let essence = self.body.essence(value);
        for expr in self.body.subtree(value).take_while(|expr| *expr <= essence) {
            self.record(Node::Expr(expr), register);
            if self.is_watched(expr) {
                self.watch(|_| register);
            }
        }
    }

    /// Closures are made first and then pointed at each other. Any other value that mentions the
    /// group is built around a placeholder, which it then replaces.
    pub(super) fn recursive_definitions(&mut self, bindings: &[(PatId, ExprId)]) -> Vec<Register> {
        let registers: Vec<_> = bindings.iter().map(|_| self.allocate()).collect();
        let mut members = Vec::new();
        for ((pat, value), register) in bindings.iter().zip(registers.iter().copied()) {
            let Some(binding) = self.body.sole_binding(*pat) else {
                self.builder.origin = Some(Node::Pat(*pat));
                self.fail(Cause::Static);
                return registers;
            };
            self.builder.locations.insert(binding, Location::Register(register));
            let function = self.plain_function(*value).map(|it| self.declare(it, 0, Some(binding)));
            function.iter().for_each(|function| self.name_function(binding, *function));
            members.push(Member { binding, value: *value, register, function });
        }

        let mentions_group = |value: ExprId| {
            let mut uses = self.body.free_uses(value);
            uses.any(|(_, used)| members.iter().any(|it| used == Variable::Local(it.binding)))
        };
        let data = members.iter().filter(|member| member.function.is_none());
        let (cyclic, plain): (Vec<_>, Vec<_>) =
            data.partition(|member| mentions_group(member.value));
        for member in plain {
            self.expr(member.value, Destination::Register(member.register));
        }
        cyclic
            .iter()
            .for_each(|member| self.emit(Instruction::Placeholder { to: member.register }));
        self.tie_closures(&members);
        members.iter().for_each(|member| self.store_global(member.binding, member.register));
        for Member { value, register, binding, .. } in cyclic {
            self.scoped(|this| {
                let from = this.operand(*value);
                this.emit_at(
                    Node::Expr(*value),
                    Instruction::ReplacePlaceholder { placeholder: *register, from },
                );
                this.emit_move(*register, from);
                this.store_global(*binding, *register);
            });
        }
        for member in members.iter().filter(|member| member.function.is_some()) {
            self.observe_function(member.value, member.register);
        }
        bindings.iter().for_each(|(pat, _)| self.announce_bindings(*pat));
        registers
    }

    fn tie_closures(&mut self, members: &[Member]) {
        let closures: Vec<_> = members.iter().filter_map(|it| Some((it, it.function?))).collect();
        for (member, function) in &closures {
            self.define(*function);
            self.make_closure(*function, member.register);
        }
        for (position, (member, function)) in closures.iter().enumerate() {
            let captures = self.machine.code.functions[*function as usize].captures.clone();
            for (index, captured) in captures.into_iter().enumerate() {
                if let Some((later, _)) =
                    closures[position..].iter().find(|(it, _)| it.binding == captured)
                {
                    let (object, from) = (member.register, later.register);
                    self.emit(Instruction::InitialiseField { object, index: index as u16, from });
                }
            }
        }
    }
}
