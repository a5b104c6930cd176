//! The order in which a form's operands are evaluated.

use eval::primitive::Shape;
use hir::settings::Order;
use hir::tree::{Form, Term};

use super::Machine;
use super::data::unqualified;

impl Machine {
    /// The indices of the parts of `term`, in the order of their evaluation.
    pub fn operands(&self, term: &Term) -> Vec<usize> {
        let mut indices: Vec<_> = (0..term.parts().len()).collect();
        match term.form() {
            _ if !self.is_from_the_right(term) => {}
            Form::Tuple { is_matched: true } => {}
            // OCaml goes by the order of the type's definition, and not by the written one.
            Form::Record { fields, has_base, shape } => {
                let (layout, first) =
                    (self.world.shapes.layout(Shape(*shape)), usize::from(*has_base));
                let position = |index: usize| {
                    layout.fields.iter().position(|it| it.0 == unqualified(&fields[index - first]))
                };
                indices[first..].sort_by_cached_key(|index| std::cmp::Reverse(position(*index)));
            }
            _ => indices.reverse(),
        }
        indices
    }

    pub fn is_from_the_right(&self, term: &Term) -> bool {
        self.settings.order == Order::RightToLeft || term.is_library()
    }
}
