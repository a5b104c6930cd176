//! Makes call by need's sharing visible: each shared argument is a `let` around the whole term.

use hir::tree::{Form, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::{Machine, Slot};

/// `in_progress` has the arguments that are being evaluated, as far as they have come.
pub(super) fn with_shared_arguments(
    machine: &Machine,
    term: Term,
    in_progress: Vec<(u32, Term)>,
) -> Term {
    let mut finder = Finder {
        machine,
        in_progress: in_progress.into_iter().collect(),
        seen_terms: FxHashSet::default(),
        seen_slots: FxHashSet::default(),
        definitions: Vec::new(),
    };
    finder.visit(&term);
    let define =
        |body, (name, argument)| Term::new(Form::Let { is_rec: false }, [name, argument, body]);
    finder.definitions.into_iter().rev().fold(term, define)
}

struct Finder<'a> {
    machine: &'a Machine,
    in_progress: FxHashMap<u32, Term>,
    seen_terms: FxHashSet<usize>,
    seen_slots: FxHashSet<u32>,
    /// Each comes after those that it uses.
    definitions: Vec<(Term, Term)>,
}

impl Finder<'_> {
    fn visit(&mut self, term: &Term) {
        if let (Form::Named { name, .. }, Some((slot, Slot::Delayed { term, value, .. }))) =
            (term.form(), self.machine.named(term))
            && self.seen_slots.insert(slot)
        {
            let argument = self.in_progress.get(&slot).or(value.as_ref()).unwrap_or(term).clone();
            syntax::deeper(|| self.visit(&argument));
            self.definitions.push((Term::leaf(Form::Var(name.clone())), argument));
        } else if !term.parts().is_empty() && self.seen_terms.insert(term.identity()) {
            syntax::deeper(|| term.parts().iter().for_each(|part| self.visit(part)));
        }
    }
}
