//! Text to a lossless syntax tree, with a typed view of it in [`ast`].
//!
//! Invariants:
//! - Parsing never fails. It returns a tree and errors, and the tree prints back to the input.
//! - A file is a list of phrases that partition its text. Each is a tree of its own, whose ranges
//!   start at 0, so a phrase that only moved is unchanged.
//! - Layout guides recovery alone. It never changes the parse of a valid program.
//! - No tree is deeper than [`MAX_DEPTH`].

pub mod ast;
mod code;
mod error;
pub mod format;
mod grammar;
pub mod indent;
mod kind;
mod lexer;
pub mod literal;
mod lookahead;
pub mod operator;
mod parse;
mod parser;
mod recover;
mod slip;
mod transcript;
mod tree;

#[cfg(test)]
mod tests;

pub use code::{Code, ErrorKind, Severity};
pub use error::{SyntaxError, SyntaxFix, foreign_comment, recase};
pub use kind::SyntaxKind;
pub use parse::{Parse, ParsedPhrase, Splice};
pub use rowan::{TextRange, TextSize, WalkEvent};
pub use slip::intended_keyword;
pub use tree::{NanoCaml, SyntaxElement, SyntaxNode, SyntaxToken, token_at};

/// The deepest nesting that is parsed. Anything deeper is a `nesting-limit` error.
pub const MAX_DEPTH: u32 = 25_000;

/// The longest text that is parsed. A longer one is a single phrase with a `size-limit` error.
pub const MAX_TEXT_BYTES: usize = 16 << 20;

/// The stack for any thread that handles trees: rowan drops a tree recursively.
pub const THREAD_STACK_SIZE: usize = 32 << 20;

/// Runs `work` on a stack that is freed afterwards. A thread keeps each page of its own that it has
/// ever touched, so one that lives long would hold on to the deepest recursion that it ran.
pub fn on_fresh_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(THREAD_STACK_SIZE, work)
}

/// Runs one level of a recursion over a program, growing the stack when it is nearly used up.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, level)
}
