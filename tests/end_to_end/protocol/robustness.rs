//! The server keeps serving whatever a client sends, and ends when it should.

use serde_json::{Value, json};

use super::ENDLESS;
use crate::client::{Client, URI};

fn error_code(client: &mut Client, method: &str, params: Value) -> Value {
    let id = client.send(method, params);
    client.reply(id)["error"]["code"].take()
}

#[test]
fn a_bad_message_costs_only_itself() {
    let mut client = Client::with("1 + 1");
    client.send_raw(b"{ not json");
    assert_eq!(client.wait_for(|it| it.get("error").is_some())["error"]["code"], -32700);
    client.send_raw(br#"{"jsonrpc": "2.0", "id": 900}"#);
    assert_eq!(client.reply(900)["error"]["code"], -32600);
    assert_eq!(error_code(&mut client, "no/such", json!({})), -32601);
    assert_eq!(error_code(&mut client, "$/noSuch", json!({})), -32601);
    assert_eq!(error_code(&mut client, "textDocument/hover", json!({ "position": 3 })), -32602);
    assert_eq!(
        error_code(
            &mut client,
            "textDocument/codeLens",
            json!({ "textDocument": { "uri": "file:///closed" } })
        ),
        -32602
    );
    assert!(client.lens_titles()[0].starts_with('2'));
}

#[test]
fn a_document_may_hold_half_a_surrogate_pair_or_a_latin_1_byte() {
    let mut client = Client::start(json!({}));
    let before = format!(
        r#"{{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{{"textDocument":{{"uri":"{URI}","languageId":"nanocaml","version":0,"text":"(* \ud83d "#
    );
    client.send_raw(&[before.as_bytes(), b"\xe9", br#" *) nope"}}}"#].concat());
    assert_eq!(
        client.static_diagnostics()[0]["range"]["start"],
        json!({ "line": 0, "character": 10 })
    );
}

#[test]
fn edits_out_of_range_are_clamped_and_a_whole_text_replaces_all() {
    let mut client = Client::with("1 +\r\n");
    let far = json!({ "line": 70, "character": 70 });
    client.change(json!([{ "range": { "start": far, "end": far }, "text": "2" }]));
    assert!(client.lens_titles()[0].starts_with('3'));
    client.change(json!([{ "text": "10 +\r\n2" }]));
    assert!(client.lens_titles()[0].starts_with("12"));
    assert_eq!(
        client.ask("textDocument/hover", json!({ "position": { "line": 0, "character": 999 } }))["range"]
            ["start"]["line"],
        0
    );
}

#[test]
fn a_client_with_no_capabilities_and_any_uri_is_served() {
    let mut client = Client::start(json!({}));
    for (uri, printed) in [("untitled:Untitled-1", "ab"), ("file:///c%3A/My%20Course/HW.ML", "ba")]
    {
        client.open(uri, "let pair = print_string \"a\", print_string \"b\"");
        assert_eq!(client.ask_at("textDocument/hover", "pair")["contents"]["kind"], "plaintext");
        let command = client.action("let pair", "Evaluate here");
        assert_eq!(client.execute(&command)["output"], printed);
    }
}

#[test]
fn a_waiting_request_ends_when_it_is_cancelled_or_overtaken() {
    let mut client = Client::with(ENDLESS);
    let evaluate = json!({ "command": "nanocaml.evaluate", "arguments": [{ "uri": URI, "range": client.range("spin") }] });
    let ids: Vec<_> =
        (0..150).map(|_| client.send("workspace/executeCommand", evaluate.clone())).collect();
    client.notify("$/cancelRequest", json!({ "id": ids[0] }));
    assert_eq!(client.reply(ids[0])["error"]["code"], -32800);
    client.replace("spin", "other");
    assert!(ids[1..].iter().all(|id| client.reply(*id)["error"]["code"] == -32801));
}

#[test]
fn it_ends_on_exit_even_in_an_endless_run() {
    let mut client = Client::with(ENDLESS);
    client.notification("nanocaml/didRun");
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(
        error_code(&mut client, "textDocument/codeLens", json!({ "textDocument": { "uri": URI } })),
        -32600
    );
    client.notify("exit", Value::Null);
    assert_eq!(client.process.wait().unwrap().code(), Some(0));
}

#[test]
fn it_ends_at_the_end_of_its_input() {
    let mut client = Client::with(ENDLESS);
    client.stdin = None;
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[cfg(unix)]
#[test]
fn it_ends_when_its_editor_dies() {
    let mut editor = Client::spawn();
    let mut client = Client::spawn();
    client.request("initialize", json!({ "processId": editor.process.id(), "capabilities": {} }));
    editor.process.kill().unwrap();
    editor.process.wait().unwrap();
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}
