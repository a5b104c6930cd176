//! Syntax trees to core terms, with their scopes and free variables.
//!
//! | Query | From a phrase to |
//! | --- | --- |
//! | [`exports`] | the names that it defines |
//! | [`body`], [`source_map`] | its terms with local names resolved, and where each is written |
//! | [`resolve`] | the definition behind each name that it takes from outside |
//! | [`free_variables`] | what each of its functions captures |
//! | [`scope_diagnostics`] | its syntax and scope diagnostics |
//!
//! Invariants:
//! - No query sees an offset into the file, and a [`Body`] holds no position at all. So an edit
//!   redoes only what it changed.
//! - The library is NanoCaml source, and goes through the same queries as the user's file.

mod captures;
mod check;
mod database;
mod declaration;
mod defined;
mod diagnostic;
mod draft;
mod enclosed;
mod interface;
pub mod library;
mod lower;
pub mod print;
mod resolution;
mod scope;
pub mod settings;
mod source_map;
mod spelling;
mod terms;
pub mod tree;

#[cfg(test)]
mod tests;

pub use captures::{FreeVariables, free_variables};
pub use check::{Respelling, hidden_binding, is_misread, respelling, scope_diagnostics};
pub use database::{Database, Db, Module, ModuleId, Phrase};
pub use declaration::*;
pub use diagnostic::{Diagnostic, Fix, Label, Span};
pub use draft::Draft;
pub use interface::{Exports, Namespace, Opened, exports};
pub use lower::{body, source_map};
pub use resolution::{
    Definition, Resolution, Resolved, library_scope, lookup, open_modules, resolve, visible_names,
};
pub use scope::{ModuleScope, module_scope};
pub use source_map::SourceMap;
pub use spelling::{closest_name, spelling_candidates};
pub use terms::*;

pub type Name = smol_str::SmolStr;
