//! Where a binding is visible.

use hir::{BindingId, BindingKind, Database, Name, Namespace, Phrase};
use syntax::{TextRange, TextSize};

use crate::symbol::Symbol;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scope {
    pub name: String,
    pub binder: TextRange,
    /// Where the binding would be visible if nothing shadowed it.
    pub range: TextRange,
    /// The parts of `range` where something does, in order and apart from each other.
    pub holes: Vec<TextRange>,
}

impl Scope {
    /// `range` without the holes.
    pub fn visible(&self) -> Vec<TextRange> {
        let starts =
            std::iter::once(self.range.start()).chain(self.holes.iter().map(|hole| hole.end()));
        let ends = self.holes.iter().map(|hole| hole.start()).chain([self.range.end()]);
        starts
            .zip(ends)
            .filter(|(start, end)| start < end)
            .map(|(start, end)| TextRange::new(start, end))
            .collect()
    }
}

/// The scope of the variable that is named at `offset`.
pub fn scope(db: &Database, offset: TextSize) -> Option<Scope> {
    let symbol = Symbol::at(db, offset)?;
    let Symbol::Variable { phrase, binding } = symbol else { return None };
    let binder = db.file_range(symbol.binder(db)?)?;
    let hir::Binding { name, kind, .. } = &hir::body(db, phrase)[binding];
    let range = reach(db, phrase, binding)?;
    let mut holes = Vec::new();
    for (other, start) in
        db.phrases_in(range).filter(|(other, _)| *other == phrase || *kind == BindingKind::Global)
    {
        // What starts outside the binding's own range is older than it, and hides nothing.
        let hiding = hiding_ranges(db, other, start, name, (other == phrase).then_some(binding));
        holes.extend(
            hiding.filter(|it| it.start() >= range.start()).filter_map(|it| it.intersect(range)),
        );
    }
    Some(Scope { name: name.to_string(), binder, range, holes: merged(holes) })
}

fn reach(db: &Database, phrase: Phrase, binding: BindingId) -> Option<TextRange> {
    let map = hir::source_map(db, phrase);
    let own = map.visibility(binding);
    if hir::body(db, phrase)[binding].kind != BindingKind::Global {
        return db.file_range(phrase.span(own?));
    }
    let own = db.file_range(phrase.span(own.unwrap_or(TextRange::empty(map.item.end()))))?;
    Some(own.cover_offset(TextSize::of(db.text())))
}

/// Where `phrase` gives `name` a meaning, other than that of `own` and the bindings before it.
fn hiding_ranges(
    db: &Database,
    phrase: Phrase,
    start: TextSize,
    name: &Name,
    own: Option<BindingId>,
) -> impl Iterator<Item = TextRange> {
    let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
    let provides = move |module| {
        hir::library_scope(db, module).definitions(Namespace::Value, name).last().is_some()
    };
    let bindings = body.bindings.iter().filter(move |(id, it)| it.name == *name && Some(*id) > own);
    let opens = map
        .opens
        .iter()
        .filter(move |(module, _)| provides(*module))
        .map(move |(_, range)| *range + start);
    let top_level_open = match body.item {
        hir::Item::Open(module) => match hir::resolve(db, phrase)[module] {
            hir::Resolved::Module(module) if provides(module) => {
                Some(TextRange::new(start + map.item.end(), TextSize::of(db.text())))
            }
            _ => None,
        },
        _ => None,
    };
    bindings.filter_map(move |(id, _)| reach(db, phrase, id)).chain(opens).chain(top_level_open)
}

fn merged(mut ranges: Vec<TextRange>) -> Vec<TextRange> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| range.start());
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start() <= kept.end();
        if overlaps {
            *kept = kept.cover(*next);
        }
        overlaps
    });
    ranges
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        let fixture = Fixture::new(text);
        assert_eq!(
            fixture.marked(super::scope(&fixture.db, fixture.offset()).unwrap().visible()),
            expected
        );
    }

    #[test]
    fn a_local_scope_has_holes_where_it_is_shadowed() {
        check(
            "let $0x = 0 in x + (let x = x in x) + x",
            "let x = 0 in «x + (let x = x in »x«) + x»",
        );
        check("fun x -> fun $0x -> (x, fun x -> x)", "fun x -> fun x -> «(x, fun x -> »x«)»");
        check("let rec $0f n = f n in f", "let rec f« n = f n in f»");
        check(
            "match 1 with $0n when n > 0 -> n | _ -> 0",
            "match 1 with n when «n > 0 -> n» | _ -> 0",
        );
        check("let $0map = 1 in map + List.(map)", "let map = 1 in «map + List.»(map)");
    }

    #[test]
    fn a_global_scope_ends_at_its_redefinition() {
        check(
            "let $0a = 1\nlet f a = a\nlet a = a\nlet b = a",
            "let a = 1«\nlet f a = »a«\nlet a = a»\nlet b = a",
        );
    }
}
