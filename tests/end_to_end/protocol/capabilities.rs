//! A client gets what it declares that it can take, and nothing else.

use serde_json::{Value, json};

use super::{answer, error_code};
use crate::client::{Client, URI, usual_capabilities};

fn open(capabilities: Value, text: &str) -> Client {
    let mut client = Client::start(capabilities);
    client.open(URI, text);
    client
}

fn actions(client: &mut Client, needle: &str, only: Value) -> Vec<Value> {
    let context = json!({ "diagnostics": [], "only": only });
    let params = json!({ "range": client.range(needle), "context": context });
    client.ask("textDocument/codeAction", params).as_array().unwrap().clone()
}

#[test]
fn a_diagnostic_has_tags_and_related_places_only_on_request() {
    let diagnostics = |support| {
        let capabilities = json!({ "textDocument": { "publishDiagnostics": support } });
        let all = open(capabilities, "let d = 1;;\nlet idle = 0 in let d = 2 in d").diagnostics();
        ["unused-binding", "shadowed-binding"]
            .map(|code| all.iter().find(|it| it["code"] == code).unwrap().clone())
    };
    let [unused, shadowing] =
        diagnostics(json!({ "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } }));
    assert_eq!(unused["tags"], json!([1]));
    let related = shadowing["relatedInformation"][0]["message"].as_str().unwrap();

    let [unused, shadowing] = diagnostics(json!({}));
    assert_eq!((unused.get("tags"), shadowing.get("relatedInformation")), (None, None));
    assert!(shadowing["message"].as_str().unwrap().ends_with(&format!("\nline 1: {related}")));
}

#[test]
fn a_client_without_action_literals_gets_an_edit_through_a_command() {
    let text = "let total = 1;; totl";
    let plain = actions(&mut open(json!({}), text), "totl", Value::Null);
    assert!(
        plain.iter().all(|it| it["command"].is_string() && it["command"] != "nanocaml.applyEdit")
    );
    assert_eq!(plain[0]["title"], "Evaluate here");

    let mut client = open(json!({ "workspace": { "applyEdit": true } }), text);
    assert_eq!(client.capabilities["codeActionProvider"], true);
    let fix = client.action("totl", "Change to");
    let id = client.send("workspace/executeCommand", fix.clone());
    let request = answer(&mut client, "workspace/applyEdit", json!({ "applied": true }));
    assert_eq!(client.edited(&request["params"]["edit"]["changes"][URI]), "let total = 1;; total");
    assert_eq!(client.reply(id).get("result"), Some(&Value::Null));

    client.replace("1", "10");
    assert_eq!(error_code(&mut client, "workspace/executeCommand", fix), -32803);
}

#[test]
fn edits_carry_their_version_for_a_client_that_takes_document_changes() {
    let mut capabilities = usual_capabilities();
    capabilities["workspace"] = json!({ "workspaceEdit": { "documentChanges": true } });
    let mut client = open(capabilities, "let total = 1;; totl");
    client.replace("1", "2");
    let rename = json!({ "position": client.range("total")["start"], "newName": "sum" });
    let edits = [
        (client.ask("textDocument/rename", rename), "let sum = 2;; totl"),
        (client.action("totl", "Change to")["edit"].take(), "let total = 2;; total"),
        (client.action("total", "Add a type")["edit"].take(), "let total : int = 2;; totl"),
    ];
    for (edit, expected) in edits {
        assert_eq!(edit.get("changes"), None);
        let [change] = &edit["documentChanges"].as_array().unwrap()[..] else { panic!("{edit}") };
        assert_eq!(change["textDocument"], json!({ "uri": URI, "version": 2 }));
        assert_eq!(client.edited(&change["edits"]), expected);
    }
}

#[test]
fn only_picks_actions_by_their_declared_kinds() {
    let mut client = Client::with("let total = 1 in total + 2;; sucx 1");
    let declared = client.capabilities["codeActionProvider"]["codeActionKinds"].clone();
    let mut kinds = |needle, only| -> Vec<Value> {
        actions(&mut client, needle, json!([only])).iter().map(|it| it["kind"].clone()).collect()
    };
    assert_eq!(kinds("sucx", "quickfix"), ["quickfix"]);
    assert_eq!(kinds("sucx", "quick"), [] as [Value; 0]);
    let refactorings = kinds("total", "refactor");
    assert!(refactorings.contains(&json!("refactor.inline")), "{refactorings:?}");
    assert!(refactorings.iter().all(|it| declared.as_array().unwrap().contains(it)));
}

#[test]
fn a_fix_is_preferred_only_for_a_client_that_knows_of_that() {
    for (is_supported, expected) in [(true, json!(true)), (false, Value::Null)] {
        let mut capabilities = usual_capabilities();
        capabilities["textDocument"]["codeAction"]["isPreferredSupport"] = json!(is_supported);
        let mut client = open(capabilities, "let total = 1;; totl");
        assert_eq!(client.action("totl", "Change to")["isPreferred"], expected);
    }
}

#[test]
fn a_limit_on_folds_keeps_the_outermost() {
    let mut client = open(
        json!({ "textDocument": { "foldingRange": { "rangeLimit": 2 } } }),
        "let a =\n  [ 1;\n    2 ]\nlet b =\n  [ 3;\n    4 ]",
    );
    assert_eq!(
        client.ask("textDocument/foldingRange", json!({})),
        json!([{ "startLine": 0, "endLine": 2 }, { "startLine": 3, "endLine": 5 }])
    );
}

#[test]
fn a_signature_has_offsets_and_markdown_on_request() {
    let information = json!({
        "documentationFormat": ["markdown"],
        "parameterInformation": { "labelOffsetSupport": true },
    });
    let mut client = open(
        json!({ "textDocument": { "signatureHelp": { "signatureInformation": information } } }),
        "(** One more than [n]. *)\nlet next n = n + 1\nlet x = next 1",
    );
    let help = client.ask_at("textDocument/signatureHelp", "1");
    let expected = json!({
        "label": "next (n : int) : int",
        "documentation": { "kind": "markdown", "value": "One more than `n`." },
        "parameters": [{ "label": [5, 14] }],
    });
    assert_eq!(help["signatures"][0], expected);
}

#[test]
fn only_a_client_that_takes_refresh_requests_gets_them() {
    let refreshes = ["codeLens", "inlayHint", "semanticTokens"];
    let change = json!({ "settings": { "nanocaml": { "scope": "dynamic" } } });
    let support = refreshes.map(|name| (name, json!({ "refreshSupport": true })));
    let mut client = open(json!({ "workspace": Value::from_iter(support) }), "1");
    client.notify("workspace/didChangeConfiguration", change.clone());
    for name in refreshes {
        let request = answer(&mut client, &format!("workspace/{name}/refresh"), Value::Null);
        assert_eq!(request.get("params"), None);
    }

    let mut client = open(json!({}), "1");
    client.notify("workspace/didChangeConfiguration", change);
    client.diagnostics();
    client.request("shutdown", Value::Null);
    assert!(client.unread.iter().all(|message| message.get("id").is_none()));
}

#[test]
fn a_view_that_the_client_fails_to_open_comes_as_a_message() {
    let mut client = open(json!({ "window": { "showDocument": { "support": true } } }), "20 + 22");
    let command = client.action("20 + 22", "Show derivation");
    let shown = client.execute(&command);
    answer(&mut client, "window/showDocument", json!({ "success": false }));
    assert_eq!(client.notification("window/showMessage")["message"], shown["text"]);
    client.request("shutdown", Value::Null);
}
