//! A reduction as a list of terms, each with its redex and what the step before it produced.

mod choice;
mod sharing;
mod text;

use std::ops::Range;

use eval::limits::Limit;
use eval::{Failure, Interrupted, Place};
use hir::print::{self, Printer};
use hir::settings::Strategy;
use hir::tree::{Renaming, Term};
use rustc_hash::FxHashMap;

use crate::inquiry::Start;
use crate::machine::{Machine, Result, place_of};
use crate::small_step::{Contraction, Stepper};
use crate::{Inquiry, Rule, church};

/// How many terms are remembered, to notice one that comes back.
const MAX_REMEMBERED: usize = 100_000;

/// How much work a step may take on average, in the steps of the big-step rules.
const WORK_PER_STEP: u64 = 4;

#[derive(Clone, Debug)]
pub struct Options {
    /// Lists only the last term.
    pub is_brief: bool,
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
    /// The most text, over all terms.
    pub max_bytes: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            is_brief: false,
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
        let Start { mut machine, term, is_reached, .. } =
            self.start(&|| self.machine().stepping())?;
        let default = if options.is_brief { self.rule_fuel() } else { options.max_steps };
        let max_steps = self.program.settings.fuel.unwrap_or(default);
        machine
            .refuel(max_steps.saturating_mul(WORK_PER_STEP).max(self.rule_fuel()), &self.interrupt);
        machine.shows_library = options.shows_library;

        let mut reduction = Reduction { is_reached, ..Reduction::default() };
        let result = term.and_then(|term| {
            let stepper = Stepper::new(&mut machine, term);
            Lister { stepper, options, reduction: &mut reduction, bytes: 0 }.list(max_steps)
        });
        if let Some(last) = reduction.steps.last_mut() {
            last.output += &machine.final_output();
        }
        reduction.failure = result.err().map(|stop| machine.failure(stop)).transpose()?;
        Ok(reduction)
    }
}

struct Lister<'a> {
    stepper: Stepper<'a>,
    options: &'a Options,
    reduction: &'a mut Reduction,
    bytes: usize,
}

impl Lister<'_> {
    fn list(&mut self, max_steps: u64) -> Result<()> {
        if !self.options.is_brief {
            self.add_term(None);
        }
        let result = self.take_steps(max_steps);
        if self.options.is_brief {
            self.add_term(None);
        }
        if result.is_err() {
            self.mark_redex(&self.stepper.focus.clone());
        }
        result
    }

    fn take_steps(&mut self, max_steps: u64) -> Result<()> {
        let mut seen = FxHashMap::from_iter([(self.stepper.key(), 0)]);
        loop {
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
            if !self.options.is_brief {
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

    fn list_step(&mut self, contraction: &Contraction) -> Result<()> {
        let is_folded =
            self.options.hides_routine && contraction.rule.is_routine() && !contraction.has_effect;
        let earlier = self.reduction.steps.pop_if(|it| is_folded && it.rule.is_some());
        if earlier.is_none() {
            self.mark_redex(&contraction.redex);
        }
        self.add_term(Some(contraction.rule));
        if let Some((earlier, step)) = earlier.zip(self.reduction.steps.last_mut()) {
            (step.rule, step.result, step.hidden) = (earlier.rule, None, earlier.hidden + 1);
            (step.renamings, step.output) = (earlier.renamings, earlier.output);
        }
        self.stepper.machine.visit(self.stepper.depth())?;
        self.check_size()
    }

    fn check_size(&self) -> Result<()> {
        if self.bytes > self.options.max_bytes { Err(Limit::TermSize.into()) } else { Ok(()) }
    }

    /// Lists the current term, whose focus is what `rule` produced.
    fn add_term(&mut self, rule: Option<Rule>) {
        let focus = self.stepper.focus.copy();
        self.add_marked(&self.whole(focus.clone()), &focus, rule);
    }

    fn add_marked(&mut self, whole: &Term, result: &Term, rule: Option<Rule>) {
        let (term, result) = self.printed(whole, result);
        let machine = &mut *self.stepper.machine;
        let short = |it: &Term| Printer { budget: Some(200), ..Printer::default() }.print(it).text;
        let store = machine
            .store()
            .cells
            .iter()
            .map(|(location, it)| (print::term(location), short(it)))
            .collect();
        let step = Step {
            rule,
            result: result.filter(|_| rule.is_some()),
            renamings: machine
                .renamings
                .iter()
                .filter(|_| !self.options.is_brief)
                .cloned()
                .collect(),
            output: machine.world.console.take_output(),
            redexes: self.redexes(whole),
            note: church::note(whole),
            store,
            term,
            ..Step::default()
        };
        self.bytes += step.term.len() + step.output.len() + size_of_val(&step.redexes[..]);
        self.reduction.steps.push(step);
    }

    /// Marks `redex` in the last term, where it stood in the place of the focus.
    fn mark_redex(&mut self, redex: &Term) {
        let redex = redex.copy();
        self.mark_in(&self.whole(redex.clone()), &redex);
    }

    fn mark_in(&mut self, whole: &Term, redex: &Term) {
        let (text, range) = self.printed(whole, redex);
        if let Some(step) = self.reduction.steps.last_mut() {
            step.redex = range.filter(|_| text == step.term);
            step.place = redex.origin().filter(|it| !it.is_library).map(place_of);
        }
    }

    fn whole(&self, focus: Term) -> Term {
        let (whole, in_progress) = self.stepper.whole(focus);
        let machine: &Machine = self.stepper.machine;
        match machine.settings.strategy {
            Strategy::Need => sharing::with_shared_arguments(machine, whole, in_progress),
            _ => whole,
        }
    }

    /// How much of one term is printed.
    fn budget(&self) -> Option<usize> {
        Some(self.options.max_bytes / if self.options.is_brief { 1 } else { 16 })
    }

    fn printed(&self, whole: &Term, part: &Term) -> (String, Option<Range<usize>>) {
        let budget = self.budget();
        let printed = Printer { is_marked: Some(&|it| it.is(part)), budget, ..Printer::default() }
            .print(whole);
        (printed.text, printed.marks.into_iter().next().map(|(_, range)| range))
    }
}
