//! Helpers that run a program's last phrase under the settings that a test names.

mod agreement;
mod derivations;
mod limits;
mod recording;
mod reductions;
mod substitution;

use std::sync::Arc;

use eval::{Console, Interrupt, Mode, Program};
use hir::Database;
use hir::settings::{FileKind, Overrides};
use hir::tree::{AsWritten, Builder, Term};

use crate::{Inquiry, Subject};

const FUEL: u64 = 40_000_000;

/// `settings` are as in a `(* nanocaml: … *)` comment.
fn database(settings: &str, text: &str) -> Database {
    let mut flags = Overrides::default();
    for setting in settings.split_whitespace() {
        let (name, value) = setting.split_once('=').unwrap_or((setting, "on"));
        flags.set(name, value).unwrap();
    }
    let mut db = Database::new(text, FileKind::NanoCaml);
    db.configure(Overrides::default(), flags);
    db
}

fn last_phrase(db: &Database) -> hir::Phrase {
    let is_code = |it: &hir::Phrase| hir::body(db, *it).item != hir::Item::Nothing;
    db.phrases().map(|(phrase, _)| phrase).rfind(is_code).unwrap()
}

fn inquiry(settings: &str, text: &str) -> Inquiry {
    let db = database(settings, text);
    assert!(db.phrases().all(|it| !hir::body(&db, it.0).has_syntax_error), "{text}");
    let (program, subject) =
        (Arc::new(Program::new(&db, "test")), Subject::Phrase(last_phrase(&db)));
    Inquiry {
        program,
        subject,
        fuel: db.settings().fuel.unwrap_or(FUEL),
        interrupt: Interrupt::default(),
    }
}

/// The value or the cause of the failure, and the output.
type Observed = (Result<String, String>, String);

fn by_the_rules(settings: &str, text: &str) -> Observed {
    let evaluated = inquiry(settings, text).evaluate(1 << 16, true).unwrap().unwrap();
    (evaluated.result.map_err(|failure| format!("{:?}", failure.cause)), evaluated.output)
}

fn by_the_interpreter(settings: &str, text: &str) -> Observed {
    let (db, mut session) =
        (database(settings, text), eval::Session::new(Mode::Traced, Console::default()));
    session.load(Program::new(&db, "test"), FUEL);
    while session.run_next(&Interrupt::default()).unwrap().is_some() {}
    let outcome = session.outcome(last_phrase(&db)).unwrap().clone();
    let result = outcome.result.map(|sample| session.show(sample, 1 << 16));
    (result.map_err(|failure| format!("{:?}", failure.cause)), outcome.output)
}

fn parsed(text: &str) -> Term {
    let db = database("", text);
    let body = hir::body(&db, last_phrase(&db));
    assert!(!body.has_syntax_error, "{text}");
    let hir::Item::Expr(expr) = body.item else { panic!("{text} is no expression") };
    Builder { body, meanings: &mut AsWritten }.expr(expr)
}
