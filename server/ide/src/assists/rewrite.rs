//! An edit that is put together from pieces of the old text, and tried out before it is offered.
//!
//! It is offered only if, in the phrase that it gives:
//! - each [`Piece::Term`] is one expression, which gets parentheses if it needs them;
//! - each name that was carried over stands for what it did before;
//! - the phrase is still well typed, with the same types for later phrases.
//!
//! No comment is lost: those that no piece carries over are put before the new text.

mod layout;

use hir::{Draft, ExprId, Fix};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{TextRange, TextSize};
use types::Retyped;

use super::Context;
use crate::symbol::{Symbol, Terms};
use layout::{Layout, Written};

/// How many pairs of parentheses are tried for whether they can go again. Each try is a parse.
const MAX_RETRIES: usize = 6;

#[derive(Clone)]
pub(super) enum Piece {
    Text(String),
    /// Old text of the file.
    Copy(TextRange),
    /// A new binder, whose uses are to be those of the old one at this range.
    Binder(TextRange),
    Term(Vec<Piece>),
}

impl From<&str> for Piece {
    fn from(text: &str) -> Piece {
        Piece::Text(text.to_owned())
    }
}

impl From<String> for Piece {
    fn from(text: String) -> Piece {
        Piece::Text(text)
    }
}

impl From<TextRange> for Piece {
    fn from(range: TextRange) -> Piece {
        Piece::Copy(range)
    }
}

/// A list of pieces, from texts, ranges and pieces.
macro_rules! pieces {
    ($($piece:expr),* $(,)?) => { vec![$($crate::assists::rewrite::Piece::from($piece)),*] };
}
pub(super) use pieces;

pub(super) struct Rewrite<'a> {
    cx: &'a Context<'a>,
    edits: Vec<(TextRange, Vec<Piece>)>,
    together: Option<TextRange>,
    moved_out: Option<TextRange>,
    may_generalise: bool,
}

/// What a name stands for, in terms that hold both before and after.
#[derive(PartialEq)]
enum Meaning {
    /// Where its binder starts in the old text.
    Local(Option<TextSize>),
    Outer(Option<Symbol>),
}

impl<'a> Rewrite<'a> {
    pub fn new(cx: &'a Context<'a>) -> Rewrite<'a> {
        Rewrite { cx, edits: Vec::new(), together: None, moved_out: None, may_generalise: false }
    }

    /// The ranges must be apart, and inside the phrase's item.
    pub fn replace(mut self, range: TextRange, pieces: Vec<Piece>) -> Self {
        self.edits.push((range, pieces));
        self
    }

    /// Puts one expression in the place of another and its parentheses.
    pub fn replace_expr(self, expr: ExprId, pieces: Vec<Piece>) -> Self {
        let range = self.cx.whole(expr);
        self.replace(range, vec![Piece::Term(pieces)])
    }

    /// Requires the old text of `range`, with the edits inside it, to stay one expression.
    pub fn keep_together(self, range: TextRange) -> Self {
        Rewrite { together: Some(range), ..self }
    }

    /// For old text that goes to another phrase, comments and all. Only the parse is checked then.
    pub fn leaving_out(self, range: TextRange) -> Self {
        Rewrite { moved_out: Some(range), ..self }
    }

    /// For an edit that only takes constraints away, so that any change of type is a loosening.
    pub fn may_generalise(self) -> Self {
        Rewrite { may_generalise: true, ..self }
    }

    pub fn offer(mut self, title: impl Into<String>) -> Option<Fix> {
        let cx = self.cx;
        self.edits.sort_by_key(|(range, _)| (range.start(), range.end()));
        if !self.edits.is_sorted_by(|a, b| a.0.end() <= b.0.start()) {
            return None;
        }
        if let Some(range) = self.together {
            self.gather(range);
        }
        let layout = Layout::new(cx, &self.edits, self.moved_out);
        let (written, draft) = with_parentheses(cx, &layout)?;
        let is_safe = self.moved_out.is_some() || self.keeps_meaning(&written, &draft);
        is_safe.then(|| Fix { title: title.into(), edits: written.edits })
    }

    /// Makes one term of `range` and the edits inside it.
    fn gather(&mut self, range: TextRange) {
        let (mut parts, mut done) = (Vec::new(), range.start());
        for (inner, pieces) in self.edits.extract_if(.., |it| range.contains_range(it.0)) {
            parts.push(Piece::Copy(TextRange::new(done, inner.start())));
            parts.extend(pieces);
            done = inner.end();
        }
        parts.push(Piece::Copy(TextRange::new(done, range.end())));
        let index = self.edits.partition_point(|it| it.0.start() < range.start());
        self.edits.insert(index, (range, vec![Piece::Term(parts)]));
    }

    fn keeps_meaning(&self, written: &Written, draft: &Draft) -> bool {
        let Context { db, phrase, .. } = *self.cx;
        let (retyped, choices) = types::retype(db, phrase, draft);
        let later_types_choose = || {
            let mut later = db.phrases().rev().take_while(|(other, _)| *other != phrase);
            later.any(|(other, _)| types::choices(db, other).phrases().next().is_some())
        };
        match retyped {
            Retyped::Same => {}
            Retyped::Changed if self.may_generalise && !later_types_choose() => {}
            _ => return false,
        }

        let Draft { body, map, resolution } = draft;
        let terms = Terms { db, phrase, body, map, resolution, choices: &choices };
        let origins: FxHashMap<_, _> = written.binders.iter().copied().collect();
        let origin = |offset| origins.get(&offset).copied().or_else(|| written.origin(offset));
        let after = meanings(terms, TextSize::default(), origin);
        let mut before = FxHashMap::default();
        written.copies.iter().all(|&(old, new)| {
            let (source, start) = db.phrase_at(old.start());
            let before = before
                .entry(source)
                .or_insert_with(|| meanings(Terms::of(db, source), start, Some));
            within(before, old).eq(within(&after, TextRange::at(new, old.len())))
        })
    }
}

/// Encloses the terms that are misread, then frees those that were misread only because of others.
fn with_parentheses(cx: &Context, layout: &Layout) -> Option<(Written, Draft)> {
    let mut enclosed = FxHashSet::default();
    let mut best = loop {
        let count = enclosed.len();
        match attempt(cx, layout, &enclosed) {
            Ok(read) => break read,
            Err(misread) => enclosed.extend(misread),
        }
        if enclosed.len() == count {
            return None;
        }
    };
    let mut doubtful = Vec::from_iter(enclosed.iter().copied().filter(|_| enclosed.len() > 1));
    doubtful.sort();
    for term in doubtful.into_iter().take(MAX_RETRIES) {
        enclosed.remove(&term);
        match attempt(cx, layout, &enclosed) {
            Ok(read) => best = read,
            Err(_) => _ = enclosed.insert(term),
        }
    }
    Some(best)
}

/// Fails with the indices of the terms that are not read as one expression.
fn attempt(
    cx: &Context,
    layout: &Layout,
    enclosed: &FxHashSet<usize>,
) -> Result<(Written, Draft), Vec<usize>> {
    let written = layout.write(enclosed).ok_or_else(Vec::new)?;
    let draft = Draft::new(cx.db, cx.phrase, &written.text);
    let exprs = draft.body.exprs.iter().map(|(id, _)| id);
    let ranges: FxHashSet<_> =
        exprs.flat_map(|id| [draft.map.expr(id), draft.map.expr_with_parentheses(id)]).collect();
    let misread: Vec<_> =
        (0..written.terms.len()).filter(|it| !ranges.contains(&written.terms[*it])).collect();
    // A new `;` at the end would draw the next phrase in.
    let is_whole = draft.map.item.end() == TextSize::of(written.text.trim_end())
        && (!written.text.ends_with(';') || cx.text(cx.map.item + cx.start).ends_with(';'));
    if draft.is_sound() && is_whole && misread.is_empty() {
        Ok((written, draft))
    } else {
        Err(misread)
    }
}

/// Each name with where it starts, in order. `origin` gives the old place of a binder.
fn meanings(
    terms: Terms,
    start: TextSize,
    origin: impl Fn(TextSize) -> Option<TextSize>,
) -> Vec<(TextSize, Meaning)> {
    let meaning = |symbol| match symbol {
        Some(Symbol::Variable { phrase, binding }) if phrase == terms.phrase => {
            Meaning::Local(origin(terms.map.pat(terms.body[binding].pat).start() + start))
        }
        outer => Meaning::Outer(outer),
    };
    let names = terms.names().filter(|it| !it.range.is_empty() && !it.is_binder);
    let mut all: Vec<_> = names.map(|it| (it.range.start() + start, meaning(it.symbol))).collect();
    all.sort_by_key(|it| it.0);
    all
}

fn within(all: &[(TextSize, Meaning)], range: TextRange) -> impl Iterator<Item = &Meaning> {
    let first = all.partition_point(|it| it.0 < range.start());
    all[first..].iter().take_while(move |it| it.0 < range.end()).map(|it| &it.1)
}
