//! How the server starts and ends.

use serde_json::{Value, json};

use super::{ENDLESS, error_code};
use crate::client::{Client, URI};

#[test]
fn nothing_is_served_before_initialize_and_that_comes_once() {
    let mut client = Client::spawn();
    client.open(URI, "1");
    for method in ["workspace/symbol", "no/such", "shutdown"] {
        assert_eq!(error_code(&mut client, method, json!({})), -32002);
    }
    client.request("initialize", json!({ "capabilities": {} }));
    assert_eq!(error_code(&mut client, "initialize", json!({ "capabilities": {} })), -32600);
    let document = json!({ "textDocument": { "uri": URI } });
    assert_eq!(error_code(&mut client, "textDocument/codeLens", document), -32602);
    assert_eq!(client.request("exit", Value::Null), Value::Null);
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
fn initialize_passes_over_what_it_does_not_know() {
    let mut client = Client::spawn();
    let capabilities = json!({
        "textDocument": { "hover": { "contentFormat": ["asciidoc", "markdown", "plaintext"] } },
        "workspace": { "workspaceEdit": { "failureHandling": "retry" }, "symbol": [] },
    });
    let params =
        json!({ "processId": -1, "trace": "compact", "rootUri": "", "capabilities": capabilities });
    client.request("initialize", params);
    client.open(URI, "1");
    assert_eq!(client.ask_at("textDocument/hover", "1")["contents"]["kind"], "markdown");
    assert_eq!(client.request("shutdown", json!({})), Value::Null);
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
    assert_eq!(error_code(&mut client, "no/such", json!({})), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.process.wait().unwrap().code(), Some(0));
}

#[test]
fn it_ends_at_the_end_of_its_input_and_owes_no_reply() {
    let mut client = Client::with(ENDLESS);
    let arguments = json!([{ "uri": URI, "range": client.range("spin") }]);
    let evaluate = json!({ "command": "nanocaml.evaluate", "arguments": arguments });
    let id = client.send("workspace/executeCommand", evaluate);
    client.stdin = None;
    assert_eq!(client.reply(id)["error"]["code"], -32800);
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

/// A client that has been shown a derivation, and the file that holds it.
#[cfg(unix)]
fn with_shown_file(process_id: Option<u32>) -> (Client, std::path::PathBuf) {
    let mut client = Client::spawn();
    let capabilities = json!({ "window": { "showDocument": { "support": true } } });
    client.request("initialize", json!({ "processId": process_id, "capabilities": capabilities }));
    client.open(URI, "1 + 1");
    let command = client.action("1 + 1", "Show derivation");
    let uri = client.execute(&command)["uri"].take();
    let path = std::path::PathBuf::from(uri.as_str().unwrap().strip_prefix("file://").unwrap());
    assert!(path.exists());
    (client, path)
}

#[cfg(unix)]
#[test]
fn it_leaves_no_file_even_without_shutdown() {
    let (mut client, path) = with_shown_file(None);
    client.stdin = None;
    client.process.wait().unwrap();
    assert!(!path.exists());
}

#[cfg(unix)]
#[test]
fn it_ends_when_its_editor_dies() {
    let mut editor = Client::spawn();
    let (mut client, path) = with_shown_file(Some(editor.process.id()));
    editor.process.kill().unwrap();
    editor.process.wait().unwrap();
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
    assert!(!path.exists());
}

#[cfg(unix)]
#[test]
fn it_ends_with_the_process_that_its_command_line_names() {
    let mut editor = Client::spawn();
    let id = editor.process.id().to_string();
    let mut apart = Client::spawn_with(&["--clientProcessId", &id]);
    let mut joined = Client::spawn_with(&[&format!("--clientProcessId={id}")]);
    apart.request("initialize", json!({ "capabilities": {} }));
    // The watch does not wait for `initialize`.
    assert_eq!(error_code(&mut joined, "shutdown", Value::Null), -32002);
    editor.process.kill().unwrap();
    editor.process.wait().unwrap();
    assert_eq!(apart.process.wait().unwrap().code(), Some(1));
    assert_eq!(joined.process.wait().unwrap().code(), Some(1));
}
