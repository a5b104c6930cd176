use expect_test::{Expect, expect};

use crate::fixture::Fixture;

#[track_caller]
fn holds(text: &str, expected: bool) {
    let fixture = Fixture::new(text);
    let all = super::expectations(&fixture.db, &fixture.run());
    assert!(matches!(&all[..], [only] if only.failure.is_none() == expected), "{text}: {all:#?}");
}

fn diagnose(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    expected.assert_eq(&fixture.describe(&crate::runtime_diagnostics(&fixture.db, &fixture.run())));
}

/// Also checks that the comment then holds, and that it is not offered twice.
#[track_caller]
fn written(text: &str) -> String {
    let fixture = Fixture::new(text);
    let fix = super::state_result(&fixture.db, &fixture.run(), fixture.offset()).unwrap();
    let after = fixture.edited(fix.edits);
    holds(&after, true);
    let again = Fixture::new(&after);
    assert_eq!(super::state_result(&again.db, &again.run(), fixture.offset()), None);
    after
}

#[test]
fn a_comment_may_stand_on_either_side_of_the_double_semicolon() {
    holds("2 + 2 (* => 4 *);; 5", true);
    holds("2 + 2;; (*=>4*) 5", true);
    holds("let x = 4\n(* a remark *)\n(* => 4 *)\nlet y = 5", true);
    holds("2 + 2 (* => 5 *)", false);
    holds("2 + 2 (* => *)", false);
}

#[test]
fn layout_and_the_spelling_of_literals_do_not_count() {
    holds("[Some (1, 'a')] (* => [ Some(1,\n  '\\097') ] *)", true);
    holds("1000, 2., 1e30 (* => (1_000, 2.0, 1e+30) *)", true);
    holds("\"a *) b\" (* => \"a *) \\\n   b\" *)", true);
    holds("\"a b\" (* => \"ab\" *)", false);
    holds("2 (* => 2. *)", false);
    holds("12 (* => 1 2 *)", false);
    holds("1.1 (* => 1.1.1 *)", false);
    holds("\"a\\\\\" (* => \"a\\092\" *)", true);
}

#[test]
fn dots_stand_for_any_rest() {
    holds("[[1]; [2]; [3]] (* => [[1]; ...] *)", true);
    holds("[1; 2; 3] (* => [...; 3] *)", true);
    holds("[[1; 2]; [3]] (* => [[1; ...]] *)", false);
    holds("\"abcd\" (* => \"ab\"... *)", true);
    holds("\"abcd\" (* => \"b\"... *)", false);
}

#[test]
fn a_function_is_stated_as_fun_or_in_full() {
    holds("let d = 2 in fun x -> x + d (* => <fun> *)", true);
    holds("let d = 2 in fun x -> x + d (* => << fun x -> x+d, {d = 2} >> *)", true);
    holds("let d = 2 in fun x -> x + d (* => <<fun x -> x + d, {d = 1}>> *)", false);
    holds(
        "let (>>) f g x = g (f x) in [(fun f -> f >> f); (>>) succ], 1 (* => ([<fun>; <fun>], 1) *)",
        true,
    );
    holds("1 (* => <fun> *)", false);
}

#[test]
fn several_values_are_stated_by_name() {
    holds("let a, b = 1, (2, 3) (* => b = (2, 3), a = 1 *)", true);
    holds("let a = 1 and b = 2 (* => b = 2 *)", true);
    holds("let a = 1 (* => a = 1 *)", true);
    holds("let a, (>>=), c = 1, 2, 3 (* => ( >>= ) = 2, ... *)", true);
    holds("let a, b = 1, 2 (* => c = 1 *)", false);
    holds("let a, b = 1, 2 (* => a = 1, b = 1 *)", false);
    holds("let a, b = 1, 2 (* => 1 *)", false);
}

#[test]
fn a_failure_can_be_expected() {
    holds("List.hd [] (* => exception Failure \"hd\" *)", true);
    holds("List.hd [] (* => exception Not_found *)", false);
    holds("List.hd [] (* => Failure \"hd\" *)", false);
    holds("Failure \"hd\" (* => exception Failure \"hd\" *)", false);
    holds("let rec f x = f x in f 0 (* => error step-limit *)", true);
    holds("1 2 (* => error runtime *)", true);
}

#[test]
fn the_editor_reports_wrong_comments_and_not_expected_failures() {
    diagnose(
        "let a = 2 + 2 (* => 5 *)\nlet b = 1 / 0 (* => exception Division_by_zero *)",
        expect![[r#"
            error[unexpected-result] «(* => 5 *)»: expected `5`, but the result is `4`
              fix: Expect `4` => "let a = 2 + 2 (* => 4 *)\nlet b = 1 / 0 (* => exception Division_by_zero *)"
        "#]],
    );
    diagnose(
        "type t (* => 1 *)\nlet a = 1 (* => 1 *) + 2",
        expect![[r#"
        warning[misplaced-expectation] «(* => 1 *)»: this expected result is not checked, since it does not follow a phrase with a value
          help: put it after a whole top-level `let` or expression
        warning[misplaced-expectation] «(* => 1 *)»: this expected result is not checked, since it does not follow a phrase with a value
          help: put it after a whole top-level `let` or expression
    "#]],
    );
    diagnose("let a = (2 +\n(* => 4 *)\nlet b = a (* => 4 *)\nlet c = d (* => 4 *)", expect![""]);
}

#[test]
fn the_action_writes_a_comment_that_holds() {
    assert_eq!(written("let $0x = 2 + 2\nlet y = 1"), "let x = 2 + 2 (* => 4 *)\nlet y = 1");
    assert_eq!(written("$0\"*)\", '\"';;"), "\"*)\", '\"';; (* => (\"*)\", '\"') *)");
    assert_eq!(
        written("let ( * ), n = $0max, 1"),
        "let ( * ), n = max, 1 (* => ( * ) = <fun>, n = 1 *)"
    );
    assert_eq!(written("let () = $0()"), "let () = () (* => () *)");
    assert_eq!(written("assert false$0"), "assert false (* => exception Assert_failure ... *)");
    let long = "let rec upto n = if n = 0 then [] else n :: upto (n - 1);;\r\n$0[|upto 100_000|]";
    let after = written(long);
    assert!(
        after.ends_with("; ...]|] *)") && after.split("\r\n").all(|it| it.len() <= 80),
        "{after}"
    );
    written("let rec big n s = if n = 0 then s else big (n - 1) (s ^ s);; $0(big 18 \"é\", 1)");
}
