//! Valid programs, and the OCaml that is reported as unsupported.

use expect_test::expect;

use super::outline;

#[test]
fn operators_follow_ocaml() {
    expect![[r#"
        ‹‹‹‹‹‹‹‹‹‹1 + ‹2 * 3›› - 4› :: l› @ m› = n› && p› || q› , r› := s› ; t›
    "#]]
    .assert_eq(&outline("1 + 2 * 3 - 4 :: l @ m = n && p || q, r := s; t"));
    expect![[r#"
        ‹‹‹- 2.› ** ‹3. ** ‹f x››› mod ‹‹! r› . a››
    "#]]
    .assert_eq(&outline("- 2. ** 3. ** f x mod !r.a"));
}

#[test]
fn keywords_reach_to_the_right() {
    expect![[r#"
        ‹‹if a then ‹r := 1› else ‹r := 2›› ; ‹1 + ‹let x = 1 in ‹fun y -> ‹x , 2›››››
    "#]]
    .assert_eq(&outline("if a then r := 1 else r := 2; 1 + let x = 1 in fun y -> x, 2"));
    expect![[r#"
        ‹match a with ‹1 -> ‹match b with ‹_ ‹when c› -> 2› | ‹_ -> 3››››
    "#]]
    .assert_eq(&outline("match a with 1 -> match b with _ when c -> 2 | _ -> 3"));
}

#[test]
fn the_lectures_lambda_calculus() {
    expect![[r#"
        ‹λ x y . ‹x y››
        ‹‹( ‹\ x . ‹\ y . x›› )› 1›
        ‹fun x → x›
        ‹rec f = ‹fun n -> ‹f n›››
        ‹(*) (+)›
    "#]]
    .assert_eq(&outline(
        "λx y. x y;; (\\x.\\y.x) 1;; fun x → x;; rec f = fun n -> f n;; ( * ) (+)",
    ));
}

#[test]
fn patterns() {
    expect![[r#"
        ‹function ‹‹‹‹‹‹‹Some x› :: _› as l› , ‹( ‹‹'a' .. 'z'› | ‹- 1›› )›› | ‹{ a ; ‹b = ‹[| _ |]›› ; _ }›› | ‹exception ‹E ‹lazy y›››› -> 0››
    "#]].assert_eq(&outline("function Some x :: _ as l, ('a' .. 'z' | -1) | { a; b = [| _ |]; _ } | exception E lazy y -> 0"));
}

#[test]
fn type_definitions() {
    expect![[r#"
        ‹type ‹‹( 'a , 'b )› t = ‹A | ‹B of ‹'a list› * ‹( ‹int -> int› )›››› and ‹u = ‹{ ‹mutable x ‹: ‹( int , u ) t››› }›››
        ‹exception ‹E of string››
    "#]].assert_eq(&outline("type ('a, 'b) t = A | B of 'a list * (int -> int) and u = { mutable x : (int, u) t }\nexception E of string"));
}

#[test]
fn records_arrays_loops_and_opens() {
    expect![[r#"
        ‹‹‹{ r with ‹x = 1› ; y }› . x› <- ‹‹a . ( 0 )› . [ 1 ]››
        ‹for i = 1 to 2 do ‹while b do ‹( )› done› done›
        ‹let open List in ‹List . ‹( ‹length ‹[ 1 ; ]›› )›››
    "#]].assert_eq(&outline("{ r with x = 1; y }.x <- a.(0).[1];; for i = 1 to 2 do while b do () done done;; let open List in List.(length [1;])"));
}

#[test]
fn literals_and_comments() {
    expect![[r#"
        ‹f 0x1F 1e-3 '\n' {x|"|x} "a\"b"›
    "#]].assert_eq(&outline("#!/usr/bin/env ocaml\n(* a (* b *) \"*)\" it's '\"' *) f 0x1F 1e-3 '\\n' {x|\"|x} [@inline] \"a\\\"b\""));
}

#[test]
fn layout_never_changes_a_valid_parse() {
    expect![[r#"
        let a = ‹1 + ‹let b = 2 in b››
        let s = "x
        let y"
    "#]]
    .assert_eq(&outline("let a = 1 +\nlet b = 2 in\nb\nlet s = \"x\nlet y\""));
}

#[test]
fn unsupported_features_are_skipped_whole() {
    expect![[r#"
        ‹module M = struct let x = 1 ;; end›
          unsupported at `module`: NanoCaml does not support user-defined modules
        let f ‹~ x› ‹? ( y = 1 )› = ‹` A›
          unsupported at `~`: NanoCaml does not support labelled arguments
        ‹type ‹_ t = ‹I ‹: ‹int t›››››
          unsupported at `:`: NanoCaml does not support GADTs
        ‹# use "a.ml"›
          unsupported at `#`: NanoCaml does not support the directive `#use`
        let z = 1
    "#]].assert_eq(&outline("module M = struct\nlet x = 1;;\nend\nlet f ~x ?(y = 1) = `A\ntype _ t = I : int t\n#use \"a.ml\";;\nlet z = 1"));
}
