//! The environment at a place as a graph: bindings, and the closures and cells that they lead to.
//! Whatever is shared appears once.

use eval::{Interrupted, Place};
use hir::print::Printer;
use hir::settings::{Model, Settings, Strategy};
use hir::tree::{Form, Recursion, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::operator::standalone;

use crate::machine::{Env, Machine, Slot, place_of};
use crate::{Inquiry, Subject};

const MAX_SCOPE: usize = 60;
const MAX_OBJECTS: usize = 120;
const TEXT_BYTES: usize = 200;

/// Indices into `bindings` and `objects` are their identities.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    /// The bindings of the environment, from the outermost. Only closures reach the others.
    pub scope: Vec<usize>,
    pub bindings: Vec<Binding>,
    pub objects: Vec<Object>,
    pub is_reached: bool,
    pub is_cut: bool,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: String,
    pub binder: Option<Place>,
    /// An object in it stands as its name.
    pub value: String,
    pub targets: Vec<usize>,
    /// Whether a later binding of the scope hides it.
    pub is_shadowed: bool,
}

#[derive(Clone, Debug)]
pub struct Object {
    pub kind: ObjectKind,
    /// `cl1`, `loc1`, or the `x_1` of a delayed argument.
    pub name: String,
    /// The code, or what the cell holds.
    pub text: String,
    pub place: Option<Place>,
    /// The bindings that the code uses.
    pub captures: Vec<usize>,
    /// The objects that `text` names.
    pub targets: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectKind {
    Closure,
    Cell,
    Delayed,
}

impl ObjectKind {
    pub fn name(self) -> &'static str {
        match self {
            ObjectKind::Closure => "closure",
            ObjectKind::Cell => "cell",
            ObjectKind::Delayed => "delayed",
        }
    }
}

impl Diagram {
    /// The bindings in scope, then the objects with what each captures.
    pub fn render(&self) -> String {
        let binding =
            |id: &usize| format!("{} = {}", self.bindings[*id].name, self.bindings[*id].value);
        let mut text = String::from(if self.scope.is_empty() { "nothing is bound\n" } else { "" });
        for id in &self.scope {
            text += &format!(
                "{}{}\n",
                binding(id),
                if self.bindings[*id].is_shadowed { "   (shadowed)" } else { "" }
            );
        }
        text += if self.objects.is_empty() { "" } else { "\nwhere\n" };
        for Object { name, text: meaning, captures, .. } in &self.objects {
            let captured: Vec<_> = captures.iter().map(binding).collect();
            let lead = if captured.is_empty() { "" } else { "   captures " };
            text += &format!("  {name} = {meaning}{lead}{}\n", captured.join(", "));
        }
        text
    }
}

impl Inquiry {
    /// Always by the environment model. For a phrase, it is the environment that the phrase leaves.
    pub fn diagram(&self) -> Result<Diagram, Interrupted> {
        let own = self.program.settings;
        let strategy = if own.strategy == Strategy::Normal { Strategy::Name } else { own.strategy };
        let new_machine = || {
            Machine::new(
                self.program.clone(),
                Settings { model: Model::Environment, strategy, ..own },
            )
        };
        let allowances = self.allowances(1)?;
        let (machine, env, is_reached) = match self.subject {
            Subject::Phrase(phrase) => {
                let count = self.program.position(phrase).map_or(0, |position| position + 1);
                let machine = self.run_up_to(&allowances, new_machine(), count)?.machine;
                let env = machine.top;
                (machine, env, true)
            }
            Subject::Place(_) => self
                .start(&allowances, &new_machine)
                .map(|it| (it.machine, it.env, it.is_reached))?,
        };
        let diagram = Diagram { is_reached, ..Diagram::default() };
        let (binding_ids, terms) = Default::default();
        Ok(Drawing { machine, diagram, binding_ids, terms }.draw(env))
    }
}

struct Drawing {
    machine: Machine,
    diagram: Diagram,
    /// By the identities of the binder and the value.
    binding_ids: FxHashMap<(usize, usize), usize>,
    /// The value behind each object.
    terms: Vec<Term>,
}

impl Drawing {
    fn draw(mut self, env: Env) -> Diagram {
        let mut chain: Vec<_> = self
            .machine
            .environments
            .chain(env)
            .take(MAX_SCOPE + 1)
            .map(|it| it.1.clone())
            .collect();
        self.diagram.is_cut = chain.len() > MAX_SCOPE;
        chain.truncate(MAX_SCOPE);
        self.diagram.scope = chain.iter().rev().map(|binding| self.binding(binding)).collect();
        let (mut names, mut listed) = (FxHashSet::default(), FxHashSet::default());
        self.diagram.scope.retain(|id| listed.insert(*id));
        for id in self.diagram.scope.iter().rev() {
            let binding = &mut self.diagram.bindings[*id];
            binding.is_shadowed = !names.insert(binding.name.clone());
        }
        let mut next = 0;
        while let Some(term) = self.terms.get(next).cloned() {
            self.describe(next, &term);
            next += 1;
        }
        self.diagram
    }

    fn binding(&mut self, (binder, value): &(Term, Term)) -> usize {
        let key = (binder.identity(), value.identity());
        if let Some(id) = self.binding_ids.get(&key) {
            return *id;
        }
        let (value, targets) = self.text(value);
        let name = binder.variable().map(|name| standalone(name)).unwrap_or_default();
        let binder = binder.origin().map(place_of);
        self.diagram.bindings.push(Binding { name, binder, value, targets, is_shadowed: false });
        self.binding_ids.insert(key, self.diagram.bindings.len() - 1);
        self.diagram.bindings.len() - 1
    }

    fn describe(&mut self, id: usize, object: &Term) {
        let (shown, captures) = match (object.form(), self.machine.named(object)) {
            (Form::Closure { .. }, _) if object[0].is_library() => {
                (Term::leaf(Form::Var("the library's code".into())), Vec::new())
            }
            (
                Form::Closure {
                    recursion: Recursion::Named(name) | Recursion::Cyclic(name), ..
                },
                _,
            ) => {
                let parts = [Term::leaf(Form::Var(name.clone())), object[0].clone()];
                (object[0].derived(Form::Rec, parts), self.machine.captures(object))
            }
            (Form::Closure { .. }, _) => (object[0].clone(), self.machine.captures(object)),
            (_, Some((_, Slot::Delayed { value: Some(value), .. }))) => (value.clone(), Vec::new()),
            (_, Some((_, Slot::Delayed { env, term, .. }))) => {
                let suspension = Term::value(
                    Form::Closure { env: env.0, recursion: Recursion::None },
                    [term.clone()],
                );
                (term.clone(), self.machine.captures(&suspension))
            }
            _ => (self.machine.contents(object), Vec::new()),
        };
        let (text, targets) = self.text(&shown);
        let captures =
            captures.iter().take(MAX_SCOPE).map(|binding| self.binding(binding)).collect();
        let object = &mut self.diagram.objects[id];
        let origin = shown.origin().filter(|it| !it.is_library && object.kind != ObjectKind::Cell);
        (object.text, object.targets, object.captures, object.place) =
            (text, targets, captures, origin.map(place_of));
    }

    /// `value` with a name for each object in it, and those objects.
    fn text(&mut self, value: &Term) -> (String, Vec<usize>) {
        let mut targets = Vec::new();
        let is_delayed = matches!(self.machine.named(value), Some((_, Slot::Delayed { .. })));
        let mut atom = |term: &Term| {
            let id = self.object(term);
            targets.extend(id);
            id.map_or("...".to_owned(), |id| self.diagram.objects[id].name.clone())
        };
        let text = match is_delayed {
            true => atom(value),
            false => {
                Printer { budget: Some(TEXT_BYTES), atom: Some(&mut atom), ..Printer::default() }
                    .print(value)
                    .text
            }
        };
        (text, targets)
    }

    fn object(&mut self, term: &Term) -> Option<usize> {
        if let Some(id) = self.terms.iter().position(|it| it.is(term)) {
            return Some(id);
        }
        if self.terms.len() == MAX_OBJECTS {
            self.diagram.is_cut = true;
            return None;
        }
        let closures =
            self.diagram.objects.iter().filter(|it| it.kind == ObjectKind::Closure).count();
        let (kind, name) = match term.form() {
            Form::Closure { .. } => (ObjectKind::Closure, format!("cl{}", closures + 1)),
            Form::Location(_) => (ObjectKind::Cell, hir::print::term(term)),
            _ => (ObjectKind::Delayed, hir::print::term(term)),
        };
        let (text, captures, targets) = Default::default();
        self.diagram.objects.push(Object { kind, name, text, place: None, captures, targets });
        self.terms.push(term.clone());
        Some(self.terms.len() - 1)
    }
}
