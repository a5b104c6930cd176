//! Environments: chains of bindings, which closures share. They live in one vector, so that a
//! cyclic one is freed with the rest.

use eval::Cause;
use hir::Name;
use hir::tree::{Form, Recursion, Term};
use rustc_hash::FxHashSet;

use super::{Binding, Machine, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Env(pub u32);

impl Env {
    pub const EMPTY: Env = Env(0);
}

#[derive(Default)]
pub(crate) struct Environments(Vec<(Binding, Env)>);

/// How far back [`Environments::replace`] looks for the binding to replace.
const MAX_REPLACED_DEPTH: usize = 8;

impl Environments {
    pub(super) fn try_reserve(&mut self, count: usize) -> bool {
        self.0.try_reserve(count).is_ok()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// `env[x ↦ v]`.
    pub fn extend(&mut self, env: Env, binding: Binding) -> Env {
        self.0.push((binding, env));
        Env(self.0.len() as u32)
    }

    /// The same, but drops a recent binding of `x`. Under dynamic scope each turn of a loop would
    /// otherwise lengthen the chain.
    pub fn replace(&mut self, env: Env, binding: Binding) -> Env {
        let recent = || self.chain(env).take(MAX_REPLACED_DEPTH);
        let Some(depth) = recent().position(|(_, it)| it.0.variable() == binding.0.variable())
        else {
            return self.extend(env, binding);
        };
        let later: Vec<_> = recent().take(depth).map(|(_, it)| it.clone()).collect();
        let earlier = self.chain(env).nth(depth + 1).map_or(Env::EMPTY, |(env, _)| env);
        let replaced = self.extend(earlier, binding);
        later.into_iter().rev().fold(replaced, |env, binding| self.extend(env, binding))
    }

    /// Changes the value of the last binding of `env`, which closes a cycle.
    pub fn tie(&mut self, env: Env, value: Term) {
        self.0[env.0 as usize - 1].0.1 = value;
    }

    /// Each binding from the latest, with the environment that it is the last of.
    pub fn chain(&self, mut env: Env) -> impl Iterator<Item = (Env, &Binding)> {
        std::iter::from_fn(move || {
            let (binding, rest) = self.0.get((env.0 as usize).checked_sub(1)?)?;
            Some((std::mem::replace(&mut env, *rest), binding))
        })
    }

    pub fn find(&self, env: Env, name: &Name) -> Option<&Binding> {
        self.chain(env).map(|(_, binding)| binding).find(|it| it.0.variable() == Some(name))
    }

    /// The latest `most` bindings that are not shadowed, and whether there are more. A name stands
    /// where it was first bound, as in the lectures.
    pub fn visible(&self, env: Env, most: usize) -> (Vec<&Binding>, bool) {
        let mut bindings: Vec<&Binding> = Vec::new();
        let mut chain = self.chain(env);
        for (_, binding) in chain.by_ref().take(16 * most) {
            let later = bindings.iter().position(|it| it.0.variable() == binding.0.variable());
            if later.is_none() && bindings.len() == most {
                bindings.reverse();
                return (bindings, true);
            }
            let visible = later.map_or(binding, |later| bindings.remove(later));
            bindings.push(visible);
        }
        bindings.reverse();
        (bindings, chain.next().is_some())
    }
}

impl Machine {
    /// `env(x)`.
    pub fn look_up(&mut self, env: Env, name: &Name) -> Result<Term> {
        let bindings = || self.environments.chain(env).map(|(_, binding)| binding);
        let found = bindings().enumerate().find(|(_, it)| it.0.variable() == Some(name));
        let (distance, value) = match found {
            Some((distance, (_, value))) => (distance, value.clone()),
            None => {
                let fallback = self.fallbacks.get(name).ok_or(Cause::Static)?;
                (bindings().count(), fallback.clone())
            }
        };
        self.visit(distance / 4)?;
        Ok(value)
    }

    /// `env + bindings`. Substitution needs no environment, so there it stays as it is.
    pub fn bind(&mut self, mut env: Env, bindings: &[Binding]) -> Result<Env> {
        for (binder, value) in bindings {
            if !self.substitutes() {
                self.bounds.add_stored(value);
            }
            let binding = (binder.clone(), value.clone());
            env = match self.is_dynamic(binder) {
                true => self.environments.replace(env, binding),
                false if self.substitutes() => env,
                false => self.environments.extend(env, binding),
            };
            self.observe_binding(env, binder, value)?;
        }
        Ok(env)
    }

    /// The bindings that a closure's code uses, in the order in which the source binds them.
    pub fn captures(&self, closure: &Term) -> Vec<Binding> {
        let Form::Closure { env, recursion } = closure.form() else { return Vec::new() };
        let mut names: FxHashSet<_> = closure[0].free_names().into_iter().collect();
        if let Recursion::Named(own) | Recursion::Cyclic(own) = recursion {
            names.remove(own);
        }
        let mut captures = Vec::new();
        for (_, binding) in self.environments.chain(Env(*env)) {
            if names.is_empty() {
                break;
            }
            captures.extend(
                binding.0.variable().is_some_and(|it| names.remove(it)).then(|| binding.clone()),
            );
        }
        captures.sort_by_key(|(binder, _)| {
            binder.origin().map(|it| (self.program.position(it.phrase), it.node))
        });
        captures
    }
}
