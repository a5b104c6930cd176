//! Lists and arrays.

use super::{Fault, MAX_ARRAY_LENGTH, Shape, Value, World, primitives};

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
        let length = world.size(length, MAX_ARRAY_LENGTH, "Array.make")?;
        world.pay_for(length)?;
        Ok(world.heap.filled(Shape::ARRAY, length, value))
    },
    "array_of_list" (world, list) => {
        let items = world.items(list)?;
        Ok(world.heap.block(Shape::ARRAY, &items))
    },
    "array_sub" (world, a, start, count) => {
        let span = world.span(array(world, a)?, [start, count], "Array.sub")?;
        world.pay_for(span.len())?;
        let elements = world.heap.fields(a)[span].to_vec();
        Ok(world.heap.block(Shape::ARRAY, &elements))
    },
    "array_concat" (world, list) => {
        let arrays = world.items(list)?;
        let lengths = arrays.iter().map(|a| Ok(world.heap.length(array(world, *a)?)));
        world.pay_for(lengths.sum::<Result<usize, Fault>>()?)?;
        let elements: Vec<_> = arrays.iter().flat_map(|a| world.heap.fields(*a)).copied().collect();
        Ok(world.heap.block(Shape::ARRAY, &elements))
    },
    "array_blit" (world, source, from, target, to, count) => {
        let from = world.span(array(world, source)?, [from, count], "Array.blit")?;
        let to = world.span(array(world, target)?, [to, count], "Array.blit")?;
        world.pay_for(from.len())?;
        let elements = world.heap.fields(source)[from].to_vec();
        to.zip(elements).for_each(|(index, element)| world.heap.set_field(target, index, element));
        Ok(Value::UNIT)
    },
}

/// `index` as a position in the array `a`.
pub(crate) fn element(world: &mut World, a: Value, index: Value) -> Result<usize, Fault> {
    world.position(array(world, a)?, index)
}

fn array(world: &World, value: Value) -> Result<Value, Fault> {
    world.object(value, Shape::ARRAY, "an array")
}
