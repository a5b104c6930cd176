//! Semantic tokens, highlights, scopes and definitions.

use expect_test::expect;
use serde_json::{Value, json};

use super::LEXICAL_SCOPE;
use crate::client::Client;

/// Each token's text, type and modifiers.
fn decode(client: &Client, data: &Value) -> String {
    let legend = &client.capabilities["semanticTokensProvider"]["legend"];
    let numbers: Vec<_> = data.as_array().unwrap().iter().map(|it| it.as_u64().unwrap()).collect();
    let (mut line, mut column) = (0, 0);
    let describe = |token: &[u64]| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let at = |character| json!({ "line": line, "character": character });
        let mut words =
            vec![client.text_in(&json!({ "start": at(column), "end": at(column + token[2]) }))];
        words.push(legend["tokenTypes"][token[3] as usize].as_str().unwrap());
        let modifiers = legend["tokenModifiers"].as_array().unwrap().iter().enumerate();
        words.extend(
            modifiers
                .filter(|(bit, _)| token[4] >> bit & 1 == 1)
                .map(|(_, it)| it.as_str().unwrap()),
        );
        words.join(" ") + "\n"
    };
    numbers.chunks(5).map(describe).collect()
}

#[test]
fn semantic_tokens_tell_variables_apart() {
    let mut client =
        Client::with("let g = \"😀\", 1\r\nlet f p = let l = p in λp. (\"😀\", p, l, g, u, succ)");
    let tokens = client.ask("textDocument/semanticTokens/full", json!({}));
    expect![[r#"
        g variable declaration global
        f function declaration global
        p parameter declaration
        l variable declaration
        p parameter
        p parameter declaration shadowing
        p parameter
        l variable captured
        g variable global captured
        u variable unbound
        succ function global defaultLibrary
    "#]]
    .assert_eq(&decode(&client, &tokens["data"]));
    let part =
        client.ask("textDocument/semanticTokens/range", json!({ "range": client.range("g, u") }));
    assert_eq!(decode(&client, &part["data"]), "g variable global captured\nu variable unbound\n");
}

#[test]
fn a_token_delta_leads_to_the_full_answer() {
    let mut client = Client::with("let a = 1\nlet b = a\nlet c = b");
    let before = client.ask("textDocument/semanticTokens/full", json!({}));
    client.replace("b = a", "b = a + a");
    let delta = client.ask(
        "textDocument/semanticTokens/full/delta",
        json!({ "previousResultId": before["resultId"] }),
    );
    let (edit, mut data) = (&delta["edits"][0], before["data"].as_array().unwrap().clone());
    let (start, count) =
        (edit["start"].as_u64().unwrap() as usize, edit["deleteCount"].as_u64().unwrap() as usize);
    data.splice(start..start + count, edit["data"].as_array().unwrap().clone());
    assert_eq!(json!(data), client.ask("textDocument/semanticTokens/full", json!({}))["data"]);
}

#[test]
fn highlights_show_uses_or_free_variables() {
    let mut client = Client::with(LEXICAL_SCOPE);
    let mut highlighted = |needle| {
        let found = client.ask_at("textDocument/documentHighlight", needle);
        client.marked(found.as_array().unwrap().iter().map(|it| &it["range"]))
    };
    assert_eq!(highlighted("d = 2"), "let «d» = 2 in let f = fun x -> x + «d» in let d = 1 in f 2");
    assert_eq!(highlighted("fun"), "let d = 2 in let f = fun x -> x + «d» in let d = 1 in f 2");
}

#[test]
fn a_scope_has_holes_where_it_is_shadowed() {
    let mut client = Client::with(LEXICAL_SCOPE);
    let scope = client.ask_at("nanocaml/scope", "d in");
    assert_eq!(client.text_in(&scope["range"]), "let f = fun x -> x + d in let d = 1 in f 2");
    assert_eq!(scope["holes"], json!([client.range("f 2")]));
    assert_eq!(scope["visible"], json!([client.range("let f = fun x -> x + d in let d = 1 in ")]));
    assert_eq!(client.ask_at("nanocaml/scope", "2"), Value::Null);
}

#[test]
fn definition_follows_lexical_scope() {
    let mut client = Client::with(LEXICAL_SCOPE);
    let definition = client.ask_at("textDocument/definition", "d in");
    assert_eq!(definition["range"]["start"], client.range("d = 2")["start"]);
}
