//! Completion: the names that make sense at the cursor, from the nearest, and then keywords.
//!
//! ```text
//! let total = 3 in fun times -> t$0    =>    times, total, then, to, true, try, …
//! ```

mod place;

use hir::library::LibraryModule;
use hir::{Database, Namespace};
use syntax::{TextRange, TextSize};

use crate::docs::documentation;
use crate::markup::one_line;
use crate::symbol::Symbol;
use crate::visible::{Visible, globals, in_library, locals, unhidden};
use crate::{Block, Kind, Likeness, Runner, likeness};
use place::{Expects, Place};

/// Past this many the list is cut, and the editor asks again after the next letter.
const MAX_ITEMS: usize = 120;
const MAX_DETAIL_LENGTH: usize = 100;

#[derive(Default)]
pub struct Completions {
    /// What has been typed of the name.
    pub range: TextRange,
    pub items: Vec<Completion>,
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

/// Needs neither a run nor, except after a record and a dot, any type.
pub fn completions(db: &Database, offset: TextSize) -> Completions {
    let Some(place) = Place::at(db, offset) else { return Completions::default() };
    let mut items: Vec<_> =
        candidates(db, &place, &db.text()[place.typed]).take(MAX_ITEMS + 1).collect();
    let is_incomplete = items.len() > MAX_ITEMS;
    items.truncate(MAX_ITEMS);
    Completions { range: place.typed, items, is_incomplete }
}

/// Those of the item `label` of the completions for the name that starts at `offset`.
pub fn completion_details(
    db: &Database,
    runner: Option<&Runner>,
    offset: TextSize,
    label: &str,
) -> Details {
    let place = Place::at(db, offset);
    let item = place.and_then(|place| candidates(db, &place, label).find(|it| it.label == label));
    item.map(|it| it.details(db, runner)).unwrap_or_default()
}

fn candidates<'a>(
    db: &'a Database,
    place: &Place,
    typed: &'a str,
) -> impl Iterator<Item = Completion> + use<'a> {
    let rank =
        move |name: &str| likeness(typed, name).filter(|_| !syntax::operator::is_operator(name));
    let names =
        place.namespaces().iter().flat_map(|it| names(db, place, *it, |name| rank(name).is_some()));
    let mut names: Vec<_> = place
        .fields(db)
        .into_iter()
        .chain(names)
        .filter_map(|it| Some((rank(it.name)?, it)))
        .collect();
    // Across namespaces too, the file's own come before the library's.
    names.sort_by_cached_key(|(likeness, it)| {
        (*likeness, it.local.is_none(), it.phrase.module(db) != hir::ModuleId::File)
    });
    let scattered = names.split_off(names.partition_point(|it| it.0 == Likeness::Prefix));
    let completions = move |names: Vec<(Likeness, Visible<'a>)>| {
        unhidden(names.into_iter().map(|it| it.1)).filter_map(move |it| {
            let symbol = it.symbol(db)?;
            Some(Completion {
                label: it.name.to_string(),
                kind: Kind::of(db, &symbol),
                symbol: Some(symbol),
            })
        })
    };

    let word = |kind| move |label: &str| Completion { label: label.to_owned(), kind, symbol: None };
    let unread = place.unread_names(db).into_iter().map(word(Kind::Variable));
    let takes_modules =
        place.module.is_none() && !matches!(place.expects, Expects::NewName | Expects::Field);
    let modules = LibraryModule::all()
        .filter(|_| takes_modules)
        .map(LibraryModule::name)
        .map(word(Kind::Module));
    let keywords = place.keywords().iter().copied().map(word(Kind::Keyword));
    let is_typed = move |it: &Completion| it.label.starts_with(typed);
    let unread: Vec<_> = unread
        .filter(is_typed)
        .filter(|it| names.iter().all(|name| *name.1.name != it.label))
        .collect();
    let words: Vec<_> = modules.chain(keywords).filter(is_typed).collect();
    unread.into_iter().chain(completions(names)).chain(words).chain(completions(scattered))
}

/// Those of one namespace, from the nearest.
fn names<'a>(
    db: &'a Database,
    place: &Place,
    namespace: Namespace,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<Visible<'a>> {
    if let Some(module) = place.module {
        return in_library(db, module, namespace);
    }
    let Place { phrase, offset, .. } = *place;
    let mut names = Vec::new();
    if let Some(offset) = offset {
        names.extend(locals(db, phrase, offset).into_iter().filter(|it| it.namespace == namespace));
        let opens = hir::source_map(db, phrase).opens.iter().rev();
        let opens = opens.filter(|(_, range)| range.contains_inclusive(offset));
        names.extend(
            opens.take(LibraryModule::all().len()).flat_map(|it| in_library(db, it.0, namespace)),
        );
    }
    // A type can name itself.
    let sees_own = offset.is_none() || namespace == Namespace::Type;
    let position = hir::module_scope(db, db.file()).position(phrase).unwrap_or(0);
    names.extend(globals(db, position + usize::from(sees_own), namespace, is_wanted));
    names.extend(
        hir::open_modules(db, phrase).into_iter().flat_map(|it| in_library(db, it, namespace)),
    );
    names
}

impl Completion {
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
