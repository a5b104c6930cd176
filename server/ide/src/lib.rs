//! The product's features, one to a file. The command line and the server both ask here, so they
//! always agree.
//!
//! Invariants:
//! - Plain data in, plain data out. Ranges are byte offsets into the file; nothing here knows LSP.
//! - A feature that takes no [`Runner`] runs no code, and so never waits for any.
//! - A [`Runner`] that is passed along with a database has loaded that very revision.

mod coverage;
mod definition;
mod diagnostics;
mod docs;
mod evaluate;
mod failure;
mod format;
mod highlight;
mod hover;
mod lines;
mod markup;
mod occurrences;
mod proof;
mod results;
mod rows;
mod runner;
mod scope;
mod symbol;
mod target;

#[cfg(test)]
mod fixture;

pub use coverage::never_ran;
pub use definition::definition;
pub use diagnostics::{Diagnostic, diagnostics, diagnostics_in, phrase_diagnostics};
pub use eval::{Console, Interrupt, Interrupted, Mode};
pub use evaluate::{Evaluation, can_evaluate, evaluate};
pub use format::{format, syntax_errors};
pub use highlight::{Highlight, Modifier, Role, highlights};
pub use hir::{Database, Fix, Phrase, closest_name, settings};
pub use hover::{Hover, hover};
pub use lines::{LineColumn, Lines};
pub use markup::{Block, Inline};
pub use occurrences::{Occurrence, occurrences};
pub use results::{
    PhraseResult, Status, diagnostics_after_run, phrase_result, runtime_diagnostics,
};
pub use rows::{Row, RowError, rows};
pub use runner::{EDITOR_FUEL, Runner, TERMINAL_FUEL};
pub use scope::{Scope, scope};
pub use types::declaration;
