//! The bounds on a run, besides the step limit that its caller chooses.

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

/// Calls in progress. OCaml's own stack holds about a quarter as many.
pub const MAX_CALL_DEPTH: usize = 1_000_000;

pub(crate) const MAX_STACK_WORDS: usize = 24 << 20;

/// Values that are still in use. The collector needs up to two and a half times as much.
pub const MAX_HEAP_BYTES: usize = 256 << 20;

/// What one phrase may print when its output is captured.
pub const MAX_OUTPUT_BYTES: usize = 1 << 20;
