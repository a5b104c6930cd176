//! Reading what a session has recorded.

use hir::{BindingId, Expr, ExprId, Literal, Phrase};
use rustc_hash::FxHashSet;

use super::{Run, Session};
use crate::record::{Sample, Samples};
use crate::show::FunctionValue;
use crate::{Node, Place};

/// A closure of the user's, taken apart.
pub struct Closure {
    /// The name by which a recursive closure calls itself.
    pub name: Option<String>,
    pub code: String,
    pub captures: Vec<Capture>,
}

pub struct Capture {
    pub name: String,
    pub phrase: Phrase,
    pub binding: BindingId,
    pub sample: Sample,
}

impl Session {
    /// Past about `budget` bytes, the rest of the value becomes `...`. Mutable parts appear as they
    /// were at the sample's moment if the session records, and otherwise as they are now.
    pub fn show(&self, sample: Sample, budget: usize) -> String {
        self.machine.show(sample, self.program.result_style(budget))
    }

    /// Whether the run has written so much since `sample` that its mutable parts may show newer
    /// contents.
    pub fn may_be_outdated(&self, sample: Sample) -> bool {
        sample.time <= self.machine.world.heap.history.forgotten
            && self.reach([sample.value].into_iter()).mutable
    }

    pub fn closure(&self, sample: Sample) -> Option<Closure> {
        if sample.ref_contents().is_some() {
            return None;
        }
        let FunctionValue::User(closure) = self.machine.function_value(sample.value)? else {
            return None;
        };
        let captures = closure.captures().into_iter().map(|it| Capture {
            name: it.name,
            phrase: it.phrase,
            binding: it.binding,
            sample: Sample { value: it.value, ..sample },
        });
        Some(Closure { name: closure.name(), code: closure.code(), captures: captures.collect() })
    }

    /// The value of a global, as its phrase left it.
    pub fn global(&self, phrase: Phrase, name: &str) -> Option<Sample> {
        let (_, slot) = self.machine.globals.get(&phrase)?.find(name)?;
        Some(Sample {
            value: self.machine.constants[slot as usize],
            time: self.runs.0.get(&phrase)?.end,
        })
    }

    /// The values that an expression, or the variable that a pattern binds, had in the run so far.
    pub fn samples(&self, place: Place) -> Samples {
        let mut samples = Samples::default();
        let own = self.runs.0.get(&place.phrase);
        let paused = self.paused.as_ref().map(|it| (&it.unit, &it.compiled.sites));
        let compiled = own.map(|run| (&run.unit, &run.sites)).or(paused);
        let Some((unit, sites)) = compiled.filter(|(unit, _)| unit.phrase == place.phrase) else {
            return samples;
        };
        let (notes, constants) = (sites.notes_of(&unit.body, place.node), &self.machine.constants);
        let unfinished = paused.map(|_| self.machine.recorder.so_far());
        let finished =
            own.into_iter().flat_map(|own| self.runs_from(own)).map(|run| &run.recording);
        finished.chain(&unfinished).for_each(|it| samples.append(it.merged(&notes, constants)));
        if sites.is_cell(&unit.body, place.node) {
            samples
                .first
                .iter_mut()
                .chain(&mut samples.last)
                .for_each(|sample| *sample = sample.in_ref());
        }
        samples
    }

    /// Whether the run got to `place`, even if it never came back with a value.
    pub fn was_reached(&self, place: Place) -> bool {
        self.first_arrival(place).is_some()
    }

    /// Answers, for many expressions at little cost each, whether any part of one gave a value.
    pub fn coverage(&self) -> impl Fn(Phrase, ExprId) -> bool {
        let runs = &self.runs.0;
        let passed: FxHashSet<_> = runs.values().flat_map(|run| run.recording.probes()).collect();
        let recorded = runs.values().flat_map(|run| {
            let notes = run.sites.notes.iter().filter(|note| passed.contains(&note.probe));
            notes.map(|note| (run.position, note.site))
        });
        let stopped = runs.values().filter_map(|run| {
            let place = run.outcome.as_ref()?.result.as_ref().err()?.place?;
            runs.get(&place.phrase).map(|it| (it.position, it.sites.of(place.node)))
        });
        let mut touched: Vec<_> = recorded.chain(stopped).collect();
        touched.sort_unstable();
        move |phrase, expr| {
            runs.get(&phrase).is_some_and(|run| {
                let first = run.sites.of(Node::Expr(expr));
                let end = first + run.unit.body.subtree(expr).len() as u32;
                let next = touched.get(touched.partition_point(|it| *it < (run.position, first)));
                next.is_some_and(|it| *it < (run.position, end))
            })
        }
    }

    /// The run of the first phrase that got to any part of `place`.
    pub(super) fn first_arrival(&self, place: Place) -> Option<&Run> {
        let own = self.runs.0.get(&place.phrase)?;
        let body = &own.unit.body;
        let (first, last) = match place.node {
            Node::Pat(_) => (place.node, place.node),
            Node::Expr(expr) => {
                // A number or an operator that is part of an instruction has no record of its own.
                let is_fused = |parent: &ExprId| match (&body[*parent], &body[expr]) {
                    (Expr::Apply { callee, .. }, Expr::Var(_)) => *callee == expr,
                    (Expr::Apply { .. }, Expr::Literal(Literal::Int(_))) => true,
                    _ => false,
                };
                let whole = body.ancestors(expr).next().filter(is_fused).unwrap_or(expr);
                (Node::Expr(whole), Node::Expr(body.subtree(whole).next_back()?))
            }
        };
        let sites = own.sites.of(first)..=own.sites.of(last);
        let notes = own.sites.notes_in(sites.clone());
        let is_inside =
            |it: Place| it.phrase == place.phrase && sites.contains(&own.sites.of(it.node));
        self.runs_from(own).find(|run| {
            let failure = run.outcome.as_ref().and_then(|outcome| outcome.result.as_ref().err());
            failure.and_then(|failure| failure.place).is_some_and(is_inside)
                || run.recording.touches(notes)
        })
    }

    /// The runs that can have entered the code of `first`, in the order of the file.
    fn runs_from<'a>(&'a self, first: &'a Run) -> impl Iterator<Item = &'a Run> {
        let later = &self.callers[self.callers.partition_point(|it| *it <= first.position)..];
        let run_at = |position: &usize| self.runs.0.get(&self.program.units[*position].phrase);
        std::iter::once(first).chain(later.iter().filter_map(run_at))
    }
}
