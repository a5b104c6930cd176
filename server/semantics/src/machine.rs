//! What the big steps and the small steps share: the settings, the store, the meanings of names,
//! and the operations on values.

mod data;
mod environment;
mod image;
mod library;
mod link;
mod matching;
mod order;
mod show;

use std::sync::Arc;

use eval::limits::Limit;
use eval::primitive::{Fault, Meter, Primitive, World};
use eval::{Cause, Failure, Interrupt, Interrupted, Place, Program};
use hir::settings::{Model, Scoping, Settings, Strategy};
use hir::tree::{Form, Origin, Renaming, Site, Substitution, Term};
use hir::{Expr, Literal, Name, Phrase, Resolved, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::observer::Observer;
pub(crate) use environment::{Env, Environments};
pub(crate) use image::Store;
pub(crate) use library::Call;
pub(crate) use link::rebindable_names;

/// Bindings, cells and data that one phrase may make. Little of it is freed before the run ends.
const MAX_OBJECTS: usize = 4_000_000;

/// How many nodes or bindings can be passed over for the price of one step.
const VISITS_PER_STEP: usize = 16;

pub(crate) struct Machine {
    pub program: Arc<Program>,
    pub settings: Settings,
    /// Earlier definitions stay in terms as names, until a small step unfolds them.
    pub is_stepping: bool,
    /// Whether the library's own code is shown, rather than taken as one step.
    pub shows_library: bool,
    pub world: World,
    pub environments: Environments,
    /// What the file's phrases have defined so far.
    pub top: Env,
    pub here: Here,
    pub observer: Observer,
    pub depth: usize,
    /// Those of the latest substitution.
    pub renamings: Vec<Renaming>,
    /// How many arguments were delayed, which numbers their names.
    pub delayed: usize,
    /// By the identity of a named closure's code: its binder, and the code, which keeps that unique.
    pub recursive_binders: FxHashMap<usize, (Term, Term)>,
    slots: Vec<Slot>,
    library: FxHashMap<(Phrase, Name), u32>,
    /// The names that dynamic scope may give another meaning, and the library's meaning for them.
    pub rebindable: FxHashSet<Name>,
    fallbacks: FxHashMap<Name, Term>,
    images: image::Images,
    objects: usize,
    visits: usize,
}

/// The innermost judgement in progress.
#[derive(Clone, Copy, Default)]
pub(crate) struct Here {
    /// The environment and the place of the innermost one that is the user's.
    pub env: Env,
    pub place: Option<Origin>,
    pub is_library: bool,
    /// Its index in the trace, if it is recorded.
    pub judgement: Option<usize>,
}

/// What a [`Form::Named`] stands for.
#[derive(Clone)]
pub(crate) enum Slot {
    /// A function of the library, and the name that it prints under if it is public.
    Library {
        code: Code,
        arity: usize,
        name: Option<Name>,
    },
    Defined(Term),
    /// An argument that is passed by name or by need. Only need ever fills in its value.
    Delayed {
        env: Env,
        term: Term,
        value: Option<Term>,
    },
    /// A value of `let rec` that is no function, once it is built.
    Knot(Option<Term>),
    Failed(Cause),
}

#[derive(Clone)]
pub(crate) enum Code {
    Primitive(&'static Primitive),
    Function(Term),
}

/// A variable of a pattern, and what it is bound to.
pub(crate) type Binding = (Term, Term);

/// Why there is no value. Only `Raise` can be caught.
pub(crate) enum Stop {
    /// With the value that no case matched, for a `Match_failure`.
    Raise(Term, Option<Term>),
    Stuck(Box<Cause>),
    Interrupted,
    /// The run has come to the place that was watched.
    Arrived(Env, Term),
}

pub(crate) type Result<T> = std::result::Result<T, Stop>;

impl From<Cause> for Stop {
    fn from(cause: Cause) -> Stop {
        Stop::Stuck(Box::new(cause))
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Cause::Limit(limit).into()
    }
}

pub(crate) fn unit() -> Term {
    Term::value(Form::Literal(Literal::Unit), [])
}

pub(crate) fn place_of(origin: Origin) -> Place {
    Place { phrase: origin.phrase, node: origin.node }
}

impl Machine {
    pub fn new(program: Arc<Program>, settings: Settings) -> Machine {
        Machine {
            rebindable: link::rebindable_names(&program, &settings),
            program,
            settings,
            is_stepping: settings.strategy == Strategy::Normal,
            shows_library: false,
            world: World::default(),
            environments: Environments::default(),
            top: Env::EMPTY,
            here: Here::default(),
            observer: Observer::default(),
            depth: 0,
            renamings: Vec::new(),
            delayed: 0,
            recursive_binders: FxHashMap::default(),
            slots: Vec::new(),
            library: FxHashMap::default(),
            fallbacks: FxHashMap::default(),
            images: image::Images::default(),
            objects: 0,
            visits: 0,
        }
    }

    pub fn stepping(self) -> Machine {
        Machine { is_stepping: true, ..self }
    }

    /// Gives what follows a budget of its own.
    pub fn refuel(&mut self, fuel: u64, interrupt: &Interrupt) {
        self.world.meter = Meter::new(fuel, interrupt.clone());
        (self.objects, self.here) = (0, Here::default());
    }

    pub fn substitutes(&self) -> bool {
        self.is_stepping || self.settings.model == Model::Substitution
    }

    /// The library keeps lexical scope and call by value, whatever the file's settings are.
    pub fn is_dynamic(&self, code: &Term) -> bool {
        self.settings.scope == Scoping::Dynamic && !self.substitutes() && !code.is_library()
    }

    pub fn is_by_value(&self, code: &Term) -> bool {
        self.settings.strategy == Strategy::Value || code.is_library()
    }

    pub fn slot(&self, slot: u32) -> &Slot {
        &self.slots[slot as usize]
    }

    pub fn set_slot(&mut self, slot: u32, meaning: Slot) {
        self.slots[slot as usize] = meaning;
    }

    pub fn add_slot(&mut self, meaning: Slot) -> u32 {
        self.objects += 1;
        self.slots.push(meaning);
        self.slots.len() as u32 - 1
    }

    /// The slot that `term` names, if it is a name.
    pub fn named(&self, term: &Term) -> Option<(u32, &Slot)> {
        let Form::Named { slot, .. } = term.form() else { return None };
        Some((*slot, self.slot(*slot)))
    }

    /// `value` without the names that stand for it.
    pub fn peek<'a>(&'a self, mut value: &'a Term) -> &'a Term {
        while let Some((
            _,
            Slot::Defined(it) | Slot::Knot(Some(it)) | Slot::Delayed { value: Some(it), .. },
        )) = self.named(value)
        {
            value = it;
        }
        value
    }

    /// A value that a rule is about to take apart.
    pub fn inspect(&self, value: &Term) -> Result<Term> {
        let value = self.peek(value);
        match (value.form(), self.named(value)) {
            (Form::Var(_), _) => Err(Cause::Static.into()),
            (_, Some((_, Slot::Knot(None)))) => Err(Cause::Unbuilt.into()),
            _ => Ok(value.clone()),
        }
    }

    /// Whether `term` is a value as it stands.
    pub fn is_value(&self, term: &Term) -> bool {
        match (term.form(), self.named(term)) {
            (_, Some((_, Slot::Defined(value)))) => value.is_function(),
            (_, Some((_, slot))) => matches!(slot, Slot::Library { .. } | Slot::Knot(_)),
            (Form::Literal(_) | Form::Fun { .. } | Form::Function, _) => true,
            (Form::Constructor { .. } | Form::List, _) if term.parts().is_empty() => true,
            (Form::Var(_), _) => self.settings.strategy == Strategy::Normal,
            _ => term.is_evaluated(),
        }
    }

    /// `term[x ↦ v, …]`.
    pub fn substitute(&mut self, term: &Term, bindings: &[Binding]) -> Result<Term> {
        let named = bindings
            .iter()
            .filter_map(|(binder, value)| Some((binder.variable()?.clone(), value.clone())));
        let mut substitution = Substitution::default();
        let result =
            substitution.apply(term, &named.collect::<Vec<_>>()).map_err(|_| Limit::TermSize)?;
        self.renamings = substitution.renamings;
        self.visit(substitution.visits)?;
        Ok(result)
    }

    /// What was printed since the last look, with what `Format` still held back.
    pub fn final_output(&mut self) -> String {
        self.world.flush_formatters();
        self.world.console.take_output()
    }

    /// Pays for one use of a rule.
    pub fn tick(&mut self) -> Result<()> {
        if self.objects > MAX_OBJECTS {
            return Err(Limit::Memory.into());
        }
        self.world.meter.spend(1).map_err(|fault| self.stop_for(fault, &[]))
    }

    /// Pays for passing over this many nodes or bindings.
    pub fn visit(&mut self, count: usize) -> Result<()> {
        let visits = self.visits + count;
        self.visits = visits % VISITS_PER_STEP;
        self.world.meter.spend(visits / VISITS_PER_STEP).map_err(|fault| self.stop_for(fault, &[]))
    }

    /// `operands` are those of the operation that failed.
    fn stop_for(&mut self, fault: Fault, operands: &[eval::primitive::Value]) -> Stop {
        match fault {
            Fault::Raise(exception) => Stop::Raise(self.term_of(exception), None),
            Fault::Wrong { expected, found } => {
                let operand =
                    operands.iter().position(|it| *it == found).filter(|_| !self.here.is_library);
                let found = self.term_of(found);
                self.wrong_value(expected, &found, operand)
            }
            Fault::Incomparable(a, b) => {
                let [a, b] = [a, b].map(|value| self.term_of(value));
                Cause::Incomparable(self.brief(&a), self.brief(&b)).into()
            }
            Fault::Limit(limit) => limit.into(),
            Fault::Exit(status) => Cause::Exit(status).into(),
            Fault::Unsupported(feature) => {
                let feature = self.world.heap.as_bytes(feature).unwrap_or_default();
                Cause::Unsupported(String::from_utf8_lossy(feature).into_owned()).into()
            }
            Fault::Interrupted => Stop::Interrupted,
        }
    }

    /// What to report when `stop` ends a phrase.
    pub fn failure(&mut self, stop: Stop) -> std::result::Result<Failure, Interrupted> {
        let cause = match stop {
            Stop::Interrupted | Stop::Arrived(..) => return Err(Interrupted),
            Stop::Stuck(cause) if *cause == Cause::Static => {
                self.unbound_here().map_or(*cause, Cause::Unbound)
            }
            Stop::Stuck(cause) => *cause,
            Stop::Raise(exception, None) => Cause::Uncaught(self.show(&exception, 4096)),
            Stop::Raise(exception, Some(unmatched)) => {
                Cause::NoMatch { found: self.brief(&unmatched), exception: self.brief(&exception) }
            }
        };
        // A limit is reached at an arbitrary point.
        let place = self.here.place.filter(|_| !matches!(cause, Cause::Limit(_))).map(place_of);
        Ok(Failure { cause, place, calls: Vec::new(), omitted_calls: 0 })
    }

    /// The variable that the run is stuck on, if nothing binds it.
    fn unbound_here(&self) -> Option<Name> {
        let Origin { phrase, node: Site::Expr(expr), .. } = self.here.place? else { return None };
        let unit = self.program.unit(phrase)?;
        let Expr::Var(variable) = unit.body[expr] else { return None };
        let is_unbound = match variable {
            Variable::Local(_) => true,
            Variable::Outer(it) => unit.resolution[it] == Resolved::Unbound,
        };
        is_unbound.then(|| unit.body.variable_name(variable).clone())
    }
}
