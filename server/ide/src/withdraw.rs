//! In a toplevel, a definition that fails hides nothing.
//!
//! ```text
//! let x = 1 / 0    =>    let _kept = x;; let x = 1 / 0;; let x = _kept
//! ```
//!
//! The failed phrase itself has to stay: it may have stored a closure, whose errors point into it.

use hir::{Database, Phrase};
use syntax::TextRange;
use syntax::operator::standalone;

use crate::failure::item_range;
use crate::symbol::Symbol;
use crate::{Interrupt, Runner};

/// Gives each name of `failed`, the last phrase that ran, the meaning that it had before.
pub fn withdraw(db: &mut Database, runner: &mut Runner, failed: Phrase) {
    // The rules have put the failure in their environment, where no later phrase can see past it.
    if semantics::Session::is_needed(&db.settings()) {
        return;
    }
    let (body, item) = (hir::body(db, failed), item_range(db, failed));
    let names = body.globals().map(|binding| &body[binding].name);
    let hidden = names.filter(|name| Symbol::outer(db, failed, name).is_some());
    let bindings = |(index, name): (usize, &hir::Name)| {
        let (name, alias) = (standalone(name), format!("_kept'{:?}'{index}", item.start()));
        (format!("{alias} = {name}"), format!("{name} = {alias}"))
    };
    let (saved, restored): (Vec<_>, Vec<_>) = hidden.enumerate().map(bindings).unzip();
    if saved.is_empty() {
        return;
    }
    db.edit(TextRange::empty(item.end()), &format!(";; let {}", restored.join(" and ")));
    db.edit(TextRange::empty(item.start()), &format!("let {};; ", saved.join(" and ")));
    runner.append(db, runner.fuel);
    let never = Interrupt::default();
    _ = (runner.run_next(&never), runner.run_next(&never));
}
