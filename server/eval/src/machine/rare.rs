//! The instructions, and the cases of instructions, that the hot loop leaves out.

use super::{Ending, Frame, Handler, Machine, Stop};
use crate::code::{Instruction, Register, Target};
use crate::primitive::{self, ConstructorId, Fault, Kind, Orderings, Shape, Value};
use crate::record::Sample;
use crate::{Cause, Program};

impl Machine {
    /// Carries out the instruction before `pc`.
    pub(super) fn rare_instruction(&mut self, program: &Program) -> Result<(), Stop> {
        use Instruction::*;
        let (stack, base) = (&self.stack, self.base);
        let r = |register: Register| stack[base + usize::from(register)];
        match self.code.instructions[self.pc - 1] {
            Call { frame, count } => self.call(frame, count.into())?,
            TailCall { frame, count } => self.tail_call(frame, count.into())?,
            ApplyToRest => self.apply_to_rest()?,
            Halt => return Err(Stop::Ended(Ending::Returned(r(0)))),
            SetConstant { slot, from } => self.constants[slot as usize] = r(from),

            Add { a, b, .. } | Subtract { a, b, .. } | Multiply { a, b, .. } => {
                primitive::int(r(a)).and(primitive::int(r(b)))?;
            }
            AddImmediate { a, .. }
            | MultiplyBy { a, .. }
            | DivideBy { a, .. }
            | ModuloBy { a, .. } => {
                primitive::int(r(a))?;
            }
            Divide { to, a, b } => *self.register(to) = primitive::divide(r(a), r(b))?,
            Modulo { to, a, b } => *self.register(to) = primitive::modulo(r(a), r(b))?,
            JumpIf { condition, .. } => _ = primitive::bool(r(condition))?,
            Compare { to, a, b, accepted } => {
                *self.register(to) = Value::bool(self.compare(r(a), r(b), accepted)?);
            }
            JumpIfCompare { a, b, accepted, target } => {
                let holds = self.compare(r(a), r(b), accepted)?;
                self.jump_if(holds, target);
            }
            JumpIfCompareInt { a, immediate, accepted, target } => {
                let holds = self.compare(r(a), Value(immediate.into()), accepted)?;
                self.jump_if(holds, target);
            }
            UnlessConstant { value, slot, target } => {
                let is_equal =
                    self.compare(r(value), self.constants[slot as usize], Orderings::EQUAL);
                let is_equal = is_equal.or_else(|fault| match fault {
                    Fault::Raise(_) | Fault::Incomparable(..) => Ok(false),
                    fault => Err(fault),
                })?;
                self.jump_if(!is_equal, target);
            }

            InitialiseField { object, index, from } => {
                self.world.heap.initialise_field(r(object), index.into(), r(from));
            }
            GetField { to, record, index, shape } => {
                let index = self.find_field(r(record), shape, index, false)?;
                *self.register(to) = self.world.heap.field(r(record), index);
            }
            SetField { record, from, index, shape } => {
                let index = self.find_field(r(record), shape, index, true)?;
                self.world.heap.set_field(r(record), index, r(from));
            }
            WithField { record, from, index, shape } => {
                let index = self.find_field(r(record), shape, index, false)?;
                let copy = self.world.heap.copy(r(record));
                self.world.heap.initialise_field(copy, index, r(from));
                *self.register(record) = copy;
            }
            Placeholder { to } => *self.register(to) = self.world.heap.placeholder(),
            ReplacePlaceholder { placeholder, from } => {
                if self.world.heap.has_shape(r(from), Shape::PLACEHOLDER) {
                    return Err(Stop::Failed(Cause::Unbuilt));
                }
                self.world.heap.replace_placeholder(r(placeholder), r(from));
            }

            PushHandler { exception, target } => {
                let resume = Frame { pc: target, base: base as u32 };
                self.handlers.push(Handler { resume, exception, depth: self.frames.len() });
            }
            PopHandler => _ = self.handlers.pop(),
            Reraise { exception } => return Err(Stop::Reraise(r(exception))),
            NoMatch { value } => {
                let unmatched = r(value);
                return Err(Stop::NoMatch(
                    self.located(ConstructorId::MATCH_FAILURE, program),
                    unmatched,
                ));
            }
            AssertionFailed => {
                return Err(
                    Fault::Raise(self.located(ConstructorId::ASSERT_FAILURE, program)).into()
                );
            }
            NotATuple { value } => {
                let expected = "a tuple with one part for each of its arguments";
                return Err(Fault::Wrong { expected, found: r(value) }.into());
            }
            Fail { cause } => return Err(Stop::Failed(self.code.causes[cause as usize].clone())),

            FinishTailCalls => self.finish_tail_calls(),
            BeginWatch { target } if self.is_watching => self.pc = target as usize,
            BeginWatch { .. } => {
                // From here on, only what the watched expression does counts.
                self.is_watching = true;
                self.handlers.clear();
                self.world.console.take_output();
                self.world.meter.restart();
            }
            EndWatch { from } => return Err(Stop::Ended(Ending::Watched(r(from)))),

            other => unreachable!("{other:?} is always carried out by the hot loop"),
        }
        Ok(())
    }

    fn jump_if(&mut self, condition: bool, target: Target) {
        if condition {
            self.pc = target as usize;
        }
    }

    fn compare(&mut self, a: Value, b: Value, accepted: Orderings) -> Result<bool, Fault> {
        Ok(accepted.contain(primitive::compare(&mut self.world, a, b, false)?))
    }

    /// Where `record` has the field that `guess` has at `index`.
    fn find_field(
        &self,
        record: Value,
        guess: Shape,
        index: u16,
        needs_mutable: bool,
    ) -> Result<usize, Stop> {
        let (field, _) = &self.world.shapes.layout(guess).fields[usize::from(index)];
        let shape = self.world.heap.shape(record).filter(|shape| shape.is(Kind::Record));
        let fields = shape.map_or(&[][..], |shape| &self.world.shapes.layout(shape).fields);
        let found = fields
            .iter()
            .position(|(name, is_mutable)| name == field && *is_mutable >= needs_mutable);
        found.ok_or_else(|| match guess {
            Shape::REF => Fault::Wrong { expected: "a ref", found: record }.into(),
            _ => Stop::Failed(Cause::NoField {
                field: field.clone(),
                found: self.brief(record),
                needs_mutable,
            }),
        })
    }

    /// An exception that holds the position of the current instruction.
    fn located(&mut self, exception: ConstructorId, program: &Program) -> Value {
        self.used_position = true;
        let place = self.code.place_at(self.pc - 1);
        let (file, line, column) = place.map(|place| program.location(place)).unwrap_or_default();
        let heap = &mut self.world.heap;
        let parts =
            [heap.string(file.as_bytes()), Value::int(line as i64), Value::int(column as i64)];
        let position = heap.block(Shape::tuple(3), &parts);
        heap.block(Shape::constructor(exception), &[position])
    }

    fn finish_tail_calls(&mut self) {
        let Some(chain) = self.tail_calls.chains.pop() else { unreachable!("a chain led here") };
        self.pc = chain.return_pc as usize;
        let (value, history) = (self.stack[chain.base as usize], &mut self.world.heap.history);
        for noted in self.tail_calls.sites.drain(chain.first_site as usize..).rev() {
            if history.is_on {
                self.recorder.record(
                    noted.site,
                    Sample { value, time: history.tick() },
                    noted.count,
                );
            }
        }
    }
}
