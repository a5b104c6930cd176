//! What an edit redoes, large inputs, and the types of terms.

use std::sync::{Arc, Mutex};

use expect_test::expect;
use hir::settings::FileKind;
use hir::{Database, Namespace, Phrase};
use syntax::{TextRange, TextSize};

use super::session;
use crate::{Shape, Type};

fn place(text: &str, marker: &str) -> TextRange {
    TextRange::at(text.find(marker).unwrap().try_into().unwrap(), TextSize::of(marker))
}

/// How many phrases are inferred again when `old` becomes `new`.
fn inferred_after_edit(text: &str, old: &str, new: &str) -> usize {
    let count = Arc::new(Mutex::new(0));
    let shared = count.clone();
    let observer = move |query: &str| *shared.lock().unwrap() += usize::from(query == "checked");
    let mut db = Database::observed(text, FileKind::OCaml, observer);
    let check = |db: &Database| db.phrases().for_each(|it| _ = crate::diagnostics(db, it.0));
    check(&db);
    *count.lock().unwrap() = 0;
    db.edit(place(text, old), new);
    check(&db);
    *count.lock().unwrap()
}

fn chain(length: usize) -> String {
    let links = (1..length).map(|n| format!("let f{n} x = f{} x + {n}\n", n - 1));
    format!("let f0 x = x + 0\n{}", links.collect::<String>())
}

#[test]
fn an_edit_infers_only_phrases_whose_inputs_changed() {
    let text = chain(100) + "let unused = 'a'\nlet user = unused\n";
    assert_eq!(inferred_after_edit(&text, "+ 50", "+ 5"), 1);
    assert_eq!(inferred_after_edit(&text, "+ 50", "+  50"), 0);
    assert_eq!(inferred_after_edit(&text, "'a'", "()"), 2);
    assert_eq!(inferred_after_edit(&text, "let f0", "let first = 1\nlet f0"), 1);
}

#[test]
fn a_weak_variable_ties_together_only_the_phrases_that_meet_it() {
    let text = format!("let r = ref []\nlet () = r := [0]\n{}let last = !r\n", chain(100));
    assert_eq!(inferred_after_edit(&text, "+ 50", "+ 5"), 1);
    assert_eq!(inferred_after_edit(&text, "[0]", "['a']"), 2);
    assert!(session(&text, FileKind::OCaml).ends_with("last : int list\n"));
}

#[test]
fn the_end_of_a_long_chain_needs_little_stack() {
    let text = chain(10_000);
    let mut db = Database::new(&text, FileKind::OCaml);
    let last_type =
        |db: &Database| crate::global_type(db, db.phrases().nth(9_999).unwrap().0, "f9999");
    assert_eq!(last_type(&db).as_deref(), Some("int -> int"));
    db.edit(place(&text, "x + 0"), "0");
    assert_eq!(last_type(&db).as_deref(), Some("'a -> int"));
}

#[test]
fn exponential_types_are_abridged_or_given_up() {
    let doubling = |n: usize| format!("let f{n} x = f{0} (f{0} x)\n", n - 1);
    let text = format!("let f0 x = (x, x)\n{}", (1..30).map(doubling).collect::<String>());
    let printed = session(&text, FileKind::OCaml);
    assert_eq!(printed.matches("warning[type-limit]").count(), 1);
    assert!(printed.contains("...") && printed.lines().all(|line| line.len() < 10_000));
}

#[test]
fn large_terms_are_typed() {
    let items = "0; ".repeat(100_000);
    let lets = "let x = x + 1 in ".repeat(2_000);
    let text = format!("let a = [{items}]\nlet b x = {lets} x\nlet c x = {lets} x ^ x");
    let run = move || session(&text, FileKind::OCaml);
    let thread = std::thread::Builder::new().stack_size(syntax::THREAD_STACK_SIZE).spawn(run);
    expect![[r#"
        a : int list
        b : int -> int
        error[type-mismatch]
    "#]]
    .assert_eq(&thread.unwrap().join().unwrap());
}

fn last_phrase(text: &str) -> (Database, Phrase, TextSize) {
    let db = Database::new(text, FileKind::OCaml);
    let (phrase, start) = db.phrase_at(TextSize::of(text) - TextSize::from(1));
    (db, phrase, start)
}

#[test]
fn terms_use_the_variable_names_of_their_definition() {
    let text = "let apply fn arg = let result = fn arg in (result, unbound";
    let (db, phrase, _) = last_phrase(text);
    let map = hir::source_map(&db, phrase);
    let of_pat = |marker| crate::pat_type(&db, phrase, map.pat_covering(place(text, marker))?);
    let of_expr = |marker| crate::expr_type(&db, phrase, map.expr_covering(place(text, marker))?);
    assert_eq!(of_pat("fn").as_deref(), Some("'a -> 'b"));
    assert_eq!(of_pat("result").as_deref(), Some("'b"));
    assert_eq!(of_expr("unbound"), None);
}

#[test]
fn types_can_be_taken_apart_and_tried_against_a_hole() {
    let text = "type 'a tree = Leaf | Node of 'a * 'a tree type t = int tree\n\
                let single x = Node (x, Leaf) let size = 0 let goal : t = _";
    let (db, phrase, start) = last_phrase(text);
    let nth = |index| db.phrases().nth(index).unwrap().0;
    let hole = hir::source_map(&db, phrase).expr_covering(place(text, "_") - start).unwrap();
    let hole = Type::of_expr(&db, phrase, hole).unwrap();
    let single = Type::of_global(&db, nth(2), "single").unwrap();
    assert_eq!(single.fits(&db, phrase, &hole), Some(1));
    assert_eq!(Type::of_global(&db, nth(3), "size").unwrap().fits(&db, phrase, &hole), None);
    assert_eq!(single.display_arrows(&db, phrase), ["'a", "'a tree"]);
    assert_eq!(hole.member_names(&db, phrase), ["Leaf", "Node"]);

    let node = Type::of_member(&db, nth(0), "Node").unwrap();
    assert_eq!(node.display(&db, phrase), "'a * 'a tree -> 'a tree");
    let Shape::Named { definition, .. } = hole.expanded(&db, phrase).shape(&db) else {
        panic!("not named")
    };
    assert_eq!(
        db.file_range(definition.span(&db, Namespace::Type).unwrap()),
        Some(place(text, "tree"))
    );
}

/// `piece` 3,000 times, with its number for each `#` and the next number for each `§`.
fn wide(piece: &str, separator: &str) -> String {
    let numbered = |n: usize| piece.replace('#', &n.to_string()).replace('§', &(n + 1).to_string());
    (0..3_000).map(numbered).collect::<Vec<_>>().join(separator)
}

fn last_line(text: &str) -> String {
    session(text, FileKind::OCaml).lines().last().unwrap().to_owned()
}

#[test]
fn variance_travels_along_a_chain_of_types() {
    let chain = wide("'a t§ = C# of 'a t#", " and ");
    let text = format!("type 'a t0 = A of 'a ref and {chain};; (fun () -> C2999 (raise Exit)) ()");
    assert_eq!(last_line(&text), "- : '_weak1 t3000");
    assert_eq!(last_line(&text.replace("ref", "list")), "- : 'a t3000");
}

#[test]
fn a_wide_type_gives_short_messages() {
    let (fields, constructors) = (wide("f# : int", ";"), wide("C#", "|"));
    let text = format!(
        "type r = {{{fields}}} type t = {constructors}
         let r = {{f1 = 0}} let f = function C2999 | C1 -> 0"
    );
    expect![[r#"
        error[invalid-record] «{f1 = 0}»: this record gives no value for `f0`, `f2`, `f3`, `f4`, `f5`, `f6`, `f7`, `f8`, `f9`, `f10` and others
        warning[missing-case] «function»: this `function` has no case for `C0`, `C2`, `C3` or others
    "#]]
    .assert_eq(&super::explained(&text, FileKind::OCaml));
}

#[test]
fn a_type_with_thousands_of_parameters_and_members_is_given_up() {
    let text = format!("type ({}) t = {};; C0", wide("'a#", ","), wide("C#", "|"));
    assert_eq!(session(&text, FileKind::OCaml), "warning[type-limit]\n");
}

#[test]
fn one_phrase_fixes_thousands_of_weak_variables() {
    let (cells, writes) = (wide("r# = ref []", " and "), wide("r# := [#]", ";"));
    let text = format!("let {cells};; {writes};; ignore [{}];; r2999", wide("r#", ";"));
    assert_eq!(last_line(&text), "- : int list ref");
}
