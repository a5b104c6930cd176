//! Building data: tuples, lists, arrays, constructors, records and lazy values.

use hir::library::LibraryModule;
use hir::settings::Order;
use hir::{Expr, ExprId, ModuleId, Name, ReferenceId, Resolved, TypeDecl};

use super::emit::nth;
use super::{Compiler, Destination};
use crate::code::{Instruction, Register};
use crate::primitive::{self, Constructor, ConstructorId, Layout, Origin, Shape, Value};
use crate::program::Unit;
use crate::{Cause, Node};

/// A longer array is built from a list, which takes no register for each element.
const MAX_DIRECT_ARRAY: usize = 256;

impl<'a> Compiler<'a> {
    pub(super) fn data(&mut self, id: ExprId, to: Register) {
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
                let is_forced = self.is_inert(*body) && !self.is_observed(*body);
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

    /// The phrases that may define a constructor or a field, from the likeliest.
    fn definers(&self, reference: ReferenceId) -> impl Iterator<Item = &'a Unit> + use<'a> {
        let (program, unit) = (self.program, self.unit);
        unit.resolution[reference]
            .candidates()
            .filter_map(move |phrase| program.unit(phrase).map(|it| &**it))
    }

    /// The phrase, and the type in it, that types chose for `node` over the nearest one.
    fn chosen(&self, node: Node) -> Option<(&'a Unit, Option<&'a TypeDecl>)> {
        let choices = &self.unit.choices;
        let (phrase, index) = match node {
            Node::Expr(expr) => (choices.expr(expr), choices.expr_type_index(expr)),
            Node::Pat(pat) => (choices.pat(pat), choices.pat_type_index(pat)),
        };
        let unit = self.program.unit(phrase?)?;
        Some((unit, index.and_then(|index| unit.body.type_decls().get(index))))
    }

    /// A constructor and its arity. None if it comes from something that we cannot run.
    pub(super) fn constructor(
        &mut self,
        node: Node,
        reference: ReferenceId,
    ) -> Option<(ConstructorId, usize)> {
        let name = &self.body[reference].name;
        let constructor =
            match self.chosen(node).or_else(|| Some((self.definers(reference).next()?, None))) {
                Some((unit, decl)) => declared_constructor(unit, decl, name)?,
                None if self.unit.resolution[reference] == Resolved::Unbound => {
                    Constructor { name: name.clone(), arity: 1, origin: Origin::Undeclared }
                }
                None => return None,
            };
        let arity = constructor.arity;
        Some((self.machine.world.shapes.intern_constructor(constructor), arity))
    }

    /// The likeliest record type that has all of `fields`, and with `is_whole` no others.
    fn record_type(&self, fields: &[ReferenceId], is_whole: bool) -> Option<&'a TypeDecl> {
        let body = self.body;
        let fits = |decl: &&TypeDecl| {
            let is_written = |name: &Name| fields.iter().any(|field| body[*field].name == *name);
            decl.fields.iter().filter(|it| is_written(&it.name)).count() == fields.len()
                && (!is_whole || decl.fields.len() == fields.len())
        };
        // One qualified field says where the others come from.
        let definers = fields.iter().flat_map(|field| self.definers(*field));
        definers.flat_map(|unit| unit.body.type_decls()).find(fits)
    }

    /// Without a declared type, a record has its fields as they are written, and all are mutable.
    fn layout(&self, decl: Option<&TypeDecl>, written: &[ReferenceId]) -> Layout {
        let fields = match decl {
            Some(decl) => decl.fields.iter().map(|it| (it.name.clone(), it.is_mutable)).collect(),
            None => written.iter().map(|field| (self.body[*field].name.clone(), true)).collect(),
        };
        Layout { fields, is_abstract: decl.is_some_and(|decl| decl.is_abstract) }
    }

    /// The shape that a record with `field` most likely has, and the field's index there.
    pub(super) fn field_guess(&mut self, field: ReferenceId, needs_mutable: bool) -> (Shape, u16) {
        let name = &self.body[field].name;
        let position = |decl: &TypeDecl| {
            let index = decl
                .fields
                .iter()
                .position(|it| it.name == *name && it.is_mutable >= needs_mutable);
            u16::try_from(index?).ok()
        };
        let decl = self.record_type(&[field], false).filter(|decl| position(decl).is_some());
        let layout = self.layout(decl, &[field]);
        (self.machine.world.shapes.intern_layout(layout), decl.and_then(position).unwrap_or(0))
    }

    /// For each written field, in the order of evaluation: its index in `layout`, and its value.
    /// From the right, OCaml goes by the order of the type's definition, not by the written one.
    fn field_values(
        &self,
        layout: &Layout,
        fields: &[(ReferenceId, ExprId)],
    ) -> Vec<(usize, ReferenceId, ExprId)> {
        let position =
            |field: ReferenceId| layout.fields.iter().position(|it| it.0 == self.body[field].name);
        let indexed =
            fields.iter().map(|(field, value)| (position(*field).unwrap_or(0), *field, *value));
        let mut values: Vec<_> = indexed.collect();
        if self.unit.order == Order::RightToLeft {
            values.sort_by_key(|(index, ..)| std::cmp::Reverse(*index));
        }
        values
    }

    fn record_layout(
        &self,
        id: ExprId,
        fields: &[(ReferenceId, ExprId)],
        is_whole: bool,
    ) -> Layout {
        let mut names: Vec<_> = fields.iter().map(|(field, _)| *field).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|field| seen.insert(&self.body[*field].name));
        let is_whole_type = |decl: &&TypeDecl| !is_whole || decl.fields.len() == names.len();
        let chosen = self.chosen(Node::Expr(id)).and_then(|(_, decl)| decl.filter(is_whole_type));
        self.layout(chosen.or_else(|| self.record_type(&names, is_whole)), &names)
    }

    fn new_record(&mut self, id: ExprId, fields: &[(ReferenceId, ExprId)], to: Register) {
        let layout = self.record_layout(id, fields, true);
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
        let values = self.field_values(&self.record_layout(id, fields, false), fields);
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

fn declared_constructor(
    unit: &Unit,
    chosen: Option<&TypeDecl>,
    name: &Name,
) -> Option<Constructor> {
    let in_chosen = chosen
        .and_then(|decl| Some((chosen, decl.constructors.iter().find(|it| it.name == *name)?)));
    let (decl, constructor) =
        in_chosen.or_else(|| unit.body.constructor(name)).filter(|_| !unit.body.is_opaque)?;
    let is_stdlib = unit.module == ModuleId::Library(LibraryModule::STDLIB);
    let origin = match decl {
        Some(decl) => {
            let is_constant = constructor.arguments.is_empty();
            let mut alike =
                decl.constructors.iter().filter(|it| it.arguments.is_empty() == is_constant);
            Origin::Variant(alike.position(|it| it.name == *name)?)
        }
        None => Origin::Exception((!is_stdlib).then_some(unit.phrase)),
    };
    // A type that re-exports another's constructors, as `Option.t` does, shares them.
    let name = match unit.module {
        ModuleId::Library(module) if !is_stdlib && decl.is_none_or(|decl| decl.alias.is_none()) => {
            format!("{}.{name}", module.name()).into()
        }
        _ => name.clone(),
    };
    Some(Constructor { name, arity: constructor.arguments.len(), origin })
}
