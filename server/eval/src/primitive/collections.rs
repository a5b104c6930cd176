//! Lists and arrays.

use super::{Fault, Shape, Value, World, int, primitives};

primitives! {
    "list_append" (world, front, back) => {
        let items = world.items(front)?;
        if back != Value::NIL {
            world.object(back, Shape::CONS, "a list")?;
        }
        Ok(world.heap.list(&items, back))
    },
    "list_reverse" (world, list) => {
        let items = world.items(list)?;
        Ok(items.into_iter().fold(Value::NIL, |tail, head| world.heap.cons(head, tail)))
    },

    "array_length" (world, a) => Ok(Value::int(world.heap.length(array(world, a)?) as i64)),
    "array_get" (world, a, index) => {
        let position = element(world, a, index)?;
        Ok(world.heap.field(a, position))
    },
    "array_set" (world, a, index, value) => {
        let position = element(world, a, index)?;
        world.heap.set_field(a, position, value);
        Ok(Value::UNIT)
    },
    "array_make" (world, length, value) => {
        let length = usize::try_from(int(length)?).map_err(|_| world.invalid_argument("Array.make"))?;
        world.pay_for(length)?;
        Ok(world.heap.filled(Shape::ARRAY, length, value))
    },
    "array_of_list" (world, list) => {
        let items = world.items(list)?;
        Ok(world.heap.block(Shape::ARRAY, &items))
    },
}

/// `index` as a position in the array `a`.
pub(crate) fn element(world: &mut World, a: Value, index: Value) -> Result<usize, Fault> {
    world.position(array(world, a)?, index)
}

fn array(world: &World, value: Value) -> Result<Value, Fault> {
    world.object(value, Shape::ARRAY, "an array")
}
