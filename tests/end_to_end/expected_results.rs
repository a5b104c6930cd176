//! `(* => 4 *)` comments, at the command line and in an editor.

use expect_test::expect;
use serde_json::json;

use crate::client::Client;
use crate::command::{nanocaml, with_files};

#[test]
fn the_examples_give_what_they_say() {
    let finished = nanocaml(&["test", "examples"]);
    assert_eq!(finished.status, 0, "{}", finished.transcript());
}

#[test]
fn a_class_is_checked_past_loops_and_unreadable_files() {
    let files: &[(&str, &[u8])] = &[
        ("class/a.ml", b"let r = ref 1 (* => {contents = 1} *)\nlet () = incr r (* => () *)"),
        ("class/b.ml", b"let rec f x = f x\nlet n = f 0 + 1 (* => 4 *)\nlet m = 1 (* => 1 *)"),
        ("class/c.ml", b"let () = assert false"),
    ];
    let finished = with_files(files, &["test", "--fuel", "1000", "missing.ml", "class"], "");
    let transcript = finished.transcript().replace('\\', "/");
    assert!(transcript.contains("cannot read missing.ml") && finished.status == 2, "{transcript}");
    expect![[r#"
        class/a.ml: 2 passed, 0 failed
        error[unexpected-result]: expected `4`, but the result is `error step-limit`
         --> class/b.ml:2:17
          |
        2 | let n = f 0 + 1 (* => 4 *)
          |                 ^^^^^^^^^^

        class/b.ml: 1 passed, 1 failed
        error[uncaught-exception]: uncaught exception `Assert_failure ("class/c.ml", 1, 9)`
         --> class/c.ml:1:10
          |
        1 | let () = assert false
          |          ^^^^^^^^^^^^

        class/c.ml: 0 passed, 0 failed, 1 other error
    "#]]
    .assert_eq(&finished.stdout.replace('\\', "/"));
}

#[test]
fn json_has_a_row_for_each_comment() {
    let finished = nanocaml(&["test", "--json", "-e", "1 (* => 1 *);;\n2 (* => 3 *)"]);
    expect![[r#"
        {"file":"-e","line":1,"passed":true,"expected":"1","actual":"1","error":null}
        {"file":"-e","line":2,"passed":false,"expected":"3","actual":"2","error":{"kind":"runtime","code":"unexpected-result","message":"expected `3`, but the result is `2`"}}
        --- stderr
        --- status 1
    "#]].assert_eq(&finished.transcript());
}

#[test]
fn a_run_that_checks_nothing_does_not_pass() {
    let finished = nanocaml(&["test", "-e", "1"]);
    assert!(finished.status == 2 && finished.stderr.contains("nothing to test"));
}

#[test]
fn the_editor_reports_updates_and_writes_comments() {
    let mut client = Client::with("let a = 2 + 2 (* => 5 *)\nlet b = a * a");
    assert_eq!(client.diagnostics()[0]["code"], json!("unexpected-result"));
    assert_eq!(
        client.after_action("=> 5", "Expect `4`"),
        "let a = 2 + 2 (* => 4 *)\nlet b = a * a"
    );
    assert!(client.after_action("b", "Write the result").ends_with("a * a (* => 16 *)"));
}
