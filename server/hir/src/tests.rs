//! Tests of lowering, printing and incrementality. Diagnostics are tested through `ide`.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use expect_test::expect;
use syntax::TextRange;

use crate::library::LibraryModule;
use crate::settings::{FileKind, Order, Overrides};
use crate::*;

fn first_phrase(text: &str) -> (Database, Phrase) {
    let db = Database::new(text, FileKind::NanoCaml);
    let (phrase, _) = db.phrase_at(0.into());
    (db, phrase)
}

fn printed(text: &str) -> String {
    let (db, phrase) = first_phrase(text);
    assert_eq!(phrase.syntax(&db).errors(), [], "{text}");
    let body = body(&db, phrase);
    let Item::Expr(expr) = body.item else { panic!("{text} is no expression") };
    print::expr(body, expr)
}

#[test]
fn code_prints_with_the_fewest_parentheses() {
    for text in [
        "a - (b - c) - d * (e + f)",
        "(fun x -> x) (f (-1)) !(r.a) !r.a",
        "λx y. \\z. (x :: y) :: z",
        "(if a then b) + (let x = 1 in x) + if a then b else c",
        "if a then (if b then c) else d; (fun x -> x); e",
        "match a with A -> (match b with _ -> 1) | B (Some x :: _ as l) when x -> function _ -> 2",
        "{r with a = (fun x -> x); b = -(f x + 1)}.a <- a.(0).[1]",
        "fun (f : (int -> 'a) * int list -> (int, _) t) -> List.(( * ) ! !f)",
    ] {
        assert_eq!(printed(text), text);
    }
    assert_eq!(printed("((f) (x)) (((1)+(2*3)))"), "f x (1 + 2 * 3)");
}

#[test]
fn free_variables_are_in_binding_order() {
    let (db, phrase) = first_phrase("let a = 1 in let b = 2 in fun x -> fun y -> g b x a y");
    let body = body(&db, phrase);
    let functions = body.exprs.iter().filter(|(_, expr)| expr.is_function());
    let names = |function| {
        let free = free_variables(&db, phrase).of(function).iter();
        free.map(|it| body.variable_name(*it).as_str()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(functions.map(|(id, _)| names(id)).collect::<Vec<_>>(), ["g a b", "g a b x"]);
}

#[test]
fn the_library_has_no_scope_errors() {
    let (db, _) = first_phrase("");
    for module in LibraryModule::all() {
        for phrase in db.module(ModuleId::Library(module)).phrases(&db) {
            let mut found = scope_diagnostics(&db, *phrase).to_vec();
            found.retain(|it| it.severity != syntax::Severity::Hint);
            assert_eq!(found, [], "{}", phrase.syntax(&db).syntax());
        }
    }
}

#[test]
fn a_flag_beats_the_comment_which_beats_the_editor() {
    let (mut db, _) = first_phrase("(* nanocaml: order = right, fuel=5 *) 1");
    let editor = Overrides { order: Some(Order::LeftToRight), ..Overrides::default() };
    db.configure(editor, Overrides { fuel: Some(7), ..Overrides::default() });
    assert_eq!((db.settings().order, db.settings().fuel), (Order::RightToLeft, Some(7)));
}

/// The queries that run again when `inserted` goes in before the first `marker`.
fn queries_after_edit(marker: &str, inserted: &str) -> String {
    let text: String =
        (1..20).map(|n| format!("let f{n} x = f{} x + {n} * 1000\n", n - 1)).collect();
    let text = format!("let f0 x = x\n{text}");
    let counts = Arc::new(Mutex::new(BTreeMap::<String, usize>::new()));
    let shared = counts.clone();
    let count = move |query: &str| *shared.lock().unwrap().entry(query.into()).or_default() += 1;
    let mut db = Database::observed(&text, FileKind::NanoCaml, count);
    let check = |db: &Database| db.phrases().for_each(|it| _ = scope_diagnostics(db, it.0));
    check(&db);
    counts.lock().unwrap().clear();
    db.edit(TextRange::empty(text.find(marker).unwrap().try_into().unwrap()), inserted);
    check(&db);
    format!("{:?}", counts.lock().unwrap())
}

#[test]
fn an_edit_inside_a_phrase_redoes_that_phrase() {
    expect![[
        r#"{"body": 1, "hidden_globals": 1, "lower": 1, "resolve": 1, "scope_diagnostics": 1}"#
    ]]
    .assert_eq(&queries_after_edit("10 *", "7"));
}

#[test]
fn a_syntax_error_redoes_only_its_phrase() {
    expect![[r#"{"body": 1, "lower": 1, "resolve": 1, "scope_diagnostics": 1}"#]]
        .assert_eq(&queries_after_edit("10 *", "let y = ) in "));
}

#[test]
fn a_new_first_phrase_lowers_and_checks_no_other() {
    expect![[r#"{"body": 2, "hidden_globals": 21, "lower": 2, "module_scope": 1, "resolve": 20, "scope_diagnostics": 2}"#]].assert_eq(&queries_after_edit("let f0", "let first = 1\n"));
}
