//! What a function will capture, as its code tells.

use hir::settings::Scoping;
use hir::{Database, ExprId, Phrase};

use crate::symbol::Symbol;

/// As in a printed closure, neither the library's names nor the function's own count.
pub(crate) fn captures(
    db: &Database,
    phrase: Phrase,
    function: ExprId,
) -> impl Iterator<Item = Symbol> {
    let is_lexical = db.file().settings(db).scope == Scoping::Lexical;
    let free = if is_lexical { hir::free_variables(db, phrase).of(function) } else { &[] };
    let is_captured = move |it: &Symbol| {
        !it.is_library(db) && (it.phrase() != phrase || it.value(db) != Some(function))
    };
    free.iter().filter_map(move |it| Symbol::of_variable(db, phrase, *it)).filter(is_captured)
}
