//! The instructions, and the cases of instructions, that the hot loop leaves out.

use super::{Ending, Machine, Stop};
use crate::code::{Instruction, Register};
use crate::primitive::{self, ConstructorId, Fault, Kind, Shape, Value};

use crate::{Cause, Program};

impl Machine {
    /// Carries out the instruction before `pc`.
    pub(super) fn rare_instruction(&mut self, program: &Program) -> Result<(), Stop> {
        use Instruction::*;
        let (stack, base) = (&self.stack, self.base);
        let r = |register: Register| stack[base + usize::from(register)];
        match self.code.instructions[self.pc - 1] {
            Call { frame, .. } | TailCall { frame, .. } => {
                return Err(Stop::NotAFunction(r(frame)));
            }
            ApplyToRest => return Err(Stop::NotAFunction(r(0))),
            Halt => return Err(Stop::Ended(Box::new(Ending::Returned(r(0))))),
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
            FloatAdd { a, b, .. }
            | FloatSubtract { a, b, .. }
            | FloatMultiply { a, b, .. }
            | FloatDivide { a, b, .. } => _ = self.world.float(r(a)).and(self.world.float(r(b)))?,
            Divide { to, a, b } => *self.register(to) = primitive::divide(r(a), r(b))?,
            Modulo { to, a, b } => *self.register(to) = primitive::modulo(r(a), r(b))?,
            JumpIf { condition, .. } => _ = primitive::bool(r(condition))?,
            JumpIfCompareInt { a, immediate, accepted, target } => {
                if accepted.hold(&mut self.world, r(a), Value(immediate.into()))? {
                    self.pc = target as usize;
                }
            }
            GetElement { array, index, .. } | SetElement { array, index, .. } => {
                primitive::element(&mut self.world, r(array), r(index))?;
            }
            GetByte { string, index, .. } => {
                primitive::character(&mut self.world, r(string), r(index))?;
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

            Raise { exception } => return Err(Fault::Raise(r(exception)).into()),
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
            ComparisonFailed { a, b } => {
                let (left, right) = (r(a), r(b));
                let exception = self.located(ConstructorId::ASSERT_FAILURE, program);
                return Err(Stop::ComparisonFailed([exception, left, right]));
            }
            NotATuple { value } => {
                let expected = "a tuple with one part for each of its arguments";
                return Err(Fault::Wrong { expected, found: r(value) }.into());
            }
            Fail { cause } => {
                let function = self.code.function_at(self.pc - 1);
                let cause = function.map(|function| function.causes[cause as usize].clone());
                return Err(Stop::Failed(cause.unwrap_or(Cause::Static)));
            }

            BeginWatch { target } if self.is_watching => self.pc = target as usize,
            BeginWatch { .. } => {
                // From here on, only what the watched expression does counts.
                self.is_watching = true;
                self.handlers.clear();
                self.world.console.take_output();
                self.world.meter.restart();
            }
            EndWatch { from } => return Err(Stop::Ended(Box::new(Ending::Watched(r(from))))),

            other => unreachable!("{other:?} is always carried out by the hot loop"),
        }
        Ok(())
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
}
