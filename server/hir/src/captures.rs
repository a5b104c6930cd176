//! What each function of a phrase takes from outside itself.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Body, Db, Expr, ExprId, Phrase, Variable, body};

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
    let mut seen = FxHashSet::default();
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
        for function in around.iter().rev().copied() {
            // A function that already has the variable has told the functions around it.
            if Some(function) == owner || !seen.insert((function, variable)) {
                break;
            }
            free.0.entry(function).or_default().push(variable);
        }
    }
    free.0.values_mut().for_each(|variables| variables.sort());
    free
}
