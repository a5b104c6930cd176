//! A file's run by the rules. It answers what the interpreter's session does, so that `eval`,
//! hovers and lenses follow every setting.

use std::sync::Arc;

use eval::limits::Limit;
use eval::show::{CapturedValue, Function};
use eval::{Capture, Cause, Closure, Console, Interrupt, Interrupted, Mode, Node, Outcome, Place};
use eval::{Failure, Program, Sample, Samples, Speculation, Unit};
use hir::settings::{Model, Scoping, Settings, Strategy};
use hir::tree::Term;
use hir::{BindingKind, Expr, ExprId, ModuleId, Name, Phrase, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::allowance::Allowances;
use crate::machine::{Env, Machine, name_of, rebindable_names};
use crate::{Inquiry, Subject};

pub struct Session {
    machine: Machine,
    mode: Mode,
    fuel: u64,
    /// None until the first phrase of this version runs.
    allowances: Option<Allowances>,
    /// The position of the first phrase that may not have run yet.
    next: usize,
    is_interrupted: bool,
    /// The environment before the latest phrase, if that failed.
    before_failure: Option<Env>,
    outcomes: FxHashMap<Phrase, Outcome>,
    globals: FxHashMap<(Phrase, Name), Sample>,
}

impl Session {
    /// Whether `settings` ask for something that the interpreter does not do.
    pub fn is_needed(settings: &Settings) -> bool {
        (settings.model, settings.scope, settings.strategy, settings.desugar)
            != (Model::Environment, Scoping::Lexical, Strategy::Value, false)
    }

    /// `fuel` is the step limit that the interpreter would have for each phrase.
    pub fn new(program: Program, fuel: u64, mode: Mode, console: Console) -> Session {
        let settings = program.settings;
        let mut machine = Machine::new(Arc::new(program), settings);
        machine.world.console = console;
        machine.observer.samples = (mode == Mode::Recorded).then(FxHashMap::default);
        let (allowances, outcomes, globals) = Default::default();
        Session {
            machine,
            mode,
            fuel,
            allowances,
            next: 0,
            is_interrupted: false,
            before_failure: None,
            outcomes,
            globals,
        }
    }

    /// Takes up a version that has only grown at its end. Nothing runs again, not even a phrase
    /// that was interrupted: it counts as having run out of steps. If the latest phrase failed, it
    /// hides no earlier definition any more.
    pub fn append(&mut self, program: Program, fuel: u64) {
        self.machine.top = self.before_failure.take().unwrap_or(self.machine.top);
        let interrupted = self.program().units().get(self.next).filter(|_| self.is_interrupted);
        if let Some(culprit) =
            interrupted.filter(|it| it.module == ModuleId::File).map(|it| it.phrase)
        {
            let cause = Cause::Limit(Limit::Steps(self.machine.world.meter.used()));
            let result = Err(Failure::from(cause));
            self.outcomes.insert(culprit, Outcome { result, output: String::new(), culprit });
        }
        let is_kept = |phrase| {
            self.machine.program.unit(phrase).map(|it| &it.body)
                == program.unit(phrase).map(|it| &it.body)
        };
        self.outcomes.retain(|phrase, _| is_kept(*phrase));
        self.machine.rebindable = rebindable_names(&program, &program.settings);
        (self.machine.program, self.fuel, self.next, self.is_interrupted) =
            (Arc::new(program), fuel, 0, false);
        self.allowances = None;
        self.machine.skipped.effects.is_off = true;
    }

    pub fn take_console(&mut self) -> Console {
        std::mem::take(&mut self.machine.world.console)
    }

    pub fn program(&self) -> &Program {
        &self.machine.program
    }

    /// Runs the file's next phrase, and returns it. An interrupted session goes no further.
    pub fn run_next(&mut self, interrupt: &Interrupt) -> Result<Option<Phrase>, Interrupted> {
        while let Some(unit) = self.program().units().get(self.next).cloned() {
            let is_due = self.outcome(unit.phrase).is_none();
            self.is_interrupted =
                self.is_interrupted || is_due && self.run(&unit, interrupt).is_err();
            if self.is_interrupted {
                return Err(Interrupted);
            }
            self.next += 1;
            if is_due && unit.module == ModuleId::File {
                return Ok(Some(unit.phrase));
            }
        }
        Ok(None)
    }

    fn run(&mut self, unit: &Unit, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let allowances = match &mut self.allowances {
            Some(known) => known,
            none => none.insert(Allowances::new(&self.machine.program, self.fuel, 1, interrupt)?),
        };
        self.machine.refuel(allowances.of(unit, self.machine.settings.strategy), interrupt);
        let (before, ran) = (self.machine.top, self.machine.run_phrase(unit));
        self.before_failure = ran.is_err().then_some(before);
        let result = match ran {
            Ok((value, bindings)) => {
                for (binder, value) in bindings {
                    let sample = self.sample(&value);
                    self.globals.insert((unit.phrase, name_of(&binder)), sample);
                }
                Ok(self.sample(&value))
            }
            Err(stop) => Err(self.machine.failure(stop)?),
        };
        self.machine.finish_samples();
        let culprit = match result.as_ref().map_err(|failure| &failure.cause) {
            Err(Cause::Dependency(needed)) => self.outcome(needed.phrase).map(|it| it.culprit),
            Err(Cause::SkippedEffect(skipped)) => self.outcome(*skipped).map(|it| it.culprit),
            _ => None,
        };
        // A script's `Format` output is held back until it ends.
        let goes_on = result.is_ok() && self.next + 1 < self.program().units().len();
        let output = match self.mode == Mode::Plain && goes_on {
            true => self.machine.world.console.take_output(),
            false => self.machine.final_output(),
        };
        self.outcomes.insert(
            unit.phrase,
            Outcome { result, output, culprit: culprit.unwrap_or(unit.phrase) },
        );
        Ok(())
    }

    fn sample(&mut self, value: &Term) -> Sample {
        let image = self.machine.image(value);
        if self.mode == Mode::Recorded {
            self.machine.world.heap.sample(image)
        } else {
            Sample::now(image)
        }
    }

    pub fn outcome(&self, phrase: Phrase) -> Option<&Outcome> {
        self.outcomes.get(&phrase)
    }

    pub fn global(&self, phrase: Phrase, name: &str) -> Option<Sample> {
        self.globals.get(&(phrase, name.into())).copied()
    }

    pub fn show(&self, sample: Sample, budget: usize) -> String {
        self.machine.show_sample(sample, self.program().result_style(budget))
    }

    pub fn closure(&self, sample: Sample) -> Option<Closure> {
        let Function::Closure { name, code, captures, .. } =
            self.machine.function(sample.value, crate::WHOLE_VALUE_BYTES)?
        else {
            return None;
        };
        let binders = self.machine.captures(self.machine.user_closure(sample.value)?);
        let capture = |(CapturedValue { name, value, .. }, (binder, _)): (_, (Term, Term))| {
            let origin = binder.origin()?;
            let Node::Pat(pat) = origin.node else { return None };
            let binding = self.program().unit(origin.phrase)?.body.sole_binding(pat)?;
            Some(Capture {
                name,
                phrase: origin.phrase,
                binding,
                sample: Sample { value, ..sample },
            })
        };
        Some(Closure {
            name,
            code,
            captures: captures.into_iter().zip(binders).filter_map(capture).collect(),
        })
    }

    /// Substitution leaves no variable to evaluate, so there a use has the values of its binder.
    pub fn samples(&self, place: Place) -> Samples {
        let body = self.program().unit(place.phrase).map(|unit| &unit.body);
        let node = match (place.node, body) {
            (Node::Expr(expr), Some(body)) if self.machine.substitutes() => match body[expr] {
                Expr::Var(Variable::Local(binding)) => Node::Pat(body[binding].pat),
                _ => place.node,
            },
            _ => place.node,
        };
        self.recorded(Place { node, ..place }).cloned().unwrap_or_default()
    }

    fn recorded(&self, place: Place) -> Option<&Samples> {
        self.machine.observer.samples.as_ref()?.get(&place)
    }

    pub fn was_reached(&self, place: Place) -> bool {
        self.recorded(place).is_some()
    }

    /// Whether any part of an expression ran. Where substitution hides that, the answer is yes.
    pub fn coverage(&self) -> impl Fn(Phrase, ExprId) -> bool {
        let reached: FxHashSet<_> =
            self.machine.observer.samples.iter().flatten().map(|it| *it.0).collect();
        move |phrase, expr| {
            let Some(unit) = self.program().unit(phrase) else { return false };
            self.machine.is_stepping
                || self.machine.substitutes() && matches!(unit.body[expr], Expr::Var(_))
                || unit
                    .body
                    .subtree(expr)
                    .any(|it| reached.contains(&Place { phrase, node: Node::Expr(it) }))
        }
    }

    /// Evaluates code that never ran, unless it needs a local variable's value.
    pub fn speculate(
        &self,
        place: Place,
        fuel: u64,
        budget: usize,
        interrupt: &Interrupt,
    ) -> Result<Speculation, Interrupted> {
        let body = &self.program().unit(place.phrase).ok_or(Interrupted)?.body;
        let local = |(_, variable)| match variable {
            Variable::Local(binding) if body[binding].kind != BindingKind::Global => Some(binding),
            _ => None,
        };
        let needed = match place.node {
            Node::Expr(_) if self.machine.settings.strategy == Strategy::Normal => None,
            Node::Expr(expr) => body.free_uses(expr).find_map(local),
            Node::Pat(pat) => body.sole_binding(pat),
        };
        if let Some(binding) = needed {
            let count = self.samples(Place { node: Node::Pat(body[binding].pat), ..place }).count;
            return Ok(Speculation::NoValue { binding, count });
        }
        let program = self.machine.program.clone();
        let inquiry =
            Inquiry { program, subject: Subject::Place(place), fuel, interrupt: interrupt.clone() };
        inquiry.evaluate(budget, false)?.map(Speculation::Evaluated).ok_or(Interrupted)
    }
}
