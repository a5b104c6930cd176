//! OCaml's structural comparison.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{ConstructorId, Fault, Kind, Origin, Value, World, primitives};
use crate::limits::Limit;

primitives! {
    "equal" (world, a, b) => test(world, a, b, Orderings::EQUAL),
    "not_equal" (world, a, b) => test(world, a, b, Orderings::EQUAL.complement()),
    "less" (world, a, b) => test(world, a, b, Orderings::LESS),
    "less_equal" (world, a, b) => test(world, a, b, Orderings::AT_MOST),
    "greater" (world, a, b) => test(world, a, b, Orderings::GREATER),
    "greater_equal" (world, a, b) => test(world, a, b, Orderings::AT_LEAST),
    "compare" (world, a, b) => {
        if Value::are_ints(a, b) {
            return Ok(Value::int(a.0.cmp(&b.0) as i64));
        }
        Ok(Value::int(compare(world, a, b, true)?.map_or(0, |ordering| ordering as i64)))
    },
    "same" (_, a, b) => Ok(Value::bool(a == b)),
    "not_same" (_, a, b) => Ok(Value::bool(a != b)),
}

/// The outcomes that make a comparison true: any of less, equal, greater and unordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Orderings(u8);

impl Orderings {
    const LESS: Orderings = Orderings(0b001);
    pub const EQUAL: Orderings = Orderings(0b010);
    pub const GREATER: Orderings = Orderings(0b100);
    const AT_MOST: Orderings = Orderings(0b011);
    const AT_LEAST: Orderings = Orderings(0b110);

    pub fn of_primitive(name: &str) -> Option<Orderings> {
        Some(match name {
            "equal" => Orderings::EQUAL,
            "not_equal" => Orderings::EQUAL.complement(),
            "less" => Orderings::LESS,
            "less_equal" => Orderings::AT_MOST,
            "greater" => Orderings::GREATER,
            "greater_equal" => Orderings::AT_LEAST,
            _ => return None,
        })
    }

    pub const fn complement(self) -> Orderings {
        Orderings(self.0 ^ 0b1111)
    }

    #[inline(always)]
    pub fn hold_for_ints(self, a: i64, b: i64) -> bool {
        self.0 >> (u8::from(a >= b) + u8::from(a > b)) & 1 != 0
    }

    pub fn hold(self, world: &mut World, a: Value, b: Value) -> Result<bool, Fault> {
        let floats = || world.heap.as_float(a).zip(world.heap.as_float(b));
        let ordering = if let Some((a, b)) = a.as_char().zip(b.as_char()) {
            Some(a.cmp(&b))
        } else if let Some((a, b)) = floats() {
            a.partial_cmp(&b)
        } else {
            compare(world, a, b, false)?
        };
        Ok(self.0 >> ordering.map_or(3, |it| it as i8 + 1) & 1 != 0)
    }
}

fn test(world: &mut World, a: Value, b: Value, accepted: Orderings) -> Result<Value, Fault> {
    accepted.hold(world, a, b).map(Value::bool)
}

/// None if a NaN leaves the two unordered. A total comparison puts NaN first instead, and takes a
/// value to equal itself without looking inside.
fn compare(
    world: &mut World,
    mut a: Value,
    mut b: Value,
    is_total: bool,
) -> Result<Option<Ordering>, Fault> {
    // Pairs of objects, each with the next field to compare.
    let mut pending = SmallVec::<[(Value, Value, usize); 8]>::new();
    loop {
        if Value::are_ints(a, b) && a != b {
            return Ok(Some(a.0.cmp(&b.0)));
        }
        if !(a == b && (is_total || !a.is_pointer())) {
            match compare_heads(world, a, b, is_total)? {
                Some(Ordering::Equal) if !world.heap.fields(a).is_empty() => {
                    pending.push((a, b, 0))
                }
                Some(Ordering::Equal) => {}
                decided => return Ok(decided),
            }
        }
        let Some((left, right, index)) = pending.pop() else { return Ok(Some(Ordering::Equal)) };
        if index + 1 < world.heap.length(left) {
            pending.push((left, right, index + 1));
        }
        if pending.len() > world.heap.space.stack_words / 3 {
            return Err(Fault::Limit(Limit::Memory));
        }
        world.meter.spend(1)?;
        (a, b) = (world.heap.field(left, index), world.heap.field(right, index));
    }
}

/// Compares all but the fields. If that gives `Equal`, the two have equally many.
fn compare_heads(
    world: &mut World,
    a: Value,
    b: Value,
    is_total: bool,
) -> Result<Option<Ordering>, Fault> {
    if a.as_char().is_some() && b.as_char().is_some() {
        return Ok(Some(a.0.cmp(&b.0)));
    }
    if let (Some(left), Some(right)) = (world.heap.constructor_of(a), world.heap.constructor_of(b))
    {
        let by_argument = a.is_pointer().cmp(&b.is_pointer());
        return Ok(Some(by_argument.then_with(|| compare_constructors(world, left, right))));
    }
    let heap = &world.heap;
    if let (Some(a), Some(b)) = (heap.as_float(a), heap.as_float(b)) {
        return Ok(a.partial_cmp(&b).or_else(|| is_total.then(|| b.is_nan().cmp(&a.is_nan()))));
    }
    if let (Some(left), Some(right)) = (heap.as_bytes(a), heap.as_bytes(b)) {
        let (ordering, length) = (left.cmp(right), left.len().min(right.len()));
        world.pay_for(length / 64)?;
        return Ok(Some(ordering));
    }
    let is_function = |value| match heap.shape(value).map(|shape| shape.kind()) {
        Some(Kind::Closure | Kind::Partial) => true,
        Some(Kind::Lazy) => heap.field(value, 0) == Value::FALSE,
        _ => false,
    };
    if is_function(a) || is_function(b) {
        return Err(world.invalid_argument("compare: functional value"));
    }
    match (heap.shape(a), heap.shape(b)) {
        (Some(left), Some(right)) if left == right => Ok(Some(heap.length(a).cmp(&heap.length(b)))),
        _ => Err(Fault::Incomparable(a, b)),
    }
}

fn compare_constructors(world: &World, a: ConstructorId, b: ConstructorId) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }
    let key = |id| {
        let constructor = world.shapes.constructor(id);
        let rank = if let Origin::Variant(rank) = constructor.origin { Some(rank) } else { None };
        (rank, &constructor.name, id.0)
    };
    key(a).cmp(&key(b))
}
