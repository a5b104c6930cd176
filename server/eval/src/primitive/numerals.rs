//! Numbers to text, and back.

use syntax::literal;

use super::{ConstructorId, Value, int, primitives};

primitives! {
    "string_of_int" (world, number) => world.new_string(int(number)?.to_string().as_bytes()),
    "string_of_float" (world, number) => world.new_string(float_text(world.float(number)?, 12).as_bytes()),
    "int_of_string" (world, text) => {
        let number = str::from_utf8(world.scanned(text)?).ok().and_then(read_int);
        number.map(Value::int).ok_or_else(|| world.raise(ConstructorId::FAILURE, "int_of_string"))
    },
    "float_of_string" (world, text) => match str::from_utf8(world.scanned(text)?).ok().and_then(read_float) {
        Some(number) => Ok(world.heap.float(number)),
        None => Err(world.raise(ConstructorId::FAILURE, "float_of_string")),
    },
}

/// As `string_of_float` writes it, with a point where it would otherwise read as an integer.
pub(super) fn float_text(number: f64, digits: usize) -> String {
    if let Some(name) = special_name(number) {
        return format!("{}{name}", if number.is_sign_negative() { "-" } else { "" });
    }
    let text = literal::general_float(number, digits);
    if text.contains(['.', 'e']) { text } else { text + "." }
}

/// C's name, without the sign, for a float that is not finite.
pub(super) fn special_name(number: f64) -> Option<&'static str> {
    (!number.is_finite()).then_some(if number.is_nan() { "nan" } else { "inf" })
}

/// Whether the text starts with a minus, and the text without its sign.
fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

/// A numeral with a prefix may use all 63 bits.
fn read_int(text: &str) -> Option<i64> {
    let (is_negative, text) = split_sign(text);
    let (radix, digits, most) = match text.get(..2) {
        Some("0x" | "0X") => (16, &text[2..], i64::MAX),
        Some("0o" | "0O") => (8, &text[2..], i64::MAX),
        Some("0b" | "0B") => (2, &text[2..], i64::MAX),
        Some("0u" | "0U") => (10, &text[2..], i64::MAX),
        _ => (10, text, (1 << 62) - i64::from(!is_negative)),
    };
    digits.chars().next()?.to_digit(radix)?;
    let magnitude = i64::from_str_radix(&digits.replace('_', ""), radix).ok()?;
    (magnitude <= most).then_some(if is_negative { -magnitude } else { magnitude })
}

fn read_float(text: &str) -> Option<f64> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let (is_negative, text) = split_sign(text.trim_ascii_start());
    let is_bare_prefix = text.strip_prefix("0x").is_some_and(|rest| {
        !rest.trim_start_matches('.').starts_with(|c: char| c.is_ascii_hexdigit())
    });
    let is_numeral = !is_bare_prefix && !text.starts_with(['-', '+']);
    let magnitude = literal::float(text).filter(|_| is_numeral)?;
    Some(if is_negative { -magnitude } else { magnitude })
}
