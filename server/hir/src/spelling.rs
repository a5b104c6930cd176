//! Guesses at the name that a misspelt one was meant to be.

use syntax::operator::is_operator;

use crate::*;

/// How many of a module's names are candidates: those nearest in the alphabet. With all of them, a
/// file that is full of unbound names would take quadratic time.
const MAX_CANDIDATES: usize = 500;

/// The candidate that `name` is most likely a misspelling of. The earliest wins a tie.
pub fn closest_name<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    let allowed = match length {
        0..=1 => return None,
        2..=4 => 1,
        5..=8 => 2,
        9..=64 => 3,
        _ => return None,
    };
    let plausible =
        candidates.filter(|it| it.chars().count().abs_diff(length) <= allowed && !is_operator(it));
    let scored = plausible.map(|candidate| (strsim::osa_distance(name, candidate), candidate));
    scored
        .filter(|(distance, _)| (1..=allowed).contains(distance))
        .min_by_key(|it| it.0)
        .map(|it| it.1)
}

/// The names in scope at `phrase` that `reference` may be a slip for: the file's own, then the library's.
pub fn spelling_candidates<'db>(
    db: &'db dyn Db,
    phrase: Phrase,
    reference: &Reference,
) -> Vec<&'db Name> {
    let Reference { namespace, qualifier, name } = reference;
    if matches!(qualifier, Qualifier::Written(_) | Qualifier::Implied(_)) {
        return visible_names(db, phrase, *namespace, qualifier);
    }
    let module = db.module(phrase.module(db));
    let position = module_scope(db, module).position(phrase).unwrap_or(0);
    let all = sorted_names(db, module, *namespace);
    let end = all.partition_point(|(other, _)| other < name) + MAX_CANDIDATES / 2;
    let near =
        all.iter().skip(end.min(all.len()).saturating_sub(MAX_CANDIDATES)).take(MAX_CANDIDATES);
    let own = near.filter(|(_, defined)| *defined < position).map(|(name, _)| name);
    let opened =
        open_modules(db, phrase).into_iter().map(|it| Qualifier::Implied(it.name().into()));
    own.chain(opened.flat_map(|it| visible_names(db, phrase, *namespace, &it))).collect()
}

/// Each with the position of its first definition.
#[salsa::tracked(returns(deref))]
fn sorted_names(db: &dyn Db, module: Module, namespace: Namespace) -> Vec<(Name, usize)> {
    let first_definitions = module_scope(db, module).first_definitions(namespace);
    let mut names: Vec<_> =
        first_definitions.map(|(name, position)| (name.clone(), position)).collect();
    names.sort_unstable();
    names
}
