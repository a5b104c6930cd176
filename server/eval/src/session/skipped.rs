//! Effects that may have been skipped.
//!
//! A phrase that is unsupported or broken does not run to its end, though it was meant to. Whatever
//! mutable state it could reach is unknown from then on, and a phrase that could read that state
//! does not run either.

use hir::{Expr, Item, ModuleId, Phrase, Resolved};
use rustc_hash::FxHashMap;

use super::{Interrupted, Run, Session};
use crate::program::Unit;
use crate::{Cause, Console, Interrupt, Mode, Program};

/// A phrase that reaches more state than this joins it into one group, so that its list stays short.
const MAX_HOLDERS: usize = 16;

/// A *holder* is a phrase whose values hold mutable state. Holders that one run has used together
/// form a group, since that run may have stored one in the other.
#[derive(Default)]
pub(super) struct SkippedEffects {
    /// Whether any phrase so far was cut short.
    is_needed: bool,
    /// The position of the first phrase that is not accounted for.
    next: usize,
    /// For each phrase that shares state, the holders that its values reach.
    holders: FxHashMap<Phrase, Vec<Phrase>>,
    /// From a holder towards the one that stands for its group.
    parents: FxHashMap<Phrase, Phrase>,
    /// For a group, the first phrase that was cut short and could reach it.
    culprits: FxHashMap<Phrase, Phrase>,
}

impl Session {
    /// Each phrase that may read what a skipped effect would have changed, with the skipped phrase.
    pub fn skipped_effects(
        program: &Program,
        fuel: u64,
        interrupt: &Interrupt,
    ) -> Result<FxHashMap<Phrase, Phrase>, Interrupted> {
        let mut found = FxHashMap::default();
        if !program.units.iter().any(|unit| may_be_cut_short(program, unit)) {
            return Ok(found);
        }
        let mut session = Session::new(Mode::Traced, Console::default());
        session.load(program.clone(), fuel);
        while let Some(phrase) = session.run_next(interrupt)? {
            found.extend(session.skipped_before(phrase).map(|skipped| (phrase, skipped)));
        }
        Ok(found)
    }

    /// The skipped phrase that kept `phrase` from running.
    pub(super) fn skipped_before(&self, phrase: Phrase) -> Option<Phrase> {
        match self.outcome(phrase)?.result.as_ref().err()?.cause {
            Cause::SkippedEffect(skipped) => Some(skipped),
            _ => None,
        }
    }

    /// To be called for each phrase that has its outcome, in order.
    pub(super) fn note_if_cut_short(&mut self, phrase: Phrase) {
        self.skipped.is_needed = self.skipped.is_needed || self.was_cut_short(phrase);
    }

    /// For the phrase that is about to run: the earlier one whose skipped effect it may depend on.
    pub(super) fn skipped_effect_on(&mut self, unit: &Unit) -> Option<Phrase> {
        if !self.skipped.is_needed || !computes(unit) || unit.body.is_opaque {
            return None;
        }
        for position in self.skipped.next..self.next {
            let phrase = self.program.units[position].phrase;
            let is_cut_short = self.was_cut_short(phrase);
            if let Some(run) = self.runs.0.get(&phrase) {
                self.skipped.add(run, is_cut_short);
            }
        }
        self.skipped.next = self.next;
        let holders = self.skipped.holders_of_imports(unit);
        holders.into_iter().find_map(|holder| {
            let group = self.skipped.group(holder);
            self.skipped.culprits.get(&group).copied()
        })
    }

    fn was_cut_short(&self, phrase: Phrase) -> bool {
        let Some(run) = self.runs.0.get(&phrase) else { return false };
        let Some(outcome) = &run.outcome else { return false };
        if run.unit.body.has_syntax_error {
            return true;
        }
        match outcome.result.as_ref().map_err(|failure| &failure.cause) {
            Err(Cause::Static | Cause::Unsupported(_) | Cause::SkippedEffect(_)) => true,
            Err(Cause::Unbound(_)) => self.program.settings.needs_closed_terms(),
            Err(Cause::Dependency(_)) if outcome.culprit != phrase => {
                self.was_cut_short(outcome.culprit)
            }
            _ => false,
        }
    }
}

impl SkippedEffects {
    fn add(&mut self, run: &Run, is_cut_short: bool) {
        let unit = &run.unit;
        if unit.module != ModuleId::File {
            return;
        }
        let mut holders = self.holders_of_imports(unit);
        holders.extend(run.holds_state.then_some(unit.phrase));
        if let Some(first) = holders.first().copied()
            && (computes(unit) || holders.len() > MAX_HOLDERS)
        {
            holders.drain(1..).for_each(|holder| self.join(first, holder));
            if is_cut_short && computes(unit) {
                let group = self.group(first);
                self.culprits.entry(group).or_insert(unit.phrase);
            }
        }
        if run.shares_state {
            self.holders.insert(unit.phrase, holders);
        }
    }

    fn holders_of_imports(&self, unit: &Unit) -> Vec<Phrase> {
        let lists = unit.imports.iter().filter_map(|import| self.holders.get(import));
        let mut seen = rustc_hash::FxHashSet::default();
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

fn may_be_cut_short(program: &Program, unit: &Unit) -> bool {
    let is_missing = |resolved: &Resolved| match resolved {
        Resolved::Defined { .. } | Resolved::Module(_) => false,
        Resolved::Unbound => program.settings.needs_closed_terms(),
        Resolved::UnboundModule | Resolved::Lacking | Resolved::Unknown => true,
    };
    let body = &unit.body;
    unit.module == ModuleId::File
        && (body.is_opaque
            || body.has_syntax_error
            || body.exprs.values().any(|expr| matches!(expr, Expr::Hole | Expr::Missing(_)))
            || unit.resolution.iter().any(|(_, resolved)| is_missing(resolved)))
}
