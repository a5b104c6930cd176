//! `nanocaml repl`, with piped input.

use expect_test::expect;

use crate::command::with_files;

fn session(flags: &[&str], input: &str) -> String {
    with_files(&[], &[&["repl"], flags].concat(), input).transcript()
}

#[test]
fn effects_happen_once() {
    let input = "let r = print_string \"made\"; ref 0;;\nincr r;;\nincr r;;\n\
        incr r; failwith \"late\";;\nlet n = !r;;\nlet n = n + 1;;\nlet n = n + 1;;\nn";
    expect![[r#"
        made
        val r : int ref = {contents = 0}
        - : unit = ()
        - : unit = ()
        val n : int = 3
        val n : int = 4
        val n : int = 5
        - : int = 5
        --- stderr
        error[uncaught-exception]: uncaught exception `Failure "late"`
         --> repl:4:9
          |
        4 | incr r; failwith "late";;
          |         ^^^^^^^^^^^^^^^

        --- status 1
    "#]]
    .assert_eq(&session(&[], input));
}

#[test]
fn a_phrase_spans_lines_and_a_rejected_one_leaves_no_trace() {
    let input = "let f = function\n  | 0 -> \";;\" (* ;;\n *)\n\n  | _ -> \"b\";;\n\
        let f = (;;\nlet f = print_string \"no\"; g;;\nf 0;; f 1;;\n#quit;;\nf 2;;";
    expect![[r#"
        val f : int -> string = <<function 0 -> ";;" | _ -> "b", {}>>
        - : string = ";;"
        - : string = "b"
        --- stderr
        error[missing-expression]: expected an expression after `(`
         --> repl:6:9
          |
        6 | let f = (;;
          |         ^

        error[unbound-variable]: `g` is not defined here
         --> repl:6:28
          |
        6 | let f = print_string "no"; g;;
          |                            ^

        --- status 1
    "#]]
    .assert_eq(&session(&[], input));
}

#[test]
fn settings_apply_and_a_program_reads_the_lines_after_it() {
    let input = "(print_string \"a\", print_string \"b\");;\nread_line ();;\nhello\n1;;\n";
    expect![[r#"
        ba
        - : unit * unit = ((), ())
        - : string = "hello"
        - : int = 1
        --- stderr
        --- status 0
    "#]]
    .assert_eq(&session(&["--order", "right"], input));
}

#[test]
fn exit_ends_the_session_with_its_status() {
    let finished = with_files(&[], &["repl"], "type t = A;;\nexit 3;;\n2;;\n");
    assert_eq!((finished.status, finished.stdout.as_str()), (3, "type t = A\n"));
}

#[test]
fn a_definition_that_fails_leaves_the_earlier_one() {
    let input = "let x = 1 and r = ref succ;;\n\
        let x, succ = print_string \"once\"; r := (fun n -> n / 0); failwith \"no\";; succ x;;\n\
        let x = 1 / 0;;\nlet x = 1 / 0;;\nx;;\n!r 1;;\n";
    for model in ["env", "subst"] {
        let finished = with_files(&[], &["repl", "--model", model], input);
        let results: Vec<_> = finished.stdout.lines().skip(2).collect();
        assert_eq!(results, ["once", "- : int = 2", "- : int = 1"], "{}", finished.transcript());
        // The closure that the failed phrase stored still points into it.
        let lines = finished.stderr.lines().filter_map(|it| it.strip_prefix(" --> repl:"));
        assert_eq!(lines.map(|it| &it[..1]).collect::<String>(), "2342", "{}", finished.stderr);
    }
}
