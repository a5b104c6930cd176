//! Maranget's method: split a matrix of patterns on its first column until no column is left. The
//! first row that is still there is reached, and if none is, the path taken is a missing value.

use hir::{Literal, PatId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::pattern::{ANY, Pattern, PatternId, Patterns, Tag};

/// More missing cases than this help nobody.
const MAX_WITNESSES: usize = 500;

/// A list in one of the matrix's arenas, so that rows share their tails.
type List = Option<usize>;

#[derive(Clone, Copy)]
struct Row {
    cells: List,
    /// The written patterns that the row has passed through.
    path: List,
    has_guard: bool,
}

#[derive(Clone, Copy)]
struct Cell {
    pattern: PatternId,
    next: List,
    /// This cell and those after it match anything.
    is_open: bool,
}

/// A pattern for each column, from the last.
type Witness = Vec<PatternId>;

pub(super) struct Matrix<'a> {
    pub patterns: Patterns<'a>,
    pub reached: FxHashSet<PatId>,
    cells: Vec<Cell>,
    paths: Vec<(PatId, List)>,
}

impl<'a> Matrix<'a> {
    pub fn new(patterns: Patterns<'a>) -> Self {
        Matrix { patterns, reached: FxHashSet::default(), cells: Vec::new(), paths: Vec::new() }
    }

    /// The values that no case matches. Each case comes with whether it has a guard.
    pub fn cover(&mut self, cases: &[(PatternId, bool)]) -> Option<Vec<PatternId>> {
        let row = |(pattern, has_guard): &(PatternId, bool)| Row {
            cells: self.push(&[*pattern], None),
            path: None,
            has_guard: *has_guard,
        };
        let rows: Vec<_> = cases.iter().map(row).collect();
        Some(self.explore(&rows, 1)?.concat())
    }

    fn explore(&mut self, mut rows: &[Row], width: usize) -> Option<Vec<Witness>> {
        self.patterns.spend(1 + rows.len())?;
        while let [first, rest @ ..] = rows
            && self.is_open(first.cells)
        {
            let path = std::iter::successors(first.path, |it| self.paths[*it].1);
            let path: Vec<_> = path.map(|it| self.paths[it].0).collect();
            self.patterns.spend(path.len())?;
            self.reached.extend(path);
            if !first.has_guard {
                return Some(Vec::new());
            }
            rows = rest;
        }
        if rows.is_empty() {
            self.patterns.spend(width)?;
            return Some(vec![vec![ANY; width]]);
        }
        syntax::deeper(|| self.split(rows, width))
    }

    fn split(&mut self, rows: &[Row], width: usize) -> Option<Vec<Witness>> {
        let rows = self.without_alternatives(rows)?;
        let mut tags = Vec::new();
        let mut tagged: FxHashMap<Tag, Vec<usize>> = FxHashMap::default();
        let mut untagged = Vec::new();
        for (index, (head, _)) in rows.iter().enumerate() {
            let Pattern::Tagged(tag, _) = &self.patterns.all[*head] else {
                untagged.push(index);
                continue;
            };
            let indices = tagged.entry(tag.clone()).or_default();
            tags.extend(indices.is_empty().then(|| tag.clone()));
            indices.push(index);
        }

        let first = tags.first().cloned();
        let absent = |patterns: &Patterns, most| {
            let siblings = (0..).map_while(|n| patterns.sibling(first.as_ref()?, n));
            siblings.filter(|it| !tagged.contains_key(it)).take(most).collect::<Vec<_>>()
        };
        let is_listable = first.as_ref().is_some_and(|it| self.patterns.sibling(it, 0).is_some());
        let is_complete = match is_listable {
            true => absent(&self.patterns, 1).is_empty(),
            false => tags.len() == 256 && matches!(tags[0], Tag::Literal(Literal::Char(_))),
        };
        let defaults: Vec<_> = untagged.iter().map(|index| rows[*index].1).collect();
        let otherwise = if is_complete { Vec::new() } else { self.explore(&defaults, width - 1)? };
        if !otherwise.is_empty() {
            tags.extend(absent(&self.patterns, MAX_WITNESSES));
        }
        tags.sort_by_key(Tag::position);
        self.patterns.spend(tags.len())?;

        let mut witnesses = Vec::new();
        for tag in &tags {
            let arity = self.patterns.arity(tag);
            let Some(indices) = tagged.get(tag) else {
                let absent = self.patterns.add(Pattern::Tagged(tag.clone(), vec![ANY; arity]));
                self.add_with_head(&otherwise, absent, &mut witnesses)?;
                continue;
            };
            let mut indices = [&indices[..], &untagged].concat();
            indices.sort_unstable();
            self.patterns.spend(indices.len() * arity)?;
            let specialised: Vec<_> =
                indices.iter().map(|it| self.specialise(rows[*it], arity)).collect();
            for mut witness in self.explore(&specialised, width - 1 + arity)? {
                self.patterns.spend(1 + arity)?;
                let parts = witness.drain(width - 1..).rev().collect();
                witness.push(self.patterns.add(Pattern::Tagged(tag.clone(), parts)));
                witnesses.push(witness);
            }
            witnesses.truncate(MAX_WITNESSES);
        }
        if !is_listable && !otherwise.is_empty() {
            let mut examples = (0..).map_while(|n| first.as_ref()?.example(n));
            let other =
                self.patterns.add(Pattern::Other(examples.find(|it| !tagged.contains_key(it))));
            self.add_with_head(&otherwise, other, &mut witnesses)?;
        }
        Some(witnesses)
    }

    /// Each row's first pattern, which is tagged or matches anything, and the rest of the row.
    fn without_alternatives(&mut self, rows: &[Row]) -> Option<Vec<(PatternId, Row)>> {
        let behead = |row: &Row| {
            let first = self.cells[row.cells?];
            Some((first.pattern, Row { cells: first.next, ..*row }))
        };
        let mut pending = rows.iter().rev().map(behead).collect::<Option<Vec<_>>>()?;
        let mut expanded = Vec::new();
        while let Some((head, row)) = pending.pop() {
            self.patterns.spend(1)?;
            match &self.patterns.all[head] {
                Pattern::Or(alternatives) => {
                    pending.extend(alternatives.iter().rev().map(|it| (*it, row)))
                }
                Pattern::Written(pat, inner) => {
                    self.paths.push((*pat, row.path));
                    pending.push((*inner, Row { path: Some(self.paths.len() - 1), ..row }));
                }
                _ => expanded.push((head, row)),
            }
        }
        Some(expanded)
    }

    fn specialise(&mut self, (head, row): (PatternId, Row), arity: usize) -> Row {
        let parts = match &self.patterns.all[head] {
            Pattern::Tagged(_, parts) => parts.clone(),
            _ => vec![ANY; arity],
        };
        Row { cells: self.push(&parts, row.cells), ..row }
    }

    fn add_with_head(
        &mut self,
        tails: &[Witness],
        head: PatternId,
        witnesses: &mut Vec<Witness>,
    ) -> Option<()> {
        for tail in tails.iter().take(MAX_WITNESSES.saturating_sub(witnesses.len())) {
            self.patterns.spend(tail.len())?;
            witnesses.push([&tail[..], &[head]].concat());
        }
        Some(())
    }

    fn push(&mut self, patterns: &[PatternId], rest: List) -> List {
        patterns.iter().rfold(rest, |next, pattern| {
            self.cells.push(Cell {
                pattern: *pattern,
                next,
                is_open: *pattern == ANY && self.is_open(next),
            });
            Some(self.cells.len() - 1)
        })
    }

    fn is_open(&self, cells: List) -> bool {
        cells.is_none_or(|first| self.cells[first].is_open)
    }
}
