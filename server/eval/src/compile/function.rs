//! Functions and their closures.
//!
//! `fun x y -> e` and `fun x -> fun y -> e` become one function of two arguments. That is safe only
//! while nothing happens between the two, so a function ends at a parameter that takes its
//! argument apart, and returns a closure for the rest.

use hir::library::LibraryModule;
use hir::{BindingId, BindingKind, Expr, ExprId, Literal, ModuleId, Name, Pat, PatId, Variable};
use syntax::operator::standalone;

use super::emit::nth;
use super::{Compiler, Destination, Location};
use crate::Cause;
use crate::code::{FunctionId, Instruction, MAX_ARITY, Register};
use crate::primitive::{self, Kind, Shape};

impl Compiler<'_> {
    pub(super) fn closure(&mut self, expr: ExprId, to: Register) -> FunctionId {
        let function = self.declare(expr, 0, None);
        self.define(function);
        self.make_closure(function, to);
        function
    }

    /// Declares the function that takes the parameters of `expr` after the first `applied`.
    pub(super) fn declare(
        &mut self,
        expr: ExprId,
        applied: usize,
        own_name: Option<BindingId>,
    ) -> FunctionId {
        let mut params = vec![(expr, applied)];
        while let Some(next) =
            self.next_parameter(params[params.len() - 1]).filter(|_| params.len() < MAX_ARITY)
        {
            params.push(next);
        }
        let locals = self.unit.free.of(expr).iter().filter_map(|variable| match variable {
            Variable::Local(binding) if !self.constants.contains_key(binding) => Some(*binding),
            _ => None,
        });
        let mut captures: Vec<_> = locals.collect();
        if let Expr::Fun { params, .. } = &self.body[expr] {
            captures
                .extend(params[..applied].iter().flat_map(|param| self.body.bindings_of(*param)));
        }
        let needs_closure = !captures.is_empty();
        captures.retain(|binding| Some(*binding) != own_name);

        let (arity, cost) = (params.len(), self.cost(expr));
        let id = self.declare_function(params, arity);
        self.machine.code.entries[id as usize].cost = cost;
        let function = &mut self.machine.code.functions[id as usize];
        (function.captures, function.own_name, function.needs_closure) =
            (captures, own_name, needs_closure);
        id
    }

    /// The parameter that the same function can take after this one.
    fn next_parameter(&self, (expr, index): (ExprId, usize)) -> Option<(ExprId, usize)> {
        let Expr::Fun { params, body, .. } = &self.body[expr] else { return None };
        let pat = &self.body[self.body.unannotated_pat(params[index])];
        if !matches!(pat, Pat::Var(_) | Pat::Wildcard | Pat::Literal(Literal::Unit)) {
            return None;
        }
        if index + 1 < params.len() {
            return Some((expr, index + 1));
        }
        let is_function = matches!(self.body[*body], Expr::Fun { .. } | Expr::Function(_));
        (is_function && !self.is_observed(*body)).then_some((*body, 0))
    }

    pub(super) fn define(&mut self, id: FunctionId) {
        let function = &self.machine.code.functions[id as usize];
        let (params, captures, own_name) =
            (function.params.clone(), function.captures.clone(), function.own_name);
        self.define_function(id, |this| {
            let captured = captures
                .into_iter()
                .zip(0..=u16::MAX)
                .map(|(it, index)| (it, Location::Captured(index)));
            this.builder.locations.extend(captured);
            if let Some(own_name) = own_name.filter(|it| !this.constants.contains_key(it)) {
                this.builder.locations.insert(own_name, Location::Register(0));
            }
            for (position, (expr, index)) in params.iter().enumerate() {
                this.builder.origin = Some(crate::Node::Expr(*expr));
                if let Expr::Fun { params, .. } = &this.body[*expr] {
                    this.destructure(params[*index], nth(1, position));
                }
            }
            let (expr, index) = params[params.len() - 1];
            match &this.body[expr] {
                Expr::Fun { params, .. } if index + 1 < params.len() => {
                    let (rest, to) = (this.declare(expr, index + 1, None), this.allocate());
                    syntax::deeper(|| this.define(rest));
                    this.make_closure(rest, to);
                    this.send(to, Destination::Return);
                }
                Expr::Fun { body, .. } | Expr::Lazy(body) => this.expr(*body, Destination::Return),
                Expr::Function(cases) => {
                    this.match_value(nth(0, params.len()), cases, Destination::Return)
                }
                other => unreachable!("{other:?} is no function"),
            }
        });
    }

    pub(super) fn make_closure(&mut self, function: FunctionId, to: Register) {
        let captures = self.machine.code.functions[function as usize].captures.clone();
        self.scoped(|this| {
            let first = this.allocate_many(captures.len());
            captures
                .iter()
                .enumerate()
                .for_each(|(index, it)| this.load_local(*it, nth(first, index)));
            this.emit_block(Shape::new(Kind::Closure, function), first, captures.len(), to);
        });
    }

    /// Notes that `binding` holds a closure of `function`.
    pub(super) fn name_function(&mut self, binding: BindingId, function: FunctionId) {
        self.known.insert(binding, function);
        let hir::Binding { name, kind, .. } = &self.body[binding];
        let ModuleId::Library(module) = self.unit.module else { return };
        if *kind == BindingKind::Global && !name.starts_with('_') {
            let name = match module {
                LibraryModule::STDLIB => standalone(name),
                _ => format!("{}.{}", module.name(), standalone(name)),
            };
            self.machine.code.functions[function as usize].library_name = Some(name.into());
        }
    }

    /// A closure for a primitive, for where it is used as a value.
    pub(super) fn external(&mut self, pat: PatId, primitive: &Name) {
        let (Some(primitive), Some(binding)) =
            (primitive::find(primitive), self.body.sole_binding(pat))
        else {
            return self.fail(Cause::Static);
        };
        let function = self.declare_function(Vec::new(), primitive.arity);
        self.define_function(function, |this| {
            this.emit_primitive(primitive, [1, 2, 3], 0);
            this.emit(Instruction::Return { from: 0 });
        });
        self.name_function(binding, function);
        let closure = self.allocate();
        self.make_closure(function, closure);
        self.destructure(pat, closure);
    }
}
