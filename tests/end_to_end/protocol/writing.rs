//! Completion, signature help, inlay hints, holes and refactorings.

use serde_json::{Value, json};

use super::ENDLESS;
use crate::client::{Client, URI};

fn at_end(client: &mut Client, method: &str) -> Value {
    client.ask(method, json!({ "position": client.position(client.text.len()) }))
}

#[test]
fn completion_shows_types_and_values() {
    let mut client = Client::with("let total = 1 + 2\nlet x = tot");
    client.diagnostics();
    let item = at_end(&mut client, "textDocument/completion")["items"][0].take();
    assert_eq!(item["detail"], "int = 3");
    assert!(client.edited(&json!([item["textEdit"]])).ends_with("x = total"));
}

#[test]
fn completion_does_not_wait_for_a_run_and_resolves_lazily() {
    let item = json!({ "completionItem": { "resolveSupport": { "properties": ["detail"] } } });
    let mut client = Client::start(json!({ "textDocument": { "completion": item } }));
    client.open(URI, &format!("{ENDLESS}let x = List.h"));
    let item = at_end(&mut client, "textDocument/completion")["items"][0].take();
    assert_eq!((&item["label"], &item["detail"]), (&json!("hd"), &Value::Null));
    let resolved = client.request("completionItem/resolve", item);
    assert_eq!(resolved["detail"], "'a list -> 'a");
    assert!(resolved["documentation"].is_string());
}

#[test]
fn signature_help_marks_the_next_parameter() {
    let mut client = Client::with("let add a b = a + b\nlet x = add 1 ");
    let help = at_end(&mut client, "textDocument/signatureHelp");
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], "(b : int)");
}

fn hint_labels(client: &mut Client, switches: Value) -> Vec<Value> {
    let settings = json!({ "nanocaml": { "inlayHints": switches } });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    let hints =
        client.ask("textDocument/inlayHint", json!({ "range": client.range(&client.text) }));
    hints.as_array().unwrap().iter().map(|it| it["label"].clone()).collect()
}

#[test]
fn each_kind_of_inlay_hint_has_its_switch() {
    let mut client = Client::with("let d = 1 + 1 in function x -> x + d");
    let mut labels = |switches| hint_labels(&mut client, switches);
    assert_eq!(labels(json!({})), [": int"]);
    assert_eq!(labels(json!({ "captures": true })), [": int", "{captures d}"]);
    assert_eq!(labels(json!({ "types": false, "captures": true })), ["{captures d}"]);
}

#[test]
fn hints_repeat_no_lens_unless_asked_to() {
    let (local, all) = (&[": int"][..], &[": int list", ": int"][..]);
    for (capabilities, unset) in [(json!({ "codeLens": {} }), local), (json!({}), all)] {
        let mut client = Client::start(json!({ "textDocument": capabilities }));
        client.open(URI, "let l = let n = succ 1 in [n]");
        assert_eq!(hint_labels(&mut client, json!({})), unset);
        assert_eq!(hint_labels(&mut client, json!({ "types": true })), all);
        assert_eq!(hint_labels(&mut client, json!({ "types": "local" })), local);
    }
}

#[test]
fn snippets_come_last_and_only_to_a_client_that_takes_them() {
    for (takes_snippets, expected) in
        [(true, &["letter", "letin", "letrec"][..]), (false, &["letter"])]
    {
        let item = json!({ "completionItem": { "snippetSupport": takes_snippets } });
        let mut client = Client::start(json!({ "textDocument": { "completion": item } }));
        client.open(URI, "let f letter = le");
        let list = at_end(&mut client, "textDocument/completion");
        let mut items = list["items"].as_array().unwrap().clone();
        items.sort_by_key(|it| it["sortText"].to_string());
        items.retain(|it| it["label"] != "let" && it["label"].as_str().unwrap().starts_with("let"));
        assert_eq!(items.iter().map(|it| it["label"].clone()).collect::<Vec<_>>(), expected);
        assert!(items.iter().skip(1).all(|it| it["insertTextFormat"] == 2));
    }
}

#[test]
fn hover_gives_documentation_declarations_and_rules() {
    let mut client =
        Client::with("type t = A\nlet one = 1 (** The first. *)\nlet x = if one = 1 then A else A");
    assert!(client.hover("one").ends_with("The first."));
    assert!(client.hover("A").contains("type t = A"));
    assert!(client.hover("if").contains("just one branch"));
}

#[test]
fn a_hole_is_filled_with_a_name_that_fits() {
    let mut client = Client::with("let f w = w * _");
    assert_eq!(client.after_action("_", "Fill the hole with `w`"), "let f w = w * w");
}

#[test]
fn every_refactoring_is_a_code_action() {
    let cases = [
        ("let n = 1 in n + 2", "n =", "Turn `let`", "(fun n -> n + 2) 1"),
        ("let n = 1 in n + 2", "n", "Inline", "1 + 2"),
        ("succ (1 + 2)", "1 + 2", "Extract to `let`", "let value = 1 + 2 in\nsucc value"),
        ("fun x -> x + 2", "x + 2", "Extract to a", "let helper x = x + 2;;\n\nfun x -> helper x"),
        ("(fun x -> x) 1", "fun", "Turn the", "let x = 1 in x"),
        ("let f x = x", "f", "Move", "let f = fun x -> x"),
        ("let f = fun x -> x", "fun", "Move", "let f x = x"),
        ("let x = [1]", "x", "Add a type", "let x : int list = [1]"),
        ("let x : int = 1", "int", "Remove the type", "let x = 1"),
        ("let x = 1 in 2", "x", "Remove the unused", "2"),
        ("let x = 1 in 2", "x", "Rename to", "let _x = 1 in 2"),
        ("function true -> 1", "function", "Add the missing", "function true -> 1 | false -> _"),
        (
            "match true with",
            "with",
            "Write the cases",
            "match true with\n| true -> _\n| false -> _",
        ),
    ];
    let mut client = Client::with("");
    for (before, needle, title, after) in cases {
        client.open(URI, before);
        assert_eq!(client.after_action(needle, title), after);
    }
    assert_eq!(client.action("with", "Write the cases")["kind"], "quickfix");
}
