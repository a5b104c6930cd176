//! The hot loop. It handles the common case of each instruction, and leaves the rest to `rare`.

use super::{Chain, Frame, Machine, TailCalls, TailSite, WINDOW};
use crate::code::{Entry, FINISH_TAIL_CALLS, Instruction};
use crate::limits::MAX_CALL_DEPTH;
use crate::primitive::{Fault, Kind, Shape, Value};
use crate::record::{Sample, Site};

pub(super) enum Exit {
    /// Go on at `pc` after housekeeping.
    Housekeep,
    /// The instruction before `pc` has not been carried out.
    Rare,
}

#[inline(always)]
fn window(stack: &mut [Value], base: usize) -> &mut [Value; WINDOW] {
    match stack[base..].first_chunk_mut() {
        Some(window) => window,
        None => unreachable!("the stack always has a window of room"),
    }
}

impl Machine {
    pub(super) fn dispatch(&mut self) -> Result<Exit, Fault> {
        let Machine { code, world, constants, recorder, stack, frames, tail_calls, .. } = self;
        let (instructions, entries, stack) =
            (&code.instructions[..], &code.entries[..], &mut stack[..]);
        let (mut pc, mut base, room) = (self.pc, self.base, self.room);
        let mut registers = window(stack, base);

        macro_rules! r {
            ($register:expr) => {
                registers[usize::from($register)]
            };
        }
        macro_rules! or_rare {
            ($is_common:expr) => {
                if !$is_common {
                    break Ok(Exit::Rare);
                }
            };
        }
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    pc = $target as usize;
                }
            };
        }
        macro_rules! spend_and_jump {
            ($cost:expr, $target:expr) => {{
                pc = $target as usize;
                world.meter.slice -= i64::from($cost);
                if world.meter.slice < 0 {
                    break Ok(Exit::Housekeep);
                }
            }};
        }
        macro_rules! call {
            ($frame:expr, $entry:expr) => {{
                let entry: Entry = $entry;
                frames.push(Frame { pc: pc as u32, base: base as u32 });
                base += usize::from($frame);
                spend_and_jump!(entry.cost, entry.start);
                if base >= room || frames.len() > MAX_CALL_DEPTH {
                    break Ok(Exit::Housekeep);
                }
                registers = window(stack, base);
            }};
        }
        macro_rules! tail_call {
            ($frame:expr, $count:expr, $entry:expr) => {{
                let entry: Entry = $entry;
                for index in 0..$count + 1 {
                    r!(index) = r!($frame.wrapping_add(index));
                }
                spend_and_jump!(entry.cost, entry.start);
            }};
        }
        /// The entry of a closure that takes exactly this many arguments.
        macro_rules! exact_entry {
            ($closure:expr, $count:expr) => {
                match world.heap.shape($closure) {
                    Some(shape)
                        if shape.is(Kind::Closure)
                            && entries[shape.tag() as usize].arity == $count =>
                    {
                        entries[shape.tag() as usize]
                    }
                    _ => break Ok(Exit::Rare),
                }
            };
        }
        macro_rules! arithmetic {
            ($to:expr, $a:expr, $b:expr, $operation:expr) => {{
                let (a, b): (Value, Value) = ($a, $b);
                or_rare!(Value::are_ints(a, b));
                r!($to) = Value($operation(a.0, b.0));
            }};
        }

        let exit = loop {
            let instruction = &instructions[pc];
            pc += 1;
            match *instruction {
                Instruction::Move { to, from } => r!(to) = r!(from),
                Instruction::Immediate { to, immediate } => r!(to) = Value(immediate.into()),
                Instruction::Constant { to, slot } => r!(to) = constants[slot as usize],
                Instruction::Captured { to, index } => {
                    r!(to) = world.heap.field(r!(0u16), index.into())
                }

                // An integer's word is twice its number.
                Instruction::Add { to, a, b } => arithmetic!(to, r!(a), r!(b), i64::wrapping_add),
                Instruction::Subtract { to, a, b } => {
                    arithmetic!(to, r!(a), r!(b), i64::wrapping_sub)
                }
                Instruction::Multiply { to, a, b } => {
                    arithmetic!(to, r!(a), r!(b), |a: i64, b: i64| a.wrapping_mul(b >> 1));
                }
                Instruction::Divide { to, a, b } => {
                    or_rare!(r!(b).0 > 0);
                    arithmetic!(to, r!(a), r!(b), |a: i64, b: i64| (a / b) << 1);
                }
                Instruction::Modulo { to, a, b } => {
                    or_rare!(r!(b).0 > 0);
                    arithmetic!(to, r!(a), r!(b), |a: i64, b: i64| a % b);
                }
                Instruction::AddImmediate { to, a, immediate } => {
                    or_rare!(r!(a).is_int());
                    r!(to) = Value(r!(a).0.wrapping_add(immediate.into()));
                }
                Instruction::MultiplyBy { to, a, number } => {
                    or_rare!(r!(a).is_int());
                    r!(to) = Value(r!(a).0.wrapping_mul(number.into()));
                }
                Instruction::DivideBy { to, a, number } => {
                    or_rare!(r!(a).is_int());
                    r!(to) = Value::int((r!(a).0 >> 1) / i64::from(number));
                }
                Instruction::ModuloBy { to, a, number } => {
                    or_rare!(r!(a).is_int());
                    r!(to) = Value::int((r!(a).0 >> 1) % i64::from(number));
                }
                Instruction::Compare { to, a, b, accepted } => {
                    or_rare!(Value::are_ints(r!(a), r!(b)));
                    r!(to) = Value::bool(accepted.hold_for_ints(r!(a).0, r!(b).0));
                }
                Instruction::Primitive { to, first, primitive } => {
                    let primitive = code.primitives[primitive as usize];
                    match (primitive.run)(
                        world,
                        &registers[usize::from(first)..][..primitive.arity],
                    ) {
                        Ok(result) => r!(to) = result,
                        Err(fault) => break Err(fault),
                    }
                    if world.heap.wants_collection() {
                        break Ok(Exit::Housekeep);
                    }
                }

                Instruction::Block { to, first, length, shape } => {
                    r!(to) =
                        world.heap.block(shape, &registers[usize::from(first)..][..length.into()]);
                }
                Instruction::Cons { to, head, tail } => {
                    r!(to) = world.heap.cons(r!(head), r!(tail))
                }
                Instruction::Field { to, object, index } => {
                    r!(to) = world.heap.field(r!(object), index.into())
                }
                Instruction::GetField { to, record, index, shape } => {
                    or_rare!(world.heap.has_shape(r!(record), shape));
                    r!(to) = world.heap.field(r!(record), index.into());
                }
                Instruction::SetField { record, from, index, shape } => {
                    or_rare!(world.heap.has_shape(r!(record), shape));
                    world.heap.set_field(r!(record), index.into(), r!(from));
                }

                Instruction::Jump { target } => pc = target as usize,
                Instruction::Loop { target, cost } => spend_and_jump!(cost, target),
                Instruction::JumpIf { condition, is, target } => {
                    or_rare!(r!(condition) == Value::TRUE || r!(condition) == Value::FALSE);
                    jump_if!(r!(condition) == Value::bool(is), target);
                }
                Instruction::JumpIfCompare { a, b, accepted, target } => {
                    or_rare!(Value::are_ints(r!(a), r!(b)));
                    jump_if!(accepted.hold_for_ints(r!(a).0, r!(b).0), target);
                }
                Instruction::JumpIfCompareInt { a, immediate, accepted, target } => {
                    or_rare!(r!(a).is_int());
                    jump_if!(accepted.hold_for_ints(r!(a).0, immediate.into()), target);
                }
                Instruction::UnlessImmediate { value, immediate, target } => {
                    jump_if!(r!(value) != Value(immediate.into()), target);
                }
                Instruction::UnlessShape { value, shape, target } => {
                    jump_if!(!world.heap.has_shape(r!(value), shape), target);
                }
                Instruction::UnlessCons { value, parts, target } => {
                    match world.heap.as_cons(r!(value)) {
                        Some((head, tail)) => (r!(parts), r!(parts.wrapping_add(1))) = (head, tail),
                        None => pc = target as usize,
                    }
                }
                Instruction::UnlessArray { value, length, target } => {
                    let is_array = world.heap.has_shape(r!(value), Shape::ARRAY);
                    jump_if!(
                        !is_array || world.heap.length(r!(value)) != usize::from(length),
                        target
                    );
                }
                Instruction::UnlessInRange { value, low, high, target } => {
                    jump_if!(
                        !r!(value).as_char().is_some_and(|it| (low..=high).contains(&it)),
                        target
                    );
                }

                Instruction::Call { frame, count } => call!(frame, exact_entry!(r!(frame), count)),
                Instruction::CallKnown { frame, function } => {
                    call!(frame, entries[function as usize])
                }
                Instruction::TailCall { frame, count } => {
                    tail_call!(frame, count, exact_entry!(r!(frame), count));
                }
                Instruction::TailCallKnown { frame, count, function } => {
                    tail_call!(frame, count, entries[function as usize]);
                }
                Instruction::Return { from } => {
                    r!(0u16) = r!(from);
                    let Some(frame) = frames.pop() else { unreachable!("the first frame halts") };
                    (pc, base) = (frame.pc as usize, frame.base as usize);
                    registers = window(stack, base);
                }

                Instruction::Record { from, site } => {
                    recorder.record(
                        site,
                        Sample { value: r!(from), time: world.heap.history.tick() },
                        1,
                    );
                }
                Instruction::NoteTailCall { site } => tail_calls.note(frames, base, site, pc - 1),

                _ => break Ok(Exit::Rare),
            }
        };
        (self.pc, self.base) = (pc, base);
        exit
    }
}

impl TailCalls {
    #[inline]
    fn note(&mut self, frames: &mut [Frame], base: usize, site: Site, pc: usize) {
        let depth = frames.len() as u32;
        if let Some(frame) = frames.last_mut().filter(|frame| frame.pc != FINISH_TAIL_CALLS) {
            let (return_pc, first_site) = (frame.pc, self.sites.len() as u32);
            self.chains.push(Chain { return_pc, base: base as u32, depth, first_site });
            frame.pc = FINISH_TAIL_CALLS;
        }
        let first = self.chains.last().map_or(0, |chain| chain.first_site as usize);
        let chain = &mut self.sites[first..];
        match chain.iter().rposition(|noted| noted.site == site) {
            Some(index) => {
                chain[index].count += 1;
                // The latest goes last, which is the order that an error lists them in.
                (index + 1..chain.len()).for_each(|later| chain.swap(later - 1, later));
            }
            None => self.sites.push(TailSite { site, pc: pc as u32, count: 1 }),
        }
    }
}
