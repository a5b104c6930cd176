//! Values as text, through the interpreter's printer, so that the two evaluators print alike.

use eval::Sample;
use eval::primitive::Value;
use eval::show::{self, Function};
use hir::print::Printer;
use hir::tree::{Form, Recursion, Term};
use syntax::operator::standalone;

use super::{Machine, Slot};

impl Machine {
    pub fn show(&mut self, value: &Term, budget: usize) -> String {
        let sample = Sample::now(self.image(value));
        self.show_sample(sample, budget)
    }

    pub fn brief(&mut self, value: &Term) -> String {
        self.show(value, show::BRIEF)
    }

    pub fn show_sample(&self, sample: Sample, budget: usize) -> String {
        show::value(&self.world, &|value| self.function(value, budget), sample, budget)
    }

    /// With every function as `<fun>`, since each semantics has its own kind of function value.
    pub fn show_data(&self, sample: Sample, budget: usize) -> String {
        let function = |value| self.function(value, 0).map(|_| Function::Anonymous);
        show::value(&self.world, &function, sample, budget)
    }

    /// The closure that `value` is the image of.
    pub fn user_closure(&self, value: Value) -> Option<&Term> {
        self.known_term(value)
            .filter(|it| matches!(it.form(), Form::Closure { .. }) && !it[0].is_library())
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
                let names = self
                    .captures(term)
                    .into_iter()
                    .filter_map(|it| Some(standalone(it.0.variable()?)));
                let captures = names.zip(heap.fields(value).iter().copied()).collect();
                Function::Closure { name, code: code(&term[0]), captures }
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
