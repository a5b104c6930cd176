//! Indentation as keys are typed, and what waits for a pause.

use serde_json::{Value, json};

use crate::client::{Client, URI, usual_capabilities};

fn after_key(text: &str, options: Value) -> String {
    let mut client = Client::with(text);
    let key = text.chars().last();
    let params = json!({ "position": client.position(text.len()), "ch": key, "options": options });
    let edits = client.ask("textDocument/onTypeFormatting", params);
    client.edited(&edits)
}

fn reporting_its_cursor(text: &str) -> Client {
    let mut capabilities = usual_capabilities();
    capabilities["experimental"] = json!({ "nanocaml": { "reportsCursor": true } });
    let mut client = Client::start(capabilities);
    client.open(URI, text);
    client.diagnostics();
    client
}

fn next_problem(client: &mut Client) -> Value {
    let has_one = |it: &Value| it["params"]["diagnostics"].get(0).is_some();
    client.wait_for(has_one)["params"]["diagnostics"][0]["code"].take()
}

#[test]
fn a_key_indents_its_line() {
    let spaces = json!({ "tabSize": 2, "insertSpaces": true });
    assert_eq!(after_key("let f x =\n", spaces.clone()), "let f x =\n  ");
    assert_eq!(after_key("if a then\n  b\n  else", spaces), "if a then\n  b\nelse");
    let tabs = json!({ "tabSize": 4, "insertSpaces": false });
    assert_eq!(after_key("let f x =\n\tif x then\n", tabs), "let f x =\n\tif x then\n\t  ");
}

#[test]
fn a_range_gets_a_column_for_each_line_of_code() {
    let mut client = Client::with("let f x =\nif x then\n\n1\nelse 2");
    let lines =
        client.ask("nanocaml/indentation", json!({ "range": client.range("if x then\n\n1") }));
    assert_eq!(lines, json!([{ "line": 1, "column": 2 }, { "line": 3, "column": 4 }]));
}

#[test]
fn unfinished_code_is_reported_in_a_pause() {
    let mut client = reporting_its_cursor("let x = 1");
    client.splice(9..9, " +");
    assert_eq!(next_problem(&mut client), "missing-expression");
}

#[test]
fn a_lens_appears_once_the_cursor_has_left() {
    let mut client = reporting_its_cursor("");
    client.splice(0..0, "let x = 1");
    assert_eq!(client.lens_titles(), Vec::<String>::new());
    let document = json!({ "uri": URI, "version": client.version });
    client.notify("nanocaml/didMoveCursor", json!({ "textDocument": document, "position": null }));
    assert_eq!(client.lens_titles(), ["x : int = 1"]);
    assert_eq!(client.ask("nanocaml/results", json!({}))["phrases"][0]["hasLens"], true);
}

#[test]
fn a_plain_client_gets_everything_at_once() {
    let mut client = Client::with("");
    client.splice(0..0, "let x = 1");
    assert_eq!(client.lens_titles(), ["x : int = 1"]);
    client.splice(9..9, " +");
    assert_eq!(client.static_diagnostics()[0]["code"], "missing-expression");
}
