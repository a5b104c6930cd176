use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn check(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let (db, mut runner) = (&fixture.db, fixture.run());
    let all_rows = |runner: &crate::Runner| {
        let lines = crate::Lines::new(db.text());
        db.phrases()
            .flat_map(|(phrase, _)| crate::rows(db, runner, phrase, &lines))
            .collect::<Vec<_>>()
    };
    let before = all_rows(&runner);
    let evaluation =
        super::evaluate(db, &mut runner, fixture.range, &Default::default()).unwrap().unwrap();
    assert_eq!(all_rows(&runner), before);
    let row = |row: &crate::Row| {
        let result =
            row.summary().or(row.error.as_ref().map(|error| error.message.clone())).unwrap();
        format!(
            " => {result}{}",
            row.output.as_ref().map(|it| format!(", printing {it}")).unwrap_or_default()
        )
    };
    let rows: String = evaluation.rows.iter().map(row).collect();
    expected.assert_eq(&format!("{}{rows}", &db.text()[evaluation.range]));
}

#[test]
fn evaluates_in_the_environment_of_the_place() {
    check(
        "let d = 2 in let f = fun x -> $0x + d$0 in let d = 1 in f 5 + f 6",
        expect!["x + d => 7 : int"],
    );
    check("let x = 1 in let x = x + 1 in $0x", expect!["x => 2 : int"]);
    check("let f (a, $0b) = a;; f (1, 2)", expect!["b => b : 'b = 2"]);
    check(
        "let rec fact n = if n = 0 then 1 else $0n * fact (n - 1)$0;; fact 5",
        expect!["n * fact (n - 1) => 120 : int"],
    );
}

#[test]
fn sees_the_store_of_that_moment_and_leaves_it_alone() {
    check(
        "let r = ref 0;; incr r;; print_string \"a\"; $0(incr r; print_int !r; !r)$0;; incr r;; !r",
        expect!["incr r; print_int !r; !r => 2 : int, printing 2"],
    );
    check(
        "let r = ref 0\nlet never () = $0incr r; !r$0\nlet n = !r",
        expect!["incr r; !r => 1 : int"],
    );
}

#[test]
fn a_selection_need_not_be_a_node() {
    check(
        "let add a b = a + b;; $0add 1$0 2",
        expect!["add 1 => <<fun b -> a + b, {a = 1}>> : int -> int"],
    );
    check("let a = 2 in a * $0a + 5$0", expect!["a + 5 => 7 : int"]);
    check("let a = 2 in a $0* a +$0 5", expect!["a * a + 5 => 9 : int"]);
}

#[test]
fn a_whole_phrase_gives_its_rows() {
    check(
        "$0let a, b = print_int 1; 1, 2$0",
        expect!["let a, b = print_int 1; 1, 2 => a : int = 1, printing 1 => b : int = 2"],
    );
    check("let a = 1;; $0 a + 1;;\n$0", expect!["a + 1 => 2 : int"]);
}

#[test]
fn errors_are_reported_and_not_caught() {
    check("try $01 / 0$0 with _ -> 0", expect!["1 / 0 => uncaught exception `Division_by_zero`"]);
    check(
        "let f x = $0x + 1$0",
        expect!["x + 1 => `x` has no value, because its function was never called"],
    );
}

#[test]
fn a_cursor_at_the_end_of_a_phrase_means_the_phrase() {
    let ends =
        ["$0", "  $0", "$0;;", ";;$0", " ;; $0", "$0 (* c *)", " (* c$0 *)", ";; (* c *) $0"];
    for end in ends {
        for rest in ["", "\nlet c = 0", "\r\n", " let c = 0"] {
            let text = format!("let a = 1\nlet b = a + 1{end}{rest}");
            check(&text, expect!["let b = a + 1 => b : int = 2"]);
        }
    }
    check("1 + 2$0", expect!["1 + 2 => 3 : int"]);
    check("let b = 2 + $01", expect!["1 => 1 : int"]);
    check("let b = 2$0 + 1", expect!["2 => 2 : int"]);
    check("1;;$02", expect!["2 => 2 : int"]);
}

#[test]
fn a_cursor_at_the_end_of_an_inner_line_means_what_ends_there() {
    check("let b =\n  let a = 2 * 3 + 1$0\n  in a", expect!["2 * 3 + 1 => 7 : int"]);
    check("let b =\n  let a = 2 * 3 + 1 in $0\n  a", expect!["2 * 3 + 1 => 7 : int"]);
    check("let b =\n  ignore (1 + 2);$0 (* c *)\n  0", expect!["ignore (1 + 2) => () : unit"]);
    check("match 1 with\n| 1 -> succ (1 + 2)$0\n| _ -> 0", expect!["succ (1 + 2) => 4 : int"]);
    check("let b = 1 +\n  2 * 3$0\n  + 4", expect!["2 * 3 => 6 : int"]);
}
