//! What a term needs before a rule can contract it. This is where the strategies differ.

use eval::primitive::Shape;
use hir::tree::{Form, Term};

use crate::big_step::definitions;
use crate::machine::{Machine, Result, Slot};

pub(super) enum Demand {
    /// It is a value, perhaps after a change that does not show in print.
    Value(Term),
    /// The values of these parts, in this order.
    Operands(Vec<usize>),
    /// The value of the shared argument in this slot.
    Shared(u32, Term),
    /// The definition of the function that it calls by name.
    Callee,
    Raised,
    Redex,
}

impl Machine {
    pub(super) fn demand(&mut self, term: &Term) -> Result<Demand> {
        if self.is_value(term) || *term.form() == Form::Case {
            return Ok(Demand::Value(term.clone()));
        }
        let mut operands = self.strict_parts(term);
        operands.retain(|index| !self.is_value(&term[*index]));
        let is_handling = handles(term) && *term[0].form() == Form::Raise;
        if !operands.is_empty() && !is_handling {
            return Ok(Demand::Operands(operands));
        }
        let is_plain_data = match term.form() {
            Form::Tuple { .. } | Form::Constructor { .. } | Form::List => true,
            // `1 :: [2]` takes a step, since it then reads `[1; 2]`.
            Form::Cons => !is_built_list(&term[1]),
            Form::Record { has_base, shape, .. } => {
                !has_base && !self.world.shapes.is_mutable(Shape(*shape))
            }
            _ => false,
        };
        Ok(match (term.form(), self.named(term)) {
            _ if is_plain_data => match self.build(term.form(), term.parts().to_vec()) {
                Ok(value) => Demand::Value(value),
                Err(_) => Demand::Redex,
            },
            (Form::Raise, _) => Demand::Raised,
            (_, Some((slot, Slot::Delayed { term, value: None, .. })))
                if *term.form() != Form::Raise =>
            {
                Demand::Shared(slot, term.clone())
            }
            (Form::Apply(_), _)
                if self.library_call(term).is_some_and(|call| !call.is_complete) =>
            {
                Demand::Value(term.evaluated())
            }
            (Form::Apply(_), _) if matches!(self.named(&term[0]), Some((_, Slot::Defined(_)))) => {
                Demand::Callee
            }
            _ => Demand::Redex,
        })
    }

    /// The parts that must be values first, as far as is known yet.
    fn strict_parts(&self, term: &Term) -> Vec<usize> {
        match term.form() {
            Form::Apply(_) => match self.library_call(term).filter(|call| call.is_complete) {
                Some(call) if call.decisive_value().is_some() => vec![0],
                Some(call) if self.has_reversed_operands(term, &call) => vec![1, 0],
                Some(_) => vec![0, 1],
                None if self.is_by_value(term) => self.operands(term),
                None if !self.is_value(&term[0]) || self.lazy_parameter(&term[0]).is_some() => {
                    vec![0]
                }
                // Normal order goes on into the arguments of a free variable only later, inside.
                None if term[0].variable().is_some() => vec![0],
                None => vec![0, 1],
            },
            Form::Let { is_rec: false } => {
                let strict =
                    definitions(term).enumerate().filter(|(_, it)| !self.can_wait(term, it.0));
                strict.map(|(index, _)| 2 * index + 1).collect()
            }
            Form::If | Form::Match | Form::Try | Form::Seq | Form::Assert => vec![0],
            Form::For { .. } => vec![1, 2],
            form if Machine::data_rule(form).is_some() => self.operands(term),
            _ => Vec::new(),
        }
    }
}

/// Whether `value` is a list, and not cells around a variable or a cycle. Only its first cells are
/// looked at, or building a long list would take quadratic time.
fn is_built_list(value: &Term) -> bool {
    const CELLS_CHECKED: usize = 16;
    let is_cell = |it: &Term| *it.form() == Form::Cons;
    let cells = std::iter::successors(Some(value), |it| is_cell(it).then(|| &it[1]));
    cells.take(CELLS_CHECKED).all(|it| is_cell(it) || *it.form() == Form::List)
}

/// Whether an exception in the first part of `term` stops there.
pub(super) fn handles(term: &Term) -> bool {
    let catches = |case: &Term| {
        let mut alternatives = vec![&case[0]];
        while let Some(pattern) = alternatives.pop() {
            match pattern.form() {
                Form::Exception => return true,
                Form::Or => alternatives.extend(pattern.parts()),
                _ => {}
            }
        }
        false
    };
    *term.form() == Form::Try
        || *term.form() == Form::Match && term.parts()[1..].iter().any(catches)
}
