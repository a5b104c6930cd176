//! Whether two types are one and the same, however they are stored and spelt.
//!
//! `int -> int` may be a graph with one node for `int` or with two, depending on how inference came
//! by it, and an alias is the type that it stands for.

use hir::{Db, Phrase};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Head, Type};
use crate::solver::Solver;

/// General variables may have other names, as long as they pair up one to one.
pub(crate) fn are_equivalent(db: &dyn Db, phrase: Phrase, left: &Type, right: &Type) -> bool {
    let mut solver = Solver::new(db, phrase, 0);
    let mut pending = vec![(solver.import(left, &[]), solver.import(right, &[]))];
    let mut seen = FxHashSet::default();
    let mut to_right = FxHashMap::default();
    let mut to_left = FxHashMap::default();
    while let Some((mut left, mut right)) = pending.pop() {
        if !solver.spend(1) {
            return false;
        }
        if !seen.insert((left, right)) {
            continue;
        }
        if solver.graph[left].head != solver.graph[right].head {
            left = solver.expand(left);
            right = solver.expand(right);
        }
        let head = solver.graph[left].head;
        let left_parts = solver.graph.parts(left);
        let right_parts = solver.graph.parts(right);
        if head != solver.graph[right].head || left_parts.len() != right_parts.len() {
            return false;
        }
        if head == Head::Var {
            let is_paired = *to_right.entry(left).or_insert(right) == right
                && *to_left.entry(right).or_insert(left) == left;
            if !is_paired {
                return false;
            }
        }
        pending.extend(left_parts.iter().copied().zip(right_parts.iter().copied()));
    }
    !solver.is_exhausted()
}
