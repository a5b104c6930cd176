//! Declarations, and the constructors and fields that they bring.

use expect_test::expect;
use hir::Database;
use hir::settings::FileKind;

use super::{check, check_messages};

#[test]
fn declarations_print_as_in_the_toplevel() {
    check(
        "type ('a, _) u = C of (int * int) | D of int * ('a -> 'a) and v = { mutable f : int -> v }
         exception E of int * string
         type t = A let old = A
         type nonrec t = t list let both = (old, ([] : t))",
        expect![[r#"
            type ('a, _) u = C of (int * int) | D of int * ('a -> 'a) and v = { mutable f : int -> v; }
            exception E of int * string
            type t = A
            old : t
            type nonrec t = t list
            both : t/2 * t/1
        "#]],
    );
}

#[test]
fn aliases_are_kept() {
    check(
        "type size = int type 'a pair = 'a * 'a
         let grow (n : size) = n + 1
         let swap ((a, b) : 'a pair) : 'a pair = (b, a)
         let first = fst (swap (1, 2))
         let plain : int = (1 : size)",
        expect![[r#"
            type size = int
            type 'a pair = 'a * 'a
            grow : size -> int
            swap : 'a pair -> 'a pair
            first : int
            plain : int
        "#]],
    );
}

#[test]
fn variance_decides_what_is_generalised() {
    check(
        "type 'a out = Out of (unit -> 'a) * 'a out list
         type 'a into = Into of ('a -> unit)
         type 'a cell = { mutable held : 'a option }
         let id x = x
         let a = id (Out ((fun () -> raise Exit), []))
         let b = id (Into ignore)
         let c = { held = None }
         let d = id (lazy [])",
        expect![[r#"
            type 'a out = Out of (unit -> 'a) * 'a out list
            type 'a into = Into of ('a -> unit)
            type 'a cell = { mutable held : 'a option; }
            id : 'a -> 'a
            a : 'a out
            b : '_weak1 into
            c : '_weak2 cell
            d : 'a list lazy_t
        "#]],
    );
}

#[test]
fn a_known_type_chooses_among_namesakes() {
    check(
        r#"type a = X | Y type b = X | Z
         type p = { x : int; y : int } type q = { x : float }
         let nearest = X let annotated : a = X
         let by_case = function Y -> 0 | X -> 1
         let by_fields = { x = 1; y = 2 }
         let by_record (r : p) = r.x
         let by_base = { by_fields with x = 2 }
         type 'a box = { item : 'a; size : int }
         let refill box = { box with item = "a" }"#,
        expect![[r#"
            type a = X | Y
            type b = X | Z
            type p = { x : int; y : int; }
            type q = { x : float; }
            nearest : b
            annotated : a
            by_case : a -> int
            by_fields : p
            by_record : p -> int
            by_base : p
            type 'a box = { item : 'a; size : int; }
            refill : 'a box -> string box
        "#]],
    );
}

#[test]
fn declarations_are_checked() {
    check_messages(
        "type a = strng
         type b = list
         type c = C of 'a
         type d = e list and e = d
         type f = F | F
         type ('a, 'a) g = G
         type h = int option = None
         let fine : d = 1",
        expect![[r#"
            error[unbound-type] «strng»: there is no type `strng`
              help: did you mean `string`?
              fix: type a = string
            error[invalid-type] «list»: the type `list` takes 1 argument, and has 0 here
              help: say what it holds, as in `int list` or `'a list`
            error[unbound-type] «'a»: `'a` is not a parameter of this declaration
              help: a type lists its parameters before its name, as in `type 'a box = Box of 'a`
            error[invalid-type] «d»: the alias `d` is defined in terms of itself
              help: a recursive type needs constructors, as in `type t = Node of t list`
            error[invalid-type] «F»: `F` is declared twice
            error[invalid-type] «'a»: `'a` is declared twice
            error[invalid-type] «h»: `h` does not repeat the definition of the type it equals
        "#]],
    );
}

#[test]
fn constructors_and_fields_are_checked() {
    check_messages(
        "type shape = Circle of int | Box of int * int
         type point = { x : int; y : int }
         let a = Cirle 1
         let b p = Box p
         let c = function Circle -> 0 | _ -> 1
         let d = { x = 1 }
         let e = { x = 1; y = 2; x = 3 }
         let f p = p.x <- 1
         let g p = p.z",
        expect![[r#"
            error[unbound-constructor] «Cirle»: no type has a constructor `Cirle`
              help: did you mean `Circle`?
              fix: let a = Circle 1
            error[constructor-arity] «Box p»: `Box` takes 2 arguments, and is given 1
              help: write them all out, as in `Box (_, _)`
            error[constructor-arity] «Circle»: `Circle` takes 1 argument, and is given none
            error[invalid-record] «{ x = 1 }»: this record gives no value for `y`
            error[invalid-record] «x»: the field `x` is given twice
            error[immutable-field] «p.x <- 1»: the field `x` cannot be changed
              help: declare it as `mutable x`, or make a copy with `{ … with x = … }`
            error[unbound-field] «z»: no record type has a field `z`
        "#]],
    );
}

#[test]
fn recursive_values_must_not_read_themselves() {
    check_messages(
        "let rec ones = 1 :: ones
         let rec later = lazy (Lazy.force later + 1)
         let rec staged = let n = 1 in fun x -> staged (x + n)
         let rec a = a + 1
         let rec b = if true then fun x -> b x else succ
         let rec c = let alias = c in 1 :: List.tl alias",
        expect![[r#"
            error[recursive-value] «a + 1»: this needs the value of `a` before it is defined
              help: `let rec` can define a function, or data that only stores the names being defined
            error[recursive-value] «if true then fun x -> b x else succ»: this needs the value of `b` before it is defined
              help: `let rec` can define a function, or data that only stores the names being defined
            error[recursive-value] «let alias = c in 1 :: List.tl alias»: this needs the value of `c` before it is defined
              help: `let rec` can define a function, or data that only stores the names being defined
        "#]],
    );
}

#[test]
fn formats_have_types() {
    check(
        r#"let render (_ : ('a, unit, string) format) : 'a = assert false
         let a = render "%d%% %-5s %.*f %c %B@."
         let b () = render "%a %t"
         let c = render "%z"
         let d = render "%d" "one""#,
        expect![[r#"
            render : ('a, unit, string) format -> 'a
            a : int -> string -> int -> float -> char -> bool -> string
            b : unit -> (unit -> 'a -> string) -> 'a -> (unit -> string) -> string
            error[invalid-format]
            error[type-mismatch]
        "#]],
    );
}

#[test]
fn choices_name_only_what_the_nearest_would_get_wrong() {
    let text = "type a = X | Y;; type b = X;; ((X : a), X, function Y -> 0 | X -> 1)";
    let db = Database::new(text, FileKind::OCaml);
    let phrases: Vec<_> = db.phrases().map(|(phrase, _)| phrase).collect();
    let (body, choices) = (hir::body(&db, phrases[2]), crate::choices(&db, phrases[2]));
    let exprs = body.exprs.iter().filter_map(|(id, _)| choices.expr(id));
    let pats = body.pats.iter().filter_map(|(id, _)| choices.pat(id));
    assert_eq!(exprs.chain(pats).collect::<Vec<_>>(), [phrases[0], phrases[0]]);
}

#[test]
fn only_a_recursive_use_respells_an_annotation() {
    check(
        "type var = string
         let vars (l : var list) = l
         let rec a : string list -> string list = fun l -> vars l
         let rec b : var list -> string list = fun l -> l
         let rec (c : string list -> string list) = fun l -> vars (c l)
         let rec d = (fun l -> d (vars l) : string list -> string list)
         let rec e l = let k = l in (vars (e k) : string list)
         let rec id : 'a -> 'a = fun x -> x
         let both = let rec same : _ -> _ = fun x -> x in (same 1, same (id true))",
        expect![[r#"
            type var = string
            vars : var list -> var list
            a : string list -> string list
            b : var list -> string list
            c : string list -> var list
            d : var list -> string list
            e : 'a -> var list
            id : 'a -> 'a
            both : int * bool
        "#]],
    );
}

#[test]
fn an_alias_in_one_case_respells_neither_the_subject_nor_other_cases() {
    check(
        "type var = string
         let name (x : var) = x
         let rec a l : string list = match a l with [] -> [] | x :: r -> ignore (name x); r
         let rec b : string list -> int = function [] -> 0 | x :: r -> ignore (name x); b r
         let c l b : string list = match b with true -> l | false -> [name \"\"]",
        expect![[r#"
            type var = string
            name : var -> var
            a : 'a -> string list
            b : string list -> int
            c : string list -> bool -> string list
        "#]],
    );
}
