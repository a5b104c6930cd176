//! Derivations, steps, comparisons, environments and settings.

use serde_json::{Value, json};

use super::LEXICAL_SCOPE;
use crate::client::{Client, usual_capabilities};

fn ask_about(client: &mut Client, method: &str, needle: &str, mut more: Value) -> Value {
    more["range"] = client.range(needle);
    client.ask(method, more)
}

#[test]
fn a_derivation_has_its_sources_and_follows_the_overrides() {
    let mut client = Client::with(LEXICAL_SCOPE);
    let answer = ask_about(&mut client, "nanocaml/derive", "f 2", json!({}));
    let (tree, body) = (&answer["tree"], &answer["tree"]["premises"][2]);
    assert_eq!((&tree["rule"], &tree["value"]), (&json!("app"), &json!("4")));
    assert_eq!(client.text_in(&body["range"]), "x + d");
    assert_eq!(body["conditions"], json!([{ "after": 2, "text": "2 + 2 is 4" }]));
    assert!(answer["latex"].as_str().unwrap().starts_with(r"\documentclass"));

    let dynamic = json!({ "settings": { "scope": "dynamic" }, "phrase": true });
    let answer = ask_about(&mut client, "nanocaml/derive", "f 2", dynamic);
    assert_eq!((&answer["tree"]["rule"], &answer["tree"]["value"]), (&json!("let"), &json!("3")));
}

#[test]
fn a_place_outside_all_code_means_the_nearest_phrase() {
    let mut client = Client::with("(* top *)\nlet a = 1 (* after *)\nlet () = ()\n(* end *)");
    for (place, phrase) in [("top", "let a = 1"), ("after", "let a = 1"), ("end", "let () = ()")] {
        let answer = ask_about(&mut client, "nanocaml/derive", place, json!({ "phrase": true }));
        assert_eq!(client.text_in(&answer["range"]), phrase);
    }
    let answer = ask_about(&mut client, "nanocaml/environment", "()", json!({}));
    assert_eq!(answer["bindings"][0]["name"], "a");
}

#[test]
fn steps_count_in_the_clients_encoding_and_take_a_choice() {
    let mut client = Client::with("(* nanocaml: strategy=normal *) (λx. x) ((λy. y) z)");
    let steps = &client.ask("nanocaml/step", json!({ "choices": [1] }))["steps"];
    assert_eq!(steps[0]["redexes"], json!([{ "start": 0, "end": 19 }, { "start": 9, "end": 18 }]));
    assert_eq!(steps[0]["redex"], steps[0]["redexes"][1]);
    assert_eq!(client.text_in(&steps[0]["range"]), "(λy. y) z");
    assert_eq!((&steps[1]["term"], &steps[2]["term"]), (&json!("(λx. x) z"), &json!("z")));
    assert_eq!(steps[1]["result"], json!({ "start": 8, "end": 9 }));
}

#[test]
fn an_environment_shares_what_the_program_shares() {
    let mut client = Client::with(LEXICAL_SCOPE);
    let answer = ask_about(&mut client, "nanocaml/environment", "f 2", json!({}));
    assert_eq!(answer["scope"], json!([0, 1, 2]));
    assert_eq!(answer["bindings"][0]["shadowed"], true);
    assert_eq!(answer["bindings"][1]["targets"], json!([0]));
    assert_eq!(answer["objects"][0]["captures"], json!([0]));
    assert_eq!(client.text_in(&answer["objects"][0]["range"]), "fun x -> x + d");
}

#[test]
fn a_comparison_has_twelve_runs() {
    let answer = Client::with(LEXICAL_SCOPE).ask("nanocaml/compare", json!({}));
    let values: String =
        answer["runs"].as_array().unwrap().iter().map(|it| it["value"].as_str().unwrap()).collect();
    assert_eq!(values, "444444333333");
    assert_eq!(answer["differences"].as_array().unwrap().len(), 1);
}

#[test]
fn a_change_of_semantics_changes_the_lenses_and_refuses_what_has_no_meaning() {
    let mut client = Client::with(LEXICAL_SCOPE);
    assert_eq!(client.lens_titles(), ["4 : int"]);
    client.replace("let d = 2", "(* nanocaml: scope=dynamic *) let d = 2");
    assert_eq!(client.lens_titles(), ["3"]);
    let answer = client.ask("nanocaml/settings", json!({}));
    assert_eq!(answer["settings"][1]["value"], "dynamic");

    let id = client.send("nanocaml/step", json!({ "textDocument": { "uri": client.uri } }));
    assert_eq!(client.reply(id)["error"]["code"], -32803);
}

#[test]
fn a_plain_client_is_shown_a_text_document() {
    let mut capabilities = usual_capabilities();
    capabilities["window"] = json!({ "showDocument": { "support": true } });
    let mut client = Client::start(capabilities);
    client.open("file:///test.ncaml", "let x = 20 in x + 22");
    for (title, expected) in [
        ("Show derivation", "20 + 22 is 42"),
        ("Step through", "op → 42"),
        ("Compare semantics", "agree"),
    ] {
        let action = client.action("x + 22", title);
        let uri = client.execute(&action["command"])["uri"].clone();
        client.wait_for(|it| it["method"] == "window/showDocument" && it["params"]["uri"] == uri);
        let text = std::fs::read_to_string(uri.as_str().unwrap().strip_prefix("file://").unwrap())
            .unwrap();
        assert!(text.contains(expected), "{text}");
    }
    let id = client.send("shutdown", Value::Null);
    client.reply(id);
}

#[test]
fn a_redex_is_reduced_in_the_source() {
    let mut client = Client::with("let y = 1 in (fun x y -> x + y) y");
    assert_eq!(client.after_action("fun x", "β-reduce here"), "let y = 1 in (fun y' -> y + y')");
}
