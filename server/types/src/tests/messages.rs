//! Mismatches that are no known slip, and what each kind of file makes of them.

use expect_test::expect;
use hir::settings::FileKind;

use super::{check, check_messages, session};

#[test]
fn a_mismatch_says_where_both_types_came_from() {
    check_messages(
        r#"let name = "Ada"
         let a = name + 1
         let b c = if c then 1 else "one"
         let c x = (x + 1, String.length x)
         let d (x : int) : string = x
         let e = function 0 -> 'a' | "one" -> 'b'
         let f n = if n + 1 then 1 else 2
         let g x = x x
         let h = print_string (1 + 2)
         let i (print : ('a, unit, unit) format -> 'a) = print "%d" 1 2"#,
        expect![[r#"
            error[type-mismatch] «name + 1»: `name` has type `string`, but `int` is needed here
              «name»: `string` comes from this definition
              «+»: `int` is needed because of `+`
              help: strings are joined with `^`, and `string_of_int` makes a string of an integer
            error[type-mismatch] «"one"»: `"one"` has type `string`, but `int` is needed here
              «1»: `int` is needed because of this value
            error[type-mismatch] «x»: `x` has type `string`, but `int` is needed here
              «String.length»: `string` comes from `String.length`
              «+»: `int` is needed because of `+`
              help: strings are joined with `^`, and `string_of_int` makes a string of an integer
            error[type-mismatch] «x»: `x` has type `int`, but `string` is needed here
              «int»: `int` comes from this annotation
              «string»: `string` is needed because of this annotation
              help: `string_of_int` makes a string of an integer
            error[type-mismatch] «"one"»: this pattern matches `string`, but the value has type `int`
              «0»: `int` is needed because of this pattern
            error[type-mismatch] «n + 1»: `n + 1` has type `int`, but `bool` is needed here
              «+»: `int` comes from `+`
              «if»: `bool` is needed because of this `if`
              help: a number is not a condition; compare it, as in `n <> 0`
            error[cyclic-type] «x»: `x` has type `'a -> 'b`, but `'a` is needed here
              «x x»: `'a -> 'b` comes from this call
              help: `'a` cannot be `'a -> 'b`, since no type contains itself
            error[type-mismatch] «(1 + 2)»: `1 + 2` has type `int`, but `string` is needed here
              «+»: `int` comes from `+`
              «print_string»: `string` is needed because of `print_string`
              help: `string_of_int` makes a string of an integer
            error[type-mismatch] «"%d"»: with this format the function has type `int -> 'a`, but it is used as `int -> int -> 'b`
              «print "%d" 1 2»: `int -> 'b` comes from this call
              «unit»: `unit` is needed because of this annotation
              help: each `%` conversion takes one argument, of its own type
        "#]],
    );
}

#[test]
fn blame_goes_to_the_one_change_that_mends_the_phrase() {
    check_messages(
        r#"let rec total = function [] -> [] | x :: rest -> x + total rest
         let product l = let step a x = a * x in let start = "1" in List.fold_left step start l
         let size = function [] -> "none" | [_] -> 1 | _ -> 2"#,
        expect![[r#"
            error[type-mismatch] «[]»: `[]` has type `'a list`, but `int` is needed here
              «+»: `int` is needed because of `+`
            error[type-mismatch] «"1"»: `"1"` has type `string`, but `int` is needed here
              «*»: `int` is needed because of `*`
            error[type-mismatch] «"none"»: `"none"` has type `string`, but `int` is needed here
              «1»: `int` is needed because of this value
        "#]],
    );
}

#[test]
fn separate_slips_are_each_reported() {
    check_messages(
        "let a = (1 + true, not 2)",
        expect![[r#"
            error[type-mismatch] «true»: `true` has type `bool`, but `int` is needed here
              «+»: `int` is needed because of `+`
            error[type-mismatch] «2»: `2` has type `int`, but `bool` is needed here
              «not»: `bool` is needed because of `not`
              help: a number is not a condition; compare it, as in `n <> 0`
        "#]],
    );
}

#[test]
fn a_hole_says_what_it_needs() {
    check_messages(
        r#"let f x = List.map _ [x + 1] @ ["a"]"#,
        expect![[r#"
        error[typed-hole] «_»: this hole needs a value of type `int -> string`
    "#]],
    );
}

#[test]
fn errors_cause_no_errors_further_down() {
    check(
        r#"let wrong = 1 + true
         let a = (wrong 1, wrong "a")
         let cell = ref (unbound 1)
         let b () = cell := 1; cell := "a"
         let broken = (1 +
         let c = broken + 1
         module M = struct type t = A let x = A end
         let d : M.t = M.A
         let e = function M.A -> M.x
         type 'a gadt = G : int gadt
         let f (x : int gadt) = match x with G -> 1
         let g = Set.empty + 1"#,
        expect![[r#"
            error[type-mismatch]
            b : unit -> unit
            c : int
            g : int
        "#]],
    );
}

#[test]
fn nanocaml_files_allow_untyped_phrases() {
    let text =
        "fun x -> x x;; Left 2;; let omega = (λx. x x) (λx. x x);; omega 1;; 1 + true;; 1; 2";
    expect![[r#"
        warning[type-mismatch]
        - : int
    "#]]
    .assert_eq(&session(text, FileKind::NanoCaml));
    expect![[r#"
        error[cyclic-type]
        error[unbound-constructor]
        error[cyclic-type]
        error[cyclic-type]
        error[type-mismatch]
        warning[discarded-value]
        - : int
    "#]]
    .assert_eq(&session(text, FileKind::OCaml));
}

#[test]
fn the_setting_decides_what_a_mismatch_counts_as() {
    let with = |value, kind| session(&format!("(* nanocaml: types={value} *) 1;; 1 + true"), kind);
    assert_eq!(with("off", FileKind::OCaml), "");
    assert_eq!(with("warn", FileKind::OCaml), "- : int\nwarning[type-mismatch]\n");
    assert_eq!(with("error", FileKind::NanoCaml), "- : int\nerror[type-mismatch]\n");
}
