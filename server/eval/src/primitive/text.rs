//! Characters and strings.

use syntax::literal;

use super::{Fault, MAX_ARRAY_LENGTH, Value, World, char, int, primitives};

primitives! {
    "char_code" (_, c) => Ok(Value::int(char(c)?.into())),
    "char_of_code" (_, code) => Ok(Value::char(int(code)? as u8)),
    "char_escaped" (world, c) => world.new_string(escaped(&[char(c)?], b'\'').as_bytes()),

    "string_length" (world, text) => Ok(Value::int(world.bytes(text)?.len() as i64)),
    "string_get" (world, text, index) => character(world, text, index),
    "string_append" (world, a, b) => {
        world.pay_for((world.bytes(a)?.len() + world.bytes(b)?.len()) / 8)?;
        let joined = [world.bytes(a)?, world.bytes(b)?].concat();
        Ok(world.heap.string(&joined))
    },
    "string_make" (world, length, c) => {
        let length = world.size(length, MAX_ARRAY_LENGTH * 8 - 1, "Bytes.create")?;
        world.pay_for(length / 8)?;
        Ok(world.heap.string(&vec![char(c)?; length]))
    },
    "string_of_chars" (world, list) => {
        let bytes: Result<Vec<_>, _> = world.items(list)?.into_iter().map(char).collect();
        world.new_string(&bytes?)
    },
    "string_sub" (world, text, start, count) => {
        world.bytes(text)?;
        let span = world.span(text, [start, count], "String.sub / Bytes.sub")?;
        world.pay_for(span.len() / 8)?;
        let part = world.bytes(text)?[span].to_vec();
        Ok(world.heap.string(&part))
    },
    "string_concat" (world, separator, list) => concat(world, separator, list),
    "string_escaped" (world, text) => {
        world.pay_for(world.bytes(text)?.len() / 2)?;
        let written = escaped(world.bytes(text)?, b'"');
        let is_plain = written.len() == world.heap.length(text);
        Ok(if is_plain { text } else { world.heap.string(written.as_bytes()) })
    },
}

pub(crate) fn character(world: &mut World, text: Value, index: Value) -> Result<Value, Fault> {
    world.bytes(text)?;
    let position = world.position(text, index)?;
    Ok(Value::char(world.bytes(text)?[position]))
}

pub(super) fn escaped(bytes: &[u8], quote: u8) -> String {
    let mut text = String::new();
    bytes.iter().for_each(|byte| literal::escape_byte(*byte, quote, &mut text));
    text
}

fn concat(world: &mut World, separator: Value, list: Value) -> Result<Value, Fault> {
    let (gap, items) = (world.bytes(separator)?.len(), world.items(list)?);
    let lengths = items.iter().map(|item| Ok(world.bytes(*item)?.len() + gap));
    world.pay_for(lengths.sum::<Result<usize, Fault>>()? / 8)?;
    let parts: Result<Vec<_>, _> = items.iter().map(|item| world.bytes(*item)).collect();
    let joined = parts?.join(world.bytes(separator)?);
    Ok(world.heap.string(&joined))
}
