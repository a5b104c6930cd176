//! A closure in a hover: its code, and each variable that it captured, linked to its binding.

use eval::{Capture, Closure, Node, Place};

use super::{Builder, EACH_VALUE_BYTES, ONE_VALUE_BYTES};
use crate::lines::line_of;
use crate::markup::one_line;
use crate::symbol::Symbol;
use crate::{Block, Inline, Runner};

const MAX_CAPTURES: usize = 12;

impl Builder<'_> {
    pub(super) fn closure(&mut self, runner: &Runner, closure: &Closure) {
        let code = one_line(&closure.code, ONE_VALUE_BYTES);
        self.code.push(
            closure.name.as_ref().map_or(code.clone(), |name| format!("rec {name} = {code}")),
        );
        if closure.captures.is_empty() {
            return self.notes.push(Block::message("captures nothing"));
        }
        for capture in closure.captures.iter().take(MAX_CAPTURES) {
            let value = runner.session.show(capture.sample, EACH_VALUE_BYTES / 2);
            let mut note = vec![
                Inline::text("captures "),
                Inline::Code(format!("{} = {value}", capture.name)),
            ];
            note.extend(
                self.link(&Symbol::Variable { phrase: capture.phrase, binding: capture.binding }),
            );
            note.extend(self.namesake_note(runner, capture).unwrap_or_default());
            self.notes.push(Block::Paragraph(note));
        }
        if let Some(more @ 1..) = closure.captures.len().checked_sub(MAX_CAPTURES) {
            self.notes.push(Block::message(&format!("and {more} more")));
        }
    }

    fn link(&self, symbol: &Symbol) -> Vec<Inline> {
        let Some(target) = symbol.binder(self.db).and_then(|span| self.db.file_range(span)) else {
            return vec![];
        };
        let text = format!("line {}", line_of(self.db.text(), target.start()));
        vec![Inline::text(" from "), Inline::Link { text, target }]
    }

    /// Warns when the captured name means something else at the hovered place, which is the point
    /// of lexical scope.
    fn namesake_note(&self, runner: &Runner, capture: &Capture) -> Option<Vec<Inline>> {
        let name = &hir::body(self.db, capture.phrase)[capture.binding].name;
        let namesake @ Symbol::Variable { phrase, binding } = self.in_scope(name)? else {
            return None;
        };
        if (phrase, binding) == (capture.phrase, capture.binding) || namesake.is_library(self.db) {
            return None;
        }
        let samples = runner
            .session
            .samples(Place { phrase, node: Node::Pat(hir::body(self.db, phrase)[binding].pat) });
        let mut note = vec![Inline::text(" (not the ")];
        match samples.first[..] {
            [only] => note.push(Inline::Code(format!(
                "{} = {}",
                capture.name,
                runner.session.show(only, 40)
            ))),
            _ => note.extend(
                [Inline::Code(capture.name.clone())].into_iter().chain(self.link(&namesake)),
            ),
        }
        note.push(Inline::text(" in scope here)"));
        Some(note)
    }

    /// What `name` means where the hovered expression stands.
    fn in_scope(&self, name: &hir::Name) -> Option<Symbol> {
        let Place { phrase, node } = self.target.place;
        let (body, map) = (hir::body(self.db, phrase), hir::source_map(self.db, phrase));
        let locals = map.bindings_at(node.range(map).start());
        if let Some(binding) = locals.into_iter().find(|binding| body[*binding].name == *name) {
            return Some(Symbol::Variable { phrase, binding });
        }
        Symbol::outer(self.db, phrase, name)
    }
}
