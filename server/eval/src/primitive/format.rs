//! The first-order parts of `Printf` and `Printexc`. A format is a string when the program runs.

mod conversion;

use conversion::Conversion;

use syntax::literal;

use super::numerals::float_text;
use super::text::escaped;
use super::{Fault, Origin, Shape, Value, World, expect, int, primitives};

primitives! {
    "format_pieces" (world, format) => pieces(world, format),
    "format_fill_star" (world, text, number) => {
        let (text, number) = (world.scanned(text)?, int(number)?);
        let (before, after) = text.split_at(text.iter().position(|it| *it == b'*').unwrap_or(0));
        // A negative width pads on the right, as the flag `-` does. Zeros would read as a flag too.
        let flag: &[u8] = if number < 0 && !before.ends_with(b".") { b"-" } else { b"" };
        let digits = if number == 0 { String::new() } else { number.unsigned_abs().to_string() };
        let filled = [before, flag, digits.as_bytes(), after.get(1..).unwrap_or_default()].concat();
        Ok(piece(world, kind_of(&filled), &filled))
    },
    "format_convert" (world, text, value) => {
        let text = Conversion::read(world.scanned(text)?).apply(world, value)?;
        world.new_string(&text)
    },
    "exception_to_string" (world, exception) => {
        let text = exception_text(world, exception)?;
        world.new_string(text.as_bytes())
    },
}

/// A format as a list of kinds and texts, which `library/printf.ml` describes.
fn pieces(world: &mut World, format: Value) -> Result<Value, Fault> {
    world.pay_for(world.bytes(format)?.len() * 4)?;
    let format = world.bytes(format)?.to_vec();
    let (mut rest, mut pieces) = (&format[..], Vec::new());
    while !rest.is_empty() {
        let plain = rest.iter().take_while(|it| **it != b'%').count();
        if plain > 0 {
            pieces.push(piece(world, b'=', &rest[..plain]));
            rest = &rest[plain..];
            continue;
        }
        let modifiers = count_modifiers(&rest[1..]);
        let (text, after) = rest.split_at((modifiers + 2).min(rest.len()));
        let follows_at = format[..format.len() - rest.len()].ends_with(b"@");
        let is_boxed = after.first().is_some_and(|it| b"diuxXo".contains(it));
        match text.get(modifiers + 1) {
            Some(b',') => {}
            Some(letter @ (b'%' | b'@')) => pieces.push(piece(world, b'%', &[*letter])),
            None if follows_at => pieces.push(piece(world, b'%', b"%")),
            Some(b'!') => pieces.push(piece(world, b'!', b"")),
            Some(b'l' | b'n' | b'L') if is_boxed => {
                return Err(world.unsupported("formats for `int32`, `int64` and `nativeint`"));
            }
            Some(letter) if b"diuxXolnLNfFeEgGsScCbBat".contains(letter) => {
                let modifiers = literal::format_modifiers(&text[1..=modifiers], *letter);
                let text = [b"%", &modifiers[..], &[*letter]].concat();
                pieces.push(piece(world, kind_of(&text), &text));
            }
            _ => return Err(world.unsupported(&format!("`{}` in a format", text.escape_ascii()))),
        }
        rest = after;
    }
    Ok(world.heap.list(&pieces, Value::NIL))
}

fn count_modifiers(after_percent: &[u8]) -> usize {
    after_percent.iter().take_while(|it| b"-+ #.*0123456789".contains(it)).count()
}

/// How many arguments `printf` takes after this format.
pub fn argument_count(mut format: &[u8]) -> usize {
    let mut count = 0;
    while let Some(percent) = format.iter().position(|it| *it == b'%') {
        let conversion = &format[percent + 1..];
        let (modifiers, rest) = conversion.split_at(count_modifiers(conversion));
        let Some((letter, rest)) = rest.split_first() else { break };
        let modifiers = literal::format_modifiers(modifiers, *letter);
        count += modifiers.iter().filter(|it| **it == b'*').count();
        count += match letter {
            b'%' | b'@' | b'!' | b',' => 0,
            b'a' => 2,
            _ => 1,
        };
        format = rest;
    }
    count
}

fn kind_of(conversion: &[u8]) -> u8 {
    if conversion.contains(&b'*') { b'*' } else { conversion.last().copied().unwrap_or(b'=') }
}

fn piece(world: &mut World, kind: u8, text: &[u8]) -> Value {
    let text = world.heap.string(text);
    world.heap.block(Shape::tuple(2), &[Value::char(kind), text])
}

/// OCaml's runtime has no types, so it shows a constant as its number and any other data as `_`.
fn exception_text(world: &mut World, exception: Value) -> Result<String, Fault> {
    let id = world.heap.constructor_of(exception);
    let name = world.shapes.constructor(expect(exception, "an exception", id)?).name.clone();
    let mut arguments = Vec::new();
    for argument in world.heap.fields(exception).to_vec() {
        arguments.push(if let Some(number) = untyped_int(world, argument) {
            number.to_string()
        } else if let Some(number) = world.heap.as_float(argument) {
            float_text(number, 12)
        } else if let Some(bytes) = world.heap.as_bytes(argument) {
            world.pay_for(bytes.len() / 2)?;
            format!("\"{}\"", escaped(world.bytes(argument)?, b'"'))
        } else {
            "_".to_owned()
        });
    }
    Ok(if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) })
}

/// The integer that OCaml represents a value as, if it does.
pub(super) fn untyped_int(world: &World, value: Value) -> Option<i64> {
    let constant = || match world.shapes.constructor(value.as_constructor()?).origin {
        Origin::Variant(tag) => Some(tag as i64),
        _ => None,
    };
    value.as_int().or(value.as_char().map(i64::from)).or_else(constant)
}
