//! Strings, input and output.

use super::{ConstructorId, Fault, Value, expect, int, primitives};

primitives! {
    "string_length" (world, text) => Ok(Value::int(world.bytes(text)?.len() as i64)),
    "string_get" (world, text, index) => {
        world.bytes(text)?;
        let position = world.position(text, index)?;
        Ok(Value::char(world.bytes(text)?[position]))
    },
    "string_append" (world, a, b) => {
        let joined = [world.bytes(a)?, world.bytes(b)?].concat();
        world.new_string(&joined)
    },
    "string_of_int" (world, number) => world.new_string(int(number)?.to_string().as_bytes()),

    "print_string" (world, text) => {
        let bytes = expect(text, "a string", world.heap.as_bytes(text))?;
        world.console.write(bytes)?;
        world.pay_for(bytes.len() / 8)?;
        Ok(Value::UNIT)
    },
    "read_line" (world, _) => match world.console.read_line() {
        Some(line) => world.new_string(&line),
        None => Err(Fault::Raise(Value::constructor(ConstructorId::END_OF_FILE))),
    },
}
