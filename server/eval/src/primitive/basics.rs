//! Booleans, pairs, refs, exceptions and lazy values.

use super::{Fault, Shape, Value, World, bool, int, primitives};

primitives! {
    "identity" (_, value) => Ok(value),
    "ignore" (_, _) => Ok(Value::UNIT),
    "raise" (_, exception) => Err(Fault::Raise(exception)),

    "not" (_, a) => Ok(Value::bool(!bool(a)?)),
    // An evaluator that sees both operands must not evaluate the second unless it is needed.
    "and" (_, a, b) => Ok(if bool(a)? { b } else { a }),
    "or" (_, a, b) => Ok(if bool(a)? { a } else { b }),

    "first" (world, pair) => Ok(world.heap.field(world.object(pair, Shape::tuple(2), "a pair")?, 0)),
    "second" (world, pair) => Ok(world.heap.field(world.object(pair, Shape::tuple(2), "a pair")?, 1)),

    "ref" (world, contents) => Ok(world.heap.block(Shape::REF, &[contents])),
    "deref" (world, cell) => Ok(world.heap.field(world.object(cell, Shape::REF, "a ref")?, 0)),
    "assign" (world, cell, contents) => {
        world.heap.set_field(world.object(cell, Shape::REF, "a ref")?, 0, contents);
        Ok(Value::UNIT)
    },

    "increment" (world, cell) => step(world, cell, 1),
    "decrement" (world, cell) => step(world, cell, -1),

    "lazy_is_forced" (world, delayed) => Ok(world.heap.field(lazy(world, delayed)?, 0)),
    "lazy_contents" (world, delayed) => Ok(world.heap.field(lazy(world, delayed)?, 1)),
    "lazy_set_thunk" (world, delayed, thunk) => set_lazy(world, delayed, false, thunk),
    "lazy_set_value" (world, delayed, value) => set_lazy(world, delayed, true, value),
}

fn step(world: &mut World, cell: Value, by: i64) -> Result<Value, Fault> {
    let contents = world.heap.field(world.object(cell, Shape::REF, "a ref")?, 0);
    world.heap.set_field(cell, 0, Value::int(int(contents)? + by));
    Ok(Value::UNIT)
}

fn lazy(world: &World, value: Value) -> Result<Value, Fault> {
    world.object(value, Shape::LAZY, "a lazy value")
}

fn set_lazy(
    world: &mut World,
    delayed: Value,
    is_forced: bool,
    contents: Value,
) -> Result<Value, Fault> {
    let delayed = lazy(world, delayed)?;
    world.heap.set_field(delayed, 0, Value::bool(is_forced));
    world.heap.set_field(delayed, 1, contents);
    Ok(Value::UNIT)
}
