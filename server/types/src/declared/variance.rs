//! How a declared type uses each of its parameters, which the value restriction needs to know.

use std::collections::VecDeque;

use hir::{Db, ModuleId, Phrase};

use super::TypeDef;
use crate::graph::{Head, Type};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Variance {
    /// Values of the parameter's type can be got out.
    is_produced: bool,
    /// They can be put in.
    pub is_consumed: bool,
}

const COVARIANT: Variance = Variance { is_produced: true, is_consumed: false };
const CONTRAVARIANT: Variance = Variance { is_produced: false, is_consumed: true };
const INVARIANT: Variance = Variance { is_produced: true, is_consumed: true };

impl Variance {
    fn or(self, other: Variance) -> Variance {
        Variance {
            is_produced: self.is_produced || other.is_produced,
            is_consumed: self.is_consumed || other.is_consumed,
        }
    }

    fn around(self, inner: Variance) -> Variance {
        let with = |same, opposite| (self.is_produced && same) || (self.is_consumed && opposite);
        Variance {
            is_produced: with(inner.is_produced, inner.is_consumed),
            is_consumed: with(inner.is_consumed, inner.is_produced),
        }
    }
}

/// Finds the least variances that the definitions allow.
pub(super) fn solve(db: &dyn Db, phrase: Phrase, types: &mut [TypeDef]) {
    let mut users = vec![Vec::new(); types.len()];
    for (user, def) in types.iter().enumerate() {
        for ty in def.members.iter().map(|it| &it.ty).chain(&def.alias) {
            ty.named_in(phrase).for_each(|used| users[used].push(user));
        }
    }
    let mut pending: VecDeque<_> = (0..types.len()).collect();
    let mut is_pending = vec![true; types.len()];
    while let Some(index) = pending.pop_front() {
        is_pending[index] = false;
        let variances = variances(db, phrase, types, &types[index]);
        if variances != types[index].variances {
            types[index].variances = variances;
            let users = users[index].iter().copied();
            pending.extend(users.filter(|it| !std::mem::replace(&mut is_pending[*it], true)));
        }
    }
}

fn variances(db: &dyn Db, phrase: Phrase, own: &[TypeDef], def: &TypeDef) -> Vec<Variance> {
    let count = def.params.len();
    if count == 0 || def.is_abstract || (def.alias.is_none() && def.members.is_empty()) {
        let is_immutable =
            phrase.module(db) != ModuleId::File && matches!(&*def.name, "list" | "lazy_t");
        return vec![if is_immutable { COVARIANT } else { INVARIANT }; count];
    }
    let mut variances = vec![Variance::default(); count];
    let members = def.members.iter().map(|it| (&it.ty, it.is_mutable));
    for (Type { graph, root }, is_mutable) in members.chain(def.alias.iter().map(|it| (it, false)))
    {
        let mut uses = vec![Variance::default(); graph.nodes.len()];
        uses[root.index()] = if is_mutable { INVARIANT } else { COVARIANT };
        for node in graph.nodes.iter().rev() {
            for (position, part) in graph.parts(node.link).iter().enumerate() {
                let inner = match node.head {
                    Head::Arrow if position == 0 => CONTRAVARIANT,
                    Head::Named(id) if id.phrase == phrase => {
                        own[id.index as usize].variances[position]
                    }
                    Head::Named(id) => id.def(db).variances[position],
                    _ => COVARIANT,
                };
                uses[part.index()] = uses[part.index()].or(uses[node.link.index()].around(inner));
            }
        }
        variances.iter_mut().zip(uses).for_each(|(variance, used)| *variance = variance.or(used));
    }
    variances
}
