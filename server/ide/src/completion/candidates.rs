//! All that could be offered at a place, each kind from the nearest.

use hir::library::LibraryModule;
use hir::{Database, ModuleId, Namespace};
use rustc_hash::{FxHashMap, FxHashSet};

use super::place::{Expects, Place};
use super::rank::Relevance;
use super::{fields, keywords};
use crate::visible::{Visible, globals, in_library, locals};
use crate::{Kind, likeness};

pub(super) struct Candidate<'a> {
    pub label: &'a str,
    pub origin: Origin<'a>,
    pub relevance: Relevance,
}

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    Name(Visible<'a>),
    /// A keyword, a module, or a name that the tokens bind but the tree of a broken phrase lacks.
    Word(Kind),
}

/// Those that answer to `typed`. No label comes twice, and no field that is already given.
pub(super) fn candidates<'a>(
    db: &'a Database,
    place: &Place<'a>,
    typed: &str,
) -> Vec<Candidate<'a>> {
    let is_wanted =
        |name: &str| answers_to(place, typed, name) && !syntax::operator::is_operator(name);
    let given = fields::given(db, place);
    let mut all = Vec::new();
    for field in fields::of_known_record(db, place, &given) {
        all.push(Candidate {
            relevance: Relevance::FittingMember(0),
            ..Candidate::name(db, field)
        });
    }
    for namespace in place.namespaces() {
        let names = names(db, place, *namespace, is_wanted);
        all.extend(unread_names(place, *namespace, &names));
        all.extend(names.into_iter().map(|it| Candidate::name(db, it)));
    }
    all.retain(|it| is_wanted(it.label));
    if place.may_be_record_base() {
        all.retain(|it| it.is_field() || it.relevance != Relevance::Library);
        for base in all.iter_mut().filter(|it| !it.is_field()) {
            base.relevance = Relevance::Unlikely;
        }
    }

    let mut words = Vec::new();
    // Even where it cannot stand, a whole keyword is what Enter must find focused.
    let whole = keywords::all().find(|it| *it == typed);
    for keyword in whole.into_iter().chain(keywords::at(db, place)) {
        words.push(Candidate::word(keyword, Kind::Keyword, Relevance::Keyword));
    }
    if !place.is_qualified() && !matches!(place.expects, Expects::Field | Expects::Keyword) {
        let modules = LibraryModule::all().map(LibraryModule::name);
        words.extend(modules.map(|it| Candidate::word(it, Kind::Module, Relevance::Unlikely)));
    }
    all.extend(words.into_iter().filter(|it| it.label.starts_with(typed)));

    let mut seen: FxHashSet<_> = given.into_iter().collect();
    seen.reserve(all.len());
    all.retain(|it| seen.insert(it.label));
    all
}

impl<'a> Candidate<'a> {
    fn name(db: &Database, name: Visible<'a>) -> Candidate<'a> {
        let relevance = match (name.local, name.phrase.module(db)) {
            (Some(_), _) => Relevance::Local,
            (None, ModuleId::File) => Relevance::Global,
            (None, _) => Relevance::Library,
        };
        Candidate { label: name.name, origin: Origin::Name(name), relevance }
    }

    pub fn word(label: &'a str, kind: Kind, relevance: Relevance) -> Candidate<'a> {
        Candidate { label, origin: Origin::Word(kind), relevance }
    }

    fn is_field(&self) -> bool {
        matches!(self.origin, Origin::Name(it) if it.namespace == Namespace::Field)
    }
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

/// What the tokens of a broken phrase bind, from the nearest. One that the tree has too, among
/// `known`, comes with its symbol.
fn unread_names<'a>(
    place: &Place<'a>,
    namespace: Namespace,
    known: &[Visible<'a>],
) -> Vec<Candidate<'a>> {
    let (bound, kind) = match namespace {
        _ if !place.nesting.is_broken || place.is_qualified() => return Vec::new(),
        Namespace::Value => (place.nesting.variables(), Kind::Variable),
        Namespace::Type => (place.nesting.declared_types().to_vec(), Kind::Type),
        _ => return Vec::new(),
    };
    let own = known.iter().rev().filter(|it| it.phrase == place.phrase);
    let own: FxHashMap<_, _> = own.map(|it| (it.name.as_str(), *it)).collect();
    let candidate = |label: &'a str| {
        let origin = own.get(label).map_or(Origin::Word(kind), |it| Origin::Name(*it));
        Candidate { label, origin, relevance: Relevance::Local }
    };
    bound.into_iter().map(candidate).collect()
}

/// One letter occurs in most names, so the first must start the name. Among a module's few members,
/// it may start a later part, as in `List.left`.
fn answers_to(place: &Place, typed: &str, name: &str) -> bool {
    let Some(first) = typed.bytes().next().filter(|_| !name.starts_with(typed)) else {
        return true;
    };
    let parts = if place.is_qualified() { usize::MAX } else { 1 };
    let mut starts = name.split('_').take(parts).filter_map(|part| part.bytes().next());
    starts.any(|it| it.eq_ignore_ascii_case(&first)) && likeness(typed, name).is_some()
}
