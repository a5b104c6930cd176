//! Calls whose number of arguments is not what the function takes.

use super::WINDOW;
use crate::code::{Entry, Register};
use crate::primitive::{Heap, Shape, Value};

pub(super) type Registers = [Value; WINDOW];

/// Readies the closure or partial application in register 0 for the `count` arguments after it.
///
/// With too few, it leaves a partial application in register 0 and returns none. Otherwise it returns
/// the function to start, and the register where that function's frame begins. With too many
/// arguments that is not 0: below it stand the number of those left over, and then those arguments.
#[inline(always)]
pub(super) fn enter(
    registers: &mut Registers,
    heap: &mut Heap,
    entries: &[Entry],
    mut count: Register,
) -> Option<(Entry, Register)> {
    macro_rules! r {
        ($register:expr) => {
            registers[usize::from($register)]
        };
    }
    if heap.has_shape(r!(0u16), Shape::PARTIAL) {
        let held = heap.contents(r!(0u16));
        let shift = (held.len() - 1) as Register;
        for index in (1..count + 1).rev() {
            r!(index.wrapping_add(shift)) = r!(index);
        }
        (0..shift + 1).zip(held).for_each(|(index, value)| r!(index) = *value);
        count += shift;
    }
    let entry = entries[heap.shape(r!(0u16)).map_or(0, Shape::tag) as usize];
    let Some(rest) = count.checked_sub(entry.arity) else {
        r!(0u16) = heap.block(Shape::PARTIAL, &registers[..=usize::from(count)]);
        return None;
    };
    if rest == 0 {
        return Some((entry, 0));
    }
    // From `f a… rest…`, by way of `f a… rest… f a…`, to `n rest… f a…`.
    for index in 0..entry.arity + 1 {
        r!(count.wrapping_add(1 + index)) = r!(index);
    }
    for index in 1..count + 2 {
        r!(index) = r!(index.wrapping_add(entry.arity));
    }
    r!(0u16) = Value::int(rest.into());
    Some((entry, rest + 1))
}
