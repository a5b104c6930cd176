use expect_test::{Expect, expect};

use crate::fixture::Fixture;
use crate::settings::{Overrides, Typing};

fn check(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    // Without types, no type error stands in for what the run says.
    fixture.db.configure(
        Overrides::default(),
        Overrides { types: Some(Typing::Off), ..Overrides::default() },
    );
    let runner = fixture.run();
    let results = fixture
        .db
        .phrases()
        .filter_map(|(it, _)| super::phrase_result(&fixture.db, Some(&runner), it));
    let titles: String = results.map(|result| format!("{}\n", result.title())).collect();
    expected.assert_eq(
        &(titles + &fixture.describe(&crate::runtime_diagnostics(&fixture.db, &runner))),
    );
}

#[test]
fn a_type_error_shows_the_value_that_proves_it() {
    let fixture = Fixture::new("let size s = s + String.length s;; size \"abc\";; 1 / 0;; succ _");
    let found =
        crate::diagnostics_after_run(&fixture.db, &fixture.run(), crate::diagnostics(&fixture.db));
    expect![[r#"
        warning[type-mismatch] «s»: `s` has type `string`, but `int` is needed here; when it runs, `+` needs an integer, but got `"abc"`
          «String.length» at 17: `string` comes from `String.length`
          «+» at 15: `int` is needed because of `+`
          «s» at 13: this is `"abc"`
          «size "abc"» at 35: in the call `size "abc"`
          help: strings are joined with `^`, and `string_of_int` makes a string of an integer
        warning[typed-hole] «_»: this hole needs a value of type `int`
          help: `size _` fits
          fix: Fill the hole with `size _` => "let size s = s + String.length s;; size \"abc\";; 1 / 0;; succ (size _)"
        error[uncaught-exception] «1 / 0»: uncaught exception `Division_by_zero`
    "#]].assert_eq(&fixture.describe(&found));
}

#[test]
fn each_phrase_has_its_result() {
    check(
        "let a, b = 1, \"two\"\nlet f x = x + a\nlet () = print_endline \"hi\"\ntype t = A;; f 2",
        expect![[r#"
            a = 1,  b = "two"
            f = <fun>  {captures a = 1}
            ()  ·  printed "hi\n"
            3
        "#]],
    );
}

#[test]
fn a_function_shows_its_type_and_its_captures_and_its_code_only_if_that_is_news() {
    let fixture = Fixture::new(
        "let r = ref 0\nlet () = incr r\nlet add a b = a + b + !r\nlet inc = add 1\n\
         let rec even n = n = 0 || odd (n - 1) and odd n = not (even n);;\n\
         incr r;; fun x -> inc (add x x)",
    );
    let (db, runner) = (&fixture.db, fixture.run());
    let results = db.phrases().filter_map(|(it, _)| super::phrase_result(db, Some(&runner), it));
    expect![[r#"
        r : int ref = {contents = 0}
        ()
        add : int -> int -> int  {captures r = {contents = 1}}
        inc : int -> int = <<fun b -> a + b + !r, {r = {contents = 1}, a = 1}>>
        even : int -> bool  {captures odd},  odd : int -> bool  {captures even}
        () : unit
        <fun> : int -> int  {captures inc, add}
    "#]]
    .assert_eq(&results.map(|it| it.summary + "\n").collect::<String>());
}

#[test]
fn an_error_affects_only_the_users_of_its_phrase() {
    check(
        "let a = (1 +\nlet b = a\nlet c = 1 / 0\nlet d = 4",
        expect![[r#"
            error: expected an expression after `+`
            error: `a` has no value, because its definition failed
            error: uncaught exception `Division_by_zero`
            d = 4
            error[uncaught-exception] «1 / 0»: uncaught exception `Division_by_zero`
        "#]],
    );
}

#[test]
fn a_stuck_expression_shows_its_value_and_the_calls() {
    check(
        "let rec sum l = match l with [] -> 0 | x :: r -> x + sum r\nlet total l = sum l\nlet n = total [1; true]",
        expect![[r#"
            sum = <fun>
            total = <fun>  {captures sum}
            error: `+` needs an integer, but got `true`
            error[wrong-value] «x + sum r»: `+` needs an integer, but got `true`
              «x» at 49: this is `true`
              «sum r» at 53: in the call `sum [true]`
              «sum l» at 73: in the call `sum [1; true]`
              «total [1; true]» at 87: in the call `total [1; true]`
        "#]],
    );
    check(
        "let x = ref 0 in (x := x + 1; !x)",
        expect![[r#"
            error: `+` needs an integer, but got the ref `{contents = 0}`
            error[wrong-value] «x + 1»: `+` needs an integer, but got the ref `{contents = 0}`
              «x» at 23: this is `{contents = 0}`
              help: `x` is the ref itself; `!x` is what it holds
              fix: Change to `!x` => "let x = ref 0 in (x := !x + 1; !x)"
        "#]],
    );
    check(
        "let f x = x;; f 1 2",
        expect![[r#"
            f = <fun>
            error: `1` is not a function, so it cannot be applied
            error[not-a-function] «f 1 2»: `1` is not a function, so it cannot be applied
              help: there may be one argument too many, or a `;` or an operator missing
        "#]],
    );
    check(
        "let head (x :: _) = x;; head []",
        expect![[r#"
            head = <fun>
            error: no case matches `[]`, which raises `Match_failure ("test.ncaml", 1, 9)`
            error[match-failure] «x :: _»: no case matches `[]`, which raises `Match_failure ("test.ncaml", 1, 9)`
              «head []» at 24: in the call `head []`
        "#]],
    );
    check(
        "if 1 then 2 else 3",
        expect![[r#"
            error: expected a boolean, but got `1`
            error[wrong-value] «1»: expected a boolean, but got `1`
        "#]],
    );
}

#[test]
fn a_long_chain_of_calls_is_abridged() {
    check(
        "let rec down n = if n = 0 then List.hd [] else 1 + down (n - 1);; down 50",
        expect![[r#"
            down = <fun>
            error: uncaught exception `Failure "hd"`
            error[uncaught-exception] «List.hd []»: uncaught exception `Failure "hd"`
              «down (n - 1)» at 51: in the call `down (n - 1)`
              «down (n - 1)» at 51: in the call `down 1`
              «down (n - 1)» at 51: in the call `down 2`
              «down (n - 1)» at 51: in the call `down 3`
              «down (n - 1)» at 51: in the call `down 4`
              «down (n - 1)» at 51: in the call `down 5`
              «down 50» at 66: in the call `down 50`, after 44 more calls
        "#]],
    );
}

#[test]
fn a_loop_ends_at_the_step_limit() {
    check(
        "let a = 1\nlet b = (fun x -> x x) (fun x -> x x)\nlet c = a + 1",
        expect![[r#"
            a = 1
            error: this did not finish within 2,000,000 steps
            c = 2
            error[step-limit] «(fun x -> x x) (fun x -> x x)»: this did not finish within 2,000,000 steps
              «x x» at 43: stopped here
              help: it may loop forever; if it only needs longer, raise the `fuel` setting
        "#]],
    );
}

#[test]
fn broken_code_does_not_pass_for_working() {
    check(
        "let f x = nope x;; let q = if true then (); () else ();; let ok = 1",
        expect![[r#"
        error: `nope` is not defined here
        error: this `;` ends the `if` before its `else`
        ok = 1
    "#]],
    );
}
