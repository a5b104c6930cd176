//! The helpers that the tests share.

mod advice;
mod coverage;
mod declarations;
mod inference;
mod messages;
mod queries;
mod slips;

use std::fmt::Write;

use expect_test::Expect;
use hir::library::LibraryModule;
use hir::settings::FileKind;
use hir::{Database, Db, ModuleId};

/// What a toplevel would say of each phrase, without values: types, and the codes of diagnostics.
fn session(text: &str, kind: FileKind) -> String {
    let db = Database::new(text, kind);
    let mut out = String::new();
    for (phrase, _) in db.phrases() {
        let body = hir::body(&db, phrase);
        for diagnostic in crate::diagnostics(&db, phrase) {
            writeln!(out, "{}[{}]", diagnostic.severity.name(), diagnostic.code.name()).unwrap();
        }
        for name in body.globals().map(|it| &body[it].name) {
            out.extend(crate::global_type(&db, phrase, name).map(|ty| format!("{name} : {ty}\n")));
        }
        out.extend(crate::result_type(&db, phrase).map(|ty| format!("- : {ty}\n")));
        out.extend(crate::declaration(&db, phrase).map(|text| text + "\n"));
    }
    out
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&session(text, FileKind::OCaml));
}

/// Each diagnostic in full, with the code that it and its labels point at, and each fix applied.
fn explained(text: &str, kind: FileKind) -> String {
    let db = Database::new(text, kind);
    let mut out = String::new();
    for (phrase, start) in db.phrases() {
        for it in crate::diagnostics(&db, phrase) {
            let (severity, code, place) =
                (it.severity.name(), it.code.name(), &text[it.range + start]);
            writeln!(out, "{severity}[{code}] «{place}»: {}", it.message).unwrap();
            for label in &it.labels {
                let place = &text[db.file_range(label.span).unwrap()];
                writeln!(out, "  «{place}»: {}", label.message).unwrap();
            }
            out.extend(it.help.iter().map(|help| format!("  help: {help}\n")));
            for fix in &it.fixes {
                let mut edits = fix.edits.clone();
                edits.sort_by_key(|(range, _)| (range.start(), range.end()));
                let mut fixed = text.to_owned();
                for (range, inserted) in edits.iter().rev() {
                    fixed.replace_range(std::ops::Range::<usize>::from(*range + start), inserted);
                }
                let (before, after) = (count_findings(text, kind), count_findings(&fixed, kind));
                assert!(after < before, "{fixed}");
                let changed = fixed.lines().zip(text.lines()).filter(|(new, old)| new != old);
                out.extend(changed.map(|(line, _)| format!("  fix: {}\n", line.trim())));
            }
        }
    }
    out
}

fn count_findings(text: &str, kind: FileKind) -> usize {
    let db = Database::new(text, kind);
    let count = |(phrase, _): (hir::Phrase, _)| {
        crate::diagnostics(&db, phrase).len() + 100 * phrase.syntax(&db).errors().len()
    };
    db.phrases().map(count).sum()
}

fn check_messages(text: &str, expected: Expect) {
    expected.assert_eq(&explained(text, FileKind::OCaml));
}

#[test]
fn the_library_is_well_typed() {
    let db = Database::new("", FileKind::OCaml);
    for module in LibraryModule::all() {
        for phrase in db.module(ModuleId::Library(module)).phrases(&db) {
            let (body, text) = (hir::body(&db, *phrase), phrase.syntax(&db).syntax());
            assert_eq!(crate::diagnostics(&db, *phrase), [], "{text}");
            for name in body.globals().map(|it| &body[it].name) {
                let ty = crate::global_type(&db, *phrase, name);
                assert!(ty.is_some_and(|it| !it.contains("'_") || name.starts_with('_')), "{text}");
            }
        }
    }
}
