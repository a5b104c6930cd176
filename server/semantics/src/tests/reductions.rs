//! Listings of small steps.

use expect_test::{Expect, expect};

use super::inquiry;
use crate::reduction::Options;

fn check_with(options: Options, settings: &str, text: &str, expected: Expect) {
    let reduction = inquiry(settings, text).reduce(&options).unwrap();
    let failure =
        reduction.failure.as_ref().map(|it| format!("{:?}\n", it.cause)).unwrap_or_default();
    expected.assert_eq(&(reduction.render() + &failure));
}

fn check(settings: &str, text: &str, expected: Expect) {
    check_with(Options::default(), settings, text, expected);
}

#[test]
fn a_renaming_is_reported() {
    check(
        "strategy=normal",
        "(λx. λy. y x) (y 5)",
        expect![[r#"
               (λx. λy. y x) (y 5)
               ^^^^^^^^^^^^^^^^^^^
        beta → λy'. y' (y 5)
               ~~~~~~~~~~~~~
               (* y renamed to y', to avoid capture *)
    "#]],
    );
}

#[test]
fn a_definition_is_not_captured_when_it_is_unfolded() {
    check(
        "strategy=normal",
        "let k = λx. y;; λy. k y",
        expect![[r#"
                     λy'. k y'
                          ^
                     (* y renamed to y', to avoid capture *)
            unfold → λy'. (λx. y) y'
                           ~~~~~
                          ^^^^^^^^^^
              beta → λy'. y
                          ~
        "#]],
    );
}

#[test]
fn a_hidden_definition_gets_a_name_of_its_own() {
    check(
        "",
        "let d = 2 let f x = x + d let d = 1;; f d",
        expect![[r#"
                 f d
                   ^
        unfold → f 1
                 ^ ~
        unfold → (fun x -> x + d'1) 1
                  ~~~~~~~~~~~~~~~~
                 ^^^^^^^^^^^^^^^^^^^^
                 (* d'1 is an earlier definition of d *)
          beta → 1 + d'1
                 ~~~~~~~
                     ^^^
        unfold → 1 + 2
                     ~
                 ^^^^^
            op → 3
                 ~
    "#]],
    );
    let functions = "let rec f _ = 0 let f'1 = f let f x = f'1 x let rec g x = f x let f = g";
    check(
        "",
        &format!("{functions};; f 1"),
        expect![[r#"
                 f 1
                 ^
        unfold → (fun x -> f'3 x) 1
                  ~~~~~~~~~~~~~~
                 ^^^^^^^^^^^^^^^^^^
                 (* f'3 is an earlier definition of f *)
          beta → f'3 1
                 ~~~~~
                 ^^^
        unfold → (fun x -> f'1 x) 1
                  ~~~~~~~~~~~~~~
                 ^^^^^^^^^^^^^^^^^^
          beta → f'1 1
                 ~~~~~
                 ^^^
        unfold → (fun _ -> 0) 1
                  ~~~~~~~~~~
                 ^^^^^^^^^^^^^^
          beta → 0
                 ~
    "#]],
    );
}

#[test]
fn a_hidden_name_of_the_library_gets_its_module() {
    check(
        "",
        "let f x = succ x let succ = 1;; f succ",
        expect![[r#"
                 f succ
                   ^^^^
        unfold → f 1
                 ^ ~
        unfold → (fun x -> Stdlib.succ x) 1
                  ~~~~~~~~~~~~~~~~~~~~~~
                 ^^^^^^^^^^^^^^^^^^^^^^^^^^
          beta → Stdlib.succ 1
                 ~~~~~~~~~~~~~
                 ^^^^^^^^^^^^^
            op → 2
                 ~
    "#]],
    );
}

#[test]
fn call_by_need_shows_its_sharing() {
    check(
        "strategy=need",
        "(fun x -> x * x) (1 + 2)",
        expect![[r#"
                (fun x -> x * x) (1 + 2)
                ^^^^^^^^^^^^^^^^^^^^^^^^
         beta → let x_1 = 1 + 2 in x_1 * x_1
                          ^^^^^    ~~~~~~~~~
           op → let x_1 = 3 in x_1 * x_1
                          ~    ^^^
        share → let x_1 = 3 in 3 * x_1
                               ~   ^^^
        share → 3 * 3
                    ~
                ^^^^^
           op → 9
                ~
    "#]],
    );
}

#[test]
fn the_store_is_shown_when_it_changes() {
    check(
        "",
        "let r = ref 1 in r := 2; !r",
        expect![[r#"
                 let r = ref 1 in r := 2; !r
                         ^^^^^
           ref → let r = loc1 in r := 2; !r
                         ~~~~
                 ^^^^^^^^^^^^^^^^^^^^^^^^^^
                 (* store: loc1 ↦ 1 *)
           let → loc1 := 2; !loc1
                 ~~~~~~~~~~~~~~~~
                 ^^^^^^^^^
        assign → (); !loc1
                 ~~
                 ^^^^^^^^^
                 (* store: loc1 ↦ 2 *)
           seq → !loc1
                 ~~~~~
                 ^^^^^
         deref → 2
                 ~
    "#]],
    );
}

#[test]
fn an_exception_leaves_its_context_in_one_step() {
    check(
        "",
        "try 1 + 2 * (3 / 0) with Not_found -> 0 | e when true -> -1",
        expect![[r#"
                  try 1 + 2 * (3 / 0) with Not_found -> 0 | e when true -> -1
                               ^^^^^
             op → try 1 + 2 * raise Division_by_zero with Not_found -> 0 | e when true -> -1
                              ~~~~~~~~~~~~~~~~~~~~~~
                      ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
          raise → try raise Division_by_zero with Not_found -> 0 | e when true -> -1
                      ~~~~~~~~~~~~~~~~~~~~~~
                  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
            try → if true then -1 else raise Division_by_zero
                  ~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~
                  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        if-true → -1
                  ~~
    "#]],
    );
}

#[test]
fn a_term_that_recurs_is_a_loop() {
    check(
        "",
        "(λx. x x) (λx. x x)",
        expect![[r#"
               (λx. x x) (λx. x x)
               ^^^^^^^^^^^^^^^^^^^
        beta → (λx. x x) (λx. x x)
               ~~~~~~~~~~~~~~~~~~~
               ^^^^^^^^^^^^^^^^^^^
        Limit(Loop(0))
    "#]],
    );
}

#[test]
fn building_a_list_is_no_loop() {
    let reduction = inquiry("", "(fun l -> 1 :: l) [2]").reduce(&Options::default()).unwrap();
    let terms: Vec<_> = reduction.steps.iter().map(|step| step.term.as_str()).collect();
    assert_eq!((&terms[1..], reduction.failure), (&["1 :: [2]", "[1; 2]"][..], None));
}

#[test]
fn what_is_stuck_is_marked() {
    check(
        "",
        "1 + (2 + true)",
        expect![[r#"
        1 + (2 + true)
             ^^^^^^^^
        WrongValue { expected: "an integer", found: "true", is_ref: false, operand: Some(1) }
    "#]],
    );
}

#[test]
fn routine_steps_fold_into_the_step_before() {
    let options = Options { hides_routine: true, ..Options::default() };
    check_with(
        options,
        "",
        "(fun x -> if x > 1 then x * x + 1 else 0) 3",
        expect![[r#"
                  (fun x -> if x > 1 then x * x + 1 else 0) 3
                  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
           beta → if true then 3 * 3 + 1 else 0
                  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
                  (* after 1 routine step *)
        if-true → 10
                  (* after 2 routine steps *)
    "#]],
    );
}

#[test]
fn a_result_that_joins_a_head_is_marked_to_its_end() {
    let results = |text| {
        let steps = inquiry("strategy=normal", text).reduce(&Options::default()).unwrap().steps;
        format!("{}: {}", steps[1].term, &steps[1].term[steps[1].result.clone().unwrap()])
    };
    assert_eq!(results("g (λf. (λa x y. a x) f) z"), "g (λf x y. f x) z: x y. f x");
    assert_eq!(results("g ((λa x. a x) f) z"), "g (λx. f x) z: λx. f x");
}

#[test]
fn a_long_list_is_abridged_and_can_be_taken_up_anywhere() {
    let text = "print_int (1 + 2 + 3); 4 + 5 + 6";
    check_with(
        Options { max_steps: 1, ..Options::default() },
        "",
        text,
        expect![[r#"
             print_int (1 + 2 + 3); 4 + 5 + 6
                        ^^^^^
        op → print_int (3 + 3); 4 + 5 + 6
                        ~
             15
             (* abridged: after 5 unlisted steps; `nanocaml step --from 1` lists more *)
             (* prints "6" *)
    "#]],
    );
    check_with(
        Options { max_steps: 1, from: 1, ..Options::default() },
        "",
        text,
        expect![[r#"
             print_int (3 + 3); 4 + 5 + 6
                        ^^^^^
             (* abridged: after 1 unlisted step; `nanocaml step --from 0` lists more *)
        op → print_int 6; 4 + 5 + 6
                       ~
             15
             (* abridged: after 4 unlisted steps; `nanocaml step --from 2` lists more *)
             (* prints "6" *)
    "#]],
    );
    check_with(
        Options { from: 99, ..Options::default() },
        "",
        "1 + 2 + true",
        expect![[r#"
        3 + true
        ^^^^^^^^
        (* abridged: after 1 unlisted step; `nanocaml step --from 0` lists more *)
        WrongValue { expected: "an integer", found: "true", is_ref: false, operand: Some(1) }
    "#]],
    );
}

#[test]
fn church_encodings_are_recognised() {
    let last = |settings, text| {
        let reduction =
            inquiry(settings, text).reduce(&Options { is_brief: true, ..Options::default() });
        reduction.unwrap().render()
    };
    let found = [
        last("strategy=normal", "let two = λf x. f (f x);; two two"),
        last("strategy=normal", "(λb. b (λt f. f) (λt f. t)) (λt f. f)"),
        last("strategy=normal", "λx x. x"),
        last("strategy=normal eta", "λf x. f x"),
        last("strategy=normal", "λx. if 1 + 1 = 2 then (x + 2 * 3) :: x else print_int 1"),
    ];
    expect![[r#"
        λx x'. x (x (x (x x')))
        (* the Church numeral 4 *)
        λt f. t
        (* the Church boolean true *)
        λx x. x
        (* the Church numeral 0, and the Church boolean false *)
        λf. f
        λx. x + 6 :: x
    "#]]
    .assert_eq(&found.concat());
}
