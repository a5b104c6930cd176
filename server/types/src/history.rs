//! What all the phrases before one have done to weak variables, as in a toplevel session.
//!
//! The phrases are summed up in aligned blocks whose lengths are powers of two, so any prefix of
//! the file is a few blocks and a short rest.

use hir::{Db, Module, ModuleId, Phrase, module_scope};
use rustc_hash::FxHashMap;

use crate::check::{checked, signature};
use crate::graph::{Type, WeakId};

const SHORTEST_BLOCK: usize = 32;

#[derive(Debug, Default, PartialEq, Eq)]
struct Block {
    weak_count: u32,
    /// The phrase that solved each variable.
    solvers: FxHashMap<WeakId, Phrase>,
}

/// Brings the phrases before `phrase` up to date, from the first. Salsa recurses on the host stack,
/// so asking straight for the last of a long chain of definitions would overflow it.
pub(crate) fn catch_up(db: &dyn Db, phrase: Phrase) {
    if phrase.module(db) == ModuleId::File {
        prefix(db, phrase).0.for_each(drop);
    }
}

/// What `id` was fixed to before `phrase`. A query of its own, so that a phrase depends on the
/// variables that it meets, and not on the phrases in between.
#[salsa::tracked(returns(as_ref))]
pub(crate) fn weak_solution(db: &dyn Db, phrase: Phrase, id: WeakId) -> Option<Type> {
    let (blocks, rest) = prefix(db, phrase);
    let in_blocks = blocks.filter_map(|block| block.solvers.get(&id));
    in_blocks.chain(rest).find_map(|it| signature(db, *it).solved.get(&id)).cloned()
}

/// The `n` of `'_weakn`.
pub(crate) fn weak_number(db: &dyn Db, id: WeakId) -> u32 {
    let (blocks, rest) = prefix(db, id.phrase);
    let in_blocks: u32 = blocks.map(|block| block.weak_count).sum();
    in_blocks + rest.iter().map(|it| checked(db, *it).weak_count).sum::<u32>() + id.index + 1
}

#[salsa::tracked(returns(copy))]
pub(crate) fn is_later(db: &dyn Db, phrase: Phrase, than: Phrase) -> bool {
    let scope = module_scope(db, db.module(than.module(db)));
    scope.position(phrase) > scope.position(than)
}

fn prefix(db: &dyn Db, phrase: Phrase) -> (impl Iterator<Item = &Block>, &[Phrase]) {
    let module = db.module(phrase.module(db));
    let position = module_scope(db, module).position(phrase).unwrap_or(0);
    let end = position - position % SHORTEST_BLOCK;
    let mut start = 0;
    let blocks = std::iter::from_fn(move || {
        let length = 1 << (end - start).checked_ilog2()?;
        start += length;
        Some(block(db, module, start - length, length))
    });
    (blocks, &module.phrases(db)[end..position])
}

#[salsa::tracked]
fn block(db: &dyn Db, module: Module, start: usize, length: usize) -> Block {
    let phrases = module.phrases(db);
    let mut whole = Block::default();
    if length > SHORTEST_BLOCK {
        for start in [start, start + length / 2] {
            let half = block(db, module, start, length / 2);
            whole.weak_count += half.weak_count;
            whole.solvers.extend(&half.solvers);
        }
        return whole;
    }
    for phrase in phrases.iter().skip(start).take(length) {
        let checked = checked(db, *phrase);
        whole.weak_count += checked.weak_count;
        whole.solvers.extend(checked.signature.solved.keys().map(|id| (*id, *phrase)));
    }
    whole
}
