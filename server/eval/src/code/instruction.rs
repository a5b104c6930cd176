//! The instruction set.

use std::ops::Range;

use super::{FunctionId, Register, Slot, Target};
use crate::primitive::Orderings;
use crate::record::ProbeId;
use crate::value::Shape;

/// An `immediate` is the low half of a value that is no pointer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Move {
        to: Register,
        from: Register,
    },
    /// Two moves, one after the other.
    MoveTwo {
        to: [Register; 2],
        from: [Register; 2],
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
    FloatAdd {
        to: Register,
        a: Register,
        b: Register,
    },
    FloatSubtract {
        to: Register,
        a: Register,
        b: Register,
    },
    FloatMultiply {
        to: Register,
        a: Register,
        b: Register,
    },
    FloatDivide {
        to: Register,
        a: Register,
        b: Register,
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
    /// Reads the first `count` fields of an object whose shape a pattern has tested.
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
    GetByte {
        to: Register,
        string: Register,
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
    /// Also puts the object's `count` fields in the registers from `parts` on.
    UnlessBlock {
        value: Register,
        parts: Register,
        count: u16,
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
    /// Is followed by a `Jump` for each of `count` constructors from `first` on, and takes the one
    /// for `value`. Any other value goes on after them.
    Switch {
        value: Register,
        first: u32,
        count: u16,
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
    ReturnImmediate {
        immediate: i32,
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
    /// The same, for an assertion that compared these two.
    ComparisonFailed {
        a: Register,
        b: Register,
    },
    NotATuple {
        value: Register,
    },
    /// `cause` is an index into those of the function.
    Fail {
        cause: u32,
    },

    /// A probe reads all that the expressions before it left in registers, which may be nothing.
    Probe0 {
        probe: ProbeId,
    },
    Probe1 {
        from: [Register; 1],
        probe: ProbeId,
    },
    Probe2 {
        from: [Register; 2],
        probe: ProbeId,
    },
    Probe3 {
        from: [Register; 3],
        probe: ProbeId,
    },
    /// Notes the tail call that follows, whose result this frame will never see.
    NoteTailCall {
        probe: ProbeId,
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
            (Move { to, from }, Move { to: next_to, from: next_from }) => {
                MoveTwo { to: [to, next_to], from: [from, next_from] }
            }
            (Immediate { to, immediate }, Return { from }) if from == to => {
                ReturnImmediate { immediate }
            }
            _ => return None,
        })
    }

    /// Whether the next instruction can follow it.
    pub fn falls_through(self) -> bool {
        use Instruction::*;
        !matches!(
            self,
            Jump { .. }
                | Loop { .. }
                | TailCall { .. }
                | TailCallKnown { .. }
                | Return { .. }
                | ReturnImmediate { .. }
                | Raise { .. }
                | Reraise { .. }
                | NoMatch { .. }
                | AssertionFailed
                | ComparisonFailed { .. }
                | NotATuple { .. }
                | Fail { .. }
        )
    }

    /// The registers that it writes, if it does nothing else that a program could notice.
    pub fn only_writes(self) -> Option<Range<usize>> {
        use Instruction::*;
        let (first, count) = match self {
            Move { to, .. }
            | Immediate { to, .. }
            | Constant { to, .. }
            | Captured { to, .. }
            | Block { to, .. }
            | Cons { to, .. } => (to, 1),
            Fields { to, count, .. } => (to, count),
            _ => return None,
        };
        Some(usize::from(first)..usize::from(first) + usize::from(count))
    }

    pub fn target_mut(&mut self) -> Option<&mut Target> {
        use Instruction::*;
        match self {
            Jump { target }
            | Loop { target, .. }
            | NextIndex { target, .. }
            | JumpIf { target, .. }
            | JumpIfCompare { target, .. }
            | JumpIfCompareInt { target, .. }
            | UnlessImmediate { target, .. }
            | UnlessConstant { target, .. }
            | UnlessShape { target, .. }
            | UnlessBlock { target, .. }
            | UnlessCons { target, .. }
            | UnlessArray { target, .. }
            | UnlessInRange { target, .. }
            | PushHandler { target, .. }
            | BeginWatch { target } => Some(target),
            _ => None,
        }
    }
}
