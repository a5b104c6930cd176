//! References, type definitions, symbols, folds, selections and rename.

use serde_json::{Value, json};

use crate::client::Client;

const SHAPES: &str = "type shape =\n  | Dot\n  | Box of int\nlet area s = match s with Dot -> 0 | Box w -> w * w\nlet one = area (Box 1)";

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

#[test]
fn references_may_leave_out_the_declaration() {
    let mut client = Client::with("let a = 1 in a + a");
    for (with, expected) in [(true, "let «a» = 1 in «a» + «a»"), (false, "let a = 1 in «a» + «a»")]
    {
        let position = client.range("a")["start"].clone();
        let params = json!({ "position": position, "context": { "includeDeclaration": with } });
        let found = client.ask("textDocument/references", params);
        assert_eq!(client.marked(items(&found).map(|it| &it["range"])), expected);
    }
}

#[test]
fn a_variable_leads_to_its_type() {
    let mut client = Client::with(SHAPES);
    let found = client.ask_at("textDocument/typeDefinition", "s with");
    assert_eq!(found[0]["range"], client.range("shape"));
}

#[test]
fn symbols_are_nested_only_for_a_client_that_can_show_that() {
    let mut client = Client::with(SHAPES);
    let flat = client.ask("textDocument/documentSymbol", json!({}));
    let names: Vec<_> = items(&flat).map(|it| it["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["shape", "Dot", "Box", "area", "one"]);
    assert_eq!(flat[1]["containerName"], "shape");

    let support = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    let mut client = Client::start(json!({ "textDocument": support }));
    client.open("file:///shapes.ml", SHAPES);
    let nested = client.ask("textDocument/documentSymbol", json!({}));
    assert_eq!(client.text_in(&nested[0]["children"][1]["range"]), "Box of int");
    assert_eq!(nested[1]["detail"], "shape -> int");
}

#[test]
fn workspace_symbols_come_from_every_open_document() {
    let mut client = Client::with("let parse = 1");
    client.open("file:///shapes.ml", SHAPES);
    let found = client.request("workspace/symbol", json!({ "query": "are" }));
    let names: Vec<_> = items(&found).map(|it| it["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["area", "parse"]);
}

#[test]
fn an_edit_does_not_fail_a_search_of_the_workspace() {
    let mut client = Client::with(&"let filler = 1\n".repeat(2000));
    client.open("file:///shapes.ml", SHAPES);
    let id = client.send("workspace/symbol", json!({ "query": "area" }));
    client.replace("one", "two");
    assert_eq!(client.reply(id)["result"][0]["name"], "area");
}

#[test]
fn folds_and_selections_follow_the_tree() {
    let mut client = Client::with(SHAPES);
    let folds = client.ask("textDocument/foldingRange", json!({}));
    assert_eq!(folds, json!([{ "startLine": 0, "endLine": 2 }]));
    let positions = json!({ "positions": [client.range("1)")["start"]] });
    let selections = client.ask("textDocument/selectionRange", positions);
    assert_eq!(client.text_in(&selections[0]["parent"]["range"]), "Box 1");
}

#[test]
fn rename_edits_or_says_why_not() {
    let mut client = Client::with("let d = 2 in fun x -> x + d");
    assert_eq!(client.ask_at("textDocument/prepareRename", "d"), client.range("d"));
    let (document, position) = (json!({ "uri": client.uri }), client.range("d")["start"].clone());
    let params = |name| json!({ "textDocument": document, "position": position, "newName": name });
    let edit = client.request("textDocument/rename", params("step"));
    assert_eq!(client.edited(&edit["changes"][&client.uri]), "let step = 2 in fun x -> x + step");
    let id = client.send("textDocument/rename", params("x"));
    assert_eq!(
        client.reply(id)["error"]["message"],
        "the `d` at line 1, column 27 would be captured by the `x` bound on line 1"
    );
}
