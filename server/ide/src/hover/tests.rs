use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn check(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let hover =
        super::hover(&fixture.db, Some(&mut fixture.run()), fixture.offset(), &Default::default());
    let blocks = hover.unwrap().map(|hover| hover.blocks).unwrap_or_default();
    expected.assert_eq(&blocks.iter().map(|block| block.plain_text() + "\n").collect::<String>());
}

#[test]
fn a_name_has_its_general_type_and_that_of_this_use() {
    check(
        "let twice f x = f (f x);; $0twice succ 1",
        expect![[r#"
        twice : ('a -> 'a) -> 'a -> 'a
        fun f x -> f (f x)
        captures nothing
        Used here as (int -> int) -> int -> int
    "#]],
    );
    check(
        "fun $0x -> x x",
        expect![[r#"
        x
        x has no value, because its function was never called
    "#]],
    );
}

#[test]
fn a_closure_shows_its_code_and_what_it_captured() {
    check(
        "let d = 2 in let f = fun x -> x + d in let d = 1 in $0f 2",
        expect![[r#"
            f : int -> int
            fun x -> x + d
            captures d = 2 from line 1 (not the d = 1 in scope here)
        "#]],
    );
    check(
        "let k = 1\nlet add a b = a + b + k\nlet $0inc = add 1",
        expect![[r#"
            inc : int -> int
            fun b -> a + b + k
            captures k = 1 from line 1
            captures a = 1 from line 2
        "#]],
    );
    check(
        "let rec fact n = if n = 0 then 1 else n * $0fact (n - 1);; fact 3",
        expect![[r#"
            fact : int -> int
            rec fact = fun n -> if n = 0 then 1 else n * fact (n - 1)
            captures nothing
            in 3 calls
        "#]],
    );
}

#[test]
fn inside_a_function_it_shows_each_call() {
    check(
        "let rec fact $0n = if n = 0 then 1 else n * fact (n - 1);; fact 3",
        expect![[r#"
            n : int
            3, 2, 1, 0
            in 4 calls
        "#]],
    );
    check(
        "let rec fact n = $0if n = 0 then 1 else n * fact (n - 1);; fact 3",
        expect![[r#"
            if n = 0 then 1 else n * fact (n - … : int
            1, 1, 2, 6
            in 4 calls
            if c then a else b evaluates c, and then just one branch: a for true, b for false. A missing else gives ().
        "#]],
    );
    check(
        "let rec go n acc = if n = 0 then $0acc else go (n - 1) (acc + n);; go 100 0",
        expect![[r#"
            acc : int
            5050
            in 1 call
        "#]],
    );
    check(
        "let rec go n acc = if n = 0 then acc else go (n $0- 1) (acc + n);; go 100 0;; go 2 0",
        expect![[r#"
            n - 1 : int
            99, 98, 97, 96, 95, …, 0
            in 102 calls
            (-) · The difference of two integers.
        "#]],
    );
    check(
        "let rec sum = function [] -> 0 | $0x :: r -> x + sum r;; sum [4; 5]",
        expect![[r#"
            x : int
            4, 5
            in 2 calls
        "#]],
    );
}

#[test]
fn a_tail_call_has_the_value_that_it_ended_in() {
    check(
        "let rec go n acc = if n = 0 then acc else go$0 (n - 1) (acc + n);; go 3 0",
        expect![[r#"
            go (n - 1) (acc + n) : int
            6, 6, 6
            in 3 calls
        "#]],
    );
}

#[test]
fn a_ref_shows_its_contents_at_that_moment() {
    check(
        "let r = ref 0 in r := 1; ignore $0r; r := 2",
        expect![[r#"
            r : int ref
            {contents = 1}
        "#]],
    );
    check(
        "let $0r = ref 0;; r := 5",
        expect![[r#"
            r : int ref
            {contents = 0}
        "#]],
    );
    check(
        "let r = ref 0;; for i = 1 to 100_000 do $0r := i done; r := -1",
        expect![[r#"
            r : int ref
            {contents = 0}
            {contents = 1}
            {contents = 2}
            {contents = 3}
            {contents = 4}
            …
            {contents = 99999}
            in 100,000 turns of the loop
        "#]],
    );
}

#[test]
fn code_that_never_ran() {
    check(
        "let f x = x + (6 $0* 7)",
        expect![[r#"
            6 * 7 : int
            42
            This never ran. The value comes from evaluating it on its own.
            ( * ) · The product of two integers.
        "#]],
    );
    check(
        "let k = 2\nlet f x = let y = k * 21 in x + $0y",
        expect![[r#"
            y : int
            42
            This never ran. The value comes from evaluating it on its own.
        "#]],
    );
    check(
        "let f x = x $0+ 1",
        expect![[r#"
            x + 1 : int
            x has no value, because its function was never called
            (+) · The sum of two integers.
        "#]],
    );
    check(
        "let f x = let r = ref 0 in r := 5; x + $0!r",
        expect![[r#"
            !r : int
            5
            This never ran. The value comes from evaluating it on its own.
            (!) · What a cell holds now.
        "#]],
    );
    check(
        "let f x = let r = ref 0 in r := x; $0!r",
        expect![[r#"
            !r : int
            x has no value, because its function was never called
            (!) · What a cell holds now.
        "#]],
    );
    check(
        "match Some 1 with None -> 0 | Some 2 -> 2 | Ok $0e -> e | _ -> 1",
        expect![[r#"
            e : 'a
            e has no value, because its case never matched
        "#]],
    );
    check(
        "let g y = y\nlet f x = $0g x",
        expect![[r#"
            g : 'a -> 'a
            fun y -> y
            captures nothing
        "#]],
    );
}

#[test]
fn code_that_never_finished() {
    check(
        "let f x = 1 $0/ x;; f 0;; f 0",
        expect![[r#"
            1 / x : int
            This never gave a value: uncaught exception Division_by_zero
            (/) · The quotient of two integers, rounded towards zero.
        "#]],
    );
    check(
        "let a = 1 / 0\nlet b = $0a",
        expect![[r#"
            a : int
            a has no value, because its definition failed
        "#]],
    );
    check(
        "$0nope",
        expect![[r#"
        nope
        nope has no value, because it is not defined here
    "#]],
    );
}

#[test]
fn library_names_and_comments() {
    check(
        "$0succ 41",
        expect![[r#"
            succ : int -> int
            This call gives 42
            The next integer.
        "#]],
    );
    check("1 (* a $0note *)", expect![[""]]);
}

#[test]
fn a_keyword_gives_its_rule_after_its_value() {
    check(
        "$0if 1 < 2 then 3 else 4",
        expect![[r#"
        if 1 < 2 then 3 else 4 : int
        3
        if c then a else b evaluates c, and then just one branch: a for true, b for false. A missing else gives ().
    "#]],
    );
    check(
        "let $0rec f x = (f",
        expect![[r#"
        let rec f = e puts f in scope inside e too, so the function can call itself.
    "#]],
    );
}

#[test]
fn constructors_fields_and_types_show_their_declarations() {
    check(
        "type t = A | B of int (** Wide. *);; $0B 1",
        expect![[r#"
        B 1 : t
        B 1
        type t = A | B of int
        Wide.
    "#]],
    );
    check(
        "type p = {$0x : int list}",
        expect![[r#"
        x : int list
        type p = { x : int list; }
    "#]],
    );
    check(
        "(** Pairs. *)\ntype p = int * int;; fun (a : $0p) -> a",
        expect![[r#"
        type p = int * int
        Pairs.
    "#]],
    );
}

#[test]
fn a_pattern_shows_its_type() {
    check(
        "match [1] with _ $0:: _ -> 1 | _ -> (",
        expect![[r#"
        _ :: _ : int list
    "#]],
    );
    check(
        "match Some 1 with $0Some _ -> 1 | None -> 0",
        expect![[r#"
        Some _ : int option
        type 'a option = None | Some of 'a
    "#]],
    );
}

#[test]
fn a_hole_shows_its_type_and_what_fits() {
    check(
        "let f n s = s ^ string_of_int (n + $0_)",
        expect![[r#"
        _ : int
        n fits
    "#]],
    );
}

#[test]
fn a_message_keeps_the_backticks_of_the_program() {
    check(
        "exception E of char * string\nlet f () = $0(raise (E ('`', \"a`b\\\"`\")))",
        expect![[r#"
            raise (E ('`', "a`b\"`")) : 'a
            This never ran. On its own: uncaught exception E ('`', "a`b\"`")
        "#]],
    );
}

#[test]
fn an_inner_variable_has_a_type_variable_of_its_own() {
    let fixture = Fixture::new("let f a = let id $0b = b in id a");
    let hover = super::hover(&fixture.db, None, fixture.offset(), &Default::default());
    assert_eq!(hover.unwrap().unwrap().blocks[0].plain_text(), "b : 'b");
}
