//! The helpers that the tests share.

mod inference;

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
