//! Missing and unreachable cases.

use expect_test::expect;
use hir::settings::FileKind;
use hir::{Database, Item};

use super::check_messages;

#[test]
fn a_missing_case_has_an_example() {
    check_messages(
        r#"type shape = Dot | Line of int | Box of int * int
         type point = { x : int; is_shown : bool }
         let a l = match l with [] -> 0 | [_; _] -> 2
         let b = function Dot -> 0 | Line 0 -> 1
         let c = function (true, _) -> 0 | (_, Some "") -> 1
         let d = function { is_shown = true; _ } -> 0
         let e = function 'a' .. 'z' -> 0
         let f = function [||] -> 0
         let g = function n when n > 0 -> 1
         let h (Some (lazy x)) = let [y] = x in y"#,
        expect![[r#"
            warning[missing-case] «match l with»: this `match` has no case for `[_]` or `_ :: _ :: _ :: _`
            warning[missing-case] «function»: this `function` has no case for `Line 1` or `Box (_, _)`
            warning[missing-case] «function»: this `function` has no case for `(false, None)` or `(false, Some "1")`
            warning[missing-case] «function»: this `function` has no case for `{is_shown = false; _}`
            warning[missing-case] «function»: this `function` has no case for `'A'`
            warning[missing-case] «function»: this `function` has no case for `[|_|]`
            warning[missing-case] «function»: this `function` has no case for `_`
              help: a case with `when` does not count, since its condition may be false
            warning[missing-case] «(Some (lazy x))»: this pattern does not match `None`
              help: use `match`, with a case for each kind of value
            warning[missing-case] «[y]»: this pattern does not match `[]` or `_ :: _ :: _`
              help: use `match`, with a case for each kind of value
        "#]],
    );
}

#[test]
fn a_case_can_be_unreachable() {
    check_messages(
        "let a = function _ -> 0 | 1 -> 1
         let b = function (true, _) | (_, true) -> 0 | (false, false) | (true, true) -> 1
         let c f = try f () with Not_found -> 0 | Not_found -> 1
         let d f = match f () with exception _ -> 0 | () -> 1 | exception Exit -> 2",
        expect![[r#"
            warning[unreachable-case] «1»: no value reaches this pattern, since earlier ones match them all
            warning[unreachable-case] «(true, true)»: no value reaches this pattern, since earlier ones match them all
            warning[unreachable-case] «Not_found»: no value reaches this pattern, since earlier ones match them all
            warning[unreachable-case] «exception Exit»: no value reaches this pattern, since earlier ones match them all
        "#]],
    );
}

#[test]
fn complete_matches_are_quiet() {
    check_messages(
        "let a = function [] | [_] -> 0 | _ :: _ :: _ -> 1
         let b = function '\\000' .. 'a' -> 0 | 'b' .. '\\255' -> 1
         let c = function Some n when n > 0 -> 1 | Some _ | None -> 0
         type 'a maybe = 'a option = None | Some of 'a
         let d ((), { contents }) = match contents with None -> 0 | Stdlib.Some _ -> 1",
        expect![],
    );
}

#[test]
fn every_missing_case_is_listed_as_a_pattern() {
    let text = "type t = A | B of int * t | C of t option;; function C (Some (B (0, _))) -> 0";
    let db = Database::new(text, FileKind::OCaml);
    let (phrase, _) = db.phrases().nth(1).unwrap();
    let Item::Expr(function) = hir::body(&db, phrase).item else { panic!("no expression") };
    expect!["A | B (_, _) | C None | C (Some A) | C (Some (B (_, _))) | C (Some (C _))"]
        .assert_eq(&crate::missing_cases(&db, phrase, function).join(" | "));
}
