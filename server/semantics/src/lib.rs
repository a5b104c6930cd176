//! The rules of the lectures, as they are written, under every setting.
//!
//! | Module | Is |
//! | --- | --- |
//! | `big_step`, `small_step` | the rules, one function each |
//! | `machine` | what they share: environments, the store, patterns, and the interpreter's primitives |
//! | `allowance` | how long and how deep they may go on each phrase |
//! | [`derivation`], [`reduction`], [`comparison`], [`diagram`] | the answers to an [`Inquiry`] |
//! | [`Session`] | a whole file's run, for the settings that the interpreter does not have |
//!
//! Invariants:
//! - Every run is bounded in steps, depth and memory, and stops when it is interrupted.
//! - With the default settings, the rules give the interpreter's results and print them alike.
//! - The library keeps lexical scope and call by value, whatever the file's settings are.

mod allowance;
mod big_step;
mod church;
pub mod comparison;
pub mod derivation;
pub mod diagram;
pub mod generate;
mod inquiry;
pub mod latex;
mod machine;
mod observer;
pub mod reduction;
mod rule;
mod session;
mod small_step;

#[cfg(test)]
mod tests;

pub use inquiry::{Inquiry, Subject};
pub use rule::Rule;
pub use session::Session;
pub use small_step::eta_reduct;

/// How much of a value is printed when it is asked for whole.
pub const WHOLE_VALUE_BYTES: usize = 64 << 10;
