//! Tests of what only this crate can show. The language is tested through the binary.

use hir::library::LibraryModule;
use hir::settings::FileKind;
use hir::{Database, Db, Item, ModuleId};
use syntax::{TextRange, TextSize};

use crate::{Console, Interrupt, Mode, Program, Session, primitive};

const FUEL: u64 = 50_000_000;

/// Brings `session` up to date, and returns the line of each phrase that had to run.
fn run(session: &mut Session, db: &Database) -> Vec<usize> {
    session.load(Program::new(db, "test"), FUEL);
    let ran: Vec<_> =
        std::iter::from_fn(|| session.run_next(&Interrupt::default()).unwrap()).collect();
    let items = db.phrases().filter(|(phrase, _)| phrase.syntax(db).item().is_some());
    items.zip(1..).filter(|((phrase, _), _)| ran.contains(phrase)).map(|(_, line)| line).collect()
}

fn results(session: &Session, db: &Database) -> Vec<String> {
    let items = db.phrases().filter(|(phrase, _)| phrase.syntax(db).item().is_some());
    let show = |(phrase, _)| match &session.outcome(phrase).unwrap().result {
        Ok(sample) => session.show(*sample, 200),
        Err(failure) => format!("{:?}", failure.cause),
    };
    items.map(show).collect()
}

/// The last phrase's result, which must be the same however much the run keeps track of.
fn last_result(text: &str) -> String {
    let db = Database::new(text, FileKind::OCaml);
    let [plain, traced, recorded] = [Mode::Plain, Mode::Traced, Mode::Recorded].map(|mode| {
        let mut session = Session::new(mode, Console::default());
        run(&mut session, &db);
        results(&session, &db).pop().unwrap()
    });
    assert_eq!((&plain, &plain), (&traced, &recorded));
    plain
}

/// The lines that run again when `old` becomes `new`.
fn rerun(text: &str, old: &str, new: &str) -> Vec<usize> {
    let mut db = Database::new(text, FileKind::NanoCaml);
    let mut session = Session::new(Mode::Recorded, Console::default());
    run(&mut session, &db);
    let start = text.find(old).unwrap();
    db.edit(
        TextRange::new(start.try_into().unwrap(), (start + old.len()).try_into().unwrap()),
        new,
    );
    let lines = run(&mut session, &db);
    let mut fresh = Session::new(Mode::Recorded, Console::default());
    run(&mut fresh, &db);
    assert_eq!(results(&session, &db), results(&fresh, &db));
    lines
}

#[test]
fn every_external_names_a_primitive() {
    let db = Database::new("", FileKind::OCaml);
    for module in LibraryModule::all() {
        for phrase in db.module(ModuleId::Library(module)).phrases(&db) {
            if let Item::External { primitive, .. } = &hir::body(&db, *phrase).item {
                assert!(primitive::find(primitive).is_some(), "{primitive}");
            }
        }
    }
}

#[test]
fn an_edit_reruns_the_phrase_and_its_users() {
    let text = "let slow = 1\nlet a = slow + 2\nlet b = a + 1\nlet c = slow";
    assert_eq!(rerun(text, "2", "3"), [2, 3]);
    assert_eq!(rerun(text, "+ 2", "+  (* same *) 2"), [0; 0]);
    assert_eq!(rerun(text, "let slow", "let first = 0\nlet slow"), [1]);
}

#[test]
fn an_edit_near_shared_state_reruns_all_that_share_it() {
    let text = "let r = ref 0\nlet bump () = incr r\nlet other = ref 5\nlet () = bump ()\nlet n = !r\nlet m = n + 1";
    assert_eq!(rerun(text, "= bump ()", "= bump (); bump ()"), [1, 2, 4, 5, 6]);
    assert_eq!(rerun(text, "let () = bump ()\n", ""), [1, 2, 4, 5]);
    assert_eq!(rerun(text, "n + 1", "n + 2"), [6]);
}

#[test]
fn a_skipped_effect_comes_and_goes_with_the_edits() {
    let text = "let r = ref 0\nlet set () = r := `A\nlet () = ()\nlet n = !r\nlet other = 1";
    assert_eq!(rerun(text, "= ()", "= set ()"), [1, 2, 3, 4]);
    assert_eq!(rerun(&text.replace("= ()", "= set ()"), "= set ()", "= ()"), [1, 2, 3, 4]);
    assert_eq!(rerun(text, "let () = ()", "module M = struct let () = incr r end"), [1, 2, 3, 4]);
}

#[test]
fn any_number_of_edits_leaves_other_phrases_and_the_size_of_the_code_alone() {
    let cases: String = (0..200).map(|n| format!("| {n} -> \"{n}\" ")).collect();
    let text = format!(
        "let before = 1\nlet name = function {cases}\nlet rec slow n = if n = 0 then 0 else slow (n - 1)
        let unrelated = slow 1000\nlet user = (name 7, slow 3)"
    );
    let mut db = Database::new(&text, FileKind::NanoCaml);
    let mut session = Session::new(Mode::Recorded, Console::default());
    run(&mut session, &db);
    let (size, seven) = (session.size(), TextSize::of(&text[..text.find("\"7\"").unwrap() + 1]));
    for digit in ["8", "9"].into_iter().cycle().take(600) {
        db.edit(TextRange::at(seven, 1.into()), digit);
        assert_eq!(run(&mut session, &db), [2, 5]);
        assert_eq!(results(&session, &db)[4], format!("(\"{digit}\", 0)"));
    }
    assert!(session.size() < 3 * size + (16 << 10), "{} from {size}", session.size());
}

#[test]
fn the_values_of_a_removed_phrase_are_freed() {
    let text = "let big = Array.make 1_000_000 0";
    let mut db = Database::new(text, FileKind::NanoCaml);
    let mut session = Session::new(Mode::Recorded, Console::default());
    run(&mut session, &db);
    assert!(session.size() > 1_000_000);
    db.edit(TextRange::up_to(TextSize::of(text)), "let small = 1");
    run(&mut session, &db);
    assert!(session.size() < 1000);
}

#[test]
fn a_paused_run_goes_on_where_it_was() {
    let text = "let r = ref 0;; for i = 1 to 20_000 do r := !r + String.length (String.make 99_000 'a') done;; !r";
    let db = Database::new(text, FileKind::OCaml);
    let mut session = Session::new(Mode::Recorded, Console::default());
    session.load(Program::new(&db, "test"), u64::MAX);
    let mut pauses = 0;
    while session.run_next_until(&|| true, &Interrupt::default()).unwrap().is_some()
        || session.is_paused()
    {
        pauses += usize::from(session.is_paused());
    }
    assert!(pauses > 10_000);
    assert_eq!(results(&session, &db)[2], "1980000000");
}

#[test]
fn a_table_of_constructors_takes_the_first_case_that_matches() {
    let text = "type t = A | B of int | C of int * int | D | E | F
        let f = function B 1 -> 1 | A | D -> 2 | B n when n > 5 -> 3 | C (0, _) -> 4 | B _ as b -> 5
          | x when x == E -> 6 | E | C _ -> 7 | _ -> 8;;
        List.map f [B 1; A; D; B 6; C (0, 1); B 2; E; C (1, 1); F; 3; (1, 2); None]";
    assert_eq!(last_result(text), "[1; 2; 2; 3; 4; 5; 6; 7; 8; 8; 8; 8]");
}

#[test]
fn deep_data_survives_collection_comparison_and_printing() {
    let text = "let rec upto n = if n = 0 then [] else n :: upto (n - 1)
        let rec nest n acc = if n = 0 then acc else nest (n - 1) (S (acc, n));;
        (upto 500_000 = upto 500_000, compare (nest 300_000 Z) (nest 300_000 Z), List.length (upto 9))";
    assert_eq!(last_result(text), "(true, 0, 9)");
}

#[test]
fn tail_calls_take_no_stack() {
    let text =
        "let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1);; even 3_000_001";
    assert_eq!(last_result(text), "false");
}

#[test]
fn calls_may_have_too_few_or_too_many_arguments() {
    let text = "let add a b c = a * 100 + b * 10 + c let id x = x let pair (a, b) c = a + b + c;;
        (id add 1 2 3, id (add 1) 2 3, (id id add 1 2) 3, pair (1, 2) 3, id (add 1 2) 3, add 1 2, pair (1, 2))";
    let closures =
        "<<fun c -> a * 100 + b * 10 + c, {a = 1, b = 2}>>, <<fun c -> a + b + c, {a = 1, b = 2}>>";
    assert_eq!(last_result(text), format!("(123, 123, 123, 6, 123, {closures})"));
}

#[test]
fn cycles_print_finitely() {
    assert_eq!(last_result("let rec a = 1 :: b and b = 2 :: a in a"), "[1; 2; <cycle>]");
    assert_eq!(last_result("let r = ref None in r := Some r; r"), "{contents = Some <cycle>}");
    assert_eq!(
        last_result("let rec f x = g x and g x = f x in f"),
        "<<f, fun x -> g x, {g = <<g, fun x -> f x, {f = <<f, ...>>}>>}>>"
    );
}

#[test]
fn runaway_programs_end_at_a_limit() {
    assert_eq!(last_result("let rec f n = 1 + f n in f 0"), "Limit(Stack)");
    assert_eq!(last_result("let rec f s = f (s ^ s) in f \"ab\""), "Limit(Memory)");
    assert_eq!(last_result("while true do print_string \"again\" done"), "Limit(Output)");
    assert_eq!(
        last_result("let rec a = 1 :: a and b = 1 :: b in a = b"),
        format!("Limit(Steps({FUEL}))")
    );
}

#[test]
fn types_choose_among_constructors_and_records_of_one_name() {
    let variants = "type a = X of int * int | Y type b = Y | X of int and c = Z | Y;;";
    let result = |expr| last_result(&format!("{variants} {expr}"));
    assert_eq!(result("(X (1, 2) : a) < Y, (Y : c) > Z"), "(false, true)");
    assert_eq!(result("match (X (1, 2) : a) with X (_, n) -> n | Y -> 0"), "2");
    let records = "type p = { x : int; y : int } type q = { y : int; x : int };;";
    assert_eq!(last_result(&format!("{records} ({{ y = 1; x = 2 }} : p)")), "{x = 2; y = 1}");
}

#[test]
fn a_ref_in_a_register_behaves_as_one_on_the_heap() {
    let text = "let f () = let r = ref 1 in let old = !r in
        let sum = (r := !r + 10; 0) + !r in (try r := 5; incr r; raise Exit with Exit -> ()); (old, sum, !r);; f ()";
    assert_eq!(last_result(text), "(1, 1, 6)");
}

#[test]
fn a_loop_reads_its_parameters_before_it_overwrites_them() {
    let text = "let rec swap a b n = if n = 0 then (a, b) else swap b (a + b) (n - 1)
        let rec keep f n = if n = 0 then f () else keep (fun () -> n) (n - 1);; (swap 0 1 10, keep (fun () -> 0) 3)";
    assert_eq!(last_result(text), "((55, 89), 1)");
}

#[test]
fn division_by_a_constant_rounds_towards_zero() {
    let text = "let f n = (n / 4, n mod 4, n / 3, n mod 3, n mod 1);; (f 7, f (-7), min_int / 2)";
    assert_eq!(last_result(text), "((1, 3, 2, 1, 0), (-1, -3, -2, -1, 0), -2305843009213693952)");
}

#[test]
fn a_lazy_constant_is_already_forced() {
    assert_eq!(last_result("(lazy 2, lazy (1 + 1))"), "(lazy 2, <lazy>)");
}
