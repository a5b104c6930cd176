//! Calls whose number of arguments is not what the function takes.

use super::{Frame, Machine, Stop};
use crate::code::{APPLY_TO_REST, Register};
use crate::primitive::{Kind, Shape, Value};

impl Machine {
    pub(super) fn call(&mut self, frame: Register, count: usize) -> Result<(), Stop> {
        self.check_callee(frame)?;
        self.frames.push(Frame { pc: self.pc as u32, base: self.base as u32 });
        self.base += usize::from(frame);
        self.enter(count);
        Ok(())
    }

    pub(super) fn tail_call(&mut self, frame: Register, count: usize) -> Result<(), Stop> {
        self.check_callee(frame)?;
        let start = self.base + usize::from(frame);
        self.stack.copy_within(start..=start + count, self.base);
        self.enter(count);
        Ok(())
    }

    /// The frame holds how many arguments are left, those arguments, and then the function.
    pub(super) fn apply_to_rest(&mut self) -> Result<(), Stop> {
        let count = self.stack[self.base].as_int().unwrap_or(0) as usize;
        self.stack[self.base] = self.stack[self.base + count + 1];
        self.check_callee(0)?;
        self.enter(count);
        Ok(())
    }

    fn check_callee(&mut self, register: Register) -> Result<(), Stop> {
        let callee = *self.register(register);
        match self.world.heap.shape(callee).map(Shape::kind) {
            Some(Kind::Closure | Kind::Partial) => Ok(()),
            _ => Err(Stop::NotAFunction(callee)),
        }
    }

    /// Starts the function in register 0 on the `count` arguments after it.
    fn enter(&mut self, mut count: usize) {
        let (base, mut closure) = (self.base, self.stack[self.base]);
        if self.world.heap.has_shape(closure, Shape::PARTIAL) {
            let held = self.world.heap.length(closure) - 1;
            self.make_room(base + held + count);
            self.stack.copy_within(base + 1..=base + count, base + 1 + held);
            self.stack[base..=base + held].copy_from_slice(self.world.heap.fields(closure));
            (closure, count) = (self.stack[base], count + held);
        }
        let function = self.world.heap.shape(closure).map_or(0, Shape::tag);
        let entry = self.code.entries[function as usize];
        let arity = usize::from(entry.arity);
        if count < arity {
            self.stack[base] =
                self.world.heap.block(Shape::PARTIAL, &self.stack[base..=base + count]);
            let Some(frame) = self.frames.pop() else { unreachable!("the first frame halts") };
            (self.pc, self.base) = (frame.pc as usize, frame.base as usize);
            return;
        }
        if count > arity {
            let rest = count - arity;
            self.make_room(base + count + 1);
            self.stack[base + count + 1] = Value::int(rest as i64);
            // From `f a… rest… n` to `n rest… f a…`.
            self.stack[base..=base + count + 1].rotate_left(arity + 1);
            self.stack[base..=base + rest].rotate_right(1);
            self.frames.push(Frame { pc: APPLY_TO_REST, base: base as u32 });
            self.base += rest + 1;
        }
        self.pc = entry.start as usize;
        self.world.meter.slice -= i64::from(entry.cost);
    }
}
