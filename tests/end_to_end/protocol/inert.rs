//! Text stays text: nothing in a program acts as markup or as a terminal's command.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, URI, usual_capabilities};

#[test]
fn a_programs_strings_are_inert_in_a_hover() {
    let mut client = Client::with("let s = \"``` [x](command:quit) <b>\\027[0m\" in fun () -> s");
    expect![[r#"
        ```nanocaml
        fun () -> s : unit -> string
        fun () -> s
        ```

        captures ```` s = "``` [x](command:quit) <b>\027[0m" ```` from [line 1](file:///course/lesson.ncaml#L1,5)

        `fun x -> e` gives a function without evaluating `e`. Each call evaluates `e`, with `x` bound to the argument."#]].assert_eq(&client.hover("fun"));
}

#[test]
fn a_doc_comment_is_inert_even_where_its_pieces_meet() {
    let comment =
        "- <b>a</b> http:[]//b.example WWW.c.example d@e.example [`f`][[g](command:quit)]";
    let mut client = Client::with(&format!("(** {comment} *)\nlet x = 1"));
    assert_eq!(
        client.hover("x =").lines().last().unwrap(),
        "\\- \\<b\\>a\\</b\\> http:\\//b.example WWW\\.c.example d\\@e.example \
         `` `f` ``\u{200b}`[g](command:quit)`"
    );
}

#[test]
fn a_lens_or_a_message_has_no_link_and_no_icon() {
    let mut client = Client::with("print_string \"[a](command:quit)\"; \"$(zap)\"");
    let lens = client.lenses().remove(0);
    client.execute(&lens);
    let message = client.notification("window/showMessage");
    for text in [&lens["title"], &message["message"]].map(|it| it.as_str().unwrap()) {
        assert!(text.contains("$\u{200b}(zap)") && text.contains("[a]\u{200b}(command"), "{text}");
    }
    let settings = json!({ "nanocaml": { "scope": "[a](command:quit)" } });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    let warning = client.notification("window/showMessage");
    assert!(warning["message"].as_str().unwrap().contains("[a]\u{200b}(command"));
}

#[test]
fn no_terminal_escape_reaches_what_an_editor_shows() {
    let text = "(** doc \x1b[2J [code \x1b[2J] *)
let shout loud = print_string \"\x1b[31m\"; \"\u{9b}0m\x07\" ^ loud
let said = shout \"\\027[1m\"
let kept = let secret = said in fun () -> secret ^ \"\x1b[0m\"
let stuck = (fun \"\x1b[4m\" -> 1) said
let failed = failwith said
let stray = \x1b
let last = shout s";
    let markdown = json!({ "documentationFormat": ["markdown"] });
    let mut rich = usual_capabilities();
    rich["textDocument"]["completion"] = json!({ "completionItem": markdown });
    rich["textDocument"]["signatureHelp"] = json!({ "signatureInformation": markdown });
    for capabilities in [rich, json!({})] {
        let mut client = Client::start(capabilities);
        client.open(URI, text);
        let end = json!({ "position": client.position(text.len()) });
        let mut shown = vec![
            json!(client.diagnostics()),
            json!(client.lenses()),
            client.ask("textDocument/inlayHint", json!({ "range": client.range(text) })),
            client.ask("textDocument/completion", end.clone()),
            client.ask("textDocument/signatureHelp", end),
        ];
        for needle in ["shout loud", "said =", "kept", "fun ()", "\"\x1b[0m", "stuck", "failwith"] {
            shown.push(client.ask_at("textDocument/hover", needle));
        }
        let arguments = json!([{ "uri": URI, "range": client.range("shout \"") }]);
        for command in ["nanocaml.evaluate", "nanocaml.derive"] {
            client.execute(&json!({ "command": command, "arguments": arguments }));
            shown.push(client.notification("window/showMessage"));
        }
        for answer in shown {
            let text = all_text(&answer);
            assert!(!text.is_empty() && !text.contains(['\x1b', '\x07', '\u{9b}']), "{answer}");
        }
    }
}

fn all_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(all_text).collect(),
        Value::Object(fields) => fields.values().map(all_text).collect(),
        _ => String::new(),
    }
}
