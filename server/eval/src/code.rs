//! The register code that phrases compile to.
//!
//! A frame is a window on one stack. Register 0 holds the closure being run and later the result;
//! the arguments follow it. A caller lays them out at the top of its own frame, so a call copies
//! nothing.

mod instruction;

use std::sync::Arc;

use hir::{BindingId, ExprId, Name};
use slab::Slab;

use crate::primitive::Primitive;
use crate::program::Unit;
use crate::{Cause, Node, Place};
pub(crate) use instruction::Instruction;

pub(crate) type Register = u16;
pub(crate) type FunctionId = u32;
/// An index into the machine's constants, which also hold the globals.
pub(crate) type Slot = u32;
/// A label while a function is compiled, and then an index into the instructions.
pub(crate) type Target = u32;

/// The most arguments that a function takes at once. One with more returns a closure for the rest.
pub const MAX_ARITY: usize = 32;

/// How much a run keeps track of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Plain,
    /// Also the tail calls that led to an error.
    Traced,
    /// Also the values of every expression and variable.
    Recorded,
}

/// The instructions that belong to no function, at the start of the code.
pub(crate) const HALT: u32 = 0;
pub(crate) const APPLY_TO_REST: u32 = 1;
pub(crate) const FINISH_TAIL_CALLS: u32 = 2;

const SHARED_INSTRUCTIONS: [Instruction; 3] =
    [Instruction::Halt, Instruction::ApplyToRest, Instruction::FinishTailCalls];

/// What a call needs to know of a function.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub start: u32,
    pub arity: u16,
    /// The steps that a call costs.
    pub cost: u16,
}

impl Entry {
    /// That of a function that has no instructions, yet or any more.
    const UNDEFINED: Entry = Entry { start: u32::MAX, arity: 0, cost: 1 };
}

/// What printing and errors need to know of a function.
pub(crate) struct Function {
    pub unit: Arc<Unit>,
    /// For each argument, the `fun` that takes it and its position there. Nested `fun`s share one
    /// function. None for a primitive, and for the code of a phrase itself.
    pub params: Vec<(ExprId, usize)>,
    pub captures: Vec<BindingId>,
    /// The name by which a recursive function calls itself.
    pub own_name: Option<BindingId>,
    /// The name of a public function of the library.
    pub library_name: Option<Name>,
    /// Whether it reads register 0.
    pub needs_closure: bool,
    pub frame_size: usize,
    /// What its `Fail` instructions fail with.
    pub causes: Vec<Cause>,
    length: usize,
}

pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    /// What each instruction was compiled from.
    origins: Vec<Option<Node>>,
    pub entries: Vec<Entry>,
    pub functions: Slab<Function>,
    /// Where each function's instructions start, in order. Those of a removed one stay until
    /// `compact`.
    layout: Vec<(u32, FunctionId)>,
    dead_instructions: usize,
    pub primitives: Vec<&'static Primitive>,
    pub largest_frame: usize,
}

impl Default for Code {
    fn default() -> Code {
        Code {
            instructions: SHARED_INSTRUCTIONS.to_vec(),
            origins: vec![None; SHARED_INSTRUCTIONS.len()],
            entries: Vec::new(),
            functions: Slab::new(),
            layout: Vec::new(),
            dead_instructions: 0,
            primitives: Vec::new(),
            largest_frame: 0,
        }
    }
}

impl Code {
    /// Gives a function its number, so that calls to it can be compiled before it is.
    pub fn declare(
        &mut self,
        unit: Arc<Unit>,
        params: Vec<(ExprId, usize)>,
        arity: usize,
    ) -> FunctionId {
        let id = self.functions.insert(Function {
            unit,
            params,
            captures: Vec::new(),
            own_name: None,
            library_name: None,
            needs_closure: false,
            frame_size: 0,
            causes: Vec::new(),
            length: 0,
        });
        self.entries.resize(self.entries.len().max(id + 1), Entry::UNDEFINED);
        self.entries[id].arity = arity as u16;
        id as FunctionId
    }

    /// The targets of `instructions` count from the first of them.
    pub fn define(
        &mut self,
        id: FunctionId,
        instructions: &[Instruction],
        origins: &[Option<Node>],
        frame_size: usize,
    ) {
        let start = self.instructions.len();
        self.instructions.extend_from_slice(instructions);
        self.origins.extend_from_slice(origins);
        let targets = self.instructions[start..].iter_mut().filter_map(Instruction::target_mut);
        targets.for_each(|target| *target += start as Target);
        self.entries[id as usize].start = start as u32;
        self.layout.push((start as u32, id));
        let function = &mut self.functions[id as usize];
        (function.frame_size, function.length) = (frame_size, instructions.len());
        self.largest_frame = self.largest_frame.max(frame_size);
    }

    /// Frees a function's number for another. No value that is in use may be a closure of it.
    pub fn remove(&mut self, id: FunctionId) {
        self.dead_instructions += self.functions.remove(id as usize).length;
        self.entries[id as usize] = Entry::UNDEFINED;
    }

    /// Closes the gaps that removed functions left, once that is worth it. Nothing may be running.
    pub fn compact(&mut self) {
        if self.dead_instructions < self.instructions.len() / 8 {
            return;
        }
        let mut end = SHARED_INSTRUCTIONS.len();
        self.layout.retain(|(start, id)| self.entries[*id as usize].start == *start);
        for (start, id) in &mut self.layout {
            let (gap, length) = (*start - end as u32, self.functions[*id as usize].length);
            let old = *start as usize..*start as usize + length;
            let targets = self.instructions[old.clone()].iter_mut();
            targets.filter_map(Instruction::target_mut).for_each(|target| *target -= gap);
            self.instructions.copy_within(old.clone(), end);
            self.origins.copy_within(old, end);
            *start -= gap;
            self.entries[*id as usize].start = *start;
            end += length;
        }
        self.instructions.truncate(end);
        self.origins.truncate(end);
        self.dead_instructions = 0;
    }

    pub fn function_at(&self, pc: usize) -> Option<&Function> {
        let started = self.layout.partition_point(|(start, _)| *start as usize <= pc);
        self.functions.get(self.layout[..started].last()?.1 as usize)
    }

    pub fn is_function_start(&self, pc: usize) -> bool {
        self.layout.binary_search_by_key(&pc, |(start, _)| *start as usize).is_ok()
    }

    pub fn place_at(&self, pc: usize) -> Option<Place> {
        Some(Place { phrase: self.function_at(pc)?.unit.phrase, node: self.origins[pc]? })
    }

    /// Like `place_at`, but none in the library.
    pub fn user_place_at(&self, pc: usize) -> Option<Place> {
        let is_users = self.function_at(pc)?.unit.module == hir::ModuleId::File;
        self.place_at(pc).filter(|_| is_users)
    }
}
