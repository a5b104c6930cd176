//! A lens takes a row of its own, so none comes or goes above the line being typed. Until a phrase
//! has its lens, the editor draws the result at the end of the phrase.

use hir::Database;
use syntax::{ErrorKind, TextRange, TextSize};

use super::{Focus, Screen, line_at};
use crate::{PhraseResult, Status};

/// The title that keeps a row open for a phrase that has no result yet.
const PLACEHOLDER: &str = "…";

#[derive(PartialEq, Eq)]
pub(super) struct Lens {
    /// The start of its phrase.
    pub offset: TextSize,
    content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Value,
    Error,
    Placeholder,
}

impl Screen {
    /// Leaves the results that get a lens. Returns whether [`Screen::has_lens`] may answer otherwise
    /// from now on.
    pub fn calm_lenses(&mut self, db: &Database, results: &mut Vec<PhraseResult>) -> bool {
        if !self.follows_cursor {
            return false;
        }
        let focus = self.focus(db);
        if let Some(focus) = &focus {
            self.keep_rows(db, focus, results);
        }
        let lens = |result: &PhraseResult| Lens {
            offset: result.range.start(),
            content: match result.error {
                _ if result.summary == PLACEHOLDER => Content::Placeholder,
                Some(_) => Content::Error,
                None => Content::Value,
            },
        };
        let before = std::mem::replace(&mut self.lenses, results.iter().map(lens).collect());
        focus.is_some() && before != self.lenses
    }

    /// Leaves the results that may be drawn in the text.
    pub fn calm_results(&self, db: &Database, results: &mut Vec<PhraseResult>) {
        let Some(focus) = self.focus(db) else { return };
        let waiting = self.waiting(db, &focus, results);
        let is_at_cursor = |it: &PhraseResult| focus.line.contains_inclusive(it.range.end());
        results.retain(|it| !waiting(it) && (focus.is_paused || !is_at_cursor(it)));
    }

    /// Whether a lens shows the result, or is about to.
    pub fn has_lens(&self, db: &Database, result: &PhraseResult) -> bool {
        self.typing.is_none()
            || self.row(db, result).is_some_and(|lens| lens.content != Content::Placeholder)
    }

    fn keep_rows(&self, db: &Database, focus: &Focus, results: &mut Vec<PhraseResult>) {
        let waiting = self.waiting(db, focus, results);
        // On an empty line, nothing that the user is looking at can move.
        let is_fixed = |offset| !focus.line.is_empty() && offset <= focus.line.end();
        results.retain(|it| {
            self.row(db, it).is_some() || !(is_fixed(it.range.start()) || waiting(it))
        });
        for result in results.iter_mut().filter(|it| waiting(it)) {
            *result = placeholder(result.range);
        }
        let has_result = |lens: &Lens| {
            let line = line_at(db.text(), lens.offset);
            let first = results.partition_point(|it| it.range.start() < line.start());
            results.get(first).is_some_and(|it| it.range.start() <= line.end())
        };
        let near = self.lenses.iter().filter(|it| focus.holds(TextRange::empty(it.offset)));
        let lost = near.filter(|lens| is_fixed(lens.offset) && !has_result(lens));
        let lost: Vec<_> = lost.map(|lens| placeholder(TextRange::empty(lens.offset))).collect();
        results.extend(lost);
        results.sort_by_key(|it| it.range.start());
    }

    /// Tells the results that only say that the code at the cursor is unfinished. A static error
    /// waits even in a pause: its diagnostic says it, and the editor may not ask for the lenses again
    /// until the typing stops.
    fn waiting<'a>(
        &'a self,
        db: &'a Database,
        focus: &'a Focus,
        results: &[PhraseResult],
    ) -> impl Fn(&PhraseResult) -> bool + use<'a> {
        let is_unfinished = |result: &PhraseResult| {
            let is_static = |kind| !matches!(kind, ErrorKind::Runtime | ErrorKind::Limit);
            focus.holds(result.range)
                && result.error.is_some_and(|code| !focus.is_paused || is_static(code.kind()))
        };
        let has_unfinished = results.iter().any(is_unfinished);
        move |result| {
            let follows = has_unfinished
                && result.error.is_some()
                && result.range.start() >= focus.phrases.end()
                && self.row(db, result).is_none_or(|lens| lens.content != Content::Error);
            follows || is_unfinished(result)
        }
    }

    /// The lens above the line that the result's phrase starts on.
    fn row(&self, db: &Database, result: &PhraseResult) -> Option<&Lens> {
        let start = result.range.start();
        let next = self.lenses.partition_point(|lens| lens.offset < start);
        let around = self.lenses[next.saturating_sub(1)..].iter().take(2).rev();
        around.into_iter().find(|lens| {
            let between = TextRange::empty(start).cover_offset(lens.offset);
            !db.text()[between].contains(['\n', '\r'])
        })
    }
}

fn placeholder(range: TextRange) -> PhraseResult {
    let summary = PLACEHOLDER.to_owned();
    PhraseResult { range, status: Status::Running, summary, output: None, error: None }
}
