//! Orders the suspects from the likeliest, by the sum of the weights of their signs.
//! `docs/types.md` says how the weights are found.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Suspect;
use super::signs::those_that_hold;
use crate::graph::Site;
use crate::source::Source;

/// `cargo xtask blame --fit` writes the file.
static WEIGHTS: LazyLock<FxHashMap<&str, i32>> = LazyLock::new(|| {
    let weights = include_str!("weights.txt").lines().filter_map(|line| {
        let (sign, weight) = line.split_once(' ')?;
        Some((sign, weight.parse().ok()?))
    });
    weights.collect()
});

pub(super) fn rank(source: &Source, suspects: &mut [Suspect]) {
    compare(source, suspects);
    suspects.sort_by_cached_key(|suspect| {
        let weights = suspect.signs.iter().filter_map(|sign| WEIGHTS.get(sign.as_str()));
        std::cmp::Reverse(weights.sum::<i32>())
    });
}

/// Adds the signs that say how each suspect stands among the others.
fn compare(source: &Source, suspects: &mut [Suspect]) {
    let parent = |site| match site {
        Site::Expr(expr) => source.parent(expr).map(Site::Expr),
        _ => None,
    };
    let sites: FxHashSet<_> = suspects.iter().map(|it| it.site).collect();
    let mut children = FxHashMap::<Site, usize>::default();
    for parent in suspects.iter().filter_map(|it| parent(it.site)) {
        *children.entry(parent).or_default() += 1;
    }
    let start = |suspect: &Suspect| source.range(suspect.site).start();
    let first = suspects.iter().map(start).min();
    let last = suspects.iter().map(start).max();
    let fewest_left = suspects.iter().map(|it| it.left).min();
    let simplest = suspects.iter().map(|it| it.type_size).min();
    for suspect in suspects {
        let parent = parent(suspect.site);
        let signs = those_that_hold([
            ("parent-suspect", parent.is_some_and(|it| sites.contains(&it))),
            ("child-suspect", children.contains_key(&suspect.site)),
            ("sibling-suspect", parent.and_then(|it| children.get(&it)).is_some_and(|it| *it > 1)),
            ("first-in-text", Some(start(suspect)) == first),
            ("last-in-text", Some(start(suspect)) == last),
            ("fewest-left", Some(suspect.left) == fewest_left),
            ("simplest-types", Some(suspect.type_size) == simplest),
        ]);
        suspect.signs.extend(signs);
    }
}
