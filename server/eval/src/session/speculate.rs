//! Evaluates code that never ran, as far as that needs no argument, on a copy of the heap.

use hir::{BindingId, BindingKind, Body, Definitions, Expr, ExprId, Phrase, Variable};
use rustc_hash::FxHashSet;

use super::{Evaluated, Interrupted, Runs, Session};
use crate::compile::{Compiler, Fragment, Statement};
use crate::machine::Ending;
use crate::meter::Meter;
use crate::{Interrupt, Mode, Node, Place, Sample};

pub enum Speculation {
    Evaluated(Evaluated),
    /// It needs this variable of its own phrase, which had `count` values: none, or several.
    NoValue {
        binding: BindingId,
        count: u64,
    },
}

/// A variable without a single value, and how many it had.
type Lack = (BindingId, u64);

impl Session {
    /// Evaluates `place` with the globals as its phrase left them. The session, whose run must have
    /// ended, stays as it was.
    pub fn speculate(
        &mut self,
        place: Place,
        fuel: u64,
        budget: usize,
        interrupt: &Interrupt,
    ) -> Result<Speculation, Interrupted> {
        let failure = self.outcome(place.phrase).and_then(|it| it.result.as_ref().err());
        if let Some(failure) =
            failure.filter(|it| matches!(it.cause, crate::Cause::SkippedEffect(_)))
        {
            let result = Err(failure.clone());
            return Ok(Speculation::Evaluated(Evaluated { result, output: String::new() }));
        }
        // The statements before `place` may change its variables, so they run too. If they need an
        // argument they are left out, which is sound as long as those variables cannot change.
        let (binding, count) = match self.fragment(place, true) {
            Ok(whole) => {
                let (evaluated, _) =
                    self.run_fragment(place.phrase, &whole, fuel, budget, interrupt)?;
                return Ok(Speculation::Evaluated(evaluated));
            }
            Err(lack) => lack,
        };
        let bare = match self.fragment(place, false) {
            Ok(bare) => bare,
            Err((binding, count)) => return Ok(Speculation::NoValue { binding, count }),
        };
        Ok(match self.run_fragment(place.phrase, &bare, fuel, budget, interrupt)? {
            (evaluated, false) => Speculation::Evaluated(evaluated),
            (_, true) => Speculation::NoValue { binding, count },
        })
    }

    fn fragment(&self, place: Place, with_statements: bool) -> Result<Fragment, Lack> {
        let mut fragment = Fragment { given: Vec::new(), prelude: Vec::new(), result: place.node };
        let Some(unit) = self.program.unit(place.phrase) else { return Ok(fragment) };
        let body = &*unit.body;
        let mut needs = Needs {
            session: self,
            phrase: place.phrase,
            body,
            seen: Default::default(),
            open: vec![],
        };
        let (mut inner, mut outer) = match place.node {
            Node::Expr(expr) => {
                needs.add_uses(expr, &mut fragment);
                (Some(expr), body.ancestors(expr).collect::<Vec<_>>())
            }
            Node::Pat(pat) => {
                let bindings = body.bindings_of(pat);
                bindings.iter().for_each(|binding| needs.add(*binding, &mut fragment));
                let introducer = bindings.first().and_then(|binding| body[*binding].introducer);
                (
                    None,
                    introducer
                        .into_iter()
                        .chain(introducer.into_iter().flat_map(|it| body.ancestors(it)))
                        .collect(),
                )
            }
        };
        for around in outer.drain(..) {
            match &body[around] {
                Expr::Let { definitions, body: scope } => {
                    let is_before = inner.is_none_or(|inner| inner == *scope);
                    needs.add_definitions(definitions, is_before && with_statements, &mut fragment);
                }
                Expr::Rec { pat, value } => {
                    let definitions =
                        Definitions { is_rec: true, bindings: [(*pat, *value)].into() };
                    needs.add_definitions(&definitions, false, &mut fragment);
                }
                Expr::Seq(items) if with_statements => {
                    for item in items.iter().rev().filter(|item| Some(**item) < inner) {
                        if needs.is_mentioned_in(*item) {
                            fragment.prelude.push(Statement::Perform(*item));
                            needs.add_uses(*item, &mut fragment);
                        }
                    }
                }
                _ => {}
            }
            inner = Some(around);
        }
        fragment.prelude.reverse();
        needs.open.first().map_or(Ok(fragment), |lack| Err(*lack))
    }

    /// Also says whether the variables that the prelude defined hold anything mutable.
    fn run_fragment(
        &mut self,
        phrase: Phrase,
        fragment: &Fragment,
        fuel: u64,
        budget: usize,
        interrupt: &Interrupt,
    ) -> Result<(Evaluated, bool), Interrupted> {
        let run = self.runs.0.get(&phrase).filter(|_| self.paused.is_none());
        let (unit, end) = run.map(|run| (run.unit.clone(), run.end)).ok_or(Interrupted)?;
        let machine = &mut self.machine;
        let rewound = machine.world.heap.rewound(end);
        let heap = std::mem::replace(&mut machine.world.heap, rewound);
        let constants = machine.constants.to_vec();

        let compiled =
            Compiler::new(machine, &self.program, &unit, Mode::Plain, None).fragment(fragment);
        machine.world.meter = Meter::new(fuel, interrupt.clone());
        machine.start(compiled.function);
        let ending = machine.run(&self.program, &mut Runs::default(), &|| false);
        let result = match ending.unwrap_or(Ending::Interrupted) {
            Ending::Returned(value) | Ending::Watched(value) => {
                Ok(Ok(machine.show(Sample::now(value), self.program.result_style(budget))))
            }
            Ending::Failed(failure) => Ok(Err(failure)),
            Ending::Interrupted => Err(Interrupted),
        };
        let defined = compiled.slots.iter().map(|(_, slot)| self.machine.constants[*slot as usize]);
        let is_mutable = self.reach(defined).mutable;

        let machine = &mut self.machine;
        machine.clear_stack();
        machine.recorder.finish();
        machine.world.heap = heap;
        machine.constants[..constants.len()].copy_from_slice(&constants);
        machine.release(compiled.footprint);
        machine.code.compact();
        let output = machine.world.console.take_output();
        Ok((Evaluated { result: result?, output }, is_mutable))
    }
}

/// The local variables that a fragment needs.
struct Needs<'a> {
    session: &'a Session,
    phrase: Phrase,
    body: &'a Body,
    seen: FxHashSet<BindingId>,
    /// Those that have no single value, and whose definition is not yet in the prelude.
    open: Vec<Lack>,
}

impl Needs<'_> {
    fn add_uses(&mut self, expr: ExprId, fragment: &mut Fragment) {
        for (_, variable) in self.body.free_uses(expr) {
            if let Variable::Local(binding) = variable {
                self.add(binding, fragment);
            }
        }
    }

    fn add(&mut self, binding: BindingId, fragment: &mut Fragment) {
        if !self.seen.insert(binding) {
            return;
        }
        let hir::Binding { name, kind, pat, .. } = &self.body[binding];
        let samples = self.session.samples(Place { phrase: self.phrase, node: Node::Pat(*pat) });
        let sample = match kind {
            BindingKind::Global => self.session.global(self.phrase, name),
            _ => samples
                .first
                .first()
                .copied()
                .filter(|it| samples.count == 1 && it.ref_contents().is_none()),
        };
        match sample {
            Some(sample) => fragment.given.push((binding, sample.value)),
            None => self.open.push((binding, samples.count)),
        }
    }

    /// Whether `expr` uses a variable that the fragment does.
    fn is_mentioned_in(&self, expr: ExprId) -> bool {
        self.body
            .free_uses(expr)
            .any(|(_, it)| matches!(it, Variable::Local(it) if self.seen.contains(&it)))
    }

    /// Puts `definitions` in the prelude if they define what is needed, or with `for_effects` if
    /// they use it.
    fn add_definitions(
        &mut self,
        definitions: &Definitions,
        for_effects: bool,
        fragment: &mut Fragment,
    ) {
        let defined: Vec<_> =
            definitions.bindings.iter().flat_map(|it| self.body.bindings_of(it.0)).collect();
        let is_needed = self.open.iter().any(|(binding, _)| defined.contains(binding));
        let may_have_effect =
            |value: ExprId| !self.body[value].is_function() && self.is_mentioned_in(value);
        if !(is_needed
            || for_effects && definitions.bindings.iter().any(|it| may_have_effect(it.1)))
        {
            return;
        }
        self.open.retain(|(binding, _)| !defined.contains(binding));
        fragment.given.retain(|(binding, _)| !defined.contains(binding));
        self.seen.extend(defined);
        definitions.bindings.iter().for_each(|(_, value)| self.add_uses(*value, fragment));
        fragment.prelude.push(Statement::Define(definitions.clone()));
    }
}
