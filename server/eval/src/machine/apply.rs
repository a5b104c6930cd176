//! Calls whose number of arguments is not what the function takes.

use super::WINDOW;
use crate::code::Register;
use crate::primitive::{Heap, Shape, Value};

pub(super) type Registers = [Value; WINDOW];

/// Replaces the partial application in `frame` by its closure and the arguments that it holds, ahead
/// of the `count` that follow it. Returns the closure's shape, and the new count.
#[inline(always)]
pub(super) fn spread(
    registers: &mut Registers,
    heap: &Heap,
    frame: Register,
    count: Register,
) -> (Shape, Register) {
    let at = |index: Register| usize::from(frame.wrapping_add(index));
    let held = heap.contents(registers[at(0)]);
    let shift = (held.len() - 1) as Register;
    match count {
        1 => registers[at(shift + 1)] = registers[at(1)],
        _ => (1..count + 1).rev().for_each(|it| registers[at(it + shift)] = registers[at(it)]),
    }
    match *held {
        [closure, a] => (registers[at(0)], registers[at(1)]) = (closure, a),
        [closure, a, b] => (registers[at(0)], registers[at(1)], registers[at(2)]) = (closure, a, b),
        _ => (0..).zip(held).for_each(|(index, value)| registers[at(index)] = *value),
    }
    (heap.shape(held[0]).unwrap_or(Shape::PARTIAL), count + shift)
}

/// Turns `f a… rest…`, where `f` takes `arity` of the `count` arguments, into `n rest… f a…`, where
/// `n` counts the rest. Returns the register of `f`.
#[inline(always)]
pub(super) fn set_rest_aside(registers: &mut Registers, arity: u16, count: u16) -> Register {
    let (rest, at) = (count - arity, usize::from);
    if rest == 1 {
        let last = registers[at(count)];
        (0..count).rev().for_each(|it| registers[at(it.wrapping_add(2))] = registers[at(it)]);
        registers[1] = last;
    } else {
        registers.copy_within(..=at(count), 1);
        registers[1..=at(count) + 1].rotate_right(at(rest));
    }
    registers[0] = Value::int(rest.into());
    rest + 1
}
