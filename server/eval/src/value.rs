//! A value is one word. Its low bits say what the rest is:
//!
//! | Bits | The rest |
//! | --- | --- |
//! | `0` | a 63-bit integer, so that sums wrap as OCaml's do and zeroed memory is valid |
//! | `01` | the index in the heap of an object's header |
//! | `011` | a constructor without an argument, such as `true`, `()` or `[]` |
//! | `111` | a character |

use bytemuck::{Pod, Zeroable};

use crate::shapes::ConstructorId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Value(pub(crate) i64);

impl Value {
    pub const FALSE: Value = Value::constructor(ConstructorId::FALSE);
    pub const TRUE: Value = Value::constructor(ConstructorId::TRUE);
    pub const UNIT: Value = Value::constructor(ConstructorId::UNIT);
    pub const NIL: Value = Value::constructor(ConstructorId::NIL);

    /// Wraps to 63 bits.
    pub const fn int(number: i64) -> Value {
        Value(number << 1)
    }

    pub const fn bool(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }

    pub const fn char(byte: u8) -> Value {
        Value((byte as i64) << 3 | 0b111)
    }

    pub const fn constructor(id: ConstructorId) -> Value {
        Value((id.0 as i64) << 3 | 0b011)
    }

    pub(crate) const fn pointer(address: usize) -> Value {
        Value((address as i64) << 2 | 0b01)
    }

    pub const fn is_int(self) -> bool {
        self.0 & 1 == 0
    }

    pub(crate) const fn are_ints(a: Value, b: Value) -> bool {
        (a.0 | b.0) & 1 == 0
    }

    pub fn as_int(self) -> Option<i64> {
        self.is_int().then_some(self.0 >> 1)
    }

    pub fn as_char(self) -> Option<u8> {
        (self.0 & 0b111 == 0b111).then_some((self.0 >> 3) as u8)
    }

    pub fn as_constructor(self) -> Option<ConstructorId> {
        (self.0 & 0b111 == 0b011).then_some(ConstructorId((self.0 >> 3) as u32))
    }

    pub const fn is_pointer(self) -> bool {
        self.0 & 0b11 == 0b01
    }

    /// Meaningful only for a pointer.
    pub(crate) const fn address(self) -> usize {
        (self.0 as u64 >> 2) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Its tag is its length, so that one comparison of shapes checks both.
    Tuple,
    /// Its tag is the constructor, and its fields are the declared arguments.
    Constructor,
    /// Its tag is the record's layout. A ref is a record.
    Record,
    Array,
    /// Its tag is the function, and its fields are the locals that it captured.
    Closure,
    /// A closure, then fewer arguments than it takes.
    Partial,
    /// Whether it was forced, then its value or the function that computes it.
    Lazy,
    /// Stands for a value of `let rec` until that is built.
    Placeholder,
    /// Its length counts bytes.
    String,
    Float,
}

/// An object's kind and tag: the half of its header that a pattern tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape(pub u32);

impl Shape {
    pub const CONS: Shape = Shape::constructor(ConstructorId::CONS);
    pub const ARRAY: Shape = Shape::new(Kind::Array, 0);
    pub const PARTIAL: Shape = Shape::new(Kind::Partial, 0);
    pub const LAZY: Shape = Shape::new(Kind::Lazy, 0);
    pub const PLACEHOLDER: Shape = Shape::new(Kind::Placeholder, 0);
    pub const STRING: Shape = Shape::new(Kind::String, 0);
    pub const FLOAT: Shape = Shape::new(Kind::Float, 0);

    pub const fn new(kind: Kind, tag: u32) -> Shape {
        Shape(tag << 4 | kind as u32)
    }

    pub const fn tuple(length: usize) -> Shape {
        Shape::new(Kind::Tuple, length as u32)
    }

    pub const fn constructor(id: ConstructorId) -> Shape {
        Shape::new(Kind::Constructor, id.0)
    }

    pub const fn kind(self) -> Kind {
        match self.0 & 0xf {
            0 => Kind::Tuple,
            1 => Kind::Constructor,
            2 => Kind::Record,
            3 => Kind::Array,
            4 => Kind::Closure,
            5 => Kind::Partial,
            6 => Kind::Lazy,
            7 => Kind::Placeholder,
            8 => Kind::String,
            _ => Kind::Float,
        }
    }

    pub const fn is(self, kind: Kind) -> bool {
        self.0 & 0xf == kind as u32
    }

    pub const fn tag(self) -> u32 {
        self.0 >> 4
    }

    /// Whether the object's words are values rather than raw bytes.
    pub(crate) const fn has_fields(self) -> bool {
        self.0 & 0xf < Kind::String as u32
    }
}
