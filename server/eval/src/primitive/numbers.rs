//! Integer arithmetic.

use super::{ConstructorId, Fault, Value, int, primitives};

primitives! {
    "add" (_, a, b) => Ok(Value::int(int(a)? + int(b)?)),
    "subtract" (_, a, b) => Ok(Value::int(int(a)? - int(b)?)),
    "multiply" (_, a, b) => Ok(Value::int(int(a)?.wrapping_mul(int(b)?))),
    "divide" (_, a, b) => divide(a, b),
    "modulo" (_, a, b) => modulo(a, b),
    "negate" (_, a) => Ok(Value::int(-int(a)?)),
    "succ" (_, a) => Ok(Value::int(int(a)? + 1)),
    "pred" (_, a) => Ok(Value::int(int(a)? - 1)),

    "bit_and" (_, a, b) => Ok(Value::int(int(a)? & int(b)?)),
    "bit_or" (_, a, b) => Ok(Value::int(int(a)? | int(b)?)),
    "bit_xor" (_, a, b) => Ok(Value::int(int(a)? ^ int(b)?)),
    // A distance counts modulo 64, as on the processors that OCaml runs on.
    "shift_left" (_, a, b) => Ok(Value::int(int(a)?.wrapping_shl(int(b)? as u32))),
    "shift_right" (_, a, b) => Ok(Value::int((int(a)? & i64::MAX).wrapping_shr(int(b)? as u32))),
    "shift_right_signed" (_, a, b) => Ok(Value::int(int(a)?.wrapping_shr(int(b)? as u32))),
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
