//! What the big steps and the small steps share: the settings, the store, the meanings of names,
//! and the operations on values.

mod bounds;
mod data;
mod environment;
mod image;
mod library;
mod link;
mod matching;
mod namesakes;
mod order;
mod show;
mod skipped;
mod stop;

use std::sync::Arc;

use eval::limits::{Limit, Space};
use eval::primitive::{Primitive, World};
use eval::{Cause, Place, Program};
use hir::settings::{Model, Scoping, Settings, Strategy};
use hir::tree::{Form, Origin, Renaming, Substitution, Term};
use hir::{Literal, Name, Phrase};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::observer::Observer;
pub(crate) use bounds::Nesting;
pub(crate) use environment::{Env, Environments};
pub(crate) use image::Store;
pub(crate) use library::Call;
pub(crate) use link::rebindable_names;
pub(crate) use namesakes::Namesakes;
pub(crate) use stop::{Result, Stop};

pub(crate) struct Machine {
    pub program: Arc<Program>,
    pub settings: Settings,
    /// Earlier definitions stay in terms as names, until a small step unfolds them.
    pub is_stepping: bool,
    pub namesakes: Namesakes,
    /// Whether the library's own code is shown, rather than taken as one step.
    pub shows_library: bool,
    pub world: World,
    pub environments: Environments,
    /// What the file's phrases have defined so far.
    pub top: Env,
    pub here: Here,
    pub observer: Observer,
    pub bounds: bounds::Bounds,
    pub skipped: skipped::Skipped,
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
    Failed(Box<Cause>),
}

#[derive(Clone)]
pub(crate) enum Code {
    Primitive(&'static Primitive),
    Function(Term),
}

/// A variable of a pattern, and what it is bound to.
pub(crate) type Binding = (Term, Term);

pub(crate) fn unit() -> Term {
    Term::value(Form::Literal(Literal::Unit), [])
}

/// The name that a variable of a pattern binds.
pub(crate) fn name_of(binder: &Term) -> Name {
    binder.variable().cloned().unwrap_or_default()
}

/// The code of a function, with or without an environment.
pub(crate) fn code_of(function: &Term) -> &Term {
    if let Form::Closure { .. } = function.form() { &function[0] } else { function }
}

pub(crate) fn place_of(origin: Origin) -> Place {
    Place { phrase: origin.phrase, node: origin.node }
}

impl Machine {
    pub fn new(program: Arc<Program>, settings: Settings) -> Machine {
        let mut world = World::default();
        world.heap.space = Space::of(settings.memory);
        Machine {
            rebindable: link::rebindable_names(&program, &settings),
            program,
            settings,
            is_stepping: settings.strategy == Strategy::Normal,
            namesakes: Namesakes::default(),
            shows_library: false,
            world,
            environments: Environments::default(),
            top: Env::EMPTY,
            here: Here::default(),
            observer: Observer::default(),
            bounds: bounds::Bounds::default(),
            skipped: Default::default(),
            renamings: Vec::new(),
            delayed: 0,
            recursive_binders: FxHashMap::default(),
            slots: Vec::new(),
            library: FxHashMap::default(),
            fallbacks: FxHashMap::default(),
            images: image::Images::default(),
        }
    }

    pub fn stepping(self) -> Machine {
        Machine { is_stepping: true, ..self }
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
        self.bounds.set_code(substitution.visits);
        self.visit(substitution.visits)?;
        Ok(result)
    }

    /// What was printed since the last look, with what `Format` still held back.
    pub fn final_output(&mut self) -> String {
        self.world.flush_formatters();
        self.world.console.take_output()
    }
}
