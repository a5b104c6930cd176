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
fn a_new_definition_redoes_only_the_phrases_that_mention_its_name() {
    expect![[
        r#"{"body": 1, "hidden_globals": 3, "lower": 1, "resolve": 3, "scope_diagnostics": 2}"#
    ]]
    .assert_eq(&queries_after_edit("let f9", "let f8 = succ\n"));
}

#[test]
fn a_new_first_phrase_redoes_no_other() {
    expect![[
        r#"{"body": 2, "hidden_globals": 1, "lower": 2, "resolve": 1, "scope_diagnostics": 2}"#
    ]]
    .assert_eq(&queries_after_edit("let f0", "let first = 1\n"));
}

fn codes(text: String) -> Vec<&'static str> {
    let run = move || {
        let db = Database::new(&text, FileKind::OCaml);
        let found = db.phrases().flat_map(|(phrase, _)| scope_diagnostics(&db, phrase));
        found.map(|it| it.code.name()).collect()
    };
    let thread = std::thread::Builder::new().stack_size(syntax::THREAD_STACK_SIZE);
    thread.spawn(run).unwrap().join().unwrap()
}

fn numbered(count: usize, piece: &str, separator: &str) -> String {
    (0..count).map(|n| piece.replace('#', &n.to_string())).collect::<Vec<_>>().join(separator)
}

#[test]
fn an_underscore_alone_makes_a_definition_an_expression() {
    let has_result = |text| {
        let (db, phrase) = first_phrase(text);
        body(&db, phrase).result().is_some()
    };
    assert_eq!(["1", "let _ = 1", "let (_ : int) = 1"].map(has_result), [true; 3]);
    assert_eq!(["let () = ()", "let _ = 1 and _ = 2", "type t"].map(has_result), [false; 3]);
}

#[test]
fn a_phrase_with_too_many_captures_is_past_a_limit() {
    let nested = |n| format!("{} [{}]", numbered(n, "fun x# ->", " "), numbered(n, "x#", ";"));
    assert_eq!(codes(nested(3_000)), [""; 0]);
    assert_eq!(codes(nested(6_000)), ["size-limit"]);
}

#[test]
fn wide_or_patterns_are_checked() {
    let tuple = numbered(5_000, "_x#", ",");
    assert_eq!(codes(format!("function {tuple} | {tuple} -> _x4999")), [""; 0]);
    let uneven = format!("function {} -> _x4999", numbered(5_000, "_x#", "|"));
    assert_eq!(codes(uneven), ["uneven-or-pattern"; 4_999]);
}

#[test]
fn the_innermost_open_of_a_module_counts() {
    let text = "List.(let length = 1 in Array.(length, List.(length), map), length)";
    let (db, phrase) = first_phrase(text);
    let references = body(&db, phrase).references.values();
    let implied = references.filter_map(|it| match &it.qualifier {
        Qualifier::Implied(module) => Some(format!("{module}.{it}")),
        _ => None,
    });
    assert_eq!(implied.collect::<Vec<_>>(), ["Array.length", "List.length", "Array.map"]);
}

#[test]
fn a_misspelling_is_found_among_thousands_of_names() {
    let names = numbered(2_000, "let a# = 0 let z# = 0", "\n");
    let db = Database::new(&format!("let middle = 0 {names};; midle"), FileKind::OCaml);
    let (phrase, _) = db.phrases().nth_back(1).unwrap();
    assert_eq!(scope_diagnostics(&db, phrase)[0].help.as_deref(), Some("did you mean `middle`?"));
}

#[test]
fn a_substitution_pays_for_the_names_that_it_compares() {
    let (db, phrase) = first_phrase(&format!("fun ({}) -> y0", numbered(5_000, "x#", ",")));
    let body = body(&db, phrase);
    let term = tree::Builder { body, meanings: &mut tree::AsWritten }.expr(body.result().unwrap());
    let binding = |n| (format!("y{n}").into(), tree::Term::literal(Literal::Unit));
    let bindings: Vec<_> = (0..5_000).map(binding).collect();
    let apply = |bindings| tree::Substitution::default().apply(&term, bindings);
    assert_eq!(apply(&bindings[..10]).map(|it| print::term(&it[1])), Ok("()".to_owned()));
    assert_eq!(apply(&bindings).err(), Some(tree::TooLarge));
}

#[test]
fn a_global_is_found_by_name_among_few_and_among_many() {
    for count in [3, 100] {
        let (db, phrase) = first_phrase(&format!("let {}", numbered(count, "f# x = x", " and ")));
        let body = body(&db, phrase);
        assert_eq!(body.global("f2"), body.globals().nth(2));
        assert_eq!(body.global("x"), None);
    }
}

#[test]
fn only_the_last_open_of_a_module_counts() {
    let text = "open List open String ".repeat(5_000) + "let length = 0 open List;; length";
    let db = Database::new(&text, FileKind::OCaml);
    assert!(db.phrases().all(|it| resolve(&db, it.0).iter().all(|it| *it.1 != Resolved::Unbound)));
    let (last, _) = db.phrase_at(syntax::TextSize::of(&text[1..]));
    let names: Vec<_> = open_modules(&db, last).into_iter().map(LibraryModule::name).collect();
    assert_eq!(names, ["List", "String", "Stdlib"]);
    let definer = resolve(&db, last).iter().find_map(|(_, it)| it.phrase()).unwrap();
    assert_eq!(definer.module(&db), ModuleId::Library(LibraryModule::find("List").unwrap()));
}

#[test]
fn names_mean_after_any_edits_what_they_do_in_a_fresh_file() {
    const LINES: [&str; 16] = [
        "let a = 1",
        "let b = a + c",
        "let c x = let a = x in a + length",
        "let (+) a b = b",
        "type t = A | B of u",
        "type u = A | C",
        "let d = function A -> B C",
        "open List",
        "open Unknown",
        "module List = struct let c = 1 end",
        "let e = List.length [-a]",
        "let rec c = ) let b = 1 in",
        "lte a = 2",
        "let length = { f = b }",
        "type r = { f : t }",
        "let (~-) = d",
    ];
    let meanings = |db: &Database| -> Vec<String> {
        let place = |it: Phrase| module_scope(db, db.file()).position(it);
        let meaning = |(phrase, _)| {
            let resolved = resolve(db, phrase).iter().map(|(_, it)| {
                (std::mem::discriminant(it), it.candidates().map(place).collect::<Vec<_>>())
            });
            let found = scope_diagnostics(db, phrase).iter().map(|it| (&it.message, &it.help));
            format!("{:?} {:?}", resolved.collect::<Vec<_>>(), found.collect::<Vec<_>>())
        };
        db.phrases().map(meaning).collect()
    };
    let mut random = fastrand::Rng::with_seed(1);
    let mut db = Database::new("", FileKind::OCaml);
    for _ in 0..1500 {
        let breaks = db.text().match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let starts: Vec<_> = [0].into_iter().chain(breaks).collect();
        let first = random.usize(..starts.len());
        let last = (first + random.usize(..2 + starts.len() / 6)).min(starts.len() - 1);
        let lines = (0..random.usize(..4)).map(|_| LINES[random.usize(..LINES.len())]);
        let inserted: String = lines.flat_map(|line| [line, "\n"]).collect();
        db.edit(TextRange::new(starts[first].into(), starts[last].into()), &inserted);
        if random.u8(..4) > 0 {
            assert_eq!(meanings(&db), meanings(&db.scratch(db.text())), "{}", db.text());
        }
    }
}
