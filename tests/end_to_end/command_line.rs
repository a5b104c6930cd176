//! `eval`, `run` and `check`.

use expect_test::expect;

use crate::command::{nanocaml, with_files};

#[test]
fn eval_prints_each_phrase_and_shows_errors_in_the_source() {
    let program = "let d = 2\nlet f x = x + d\nlet bad = 1 / 0\nlet () = print_string \"hi\";; f 1";
    expect![[r#"
        val d : int = 2
        val f : int -> int = <<fun x -> x + d, {d = 2}>>
        hi
        - : int = 3
        --- stderr
        error[uncaught-exception]: uncaught exception `Division_by_zero`
         --> -:3:11
          |
        3 | let bad = 1 / 0
          |           ^^^^^

        --- status 1
    "#]]
    .assert_eq(&with_files(&[], &["eval", "-"], program).transcript());
}

#[test]
fn eval_json_has_a_row_for_each_name_or_expression() {
    let program = "let a, b = print_int 1; 1, 2\nlet _ = 3\nlet () = print_int 4\ntype t = A\nlet c = (1 +\nlet e = c";
    expect![[r#"
        {"name":"a","type":"int","value":"1","output":"1","error":null,"line":1}
        {"name":"b","type":"int","value":"2","output":null,"error":null,"line":1}
        {"name":null,"type":"int","value":"3","output":null,"error":null,"line":2}
        {"name":null,"type":null,"value":null,"output":"4","error":null,"line":3}
        {"name":"c","type":null,"value":null,"output":null,"error":{"kind":"syntax","code":"missing-expression","message":"expected an expression after `+`"},"line":5}
        {"name":"e","type":null,"value":null,"output":null,"error":{"kind":"syntax","code":"failed-dependency","message":"`c` has no value, because its definition failed"},"line":6}
        --- stderr
        --- status 1
    "#]].assert_eq(&nanocaml(&["eval", "--json", "-e", program]).transcript());
}

#[test]
fn eval_at_uses_the_environment_of_the_place() {
    let program = "let d = 2 in\nlet f = λx. x + d in let d = 1 in f 2";
    let at = |place| nanocaml(&["eval", "--at", place, "-e", program]).transcript();
    expect![[r#"
        - : int = 2
        --- stderr
        --- status 0
        - : int = 4
        --- stderr
        --- status 0
        --- stderr
        error: -e has no place 9:1
        --- status 2
    "#]]
    .assert_eq(&[at("2:17"), at("2:15"), at("9:1")].concat());
}

#[test]
fn the_order_follows_the_flag_then_the_comment_then_the_file_kind() {
    let program = "ignore (print_string \"l\", print_string \"r\")";
    let commented = format!("(* nanocaml: order=left *) {program}");
    let files = [
        ("a.ncaml", program.as_bytes()),
        ("a.ml", program.as_bytes()),
        ("b.ml", commented.as_bytes()),
    ];
    let output = |arguments: &[&str]| with_files(&files, arguments, "").stdout;
    assert_eq!(output(&["run", "a.ncaml"]), "lr");
    assert_eq!(output(&["run", "a.ml"]), "rl");
    assert_eq!(output(&["run", "b.ml"]), "lr");
    assert_eq!(output(&["run", "b.ml", "--order", "right"]), "rl");
}

#[test]
fn from_the_left_a_curried_call_happens_before_its_next_argument() {
    let program =
        "let f x = print_string \"f\"; fun y -> y;; f (print_string \"a\") (print_string \"b\")";
    assert_eq!(nanocaml(&["run", "-e", program]).stdout, "afb");
}

#[test]
fn run_prints_only_the_output_and_stops_at_an_exception() {
    let program = "let a = 1;; print_endline \"one\";; failwith \"two\";; print_endline \"three\"";
    expect![[r#"
        one
        --- stderr
        error[uncaught-exception]: uncaught exception `Failure "two"`
         --> -e:1:35
          |
        1 | let a = 1;; print_endline "one";; failwith "two";; print_endline "three"
          |                                   ^^^^^^^^^^^^^^

        --- status 1
    "#]]
    .assert_eq(&nanocaml(&["run", "-e", program]).transcript());
}

#[test]
fn check_searches_folders_and_runs_nothing() {
    let files: [(&str, &[u8]); 3] = [
        ("class/a.ncaml", "let λ = 1".as_bytes()),
        ("class/b/c.ml", "let () = while true do () done\nlet e = \"é\" ^ nope".as_bytes()),
        ("class/notes.txt", b"let"),
    ];
    expect![[r#"
        {"file":"class/a.ncaml","kind":"syntax","code":"syntax-error","severity":"error","message":"expected a name, but found `λ`","start":{"line":1,"column":5},"end":{"line":1,"column":6}}
        {"file":"class/b/c.ml","kind":"scope","code":"unbound-variable","severity":"error","message":"`nope` is not defined here","start":{"line":2,"column":15},"end":{"line":2,"column":19}}
        --- stderr
        --- status 1
    "#]].assert_eq(&with_files(&files, &["check", "class", "--json"], "").transcript());
    expect![[r#"
        error[unbound-variable]: `nope` is not defined here
         --> class/b/c.ml:2:15
          |
        2 | let e = "é" ^ nope
          |               ^^^^

        --- stderr
        1 error and 0 warnings in 1 file
        --- status 1
    "#]]
    .assert_eq(&with_files(&files, &["check", "class/b"], "").transcript());
}

#[test]
fn bad_usage_and_unreadable_files_end_with_status_2() {
    let failures: [&[&str]; 6] = [
        &["eval"],
        &["eval", "absent.ml"],
        &["eval", "-e", "1", "--order", "up"],
        &["check", "a.ml"],
        &["test", "-e", "1 (* => 1 *)", "--scope", "dynamic", "--model", "subst"],
        &["repl", "--scope", "dynamic", "--model", "subst"],
    ];
    for arguments in failures {
        let finished = with_files(&[("a.ml", b"\x7fELF\x02\x01\0\0\0\0\0\0")], arguments, "");
        assert_eq!((finished.status, finished.stdout.as_str()), (2, ""), "{arguments:?}");
        assert!(finished.stderr.starts_with("error: "), "{}", finished.stderr);
    }
}

#[test]
fn an_ill_typed_phrase_still_runs() {
    let program = b"type t = A | B\nlet n = if true then 1 else A\nlet m = n + B";
    let finished = with_files(&[("a.ml", program)], &["eval", "a.ml"], "");
    expect![[r#"
        type t = A | B
        val n = 1
        --- stderr
        error[type-mismatch]: `A` has type `t`, but `int` is needed here
         --> a.ml:2:29
          |
        2 | let n = if true then 1 else A
          |                      -      ^
          |                      |
          |                      `int` is needed because of this value

        error[type-mismatch]: `B` has type `t`, but `int` is needed here; when it runs, `+` needs an integer, but got `B`
         --> a.ml:3:13
          |
        3 | let m = n + B
          |           - ^
          |           |
          |           `int` is needed because of `+`

        --- status 1
    "#]].assert_eq(&finished.transcript());
    let finished = with_files(&[("a.ml", program)], &["check", "--types", "off", "a.ml"], "");
    assert_eq!(finished.status, 0);
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    let script = nanocaml(&["completions", "fish"]).transcript();
    assert!(script.contains("-a \"eval\"") && script.contains("-l json"), "{script}");
}

#[test]
fn run_does_not_run_a_guess_at_a_broken_phrase() {
    let finished = nanocaml(&["run", "-e", "print_string \"a\";; (print_string \"b\""]);
    assert_eq!((finished.stdout.as_str(), finished.status), ("a", 1));
}

#[test]
fn a_last_semicolon_changes_nothing() {
    let steps = |program| nanocaml(&["step", "-e", program]).transcript();
    assert_eq!(steps("(1 + 1;) * 2"), steps("(1 + 1) * 2"));
}
