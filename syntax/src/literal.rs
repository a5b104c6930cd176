//! The values of literals, and the way back to text. Strings are bytes, as in OCaml.

use std::fmt::Write;

/// Reads an integer into 63 bits. As in OCaml, hexadecimal, octal and binary literals may use all
/// of them, and the one decimal just past `max_int` is `min_int`.
pub fn int(text: &str) -> Option<i64> {
    let (negative, text) = text.strip_prefix('-').map_or((false, text), |rest| (true, rest));
    let digits = text.replace('_', "");
    let (radix, digits) = match digits.get(..2) {
        Some("0x" | "0X") => (16, &digits[2..]),
        Some("0o" | "0O") => (8, &digits[2..]),
        Some("0b" | "0B") => (2, &digits[2..]),
        _ => (10, digits.as_str()),
    };
    let magnitude = i64::from_str_radix(digits, radix).ok()?;
    if radix == 10 && magnitude > 1 << 62 {
        return None;
    }
    let signed = if negative { -magnitude } else { magnitude };
    Some((signed << 1) >> 1)
}

/// Reads a decimal or hexadecimal float.
pub fn float(text: &str) -> Option<f64> {
    if let Some(rest) = text.strip_prefix('-') {
        return float(rest).map(|value| -value);
    }
    let text = text.replace('_', "").to_ascii_lowercase();
    let Some(hex) = text.strip_prefix("0x") else { return text.parse().ok() };
    let (mantissa, exponent) = hex.split_once('p').unwrap_or((hex, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut exponent = saturating_exponent(exponent)? - 4 * fraction.len() as i64;
    let mut bits = 0u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if bits >> 60 == 0 {
            bits = bits << 4 | digit;
        } else {
            // A digit that does not fit matters only for rounding.
            bits |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    if bits == 0 {
        return Some(0.0);
    }
    // Two factors, because the whole power can be out of range when the result is not.
    let exponent = exponent.clamp(-4000, 4000) as i32;
    Some(bits as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2))
}

fn saturating_exponent(text: &str) -> Option<i64> {
    const BEYOND_ANY_TEXT: i64 = 1 << 40;
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|it| it.is_ascii_digit()) {
        return None;
    }
    let magnitude = digits.parse().unwrap_or(i64::MAX).min(BEYOND_ANY_TEXT);
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

/// Reads a character literal, with its quotes.
pub fn char(text: &str) -> Option<u8> {
    match text.strip_prefix('\'')?.strip_suffix('\'')?.as_bytes() {
        [b'\\', rest @ ..] => match byte_escape(rest)? {
            (code, length) if length == rest.len() => u8::try_from(code).ok(),
            _ => None,
        },
        [byte] => Some(*byte),
        _ => None,
    }
}

/// Reads a string literal, with its quotes. Fails with the escape that is out of range.
///
/// A line break inside it is always `\n`, so that a file means the same however it was saved.
pub fn string(text: &str) -> Result<Vec<u8>, String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if let Some((tag, rest)) = text.strip_prefix('{').and_then(|it| it.split_once('|')) {
        return Ok(rest.strip_suffix(&format!("|{tag}}}")).unwrap_or(rest).into());
    }
    let mut rest = text.as_bytes().get(1..).unwrap_or_default();
    let mut bytes = Vec::with_capacity(rest.len());
    loop {
        rest = match rest {
            [] | [b'"'] => return Ok(bytes),
            [b'\\', b'\n', after @ ..] => {
                &after[after.iter().take_while(|it| matches!(it, b' ' | b'\t')).count()..]
            }
            [b'\\', after @ ..] => &after[push_escape(after, &mut bytes)?..],
            [byte, after @ ..] => {
                bytes.push(*byte);
                after
            }
        };
    }
}

/// Decodes what follows a backslash and returns its length. An unknown escape stays as written.
fn push_escape(after: &[u8], bytes: &mut Vec<u8>) -> Result<usize, String> {
    let written = |length: usize| format!("\\{}", String::from_utf8_lossy(&after[..length]));
    if let Some((code, length)) = byte_escape(after) {
        bytes.push(u8::try_from(code).map_err(|_| written(length))?);
        return Ok(length);
    }
    if let Some(digits) = after.strip_prefix(b"u{") {
        let count = digits.iter().take_while(|it| it.is_ascii_hexdigit()).count();
        if count > 0 && digits.get(count) == Some(&b'}') {
            let scalar = number(&digits[..count], 16).and_then(std::primitive::char::from_u32);
            let scalar = scalar.ok_or_else(|| written(count + 3))?;
            bytes.extend(scalar.encode_utf8(&mut [0; 4]).bytes());
            return Ok(count + 3);
        }
    }
    bytes.push(b'\\');
    Ok(0)
}

fn byte_escape(after: &[u8]) -> Option<(u32, usize)> {
    Some(match after.first()? {
        b'n' => (10, 1),
        b't' => (9, 1),
        b'b' => (8, 1),
        b'r' => (13, 1),
        same @ (b'\\' | b'"' | b'\'' | b' ') => (u32::from(*same), 1),
        b'x' => (number(after.get(1..3)?, 16)?, 3),
        b'o' => (number(after.get(1..4)?, 8)?, 4),
        _ => (number(after.get(..3)?, 10)?, 3),
    })
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    digits.iter().try_fold(0u32, |value, digit| {
        value.checked_mul(radix)?.checked_add(std::primitive::char::from(*digit).to_digit(radix)?)
    })
}

/// A string as the toplevel shows it: quoted, with readable UTF-8 kept and the rest escaped.
pub fn quote_string(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_ascii() || character.is_control() {
                for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                    escape_byte(byte, b'"', &mut text);
                }
            } else {
                text.push(character);
            }
        }
        chunk.invalid().iter().for_each(|byte| escape_byte(*byte, b'"', &mut text));
    }
    text + "\""
}

pub fn quote_char(byte: u8) -> String {
    let mut text = String::from('\'');
    escape_byte(byte, b'\'', &mut text);
    text + "'"
}

/// Writes `byte` as it stands between two `quote`s.
pub fn escape_byte(byte: u8, quote: u8, text: &mut String) {
    match byte {
        b'\n' => text.push_str("\\n"),
        b'\t' => text.push_str("\\t"),
        b'\r' => text.push_str("\\r"),
        8 => text.push_str("\\b"),
        _ if byte == b'\\' || byte == quote => text.extend(['\\', byte.into()]),
        b' '..=b'~' => text.push(byte.into()),
        _ => _ = write!(text, "\\{byte:03}"),
    }
}

/// A float as the toplevel shows it: the first of 12, 15 and 18 digits that reads back exactly.
pub fn show_float(value: f64) -> String {
    if value.is_nan() {
        return "nan".to_owned();
    }
    if value.is_infinite() {
        return if value > 0.0 { "infinity" } else { "neg_infinity" }.to_owned();
    }
    let exact = [12, 15].into_iter().map(|digits| general_float(value, digits));
    let mut exact = exact.filter(|text| text.parse() == Ok(value));
    let text = exact.next().unwrap_or_else(|| general_float(value, 18));
    if text.contains(['.', 'e']) { text } else { text + "." }
}

/// A finite float as C's `%.{digits}g` writes it.
pub fn general_float(value: f64, digits: usize) -> String {
    fn trim(text: &str) -> &str {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
    }
    let decimals = digits.saturating_sub(1);
    let scientific = format!("{value:.decimals$e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: isize = exponent.parse().unwrap_or(0);
    match decimals.checked_add_signed(-exponent) {
        Some(decimals) if exponent >= -4 => trim(&format!("{value:.decimals$}")).to_owned(),
        _ => format!("{}e{exponent:+03}", trim(mantissa)),
    }
}

/// The flags, width and precision of a conversion such as `%-8.3s`, as OCaml takes them for `letter`.
/// For text, a lone precision is the width, and one after a width is dropped with its `*`.
pub fn format_modifiers(written: &[u8], letter: u8) -> Vec<u8> {
    let dot = written.iter().position(|it| *it == b'.');
    let Some(dot) = dot.filter(|_| b"sSbB".contains(&letter)) else { return written.to_vec() };
    let (before, precision) = (&written[..dot], &written[dot + 1..]);
    let has_width = before.iter().any(|it| matches!(it, b'1'..=b'9' | b'*'));
    if has_width { before.to_vec() } else { [before, precision].concat() }
}
