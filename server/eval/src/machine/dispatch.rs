//! The hot loop. It handles the common case of each instruction, and leaves the rest to `rare`.

use std::hint::cold_path;

use super::apply::{Registers, set_rest_aside, spread};
use super::{Frame, Handler, Machine, WINDOW};
use crate::code::{Entry, Instruction};
use crate::primitive::{Fault, Kind, Shape, Value};

pub(super) enum Exit {
    /// Go on at `pc` after housekeeping.
    Housekeep,
    /// The instruction before `pc` has not been carried out.
    Rare,
}

#[inline(always)]
fn window(stack: &mut [Value], base: usize) -> &mut Registers {
    match stack.get_mut(base..base + WINDOW).map(<&mut Registers>::try_from) {
        Some(Ok(window)) => window,
        _ => unreachable!("the stack always has a window of room"),
    }
}

impl Machine {
    #[inline(never)]
    pub(super) fn dispatch(&mut self) -> Result<Exit, Fault> {
        use Instruction::*;
        let Machine {
            code, world, constants, recorder, stack, frames, handlers, tail_calls, ..
        } = self;
        let (instructions, stack) = (&code.instructions[..], &mut stack[..]);
        let (mut pc, mut base) = (self.pc, self.base);
        let mut registers = window(stack, base);

        macro_rules! r {
            ($register:expr) => {
                registers[usize::from($register)]
            };
        }
        macro_rules! exit_if {
            ($condition:expr, $exit:expr) => {
                if $condition {
                    cold_path();
                    break Ok($exit);
                }
            };
        }
        macro_rules! attempt {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(fault) => {
                        cold_path();
                        break Err(fault);
                    }
                }
            };
        }
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    // This keeps a real branch. A conditional move would make every later
                    // instruction wait for the condition.
                    std::hint::black_box(());
                    pc = $target as usize;
                }
            };
        }
        macro_rules! spend {
            ($cost:expr) => {{
                world.meter.slice -= i64::from($cost);
                exit_if!(world.meter.slice < 0, Exit::Housekeep);
            }};
        }
        macro_rules! push_frame {
            ($frame:expr) => {{
                frames.push(Frame { pc: pc as u32, base: base as u32 });
                base += usize::from($frame);
            }};
        }
        macro_rules! resume {
            ($frame:expr) => {{
                let Some(frame): Option<Frame> = $frame else {
                    unreachable!("the first frame halts")
                };
                (pc, base) = (frame.pc as usize, frame.base as usize);
                registers = window(stack, base);
            }};
        }
        /// Starts a function in a frame that was just pushed.
        macro_rules! start {
            ($entry:expr) => {{
                let entry: Entry = $entry;
                pc = entry.start as usize;
                spend!(entry.cost);
                exit_if!(
                    base >= self.room || frames.len() > world.heap.space.calls,
                    Exit::Housekeep
                );
                registers = window(stack, base);
            }};
        }
        /// Like `start`, for a function that takes fewer than the `$count` arguments in its frame.
        macro_rules! start_with_rest {
            ($entry:expr, $count:expr) => {{
                let offset = set_rest_aside(window(stack, base), $entry.arity, $count);
                pc = crate::code::APPLY_TO_REST as usize;
                push_frame!(offset);
                start!($entry);
            }};
        }
        macro_rules! move_frame_down {
            ($frame:expr, $count:expr) => {{
                (r!(0u16), r!(1u16)) = (r!($frame), r!($frame.wrapping_add(1)));
                if $count > 1 {
                    r!(2u16) = r!($frame.wrapping_add(2));
                    for index in 3..$count + 1 {
                        r!(index) = r!($frame.wrapping_add(index));
                    }
                }
            }};
        }
        /// The function that the call at `$frame` leads to, and how many arguments it then has.
        macro_rules! callee {
            ($frame:expr, $count:expr) => {{
                let (shape, count) = match world.heap.shape(r!($frame)) {
                    Some(shape) if shape.is(Kind::Closure) => (shape, $count),
                    Some(Shape::PARTIAL) => spread(registers, &world.heap, $frame, $count),
                    _ => break Ok(Exit::Rare),
                };
                (code.entries[shape.tag() as usize], count)
            }};
        }
        macro_rules! partial {
            ($frame:expr, $count:expr) => {
                world
                    .heap
                    .block(Shape::PARTIAL, &registers[usize::from($frame)..][..=$count.into()])
            };
        }
        macro_rules! tail_call {
            ($frame:expr, $count:expr) => {{
                let (entry, count) = callee!($frame, $count);
                if count < entry.arity {
                    r!(0u16) = partial!($frame, count);
                    resume!(frames.pop());
                    continue;
                }
                move_frame_down!($frame, count);
                if count == entry.arity {
                    pc = entry.start as usize;
                    spend!(entry.cost);
                } else {
                    start_with_rest!(entry, count);
                }
            }};
        }
        /// An integer's word is twice its number.
        macro_rules! integers {
            ($to:expr, $a:expr, $b:expr, $operation:expr) => {{
                let (a, b): (Value, Value) = ($a, $b);
                exit_if!(!Value::are_ints(a, b), Exit::Rare);
                r!($to) = Value($operation(a.0, b.0));
            }};
        }
        macro_rules! integer {
            ($to:expr, $a:expr, $operation:expr) => {{
                exit_if!(!r!($a).is_int(), Exit::Rare);
                r!($to) = Value($operation(r!($a).0));
            }};
        }
        macro_rules! floats {
            ($to:expr, $a:expr, $b:expr, $operation:expr) => {
                match (world.heap.as_float(r!($a)), world.heap.as_float(r!($b))) {
                    (Some(a), Some(b)) => r!($to) = world.heap.float($operation(a, b)),
                    _ => break Ok(Exit::Rare),
                }
            };
        }
        macro_rules! holds {
            ($a:expr, $b:expr, $accepted:expr) => {
                match ($a, $b) {
                    (a, b) if Value::are_ints(a, b) => $accepted.hold_for_ints(a.0, b.0),
                    (a, b) => attempt!($accepted.hold(world, a, b)),
                }
            };
        }
        macro_rules! probe {
            ($probe:expr, $from:expr) => {
                recorder.record($probe, $from.map(|it: u16| r!(it)), world.heap.history.tick(), 1)
            };
        }

        let exit = loop {
            let instruction = &instructions[pc];
            pc += 1;
            match *instruction {
                Move { to, from } => r!(to) = r!(from),
                MoveTwo { to, from } => {
                    r!(to[0]) = r!(from[0]);
                    r!(to[1]) = r!(from[1]);
                }
                Immediate { to, immediate } => r!(to) = Value(immediate.into()),
                Constant { to, slot } => r!(to) = constants[slot as usize],
                Captured { to, index } => r!(to) = world.heap.field(r!(0u16), index.into()),

                Add { to, a, b } => integers!(to, r!(a), r!(b), i64::wrapping_add),
                Subtract { to, a, b } => integers!(to, r!(a), r!(b), i64::wrapping_sub),
                Multiply { to, a, b } => {
                    integers!(to, r!(a), r!(b), |a: i64, b: i64| a.wrapping_mul(b >> 1))
                }
                Divide { to, a, b } => {
                    exit_if!(r!(b).0 <= 0, Exit::Rare);
                    integers!(to, r!(a), r!(b), |a: i64, b: i64| (a / b) << 1);
                }
                Modulo { to, a, b } => {
                    exit_if!(r!(b).0 <= 0, Exit::Rare);
                    integers!(to, r!(a), r!(b), |a: i64, b: i64| a % b);
                }
                AddImmediate { to, a, immediate } => {
                    integer!(to, a, |a: i64| a.wrapping_add(immediate.into()))
                }
                MultiplyBy { to, a, number } => {
                    integer!(to, a, |a: i64| a.wrapping_mul(number.into()))
                }
                DivideBy { to, a, number } => integer!(to, a, |a: i64| divide(a >> 1, number) << 1),
                ModuloBy { to, a, number } => {
                    integer!(to, a, |a: i64| a
                        - ((divide(a >> 1, number) * i64::from(number)) << 1));
                }
                FloatAdd { to, a, b } => floats!(to, a, b, |a, b| a + b),
                FloatSubtract { to, a, b } => floats!(to, a, b, |a, b| a - b),
                FloatMultiply { to, a, b } => floats!(to, a, b, |a, b| a * b),
                FloatDivide { to, a, b } => floats!(to, a, b, |a, b| a / b),
                Compare { to, a, b, accepted } => {
                    r!(to) = Value::bool(holds!(r!(a), r!(b), accepted))
                }
                Primitive { to, arguments: [a, b, c], primitive } => {
                    let (primitive, few) =
                        (code.primitives[usize::from(primitive)], [r!(a), r!(b), r!(c)]);
                    let all = few
                        .get(..primitive.arity)
                        .unwrap_or_else(|| &registers[a.into()..][..primitive.arity]);
                    r!(to) = attempt!((primitive.run)(world, all));
                    exit_if!(world.heap.wants_collection(), Exit::Housekeep);
                }

                Block { to, first, length, shape } => {
                    r!(to) =
                        world.heap.block(shape, &registers[usize::from(first)..][..length.into()]);
                }
                Cons { to, head, tail } => r!(to) = world.heap.cons(r!(head), r!(tail)),
                InitialiseField { object, index, from } => {
                    world.heap.initialise_field(r!(object), index.into(), r!(from))
                }
                GetField { to, record, index, shape } => {
                    exit_if!(!world.heap.has_shape(r!(record), shape), Exit::Rare);
                    r!(to) = world.heap.field(r!(record), index.into());
                }
                SetField { record, from, index, shape } => {
                    exit_if!(!world.heap.has_shape(r!(record), shape), Exit::Rare);
                    world.heap.set_field(r!(record), index.into(), r!(from));
                }
                GetElement { to, array, index } => {
                    exit_if!(!world.heap.has_element(r!(array), r!(index)), Exit::Rare);
                    r!(to) = world.heap.field(r!(array), (r!(index).0 >> 1) as usize);
                }
                GetByte { to, string, index } => match world.heap.byte(r!(string), r!(index)) {
                    Some(byte) => r!(to) = Value::char(byte),
                    None => break Ok(Exit::Rare),
                },
                SetElement { array, index, from } => {
                    exit_if!(!world.heap.has_element(r!(array), r!(index)), Exit::Rare);
                    world.heap.set_field(r!(array), (r!(index).0 >> 1) as usize, r!(from));
                }

                Jump { target } => pc = target as usize,
                Loop { target, cost } => {
                    pc = target as usize;
                    spend!(cost);
                }
                NextIndex { index, last, is_down, cost, target } => {
                    if r!(index) != r!(last) {
                        r!(index).0 += if is_down { Value::int(-1).0 } else { Value::int(1).0 };
                        pc = target as usize;
                        spend!(cost);
                    }
                }
                JumpIf { condition, is, target } => {
                    exit_if!(
                        r!(condition) != Value::TRUE && r!(condition) != Value::FALSE,
                        Exit::Rare
                    );
                    jump_if!((r!(condition) == Value::TRUE) == is, target);
                }
                JumpIfCompare { a, b, accepted, target } => {
                    jump_if!(holds!(r!(a), r!(b), accepted), target)
                }
                JumpIfCompareInt { a, immediate, accepted, target } => {
                    exit_if!(!r!(a).is_int(), Exit::Rare);
                    jump_if!(accepted.hold_for_ints(r!(a).0, immediate.into()), target);
                }
                UnlessImmediate { value, immediate, target } => {
                    jump_if!(r!(value) != Value(immediate.into()), target)
                }
                UnlessConstant { value, slot, target } => {
                    jump_if!(
                        !world.heap.is_same_literal(r!(value), constants[slot as usize]),
                        target
                    );
                }
                UnlessShape { value, shape, target } => {
                    jump_if!(!world.heap.has_shape(r!(value), shape), target)
                }
                UnlessBlock { value, parts, count, shape, target } => {
                    match world.heap.as_block(r!(value), shape, count.into()) {
                        Some(&[a]) => r!(parts) = a,
                        Some(&[a, b]) => (r!(parts), r!(parts.wrapping_add(1))) = (a, b),
                        Some(fields) => (0..count)
                            .zip(fields)
                            .for_each(|(index, it)| r!(parts.wrapping_add(index)) = *it),
                        None => pc = target as usize,
                    }
                }
                Switch { value, first, count } => {
                    let id = world.heap.constructor_of(r!(value)).map_or(u32::MAX, |it| it.0);
                    let entry = id.wrapping_sub(first);
                    pc = match instructions.get(pc + entry as usize) {
                        Some(Jump { target }) if entry < count.into() => *target as usize,
                        _ => pc + usize::from(count),
                    };
                }
                UnlessCons { value, parts, target } => match world.heap.as_cons(r!(value)) {
                    Some((head, tail)) => (r!(parts), r!(parts.wrapping_add(1))) = (head, tail),
                    None => pc = target as usize,
                },
                Fields { to, object, count } => {
                    for (index, field) in (0..count).zip(world.heap.contents(r!(object))) {
                        r!(to.wrapping_add(index)) = *field;
                    }
                }
                UnlessArray { value, length, target } => {
                    let is_array = world.heap.has_shape(r!(value), Shape::ARRAY);
                    jump_if!(
                        !is_array || world.heap.length(r!(value)) != usize::from(length),
                        target
                    );
                }
                UnlessInRange { value, low, high, target } => {
                    jump_if!(
                        !r!(value).as_char().is_some_and(|it| (low..=high).contains(&it)),
                        target
                    );
                }

                Call { frame, count } => {
                    let (entry, count) = callee!(frame, count);
                    if count == entry.arity {
                        push_frame!(frame);
                        start!(entry);
                    } else if count < entry.arity {
                        r!(frame) = partial!(frame, count);
                    } else {
                        push_frame!(frame);
                        start_with_rest!(entry, count);
                    }
                }
                CallKnown { frame, function } => {
                    push_frame!(frame);
                    start!(code.entries[function as usize]);
                }
                TailCall { frame, count } => tail_call!(frame, count),
                TailCallKnown { frame, count, function } => {
                    move_frame_down!(frame, count);
                    let entry = code.entries[function as usize];
                    pc = entry.start as usize;
                    spend!(entry.cost);
                }
                ApplyToRest => {
                    let count = (r!(0u16).0 >> 1) as u16;
                    r!(0u16) = r!(count.wrapping_add(1));
                    tail_call!(0u16, count);
                }
                Return { from } => {
                    r!(0u16) = r!(from);
                    resume!(frames.pop());
                }
                ReturnImmediate { immediate } => {
                    r!(0u16) = Value(immediate.into());
                    resume!(frames.pop());
                }

                PushHandler { exception, target } => {
                    let resume = Frame { pc: target, base: base as u32 };
                    handlers.push(Handler { resume, exception, depth: frames.len() });
                }
                PopHandler => _ = handlers.pop(),
                Raise { exception } | Reraise { exception } => {
                    exit_if!(self.traces_left > 0, Exit::Rare);
                    let Some(handler) = handlers.pop() else { break Ok(Exit::Rare) };
                    let exception = r!(exception);
                    frames.truncate(handler.depth);
                    tail_calls.forget_from(handler.depth + 1);
                    resume!(Some(handler.resume));
                    r!(handler.exception) = exception;
                }

                Probe0 { probe } => probe!(probe, []),
                Probe1 { from, probe } => probe!(probe, from),
                Probe2 { from, probe } => probe!(probe, from),
                Probe3 { from, probe } => probe!(probe, from),
                NoteTailCall { probe } => tail_calls.note(frames, base, probe, pc - 1),
                FinishTailCalls => {
                    pc = tail_calls.finish(stack, recorder, &mut world.heap.history);
                    registers = window(stack, base);
                }

                SetConstant { .. }
                | WithField { .. }
                | Placeholder { .. }
                | ReplacePlaceholder { .. }
                | Halt => {
                    break Ok(Exit::Rare);
                }
                NoMatch { .. }
                | AssertionFailed
                | ComparisonFailed { .. }
                | NotATuple { .. }
                | Fail { .. }
                | BeginWatch { .. }
                | EndWatch { .. } => {
                    break Ok(Exit::Rare);
                }
            }
        };
        (self.pc, self.base) = (pc, base);
        exit
    }
}

/// Rounds towards zero. A shift does it for a power of two, which is what most divisors are.
#[inline(always)]
fn divide(dividend: i64, divisor: u32) -> i64 {
    if divisor.is_power_of_two() {
        (dividend + ((dividend >> 63) & i64::from(divisor - 1))) >> divisor.trailing_zeros()
    } else {
        dividend / i64::from(divisor.max(1))
    }
}
