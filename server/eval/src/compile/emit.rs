//! Laying out one function: its registers, its labels and its instructions.

use hir::{BindingId, ExprId};
use rustc_hash::FxHashMap;

use super::probes::Probing;
use super::{Compiler, Location};
use crate::code::{FunctionId, Instruction, MAX_ARITY, Register, Target};
use crate::limits::Limit;
use crate::primitive::{Primitive, Value};
use crate::{Cause, Node};

/// The label of a function's first instruction.
pub(super) const START: Target = 0;

/// Leaves room for a call to spread its arguments.
const MAX_FRAME: usize = Register::MAX as usize - 4 * MAX_ARITY;

#[derive(Default)]
pub(super) struct Builder {
    instructions: Vec<Instruction>,
    origins: Vec<Option<Node>>,
    /// What the next instruction is compiled from.
    pub origin: Option<Node>,
    labels: Vec<Label>,
    /// The instructions from here on are reached only from the one before each.
    last_label: usize,
    /// Whether nothing leads to the next instruction.
    is_cut_off: bool,
    /// Registers are taken and given back in stack order. This is the first free one.
    pub next: usize,
    frame_size: usize,
    pub locations: FxHashMap<BindingId, Location>,
    pub function: FunctionId,
    pub probing: Probing,
}

#[derive(Default)]
struct Label {
    position: Target,
    is_used: bool,
}

impl Builder {
    pub fn push(&mut self, mut instruction: Instruction, origin: Option<Node>) {
        if self.is_cut_off {
            return;
        }
        if let Some(label) = instruction.target_mut() {
            self.labels[*label as usize].is_used = true;
        }
        let previous = self.instructions[self.last_label..].last();
        if let Some(fused) = previous.and_then(|previous| previous.fused_with(instruction)) {
            self.instructions.pop();
            self.origins.pop();
            instruction = fused;
        }
        self.is_cut_off = !instruction.falls_through();
        self.instructions.push(instruction);
        self.origins.push(origin);
    }
}

impl Compiler<'_> {
    pub(super) fn declare_function(
        &mut self,
        params: Vec<(ExprId, usize)>,
        arity: usize,
    ) -> FunctionId {
        let function = self.machine.code.declare(self.unit.clone(), params, arity);
        self.footprint.functions.push(function);
        function
    }

    /// Compiles a declared function. `compile` starts with the closure and the arguments in their
    /// registers, and must leave no path that runs off the end.
    pub(super) fn define_function(
        &mut self,
        function: FunctionId,
        compile: impl FnOnce(&mut Self),
    ) {
        let origin = self.builder.origin;
        let outer = std::mem::replace(
            &mut self.builder,
            Builder { origin, function, ..Builder::default() },
        );
        let start = self.new_label();
        debug_assert_eq!(start, START);
        self.allocate_many(1 + usize::from(self.machine.code.entries[function as usize].arity));
        let fixed = self.builder.next;
        compile(self);
        if self.builder.frame_size > MAX_FRAME {
            self.builder = Builder { origin, function, frame_size: fixed, ..Builder::default() };
            self.fail(Cause::Limit(Limit::FunctionSize));
        }
        let mut built = std::mem::replace(&mut self.builder, outer);
        for target in built.instructions.iter_mut().filter_map(Instruction::target_mut) {
            *target = built.labels[*target as usize].position;
        }
        self.machine.code.define(function, &built.instructions, &built.origins, built.frame_size);
    }

    pub(super) fn emit(&mut self, instruction: Instruction) {
        self.probe_before(instruction);
        self.builder.push(instruction, self.builder.origin);
    }

    /// Emits an instruction whose failure is to be blamed on `node`.
    pub(super) fn emit_at(&mut self, node: Node, instruction: Instruction) {
        self.probe_before(instruction);
        self.builder.push(instruction, Some(node));
    }

    /// The jumps of a `Switch`, which can go on after them.
    pub(super) fn emit_table(&mut self, targets: &[Target]) {
        let is_cut_off = self.builder.is_cut_off;
        for target in targets.iter().copied() {
            self.emit(Instruction::Jump { target });
            self.builder.is_cut_off = is_cut_off;
        }
    }

    pub(super) fn emit_move(&mut self, to: Register, from: Register) {
        if to != from {
            self.emit(Instruction::Move { to, from });
        }
    }

    pub(super) fn emit_value(&mut self, value: Value, to: Register) {
        let instruction = match immediate(value) {
            Some(immediate) => Instruction::Immediate { to, immediate },
            None => Instruction::Constant { to, slot: self.add_constant(value) },
        };
        self.emit(instruction);
    }

    pub(super) fn emit_primitive(
        &mut self,
        primitive: &'static Primitive,
        arguments: [Register; 3],
        to: Register,
    ) {
        let used = &mut self.machine.code.primitives;
        let index = used.iter().position(|it| it.name == primitive.name).unwrap_or_else(|| {
            used.push(primitive);
            used.len() - 1
        });
        self.emit(Instruction::Primitive { to, arguments, primitive: index as u16 });
    }

    pub(super) fn fail(&mut self, cause: Cause) {
        let causes = &mut self.machine.code.functions[self.builder.function as usize].causes;
        if causes.last() != Some(&cause) {
            causes.push(cause);
        }
        let cause = causes.len() as u32 - 1;
        self.emit(Instruction::Fail { cause });
    }

    pub(super) fn new_label(&mut self) -> Target {
        self.builder.labels.push(Label::default());
        self.builder.labels.len() as Target - 1
    }

    /// Places a label that only earlier instructions jump to.
    pub(super) fn place_label(&mut self, label: Target) {
        self.place_detours(label);
        if self.builder.labels[label as usize].is_used {
            self.place_loop_label(label);
        }
    }

    /// Places a label that later instructions may jump back to.
    pub(super) fn place_loop_label(&mut self, label: Target) {
        self.probe();
        self.builder.last_label = self.builder.instructions.len();
        self.builder.labels[label as usize].position = self.builder.last_label as Target;
        self.builder.is_cut_off = false;
    }

    pub(super) fn allocate(&mut self) -> Register {
        self.allocate_many(1)
    }

    /// The first of `count` consecutive registers. Past the last register the numbers mean nothing,
    /// and `define_function` throws the function away.
    pub(super) fn allocate_many(&mut self, count: usize) -> Register {
        let first = self.builder.next;
        self.builder.next += count;
        self.builder.frame_size = self.builder.frame_size.max(self.builder.next);
        first as Register
    }

    /// Gives back the registers that `compile` takes.
    pub(super) fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let next = self.builder.next;
        let result = compile(self);
        self.builder.next = next;
        result
    }
}

/// The register `offset` places after `first`.
pub(super) fn nth(first: Register, offset: usize) -> Register {
    first.wrapping_add(offset as Register)
}

/// `value` as part of an instruction, if it fits there.
pub(super) fn immediate(value: Value) -> Option<i32> {
    i32::try_from(value.0).ok().filter(|_| !value.is_pointer())
}
