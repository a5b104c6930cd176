//! Matching a value against a pattern.

use eval::Cause;
use eval::primitive::Shape;
use hir::Literal;
use hir::tree::{Form, Term};

use super::{Binding, Machine, Result, Stop};

impl Machine {
    /// The bindings that matching produces, or none if `value` does not match. With `is_raised`,
    /// the value is an exception, which only a pattern `exception p` takes.
    pub fn matches(
        &mut self,
        pattern: &Term,
        value: &Term,
        is_raised: bool,
    ) -> Result<Option<Vec<Binding>>> {
        let mut bindings = Vec::new();
        Ok(self.match_into(pattern, value, is_raised, &mut bindings)?.then_some(bindings))
    }

    /// For the patterns of `let` and `fun`, which have no other case to try.
    pub fn must_match(&mut self, pattern: &Term, value: &Term) -> Result<Vec<Binding>> {
        self.matches(pattern, value, false)?.ok_or_else(|| self.no_case(pattern, value))
    }

    fn match_into(
        &mut self,
        pattern: &Term,
        value: &Term,
        is_raised: bool,
        bindings: &mut Vec<Binding>,
    ) -> Result<bool> {
        let pattern = pattern.essence();
        let mut inner = |this: &mut Self, pattern, is_raised| {
            let count = bindings.len();
            let is_match = syntax::deeper(|| this.match_into(pattern, value, is_raised, bindings))?;
            bindings.truncate(if is_match { usize::MAX } else { count });
            Ok::<_, Stop>(is_match)
        };
        match pattern.form() {
            Form::Or => {
                Ok(inner(self, &pattern[0], is_raised)? || inner(self, &pattern[1], is_raised)?)
            }
            Form::Exception => Ok(is_raised && inner(self, &pattern[0], false)?),
            _ if is_raised => Ok(false),
            Form::Alias => Ok(inner(self, &pattern[0], false)? && inner(self, &pattern[1], false)?),
            Form::Hole => Ok(true),
            Form::Var(_) => {
                bindings.push((pattern.clone(), value.clone()));
                Ok(true)
            }
            _ => {
                let Some(parts) = self.parts_for(pattern, &self.inspect(value)?)? else {
                    return Ok(false);
                };
                for (pattern, part) in pattern.parts().iter().zip(&parts) {
                    if !syntax::deeper(|| self.match_into(pattern, part, false, bindings))? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
        }
    }

    /// If `value` has the pattern's outermost form, what to match each of its parts against.
    fn parts_for(&mut self, pattern: &Term, value: &Term) -> Result<Option<Vec<Term>>> {
        let count = pattern.parts().len();
        let has_form = match (pattern.form(), value.form()) {
            (Form::Missing, _) => return Err(Cause::Static.into()),
            (Form::Literal(Literal::Float(a)), Form::Literal(Literal::Float(b))) => {
                f64::from_bits(*a) == f64::from_bits(*b)
            }
            (Form::Literal(a), Form::Literal(b)) => a == b,
            (Form::CharRange(a, b), Form::Literal(Literal::Char(it))) => {
                (a.min(b)..=a.max(b)).contains(&it)
            }
            (Form::Constructor { id: a, .. }, Form::Constructor { id: b, .. }) => {
                // `C _` also matches a constructor that takes nothing.
                a == b
                    && (count == value.parts().len()
                        || count == 1 && *pattern[0].form() == Form::Hole)
            }
            (Form::Tuple { .. }, Form::Tuple { .. }) | (Form::Cons, Form::Cons) => {
                count == value.parts().len()
            }
            (Form::List, _) => return self.list_items(value, count),
            (Form::Array, _) if self.shape_of(value) == Some(Shape::ARRAY) => {
                let is_as_long =
                    self.object_at(value).is_some_and(|it| self.world.heap.length(it) == count);
                return is_as_long.then(|| self.record_fields(value)).transpose();
            }
            (Form::Record { fields, .. }, _) => {
                let field =
                    |name: &hir::Name| self.build(&Form::Field(name.clone()), vec![value.clone()]);
                return fields.iter().map(field).collect::<Result<_>>().map(Some);
            }
            (Form::Force(slot), _) => {
                let force = Term::leaf(Form::Named { name: "Lazy.force".into(), slot: *slot });
                return Ok(Some(vec![self.call_quietly(&force, std::slice::from_ref(value))?]));
            }
            _ => false,
        };
        Ok(has_form.then(|| value.parts().to_vec()))
    }

    /// The items of a list, if it has exactly `count`.
    fn list_items(&mut self, list: &Term, count: usize) -> Result<Option<Vec<Term>>> {
        let (mut items, mut rest) = (Vec::new(), list.clone());
        while items.len() < count && *rest.form() == Form::Cons {
            items.push(rest[0].clone());
            rest = self.inspect(&rest[1])?;
        }
        Ok((items.len() == count && *rest.form() == Form::List).then_some(items))
    }
}
