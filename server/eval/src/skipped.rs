//! Effects that may have been skipped.
//!
//! A phrase that is unsupported, broken or stopped at a limit is *cut short*: it does not run to its
//! end, though it was meant to. Whatever mutable state it could reach is unknown from then on, and a
//! phrase that could read that state does not run either. Both evaluators follow this.

use std::sync::Arc;

use hir::{Expr, Item, ModuleId, Phrase};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::Limit;
use crate::{Cause, Unit};

/// A phrase that reaches more state than this joins it into one group, so that its list stays short.
const MAX_HOLDERS: usize = 16;

/// What a phrase's values have to do with mutable state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sharing {
    #[default]
    None,
    /// Their code names some.
    Names,
    Holds,
}

/// A *holder* is a phrase whose values hold mutable state. Holders that one run has used together
/// form a group, since that run may have stored one in the other.
#[derive(Default)]
pub struct SkippedEffects {
    /// In the repl, the user stops a phrase in order to look at what it has done so far.
    pub is_off: bool,
    cut_short: FxHashSet<Phrase>,
    /// The position of the first phrase that is not accounted for.
    next: usize,
    /// For each phrase that shares state, the holders that its values reach.
    holders: FxHashMap<Phrase, Vec<Phrase>>,
    /// From a holder towards the one that stands for its group.
    parents: FxHashMap<Phrase, Phrase>,
    /// For a group, the first phrase that was cut short and could reach it.
    culprits: FxHashMap<Phrase, Phrase>,
}

impl SkippedEffects {
    /// To be called for each phrase, in order, with what stopped it. `lacks_input` says that it ended
    /// in a read that had no input.
    pub fn note(&mut self, unit: &Unit, cause: Option<&Cause>, lacks_input: bool) {
        let is_cut_short = match cause {
            None | Some(Cause::Exit(_) | Cause::NoMatch { .. } | Cause::Limit(Limit::Stack)) => {
                false
            }
            Some(Cause::Uncaught(_)) => false,
            Some(Cause::Dependency(needed)) => self.cut_short.contains(&needed.phrase),
            Some(_) => true,
        };
        if is_cut_short || lacks_input || unit.body.has_syntax_error {
            self.cut_short.insert(unit.phrase);
        }
    }

    /// Whether [`SkippedEffects::on`] could find anything for `unit`. One that is opaque has an error
    /// of its own, which says more.
    pub fn may_affect(&self, unit: &Unit) -> bool {
        !self.is_off && !self.cut_short.is_empty() && computes(unit) && !unit.body.is_opaque
    }

    /// The one of the `earlier` phrases whose skipped effect `unit` may depend on.
    pub fn on(
        &mut self,
        unit: &Unit,
        earlier: &[Arc<Unit>],
        sharing: impl Fn(Phrase) -> Sharing,
    ) -> Option<Phrase> {
        if !self.may_affect(unit) {
            return None;
        }
        for unit in earlier.iter().skip(self.next).filter(|unit| keeps_state(unit.module)) {
            self.add(unit, sharing(unit.phrase));
        }
        self.next = earlier.len();
        self.holders_of_imports(unit).into_iter().find_map(|holder| {
            let group = self.group(holder);
            self.culprits.get(&group).copied()
        })
    }

    fn add(&mut self, unit: &Unit, sharing: Sharing) {
        let mut holders = self.holders_of_imports(unit);
        holders.extend((sharing == Sharing::Holds).then_some(unit.phrase));
        if let Some(first) = holders.first().copied()
            && (computes(unit) || holders.len() > MAX_HOLDERS)
        {
            holders.drain(1..).for_each(|holder| self.join(first, holder));
            if self.cut_short.contains(&unit.phrase) && computes(unit) {
                let group = self.group(first);
                self.culprits.entry(group).or_insert(unit.phrase);
            }
        }
        if sharing != Sharing::None {
            self.holders.insert(unit.phrase, holders);
        }
    }

    fn holders_of_imports(&self, unit: &Unit) -> Vec<Phrase> {
        let lists = unit.imports.iter().filter_map(|import| self.holders.get(import));
        let mut seen = FxHashSet::default();
        lists.flatten().copied().filter(|holder| seen.insert(*holder)).collect()
    }

    fn group(&mut self, holder: Phrase) -> Phrase {
        let mut group = holder;
        while let Some(parent) = self.parents.get(&group) {
            group = *parent;
        }
        let mut member = holder;
        while member != group {
            member = self.parents.insert(member, group).unwrap_or(group);
        }
        group
    }

    fn join(&mut self, first: Phrase, second: Phrase) {
        let kept = self.group(first);
        let merged = self.group(second);
        if kept != merged {
            self.parents.insert(merged, kept);
            if let Some(culprit) = self.culprits.remove(&merged) {
                self.culprits.entry(kept).or_insert(culprit);
            }
        }
    }
}

/// Whether running the phrase could read or change state. Defining a function does neither.
fn computes(unit: &Unit) -> bool {
    let body = &unit.body;
    let is_function =
        |value| matches!(body[body.essence(value)], Expr::Fun { .. } | Expr::Function(_));
    match &body.item {
        Item::Let(definitions) => {
            !definitions.bindings.iter().all(|(_, value)| is_function(*value))
        }
        Item::Expr(_) | Item::Nothing => true,
        Item::Types(_) | Item::Exception(_) | Item::Open(_) | Item::External { .. } => false,
    }
}

/// Whether the module's state can show in a value. The rest of the library's only holds output back.
pub(crate) fn keeps_state(module: ModuleId) -> bool {
    match module {
        ModuleId::File => true,
        ModuleId::Library(module) => module.name() == "Random",
    }
}
