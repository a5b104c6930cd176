//! All of a session's objects, in one vector. Each is a header word and then its contents.
//!
//! Allocating never collects. The machine collects between instructions, when
//! [`Heap::wants_collection`] says so, and so no primitive has to think about moving objects.

mod collect;
mod history;

pub(crate) use collect::Roots;
pub(crate) use history::{History, Moment, Time};

use crate::limits::Space;
use crate::shapes::ConstructorId;
use crate::value::{Kind, Shape, Value};

/// A header has 31 bits for a length, which for a string counts bytes.
const MAX_OBJECT_WORDS: usize = i32::MAX as usize / size_of::<Value>();

/// Small enough to stay in the cache, so that short-lived values cost almost nothing.
const MIN_THRESHOLD: usize = 64 << 10;

#[derive(Clone)]
pub struct Heap {
    words: Vec<Value>,
    /// The previous space, kept to copy into next time.
    spare: Vec<Value>,
    threshold: usize,
    collections: i64,
    /// How many words all collections so far have freed.
    freed: u64,
    pub(crate) history: History,
    pub space: Space,
}

impl Default for Heap {
    fn default() -> Heap {
        let history = History::default();
        Heap {
            words: vec![],
            spare: vec![],
            threshold: MIN_THRESHOLD,
            collections: 0,
            freed: 0,
            history,
            space: Space::default(),
        }
    }
}

#[inline(always)]
fn header(shape: Shape, length: usize) -> Value {
    Value((length as i64) << 32 | i64::from(shape.0))
}

#[inline(always)]
fn shape_of(header: Value) -> Shape {
    Shape(header.0 as u32)
}

#[inline(always)]
fn length_of(header: Value) -> usize {
    (header.0 >> 32) as usize
}

/// How many words follow a header.
#[inline(always)]
fn size_of_object(header: Value) -> usize {
    if shape_of(header).is(Kind::String) {
        length_of(header).div_ceil(8)
    } else {
        length_of(header)
    }
}

impl Heap {
    #[inline(always)]
    pub fn shape(&self, value: Value) -> Option<Shape> {
        value.is_pointer().then(|| shape_of(self.words[value.address()]))
    }

    #[inline(always)]
    pub fn has_shape(&self, value: Value, shape: Shape) -> bool {
        value.is_pointer() && shape_of(self.words[value.address()]) == shape
    }

    /// The number of an object's fields, or of a string's bytes.
    #[inline(always)]
    pub fn length(&self, object: Value) -> usize {
        length_of(self.words[object.address()])
    }

    #[inline(always)]
    pub fn field(&self, object: Value, index: usize) -> Value {
        self.words[object.address() + 1 + index]
    }

    /// The fields of an object that is known to have some.
    #[inline(always)]
    pub(crate) fn contents(&self, object: Value) -> &[Value] {
        &self.words[object.address() + 1..][..self.length(object)]
    }

    #[inline(always)]
    pub(crate) fn has_element(&self, array: Value, index: Value) -> bool {
        self.has_shape(array, Shape::ARRAY)
            && index.is_int()
            && (index.0 as u64 >> 1) < self.length(array) as u64
    }

    /// None unless `index` is a position in the string `string`.
    #[inline(always)]
    pub(crate) fn byte(&self, string: Value, index: Value) -> Option<u8> {
        self.as_bytes(string)?.get(usize::try_from(index.as_int()?).ok()?).copied()
    }

    /// Whether `value` matches a pattern that is a string, a float or an integer.
    pub(crate) fn is_same_literal(&self, value: Value, literal: Value) -> bool {
        match (self.as_bytes(literal), self.as_float(literal)) {
            (Some(bytes), _) => self.as_bytes(value) == Some(bytes),
            (_, Some(number)) => self.as_float(value) == Some(number),
            _ => value == literal,
        }
    }

    /// None for a string, a float, or a value that is no object.
    pub fn fields(&self, value: Value) -> &[Value] {
        match self.shape(value) {
            Some(shape) if shape.has_fields() => self.contents(value),
            _ => &[],
        }
    }

    /// The fields of an object of this shape, which must be one that always has `count`.
    #[inline(always)]
    pub(crate) fn as_block(&self, value: Value, shape: Shape, count: usize) -> Option<&[Value]> {
        self.has_shape(value, shape).then(|| &self.words[value.address() + 1..][..count])
    }

    #[inline(always)]
    pub(crate) fn constructor_of(&self, value: Value) -> Option<ConstructorId> {
        match self.shape(value) {
            Some(shape) => shape.is(Kind::Constructor).then_some(ConstructorId(shape.tag())),
            None => value.as_constructor(),
        }
    }

    /// The head and the tail of a list that is not empty.
    #[inline(always)]
    pub fn as_cons(&self, value: Value) -> Option<(Value, Value)> {
        if !value.is_pointer() {
            return None;
        }
        match self.words.get(value.address()..value.address() + 3)? {
            &[header, head, tail] if shape_of(header) == Shape::CONS => Some((head, tail)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn as_bytes(&self, value: Value) -> Option<&[u8]> {
        let contents = || bytemuck::cast_slice(&self.words[value.address() + 1..]);
        self.has_shape(value, Shape::STRING).then(|| &contents()[..self.length(value)])
    }

    #[inline(always)]
    pub fn as_float(&self, value: Value) -> Option<f64> {
        self.has_shape(value, Shape::FLOAT).then(|| f64::from_bits(self.field(value, 0).0 as u64))
    }

    /// Changes a field in a way that the program can see.
    #[inline(always)]
    pub fn set_field(&mut self, object: Value, index: usize, value: Value) {
        let old = std::mem::replace(&mut self.words[object.address() + 1 + index], value);
        if self.history.is_on && old != value {
            self.history.note(object, index, old);
        }
    }

    /// Fills in a field of an object that the program has not seen yet.
    pub fn initialise_field(&mut self, object: Value, index: usize, value: Value) {
        self.words[object.address() + 1 + index] = value;
    }

    #[inline(always)]
    pub fn block(&mut self, shape: Shape, fields: &[Value]) -> Value {
        let (object, header) = (Value::pointer(self.words.len()), header(shape, fields.len()));
        // Fixed sizes become plain stores, where a slice would call `memcpy`.
        match *fields {
            [] => self.words.push(header),
            [a] => self.words.extend_from_slice(&[header, a]),
            [a, b] => self.words.extend_from_slice(&[header, a, b]),
            [a, b, c] => self.words.extend_from_slice(&[header, a, b, c]),
            [a, b, c, d] => self.words.extend_from_slice(&[header, a, b, c, d]),
            _ => {
                self.words.push(header);
                self.words.extend_from_slice(fields);
            }
        }
        object
    }

    /// An object that holds `value` in each of its fields.
    pub fn filled(&mut self, shape: Shape, length: usize, value: Value) -> Value {
        let address = self.words.len();
        self.words.push(header(shape, length));
        self.words.resize(address + 1 + length, value);
        Value::pointer(address)
    }

    /// A shallow copy of an object.
    pub fn copy(&mut self, object: Value) -> Value {
        let (copy, start) = (Value::pointer(self.words.len()), object.address());
        self.words.extend_from_within(start..=start + size_of_object(self.words[start]));
        copy
    }

    #[inline(always)]
    pub fn cons(&mut self, head: Value, tail: Value) -> Value {
        self.block(Shape::CONS, &[head, tail])
    }

    pub fn list(&mut self, items: &[Value], tail: Value) -> Value {
        items.iter().rev().fold(tail, |tail, head| self.cons(*head, tail))
    }

    #[inline(always)]
    pub fn float(&mut self, number: f64) -> Value {
        self.block(Shape::FLOAT, &[Value(number.to_bits() as i64)])
    }

    pub fn string(&mut self, bytes: &[u8]) -> Value {
        let string = self.filled(Shape::STRING, bytes.len().div_ceil(8), Value::default());
        self.words[string.address()] = header(Shape::STRING, bytes.len());
        let contents: &mut [u8] = bytemuck::cast_slice_mut(&mut self.words[string.address() + 1..]);
        contents[..bytes.len()].copy_from_slice(bytes);
        string
    }

    pub fn placeholder(&mut self) -> Value {
        self.block(Shape::PLACEHOLDER, &[Value::int(self.collections)])
    }

    /// Puts `value` wherever an object made since `placeholder` holds it.
    pub fn replace_placeholder(&mut self, placeholder: Value, value: Value) {
        // Objects lie in the order of their making, until a collection reorders them.
        let is_in_order = self.field(placeholder, 0) == Value::int(self.collections);
        let mut address = if is_in_order { placeholder.address() } else { 0 };
        while let Some(&header) = self.words.get(address) {
            let contents = &mut self.words[address + 1..][..size_of_object(header)];
            if shape_of(header).has_fields() {
                contents.iter_mut().filter(|it| **it == placeholder).for_each(|it| *it = value);
            }
            address += 1 + size_of_object(header);
        }
    }

    /// Whether an object of this many words could ever be kept.
    pub fn could_hold(&self, words: usize) -> bool {
        words <= self.space.heap_words.min(MAX_OBJECT_WORDS)
    }

    pub(crate) fn size(&self) -> u64 {
        self.words.len() as u64
    }

    /// How many words have ever been allocated.
    pub(crate) fn allocated(&self) -> u64 {
        self.freed + self.size()
    }

    /// For an evaluator that never collects.
    pub fn is_overfull(&self) -> bool {
        self.words.len() > self.space.heap_words
    }

    #[inline(always)]
    pub(crate) fn wants_collection(&self) -> bool {
        self.words.len() > self.threshold || self.history.wants_pruning()
    }
}
