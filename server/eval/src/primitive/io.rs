//! Input, output, and the ways for the library to end a run.

use super::{Console, ConstructorId, Fault, Value, World, expect, int, primitives};

primitives! {
    "print_string" (world, text) => print(world, text, Console::write),
    "prerr_string" (world, text) => print(world, text, Console::write_error),
    "flush" (world, _) => {
        world.console.flush();
        Ok(Value::UNIT)
    },
    "read_line" (world, _) => match world.console.read_line() {
        Some(line) => world.new_string(&line),
        None => Err(Fault::Raise(Value::constructor(ConstructorId::END_OF_FILE))),
    },
    "exit" (_, status) => Err(Fault::Exit(int(status)? as u8)),
}

fn print(
    world: &mut World,
    text: Value,
    write: fn(&mut Console, &[u8]) -> Result<(), Fault>,
) -> Result<Value, Fault> {
    world.scanned(text)?;
    write(&mut world.console, expect(text, "a string", world.heap.as_bytes(text))?)?;
    Ok(Value::UNIT)
}
