//! The operations that the library names with `external`. None of them calls a function, so any
//! evaluator can use them. Evaluation is untyped, so each checks its arguments.

mod basics;
mod collections;
mod compare;
mod floats;
mod format;
mod hash;
mod io;
mod numbers;
mod numerals;
mod pretty;
mod text;

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub(crate) use collections::element;
pub(crate) use compare::Orderings;
pub(crate) use numbers::{divide, modulo};
pub(crate) use text::character;

use crate::Console;
pub use crate::heap::Heap;
use crate::limits::Limit;
pub use crate::meter::Meter;
pub use crate::shapes::{Constructor, ConstructorId, Layout, Origin, Shapes};
pub use crate::value::{Kind, Shape, Value};
pub use format::argument_count;

pub struct Primitive {
    pub name: &'static str,
    pub arity: usize,
    /// Takes exactly `arity` arguments.
    pub run: fn(&mut World, &[Value]) -> Result<Value, Fault>,
}

/// Declares a group of primitives, each as `"name" (world, arguments…) => result`.
macro_rules! primitives {
    ($($name:literal ($world:pat $(, $argument:pat)*) => $body:expr,)*) => {
        pub(super) const PRIMITIVES: &[$crate::primitive::Primitive] = &[$(
            $crate::primitive::Primitive {
                name: $name,
                arity: [$(stringify!($argument)),*].len(),
                run: |$world, arguments| match *arguments {
                    [$($argument),*] => $body,
                    _ => unreachable!("`{}` was given the wrong number of arguments", $name),
                },
            },
        )*];
    };
}
use primitives;

const GROUPS: &[&[Primitive]] = &[
    basics::PRIMITIVES,
    collections::PRIMITIVES,
    compare::PRIMITIVES,
    floats::PRIMITIVES,
    format::PRIMITIVES,
    hash::PRIMITIVES,
    io::PRIMITIVES,
    numbers::PRIMITIVES,
    numerals::PRIMITIVES,
    pretty::PRIMITIVES,
    text::PRIMITIVES,
];

pub fn find(name: &str) -> Option<&'static Primitive> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Primitive>> =
        LazyLock::new(|| GROUPS.iter().copied().flatten().map(|it| (it.name, it)).collect());
    BY_NAME.get(name).copied()
}

/// Why an operation gave no value. Only `Raise` can be caught by the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Raise(Value),
    /// `expected` is a phrase such as "an integer".
    Wrong {
        expected: &'static str,
        found: Value,
    },
    Incomparable(Value, Value),
    Limit(Limit),
    /// The program called `exit` with this status.
    Exit(u8),
    /// OCaml could go on here. The value is a string that names what we lack.
    Unsupported(Value),
    Interrupted,
}

/// Everything that a primitive can touch.
#[derive(Default)]
pub struct World {
    pub heap: Heap,
    pub shapes: Shapes,
    pub console: Console,
    /// Whether the phrase has asked for a line, and the console has no input at all.
    pub has_wanted_input: bool,
    pub meter: Meter,
    /// What `Format` holds back from standard output and standard error.
    pub formatters: [pretty::Printer; 2],
}

/// How many words a primitive may copy or scan for the price of one step.
const WORDS_PER_STEP: usize = 4;

/// OCaml's `Sys.max_array_length`.
const MAX_ARRAY_LENGTH: usize = (1 << 54) - 1;

fn expect<T>(found: Value, expected: &'static str, read: Option<T>) -> Result<T, Fault> {
    read.ok_or(Fault::Wrong { expected, found })
}

pub(crate) fn int(value: Value) -> Result<i64, Fault> {
    expect(value, "an integer", value.as_int())
}

pub(crate) fn bool(value: Value) -> Result<bool, Fault> {
    let is_bool = value == Value::TRUE || value == Value::FALSE;
    expect(value, "a boolean", is_bool.then_some(value == Value::TRUE))
}

fn char(value: Value) -> Result<u8, Fault> {
    expect(value, "a character", value.as_char())
}

impl World {
    pub(crate) fn float(&self, value: Value) -> Result<f64, Fault> {
        expect(value, "a float", self.heap.as_float(value))
    }

    fn bytes(&self, value: Value) -> Result<&[u8], Fault> {
        expect(value, "a string", self.heap.as_bytes(value))
    }

    /// A string that is about to be read through.
    fn scanned(&mut self, value: Value) -> Result<&[u8], Fault> {
        self.pay_for(self.bytes(value)?.len() / 8)?;
        self.bytes(value)
    }

    fn object(&self, value: Value, shape: Shape, expected: &'static str) -> Result<Value, Fault> {
        expect(value, expected, self.heap.has_shape(value, shape).then_some(value))
    }

    fn items(&mut self, list: Value) -> Result<Vec<Value>, Fault> {
        let (mut items, mut rest) = (Vec::new(), list);
        while let Some((head, tail)) = self.heap.as_cons(rest) {
            items.push(head);
            rest = tail;
            // A cyclic list has no end.
            if !self.heap.could_hold(items.len()) {
                return Err(Fault::Limit(Limit::Memory));
            }
        }
        self.meter.spend(items.len())?;
        expect(rest, "a list", (rest == Value::NIL).then_some(items))
    }

    /// Pays for making or reading this many words, before the work is done.
    fn pay_for(&mut self, words: usize) -> Result<(), Fault> {
        if !self.heap.could_hold(words) {
            return Err(Fault::Limit(Limit::Memory));
        }
        self.meter.spend(words / WORDS_PER_STEP)
    }

    fn new_string(&mut self, bytes: &[u8]) -> Result<Value, Fault> {
        self.pay_for(bytes.len() / 8)?;
        Ok(self.heap.string(bytes))
    }

    fn raise(&mut self, exception: ConstructorId, message: &str) -> Fault {
        let message = self.heap.string(message.as_bytes());
        Fault::Raise(self.heap.block(Shape::constructor(exception), &[message]))
    }

    fn invalid_argument(&mut self, message: &str) -> Fault {
        self.raise(ConstructorId::INVALID_ARGUMENT, message)
    }

    fn unsupported(&mut self, feature: &str) -> Fault {
        Fault::Unsupported(self.heap.string(feature.as_bytes()))
    }

    /// The size of a new array or string. Beyond `most`, OCaml refuses it too.
    fn size(&mut self, size: Value, most: usize, function: &str) -> Result<usize, Fault> {
        let size = usize::try_from(int(size)?).ok().filter(|size| *size <= most);
        size.ok_or_else(|| self.invalid_argument(function))
    }

    /// `count` positions from `start` in an array or a string.
    fn span(
        &mut self,
        object: Value,
        [start, count]: [Value; 2],
        function: &str,
    ) -> Result<Range<usize>, Fault> {
        let length = self.heap.length(object);
        let start = self.size(start, length, function)?;
        Ok(start..start + self.size(count, length - start, function)?)
    }

    /// `index` as a position in an array or a string.
    fn position(&mut self, object: Value, index: Value) -> Result<usize, Fault> {
        let position =
            usize::try_from(int(index)?).ok().filter(|it| *it < self.heap.length(object));
        position.ok_or_else(|| self.invalid_argument("index out of bounds"))
    }
}
