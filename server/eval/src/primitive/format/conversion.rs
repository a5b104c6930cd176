//! One `%[flags][width][.precision]letter`, applied to a value.

use syntax::literal;

use crate::primitive::numerals::{float_text, special_name};
use crate::primitive::text::escaped;
use crate::primitive::{Fault, Value, World, bool, char, int};

/// No float has more digits than this that are not zero.
const MAX_FLOAT_DIGITS: usize = 1100;

#[derive(Default)]
pub(super) struct Conversion {
    letter: u8,
    width: usize,
    precision: Option<usize>,
    is_left_aligned: bool,
    pads_with_zeros: bool,
    is_alternate: bool,
    /// What stands before a number that is not negative.
    plus: &'static str,
}

impl Conversion {
    pub fn read(text: &[u8]) -> Conversion {
        let mut read = Conversion::default();
        for byte in text.iter().copied() {
            match byte {
                b'-' => read.is_left_aligned = true,
                b'#' => read.is_alternate = true,
                b'+' => read.plus = "+",
                b' ' if read.plus.is_empty() => read.plus = " ",
                b'.' => read.precision = Some(0),
                b'0' if read.width == 0 && read.precision.is_none() => read.pads_with_zeros = true,
                b'0'..=b'9' => {
                    let number = read.precision.as_mut().unwrap_or(&mut read.width);
                    *number = number.saturating_mul(10).saturating_add((byte - b'0').into());
                }
                letter => read.letter = letter,
            }
        }
        read
    }

    pub fn apply(mut self, world: &mut World, value: Value) -> Result<Vec<u8>, Fault> {
        world.pay_for(self.width.saturating_add(self.precision.unwrap_or(0)) / 8)?;
        let text = match self.letter {
            b'c' => return Ok(vec![char(value)?]),
            b'C' => return Ok(literal::quote_char(char(value)?).into()),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' => {
                let precision = self.precision.unwrap_or(0);
                if precision > MAX_FLOAT_DIGITS || (self.is_alternate && self.letter == b'F') {
                    return Err(world.unsupported("this way to format a float"));
                }
                let (sign, digits) = self.float(world.float(value)?);
                return Ok(self.padded(sign, digits.as_bytes()));
            }
            b's' => world.scanned(value)?.to_vec(),
            b'S' => format!("\"{}\"", escaped(world.scanned(value)?, b'"')).into(),
            b'b' | b'B' => bool(value)?.to_string().into(),
            _ => {
                self.pads_with_zeros &= self.precision.is_none();
                let (prefix, digits) = self.int(int(value)?);
                return Ok(self.padded(prefix, digits.as_bytes()));
            }
        };
        self.pads_with_zeros = false;
        Ok(self.padded("", &text))
    }

    fn padded(&self, prefix: &str, text: &[u8]) -> Vec<u8> {
        let (gap, prefix) =
            (self.width.saturating_sub(prefix.len() + text.len()), prefix.as_bytes());
        if self.is_left_aligned {
            [prefix, text, &vec![b' '; gap]].concat()
        } else if self.pads_with_zeros {
            [prefix, &vec![b'0'; gap], text].concat()
        } else {
            [&vec![b' '; gap], prefix, text].concat()
        }
    }

    /// The sign or the mark of the base, and the digits.
    fn int(&self, number: i64) -> (&'static str, String) {
        let bits = number & i64::MAX;
        let marked = |mark| if self.is_alternate && number != 0 { mark } else { "" };
        let (prefix, mut digits) = match self.letter {
            b'd' | b'i' if number < 0 => ("-", number.unsigned_abs().to_string()),
            b'd' | b'i' => (self.plus, number.to_string()),
            b'x' => (marked("0x"), format!("{bits:x}")),
            b'X' => (marked("0X"), format!("{bits:X}")),
            b'o' => ("", format!("{}{bits:o}", marked("0"))),
            _ => ("", bits.to_string()),
        };
        if self.is_alternate && b"diu".contains(&self.letter) {
            let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().collect();
            digits = String::from_utf8_lossy(&groups.join(&b'_')).into_owned();
        }
        // Unlike C, OCaml only ever adds zeros, so `%.0d` still shows a 0.
        let zeros = self.precision.unwrap_or(0).saturating_sub(digits.len());
        (prefix, "0".repeat(zeros) + &digits)
    }

    /// The sign and the digits.
    fn float(&self, number: f64) -> (&'static str, String) {
        let sign = if number.is_sign_negative() { "-" } else { self.plus };
        let (magnitude, precision) = (number.abs(), self.precision.unwrap_or(6));
        let digits = match (self.letter.to_ascii_lowercase(), special_name(number)) {
            (_, Some(_)) if self.letter == b'F' => return ("", literal::show_float(number)),
            _ if self.letter == b'F' => {
                return (sign, float_text(magnitude, self.precision.unwrap_or(12)));
            }
            (_, Some(name)) => name.to_owned(),
            (b'f', _) => format!("{magnitude:.precision$}"),
            (b'g', _) => literal::general_float(magnitude, precision),
            _ => {
                let text = format!("{magnitude:.precision$e}");
                let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
                format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
            }
        };
        (sign, if self.letter.is_ascii_uppercase() { digits.to_uppercase() } else { digits })
    }
}
