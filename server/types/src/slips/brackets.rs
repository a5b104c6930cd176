//! `[h :: t]` for `h :: t`.

use hir::{Body, Diagnostic, Expr, ExprId, Pat, PatId};
use syntax::{Code, TextRange, TextSize};

use super::{Edit, Finder, Slip};
use crate::source::Source;

/// How many bracketed patterns are each tried alone, after all of them together.
const MAX_ALONE: usize = 4;

const HELP: &str = "drop the brackets: `::` already makes a list";

impl Finder<'_, '_> {
    /// The conflict shows wherever the pattern's variables are used, so all patterns are tried.
    pub(super) fn bracketed_patterns(&mut self) {
        let body = self.source.body;
        let all: Vec<_> = body.pats.iter().filter_map(|it| bracketed_cons(body, it.0)).collect();
        self.found.extend(without_brackets(self.source, &all));
        if all.len() > 1 {
            let alone = all.chunks(1).take(MAX_ALONE);
            self.found.extend(alone.filter_map(|it| without_brackets(self.source, it)));
        }
    }

    pub(super) fn bracketed_expr(&mut self, list: ExprId) {
        let source = self.source;
        let Expr::List(items) = &source.body[list] else { return };
        let [cons] = items[..] else { return };
        if !matches!(source.body[cons], Expr::Cons { .. }) {
            return;
        }
        let message = "the brackets make this a list whose one item is a list";
        let edits = bracket_edits(source.map.expr(list), source.is_bare(cons));
        let diagnostic = Diagnostic::new(Code::ExtraBrackets, source.whole(list), message)
            .help(HELP)
            .fix("Drop the brackets", edits);
        self.found.push(Slip::new(diagnostic, 0, move |draft| {
            draft.set(list, draft.body[cons].clone());
        }));
    }
}

/// The pattern `[h :: t]`, with the `h :: t` in it.
pub(crate) fn bracketed_cons(body: &Body, list: PatId) -> Option<(PatId, PatId)> {
    let Pat::List(items) = &body[list] else { return None };
    let [cons] = items[..] else { return None };
    matches!(body[cons], Pat::Cons { .. }).then_some((list, cons))
}

pub(crate) fn without_brackets(source: &Source, patterns: &[(PatId, PatId)]) -> Option<Slip> {
    let map = source.map;
    let (first, _) = patterns.first()?;
    let edits = patterns.iter().flat_map(|(list, cons)| {
        let range = map.pat(*list);
        let before = source.text[..range.start().into()].trim_end();
        let starts_case = before.ends_with('|')
            || (before.len() < range.start().into()
                && (before.ends_with("with") || before.ends_with("function")));
        let ends_case = source.text[range.end().into()..].trim_start().starts_with("->");
        let is_bare = map.pat(*cons) == map.pat_with_parentheses(*cons);
        bracket_edits(range, is_bare && !(starts_case && ends_case))
    });
    let message = "with its brackets, this pattern matches a list whose one item is a list";
    let diagnostic = Diagnostic::new(Code::ExtraBrackets, map.pat(*first), message)
        .help(HELP)
        .fix("Drop the brackets", edits);
    let patterns = patterns.to_vec();
    Some(Slip::telling(diagnostic, move |draft| {
        for (list, cons) in &patterns {
            draft.body.pats[*list] = draft.body[*cons].clone();
        }
    }))
}

fn bracket_edits(list: TextRange, needs_parentheses: bool) -> [Edit; 2] {
    let (open, close) = if needs_parentheses { ("(", ")") } else { ("", "") };
    let one = TextSize::from(1);
    [
        (TextRange::at(list.start(), one), open.to_owned()),
        (TextRange::at(list.end() - one, one), close.to_owned()),
    ]
}
