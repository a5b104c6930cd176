//! Completion: what makes sense at the cursor. What has the needed type comes first, and then the
//! nearest.
//!
//! ```text
//! let total = 3 in fun times -> t$0    =>    times, total, true, try, tan, …
//! ```
//!
//! In many editors Enter accepts the first offer. So nothing is offered where a new name is being
//! written, and a word that is already whole is always its own first offer.

mod candidates;
mod fields;
mod hole;
mod keywords;
pub(crate) mod nesting;
mod place;
mod rank;
mod snippets;

use hir::Database;
use syntax::{TextRange, TextSize};

use crate::docs::documentation;
use crate::markup::one_line;
use crate::symbol::Symbol;
use crate::{Block, Kind, Runner};
use candidates::{Candidate, Origin, candidates};
use place::Place;
use rank::Relevance;
pub use snippets::Snippet;

/// Past this many the names are cut, and the editor asks again after the next letter.
const MAX_ITEMS: usize = 120;
const MAX_DETAIL_LENGTH: usize = 100;

#[derive(Default)]
pub struct Completions {
    /// What has been typed of the name.
    pub range: TextRange,
    pub items: Vec<Completion>,
    /// They rank after all the items.
    pub snippets: Vec<&'static Snippet>,
    /// Whether filtering this list would give the wrong one for a further letter.
    pub is_incomplete: bool,
}

pub struct Completion {
    pub label: String,
    pub kind: Kind,
    symbol: Option<Symbol>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Details {
    /// The type and the value, as far as they are known: `int = 3`.
    pub summary: Option<String>,
    pub documentation: Option<Block>,
}

/// Needs no run.
pub fn completions(db: &Database, offset: TextSize) -> Completions {
    let Some(place) = Place::at(db, offset) else { return Completions::default() };
    let typed = &db.text()[place.typed];
    if place.is_new_name(typed) || place.follows_other_dot(db) {
        return Completions { range: place.typed, ..Completions::default() };
    }
    let mut candidates = candidates(db, &place, typed);
    if place.may_be_free_variable(db, typed) && candidates.iter().all(|it| it.label != typed) {
        return Completions { range: place.typed, is_incomplete: true, ..Completions::default() };
    }
    rank::sort(db, &place, typed, &mut candidates);

    let mut snippets = snippets::at(db, &place);
    snippets.retain(|snippet| {
        snippet.label.starts_with(typed) && candidates.iter().all(|it| it.label != snippet.label)
    });
    if keywords::all().any(|it| it == typed) {
        snippets.clear();
    }

    // While an editor asks again, Enter accepts from the list that it had. So that must be rare.
    let is_incomplete = typed.is_empty() || candidates.len() > MAX_ITEMS;
    if !typed.is_empty() && !candidates.is_empty() && !place.is_qualified() {
        add_line_ends(typed, &mut candidates);
    }
    let mut items = Vec::new();
    for candidate in &candidates {
        if items.len() < MAX_ITEMS || matches!(candidate.origin, Origin::Word(Kind::Keyword)) {
            items.extend(Completion::new(db, candidate));
        }
    }
    Completions { range: place.typed, items, snippets, is_incomplete }
}

/// The editor filters this list for the rest of the word. Even where we do not expect a keyword, as
/// in code that NanoCaml lacks, it must find that rather than turn `end` into `End_of_file`.
fn add_line_ends(typed: &str, candidates: &mut Vec<Candidate>) {
    for keyword in keywords::LINE_ENDS.iter().filter(|it| it.starts_with(typed)) {
        if candidates.iter().all(|it| it.label != *keyword) {
            candidates.push(Candidate::word(keyword, Kind::Keyword, Relevance::Unlikely));
        }
    }
}

/// Those of the item `label` of the completions for the name that starts at `offset`.
pub fn completion_details(
    db: &Database,
    runner: Option<&Runner>,
    offset: TextSize,
    label: &str,
) -> Details {
    let Some(place) = Place::at(db, offset) else { return Details::default() };
    let candidate = candidates(db, &place, label).into_iter().find(|it| it.label == label);
    let item = candidate.and_then(|it| Completion::new(db, &it));
    item.map(|it| it.details(db, runner)).unwrap_or_default()
}

impl Completion {
    fn new(db: &Database, candidate: &Candidate) -> Option<Completion> {
        let label = candidate.label.to_owned();
        Some(match candidate.origin {
            Origin::Word(kind) => Completion { label, kind, symbol: None },
            Origin::Name(name) => {
                let symbol = name.symbol(db)?;
                Completion { label, kind: Kind::of(db, &symbol), symbol: Some(symbol) }
            }
        })
    }

    pub fn details(&self, db: &Database, runner: Option<&Runner>) -> Details {
        let Some(symbol) = &self.symbol else { return Details::default() };
        let ty = symbol.ty(db).filter(|it| it.shape(db) != types::Shape::Unknown);
        let ty = ty.map(|it| it.display(db, symbol.phrase()));
        let value =
            runner.filter(|_| self.kind == Kind::Variable).and_then(|it| value(db, it, symbol));
        let summary = match (ty, value) {
            (Some(ty), Some(value)) => Some(format!("{ty} = {value}")),
            (ty, value) => ty.or(value),
        };
        Details {
            summary: summary.map(|it| one_line(&it, MAX_DETAIL_LENGTH)),
            documentation: documentation(db, symbol),
        }
    }
}

/// The value of a variable that had just one, unless it is a function.
fn value(db: &Database, runner: &Runner, symbol: &Symbol) -> Option<String> {
    let Symbol::Variable { phrase, binding } = *symbol else { return None };
    let hir::Binding { name, pat, introducer, .. } = &hir::body(db, phrase)[binding];
    let sample = match introducer {
        None => runner.session.global(phrase, name)?,
        Some(_) => {
            let samples =
                runner.session.samples(eval::Place { phrase, node: eval::Node::Pat(*pat) });
            *samples.first.first().filter(|_| samples.count == 1)?
        }
    };
    Some(runner.session.show(sample, MAX_DETAIL_LENGTH)).filter(|it| !it.starts_with("<<"))
}

#[cfg(test)]
mod tests;
