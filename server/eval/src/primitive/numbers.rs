//! Integer and float arithmetic.

use super::{ConstructorId, Fault, Value, World, int, primitives};

primitives! {
    "add" (_, a, b) => Ok(Value::int(int(a)? + int(b)?)),
    "subtract" (_, a, b) => Ok(Value::int(int(a)? - int(b)?)),
    "multiply" (_, a, b) => Ok(Value::int(int(a)?.wrapping_mul(int(b)?))),
    "divide" (_, a, b) => divide(a, b),
    "modulo" (_, a, b) => modulo(a, b),
    "negate" (_, a) => Ok(Value::int(-int(a)?)),
    "succ" (_, a) => Ok(Value::int(int(a)? + 1)),
    "pred" (_, a) => Ok(Value::int(int(a)? - 1)),

    "float_add" (world, a, b) => binary_float(world, a, b, |a, b| a + b),
    "float_subtract" (world, a, b) => binary_float(world, a, b, |a, b| a - b),
    "float_multiply" (world, a, b) => binary_float(world, a, b, |a, b| a * b),
    "float_divide" (world, a, b) => binary_float(world, a, b, |a, b| a / b),
    "float_negate" (world, a) => Ok(world.heap.float(-world.float(a)?)),
    "float_of_int" (world, a) => Ok(world.heap.float(int(a)? as f64)),
}

pub(crate) fn divide(a: Value, b: Value) -> Result<Value, Fault> {
    quotient(int(a)?.checked_div(int(b)?))
}

pub(crate) fn modulo(a: Value, b: Value) -> Result<Value, Fault> {
    quotient(int(a)?.checked_rem(int(b)?))
}

fn quotient(result: Option<i64>) -> Result<Value, Fault> {
    result.map(Value::int).ok_or(Fault::Raise(Value::constructor(ConstructorId::DIVISION_BY_ZERO)))
}

fn binary_float(
    world: &mut World,
    a: Value,
    b: Value,
    operation: impl Fn(f64, f64) -> f64,
) -> Result<Value, Fault> {
    Ok(world.heap.float(operation(world.float(a)?, world.float(b)?)))
}
