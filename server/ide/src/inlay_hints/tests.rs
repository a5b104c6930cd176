use syntax::{TextRange, TextSize};

use super::{Hints, TypeHints};
use crate::fixture::Fixture;

#[track_caller]
fn check(wanted: Hints, expected: &str) {
    let fixture = Fixture::new(&expected.split(['«', '»']).step_by(2).collect::<String>());
    let whole = TextRange::up_to(TextSize::of(fixture.db.text()));
    let hints = super::inlay_hints(&fixture.db, whole, wanted);
    let edits =
        hints.into_iter().map(|it| (TextRange::empty(it.offset), format!("«{}»", it.label)));
    assert_eq!(fixture.edited(edits), expected);
}

#[track_caller]
fn check_all(expected: &str) {
    check(Hints { types: TypeHints::All, captures: false }, expected);
}

#[track_caller]
fn check_local(expected: &str) {
    check(Hints { types: TypeHints::Local, captures: false }, expected);
}

#[test]
fn types_are_shown_where_none_is_written() {
    check_all("let twice «(»f«: 'a -> 'a)» «(»x«: 'a)»«: 'a» = f (f x)");
    check_all("let n = 1 let l«: int list» = [n] let m : int = n");
    check_all("let f (a : int) (b, c«: int * 'a») () : int = a + b");
    check_all("let x«: int» = let y«: int» = succ 1 in y + (fun «(»z«: int)» -> z) (");
    check_all("let omega x = x x");
}

#[test]
fn a_type_variable_has_one_name_in_a_definition() {
    check_all(
        "let compose «(»f«: 'a -> 'b)» «(»g«: 'c -> 'a)»«: 'c -> 'b» = fun «(»x«: 'c)» -> f (g x)",
    );
    check_local("let f a b = let pair «(»c«: 'c)»«: 'b * 'c» = (b, c) in pair a");
    check_local("let f a b = let get«: 'b option -> 'b» = function Some c -> c | None -> b in get");
    check_local("let f a = let none«: 'b list» = [] in let id «(»c«: 'c)»«: 'c» = c in id a");
    check_local("let r = let cell«: '_weak1 list ref» = ref [] in cell");
}

#[test]
fn type_variables_are_named_as_each_lens_names_them() {
    check_local("let rec f a b = g b a and g c d = let e«: 'b» = d in f e c");
    check_local("let f a = a and g b = let c«: 'a» = b in c");
}

#[test]
fn a_name_in_an_annotation_is_given_to_no_other_variable() {
    check_local("let f (a : 'b) c = let g «(»d«: 'c)»«: 'b * 'a * 'c» = (a, c, d) in g 1");
    check_local("let f a = let g (b : 'a)«: 'b» = a in a");
}

#[test]
fn local_hints_leave_out_what_a_lens_shows() {
    check_local("let l = [1] let a, b = 1, [2] let add x = fun y -> (fun z -> x + y + z)");
    check_local("let rec f x = g x and g = fun y -> f y;; fun x -> x + 1");
    check_local("let f l = List.map (fun «(»x«: int)» -> x + 1) l");
    check_local("let n = let m«: int» = succ 1 in (λx. x) ((\\y. y) m)");
}

#[test]
fn a_closure_shows_what_it_captures() {
    let check = |expected| check(Hints { types: TypeHints::Off, captures: true }, expected);
    check("let d = 2 let add n =«{captures d}» fun x ->«{captures d, n}» succ x + n + d");
    check("let rec loop n = loop n");
    check("(* nanocaml: scope=dynamic *) let d = 2 let add n = n + d");
    check("fun a -> function«{captures a}» _ -> λb.«{captures a}» (a +");
}
