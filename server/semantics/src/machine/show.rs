//! Values as text, through the interpreter's printer, so that the two evaluators print alike.

use eval::primitive::Value;
use eval::show::{self, CapturedValue, Function, Style};
use eval::{Node, Sample};
use hir::BindingKind;
use hir::print::Printer;
use hir::tree::{Form, Recursion, Term};
use syntax::operator::standalone;

use super::{Machine, Slot};

impl Machine {
    pub fn show(&mut self, value: &Term, budget: usize) -> String {
        let sample = Sample::now(self.image(value));
        self.show_sample(sample, Style::in_full(budget))
    }

    pub fn brief(&mut self, value: &Term) -> String {
        self.show(value, show::BRIEF)
    }

    pub fn show_sample(&self, sample: Sample, style: Style) -> String {
        show::value(&self.world, &|value| self.function(value, style.budget), sample, style)
    }

    /// With every function as `<fun>`, since each semantics has its own kind of function value.
    pub fn show_data(&self, sample: Sample, budget: usize) -> String {
        let function = |value| self.function(value, 0).map(|_| Function::Anonymous);
        show::value(&self.world, &function, sample, Style::in_full(budget))
    }

    /// The closure that `value` is the image of.
    pub fn user_closure(&self, value: Value) -> Option<&Term> {
        self.known_term(value)
            .filter(|it| matches!(it.form(), Form::Closure { .. }) && !it[0].is_library())
    }

    fn is_global(&self, binder: &Term) -> bool {
        let Some(origin) = binder.origin() else { return false };
        let (Node::Pat(pat), Some(unit)) = (origin.node, self.program.unit(origin.phrase)) else {
            return false;
        };
        unit.body.sole_binding(pat).is_some_and(|it| unit.body[it].kind == BindingKind::Global)
    }

    pub fn function(&self, value: Value, budget: usize) -> Option<Function> {
        let heap = &self.world.heap;
        let term =
            self.known_term(value).filter(|_| heap.has_shape(value, super::image::OPAQUE))?;
        let code = |term| Printer { budget: Some(budget), ..Printer::default() }.print(term).text;
        let head = term.spine(usize::MAX).map_or(term, |(head, _)| head);
        Some(match (term.form(), self.named(head)) {
            (Form::Closure { recursion, .. }, _) if !term[0].is_library() => {
                let name = match recursion {
                    Recursion::None => None,
                    Recursion::Named(name) | Recursion::Cyclic(name) => Some(standalone(name)),
                };
                let binders = self.captures(term).into_iter().map(|(binder, _)| binder);
                let capture = |(binder, value): (Term, &Value)| {
                    let name = standalone(binder.variable()?);
                    Some(CapturedValue { name, value: *value, is_global: self.is_global(&binder) })
                };
                let captures = binders.zip(heap.fields(value)).filter_map(capture).collect();
                Function::Closure { name, code: code(&term[0]), captures, global_name: None }
            }
            (_, Some((_, Slot::Library { name: Some(name), .. }))) if self.is_value(term) => {
                Function::Library { name: name.clone(), arguments: heap.fields(value).to_vec() }
            }
            (_, Some((_, Slot::Delayed { term: delayed, .. }))) if term.is(head) => {
                Function::Code { code: format!("<delayed {}>", code(delayed)), is_atom: true }
            }
            (Form::Closure { .. }, _) => Function::Anonymous,
            _ if term.is_library() => Function::Anonymous,
            _ => Function::Code { code: code(term), is_atom: term.parts().is_empty() },
        })
    }
}
