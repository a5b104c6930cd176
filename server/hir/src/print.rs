//! Terms to one line of code, with the fewest parentheses that keep their meaning.

mod forms;
mod types;

use std::ops::Range;

use syntax::literal;
use syntax::operator::Precedence;

use crate::tree::{AsWritten, Builder, Form, Term};
use crate::{ApplyStyle, Body, ExprId, FunSpelling, Literal, Name, PatId};
pub(crate) use types::type_ref;

/// The code of a function, without its first `applied` parameters.
pub fn function(body: &Body, function: ExprId, applied: usize) -> String {
    let whole = Builder { body, meanings: &mut AsWritten }.expr(function);
    term((0..applied).fold(&whole, |rest, _| &rest[1]))
}

pub fn expr(body: &Body, expr: ExprId) -> String {
    function(body, expr, 0)
}

pub fn pat(body: &Body, pat: PatId) -> String {
    term(&Builder { body, meanings: &mut AsWritten }.pat(pat))
}

pub fn term(term: &Term) -> String {
    Printer::default().print(term).text
}

pub fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Unit => "()".to_owned(),
        Literal::Bool(value) => value.to_string(),
        Literal::Int(value) => value.to_string(),
        Literal::Float(bits) => literal::show_float(f64::from_bits(*bits)),
        Literal::Char(byte) => literal::quote_char(*byte),
        Literal::String(bytes) => literal::quote_string(bytes),
    }
}

/// Rewriting can nest a term deeper than any source, and past this depth it is left out.
const MAX_DEPTH: u32 = 2 * syntax::MAX_DEPTH;

#[derive(Default)]
pub struct Printer<'a> {
    /// Past this many bytes, the rest becomes `...`.
    pub budget: Option<usize>,
    /// Writes every function this way, whatever its source did.
    pub spelling: Option<FunSpelling>,
    /// Puts parentheses around every function and every call.
    pub is_explicit: bool,
    /// Chooses the subterms whose places are wanted.
    pub is_marked: Option<&'a dyn Fn(&Term) -> bool>,
    /// Gives the text of what is no code: closures and locations.
    pub atom: Option<&'a mut dyn FnMut(&Term) -> String>,
}

#[derive(Default)]
pub struct Printed {
    pub text: String,
    /// In bytes, without enclosing parentheses. An outer one comes before those inside it.
    pub marks: Vec<(Term, Range<usize>)>,
    pub is_cut: bool,
}

impl Printer<'_> {
    pub fn print(self, term: &Term) -> Printed {
        let mut writer = Writer { style: self, printed: Printed::default(), depth: 0 };
        writer.term(term, Precedence::Sequence, Follower::Nothing);
        writer.printed
    }
}

/// What comes straight after an expression. A form that reaches to the right would swallow it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Follower {
    Nothing,
    Case,
    Else,
    Semicolon,
    Operator,
}

struct Writer<'a> {
    style: Printer<'a>,
    printed: Printed,
    depth: u32,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        let Printed { text: written, is_cut, .. } = &mut self.printed;
        if *is_cut {
            return;
        }
        let room = self.style.budget.unwrap_or(usize::MAX) - written.len();
        *is_cut = text.len() > room || self.depth > MAX_DEPTH;
        written.extend([&text[..text.floor_char_boundary(room)], if *is_cut { "..." } else { "" }]);
    }

    fn term(&mut self, term: &Term, loosest: Precedence, follower: Follower) {
        let is_enclosed = self.needs_parentheses(term, loosest, follower);
        self.put(if is_enclosed { "(" } else { "" });
        if !self.printed.is_cut {
            let follower = if is_enclosed { Follower::Nothing } else { follower };
            self.depth += 1;
            syntax::deeper(|| self.marked(term, |this| this.bare(term, follower)));
            self.depth -= 1;
        }
        self.put(if is_enclosed { ")" } else { "" });
    }

    fn marked(&mut self, term: &Term, write: impl FnOnce(&mut Self)) {
        if !self.style.is_marked.is_some_and(|is_marked| is_marked(term)) {
            return write(self);
        }
        let (index, start) = (self.printed.marks.len(), self.printed.text.len());
        self.printed.marks.push((term.clone(), start..start));
        write(self);
        self.printed.marks[index].1.end = self.printed.text.len();
    }

    fn needs_parentheses(&self, term: &Term, loosest: Precedence, follower: Follower) -> bool {
        let swallows = match term.form() {
            Form::Fun { .. } | Form::Apply(ApplyStyle::Juxtaposed) if self.style.is_explicit => {
                true
            }
            Form::Fun { .. } | Form::Let { .. } | Form::Rec => {
                matches!(follower, Follower::Semicolon | Follower::Operator)
            }
            Form::Function | Form::Match | Form::Try => {
                !matches!(follower, Follower::Nothing | Follower::Else)
            }
            Form::If => {
                follower == Follower::Operator
                    || (follower == Follower::Else && term.parts().len() == 2)
            }
            _ => return precedence(term) < loosest,
        };
        swallows || loosest > Precedence::Negation
    }
}

/// Whether `term` prints as a list literal, as a list that is already built does.
pub fn is_list(term: &Term) -> bool {
    const LONGEST_CHECKED: usize = 1000;
    let is_cell = |it: &Term| *it.form() == Form::Cons && it.is_evaluated();
    let mut cells =
        std::iter::successors(Some(term), |it| is_cell(it).then(|| &it[1])).take(LONGEST_CHECKED);
    cells.all(|it| is_cell(it) || *it.form() == Form::List)
}

fn precedence(term: &Term) -> Precedence {
    match term.form() {
        Form::Seq | Form::Alias | Form::Case => Precedence::Sequence,
        Form::SetField(_) | Form::Or => Precedence::Assignment,
        Form::Cons if !is_list(term) => Precedence::Cons,
        Form::While | Form::For { .. } => Precedence::Negation,
        Form::Literal(it) if is_negative(it) => Precedence::Negation,
        Form::Constructor { .. } if term.parts().is_empty() => Precedence::Atom,
        Form::Constructor { .. } | Form::Assert | Form::Lazy => Precedence::Application,
        Form::Force(_) | Form::Exception | Form::Raise => Precedence::Application,
        Form::Field(_) => Precedence::Postfix,
        Form::Apply(_) => match Call::of(term) {
            Call::Plain => Precedence::Application,
            Call::Infix { precedence, .. } => precedence,
            Call::Prefix(operator) if sign(operator).is_some() => Precedence::Negation,
            Call::Prefix(_) => Precedence::Atom,
            Call::Index { operands, .. } if operands.len() > 2 => Precedence::Assignment,
            Call::Index { .. } => Precedence::Postfix,
        },
        _ => Precedence::Atom,
    }
}

/// How an application is written. Once something else stands for its operator, it is plain.
enum Call<'a> {
    Plain,
    Infix { operator: &'a Name, precedence: Precedence },
    Prefix(&'a Name),
    Index { brackets: (&'static str, &'static str), operands: Vec<&'a Term> },
}

impl Call<'_> {
    fn of(term: &Term) -> Call<'_> {
        let Form::Apply(style) = term.form() else { return Call::Plain };
        let spine = (*style != ApplyStyle::Juxtaposed).then(|| term.spine(3)).flatten();
        let Some((head, operands)) = spine else { return Call::Plain };
        let (Form::Var(name) | Form::Named { name, .. }) = head.form() else { return Call::Plain };
        match (style, operands.len(), Precedence::of_infix(name)) {
            (ApplyStyle::Infix, 2, Some(precedence)) => Call::Infix { operator: name, precedence },
            (ApplyStyle::Prefix, 1, None) if name.starts_with(['!', '~', '?']) => {
                Call::Prefix(name)
            }
            (ApplyStyle::ArrayIndex, 2.., _) => Call::Index { brackets: (".(", ")"), operands },
            (ApplyStyle::StringIndex, 2.., _) => Call::Index { brackets: (".[", "]"), operands },
            _ => Call::Plain,
        }
    }
}

fn is_negative(literal: &Literal) -> bool {
    match literal {
        Literal::Int(value) => *value < 0,
        Literal::Float(bits) => f64::from_bits(*bits).is_sign_negative(),
        _ => false,
    }
}

/// The `-` that `~-` is usually written as.
fn sign(operator: &str) -> Option<&str> {
    operator.strip_prefix('~').filter(|sign| matches!(*sign, "-" | "-." | "+" | "+."))
}
