//! Primitives that are given all their arguments. The commonest become single instructions.

use hir::{Expr, ExprId, Literal};

use super::emit::immediate;
use super::{Compiler, Destination};
use crate::code::{Instruction, Register};
use crate::primitive::{Orderings, Primitive, Shape, Value};

impl Compiler<'_> {
    pub(super) fn operation(
        &mut self,
        id: ExprId,
        primitive: &'static Primitive,
        arguments: &[ExprId],
        destination: Destination,
    ) {
        match (primitive.name, arguments) {
            ("and" | "or", [left, right]) => {
                let (decisive, decided) = (primitive.name == "or", self.new_label());
                self.jump_if(*left, decisive, decided);
                self.two_ways(
                    destination,
                    |this| this.result(*right, destination),
                    decided,
                    |this| this.constant(id, Value::bool(decisive), destination),
                );
            }
            ("raise", [exception]) => {
                let exception = self.operand(*exception);
                self.emit(Instruction::Raise { exception });
            }
            _ if self.assignment(primitive.name, arguments).is_some() => {
                self.constant(id, Value::UNIT, destination)
            }
            _ => self.produce(id, destination, |this, to| {
                match this.instruction_for(primitive, arguments, to) {
                    Some(instruction) => this.emit(instruction),
                    None => {
                        let arguments = match *arguments {
                            [a] => [this.operands([a])[0]; 3],
                            [a, b] => {
                                let [a, b] = this.operands([a, b]);
                                [a, b, b]
                            }
                            [a, b, c] => this.operands([a, b, c]),
                            _ => [this.consecutive(arguments); 3],
                        };
                        this.emit_primitive(primitive, arguments, to);
                    }
                }
            }),
        }
    }

    /// Compiles a primitive that only writes, if there is an instruction for it.
    fn assignment(&mut self, primitive: &str, arguments: &[ExprId]) -> Option<()> {
        match (primitive, arguments, arguments.first().and_then(|cell| self.cell(*cell))) {
            ("assign", [cell, value], Some(register)) => self.assign_cell(*cell, register, *value),
            ("increment", [cell], Some(register)) => self.step_cell(*cell, register, 1),
            ("decrement", [cell], Some(register)) => self.step_cell(*cell, register, -1),
            ("assign", [cell, value], None) => {
                let [record, from] = self.operands([*cell, *value]);
                self.emit(Instruction::SetField { record, from, index: 0, shape: Shape::REF });
            }
            ("array_set", [array, index, value], _) => {
                let [array, index, from] = self.operands([*array, *index, *value]);
                self.emit(Instruction::SetElement { array, index, from });
            }
            _ => return None,
        }
        Some(())
    }

    /// Evaluates the arguments only if there is an instruction to take them.
    fn instruction_for(
        &mut self,
        primitive: &Primitive,
        arguments: &[ExprId],
        to: Register,
    ) -> Option<Instruction> {
        use Instruction::*;
        let (left, right) = match *arguments {
            [cell] if primitive.name == "deref" => {
                let (is_register, record) = (self.cell(cell).is_some(), self.operand(cell));
                return Some(match is_register {
                    true => Move { to, from: record },
                    false => GetField { to, record, index: 0, shape: Shape::REF },
                });
            }
            [contents] if primitive.name == "ref" => {
                let first = self.operand(contents);
                return Some(Block { to, first, length: 1, shape: Shape::REF });
            }
            [left, right] => (left, right),
            _ => return None,
        };
        let small = self.small_int(right);
        let positive = small.and_then(|word| u32::try_from(word >> 1).ok()).filter(|it| *it > 0);
        let with_registers =
            |this: &mut Self, build: &dyn Fn(Register, Register) -> Instruction| {
                let [a, b] = this.operands([left, right]);
                build(a, b)
            };
        Some(match (primitive.name, small.filter(|word| *word != i32::MIN), positive) {
            ("add", Some(word), _) => {
                AddImmediate { to, a: self.brief_operand(left, &[]), immediate: word }
            }
            ("subtract", Some(word), _) => {
                AddImmediate { to, a: self.brief_operand(left, &[]), immediate: -word }
            }
            ("multiply", _, Some(number)) => {
                MultiplyBy { to, a: self.brief_operand(left, &[]), number }
            }
            ("divide", _, Some(number)) => {
                DivideBy { to, a: self.brief_operand(left, &[]), number }
            }
            ("modulo", _, Some(number)) => {
                ModuloBy { to, a: self.brief_operand(left, &[]), number }
            }
            ("array_get", ..) => {
                with_registers(self, &|array, index| GetElement { to, array, index })
            }
            ("string_get", ..) => {
                with_registers(self, &|string, index| GetByte { to, string, index })
            }
            ("float_add", ..) => with_registers(self, &|a, b| FloatAdd { to, a, b }),
            ("float_subtract", ..) => with_registers(self, &|a, b| FloatSubtract { to, a, b }),
            ("float_multiply", ..) => with_registers(self, &|a, b| FloatMultiply { to, a, b }),
            ("float_divide", ..) => with_registers(self, &|a, b| FloatDivide { to, a, b }),
            ("add", ..) => with_registers(self, &|a, b| Add { to, a, b }),
            ("subtract", ..) => with_registers(self, &|a, b| Subtract { to, a, b }),
            ("multiply", ..) => with_registers(self, &|a, b| Multiply { to, a, b }),
            ("divide", ..) => with_registers(self, &|a, b| Divide { to, a, b }),
            ("modulo", ..) => with_registers(self, &|a, b| Modulo { to, a, b }),
            (name, ..) => {
                let accepted = Orderings::of_primitive(name)?;
                with_registers(self, &|a, b| Compare { to, a, b, accepted })
            }
        })
    }

    /// The word of an integer literal that fits in an instruction. Such a literal is not recorded.
    pub(super) fn small_int(&self, expr: ExprId) -> Option<i32> {
        match self.body[expr] {
            Expr::Literal(Literal::Int(number)) if !self.is_watched(expr) => {
                immediate(Value::int(number))
            }
            _ => None,
        }
    }
}
