//! The hints on the line being typed stay as they are, since each one moves the cursor.

use hir::Database;
use syntax::TextRange;

use super::Screen;
use crate::Hint;

impl Screen {
    /// `hints` are those in `range`, in order.
    pub fn calm_hints(&mut self, db: &Database, range: TextRange, hints: &mut Vec<Hint>) {
        if !self.follows_cursor {
            return;
        }
        if let Some(focus) = self.focus(db) {
            let is_on_line = |hint: &Hint| {
                focus.line.contains_inclusive(hint.offset) && range.contains_inclusive(hint.offset)
            };
            let mut fresh: Vec<_> = hints.extract_if(.., |hint| is_on_line(hint)).collect();
            for shown in self.hints.iter().filter(|hint| is_on_line(hint)) {
                // A type that has become false is worse than a small move.
                let is_same = |it: &Hint| (it.offset, it.kind) == (shown.offset, shown.kind);
                let current = fresh.iter().position(is_same).filter(|_| focus.is_paused);
                hints.push(current.map_or_else(|| shown.clone(), |index| fresh.remove(index)));
            }
            hints.sort_by_key(|hint| hint.offset);
        }
        self.hints.retain(|hint| !range.contains_inclusive(hint.offset));
        self.hints.extend(hints.iter().cloned());
    }
}
