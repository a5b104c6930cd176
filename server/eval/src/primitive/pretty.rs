//! `Format`'s directives, read and handed to a [`Printer`].

mod printer;

pub use printer::Printer;
use printer::{Breaking, MARGIN};

use super::{Fault, Shape, Value, World, char, int, primitives};

primitives! {
    "pretty_print" (world, descriptor, piece) => {
        let index = usize::from(int(descriptor)? == 2);
        let mut printer = std::mem::take(&mut world.formatters[index]);
        let fed = feed(world, &mut printer, piece);
        world.formatters[index] = printer;
        fed.and(world.release_formatter(index)).and(Ok(Value::UNIT))
    },
    "pretty_string" (world, pieces) => {
        let mut printer = Printer::default();
        for piece in world.items(pieces)? {
            feed(world, &mut printer, piece)?;
        }
        printer.flush();
        world.new_string(&printer.output)
    },
}

impl World {
    /// Prints what `Format` still holds back, as OCaml does when a program ends.
    pub fn flush_formatters(&mut self) {
        for index in 0..self.formatters.len() {
            self.formatters[index].flush();
            // The run is over, so there is nothing left for a failure to stop.
            _ = self.release_formatter(index);
        }
    }

    fn release_formatter(&mut self, index: usize) -> Result<(), Fault> {
        match std::mem::take(&mut self.formatters[index].output) {
            text if text.is_empty() => Ok(()),
            text if index == 0 => self.console.write(&text),
            text => self.console.write_error(&text),
        }
    }
}

/// A piece is a kind and a text, as `library/format.ml` describes.
fn feed(world: &mut World, printer: &mut Printer, piece: Value) -> Result<(), Fault> {
    let piece = world.object(piece, Shape::tuple(2), "a pair")?;
    let (kind, text) = (char(world.heap.field(piece, 0))?, world.heap.field(piece, 1));
    let length = world.bytes(text)?.len();
    // Any directive may become a line's worth of blanks.
    world.pay_for(if kind == b'=' { length * MARGIN as usize / 8 } else { length / 8 })?;
    if !world.heap.could_hold(printer.words()) {
        return Err(Fault::Limit(super::Limit::Memory));
    }
    match (kind, world.bytes(text)?) {
        (b'!', _) => printer.flush(),
        (b'=', text) => {
            if follow(printer, text).is_none() {
                let feature = format!("the `@` directives in `{}`", text.escape_ascii());
                return Err(world.unsupported(&feature));
            }
        }
        (_, text) => printer.text(text),
    }
    Ok(())
}

/// None at a tag, a stated size, or a directive that takes a part from an argument.
fn follow(printer: &mut Printer, mut rest: &[u8]) -> Option<()> {
    while let Some(at) = rest.iter().position(|it| *it == b'@') {
        if at > 0 {
            printer.text(&rest[..at]);
        }
        let directive = *rest.get(at + 1)?;
        rest = &rest[at + 2..];
        match directive {
            b'[' => {
                let argument = angled(&mut rest)?.unwrap_or_default().trim();
                let indent = argument.trim_start_matches(char::is_alphabetic);
                let breaking = match &argument[..argument.len() - indent.len()] {
                    "" | "b" => Breaking::Compact,
                    "h" => Breaking::Never,
                    "v" => Breaking::Always,
                    "hv" => Breaking::AllOrNone,
                    "hov" => Breaking::Fill,
                    _ => return None,
                };
                printer.open(breaking, if indent.is_empty() { 0 } else { columns(indent)? });
            }
            b']' => printer.close(),
            b',' => printer.hint(0, 0),
            b' ' => printer.hint(1, 0),
            b';' => {
                let argument = angled(&mut rest)?.unwrap_or("1").trim();
                let (spaces, indent) = argument.split_once(' ').unwrap_or((argument, "0"));
                printer.hint(columns(spaces).filter(|it| *it >= 0)?, columns(indent)?);
            }
            b'\n' => printer.newline(),
            b'?' => printer.flush(),
            b'.' => {
                printer.flush();
                printer.output.push(b'\n');
            }
            b'@' => printer.text(b"@"),
            b'{' | b'}' | b'<' => return None,
            other => printer.text(&[b'@', other]),
        }
    }
    if !rest.is_empty() {
        printer.text(rest);
    }
    Some(())
}

/// Takes a leading `<…>` away, if there is one. None if it is not closed.
fn angled<'a>(rest: &mut &'a [u8]) -> Option<Option<&'a str>> {
    let Some(inside) = rest.strip_prefix(b"<") else { return Some(None) };
    let end = inside.iter().position(|it| *it == b'>')?;
    *rest = &inside[end + 1..];
    str::from_utf8(&inside[..end]).ok().map(Some)
}

fn columns(text: &str) -> Option<i64> {
    text.trim().parse::<i8>().ok().map(i64::from)
}
