//! What a phrase gave, and whether a comment states that.

use eval::Cause;
use eval::limits::Limit;
use hir::{Database, Phrase};
use rustc_hash::FxHashMap;

use super::notation::{self, Token, abridged, matches, tokens};
use crate::rows::{Slot, slots};
use crate::runner::WHOLE_VALUE_BYTES;
use crate::{RowError, Runner, row_error};

/// How many of a phrase's names the editor writes a value for. A comment may state any of them.
const MAX_STATED_NAMES: usize = 20;

pub(super) enum Answer<'a> {
    Values(&'a Runner, Vec<Slot<'a>>),
    Failure { error: Box<RowError>, exception: Option<String> },
}

impl<'a> Answer<'a> {
    /// None until the phrase has run.
    pub fn of(db: &'a Database, runner: &'a Runner, phrase: Phrase) -> Option<Answer<'a>> {
        runner.session.outcome(phrase)?;
        let Some(error) = row_error(db, runner, phrase) else {
            return Some(Answer::Values(runner, slots(db, phrase).collect()));
        };
        let exception = matches!(error.kind, "runtime" | "limit").then(|| raised(runner, phrase));
        Some(Answer::Failure { error: error.into(), exception: exception.flatten() })
    }

    /// What a comment should say. It leaves out what is long or would soon be outdated.
    pub fn statement(&self) -> String {
        match self {
            Answer::Values(runner, slots) => {
                let state = |slot: &Slot| match (slot.name(), abridged(&value(runner, *slot))) {
                    (Some(name), value) if slots.len() > 1 => format!("{name} = {value}"),
                    (_, value) => value,
                };
                slots.iter().take(MAX_STATED_NAMES).map(state).collect::<Vec<_>>().join(", ")
            }
            Answer::Failure { exception: Some(exception), .. } => match exception.split_once(' ') {
                // Their argument is a place in the file.
                Some((name @ ("Match_failure" | "Assert_failure"), _)) => {
                    format!("exception {name} ...")
                }
                _ => format!("exception {}", abridged(exception)),
            },
            Answer::Failure { error, .. } => format!("error {}", error.code),
        }
    }

    pub fn meets(&self, stated: &str) -> bool {
        let stated = tokens(stated);
        match (self, &stated[..]) {
            (Answer::Values(runner, slots), _) => meets_values(runner, slots, &stated),
            (Answer::Failure { exception: Some(exception), .. }, [first, rest @ ..])
                if first.text == "exception" =>
            {
                matches(rest, &tokens(exception))
            }
            (Answer::Failure { error, .. }, [first, rest @ ..]) if first.text == "error" => {
                [error.code, error.kind].iter().any(|name| matches(rest, &tokens(name)))
            }
            _ => false,
        }
    }
}

/// A comment names the values that it states, unless the phrase has only one.
fn meets_values(runner: &Runner, slots: &[Slot], stated: &[Token]) -> bool {
    if matches!(slots, [only] if matches(stated, &tokens(&value(runner, *only)))) {
        return true;
    }
    let named: FxHashMap<_, _> =
        slots.iter().filter_map(|slot| Some((slot.name()?.replace(' ', ""), *slot))).collect();
    let holds = |part: &[Token]| {
        // The name of an operator may hold a `=` too, but only inside its parentheses.
        let is_operator = part.first()?.text == "(";
        let length = if is_operator { part.iter().position(|it| it.text == ")")? + 1 } else { 1 };
        let (name, [equals, stated @ ..]) = part.split_at(length) else { return None };
        let slot = named.get(&name.iter().map(|it| it.text).collect::<String>())?;
        Some(equals.text == "=" && matches(stated, &tokens(&value(runner, *slot))))
    };
    notation::parts(stated).into_iter().all(|part| {
        matches!(part, [rest] if rest.text == "..." && !named.is_empty())
            || holds(part).unwrap_or(false)
    })
}

fn value(runner: &Runner, slot: Slot) -> String {
    slot.value(runner, WHOLE_VALUE_BYTES).unwrap_or_else(|| "()".to_owned())
}

fn raised(runner: &Runner, phrase: Phrase) -> Option<String> {
    match &runner.session.outcome(phrase)?.result.as_ref().err()?.cause {
        Cause::Uncaught(exception) | Cause::NoMatch { exception, .. } => Some(exception.clone()),
        Cause::Limit(Limit::Stack) => Some("Stack_overflow".to_owned()),
        _ => None,
    }
}
