//! The order of the offers: what has the type that is needed comes first.

use hir::{Database, Name, Namespace};
use rustc_hash::FxHashMap;
use types::{Expectation, Fit};

use super::candidates::{Candidate, Origin};
use super::hole::Hole;
use super::place::{Expects, Place};
use crate::visible::Visible;
use crate::{Kind, likeness};

/// How many of the file's variables have their types looked at, and how many of the library's.
const MAX_TYPED: usize = 100;

/// From the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Relevance {
    FittingLocal,
    /// A constructor or a field of the type that is needed, by its position in that type.
    FittingMember(usize),
    FittingGlobal,
    /// A local variable whose type nothing has decided yet.
    UndecidedLocal,
    /// A function of the file whose result fits.
    FittingResult,
    FittingLibrary,
    /// A constructor that fits, but whose values all go to earlier cases.
    Covered(usize),
    Local,
    Global,
    Keyword,
    Library,
    Unlikely,
}

/// The very word that was typed comes first, so that accepting it changes nothing.
pub(super) fn sort(db: &Database, place: &Place, typed: &str, candidates: &mut [Candidate]) {
    let key = |it: &Candidate| (it.label != typed, likeness(typed, it.label), it.relevance);
    candidates.sort_by_cached_key(key);
    if candidates.len() > 1
        && matches!(place.expects, Expects::Expression | Expects::Pattern)
        && let Some(hole) = Hole::of_word(db, place)
    {
        promote_fitting(db, &hole, candidates);
        candidates.sort_by_cached_key(key);
    }
}

fn promote_fitting(db: &Database, hole: &Hole, candidates: &mut [Candidate]) {
    let Some(mut expectation) = hole.expectation(db) else { return };
    let members = expectation.needed().member_names(db, hole.phrase);
    let positions: FxHashMap<_, _> = members.into_iter().zip(0..).collect();
    let variables = hole.variables();
    let (mut own_budget, mut library_budget) = (MAX_TYPED, MAX_TYPED);
    for candidate in candidates {
        let budget = match candidate.relevance {
            Relevance::Library => &mut library_budget,
            _ => &mut own_budget,
        };
        let promoted = match candidate.origin {
            Origin::Name(name) if name.namespace == Namespace::Constructor => {
                of_constructor(db, &mut expectation, &positions, name)
            }
            Origin::Word(Kind::Keyword) if matches!(candidate.label, "true" | "false") => {
                expectation.is_bool().then_some(Relevance::FittingLibrary)
            }
            Origin::Word(Kind::Keyword | Kind::Module) => None,
            _ if *budget == 0 => None,
            origin => {
                *budget -= 1;
                // The draft knows its own variables better than the half-typed phrase does.
                let fit = match (variables.get(candidate.label), origin) {
                    (Some(binding), _) if candidate.relevance == Relevance::Local => {
                        Some(expectation.fit_of_binding(*binding))
                    }
                    (_, Origin::Name(name)) => {
                        name.symbol(db).and_then(|it| it.ty(db)).map(|ty| expectation.fit(&ty))
                    }
                    (_, Origin::Word(_)) => None,
                };
                fit.and_then(|fit| of_variable(candidate.relevance, fit))
            }
        };
        candidate.relevance = promoted.unwrap_or(candidate.relevance);
    }
}

/// It goes by its name, since types choose among constructors of one name.
fn of_constructor(
    db: &Database,
    expectation: &mut Expectation,
    positions: &FxHashMap<Name, usize>,
    constructor: Visible,
) -> Option<Relevance> {
    let position = match positions.get(constructor.name) {
        Some(position) => *position,
        None if expectation.is_exception() && is_exception(db, constructor) => 0,
        None => return None,
    };
    if expectation.is_covered(constructor.phrase, constructor.name) {
        return Some(Relevance::Covered(position));
    }
    Some(Relevance::FittingMember(position))
}

fn is_exception(db: &Database, constructor: Visible) -> bool {
    matches!(hir::body(db, constructor.phrase).item, hir::Item::Exception(_))
}

fn of_variable(relevance: Relevance, fit: Fit) -> Option<Relevance> {
    match (relevance, fit) {
        (Relevance::Library, Fit::AsItIs | Fit::AfterArguments) => Some(Relevance::FittingLibrary),
        (Relevance::Local, Fit::AsItIs) => Some(Relevance::FittingLocal),
        (Relevance::Local, Fit::Undecided) => Some(Relevance::UndecidedLocal),
        (_, Fit::AsItIs) => Some(Relevance::FittingGlobal),
        (_, Fit::AfterArguments) => Some(Relevance::FittingResult),
        (_, Fit::Undecided | Fit::No) => None,
    }
}
