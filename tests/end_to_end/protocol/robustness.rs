//! The server keeps serving whatever a client sends.

use std::io::Write;

use serde_json::{Value, json};

use super::{ENDLESS, error_code};
use crate::client::{Client, URI};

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
fn headers_come_in_any_order_and_case_and_name_only_utf_8() {
    let mut client = Client::start(json!({}));
    let cases = [
        (901, "", "CONTENT-TYPE: application/vscode-jsonrpc; charset=utf8\r\n", None),
        (902, "Content-Type: application/vscode-jsonrpc; charset=latin1\r\n", "", Some(-32600)),
        (903, "the rest of a message that was longer than it said}", "", None),
    ];
    for (id, before, after, code) in cases {
        let params = json!({ "query": "" });
        let body =
            json!({ "jsonrpc": "2.0", "id": id, "method": "workspace/symbol", "params": params })
                .to_string();
        let stdin = client.stdin.as_mut().unwrap();
        write!(stdin, "{before}content-length: {}\r\n{after}\r\n{body}", body.len()).unwrap();
        assert_eq!(client.reply(id)["error"]["code"].as_i64(), code);
    }
}

#[test]
fn a_document_may_hold_half_a_surrogate_pair_or_latin_1_bytes() {
    for (encoding, column) in [("utf-16", 11), ("utf-8", 13)] {
        let mut client = Client::start(json!({ "general": { "positionEncodings": [encoding] } }));
        let before = format!(
            r#"{{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{{"textDocument":{{"uri":"{URI}","languageId":"nanocaml","version":0,"text":"(* \ud83d "#
        );
        client.send_raw(&[before.as_bytes(), b"\xe9\xbb", br#" *) nope  +  1\n"}}}"#].concat());
        let start = &client.static_diagnostics()[0]["range"]["start"];
        assert_eq!(*start, json!({ "line": 0, "character": column }));
        let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
        assert_eq!(client.ask("textDocument/formatting", options), json!([]));
    }
}

#[test]
fn a_position_inside_a_character_means_its_start() {
    for (encoding, inside) in [("utf-16", 2), ("utf-8", 4)] {
        let mut client = Client::start(json!({ "general": { "positionEncodings": [encoding] } }));
        client.open(URI, "\"😀\"");
        let position = json!({ "line": 0, "character": inside });
        let hover = client.ask("textDocument/hover", json!({ "position": position }));
        assert_eq!(client.text_in(&hover["range"]), "\"😀\"");
        client.change(json!([{ "range": { "start": position, "end": position }, "text": "a" }]));
        assert_eq!(client.lens_titles(), ["\"a😀\" : string"]);
    }
}

#[test]
fn an_edit_may_split_a_crlf_or_join_one() {
    let mut client = Client::with("1 +\r\nnope");
    let mut line_after = |change: Value| {
        client.change(json!([change]));
        client.static_diagnostics()[0]["range"]["start"]["line"].take()
    };
    let at = |line, character| json!({ "line": line, "character": character });
    let edit = |start, end, text| json!({ "range": { "start": start, "end": end }, "text": text });
    // A column between the CR and the LF is past the end of the line.
    assert_eq!(line_after(edit(at(0, 4), at(0, 4), " ")), 1);
    assert_eq!(line_after(json!({ "text": "1 + \r \nnope" })), 2);
    assert_eq!(line_after(edit(at(1, 0), at(1, 1), "")), 1);
    assert_eq!(line_after(json!({ "text": "1 + \rnope" })), 1);
    assert_eq!(line_after(edit(at(1, 0), at(1, 0), "\n")), 1);
}

#[test]
fn edits_out_of_range_are_clamped_and_a_whole_text_replaces_all() {
    let mut client = Client::with("1 +\r\n");
    let far = json!({ "line": 70, "character": 9_007_199_254_740_991_u64 });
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
    for (uri, printed) in [
        ("untitled:Untitled-1", "ab"),
        ("file:///c%3A/My%20Course/HW.ML", "ba"),
        ("file://server/share/hw.ml", "ba"),
        (r"file:///C:\My Course\hw.ml", "ba"),
        ("file:///[2024]%20C#/100% é.ml", "ba"),
    ] {
        client.open(uri, "let pair = print_string \"a\", print_string \"b\"");
        assert_eq!(client.ask_at("textDocument/hover", "pair")["contents"]["kind"], "plaintext");
        let command = client.action("let pair", "Evaluate here");
        assert_eq!(client.execute(&command)["output"], printed);
    }
    let definition = client.ask_at("textDocument/definition", "pair");
    assert_eq!(definition["uri"], "file:///%5B2024%5D%20C%23/100%25%20%C3%A9.ml");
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
fn each_request_gets_one_reply_however_it_ends() {
    let mut client = Client::with("let a = 1");
    let params = json!({ "textDocument": { "uri": URI }, "position": client.position(4) });
    let mut ids = Vec::new();
    for round in 0..60 {
        let id = client.send("textDocument/hover", params.clone());
        ids.push(id);
        for _ in 0..round % 3 {
            client.notify("$/cancelRequest", json!({ "id": id }));
        }
        if round % 4 == 0 {
            client.replace("1", "1 + 1");
        }
    }
    for id in ids {
        let code = client.reply(id)["error"]["code"].as_i64();
        assert!(matches!(code, None | Some(-32800 | -32801)), "{code:?}");
    }
    client.request("shutdown", Value::Null);
    assert!(client.unread.iter().all(|message| message.get("method").is_some()));
}

#[test]
fn a_document_past_the_size_limit_has_one_error_until_it_shrinks() {
    let (head, tail) = ("let a = 41 (*\n", "\n*)\nlet b = a + 1");
    let padding = " ".repeat(syntax::MAX_TEXT_BYTES - head.len() - tail.len());
    let mut client = Client::with(&format!("{head}{padding} {tail}"));
    let at = |character| json!({ "line": 1, "character": character });
    let start = json!({ "start": at(0), "end": at(0) });
    let codes = |client: &mut Client| -> Vec<Value> {
        let diagnostics = client.diagnostics();
        diagnostics.iter().map(|it| it["code"].clone()).collect()
    };
    assert_eq!(codes(&mut client), ["size-limit"]);

    client.change(json!([{ "range": { "start": at(0), "end": at(1) }, "text": "" }]));
    assert_eq!(codes(&mut client), [] as [Value; 0]);
    assert_eq!(client.lens_titles(), ["a : int = 41", "b : int = 42"]);

    client.change(json!([{ "range": start, "text": " " }]));
    assert_eq!(codes(&mut client), ["size-limit"]);
    let params = json!({
        "position": at(0),
        "range": start,
        "options": { "tabSize": 2, "insertSpaces": true },
    });
    for method in ["codeLens", "documentSymbol", "foldingRange", "formatting", "inlayHint"] {
        let answer = client.ask(&format!("textDocument/{method}"), params.clone());
        assert_eq!(answer, json!([]), "{method}");
    }
    for method in ["hover", "definition", "signatureHelp"] {
        let answer = client.ask(&format!("textDocument/{method}"), params.clone());
        assert_eq!(answer, Value::Null, "{method}");
    }
}
