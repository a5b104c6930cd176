//! Building data: tuples, lists, arrays, constructors, records and lazy values.

use hir::settings::Order;
use hir::{Expr, ExprId, ReferenceId};
use rustc_hash::FxHashMap;

use super::emit::nth;
use super::{Compiler, Destination};
use crate::code::{Instruction, Register};
use crate::primitive::{self, ConstructorId, Layout, Shape, Value};
use crate::{Cause, Members, Node};

/// A longer array is built from a list, which takes no register for each element.
const MAX_DIRECT_ARRAY: usize = 256;

impl<'a> Compiler<'a> {
    pub(super) fn data(&mut self, id: ExprId, to: Register) {
        let constant = self.constant_data(id);
        // The parts of a constant run only so that they can be seen.
        if constant.is_none() || self.is_recording() || self.watched.is_some() {
            self.build(id, to);
        }
        constant.into_iter().for_each(|value| self.emit_value(value, to));
    }

    fn build(&mut self, id: ExprId, to: Register) {
        match &self.body[id] {
            Expr::Tuple(items) => self.block(Shape::tuple(items.len()), items, to),
            Expr::List(items) => self.list(items, to),
            Expr::Array(items) if items.len() <= MAX_DIRECT_ARRAY => {
                self.block(Shape::ARRAY, items, to)
            }
            Expr::Array(items) => {
                self.list(items, to);
                self.convert("array_of_list", to);
            }
            Expr::Cons { head, tail } => {
                let [head, tail] = self.operands([*head, *tail]);
                self.emit(Instruction::Cons { to, head, tail });
            }
            Expr::Constructor { constructor, argument } => {
                self.construct(id, *constructor, *argument, to)
            }
            Expr::Record { base: None, fields } => self.new_record(id, fields, to),
            Expr::Record { base: Some(base), fields } => self.updated_record(id, *base, fields, to),
            Expr::Field { record, field } => {
                let (record, (shape, index)) =
                    (self.operand(*record), self.field_guess(*field, false));
                self.emit(Instruction::GetField { to, record, index, shape });
            }
            Expr::Lazy(body) => {
                // As in OCaml, a constant or a function is not worth delaying.
                let is_forced = self.is_inert(*body);
                let first = self.allocate_many(2);
                self.emit_value(Value::bool(is_forced), first);
                match is_forced {
                    true => self.expr(*body, Destination::Register(nth(first, 1))),
                    false => _ = self.closure(id, nth(first, 1)),
                }
                self.emit_block(Shape::LAZY, first, 2, to);
            }
            other => unreachable!("{other:?} builds no data"),
        }
    }

    pub(super) fn emit_block(
        &mut self,
        shape: Shape,
        first: Register,
        length: usize,
        to: Register,
    ) {
        self.emit(Instruction::Block { to, first, length: length as u16, shape });
    }

    fn block(&mut self, shape: Shape, fields: &[ExprId], to: Register) {
        let first = self.consecutive(fields);
        self.emit_block(shape, first, fields.len(), to);
    }

    /// Copies the first `length` fields of `object` into an object of another shape.
    pub(super) fn reshape(&mut self, object: Register, length: usize, shape: Shape, to: Register) {
        let first = self.allocate_many(length);
        self.emit(Instruction::Fields { to: first, object, count: length as u16 });
        self.emit_block(shape, first, length, to);
    }

    fn list(&mut self, items: &[ExprId], to: Register) {
        self.emit_value(Value::NIL, to);
        for index in self.in_order(items.len()) {
            self.scoped(|this| {
                let head = this.operand(items[index]);
                this.emit(Instruction::Cons { to, head, tail: to });
            });
        }
        if self.unit.order == Order::LeftToRight && items.len() > 1 {
            self.convert("list_reverse", to);
        }
    }

    fn convert(&mut self, primitive: &str, register: Register) {
        let Some(primitive) = primitive::find(primitive) else {
            unreachable!("no primitive {primitive}")
        };
        self.emit_primitive(primitive, [register; 3], register);
    }

    fn construct(
        &mut self,
        id: ExprId,
        constructor: ReferenceId,
        argument: Option<ExprId>,
        to: Register,
    ) {
        let Some((constructor, arity)) = self.constructor(Node::Expr(id), constructor) else {
            return self.fail(Cause::Static);
        };
        let Some(argument) = argument else {
            return self.emit_value(Value::constructor(constructor), to);
        };
        let shape = Shape::constructor(constructor);
        match &self.body[argument] {
            _ if arity <= 1 => self.block(shape, &[argument], to),
            Expr::Tuple(items) if items.len() == arity && !self.is_watched(argument) => {
                let first = self.consecutive(items);
                self.emit_block(shape, first, arity, to);
            }
            _ => {
                let (value, wrong) = (self.operand(argument), self.new_label());
                self.emit(Instruction::UnlessShape {
                    value,
                    shape: Shape::tuple(arity),
                    target: wrong,
                });
                let reshape = |this: &mut Self| this.reshape(value, arity, shape, to);
                self.two_ways(Destination::Nowhere, reshape, wrong, |this| {
                    this.emit(Instruction::NotATuple { value })
                });
            }
        }
    }

    pub(super) fn members(&self) -> Members<'a> {
        Members::new(self.program, self.unit)
    }

    /// A constructor and its arity. None if it comes from something that we cannot run.
    pub(super) fn constructor(
        &mut self,
        node: Node,
        reference: ReferenceId,
    ) -> Option<(ConstructorId, usize)> {
        let constructor = self.members().constructor(node, reference)?;
        let arity = constructor.arity;
        Some((self.machine.world.shapes.intern_constructor(constructor), arity))
    }

    /// The shape that a record with `field` most likely has, and the field's index there.
    pub(super) fn field_guess(&mut self, field: ReferenceId, needs_mutable: bool) -> (Shape, u16) {
        let (members, name) = (self.members(), &self.body[field].name);
        let declared = members.declared_field(field).filter(|(decl, index)| {
            decl.fields[*index].is_mutable >= needs_mutable && u16::try_from(*index).is_ok()
        });
        let shapes = &mut self.machine.world.shapes;
        let Some((decl, index)) = declared else {
            return (shapes.intern_layout(Layout::undeclared([name])), 0);
        };
        let intern = || shapes.intern_layout(Layout::declared(decl));
        (*self.layouts.entry(std::ptr::from_ref(decl)).or_insert_with(intern), index as u16)
    }

    /// For each written field, in the order of evaluation: its index in `layout`, and its value.
    /// From the right, OCaml goes by the order of the type's definition, not by the written one.
    fn field_values(
        &self,
        layout: &Layout,
        fields: &[(ReferenceId, ExprId)],
    ) -> Vec<(usize, ReferenceId, ExprId)> {
        let positions: FxHashMap<_, _> = layout.fields.iter().map(|it| &it.0).zip(0..).collect();
        let position = |field: ReferenceId| positions.get(&self.body[field].name).copied();
        let indexed =
            fields.iter().map(|(field, value)| (position(*field).unwrap_or(0), *field, *value));
        let mut values: Vec<_> = indexed.collect();
        if self.unit.order == Order::RightToLeft {
            values.sort_by_key(|(index, ..)| std::cmp::Reverse(*index));
        }
        values
    }

    fn new_record(&mut self, id: ExprId, fields: &[(ReferenceId, ExprId)], to: Register) {
        let layout = self.members().record_layout(id, fields, true);
        let (length, first) = (layout.fields.len(), self.allocate_many(layout.fields.len()));
        for (index, _, value) in self.field_values(&layout, fields) {
            self.expr(value, Destination::Register(nth(first, index)));
        }
        let shape = self.machine.world.shapes.intern_layout(layout);
        self.emit_block(shape, first, length, to);
    }

    fn updated_record(
        &mut self,
        id: ExprId,
        base: ExprId,
        fields: &[(ReferenceId, ExprId)],
        to: Register,
    ) {
        self.expr(base, Destination::Register(to));
        let values = self.field_values(&self.members().record_layout(id, fields, false), fields);
        let values: Vec<_> =
            values.into_iter().map(|(_, field, value)| (field, self.operand(value))).collect();
        for (field, from) in values {
            let (shape, index) = self.field_guess(field, false);
            self.emit(Instruction::WithField { record: to, from, index, shape });
        }
    }

    pub(super) fn set_field(&mut self, record: ExprId, field: ReferenceId, value: ExprId) {
        let ([record, from], (shape, index)) =
            (self.operands([record, value]), self.field_guess(field, true));
        self.emit(Instruction::SetField { record, from, index, shape });
    }
}
