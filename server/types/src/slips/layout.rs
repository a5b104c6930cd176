//! Slips where a construct ends in another place than its author thought.

use hir::{ApplyStyle, Case, Diagnostic, Expr, ExprId, PatId};
use syntax::{Code, TextRange, TextSize};

use super::{Draft, Finder, Slip, insert, surround};
use crate::graph::Site;
use crate::source::Source;

/// How many of the `match`es around an inner one are offered its cases.
const MAX_LEVELS: usize = 4;
/// How many cases, back from one with a mismatch, are tried as the first that was swallowed.
const MAX_EARLIER_CASES: usize = 3;

impl Finder<'_, '_> {
    pub(super) fn missing_else(&mut self, expr: ExprId) {
        let Expr::If { condition, then_branch, else_branch: None } = self.source.body[expr] else {
            return;
        };
        let message = "this `if` has no `else`, so it has no value when its condition is false";
        let diagnostic = Diagnostic::new(Code::MissingElse, self.source.whole(expr), message)
            .help("add an `else`; only an `if` whose branch gives `()` can do without");
        self.found.push(Slip::new(diagnostic, 1, move |draft| {
            let else_branch = Some(draft.add(expr, Expr::Hole));
            draft.set(expr, Expr::If { condition, then_branch, else_branch });
        }));
    }

    /// `expr` may be in a case whose pattern fits both `match`es. A chance fit would leave one of
    /// them with a gap, so the case is moved only if that leaves none.
    pub(super) fn in_swallowed_case(&mut self, expr: ExprId, draft: &Draft) {
        let source = self.source;
        let matches = source.ancestors(expr).filter(|it| cases(&source.body[*it]).is_some());
        let Some((inner, outer)) = matches
            .take(MAX_LEVELS)
            .find_map(|inner| Some((inner, enclosing_cases(source, inner)?)))
        else {
            return;
        };
        let own = cases(&source.body[inner]).unwrap_or_default();
        let started = own.partition_point(|case| case.body <= expr);
        for index in (1..started).rev().take(MAX_EARLIER_CASES) {
            let Some(slip) = swallowed(source, outer, inner, index, 0) else { return };
            let both = [inner, outer].map(Site::Expr);
            let gaps = slip.gaps_left(self.inference, draft);
            if gaps.is_some_and(|gaps| gaps.iter().all(|it| !both.contains(&it.site))) {
                return self.found.push(Slip { is_telling: true, ..slip });
            }
        }
    }

    /// `pat` may be in a case that was meant for an outer `match`.
    pub(super) fn swallowed_cases(&mut self, pat: PatId) {
        let source = self.source;
        let holds =
            |case: &Case| source.range(Site::Pat(case.pat)).contains_range(source.map.pat(pat));
        let found = source
            .body
            .exprs
            .iter()
            .find_map(|(id, it)| Some((id, cases(it)?.iter().position(holds)?)));
        let Some((inner, index)) = found.filter(|(_, index)| *index > 0) else { return };
        self.found.extend(swallowed_by_layout(source, inner));
        let outers = std::iter::successors(enclosing_cases(source, inner), |it| {
            enclosing_cases(source, *it)
        });
        for (level, outer) in outers.take(MAX_LEVELS).enumerate() {
            self.found.extend(swallowed(source, outer, inner, index, 1 + level));
        }
    }
}

/// The slip, if some cases of `inner` are lined up with those of an outer `match`.
pub(crate) fn swallowed_by_layout(source: &Source, inner: ExprId) -> Option<Slip> {
    let outer = enclosing_cases(source, inner)?;
    let column = |case: &Case| {
        let before = source.line_before(source.range(Site::Pat(case.pat)).start());
        matches!(before.trim(), "" | "|").then_some(before.len())
    };
    let outer_column = column(cases(&source.body[outer])?.last()?)?;
    let index = cases(&source.body[inner])?
        .iter()
        .position(|it| column(it).is_some_and(|it| it <= outer_column))?;
    swallowed(source, outer, inner, index, 0)
}

/// The `match` whose last case ends with `inner`, with no bracket to close `inner` first.
pub(crate) fn enclosing_cases(source: &Source, inner: ExprId) -> Option<ExprId> {
    cases(&source.body[inner])?;
    let end = source.map.expr(inner).end();
    let ancestors = std::iter::successors(source.parent(inner), |it| source.parent(*it));
    ancestors
        .take_while(|it| source.map.expr(*it).end() == end)
        .find(|it| cases(&source.body[*it]).is_some())
}

/// The cases of `inner` from `index` on were meant for `outer`, which may be several levels out.
pub(crate) fn swallowed(
    source: &Source,
    outer: ExprId,
    inner: ExprId,
    index: usize,
    doubt: usize,
) -> Option<Slip> {
    let (kept, moved) = cases(&source.body[inner])?.split_at(index);
    let keyword = |expr| source.token_after(source.map.expr(expr).start());
    let (inner_word, outer_word) = (&source.text[keyword(inner)], &source.text[keyword(outer)]);
    let between = source.ancestors(inner).take_while(|it| *it != outer);
    let closed = between.filter(|it| cases(&source.body[*it]).is_some()).last().unwrap_or(inner);
    let meant = keyword(closed).cover(source.whole(kept.last()?.body));
    let message = format!(
        "this case belongs to the inner `{inner_word}`, which takes all the cases after it"
    );
    let diagnostic =
        Diagnostic::new(Code::SwallowedCases, source.range(Site::Pat(moved.first()?.pat)), message)
            .label(source.phrase.span(keyword(inner)), format!("the inner `{inner_word}`"))
            .label(
                source.phrase.span(keyword(outer)),
                format!("the `{outer_word}` that it was meant for"),
            )
            .help(format!("parentheses around the inner `{inner_word}` show where it ends"))
            .fix("Add parentheses", surround(meant, "(", ")"));
    let outer_cases = [cases(&source.body[outer])?, moved].concat();
    let changes: [(_, Box<[Case]>); 2] = [(inner, kept.into()), (outer, outer_cases.into())];
    Some(Slip::new(diagnostic, doubt, move |draft| {
        for (expr, changed) in &changes {
            if let Expr::Match { cases, .. } | Expr::Try { cases, .. } | Expr::Function(cases) =
                &mut draft.body.exprs[*expr]
            {
                cases.clone_from(changed);
            }
        }
    }))
}

pub(crate) fn cases(expr: &Expr) -> Option<&[Case]> {
    match expr {
        Expr::Match { cases, .. } | Expr::Try { cases, .. } | Expr::Function(cases) => Some(cases),
        _ => None,
    }
}

/// A mismatch in an application that runs on into a line that is not indented to continue it.
pub(crate) fn joined_lines(source: &Source, site: Site) -> Option<Diagnostic> {
    let Site::Expr(expr) = site else { return None };
    [source.parent(expr), Some(expr)].into_iter().flatten().find_map(|call| {
        let Expr::Apply { callee, arguments, style: ApplyStyle::Juxtaposed } = &source.body[call]
        else {
            return None;
        };
        let start = source.whole(*callee).start();
        let line = source.line_before(start);
        let indent = line.len() - line.trim_start().len();
        let starts_line = |argument: &ExprId| {
            let before = source.line_before(source.whole(*argument).start());
            before.trim().is_empty() && before.len() <= indent
        };
        let index = arguments.iter().position(starts_line)?;
        if arguments[..index].contains(&expr) {
            return None;
        }
        let end = source.whole(index.checked_sub(1).map_or(*callee, |it| arguments[it])).end();
        Some(missing_separator(
            source,
            call,
            TextRange::new(start, end),
            source.whole(arguments[index]).start(),
        ))
    })
}

fn missing_separator(
    source: &Source,
    call: ExprId,
    first_line: TextRange,
    next: TextSize,
) -> Diagnostic {
    let is_definition = matches!(source.body.item, hir::Item::Let(_));
    let mut enclosing = std::iter::successors(Some(call), |it| source.parent(*it));
    let is_open = enclosing.all(|it| source.is_bare(it));
    let ends_phrase = source.line_before(next).is_empty()
        && is_open
        && (is_definition || source.parent(call).is_none());
    let separator = if ends_phrase { ";;" } else { ";" };
    let next = TextRange::new(next, source.map.expr(call).end());
    Diagnostic::new(Code::JoinedLines, first_line, format!("a `{separator}` is missing after this"))
        .label(source.phrase.span(next), "so this is read as more arguments for it")
        .help("a line break ends nothing in OCaml")
        .fix(format!("Add `{separator}`"), [insert(first_line.end(), separator)])
}
