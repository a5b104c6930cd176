//! Free and bound variables. Each node keeps its free names, so that substitution can pass over a
//! subtree without entering it.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use syntax::operator::is_operator;

use super::{Form, Role, Term};
use crate::Name;

/// A node with more free names keeps none, or thousands of nested `let`s would take quadratic space.
const MAX_KEPT: usize = 128;

#[derive(Clone)]
pub(super) enum Free {
    None,
    /// Sorted.
    Few(Arc<[Name]>),
    Unknown,
}

impl Free {
    pub fn of(form: &Form, parts: &[Term]) -> Free {
        match form {
            Form::Var(name) => return Free::Few([name.clone()].into()),
            // A binder of the same name would not capture it, but would seem to in print.
            Form::Named { name, .. } if !is_operator(name) => {
                return Free::Few([name.clone()].into());
            }
            Form::Closure { .. } => return Free::None,
            _ => {}
        }
        let with_role = |role| {
            let parts =
                parts.iter().enumerate().filter(move |it| form.role(it.0, parts.len()) == role);
            parts.fold(Free::None, |all, (_, part)| all.union(&part.0.free))
        };
        match form.role(0, parts.len()) {
            Role::Pattern => with_role(Role::InScope)
                .without(&with_role(Role::Pattern))
                .union(&with_role(Role::Outside)),
            _ => with_role(Role::Outside),
        }
    }

    /// A leaf cannot work out its names later, so it takes only those that are kept.
    pub fn with_known(&self, other: &Free) -> Free {
        match self.union(other) {
            Free::Unknown => self.clone(),
            known => known,
        }
    }

    fn union(&self, other: &Free) -> Free {
        let (Free::Few(a), Free::Few(b)) = (self, other) else {
            let is_other = matches!(self, Free::None) || matches!(other, Free::Unknown);
            return if is_other { other.clone() } else { self.clone() };
        };
        let (larger, smaller) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let mut missing = smaller.iter().filter(|it| !larger.contains(it)).peekable();
        if Arc::ptr_eq(a, b) || missing.peek().is_none() {
            return Free::Few(larger.clone());
        }
        let mut names: Vec<_> = larger.iter().chain(missing).cloned().collect();
        names.sort();
        if names.len() > MAX_KEPT { Free::Unknown } else { Free::Few(names.into()) }
    }

    fn without(self, bound: &Free) -> Free {
        match (&self, bound) {
            (Free::Few(_), Free::Unknown) => Free::Unknown,
            (Free::Few(names), Free::Few(bound)) if bound.iter().any(|it| names.contains(it)) => {
                let left: Vec<_> = names.iter().filter(|it| !bound.contains(it)).cloned().collect();
                if left.is_empty() { Free::None } else { Free::Few(left.into()) }
            }
            _ => self,
        }
    }
}

impl Term {
    /// False only if `name` is certainly not free. It takes no time.
    pub(super) fn may_have_free(&self, name: &Name) -> bool {
        match &self.0.free {
            Free::None => false,
            Free::Few(names) => names.contains(name),
            Free::Unknown => true,
        }
    }

    pub fn has_free(&self, name: &Name) -> bool {
        if !matches!(self.0.free, Free::Unknown) {
            return self.may_have_free(name);
        }
        let (mut pending, mut seen) = (vec![self], FxHashSet::default());
        while let Some(term) = pending.pop() {
            if !matches!(term.0.free, Free::Unknown) {
                if term.may_have_free(name) {
                    return true;
                }
            } else if seen.insert(term.identity()) {
                let is_bound = term.binders().iter().any(|it| it.variable() == Some(name));
                let is_open = |role| role == Role::Outside || role == Role::InScope && !is_bound;
                pending.extend(term.roles().filter(|it| is_open(it.0)).map(|it| it.1));
            }
        }
        false
    }

    /// Sorted. The names of [`Form::Named`] count, unless they are operators.
    pub fn free_names(&self) -> Vec<Name> {
        let mut names = Vec::new();
        self.add_free_names(&mut FxHashSet::default(), &mut names);
        names.sort();
        names.dedup();
        names
    }

    fn add_free_names(&self, bound: &mut FxHashSet<Name>, names: &mut Vec<Name>) {
        match &self.0.free {
            Free::None => {}
            Free::Few(own) => names.extend(own.iter().filter(|it| !bound.contains(*it)).cloned()),
            Free::Unknown => syntax::deeper(|| {
                let with_role = |role| self.roles().filter(move |it| it.0 == role).map(|it| it.1);
                with_role(Role::Outside).for_each(|part| part.add_free_names(bound, names));
                let binders = self.binders().into_iter().filter_map(Term::variable);
                let added: Vec<_> = binders.filter(|it| bound.insert((*it).clone())).collect();
                with_role(Role::InScope).for_each(|part| part.add_free_names(bound, names));
                added.into_iter().for_each(|it| _ = bound.remove(it));
            }),
        }
    }

    pub fn roles(&self) -> impl Iterator<Item = (Role, &Term)> {
        let count = self.parts().len();
        self.parts()
            .iter()
            .enumerate()
            .map(move |(index, part)| (self.form().role(index, count), part))
    }

    /// The variables in this node's own patterns, from the left.
    pub fn binders(&self) -> Vec<&Term> {
        if self.form().role(0, self.parts().len()) != Role::Pattern {
            return Vec::new();
        }
        let mut pending: Vec<_> =
            self.roles().filter(|it| it.0 == Role::Pattern).map(|it| it.1).collect();
        pending.reverse();
        let mut binders = Vec::new();
        while let Some(pattern) = pending.pop() {
            match pattern.form() {
                Form::Var(_) => binders.push(pattern),
                // Both sides bind the same names.
                Form::Or => pending.push(&pattern[0]),
                _ => pending.extend(pattern.parts().iter().rev()),
            }
        }
        binders
    }

    /// Whether the two differ at most in the names of bound variables, and in spelling.
    pub fn is_alpha_equivalent(&self, other: &Term) -> bool {
        alpha_equivalent(self, other, &mut Vec::new())
    }
}

fn alpha_equivalent<'a>(a: &'a Term, b: &'a Term, bound: &mut Vec<(&'a Name, &'a Name)>) -> bool {
    let (a, b) = (a.essence(), b.essence());
    let is_same_form = match (a.form(), b.form()) {
        (Form::Var(x), Form::Var(y)) => {
            return bound
                .iter()
                .rfind(|it| it.0 == x || it.1 == y)
                .map_or(x == y, |it| *it == (x, y));
        }
        (Form::Fun { .. }, Form::Fun { .. })
        | (Form::Apply(_), Form::Apply(_))
        | (Form::Tuple { .. }, Form::Tuple { .. }) => true,
        (a, b) => a == b,
    };
    let names = |term: &'a Term| term.binders().into_iter().filter_map(Term::variable);
    let is_same_part = |((role, part), other): ((Role, &'a Term), &'a Term)| {
        let outer = bound.len();
        if role != Role::Outside {
            bound.extend(names(a).zip(names(b)));
        }
        let is_same = syntax::deeper(|| alpha_equivalent(part, other, bound));
        bound.truncate(outer);
        is_same
    };
    is_same_form && a.parts().len() == b.parts().len() && a.roles().zip(b.parts()).all(is_same_part)
}
