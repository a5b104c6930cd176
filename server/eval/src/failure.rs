//! Why a phrase gave no value, as plain data. Values in it are already printed.

use hir::{Definition, Name, Phrase};

use crate::Place;
use crate::limits::Limit;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub cause: Cause,
    /// The innermost place in the user's file that was being evaluated.
    pub place: Option<Place>,
    /// The calls that led there, from the innermost.
    pub calls: Vec<Call>,
    /// How many more calls stand before the last of those.
    pub omitted_calls: usize,
    pub reason: Option<Reason>,
}

/// Why an uncaught exception was raised, where the exception does not say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The two sides of the comparison that an `assert` made.
    Compared(String, String),
    /// The program read a line, in a run that has no input.
    NoInput,
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Failure {
        Failure { cause, place: None, calls: Vec::new(), omitted_calls: 0, reason: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub place: Place,
    /// Empty where a tail call has replaced them.
    pub arguments: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// `expected` is a phrase such as "an integer". `operand` says which of an operator's it was.
    WrongValue {
        expected: &'static str,
        found: String,
        is_ref: bool,
        operand: Option<usize>,
    },
    Incomparable(String, String),
    NotAFunction(String),
    NoField {
        field: Name,
        found: String,
        needs_mutable: bool,
    },
    /// An uncaught `Match_failure`, with the value that no case matched.
    NoMatch {
        found: String,
        exception: String,
    },
    Uncaught(String),
    /// A value of `let rec` was used before it was built.
    Unbuilt,
    /// The run reached what a static diagnostic is about, or a hole.
    Static,
    /// Nothing had bound this variable when the run needed it.
    Unbound(Name),
    /// The run needed a value whose own phrase had failed.
    Dependency(Definition),
    /// The phrase did not run, since this one was cut short and may have changed what it reads.
    SkippedEffect(Phrase),
    Limit(Limit),
    /// The program called `exit` with this status. That ends it, but is no error.
    Exit(u8),
    /// The run needed this feature of OCaml's library, which ours lacks.
    Unsupported(String),
}
