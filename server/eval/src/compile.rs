//! Core terms to register code. A phrase is compiled just before it runs, so the values of the
//! globals that it names are known, and a call to one needs no check of its arity.

mod branch;
mod call;
mod cells;
mod constant;
mod control;
mod data;
mod definitions;
mod emit;
mod expr;
mod function;
mod operator;
mod pattern;
mod probes;
mod switch;

use std::sync::Arc;

use hir::{BindingId, Body, Expr, ExprId, Item, ModuleId, PatId};
use rustc_hash::FxHashMap;

use crate::code::{FunctionId, Instruction, Mode, Register, Slot};
use crate::machine::{Footprint, Machine};
use crate::primitive::{Shape, Value};
use crate::program::Unit;
use crate::record::Sites;
use crate::{Cause, Node, Program};
use emit::Builder;

/// A phrase, ready to run.
pub(crate) struct Compiled {
    pub function: FunctionId,
    /// Where its globals will be once it has run.
    pub slots: Vec<(BindingId, Slot)>,
    pub sites: Sites,
    pub footprint: Footprint,
}

/// A piece of a phrase, to be run out of its context.
pub(crate) struct Fragment {
    /// The variables from outside it.
    pub given: Vec<(BindingId, Value)>,
    /// What runs first, in order.
    pub prelude: Vec<Statement>,
    /// An expression, or a variable's pattern.
    pub result: Node,
}

pub(crate) enum Statement {
    Define(hir::Definitions),
    Perform(ExprId),
}

/// Where an expression's value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Destination {
    /// A register that holds nothing of use until then.
    Register(Register),
    /// It is the function's result, so a call is a tail call.
    Return,
    Nowhere,
}

#[derive(Clone, Copy)]
enum Location {
    Register(Register),
    Captured(u16),
    Constant(Slot),
}

pub(crate) struct Compiler<'a> {
    machine: &'a mut Machine,
    program: &'a Program,
    unit: &'a Arc<Unit>,
    body: &'a Body,
    mode: Mode,
    /// The node whose first value the run is after.
    watched: Option<Node>,
    sites: Sites,
    footprint: Footprint,
    /// The variables that hold a closure of a known function.
    known: FxHashMap<BindingId, FunctionId>,
    /// The variables that are in the machine's constants, for every function of the phrase.
    constants: FxHashMap<BindingId, Slot>,
    /// The data that was looked at, with its value if it is constant.
    constant_data: FxHashMap<ExprId, Option<Value>>,
    /// The shape of each record type whose fields were named.
    layouts: FxHashMap<*const hir::TypeDecl, Shape>,
    /// The function being compiled.
    builder: Builder,
}

impl<'a> Compiler<'a> {
    pub fn new(
        machine: &'a mut Machine,
        program: &'a Program,
        unit: &'a Arc<Unit>,
        mode: Mode,
        watched: Option<Node>,
    ) -> Self {
        let mode = if unit.module == ModuleId::File { mode } else { Mode::Plain };
        let body = &*unit.body;
        let (footprint, known, constants, constant_data, layouts, builder) = Default::default();
        Compiler {
            machine,
            program,
            unit,
            body,
            mode,
            watched,
            sites: Sites::new(body),
            footprint,
            known,
            constants,
            constant_data,
            layouts,
            builder,
        }
    }

    /// The function returns the value of an expression, or of the last thing that a `let` defines.
    pub fn phrase(mut self) -> Compiled {
        let body = self.body;
        let slots: Vec<_> = body.globals().map(|it| (it, self.add_constant(Value::UNIT))).collect();
        self.constants.extend(slots.iter().copied());
        self.find_cells();
        let function = self.top_level(|this, result| match &body.item {
            _ if body.is_opaque => this.fail(Cause::Static),
            Item::Expr(expr) => this.expr(*expr, Destination::Register(result)),
            Item::Let(definitions) => {
                let values = this.definitions(definitions);
                values.last().into_iter().for_each(|last| this.emit_move(result, *last));
            }
            Item::External { pat, primitive, .. } => this.external(*pat, primitive),
            Item::Nothing | Item::Types(_) | Item::Exception(_) | Item::Open(_) => {}
        });
        self.finish(function, slots)
    }

    /// The function returns the fragment's result. The slots will hold what its prelude defined.
    pub fn fragment(mut self, fragment: &Fragment) -> Compiled {
        for (binding, value) in &fragment.given {
            let slot = self.add_constant(*value);
            self.constants.insert(*binding, slot);
        }
        let mut slots = Vec::new();
        let function = self.top_level(|this, result| {
            for statement in &fragment.prelude {
                match statement {
                    Statement::Perform(expr) => this.expr(*expr, Destination::Nowhere),
                    Statement::Define(definitions) => _ = this.definitions(definitions),
                }
            }
            for (binding, location) in this.builder.locations.clone() {
                let Location::Register(from) = location else { continue };
                let slot = this.add_constant(Value::UNIT);
                this.emit(Instruction::SetConstant { slot, from });
                slots.push((binding, slot));
            }
            match fragment.result {
                Node::Expr(expr) => this.expr(expr, Destination::Register(result)),
                Node::Pat(pat) => this.variable_of(pat, result),
            }
        });
        self.finish(function, slots)
    }

    fn finish(mut self, function: FunctionId, slots: Vec<(BindingId, Slot)>) -> Compiled {
        self.sites.finish();
        Compiled { function, slots, sites: self.sites, footprint: self.footprint }
    }

    fn add_constant(&mut self, value: Value) -> Slot {
        let slot = self.machine.constants.add(value);
        self.footprint.constants.push(slot);
        slot
    }

    fn variable_of(&mut self, pat: PatId, to: Register) {
        match self.body.sole_binding(pat) {
            Some(binding) => self.load_local(binding, to),
            None => self.fail(Cause::Static),
        }
    }

    fn top_level(&mut self, compile: impl FnOnce(&mut Self, Register)) -> FunctionId {
        let function = self.declare_function(Vec::new(), 0);
        self.define_function(function, |this| {
            let result = this.allocate();
            this.emit_value(Value::UNIT, result);
            compile(this, result);
            this.emit(Instruction::Return { from: result });
        });
        function
    }

    fn is_recording(&self) -> bool {
        self.mode == Mode::Recorded
    }

    /// Whether `expr` must be given a value of its own, and not be fused with its surroundings.
    fn is_observed(&self, expr: ExprId) -> bool {
        self.is_recording() || self.is_watched(expr)
    }

    fn is_watched(&self, expr: ExprId) -> bool {
        self.watched == Some(Node::Expr(expr))
    }

    /// Whether evaluating `expr` can neither fail, nor have an effect, nor depend on one.
    fn is_inert(&self, expr: ExprId) -> bool {
        match &self.body[expr] {
            _ if self.is_watched(expr) => false,
            Expr::Var(hir::Variable::Outer(reference)) => self.global(*reference).is_ok(),
            Expr::Var(_) | Expr::Literal(_) | Expr::Constructor { argument: None, .. } => true,
            other => other.is_function(),
        }
    }

    /// Whether `expr` leaves its destination alone until its last instruction, so that the
    /// destination may be one of its own operands.
    fn writes_result_last(&self, expr: ExprId) -> bool {
        let is_simple = matches!(
            self.body[expr],
            Expr::Var(_) | Expr::Literal(_) | Expr::Cons { .. } | Expr::Field { .. }
        );
        is_simple
            || self.primitive_call(expr).is_some_and(|(name, _)| !matches!(name, "and" | "or"))
    }

    /// The steps that one pass through `expr` costs, which grow with its length.
    fn cost(&self, expr: ExprId) -> u16 {
        const EXPRESSIONS_PER_STEP: usize = 64;
        u16::try_from(1 + self.body.subtree(expr).len() / EXPRESSIONS_PER_STEP).unwrap_or(u16::MAX)
    }
}
