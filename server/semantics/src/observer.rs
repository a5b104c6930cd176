//! What is kept of a run: the judgements of a derivation, or the values that each place had.

use eval::primitive::Value;
use eval::{Place, Sample, Samples};
use hir::tree::{Form, Term};
use rustc_hash::FxHashMap;

use crate::Rule;
use crate::machine::{Binding, Env, Here, Machine, Result, Stop, Store, place_of};

/// Past this many judgements, a rule gets no premises. One that has some may get the rest of them,
/// up to twice as many.
const MAX_JUDGEMENTS: usize = 10_000;

/// How many of a place's first values are kept.
const FIRST_SAMPLES: usize = 5;

/// The length of a judgement's value, except at the root.
const VALUE_BYTES: usize = 400;

#[derive(Default)]
pub(crate) struct Observer {
    pub trace: Option<Trace>,
    /// By place, with the last value apart: it gets its image only when the phrase ends.
    pub samples: Option<FxHashMap<Place, Samples>>,
    latest: FxHashMap<Place, (Term, Sample)>,
    /// The places whose judgements have begun and not ended.
    awaiting: Vec<Place>,
    /// The run stops when it gets here.
    pub watched: Option<Place>,
}

#[derive(Default)]
pub(crate) struct Trace {
    /// The root comes first.
    pub judgements: Vec<Judgement>,
    open: Vec<usize>,
    max_depth: usize,
    /// Whether premises are left out because there are too many.
    pub is_full: bool,
    substituted: Option<(Term, Vec<Binding>)>,
}

pub(crate) struct Judgement {
    pub rule: Rule,
    pub env: Env,
    pub term: Term,
    /// What `term` was made from, if it is the result of a substitution.
    pub substituted: Option<(Term, Vec<Binding>)>,
    pub before: Store,
    pub after: Store,
    pub result: Conclusion,
    pub note: Option<Note>,
    pub premises: Vec<usize>,
    pub has_hidden_premises: bool,
}

pub(crate) enum Conclusion {
    /// The value, and its text as `nanocaml eval` prints it.
    Value(Term, String),
    Raised(Term),
    Unfinished,
}

/// What a rule's side condition is about.
pub(crate) enum Note {
    /// The call, with values for its operands.
    Operation(Term),
    /// A value, the pattern that it matched, and how many premises came before.
    Matched(Term, Term, usize),
    RecursiveCall,
}

/// How many judgements were open when a premise began.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize, usize);

impl Trace {
    pub fn new(max_depth: usize) -> Trace {
        Trace { max_depth, ..Trace::default() }
    }

    /// Whether the innermost open judgement may have one more premise. If not, it says so.
    fn has_room(&mut self) -> bool {
        let count = self.judgements.len();
        let Some(parent) = self.open.last().map(|it| &mut self.judgements[*it]) else {
            return true;
        };
        let most = if parent.premises.is_empty() { MAX_JUDGEMENTS } else { 2 * MAX_JUDGEMENTS };
        let is_too_deep = self.open.len() > self.max_depth;
        self.is_full |= count >= most && !is_too_deep;
        parent.has_hidden_premises |= is_too_deep || count >= most;
        !parent.has_hidden_premises
    }
}

impl Observer {
    pub fn mark(&self) -> Mark {
        Mark(self.trace.as_ref().map_or(0, |trace| trace.open.len()), self.awaiting.len())
    }

    fn judgement(&mut self, here: Here) -> Option<&mut Judgement> {
        self.trace.as_mut()?.judgements.get_mut(here.judgement?)
    }

    pub fn note(&mut self, here: Here, operation: impl FnOnce() -> Term) {
        if let Some(judgement) = self.judgement(here) {
            judgement.note = Some(Note::Operation(operation()));
        }
    }

    pub fn note_case(&mut self, here: Here, value: &Term, pattern: &Term) {
        if let Some(judgement) = self.judgement(here).filter(|it| it.rule != Rule::Library) {
            judgement.note =
                Some(Note::Matched(value.clone(), pattern.clone(), judgement.premises.len()));
        }
    }

    pub fn note_recursive_call(&mut self, here: Here) {
        if let Some(judgement) = self.judgement(here).filter(|it| it.rule == Rule::App) {
            judgement.note = Some(Note::RecursiveCall);
        }
    }

    pub fn note_substitution(&mut self, term: &Term, bindings: &[Binding]) {
        if let Some(trace) = &mut self.trace {
            trace.substituted = (!bindings.is_empty()).then(|| (term.clone(), bindings.to_vec()));
        }
    }
}

impl Machine {
    /// Names the rule that the current judgement follows from.
    pub fn by(&mut self, rule: Rule) {
        if let Some(judgement) = self.observer.judgement(self.here) {
            judgement.rule = rule;
        }
    }

    /// Points a failure at `culprit`, unless that is the library's.
    pub fn blame(&mut self, culprit: &Term) {
        let origin = culprit.origin().filter(|it| !it.is_library && !culprit.is_evaluated());
        self.here.place = origin.or(self.here.place);
    }

    /// Begins the judgement `env ⊢ term ⇓ …`.
    #[inline(never)] // Its locals would stay on the stack at every level of a deep derivation.
    pub fn begin(&mut self, env: Env, term: &Term) -> Result<()> {
        // A value that was substituted here says nothing of where "here" is.
        let is_code = !term.is_evaluated() && !matches!(term.form(), Form::Named { .. });
        if let Some(origin) = term.origin().filter(|_| is_code) {
            self.here.is_library = origin.is_library;
        }
        if !self.here.is_library {
            self.here.env = env;
            self.blame(term);
        }
        let origin =
            term.origin().filter(|it| it.is_whole && !it.is_library && !term.is_evaluated());
        if let Some(place) = origin.map(place_of) {
            if self.observer.watched.take_if(|it| *it == place).is_some() {
                return Err(Stop::Arrived(env, term.clone()));
            }
            self.observer.awaiting.extend(self.observer.samples.is_some().then_some(place));
        }
        let is_shown =
            self.observer.trace.is_some() && (self.shows_library || !self.here.is_library);
        self.here.judgement =
            (is_shown && term.essence().is(term)).then(|| self.open_judgement(env, term)).flatten();
        Ok(())
    }

    fn open_judgement(&mut self, env: Env, term: &Term) -> Option<usize> {
        self.observer.trace.as_mut()?.has_room().then_some(())?;
        let before = self.store();
        let trace = self.observer.trace.as_mut()?;
        let index = trace.judgements.len();
        trace.judgements.push(Judgement {
            rule: Rule::Stuck,
            env,
            term: term.clone(),
            substituted: trace.substituted.take().filter(|(from, _)| !from.is_library()),
            before,
            after: Store::default(),
            result: Conclusion::Unfinished,
            note: None,
            premises: Vec::new(),
            has_hidden_premises: false,
        });
        if let Some(parent) = trace.open.last() {
            trace.judgements[*parent].premises.push(index);
        }
        trace.open.push(index);
        Some(index)
    }

    /// Ends the judgements that began since `mark`. They all have the same result.
    #[inline(never)] // As for `begin`.
    pub fn conclude(&mut self, Mark(open, awaiting): Mark, result: &Result<Term>) {
        while self.observer.awaiting.len() > awaiting {
            if let Some(place) = self.observer.awaiting.pop() {
                self.sample(place, result.as_ref().ok());
            }
        }
        let Some(trace) = &mut self.observer.trace else { return };
        trace.substituted = None;
        for index in trace.open.split_off(open) {
            let after = self.store();
            let budget = if index == 0 { crate::WHOLE_VALUE_BYTES } else { VALUE_BYTES };
            let conclusion = match result {
                Ok(value) => Conclusion::Value(value.clone(), self.show(value, budget)),
                Err(Stop::Raise(exception, _)) => Conclusion::Raised(exception.clone()),
                Err(_) => Conclusion::Unfinished,
            };
            if let Some(trace) = &mut self.observer.trace {
                (trace.judgements[index].after, trace.judgements[index].result) =
                    (after, conclusion);
            }
        }
    }

    pub fn observe_binding(&mut self, env: Env, binder: &Term, value: &Term) -> Result<()> {
        let Some(place) = binder.origin().filter(|it| !it.is_library).map(place_of) else {
            return Ok(());
        };
        if self.observer.watched.take_if(|it| *it == place).is_some() {
            return Err(Stop::Arrived(env, value.clone()));
        }
        self.sample(place, Some(value));
        Ok(())
    }

    /// Without a value, this notes only that the run got to `place`.
    fn sample(&mut self, place: Place, value: Option<&Term>) {
        let Some(samples) = self.observer.samples.as_mut().map(|it| it.entry(place).or_default())
        else {
            return;
        };
        let Some(value) = value else { return };
        samples.count += 1;
        let is_early = samples.first.len() < FIRST_SAMPLES;
        let image = if is_early { self.image(value) } else { Value::UNIT };
        let sample = self.world.heap.sample(image);
        match self.observer.samples.as_mut().and_then(|it| it.get_mut(&place)) {
            Some(samples) if is_early => samples.first.push(sample),
            _ => _ = self.observer.latest.insert(place, (value.clone(), sample)),
        }
    }

    pub fn finish_samples(&mut self) {
        for (place, (value, sample)) in std::mem::take(&mut self.observer.latest) {
            let last = Sample { value: self.image(&value), ..sample };
            if let Some(samples) = self.observer.samples.as_mut().and_then(|it| it.get_mut(&place))
            {
                samples.last = Some(last);
            }
        }
    }
}
