//! The closure interpreter: lexical scope and call by value, fast.
//!
//! A [`Program`] is a plain copy of what a file needs from the database, so a run never holds up an
//! edit. A [`Session`] compiles its phrases to register code and runs them, one at a time.
//!
//! Invariants:
//! - A program is sealed. It reaches only its own heap and the [`Console`] that it was given.
//! - Nothing that follows a value recurses on the host stack.
//! - All of a session's values, cycles included, live in one vector and are freed with it.
//! - A session that skips unchanged phrases gives the results of a fresh one.

mod code;
mod compile;
mod console;
mod failure;
mod heap;
pub mod limits;
mod machine;
mod members;
mod meter;
mod pool;
pub mod primitive;
mod program;
mod record;
mod session;
mod shapes;
pub mod show;
mod skipped;
mod value;

#[cfg(test)]
mod tests;

pub use code::{MAX_ARITY, Mode};
pub use console::Console;
pub use failure::{Call, Cause, Failure, Reason};
pub use members::Members;
pub use meter::Interrupt;
pub use program::{Node, Place, Program, Unit};
pub use record::{Sample, Samples};
pub use session::{Capture, Closure, Evaluated, Interrupted, Outcome, Session, Speculation};
pub use skipped::{Sharing, SkippedEffects};
