//! What each function of a phrase takes from outside itself.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Body, Db, Expr, ExprId, Phrase, Variable, body};

/// Nested functions each capture what the innermost uses, so a phrase's captures can grow with the
/// square of its size. One with more than this is not run.
const MAX_CAPTURES: usize = 16_000_000;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct FreeVariables(FxHashMap<ExprId, Vec<Variable>>);

impl FreeVariables {
    /// Those from other phrases first, then those of this one in the order in which they are bound.
    pub fn of(&self, function: ExprId) -> &[Variable] {
        self.0.get(&function).map_or(&[], Vec::as_slice)
    }
}

#[salsa::tracked]
pub fn free_variables(db: &dyn Db, phrase: Phrase) -> Arc<FreeVariables> {
    Arc::new(collect(body(db, phrase)))
}

fn collect(body: &Body) -> FreeVariables {
    let mut free = FreeVariables::default();
    if !are_too_many(body) {
        for_each_capture(body, |variable, functions| {
            functions.iter().for_each(|it| free.0.entry(*it).or_default().push(variable));
        });
    }
    free.0.values_mut().for_each(|variables| variables.sort());
    free
}

pub(crate) fn are_too_many(body: &Body) -> bool {
    let mut count = 0;
    if body.exprs.len() > MAX_CAPTURES.isqrt() {
        for_each_capture(body, |_, functions| count += functions.len());
    }
    count > MAX_CAPTURES
}

/// Calls `found` for each use of a variable, with the functions that it is the first to make capture it.
fn for_each_capture(body: &Body, mut found: impl FnMut(Variable, &[ExprId])) {
    let mut last_uses = FxHashMap::default();
    let mut around: Vec<ExprId> = Vec::new();
    for (id, expr) in body.exprs.iter() {
        while around.pop_if(|function| !body.contains(*function, id)).is_some() {}
        if expr.is_function() {
            around.push(id);
        }
        let Expr::Var(variable) = *expr else { continue };
        let owner = match variable {
            Variable::Local(binding) => body[binding].function,
            Variable::Outer(_) => None,
        };
        // Ids are in pre-order, so a function that starts before the last use holds that one too.
        let known = last_uses.insert(variable, id).max(owner);
        found(variable, &around[around.partition_point(|function| Some(*function) <= known)..]);
    }
}
