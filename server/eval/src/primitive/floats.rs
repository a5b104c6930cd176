//! Float arithmetic.

use super::{Fault, Shape, Value, World, int, primitives};

primitives! {
    "float_add" (world, a, b) => binary(world, a, b, |a, b| a + b),
    "float_subtract" (world, a, b) => binary(world, a, b, |a, b| a - b),
    "float_multiply" (world, a, b) => binary(world, a, b, |a, b| a * b),
    "float_divide" (world, a, b) => binary(world, a, b, |a, b| a / b),
    "float_modulo" (world, a, b) => binary(world, a, b, |a, b| a % b),
    "float_power" (world, a, b) => binary(world, a, b, f64::powf),
    "float_atan2" (world, a, b) => binary(world, a, b, f64::atan2),
    "float_hypot" (world, a, b) => binary(world, a, b, f64::hypot),
    "float_copy_sign" (world, a, b) => binary(world, a, b, f64::copysign),
    "float_next_after" (world, a, b) => binary(world, a, b, libm::nextafter),

    "float_negate" (world, a) => unary(world, a, |a| -a),
    "float_abs" (world, a) => unary(world, a, f64::abs),
    "float_log" (world, a) => unary(world, a, f64::ln),
    "float_expm1" (world, a) => unary(world, a, f64::exp_m1),
    "float_log1p" (world, a) => unary(world, a, f64::ln_1p),
    "float_sqrt" (world, a) => unary(world, a, f64::sqrt),
    "float_cbrt" (world, a) => unary(world, a, f64::cbrt),
    "float_exp" (world, a) => unary(world, a, f64::exp),
    "float_exp2" (world, a) => unary(world, a, f64::exp2),
    "float_log2" (world, a) => unary(world, a, f64::log2),
    "float_log10" (world, a) => unary(world, a, f64::log10),
    "float_cos" (world, a) => unary(world, a, f64::cos),
    "float_sin" (world, a) => unary(world, a, f64::sin),
    "float_tan" (world, a) => unary(world, a, f64::tan),
    "float_acos" (world, a) => unary(world, a, f64::acos),
    "float_asin" (world, a) => unary(world, a, f64::asin),
    "float_atan" (world, a) => unary(world, a, f64::atan),
    "float_cosh" (world, a) => unary(world, a, f64::cosh),
    "float_sinh" (world, a) => unary(world, a, f64::sinh),
    "float_tanh" (world, a) => unary(world, a, f64::tanh),
    "float_ceil" (world, a) => unary(world, a, f64::ceil),
    "float_floor" (world, a) => unary(world, a, f64::floor),
    "float_trunc" (world, a) => unary(world, a, f64::trunc),
    "float_round" (world, a) => unary(world, a, f64::round),
    "float_acosh" (world, a) => unary(world, a, libm::acosh),
    "float_asinh" (world, a) => unary(world, a, libm::asinh),
    "float_atanh" (world, a) => unary(world, a, libm::atanh),
    "float_erf" (world, a) => unary(world, a, libm::erf),
    "float_erfc" (world, a) => unary(world, a, libm::erfc),

    "float_fma" (world, a, b, c) => {
        Ok(world.heap.float(world.float(a)?.mul_add(world.float(b)?, world.float(c)?)))
    },
    "float_ldexp" (world, a, power) => {
        Ok(world.heap.float(libm::ldexp(world.float(a)?, int(power)? as i32)))
    },
    "float_frexp" (world, a) => {
        let (fraction, power) = libm::frexp(world.float(a)?);
        let parts = [world.heap.float(fraction), Value::int(power.into())];
        Ok(world.heap.block(Shape::tuple(2), &parts))
    },
    "float_modf" (world, a) => {
        let (fraction, whole) = libm::modf(world.float(a)?);
        let parts = [world.heap.float(fraction), world.heap.float(whole)];
        Ok(world.heap.block(Shape::tuple(2), &parts))
    },

    "float_of_int" (world, a) => Ok(world.heap.float(int(a)? as f64)),
    // OCaml leaves the result open where it does not fit. This is what it gives on x86-64.
    "int_of_float" (world, a) => {
        let number = world.float(a)?;
        Ok(Value::int(if number.abs() < i64::MAX as f64 { number as i64 } else { 0 }))
    },
}

fn unary(world: &mut World, a: Value, operation: impl Fn(f64) -> f64) -> Result<Value, Fault> {
    Ok(world.heap.float(operation(world.float(a)?)))
}

fn binary(
    world: &mut World,
    a: Value,
    b: Value,
    operation: impl Fn(f64, f64) -> f64,
) -> Result<Value, Fault> {
    Ok(world.heap.float(operation(world.float(a)?, world.float(b)?)))
}
