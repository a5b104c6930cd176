//! The product's features, one to a file. The command line and the server both ask here, so they
//! always agree.
//!
//! Invariants:
//! - Plain data in, plain data out. Ranges are byte offsets into the file; nothing here knows LSP.
//! - A feature that takes no [`Runner`] runs no code, and so never waits for any. The exception is
//!   rename, which runs the file briefly if an expected result writes the name.
//! - A [`Runner`] that is passed along with a database has loaded that very revision.

mod after_run;
mod assists;
mod bearing;
mod captures;
mod completion;
mod coverage;
mod definition;
mod diagnostics;
mod docs;
mod evaluate;
mod expected;
mod failure;
mod folding;
mod format;
mod highlight;
mod holes;
mod hover;
mod inlay_hints;
mod inquiry;
mod likeness;
mod lines;
mod markup;
mod occurrences;
mod outline;
mod proof;
mod reduce;
mod rename;
mod results;
mod rows;
mod runner;
mod scope;
mod screen;
mod selection;
mod signature;
mod switches;
mod symbol;
mod target;
mod tokens;
mod visible;

#[cfg(test)]
mod fixture;
#[cfg(test)]
mod sturdiness;

pub use after_run::{diagnostics_after_run, runtime_diagnostics};
pub use assists::{Assist, AssistKind, assists};
pub use completion::{Completion, Completions, Details, Snippet, completion_details, completions};
pub use coverage::never_ran;
pub use definition::{definition, references, type_definitions};
pub use diagnostics::{
    Diagnostic, diagnostics, diagnostics_in, phrase_diagnostics, phrase_errors, prepare_diagnostics,
};
pub use eval::show::InnerFunctions;
pub use eval::{Console, Interrupt, Interrupted, Mode};
pub use evaluate::{Evaluation, can_evaluate, evaluate, evaluate_place};
pub use expected::{Expectation, run_expectations, state_result};
pub use folding::{Fold, folds};
pub use format::{format, syntax_errors};
pub use highlight::{Highlight, Modifier, Role, highlights};
pub use hir::{Database, Fix, Phrase, closest_name, settings};
pub use hover::{Hover, hover};
pub use inlay_hints::{Hint, HintKind, Hints, TypeHints, inlay_hints};
pub use inquiry::{
    About, Answer, Comparison, Json, Question, Refusal, why_no_derivation, why_no_steps,
};
pub use likeness::{Likeness, likeness};
pub use lines::{LineColumn, Lines};
pub use markup::{Block, Inline};
pub use occurrences::{Occurrence, occurrences};
pub use outline::{Entry, Kind, outline};
pub use reduce::reductions;
pub use rename::{prepare_rename, rename};
pub use results::{PhraseResult, Status, phrase_result};
pub use rows::{Row, RowError, row_error, rows};
pub use runner::{EDITOR_FUEL, Runner, TERMINAL_FUEL};
pub use scope::{Scope, scope};
pub use screen::{EditKind, Screen};
pub use selection::selections;
pub use semantics::{derivation, reduction};
pub use signature::{Signature, signature};
pub use switches::{Choice, Switch, semantics_summary, switches};
pub use types::declaration;
