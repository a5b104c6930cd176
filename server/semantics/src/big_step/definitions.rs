//! The rules for `let`, `let rec` and `rec`.

use eval::Cause;
use hir::tree::{Form, Recursion, Term};

use super::Then;
use crate::Rule;
use crate::machine::{Binding, Env, Machine, Result, name_of};

impl Machine {
    /// ```text
    /// env ⊢ e₁ ⇓ v₁    env[x ↦ v₁] ⊢ e₂ ⇓ v₂
    /// ──────────────────────────────────────
    ///      env ⊢ let x = e₁ in e₂ ⇓ v₂
    /// ```
    /// By name and by need, the first premise goes, as that of an argument does.
    pub(super) fn let_in(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::Let);
        let mut bindings = Vec::new();
        for (pattern, value) in definitions(term) {
            let value = match self.can_wait(term, pattern) {
                true => self.delay(env, pattern, value),
                false => self.eval(env, value)?,
            };
            bindings.extend(self.must_match(pattern, &value)?);
        }
        self.premise(env, &bindings, body(term))
    }

    /// ```text
    /// env[f ↦ ⟨f, fun x -> e₁, env⟩] ⊢ e₂ ⇓ v          e₂[f ↦ rec f = fun x -> e₁] ⇓ v
    /// ───────────────────────────────────────         ─────────────────────────────────
    /// env ⊢ let rec f = fun x -> e₁ in e₂ ⇓ v         let rec f = fun x -> e₁ in e₂ ⇓ v
    /// ```
    pub(super) fn let_rec(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::LetRec);
        let (env, bindings) = self.recursive_bindings(env, term)?;
        bindings.iter().try_for_each(|(binder, value)| self.observe_binding(env, binder, value))?;
        Ok(Then::Premise(env, self.instance(&self.continuation(term), &bindings)?))
    }

    /// What a `let rec` goes on with. Under substitution, `let rec f = … and g = … in f` stands for
    /// one function of a group, and so must go on with that function's code.
    pub fn continuation(&self, term: &Term) -> Term {
        let is_chosen = |(binder, _): &(&Term, &Term)| binder.variable() == body(term).variable();
        let chosen = definitions(term)
            .find(is_chosen)
            .filter(|_| self.substitutes() && defines_functions(term));
        chosen.map_or(body(term), |(_, function)| function).clone()
    }

    /// ```text
    ///   env' = env[f ↦ ⟨e, env'⟩]
    /// ───────────────────────────         ──────────────────────────────
    /// env ⊢ rec f = e ⇓ ⟨e, env'⟩         rec f = e ⇓ e[f ↦ rec f = e]
    /// ```
    /// Dynamic scope has no closure to hold `f`, and so unrolls as substitution does.
    pub(super) fn rec(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::Rec);
        if (self.substitutes() || self.is_dynamic(term)) && defines_functions(term) {
            let unrolled =
                self.substitute(term[1].essence(), &[(term[0].clone(), term.clone())])?;
            return Ok(Then::Value(unrolled.evaluated()));
        }
        let (env, bindings) = self.recursive_bindings(env, term)?;
        let (binder, value) = bindings.first().ok_or(Cause::Static)?;
        self.observe_binding(env, binder, value)?;
        Ok(Then::Value(value.clone()))
    }

    /// What the definitions of a `let rec` or a `rec` bind, and `env` extended with that.
    pub fn recursive_bindings(&mut self, env: Env, group: &Term) -> Result<(Env, Vec<Binding>)> {
        if definitions(group).any(|(binder, _)| binder.variable().is_none()) {
            return Err(Cause::Static.into());
        }
        let is_single = definitions(group).count() == 1;
        if self.substitutes() && defines_functions(group) {
            let stand_in = |(binder, function): (&Term, &Term)| {
                let mut parts = group.parts().to_vec();
                parts.splice(parts.len() - 1.., [binder.essence().clone()]);
                let term = match is_single {
                    true => function.derived(Form::Rec, [binder.clone(), function.clone()]),
                    false => function.derived(group.form().clone(), parts),
                };
                (binder.essence().clone(), term)
            };
            self.visit(group.parts().len().pow(2))?;
            return Ok((env, definitions(group).map(stand_in).collect()));
        }
        let is_named = is_single && *group.form() != Form::Rec && !self.settings.desugar;
        match definitions(group).next() {
            Some((binder, function)) if is_named && defines_functions(group) => {
                Ok(self.named_closure(env, binder.essence(), function.essence()))
            }
            _ => self.cyclic_bindings(env, group),
        }
    }

    fn named_closure(&mut self, env: Env, binder: &Term, function: &Term) -> (Env, Vec<Binding>) {
        let name = name_of(binder);
        self.recursive_binders.insert(function.identity(), (binder.clone(), function.clone()));
        let binding = (binder.clone(), self.closure(env, function, Recursion::Named(name)));
        (self.environments.extend(env, binding.clone()), vec![binding])
    }

    /// Binds each name to a knot, builds the values around the knots, and then ties them.
    fn cyclic_bindings(&mut self, mut env: Env, group: &Term) -> Result<(Env, Vec<Binding>)> {
        let (mut knots, mut members) = (Vec::new(), Vec::new());
        for (binder, value) in definitions(group) {
            let (name, slot) = (name_of(binder), self.add_knot());
            let knot =
                (binder.essence().clone(), Term::leaf(Form::Named { name: name.clone(), slot }));
            if !self.substitutes() {
                env = self.environments.extend(env, knot.clone());
            }
            members.push((knots.len(), name, slot, env, value));
            knots.push(knot);
        }
        let mentions_group = |value: &Term| {
            knots.iter().filter_map(|it| it.0.variable()).any(|it| value.has_free(it))
        };
        members.sort_by_cached_key(|(.., value)| {
            (!value.essence().is_function()).then(|| mentions_group(value))
        });

        let mut bindings = knots.clone();
        for (index, name, slot, own, value) in members {
            let term = self.instance(value, &knots)?;
            let value = match term.essence().is_function() {
                true => self.closure(env, term.essence(), Recursion::Cyclic(name)),
                false => self.eval(env, &term)?,
            };
            let value = self.inspect(&value)?;
            self.tie_knot(slot, value.clone());
            if !self.substitutes() {
                self.environments.tie(own, value.clone());
            }
            bindings[index].1 = value;
        }
        Ok((env, bindings))
    }
}

/// Each pattern of a `let` or a `rec`, with its value.
pub(crate) fn definitions(term: &Term) -> impl Iterator<Item = (&Term, &Term)> {
    term.parts().chunks_exact(2).map(|pair| (&pair[0], &pair[1]))
}

pub(crate) fn body(term: &Term) -> &Term {
    &term[term.parts().len() - 1]
}

pub(crate) fn defines_functions(group: &Term) -> bool {
    definitions(group)
        .all(|(binder, value)| binder.variable().is_some() && value.essence().is_function())
}
