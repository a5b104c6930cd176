//! Building data from values, and taking it apart.

use eval::primitive::{ConstructorId, Kind, Shape};
use eval::{Cause, Place};
use hir::tree::{Form, Term};
use hir::{Literal, Name};

use super::{Machine, Result, Stop, place_of, unit};
use crate::Rule;

impl Machine {
    /// The rule of a form whose value follows from those of its parts alone.
    pub fn data_rule(form: &Form) -> Option<Rule> {
        Some(match form {
            Form::Tuple { .. } => Rule::Tuple,
            Form::Constructor { .. } | Form::Cons => Rule::Constructor,
            Form::List => Rule::List,
            Form::Array => Rule::Array,
            Form::Record { .. } => Rule::Record,
            Form::Field(_) => Rule::Field,
            Form::SetField(_) => Rule::SetField,
            _ => return None,
        })
    }

    /// The value of such a form, given the `values` of its parts.
    pub fn build(&mut self, form: &Form, values: Vec<Term>) -> Result<Term> {
        match form {
            Form::List => values.chunks(1).for_each(|item| self.bounds.add_data(item)),
            Form::Field(_) => {}
            _ => self.bounds.add_data(&values),
        }
        match form {
            Form::List => {
                let cons = |tail, head| Term::value(Form::Cons, [head, tail]);
                Ok(values.into_iter().rev().fold(Term::value(Form::List, []), cons))
            }
            Form::Constructor { id, .. } => {
                let arity = self.world.shapes.constructor(ConstructorId(*id)).arity;
                let is_spread = |it: &Term| {
                    matches!(it.form(), Form::Tuple { .. }) && it.parts().len() == arity
                };
                match values.first() {
                    Some(argument) if arity > 1 && !is_spread(self.peek(argument)) => Err(self
                        .wrong_value(
                            "a tuple with one part for each of its arguments",
                            argument,
                            None,
                        )),
                    _ => Ok(Term::value(form.clone(), values)),
                }
            }
            Form::Array => Ok(self.allocate(Shape::ARRAY, &values)),
            Form::Record { has_base: false, .. } => {
                Ok(self.record(Term::value(form.clone(), values)))
            }
            Form::Record { fields, .. } => {
                let mut updates = fields.iter().zip(&values[1..]);
                let (shape, _) = self.find_field(&values[0], &fields[0], false)?;
                let mut parts = self.record_fields(&values[0])?;
                updates.try_for_each(|(field, value)| {
                    parts[self.find_field(&values[0], field, false)?.1] = value.clone();
                    Ok::<_, Stop>(())
                })?;
                Ok(self.record(Term::value(self.record_form(shape), parts)))
            }
            Form::Field(field) => {
                let (_, index) = self.find_field(&values[0], field, false)?;
                Ok(self.record_fields(&values[0])?.swap_remove(index))
            }
            Form::SetField(field) => {
                let (_, index) = self.find_field(&values[0], field, true)?;
                let (record, value) = (self.image(&values[0]), self.image(&values[1]));
                self.world.heap.set_field(record, index, value);
                Ok(unit())
            }
            _ => Ok(Term::value(form.clone(), values)),
        }
    }

    /// A record with a mutable field lives in the store.
    fn record(&mut self, record: Term) -> Term {
        match record.form() {
            Form::Record { shape, .. } if self.world.shapes.is_mutable(Shape(*shape)) => {
                self.allocate(Shape(*shape), &self.in_layout_order(&record))
            }
            _ => record,
        }
    }

    /// A fresh location.
    pub fn allocate(&mut self, shape: Shape, values: &[Term]) -> Term {
        let fields: Vec<_> = values.iter().map(|it| self.image(it)).collect();
        let object = self.world.heap.block(shape, &fields);
        self.term_of(object)
    }

    pub(super) fn in_layout_order(&self, record: &Term) -> Vec<Term> {
        let Form::Record { fields, shape, .. } = record.form() else { return Vec::new() };
        let written = |name: &Name| fields.iter().rposition(|it| unqualified(it) == name);
        let layout = self.world.shapes.layout(Shape(*shape)).fields.iter();
        layout
            .map(|(name, _)| written(name).map_or_else(unit, |index| record[index].clone()))
            .collect()
    }

    /// The fields of a record or an array, wherever it lives.
    pub(super) fn record_fields(&mut self, record: &Term) -> Result<Vec<Term>> {
        let record = self.inspect(record)?;
        let Some(object) = self.object_at(&record) else {
            return Ok(self.in_layout_order(&record));
        };
        let fields = self.world.heap.fields(object).to_vec();
        Ok(fields.into_iter().map(|it| self.term_of(it)).collect())
    }

    /// The shape of a record or of what a location holds.
    pub(super) fn shape_of(&self, value: &Term) -> Option<Shape> {
        match value.form() {
            Form::Record { shape, .. } => Some(Shape(*shape)),
            _ => self.world.heap.shape(self.object_at(value)?),
        }
    }

    pub(super) fn find_field(
        &mut self,
        record: &Term,
        field: &str,
        needs_mutable: bool,
    ) -> Result<(Shape, usize)> {
        let (record, field) = (self.inspect(record)?, unqualified(field));
        let found = self.shape_of(&record).filter(|it| it.is(Kind::Record)).and_then(|shape| {
            let mut fields = self.world.shapes.layout(shape).fields.iter();
            Some((shape, fields.position(|it| it.0 == field && it.1 >= needs_mutable)?))
        });
        found.ok_or_else(|| match field {
            "contents" => self.wrong_value("a ref", &record, None),
            _ => Cause::NoField { field: field.into(), found: self.brief(&record), needs_mutable }
                .into(),
        })
    }

    pub fn truth(&mut self, value: &Term) -> Result<bool> {
        match self.peek(value).form() {
            Form::Literal(Literal::Bool(truth)) => Ok(*truth),
            _ => Err(self.wrong_value("a boolean", value, None)),
        }
    }

    pub fn integer(&mut self, value: &Term) -> Result<i64> {
        match self.peek(value).form() {
            Form::Literal(Literal::Int(number)) => Ok(*number),
            _ => Err(self.wrong_value("an integer", value, None)),
        }
    }

    /// `Match_failure` or `Assert_failure`, with the position of `culprit`.
    pub fn located(&mut self, exception: ConstructorId, culprit: &Term) -> Term {
        let place: Option<Place> = culprit.origin().map(place_of);
        let (file, line, column) = place.map(|it| self.program.location(it)).unwrap_or_default();
        let parts = [
            Literal::String(file.as_bytes().into()),
            Literal::Int(line as i64),
            Literal::Int(column as i64),
        ];
        let position = Term::value(Form::TUPLE, parts.map(|it| Term::value(Form::Literal(it), [])));
        Term::value(self.constructor_form(exception), [position])
    }

    pub fn match_failure(&mut self, culprit: &Term, unmatched: &Term) -> Stop {
        Stop::Raise(self.located(ConstructorId::MATCH_FAILURE, culprit), Some(unmatched.clone()))
    }
}

pub(super) fn unqualified(field: &str) -> &str {
    field.rsplit('.').next().unwrap_or(field)
}
