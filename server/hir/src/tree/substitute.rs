//! Substitution that avoids capture.

use super::{Form, Role, Term};
use crate::Name;

/// Shared subtrees can make one substitution exponential, so it visits at most this many nodes.
const MAX_VISITS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// A bound variable that was given another name, because it would have captured a free one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renaming {
    pub from: Name,
    pub to: Name,
}

/// What substituting took.
#[derive(Default)]
pub struct Substitution {
    pub renamings: Vec<Renaming>,
    pub visits: usize,
}

impl Substitution {
    /// `term[x₁ := M₁, …]`, all at once:
    ///
    /// ```text
    /// x[x := M]        =  M
    /// y[x := M]        =  y
    /// (λx. e)[x := M]  =  λx. e
    /// (λy. e)[x := M]  =  λy. e[x := M]            if y is not free in M, or x is not free in e
    /// (λy. e)[x := M]  =  λz. e[y := z][x := M]    otherwise, for a fresh z
    /// ```
    ///
    /// Every other binder goes as λ does, and every other form substitutes in its parts.
    pub fn apply(&mut self, term: &Term, bindings: &[(Name, Term)]) -> Result<Term, TooLarge> {
        if !bindings.iter().any(|(name, _)| term.may_have_free(name)) {
            return Ok(term.clone());
        }
        if let Form::Var(name) = term.form() {
            return Ok(bindings.iter().rfind(|it| it.0 == *name).map_or(term, |it| &it.1).clone());
        }
        // Each name that the node binds is compared with each that is replaced.
        let binders = term.binders();
        self.visits += 1 + ((1 + binders.len()) * bindings.len() + term.parts().len()) / 16;
        if self.visits > MAX_VISITS {
            return Err(TooLarge);
        }

        let (inside, renamed) = self.under_binders(term, &binders, bindings);
        let mut parts = Vec::with_capacity(term.parts().len());
        for (role, part) in term.roles() {
            parts.push(syntax::deeper(|| match role {
                Role::Outside => self.apply(part, bindings),
                Role::InScope => self.apply(part, inside.as_deref().unwrap_or(bindings)),
                Role::Pattern => self.apply(part, &renamed),
            })?);
        }
        let is_unchanged = parts.iter().zip(term.parts()).all(|(new, old)| new.is(old));
        Ok(if is_unchanged { term.clone() } else { term.with_parts(parts) })
    }

    /// What to substitute in the scope of `term`'s binders, if that differs, and in its patterns.
    fn under_binders(
        &mut self,
        term: &Term,
        binders: &[&Term],
        bindings: &[Binding],
    ) -> (Option<Vec<Binding>>, Vec<Binding>) {
        let bound: Vec<_> = binders.iter().filter_map(|it| it.variable()).collect();
        let clashes =
            |name: &&Name| bindings.iter().any(|it| it.0 == **name || it.1.may_have_free(name));
        if !bound.iter().any(clashes) {
            return (None, Vec::new());
        }

        let is_used =
            |name: &Name| term.roles().any(|it| it.0 == Role::InScope && it.1.has_free(name));
        let mut inside = bindings.to_vec();
        inside.retain(|(name, _)| !bound.contains(&name) && is_used(name));
        let mut renamed = Vec::new();
        for (binder, name) in binders.iter().zip(&bound) {
            let is_brought_in = |name: &Name| inside.iter().any(|it| it.1.has_free(name));
            if is_brought_in(name) {
                let fresh =
                    fresh_name(name, |it| is_brought_in(it) || is_used(it) || bound.contains(&it));
                let variable =
                    Term::with_origin(Form::Var(fresh.clone()), Vec::new(), binder.origin());
                inside.push(((*name).clone(), variable.clone()));
                renamed.push(((*name).clone(), variable));
                self.renamings.push(Renaming { from: (*name).clone(), to: fresh });
            }
        }
        (Some(inside), renamed)
    }
}

type Binding = (Name, Term);

/// `y'`, or else the first of `y1`, `y2`, … that is not taken.
fn fresh_name(name: &str, is_taken: impl Fn(&Name) -> bool) -> Name {
    let stem = name.trim_end_matches(|it: char| it == '\'' || it.is_ascii_digit());
    let stem = if syntax::operator::is_operator(name) { "op" } else { stem };
    let mut candidate = Name::from(format!("{stem}'"));
    let mut number = 0;
    while is_taken(&candidate) {
        number += 1;
        candidate = format!("{stem}{number}").into();
    }
    candidate
}
