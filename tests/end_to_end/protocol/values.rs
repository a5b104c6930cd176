//! Hover, lenses and "Evaluate here".

use expect_test::expect;
use serde_json::json;

use super::LEXICAL_SCOPE;
use crate::client::{Client, URI, usual_capabilities};

#[test]
fn a_closure_and_its_lens_follow_an_edit() {
    let mut client = Client::with(LEXICAL_SCOPE);
    expect![[r#"
        ```nanocaml
        f : int -> int
        fun x -> x + d
        ```

        captures `d = 2` from [line 1](file:///course/lesson.ncaml#L1,5) (not the `d = 1` in scope here)"#]].assert_eq(&client.hover("f 2"));
    assert!(client.lens_titles()[0].starts_with('4'));
    client.replace("d = 2", "d = 40");
    assert!(client.hover("f 2").contains("`d = 40`"));
    assert!(client.lens_titles()[0].starts_with("42"));
}

#[test]
fn hover_shows_each_call_each_moment_and_what_never_ran() {
    let text = "let rec fact n = if n = 0 then 1 else n * fact (n - 1);; fact 3
let r = ref 1;; ignore r;; r := 2
let unused arg = arg + (6 * 7)";
    let mut client = Client::with(text);
    let hovers = ["n = if", "r;;", "* 7", "+ (6"].map(|needle| client.hover(needle));
    expect![[r#"
        ```nanocaml
        n : int
        3, 2, 1, 0
        ```

        in 4 calls
        =====
        ```nanocaml
        r : int ref
        {contents = 1}
        ```
        =====
        ```nanocaml
        6 * 7 : int
        42
        ```

        This never ran. The value comes from evaluating it on its own.

        `( * )` · The product of two integers.
        =====
        ```nanocaml
        arg + (6 * 7) : int
        ```

        `arg` has no value, because its function was never called

        `(+)` · The sum of two integers."#]]
    .assert_eq(&hovers.join("\n=====\n"));
}

#[test]
fn positions_hold_in_a_crlf_file_with_an_emoji_before_the_cursor() {
    for encoding in ["utf-16", "utf-8"] {
        let mut capabilities = usual_capabilities();
        capabilities["general"] = json!({ "positionEncodings": [encoding] });
        let mut client = Client::start(capabilities);
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        client.open(URI, "let a = 1\r\nlet b = (\"😀😀\", a, λx. nope)\r\n");
        let diagnostics = client.diagnostics();
        assert_eq!(diagnostics.last().unwrap()["range"], client.range("nope"));

        client.replace("nope", "x");
        client.replace("1", "17");
        let hover = client.ask_at("textDocument/hover", "a,");
        assert_eq!(
            (client.text_in(&hover["range"]), &hover["range"]["start"]),
            ("a", &client.range("a,")["start"])
        );
        assert!(hover["contents"]["value"].as_str().unwrap().contains("\n17\n"));
        assert_eq!(client.diagnostics().len(), 0);
    }
}

#[test]
fn evaluate_here_leaves_the_state_alone_and_tells_a_plain_client() {
    let mut client = Client::with(
        "let r = ref 0\nlet step = 5\nlet () = r := !r + step; print_int !r\nlet last = !r",
    );
    let action = client.action("r := !r + step; print_int !r", "Evaluate here");
    for _ in 0..2 {
        let row = client.execute(&action["command"]);
        assert_eq!(
            (&row["value"], &row["output"], &row["line"]),
            (&json!("()"), &json!("5"), &json!(3))
        );
    }
    assert!(
        client.notification("window/showMessage")["message"]
            .as_str()
            .unwrap()
            .ends_with("printed:\n5")
    );
    assert!(client.lens_titles()[3].ends_with("= 5"));
}

#[test]
fn our_own_editors_get_the_result_to_draw() {
    let mut capabilities = usual_capabilities();
    capabilities["experimental"] = json!({ "nanocaml": { "drawsResults": true } });
    let mut client = Client::start(capabilities);
    client.open(URI, LEXICAL_SCOPE);
    let cursor = client.range("+ d")["start"].clone();
    let arguments = json!([{ "uri": URI, "range": { "start": cursor, "end": cursor } }]);
    client.execute(&json!({ "command": "nanocaml.evaluate", "arguments": arguments }));
    let drawn = client.notification("nanocaml/didEvaluate");
    assert_eq!(
        (client.text_in(&drawn["range"]), &drawn["rows"][0]["value"]),
        ("x + d", &json!("4"))
    );
    assert!(client.unread.iter().all(|message| message["method"] != "window/showMessage"));
}

#[test]
fn our_own_editors_get_the_output_apart_from_the_lens() {
    let mut client =
        Client::start(json!({ "experimental": { "nanocaml": { "drawsResults": true } } }));
    client.open(URI, "let () = print_endline \"hi\"");
    assert_eq!(client.lens_titles(), ["()"]);
    let results = client.ask("nanocaml/results", json!({}));
    assert_eq!(results["phrases"][0]["printed"], r#"printed "hi\n""#);
}

#[test]
fn clicking_a_lens_gives_the_whole_value_and_the_output() {
    let text = "let rec upto n = if n = 0 then [] else n :: upto (n - 1)\nlet long = print_string \"made\"; upto 300";
    let mut client = Client::with(text);
    let lens = client.lenses().pop().unwrap();
    assert!(lens["title"].as_str().unwrap().contains('…'));
    let row = client.execute(&lens);
    assert!(row["value"].as_str().unwrap().ends_with("; 2; 1]"));
    assert_eq!((&row["name"], &row["output"]), (&json!("long"), &json!("made")));
}

#[test]
fn results_name_the_code_that_never_ran() {
    let mut client = Client::with("if 1 < 2 then print_string \"yes\" else print_string \"no\"");
    let results = client.ask("nanocaml/results", json!({}));
    assert_eq!(results["phrases"][0]["output"], "yes");
    assert_eq!(results["neverRan"], json!([client.range("print_string \"no\"")]));
}

#[test]
fn a_lens_stands_on_one_line_and_evaluates_its_whole_phrase() {
    let mut client = Client::with("let sum =\r\n  1 + 2");
    let lens = client.ask("textDocument/codeLens", json!({}))[0].take();
    assert_eq!(client.text_in(&lens["range"]), "let sum =");
    assert_eq!(client.text_in(&lens["command"]["arguments"][0]["range"]), client.text);
}
