//! Values as the interpreter's primitives see them.
//!
//! The store is the interpreter's heap: a location is an object there. Any other value gets an
//! image in the heap when a primitive first needs one, and keeps it, so `==` sees the same object.

use eval::primitive::{ConstructorId, Kind, Shape, Value};
use hir::tree::{Form, Term};
use hir::{Literal, Name};
use rustc_hash::FxHashMap;

use super::{Machine, Result, Slot};

/// How many cells a snapshot of the store shows, and how many items of each.
const SHOWN: usize = 12;

/// Whatever is no data is a closure to the primitives.
pub(super) const OPAQUE: Shape = Shape::new(Kind::Closure, 0);

#[derive(Default)]
pub(super) struct Images {
    /// By [`Term::identity`], which stays unique because `terms` keeps each of them alive.
    values: FxHashMap<usize, Value>,
    terms: FxHashMap<Value, Term>,
    /// What stands in the heap for each knot that is not tied yet.
    placeholders: FxHashMap<u32, Value>,
    /// The locations that the file has seen, in order.
    locations: Vec<Term>,
}

impl Images {
    pub fn try_reserve(&mut self, count: usize) -> bool {
        self.values.try_reserve(count).and(self.terms.try_reserve(count)).is_ok()
    }

    /// An entry in each of two tables, which are about half full.
    pub fn bytes(&self) -> usize {
        self.values.len() * 4 * size_of::<(Value, Term)>()
    }
}

/// The latest locations with their contents.
#[derive(Clone, Default)]
pub(crate) struct Store {
    pub cells: Vec<(Term, Term)>,
    pub has_more: bool,
}

impl Machine {
    pub fn image(&mut self, value: &Term) -> Value {
        let mut unfilled = Vec::new();
        let image = self.shallow_image(value, &mut unfilled);
        while let Some((object, index, part)) = unfilled.pop() {
            let field = self.shallow_image(&part, &mut unfilled);
            self.world.heap.initialise_field(object, index, field);
        }
        image
    }

    fn shallow_image(&mut self, value: &Term, unfilled: &mut Vec<(Value, usize, Term)>) -> Value {
        let value = &self.peek(value).clone();
        if let Some(immediate) = immediate(value) {
            return immediate;
        }
        if let Some(known) = self.images.values.get(&value.identity()) {
            return *known;
        }
        let object = match (value.form(), self.named(value)) {
            (Form::Literal(Literal::Float(bits)), _) => {
                return self.world.heap.float(f64::from_bits(*bits));
            }
            (Form::Literal(Literal::String(bytes)), _) => self.world.heap.string(bytes),
            (_, Some((slot, Slot::Knot(None)))) => {
                return *self
                    .images
                    .placeholders
                    .entry(slot)
                    .or_insert_with(|| self.world.heap.placeholder());
            }
            _ => {
                let (shape, fields) = self.fields_of(value);
                let object = self.world.heap.filled(shape, fields.len(), Value::UNIT);
                unfilled
                    .extend(fields.into_iter().enumerate().map(|(index, it)| (object, index, it)));
                object
            }
        };
        self.remember(value, object);
        object
    }

    fn fields_of(&self, value: &Term) -> (Shape, Vec<Term>) {
        let parts = value.parts();
        match value.form() {
            Form::Closure { .. } if !value[0].is_library() => {
                (OPAQUE, self.captures(value).into_iter().map(|(_, it)| it).collect())
            }
            _ if !value.is_evaluated() => (OPAQUE, Vec::new()),
            Form::Tuple { .. } => (Shape::tuple(parts.len()), parts.to_vec()),
            Form::Cons => (Shape::CONS, parts.to_vec()),
            Form::Constructor { id, .. } => {
                let is_spread = self.world.shapes.constructor(ConstructorId(*id)).arity > 1;
                let fields = if is_spread { self.peek(&value[0]).parts() } else { parts };
                (Shape::constructor(ConstructorId(*id)), fields.to_vec())
            }
            Form::Record { shape, .. } => (Shape(*shape), self.in_layout_order(value)),
            Form::Apply(_) => {
                let arguments = value.spine(usize::MAX).map(|(_, arguments)| arguments);
                (OPAQUE, arguments.into_iter().flatten().cloned().collect())
            }
            _ => (OPAQUE, Vec::new()),
        }
    }

    fn remember(&mut self, term: &Term, object: Value) {
        self.images.values.insert(term.identity(), object);
        self.images.terms.insert(object, term.clone());
    }

    pub(super) fn known_term(&self, object: Value) -> Option<&Term> {
        self.images.terms.get(&object)
    }

    /// The object behind a location.
    pub fn object_at(&self, location: &Term) -> Option<Value> {
        let is_location = matches!(location.form(), Form::Location(_));
        is_location.then(|| self.images.values.get(&location.identity()).copied())?
    }

    pub fn term_of(&mut self, value: Value) -> Term {
        self.checked_term_of(value, |_| Ok(())).unwrap_or_else(|_| super::unit())
    }

    /// A primitive can make more data at once than there is room for as terms, so `check` may stop this.
    pub(super) fn checked_term_of(
        &mut self,
        value: Value,
        check: fn(&mut Machine) -> Result<()>,
    ) -> Result<Term> {
        if let Some(leaf) = self.leaf(value) {
            self.bounds.add_computed(&leaf);
            return Ok(leaf);
        }
        let mut pending = vec![value];
        while let Some(&object) = pending.last() {
            check(self)?;
            let is_new = |it: &Value| self.leaf(*it).is_none();
            if !is_new(&object) {
                pending.pop();
                continue;
            }
            let count = pending.len();
            let is_mutable =
                self.world.heap.shape(object).is_some_and(|it| self.world.shapes.is_mutable(it));
            if !is_mutable {
                pending.extend(self.world.heap.fields(object).iter().copied().filter(is_new));
            }
            if pending.len() == count {
                let term = if is_mutable { self.new_location() } else { self.data_term(object) };
                term.parts().iter().for_each(|part| self.bounds.add_computed(part));
                self.bounds.add_data(term.parts());
                self.remember(&term, object);
            }
        }
        Ok(self.leaf(value).unwrap_or_else(super::unit))
    }

    /// The term for a value that needs no new object.
    fn leaf(&self, value: Value) -> Option<Term> {
        let literal = match value {
            Value::UNIT => Literal::Unit,
            Value::TRUE | Value::FALSE => Literal::Bool(value == Value::TRUE),
            Value::NIL => return Some(Term::value(Form::List, [])),
            _ => {
                if let Some(id) = value.as_constructor() {
                    return Some(Term::value(self.constructor_form(id), []));
                }
                let float =
                    || self.world.heap.as_float(value).map(|it| Literal::Float(it.to_bits()));
                match value
                    .as_int()
                    .map(Literal::Int)
                    .or(value.as_char().map(Literal::Char))
                    .or_else(float)
                {
                    Some(literal) => literal,
                    None => return self.known_term(value).cloned(),
                }
            }
        };
        Some(Term::value(Form::Literal(literal), []))
    }

    /// The library's own cells, made before the file starts, all go by the number 0.
    fn new_location(&mut self) -> Term {
        if self.here.place.is_none() && self.here.is_library {
            return Term::value(Form::Location(0), []);
        }
        let location = Term::value(Form::Location(self.images.locations.len() as u32 + 1), []);
        self.images.locations.push(location.clone());
        location
    }

    /// The term for an object whose fields all have theirs.
    fn data_term(&self, object: Value) -> Term {
        let heap = &self.world.heap;
        if let Some(bytes) = heap.as_bytes(object) {
            return Term::value(Form::Literal(Literal::String(bytes.into())), []);
        }
        let fields: Vec<_> = heap.fields(object).iter().filter_map(|it| self.leaf(*it)).collect();
        match heap.shape(object) {
            Some(Shape::CONS) => Term::value(Form::Cons, fields),
            Some(shape) if shape.is(Kind::Constructor) => {
                let argument =
                    if fields.len() > 1 { vec![Term::value(Form::TUPLE, fields)] } else { fields };
                Term::value(self.constructor_form(ConstructorId(shape.tag())), argument)
            }
            Some(shape) if shape.is(Kind::Record) => Term::value(self.record_form(shape), fields),
            Some(Shape::PLACEHOLDER) => {
                let knot = self.images.placeholders.iter().find(|(_, it)| **it == object);
                Term::leaf(knot.map_or(Form::Missing, |(slot, _)| Form::Named {
                    name: "_".into(),
                    slot: *slot,
                }))
            }
            _ => Term::value(Form::TUPLE, fields),
        }
    }

    pub(super) fn constructor_form(&self, id: ConstructorId) -> Form {
        Form::Constructor { name: self.world.shapes.constructor(id).name.clone(), id: id.0 }
    }

    pub(super) fn record_form(&self, shape: Shape) -> Form {
        let fields =
            self.world.shapes.layout(shape).fields.iter().map(|(name, _)| Name::clone(name));
        Form::Record { fields: fields.collect(), has_base: false, shape: shape.0 }
    }

    /// A slot for a value of `let rec`. Its placeholder must be older than whatever comes to hold it.
    pub fn add_knot(&mut self) -> u32 {
        let slot = self.add_slot(Slot::Knot(None));
        self.images.placeholders.insert(slot, self.world.heap.placeholder());
        slot
    }

    /// Gives a value of `let rec` to everything that was built around it.
    pub fn tie_knot(&mut self, slot: u32, value: Term) {
        self.set_slot(slot, Slot::Knot(Some(value.clone())));
        if let Some(placeholder) = self.images.placeholders.remove(&slot) {
            let image = self.image(&value);
            self.world.heap.replace_placeholder(placeholder, image);
        }
    }

    /// `σ(ℓ)`: what a ref holds, or the array, the record or the lazy value as it is now.
    pub fn contents(&mut self, location: &Term) -> Term {
        let object = self.object_at(location);
        let Some((object, shape)) = object.and_then(|it| Some((it, self.world.heap.shape(it)?)))
        else {
            return Term::leaf(Form::Missing);
        };
        let all = self.world.heap.fields(object);
        let shown = if shape == Shape::ARRAY { all.len().min(SHOWN) } else { all.len() };
        let rest = (shown < all.len()).then(|| Term::leaf(Form::Var("...".into())));
        let fields = all[..shown].to_vec();
        let mut fields: Vec<_> =
            fields.into_iter().map(|it| self.term_of(it)).chain(rest).collect();
        match shape {
            Shape::REF => fields.swap_remove(0),
            Shape::ARRAY => Term::value(Form::Array, fields),
            Shape::LAZY => Term::value(Form::Lazy, [fields.swap_remove(1)]),
            _ => Term::value(self.record_form(shape), fields),
        }
    }

    pub fn store(&mut self) -> Store {
        let hidden = self.images.locations.len().saturating_sub(SHOWN);
        let locations = self.images.locations[hidden..].to_vec();
        let cells = locations.into_iter().map(|it| (it.clone(), self.contents(&it))).collect();
        Store { cells, has_more: hidden > 0 }
    }

    pub fn location_count(&self) -> usize {
        self.images.locations.len()
    }
}

fn immediate(value: &Term) -> Option<Value> {
    Some(match (value.form(), value.parts()) {
        (Form::Literal(Literal::Unit), _) => Value::UNIT,
        (Form::Literal(Literal::Bool(truth)), _) => Value::bool(*truth),
        (Form::Literal(Literal::Int(number)), _) => Value::int(*number),
        (Form::Literal(Literal::Char(byte)), _) => Value::char(*byte),
        (Form::List, []) => Value::NIL,
        (Form::Constructor { id, .. }, []) => Value::constructor(ConstructorId(*id)),
        _ => return None,
    })
}
