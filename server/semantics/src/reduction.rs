//! A reduction as a list of terms, each with its redex and what the step before it produced.
//!
//! One that is too long to list goes on unlisted, and so always shows its last term.

mod choice;
mod latex;
mod listing;
mod sharing;
mod text;

use std::ops::Range;

use eval::limits::Limit;
use eval::{Failure, Interrupted, Place};
use hir::tree::Renaming;
use rustc_hash::FxHashMap;

use crate::allowance::Allowance;
use crate::inquiry::Start;
use crate::machine::{Namesakes, Result, Stop};
use crate::small_step::Stepper;
use crate::{Inquiry, Rule};

/// How many terms are remembered, to notice one that comes back.
const MAX_REMEMBERED: usize = 10_000;

/// How much work a step may take on average, in the steps of the big-step rules.
const WORK_PER_STEP: u64 = 4;

/// A list from the first term has this share of the usual step limit, unless the program is known to
/// end: small steps are slow, and a term without a normal form is an everyday input.
const SHARE_OF_FUEL: u64 = 25;

#[derive(Clone, Debug)]
pub struct Options {
    /// Lists only the last term.
    pub is_brief: bool,
    /// Begins the list after this many steps.
    pub from: u64,
    /// Folds each routine step into the step before it.
    pub hides_routine: bool,
    /// Steps through the library's code.
    pub shows_library: bool,
    /// Lists the redexes that can be chosen in each term.
    pub lists_redexes: bool,
    /// For each of the first steps, which of those to contract. None leaves it to the strategy.
    pub choices: Vec<Option<usize>>,
    /// The most steps that are listed, unless the `fuel` setting says otherwise.
    pub max_steps: u64,
    /// No more steps are listed once their terms have this much text.
    pub max_bytes: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            is_brief: false,
            from: 0,
            hides_routine: false,
            shows_library: false,
            lists_redexes: false,
            choices: Vec::new(),
            max_steps: 10_000,
            max_bytes: 4 << 20,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Reduction {
    pub steps: Vec<Step>,
    /// How many steps were taken, listed or not.
    pub count: u64,
    pub failure: Option<Failure>,
    pub is_reached: bool,
}

/// A term of the reduction. Ranges count bytes of `term`.
#[derive(Clone, Debug, Default)]
pub struct Step {
    pub term: String,
    /// Whether the term is too long, and ends in `...`.
    pub is_cut: bool,
    /// How many steps led here, and how many of the latest among them are left out of the list.
    pub number: u64,
    pub omitted: u64,
    /// The rule that led here, and what it produced.
    pub rule: Option<Rule>,
    pub result: Option<Range<usize>>,
    pub renamings: Vec<Renaming>,
    pub output: String,
    /// How many routine steps were folded into this one.
    pub hidden: u64,
    /// What is contracted next, or what got stuck, and the source that it comes from.
    pub redex: Option<Range<usize>>,
    pub place: Option<Place>,
    /// Leftmost and outermost first.
    pub redexes: Vec<Range<usize>>,
    /// Each location with its contents.
    pub store: Vec<(String, String)>,
    pub note: Option<String>,
}

impl Inquiry {
    /// The scope must be lexical, since small steps substitute.
    pub fn reduce(&self, options: &Options) -> std::result::Result<Reduction, Interrupted> {
        let share = if options.is_brief || options.from > 0 { 1 } else { SHARE_OF_FUEL };
        let new_machine = || {
            let mut machine = self.machine().stepping();
            machine.namesakes = Namesakes::new(&self.program, self.visible_phrases());
            machine
        };
        let Start { mut machine, term, allowance, is_reached, .. } =
            self.start(&self.allowances(share)?, &new_machine)?;
        let max_listed = self.program.settings.fuel.map_or(options.max_steps, |_| self.fuel);
        let rules = allowance.rules.saturating_mul(WORK_PER_STEP);
        machine.refuel(Allowance { rules, ..allowance }, &self.interrupt);
        machine.shows_library = options.shows_library;

        let mut reduction = Reduction { is_reached, ..Reduction::default() };
        let result = term.and_then(|term| {
            let stepper = Stepper::new(&mut machine, term);
            Reducer { stepper, options, reduction: &mut reduction, max_listed, bytes: 0 }
                .run(allowance.rules)
        });
        if let Some(last) = reduction.steps.last_mut() {
            last.output += &machine.final_output();
        }
        reduction.failure = result.err().map(|stop| machine.failure(stop)).transpose()?;
        Ok(reduction)
    }
}

struct Reducer<'a> {
    stepper: Stepper<'a>,
    options: &'a Options,
    reduction: &'a mut Reduction,
    max_listed: u64,
    /// The size of what is listed so far.
    bytes: usize,
}

impl Reducer<'_> {
    fn run(&mut self, max_steps: u64) -> Result<()> {
        let result = self.take_steps(max_steps);
        if matches!(result, Err(Stop::Interrupted)) {
            return result;
        }
        self.list_current();
        if result.is_err() {
            self.mark_redex(&self.stepper.focus.clone());
        }
        result
    }

    fn take_steps(&mut self, max_steps: u64) -> Result<()> {
        let mut seen = FxHashMap::from_iter([(self.stepper.key(), 0)]);
        loop {
            if self.reduction.count == self.options.from && !self.options.is_brief {
                self.list_current();
            }
            let choices =
                self.options.choices.get(self.reduction.count as usize..).unwrap_or_default();
            if let Some(&Some(choice)) = choices.first()
                && self.take_chosen(choice)?
            {
                seen = FxHashMap::default();
                continue;
            }
            let Some(contraction) = self.stepper.step()? else { return Ok(()) };
            if self.reduction.count >= max_steps {
                self.stepper.focus = contraction.redex;
                return Err(Limit::Steps(max_steps).into());
            }
            self.reduction.count += 1;
            if self.lists_step() {
                self.list_step(&contraction)?;
            }
            if (contraction.has_effect || choices.len() > 1) && !seen.is_empty()
                || seen.len() > MAX_REMEMBERED
            {
                seen = FxHashMap::default();
            }
            if let Some(earlier) = seen.insert(self.stepper.key(), self.reduction.count) {
                return Err(Limit::Loop(earlier).into());
            }
        }
    }
}
