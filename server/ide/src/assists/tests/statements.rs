//! Extracting a run of statements.

use super::check;

const PRELUDE: &str = "let p = print_int;;\n";

#[track_caller]
fn to_function(before: &str, helper: &str, after: &str) {
    let after = format!("{PRELUDE}let helper {helper}\n\n{after}");
    let expected = if helper.is_empty() { "" } else { &after };
    check("Extract to a function", &format!("{PRELUDE}{before}"), expected);
}

#[track_caller]
fn to_let(before: &str, after: &str) {
    let after = if after.is_empty() { String::new() } else { format!("{PRELUDE}{after}") };
    check("Extract to `let`", &format!("{PRELUDE}{before}"), &after);
}

#[test]
fn a_run_may_stand_anywhere_in_its_sequence() {
    to_function("let f a = $0p a; p 2$0; p 3", "a = p a; p 2", "let f a = helper a; p 3");
    to_function("let f a = p a; $0p 2; p 3$0; a", "() = p 2; p 3", "let f a = p a; helper (); a");
    to_function("let f a = p 1; $0p 2; a$0", "a = p 2; a", "let f a = p 1; helper a");
    to_function(
        "let () = for i = 1 to 2 do let j = i in $0p i; p j;$0 p 0 done",
        "i j = p i; p j",
        "let () = for i = 1 to 2 do let j = i in helper i j; p 0 done",
    );
}

#[test]
fn what_surrounds_the_run_stays_behind() {
    to_function(
        "let f () =\n  p 1;\n$0  (* two *)\n  p 2;\n  p 3; (* three *)\n$0  p 4",
        "() =\n  p 2;\n  p 3",
        "let f () =\n  p 1;\n  (* two *)\n  helper (); (* three *)\n  p 4",
    );
    to_function("let f () = $0p 1;$0 p 2", "() = p 1", "let f () = helper (); p 2");
    to_function("let f () = $0p 1; p 2;$0", "() = p 1; p 2", "let f () = helper ();");
    to_function(
        "let f c = while c do $0p 1; p 2; $0done",
        "() = p 1; p 2",
        "let f c = while c do helper (); done",
    );
}

#[test]
fn a_run_may_hold_a_let_that_nothing_after_it_needs() {
    to_function(
        "let f a = p 1; $0p 2; let x = a in p x;$0 p 3",
        "a = p 2; let x = a in p x",
        "let f a = p 1; helper a; p 3",
    );
    to_function(
        "let f c = if c then $0let x = 1 in p x$0; p 2",
        "() = let x = 1 in p x",
        "let f c = if c then (helper (); p 2)",
    );
    to_function("let f x = $0let x = 1 in p x$0; p x", "", "");
    to_let("let f x = $0p 0; let x = 1 in p x$0; p x", "");
}

#[test]
fn only_whole_statements_are_a_run() {
    to_function("let f c = if c then $0p 1; p 2$0", "", "");
    to_function("let f c = $0p 1; p$0 2; p 3", "", "");
    to_function("let f c = $0p 1; match c with _ -> p 2$0; p 3", "", "");
    to_function("let l = [$01; 2$0; 3]", "", "");
}

#[test]
fn a_let_stands_where_the_run_did() {
    to_let("p 1; $0p 2; p 3;$0 p 4", "p 1; let value = p 2; p 3 in value; p 4");
    to_let("let f () = p 1; $0p 2; p 3$0", "let f () = p 1; let value = p 2; p 3 in value");
    to_let(
        "let () =\n  $0p 1;\n  p 2$0;\n  p 3",
        "let () =\n  let value =\n    p 1;\n    p 2\n  in\n  value;\n  p 3",
    );
}

#[test]
fn a_let_never_takes_a_tail_call_away() {
    to_let("let rec f n = if n > 0 then (p 1; $0p n; f (n - 1)$0)", "");
    to_let("let f k = p 1; $0p 2; k ()$0", "");
}
