//! Immutable data that is made of literals alone. OCaml builds it once, which `==` can see.

use hir::settings::Order;
use hir::{Expr, ExprId};
use rustc_hash::FxHashMap;

use super::Compiler;
use crate::Node;
use crate::primitive::{Origin, Shape, Value};

impl Compiler<'_> {
    pub(super) fn constant_data(&mut self, id: ExprId) -> Option<Value> {
        // The lectures' rules make a new value each time.
        if self.unit.order == Order::LeftToRight {
            return None;
        }
        if let Some(known) = self.constant_data.get(&id) {
            return *known;
        }
        let value = syntax::deeper(|| self.make_constant(id));
        self.constant_data.insert(id, value);
        value
    }

    fn make_constant(&mut self, id: ExprId) -> Option<Value> {
        match &self.body[id] {
            Expr::Literal(literal) => Some(self.literal(literal)),
            Expr::Annotated { expr, .. } => self.constant_data(*expr),
            Expr::Tuple(items) => self.constant_block(Shape::tuple(items.len()), items),
            Expr::Cons { head, tail } => self.constant_block(Shape::CONS, &[*head, *tail]),
            Expr::List(items) => {
                let items = self.constants_of(items)?;
                Some(self.machine.world.heap.list(&items, Value::NIL))
            }
            Expr::Constructor { constructor, argument } => {
                let (constructor, arity) = self.constructor(Node::Expr(id), *constructor)?;
                let origin = self.machine.world.shapes.constructor(constructor).origin;
                let shape = Shape::constructor(constructor);
                match argument.map(|argument| (argument, &self.body[argument])) {
                    _ if !matches!(origin, Origin::Variant(_)) => None,
                    None => Some(Value::constructor(constructor)),
                    Some((argument, _)) if arity <= 1 => self.constant_block(shape, &[argument]),
                    Some((_, Expr::Tuple(items))) if items.len() == arity => {
                        self.constant_block(shape, items)
                    }
                    Some(_) => None,
                }
            }
            Expr::Record { base: None, fields } => {
                let layout = self.members().record_layout(id, fields, true);
                let given: FxHashMap<_, _> =
                    fields.iter().rev().map(|(it, value)| (&self.body[*it].name, *value)).collect();
                let written = |(name, is_mutable): &(hir::Name, bool)| {
                    given.get(name).copied().filter(|_| !is_mutable)
                };
                let values: Vec<_> = layout.fields.iter().map(written).collect::<Option<_>>()?;
                let shape = self.machine.world.shapes.intern_layout(layout);
                self.constant_block(shape, &values)
            }
            _ => None,
        }
    }

    fn constant_block(&mut self, shape: Shape, fields: &[ExprId]) -> Option<Value> {
        let fields = self.constants_of(fields)?;
        Some(self.machine.world.heap.block(shape, &fields))
    }

    fn constants_of(&mut self, items: &[ExprId]) -> Option<Vec<Value>> {
        items.iter().map(|item| self.constant_data(*item)).collect()
    }
}
