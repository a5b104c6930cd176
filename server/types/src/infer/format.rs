//! The type of a string that is used as a format.

use hir::{Db, Expr, ExprId, Literal, Phrase};
use syntax::Code;

use super::Inference;
use crate::flaw::Place;
use crate::graph::{Site, Ty, Type};

/// What a conversion takes from the arguments that follow the format.
#[derive(Clone, Copy)]
enum Takes {
    Int,
    Float,
    String,
    Char,
    Bool,
    /// `%a`: a printer and its value.
    Printer,
    /// `%t`.
    Action,
    /// A conversion for types that NanoCaml lacks, after which nothing is known.
    Unknown,
}

impl Type {
    /// What this function's type becomes when its parameter `index` gets `argument`, a term of
    /// `phrase`. None unless that is a string, and the parameter a format.
    pub fn with_format(
        &self,
        db: &dyn Db,
        phrase: Phrase,
        index: usize,
        argument: ExprId,
    ) -> Option<Type> {
        let body = hir::body(db, phrase);
        let Expr::Literal(Literal::String(text)) = &body[argument] else { return None };
        crate::history::catch_up(db, phrase);
        let mut inference = Inference::new(db, phrase, body, hir::resolve(db, phrase), &[]);
        let function = inference.solver.import(self, &[]);
        let parameter = *inference.solver.params(function).get(index)?;
        if !inference.is_format(Site::Expr(argument), parameter) {
            return None;
        }
        let format = inference.format(Site::Expr(argument), text);
        inference.solver.unify(format, parameter).ok()?;
        Some(inference.solver.graph.export(&[], function))
    }
}

impl Inference<'_> {
    /// Whether a string at `site` is read as a format. An excused one still is.
    pub(super) fn is_format(&mut self, site: Site, expected: Ty) -> bool {
        let needed = self.excuses.last().filter(|it| it.0 == site).map_or(expected, |it| it.2);
        self.solver.head(needed) == self.builtins.format6
    }

    /// `(τ₁ -> … -> 'result, 'channel, 'printed, 'reader, 'reader, 'result) format6`
    pub(super) fn format(&mut self, site: Site, text: &[u8]) -> Ty {
        let conversions = conversions(text).unwrap_or_else(|message| {
            self.report(Code::InvalidFormat, Place::Term(site), message);
            vec![Takes::Unknown]
        });
        let [channel, printed, reader, result] = [(); 4].map(|_| self.solver.var());
        let (mut params, mut end) = (Vec::new(), result);
        for takes in conversions {
            match takes {
                Takes::Int => params.push(self.simple(site, self.builtins.int)),
                Takes::Float => params.push(self.simple(site, self.builtins.float)),
                Takes::String => params.push(self.simple(site, self.builtins.string)),
                Takes::Char => params.push(self.simple(site, self.builtins.char)),
                Takes::Bool => params.push(self.simple(site, self.builtins.bool)),
                Takes::Printer => {
                    let value = self.solver.var();
                    params.extend([self.solver.arrows(&[channel, value], printed), value]);
                }
                Takes::Action => params.push(self.solver.arrow(channel, printed)),
                Takes::Unknown => end = self.solver.unknown(),
            }
        }
        let function = self.solver.arrows(&params, end);
        self.solver
            .make(self.builtins.format6, &[function, channel, printed, reader, reader, result])
    }
}

/// Reads each `%[flags][width][.precision]letter`.
fn conversions(text: &[u8]) -> Result<Vec<Takes>, String> {
    let mut found = Vec::new();
    let mut bytes = text.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        let follows_at = byte == b'@' && bytes.next_if_eq(&b'%').is_some();
        // A lone `%` after `@` is a percent sign, unless a conversion follows it.
        if (byte != b'%' && !follows_at) || (follows_at && bytes.peek().is_none()) {
            continue;
        }
        let is_modifier = |it: &u8| b"-+ #.*".contains(it) || it.is_ascii_digit();
        let modifiers: Vec<_> = std::iter::from_fn(|| bytes.next_if(is_modifier)).collect();
        let letter = bytes
            .next()
            .ok_or("this format ends in the middle of a `%`; write `%%` for a percent sign")?;
        let modifiers = syntax::literal::format_modifiers(&modifiers, letter);
        found.extend(modifiers.iter().filter(|it| **it == b'*').map(|_| Takes::Int));
        let is_boxed =
            b"lnL".contains(&letter) && bytes.peek().is_some_and(|it| b"diuxXo".contains(it));
        found.push(match letter {
            b'%' | b'@' | b'!' | b',' => continue,
            _ if is_boxed || b"{([r_".contains(&letter) => {
                found.push(Takes::Unknown);
                break;
            }
            b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'l' | b'n' | b'L' | b'N' => Takes::Int,
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => Takes::Float,
            b's' | b'S' => Takes::String,
            b'c' | b'C' => Takes::Char,
            b'b' | b'B' => Takes::Bool,
            b'a' => Takes::Printer,
            b't' => Takes::Action,
            _ => {
                let letter = letter.escape_ascii();
                return Err(format!("`%{letter}` is not a conversion; the usual ones are `%d`, `%f`, `%s`, `%c` and `%b`"));
            }
        });
    }
    Ok(found)
}
