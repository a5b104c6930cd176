//! Values and environments as text. What is long, or refers to itself, gets a name in the legend.

use std::collections::VecDeque;

use hir::print::Printer;
use hir::tree::{Form, Recursion, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::operator::standalone;

use super::notation::{Sort, Style};
use crate::machine::{Env, Machine, Slot, Store};

/// An environment or a closure that is longer than this is named.
const LONGEST_INLINE: usize = 48;

const TERM_BYTES: usize = 1000;
const MAX_BINDINGS: usize = 24;

/// How many closures deep the text goes before an environment is put off under a name.
const MAX_NESTING: usize = 8;

/// How many names that were put off get their definitions.
const MAX_PUT_OFF: usize = 200;

pub(super) struct Legend<'a> {
    machine: &'a Machine,
    pub style: Style,
    entries: Vec<(String, String)>,
    names: FxHashMap<(Sort, String), String>,
    counts: FxHashMap<Sort, usize>,
    envs: FxHashMap<Env, String>,
    /// Entries whose definitions are still to be written.
    put_off: VecDeque<(usize, PutOff)>,
    slots: FxHashSet<u32>,
    nesting: usize,
}

enum PutOff {
    Env(Env),
    Slot(u32),
}

impl<'a> Legend<'a> {
    pub fn new(machine: &'a Machine, style: Style) -> Legend<'a> {
        let (entries, names, counts, envs, put_off, slots) = Default::default();
        Legend { machine, style, entries, names, counts, envs, put_off, slots, nesting: 0 }
    }

    pub fn finish(mut self) -> Vec<(String, String)> {
        for _ in 0..MAX_PUT_OFF {
            let Some((index, subject)) = self.put_off.pop_front() else { break };
            self.entries[index].1 = match subject {
                PutOff::Env(env) => self.bindings(env),
                PutOff::Slot(slot) => self.meaning(slot),
            };
        }
        self.entries
    }

    pub fn name(&mut self, sort: Sort, text: String) -> String {
        if let Some(name) = self.names.get(&(sort, text.clone())) {
            return name.clone();
        }
        let name = self.next_name(sort);
        self.entries.push((name.clone(), text.clone()));
        self.names.insert((sort, text), name.clone());
        name
    }

    fn next_name(&mut self, sort: Sort) -> String {
        let count = self.counts.entry(sort).or_default();
        *count += 1;
        self.style.name(sort, *count)
    }

    fn put_off(&mut self, name: String, subject: PutOff) {
        self.put_off.push_back((self.entries.len(), subject));
        self.entries.push((name, "...".to_owned()));
    }

    fn short(&mut self, sort: Sort, text: String) -> String {
        if text.chars().count() > LONGEST_INLINE { self.name(sort, text) } else { text }
    }

    /// Code or a value.
    pub fn term(&mut self, term: &Term) -> String {
        let (machine, style) = (self.machine, self.style);
        let is_marked = |it: &Term| {
            matches!(machine.named(it), Some((_, Slot::Delayed { .. } | Slot::Knot(_))))
        };
        let mut atom = |it: &Term| self.atom(it);
        let printer = Printer {
            budget: Some(TERM_BYTES),
            is_marked: Some(&is_marked),
            atom: Some(&mut atom),
            ..style.printer()
        };
        let printed = printer.print(term);
        for (named, range) in &printed.marks {
            if let Some((slot, _)) =
                machine.named(named).filter(|(slot, _)| self.slots.insert(*slot))
            {
                self.put_off(printed.text[range.clone()].to_owned(), PutOff::Slot(slot));
            }
        }
        printed.text
    }

    fn atom(&mut self, atom: &Term) -> String {
        match atom.form() {
            Form::Location(number) => self.style.location(*number),
            Form::Closure { .. } if atom[0].is_library() && !self.machine.shows_library => {
                "<fun>".to_owned()
            }
            Form::Closure { env, recursion } => {
                let name = if let Recursion::Named(name) = recursion {
                    Some(standalone(name))
                } else {
                    None
                };
                let is_cyclic = matches!(recursion, Recursion::Cyclic(_));
                let env = if is_cyclic || self.nesting >= MAX_NESTING {
                    self.named_env(Env(*env))
                } else {
                    self.env(Env(*env))
                };
                let code = self.term(&atom[0]);
                self.short(Sort::Closure, self.style.closure(name.as_deref(), &code, &env))
            }
            _ => String::new(),
        }
    }

    fn meaning(&mut self, slot: u32) -> String {
        match self.machine.slot(slot) {
            Slot::Delayed { env, term, .. } if self.style.has_env => {
                let (code, env) = (self.term(term), self.env(*env));
                self.style.closure(None, &code, &env)
            }
            Slot::Delayed { term, .. } | Slot::Knot(Some(term)) => self.term(term),
            _ => "...".to_owned(),
        }
    }

    pub fn env(&mut self, env: Env) -> String {
        if let Some(text) = self.envs.get(&env) {
            return text.clone();
        }
        let bindings = self.bindings(env);
        // One of its closures may have named it meanwhile.
        let text = self.envs.get(&env).cloned().unwrap_or_else(|| self.short(Sort::Env, bindings));
        self.envs.insert(env, text.clone());
        text
    }

    fn named_env(&mut self, env: Env) -> String {
        if !self.envs.contains_key(&env) && env != Env::EMPTY {
            let name = self.next_name(Sort::Env);
            self.envs.insert(env, name.clone());
            self.put_off(name, PutOff::Env(env));
        }
        self.env(env)
    }

    fn bindings(&mut self, env: Env) -> String {
        let (bindings, has_more) = self.machine.environments.visible(env, MAX_BINDINGS);
        self.nesting += 1;
        let entry = |(binder, value): &(Term, Term)| {
            let value = match self.machine.named(value) {
                Some((_, Slot::Failed(_))) => "?".to_owned(),
                _ => self.term(value),
            };
            (self.term(binder), value)
        };
        let entries: Vec<_> = bindings.into_iter().map(entry).collect();
        self.nesting -= 1;
        self.style.map(Sort::Env, &entries, has_more)
    }

    pub fn store(&mut self, store: &Store) -> String {
        let entries: Vec<_> =
            store.cells.iter().map(|(location, it)| (self.term(location), self.term(it))).collect();
        self.short(Sort::Store, self.style.map(Sort::Store, &entries, store.has_more))
    }
}
