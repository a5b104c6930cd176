//! Input, output, and the ways for the library to end a run.

use super::{Console, ConstructorId, Fault, Value, World, expect, int, primitives};
use crate::{Cause, Reason};

primitives! {
    "print_string" (world, text) => print(world, text, Console::write),
    "prerr_string" (world, text) => print(world, text, Console::write_error),
    "flush" (world, _) => {
        world.console.flush();
        Ok(Value::UNIT)
    },
    "read_line" (world, _) => match world.console.read_line() {
        Some(line) => world.new_string(&line),
        None => {
            world.has_wanted_input = matches!(world.console, Console::Captured(_));
            Err(Fault::Raise(Value::constructor(ConstructorId::END_OF_FILE)))
        }
    },
    "exit" (_, status) => Err(Fault::Exit(int(status)? as u8)),
}

impl World {
    /// The reason for `cause`, if that is a read in a run without input.
    pub fn lack_of_input(&self, cause: &Cause) -> Option<Reason> {
        let is_end_of_file = matches!(cause, Cause::Uncaught(it) if it == "End_of_file");
        (is_end_of_file && self.has_wanted_input).then_some(Reason::NoInput)
    }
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
