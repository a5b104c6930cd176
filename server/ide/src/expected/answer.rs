//! What a phrase gave, and whether a comment states that.

use eval::Cause;
use eval::limits::Limit;
use hir::{Database, Phrase};

use super::notation::{self, Token, abridged, matches, tokens};
use crate::rows::unplaced_rows;
use crate::runner::WHOLE_VALUE_BYTES;
use crate::{RowError, Runner};

pub(super) enum Answer {
    /// Each with its name, which an expression lacks.
    Values(Vec<(Option<String>, String)>),
    Failure {
        error: Box<RowError>,
        exception: Option<String>,
    },
}

impl Answer {
    /// None until the phrase has run.
    pub fn of(db: &Database, runner: &Runner, phrase: Phrase) -> Option<Answer> {
        let rows = unplaced_rows(db, runner, phrase, WHOLE_VALUE_BYTES);
        if let Some(error) = rows.first()?.0.error.clone() {
            let exception =
                matches!(error.kind, "runtime" | "limit").then(|| raised(runner, phrase));
            return Some(Answer::Failure { error: error.into(), exception: exception.flatten() });
        }
        let values = rows.into_iter().map(|(row, _)| (row.name, row.value.unwrap_or("()".into())));
        Some(Answer::Values(values.collect()))
    }

    /// What a comment should say. It leaves out what is long or would soon be outdated.
    pub fn statement(&self) -> String {
        match self {
            Answer::Values(values) => {
                let state = |(name, value): &(Option<String>, String)| match name {
                    Some(name) if values.len() > 1 => format!("{name} = {}", abridged(value)),
                    _ => abridged(value),
                };
                values.iter().map(state).collect::<Vec<_>>().join(", ")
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
            (Answer::Values(values), _) => meets_values(values, &stated),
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
fn meets_values(values: &[(Option<String>, String)], stated: &[Token]) -> bool {
    if matches!(values, [(_, only)] if matches(stated, &tokens(only))) {
        return true;
    }
    let named =
        values.iter().filter_map(|(name, value)| Some(format!("{} = {value}", name.as_ref()?)));
    let named: Vec<_> = named.collect();
    let named: Vec<_> = named.iter().map(|it| tokens(it)).collect();
    notation::parts(stated).iter().all(|part| named.iter().any(|value| matches(part, value)))
}

fn raised(runner: &Runner, phrase: Phrase) -> Option<String> {
    match &runner.session.outcome(phrase)?.result.as_ref().err()?.cause {
        Cause::Uncaught(exception) | Cause::NoMatch { exception, .. } => Some(exception.clone()),
        Cause::Limit(Limit::Stack) => Some("Stack_overflow".to_owned()),
        _ => None,
    }
}
