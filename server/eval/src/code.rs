//! The register code that phrases compile to.
//!
//! A frame is a window on one stack. Register 0 holds the closure being run and later the result;
//! the arguments follow it. A caller lays them out at the top of its own frame, so a call copies
//! nothing.

use std::sync::Arc;

use hir::{BindingId, ExprId, Name};

use crate::primitive::{Orderings, Primitive};
use crate::program::Unit;
use crate::record::Site;
use crate::value::Shape;
use crate::{Cause, Node, Place};

pub(crate) type Register = u16;
pub(crate) type FunctionId = u32;
/// An index into the machine's constants, which also hold the globals.
pub(crate) type Slot = u32;
/// A label while a function is compiled, and then an index into the instructions.
pub(crate) type Target = u32;

/// The most arguments that a function takes at once. One with more returns a closure for the rest.
pub(crate) const MAX_ARITY: usize = 32;

/// How much a run keeps track of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Plain,
    /// Also the tail calls that led to an error.
    Traced,
    /// Also the values of every expression and variable.
    Recorded,
}

/// An `immediate` is the low half of a value that is no pointer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Move {
        to: Register,
        from: Register,
    },
    Immediate {
        to: Register,
        immediate: i32,
    },
    Constant {
        to: Register,
        slot: Slot,
    },
    SetConstant {
        slot: Slot,
        from: Register,
    },
    Captured {
        to: Register,
        index: u16,
    },

    Add {
        to: Register,
        a: Register,
        b: Register,
    },
    Subtract {
        to: Register,
        a: Register,
        b: Register,
    },
    Multiply {
        to: Register,
        a: Register,
        b: Register,
    },
    Divide {
        to: Register,
        a: Register,
        b: Register,
    },
    Modulo {
        to: Register,
        a: Register,
        b: Register,
    },
    AddImmediate {
        to: Register,
        a: Register,
        immediate: i32,
    },
    /// These three take a plain positive number.
    MultiplyBy {
        to: Register,
        a: Register,
        number: u32,
    },
    DivideBy {
        to: Register,
        a: Register,
        number: u32,
    },
    ModuloBy {
        to: Register,
        a: Register,
        number: u32,
    },
    Compare {
        to: Register,
        a: Register,
        b: Register,
        accepted: Orderings,
    },
    /// More than three arguments are in consecutive registers, from the first.
    Primitive {
        to: Register,
        arguments: [Register; 3],
        primitive: u16,
    },

    /// The fields are in consecutive registers. This makes closures too.
    Block {
        to: Register,
        first: Register,
        length: u16,
        shape: Shape,
    },
    Cons {
        to: Register,
        head: Register,
        tail: Register,
    },
    /// Reads a field of an object whose shape a pattern has tested.
    Field {
        to: Register,
        object: Register,
        index: u16,
    },
    /// Like `Field`, for the first `count` fields at once.
    Fields {
        to: Register,
        object: Register,
        count: u16,
    },
    InitialiseField {
        object: Register,
        index: u16,
        from: Register,
    },
    /// `shape` is a guess. A record of another shape is searched for a field of the same name.
    GetField {
        to: Register,
        record: Register,
        index: u16,
        shape: Shape,
    },
    SetField {
        record: Register,
        from: Register,
        index: u16,
        shape: Shape,
    },
    /// Replaces `record` by a copy that differs in one field.
    WithField {
        record: Register,
        from: Register,
        index: u16,
        shape: Shape,
    },
    GetElement {
        to: Register,
        array: Register,
        index: Register,
    },
    SetElement {
        array: Register,
        index: Register,
        from: Register,
    },
    Placeholder {
        to: Register,
    },
    ReplacePlaceholder {
        placeholder: Register,
        from: Register,
    },

    Jump {
        target: Target,
    },
    /// A jump back, which costs steps.
    Loop {
        target: Target,
        cost: u32,
    },
    /// Goes round a `for` loop again, unless `index` has reached `last`.
    NextIndex {
        index: Register,
        last: Register,
        is_down: bool,
        cost: u16,
        target: Target,
    },
    JumpIf {
        condition: Register,
        is: bool,
        target: Target,
    },
    JumpIfCompare {
        a: Register,
        b: Register,
        accepted: Orderings,
        target: Target,
    },
    JumpIfCompareInt {
        a: Register,
        immediate: i32,
        accepted: Orderings,
        target: Target,
    },
    UnlessImmediate {
        value: Register,
        immediate: i32,
        target: Target,
    },
    /// Tests against a string, a float or a large integer.
    UnlessConstant {
        value: Register,
        slot: Slot,
        target: Target,
    },
    UnlessShape {
        value: Register,
        shape: Shape,
        target: Target,
    },
    /// Also puts the head and the tail in `parts` and the register after it.
    UnlessCons {
        value: Register,
        parts: Register,
        target: Target,
    },
    UnlessArray {
        value: Register,
        length: u16,
        target: Target,
    },
    UnlessInRange {
        value: Register,
        low: u8,
        high: u8,
        target: Target,
    },

    Call {
        frame: Register,
        count: u16,
    },
    CallKnown {
        frame: Register,
        function: FunctionId,
    },
    TailCall {
        frame: Register,
        count: u16,
    },
    TailCallKnown {
        frame: Register,
        count: u16,
        function: FunctionId,
    },
    Return {
        from: Register,
    },
    /// Applies a call's result to the arguments that were too many for it.
    ApplyToRest,
    Halt,

    PushHandler {
        exception: Register,
        target: Target,
    },
    PopHandler,
    Raise {
        exception: Register,
    },
    /// Passes on an exception that no case matched.
    Reraise {
        exception: Register,
    },
    NoMatch {
        value: Register,
    },
    AssertionFailed,
    NotATuple {
        value: Register,
    },
    Fail {
        cause: u32,
    },

    Record {
        from: Register,
        site: Site,
    },
    // Each of the next five does the work of two instructions in a row.
    RecordTwo {
        from: [Register; 2],
        site: Site,
        distance: i16,
    },
    RecordConstant {
        to: Register,
        slot: Slot,
        site: Site,
    },
    RecordAndMove {
        to: Register,
        from: Register,
        site: Site,
    },
    RecordAndReturn {
        from: Register,
        site: Site,
    },
    RecordAndJumpIf {
        condition: Register,
        is: bool,
        site: Site,
        target: Target,
    },
    /// Notes the tail call that follows, whose result this frame will never see.
    NoteTailCall {
        site: Site,
    },
    /// Records a result for the tail calls that led to it.
    FinishTailCalls,
    /// Starts the one evaluation that a run was made for, or jumps if that has started already.
    BeginWatch {
        target: Target,
    },
    EndWatch {
        from: Register,
    },
}

impl Instruction {
    /// One instruction that does what `self` and then `next` do.
    pub fn fused_with(self, next: Instruction) -> Option<Instruction> {
        use Instruction::*;
        Some(match (self, next) {
            (Constant { to, slot }, Record { from, site }) if from == to => {
                RecordConstant { to, slot, site }
            }
            (Record { from: first, site }, Record { from: second, site: other }) => {
                let distance = i16::try_from(i64::from(other) - i64::from(site)).ok()?;
                RecordTwo { from: [first, second], site, distance }
            }
            (Record { from: recorded, site }, Move { to, from }) if from == recorded => {
                RecordAndMove { to, from, site }
            }
            (Record { from: recorded, site }, Return { from }) if from == recorded => {
                RecordAndReturn { from, site }
            }
            (Record { from, site }, JumpIf { condition, is, target }) if from == condition => {
                RecordAndJumpIf { condition, is, site, target }
            }
            _ => return None,
        })
    }

    pub fn target_mut(&mut self) -> Option<&mut Target> {
        use Instruction::*;
        match self {
            Jump { target }
            | Loop { target, .. }
            | NextIndex { target, .. }
            | JumpIf { target, .. }
            | RecordAndJumpIf { target, .. }
            | JumpIfCompare { target, .. }
            | JumpIfCompareInt { target, .. }
            | UnlessImmediate { target, .. }
            | UnlessConstant { target, .. }
            | UnlessShape { target, .. }
            | UnlessCons { target, .. }
            | UnlessArray { target, .. }
            | UnlessInRange { target, .. }
            | PushHandler { target, .. }
            | BeginWatch { target } => Some(target),
            _ => None,
        }
    }
}

/// The instructions that belong to no function, at the start of the code.
pub(crate) const HALT: u32 = 0;
pub(crate) const APPLY_TO_REST: u32 = 1;
pub(crate) const FINISH_TAIL_CALLS: u32 = 2;

/// What a call needs to know of a function.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    pub start: u32,
    pub arity: u16,
    /// The steps that a call costs.
    pub cost: u16,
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
}

pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    /// What each instruction was compiled from.
    pub origins: Vec<Option<Node>>,
    pub entries: Vec<Entry>,
    pub functions: Vec<Function>,
    /// The functions in the order of their instructions.
    pub layout: Vec<FunctionId>,
    pub primitives: Vec<&'static Primitive>,
    pub causes: Vec<Cause>,
    pub largest_frame: usize,
}

impl Default for Code {
    fn default() -> Code {
        let instructions =
            vec![Instruction::Halt, Instruction::ApplyToRest, Instruction::FinishTailCalls];
        Code {
            origins: vec![None; instructions.len()],
            instructions,
            entries: Vec::new(),
            functions: Vec::new(),
            layout: Vec::new(),
            primitives: Vec::new(),
            causes: Vec::new(),
            largest_frame: 0,
        }
    }
}

impl Code {
    pub fn function_at(&self, pc: usize) -> Option<FunctionId> {
        let started =
            self.layout.partition_point(|id| self.entries[*id as usize].start as usize <= pc);
        self.layout[..started].last().copied()
    }

    pub fn place_at(&self, pc: usize) -> Option<Place> {
        let unit = &self.functions[self.function_at(pc)? as usize].unit;
        Some(Place { phrase: unit.phrase, node: self.origins[pc]? })
    }

    /// Like `place_at`, but none in the library.
    pub fn user_place_at(&self, pc: usize) -> Option<Place> {
        let unit = &self.functions[self.function_at(pc)? as usize].unit;
        self.place_at(pc).filter(|_| unit.module == hir::ModuleId::File)
    }

    /// Forgets every function from `first` on.
    pub fn truncate(&mut self, first: FunctionId) {
        let removed = self.entries.drain(first as usize..).map(|entry| entry.start as usize);
        let length = removed.min().unwrap_or(self.instructions.len());
        self.instructions.truncate(length);
        self.origins.truncate(length);
        self.functions.truncate(first as usize);
        self.layout.truncate(first as usize);
    }
}
