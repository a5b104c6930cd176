//! The type that is needed at the cursor. The word there is replaced by `_`, what is open is
//! closed, and that draft is typed.
//!
//! ```text
//! let f x = if g (x + t$0    =>    let f x = if g (x + _) then _ else _
//! ```

use hir::{BindingId, Database, Draft, Expr, Pat, Phrase};
use rustc_hash::FxHashMap;
use syntax::{TextRange, TextSize};
use types::{Expectation, Shape};

use super::nesting::{Construct, Frame, Sort, words_after};
use super::place::{Place, is_word_char};

/// A longer phrase would take too long to type again at each key.
const MAX_DRAFT_BYTES: u32 = 16 << 10;

/// How many components a half-written tuple is tried with, beyond those that it has.
const MAX_MISSING_COMPONENTS: usize = 5;

/// A draft of the phrase, with a `_` whose type is known.
pub(super) struct Hole {
    pub phrase: Phrase,
    draft: Draft,
    term: types::Hole,
    /// In the draft.
    offset: TextSize,
}

impl Hole {
    /// In the place of the word at the cursor.
    pub fn of_word(db: &Database, place: &Place) -> Option<Hole> {
        let start = match place.nesting.before_last {
            Some(module) if place.module.is_some() => module.range.start(),
            _ => place.typed.start(),
        };
        let frames = &place.nesting.frames;
        // What follows the cursor may say more, as the other branch of an `if` does.
        let rest = text_after(db, place);
        let case_ends: &[&str] =
            if place.nesting.sort() == Sort::Pattern { &["", "-> _ "] } else { &[""] };
        for case_end in case_ends.iter().filter(|_| !rest.is_empty()) {
            let hole = Hole::new(db, place, start, &format!("{case_end}{rest}"));
            if let Some(hole) = hole.filter(|it| !it.draft.body.has_syntax_error) {
                return Some(hole);
            }
        }

        let closers = closers(place, frames);
        if !frames.last().is_some_and(may_be_tuple) {
            return Hole::new(db, place, start, &closers);
        }
        let padded = |count| Hole::new(db, place, start, &(", _".repeat(count) + &closers));
        (0..=MAX_MISSING_COMPONENTS).filter_map(padded).find(|it| !it.is_tuple(db))
    }

    /// In the place of the whole record that the cursor is in.
    pub fn of_record(db: &Database, place: &Place) -> Option<Hole> {
        let (record, outer) = place.nesting.frames.split_last()?;
        Hole::new(db, place, record.start, &closers(place, outer))
    }

    /// The phrase up to `start`, then `_`, and then `rest`.
    fn new(db: &Database, place: &Place, start: TextSize, rest: &str) -> Option<Hole> {
        let length = start.checked_sub(place.nesting.start)?;
        if place.nesting.starts_phrase() || length + TextSize::of(rest) > MAX_DRAFT_BYTES.into() {
            return None;
        }
        let before = &db.text()[TextRange::at(place.nesting.start, length)];
        let (phrase, _) = db.phrase_at(place.nesting.start);
        let draft = Draft::new(db, phrase, &format!("{before} _ {rest}"));
        let offset = length + TextSize::of(' ');
        let range = TextRange::at(offset, TextSize::of('_'));
        let pat = draft.map.pat_covering(range).filter(|it| draft.body[*it] == Pat::Wildcard);
        let expr = draft.map.expr_covering(range).filter(|it| draft.body[*it] == Expr::Hole);
        let term = pat.map(types::Hole::Pat).or(expr.map(types::Hole::Expr))?;
        let hole = Hole { phrase, draft, term, offset };
        hole.expectation(db).is_some().then_some(hole)
    }

    pub fn expectation<'a>(&'a self, db: &'a Database) -> Option<Expectation<'a>> {
        Expectation::new(db, self.phrase, &self.draft, self.term)
    }

    /// The draft's variables that are in scope at the hole.
    pub fn variables(&self) -> FxHashMap<&str, BindingId> {
        let outermost_first = self.draft.map.bindings_at(self.offset).into_iter().rev();
        outermost_first.map(|it| (self.draft.body[it].name.as_str(), it)).collect()
    }

    fn is_tuple(&self, db: &Database) -> bool {
        self.expectation(db).is_some_and(|it| matches!(it.needed().shape(db), Shape::Tuple(_)))
    }
}

/// The rest of the phrase after the word. Empty if it has only brackets, which an editor may have
/// closed by itself.
fn text_after<'a>(db: &'a Database, place: &Place) -> &'a str {
    let rest = db.text()[place.typed.end().into()..].trim_start_matches(is_word_char);
    let start = TextSize::of(db.text()) - TextSize::of(rest);
    let words: Vec<_> = words_after(db, start).take(MAX_DRAFT_BYTES as usize).collect();
    match words.last() {
        Some(last) if words.iter().any(|it| !matches!(it.text, ")" | "]" | "}" | "|]" | ";;")) => {
            &db.text()[TextRange::new(start, last.range.end())]
        }
        _ => "",
    }
}

fn may_be_tuple(frame: &Frame) -> bool {
    frame.commas > 0
        || frame.construct == Construct::CasePattern
        || frame.construct == Construct::Bracket { closer: syntax::SyntaxKind::R_PAREN }
}

/// The least text that finishes `frames`.
fn closers(place: &Place, frames: &[Frame]) -> String {
    let closer = |frame: &Frame| match frame.construct {
        Construct::Let { .. } if !place.nesting.is_definition(frame) => "in _",
        Construct::Parameters => "= _",
        Construct::FunParameters | Construct::CasePattern | Construct::Guard => "-> _",
        Construct::ForStart => "to _ do _ done",
        Construct::LoopHead => "do _ done",
        Construct::LoopBody => "done",
        Construct::Condition => "then _ else _",
        Construct::Then => "else _",
        Construct::Subject => "with _ -> _",
        Construct::Bracket { closer } => closer.text().unwrap_or_default(),
        Construct::Record => "}",
        _ => "",
    };
    frames.iter().rev().flat_map(|frame| [" ", closer(frame)]).collect()
}
