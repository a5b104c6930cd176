//! The bounds on a run, besides the step limit that its caller chooses.

use hir::settings::Memory;

use crate::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The step limit that was reached.
    Steps(u64),
    /// An uncaught `Stack_overflow`.
    Stack,
    Memory,
    Output,
    /// A function needs more registers than a frame has.
    FunctionSize,
    /// The rules have this many judgements waiting for a premise.
    Depth(usize),
    /// Rewriting has made a term too large.
    TermSize,
    /// A reduction came back to the term of this step.
    Loop(u64),
}

/// The limits that follow from the setting `memory`.
#[derive(Clone, Copy, Debug)]
pub struct Space {
    /// Calls in progress. OCaml's own stack holds about a quarter of the default.
    pub calls: usize,
    pub(crate) stack_words: usize,
    /// Values that are still in use. The collector needs up to two and a half times as much.
    pub(crate) heap_words: usize,
}

impl Space {
    pub fn of(memory: Memory) -> Space {
        let heap_words = usize::from(memory.mebibytes()) * ((1 << 20) / size_of::<Value>());
        Space { calls: memory.scale(1_000_000), stack_words: memory.scale(24 << 20), heap_words }
    }
}

impl Default for Space {
    fn default() -> Space {
        Space::of(Memory::default())
    }
}

/// What one phrase may print when its output is captured.
pub const MAX_OUTPUT_BYTES: usize = 1 << 20;
