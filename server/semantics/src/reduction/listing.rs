//! Writes the terms of a reduction down, as far as there is room for them.

use std::ops::Range;

use hir::print::{self, Printed, Printer};
use hir::settings::Strategy;
use hir::tree::{Form, Term};

use super::{Reducer, Step, sharing};
use crate::machine::{Machine, Result, place_of};
use crate::small_step::Contraction;
use crate::{Rule, church};

/// A listing has room for at least this many terms, since a longer one is cut.
const FEWEST_TERMS: usize = 16;

const CELL_BYTES: usize = 200;

impl Reducer<'_> {
    /// Whether the step that was just taken gets a line of its own.
    pub(super) fn lists_step(&self) -> bool {
        let (count, options) = (self.reduction.count, self.options);
        !options.is_brief
            && count > options.from
            && count - options.from <= self.max_listed
            && self.bytes <= options.max_bytes
    }

    pub(super) fn list_step(&mut self, contraction: &Contraction) -> Result<()> {
        let is_folded =
            self.options.hides_routine && contraction.rule.is_routine() && !contraction.has_effect;
        let earlier = self.reduction.steps.pop_if(|it| is_folded && it.rule.is_some());
        if earlier.is_none() {
            self.mark_redex(&contraction.redex);
        }
        let result = self.stepper.focus.copy();
        self.add_term(&self.whole(result.clone()), Some((contraction.rule, &result)));
        if let Some((earlier, step)) = earlier.zip(self.reduction.steps.last_mut()) {
            (step.rule, step.result, step.hidden) = (earlier.rule, None, earlier.hidden + 1);
            (step.renamings, step.output) = (earlier.renamings, earlier.output);
            step.note = step.note.take().or(earlier.note);
        }
        self.stepper.machine.visit(self.stepper.depth())
    }

    /// Lists the current term, unless the step that led to it has done so.
    pub(super) fn list_current(&mut self) {
        if self.reduction.steps.last().is_none_or(|last| last.number < self.reduction.count) {
            self.add_term(&self.whole(self.stepper.focus.clone()), None);
        }
    }

    /// `cause` is the rule that led to `whole`, and the part of it that the rule produced.
    pub(super) fn add_term(&mut self, whole: &Term, cause: Option<(Rule, &Term)>) {
        let number = self.reduction.count;
        let omitted = match (cause, self.reduction.steps.last()) {
            (None, last) if !self.options.is_brief => number - last.map_or(0, |it| it.number),
            _ => 0,
        };
        let (printed, result) = self.printed(whole, cause.map(|(_, result)| result));
        // A choice names a redex by the steps before it, so none can be offered after a gap.
        let redexes = if omitted == 0 { self.redexes(whole) } else { Vec::new() };
        let machine = &mut *self.stepper.machine;
        let is_next = omitted == 0 && !self.options.is_brief;
        let short = |it| Printer { budget: Some(CELL_BYTES), ..Printer::default() }.print(it).text;
        let cells = machine.store().cells;
        let notes = [machine.namesakes.introduce(&printed.text), church::note(whole)];
        let step = Step {
            term: printed.text,
            is_cut: printed.is_cut,
            number,
            omitted,
            rule: cause.map(|(rule, _)| rule),
            result,
            renamings: if is_next { machine.renamings.clone() } else { Vec::new() },
            output: machine.world.console.take_output(),
            redexes,
            store: cells.iter().map(|(location, it)| (print::term(location), short(it))).collect(),
            note: notes.into_iter().flatten().reduce(|first, second| first + "; " + &second),
            ..Step::default()
        };
        self.bytes += step.term.len() + step.output.len() + size_of_val(&step.redexes[..]);
        self.reduction.steps.push(step);
    }

    /// Marks `redex` in the last term, where it stood in the place of the focus.
    pub(super) fn mark_redex(&mut self, redex: &Term) {
        let redex = redex.copy();
        self.mark_in(&self.whole(redex.clone()), &redex);
    }

    pub(super) fn mark_in(&mut self, whole: &Term, redex: &Term) {
        let (printed, range) = self.printed(whole, Some(redex));
        if let Some(step) = self.reduction.steps.last_mut() {
            step.redex = range.filter(|_| printed.text == step.term);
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

    pub(super) fn print(&self, whole: &Term, is_marked: &dyn Fn(&Term) -> bool) -> Printed {
        let budget = self.options.max_bytes / if self.options.is_brief { 1 } else { FEWEST_TERMS };
        Printer { is_marked: Some(is_marked), budget: Some(budget), ..Printer::default() }
            .print(whole)
    }

    /// `whole` as text, and where `part` is in it.
    fn printed(&self, whole: &Term, part: Option<&Term>) -> (Printed, Option<Range<usize>>) {
        let Some(part) = part else { return (self.print(whole, &|_| false), None) };
        // Where `λx. e` has joined the head of `λf x. e`, its own mark covers only the ` x`.
        let body = joined_body(part);
        let printed = self.print(whole, &|it| it.is(part) || it.is(body));
        let mut marks = printed.marks.iter().skip_while(|(it, _)| !it.is(part)).peekable();
        let own = marks.peek().map(|(_, range)| range.clone());
        let end = marks.find(|(it, _)| it.is(body)).map_or(printed.text.len(), |(_, range)| {
            range.end + usize::from(!body.is(part) && is_enclosed(&printed.text, range))
        });
        let start = |at: usize| at + usize::from(printed.text[at..].starts_with(' '));
        let range = own.map(|own| start(own.start)..own.end.max(end));
        (printed, range)
    }
}

/// What comes after the parameters of `term` that can join the head of a function around it.
fn joined_body(mut term: &Term) -> &Term {
    while let Form::Fun { is_joined: true, .. } = term.form() {
        term = &term[1];
    }
    term
}

fn is_enclosed(text: &str, range: &Range<usize>) -> bool {
    text[..range.start].ends_with('(') && text[range.end..].starts_with(')')
}
