//! How long and how deep the rules may go on each phrase.
//!
//! The rules are slow, so a limit that ends an endless loop quickly would also cut off a large
//! program that ends. The interpreter tells the two apart in a moment, so it runs first. It only
//! sets the limits: every answer is still the rules' own.

use eval::limits::{Limit, Space};
use eval::{Cause, Console, Interrupt, Interrupted, Mode, Program, Unit};
use hir::settings::Strategy;
use hir::{ModuleId, Phrase};
use rustc_hash::{FxHashMap, FxHashSet};

/// A rule takes about this many times as long as a step of the interpreter, and one such step
/// seldom takes more rules than this.
const COST_OF_A_RULE: u64 = 40;

/// The most rules for a phrase that ends, and as a multiple of the interpreter's own step limit.
const MAX_RULES: u64 = 400_000_000;
const MAX_RULES_PER_FUEL: u64 = 20;

/// Without sharing, a program that is quick by value may never end in practice.
const MAX_UNSHARED_RULES: u64 = 5_000_000;

/// Each trial has this many times the steps of the one before.
const GROWTH: u64 = 4;

/// Where the interpreter overflows its stack, going as deep would only take time and memory.
const DEPTH_OF_A_RUNAWAY: usize = 200_000;

#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    pub rules: u64,
    /// Rules that wait for a premise. A call in progress is at least one of them.
    pub depth: usize,
}

pub(crate) struct Allowances {
    usual: u64,
    depth: usize,
    /// Enough rules for each phrase that the interpreter has run to its end.
    enough: FxHashMap<Phrase, u64>,
    runaways: FxHashSet<Phrase>,
}

impl Allowances {
    /// `fuel` is the interpreter's step limit, and the usual limit here is divided by `share`. A
    /// limit that the settings give is taken at its word.
    pub fn new(
        program: &Program,
        fuel: u64,
        share: u64,
        interrupt: &Interrupt,
    ) -> Result<Allowances, Interrupted> {
        let is_set = program.settings.fuel.is_some();
        let usual = if is_set { fuel } else { fuel / COST_OF_A_RULE / share };
        let (enough, runaways) = Default::default();
        let depth = Space::of(program.settings.memory).calls * 3 / 2;
        let mut allowances = Allowances { usual, depth, enough, runaways };
        let most = fuel.saturating_mul(MAX_RULES_PER_FUEL).min(MAX_RULES);
        if !is_set && usual < most {
            let mut rules = usual.max(1);
            while allowances.try_with(program, rules, interrupt)? && rules < most {
                rules = most.min(rules * GROWTH);
            }
        }
        Ok(allowances)
    }

    /// Interprets the program in as many steps as `rules` are worth. True if a phrase needs more.
    fn try_with(
        &mut self,
        program: &Program,
        rules: u64,
        interrupt: &Interrupt,
    ) -> Result<bool, Interrupted> {
        let mut session = eval::Session::new(Mode::Plain, Console::default());
        session.load(program.clone(), rules / COST_OF_A_RULE);
        let mut needs_more = false;
        while let Some(phrase) = session.run_next(interrupt)? {
            let failure = session.outcome(phrase).and_then(|it| it.result.as_ref().err());
            match failure.map(|failure| &failure.cause) {
                Some(Cause::Limit(Limit::Steps(_))) => needs_more = true,
                Some(Cause::Limit(Limit::Stack)) => _ = self.runaways.insert(phrase),
                // What it depends on may end in the next trial.
                Some(Cause::Limit(_) | Cause::Dependency(_)) => {}
                _ => _ = self.enough.entry(phrase).or_insert(rules),
            }
        }
        Ok(needs_more)
    }

    pub fn of(&self, unit: &Unit, strategy: Strategy) -> Allowance {
        let enough = self.enough.get(&unit.phrase).copied().unwrap_or_default();
        let rules = match strategy {
            _ if unit.module != ModuleId::File => u64::MAX,
            Strategy::Value | Strategy::Need => enough,
            Strategy::Name | Strategy::Normal => enough.min(MAX_UNSHARED_RULES),
        };
        let is_runaway = self.runaways.contains(&unit.phrase);
        let depth = if is_runaway { self.depth.min(DEPTH_OF_A_RUNAWAY) } else { self.depth };
        Allowance { rules: rules.max(self.usual), depth }
    }
}
