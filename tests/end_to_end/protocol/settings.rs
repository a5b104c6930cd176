//! The editor's settings, by each way that they can come.

use serde_json::{Value, json};

use super::{LEXICAL_SCOPE, answer};
use crate::client::{Client, URI};

fn start(workspace: Value, options: Value) -> Client {
    let mut client = Client::spawn();
    let capabilities = json!({ "workspace": workspace });
    let params = json!({ "capabilities": capabilities, "initializationOptions": options });
    client.request("initialize", params);
    client.notify("initialized", Value::Null);
    client.open(URI, LEXICAL_SCOPE);
    client
}

fn change(client: &mut Client, settings: Value) {
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
}

#[test]
fn an_editor_learns_the_settings_in_force_and_where_the_file_sets_them() {
    let mut client = Client::with("\n(* λ *) (* nanocaml: scope = dynamic, order=right *) 1");
    let answer = client.ask("nanocaml/settings", json!({}));
    assert_eq!(answer["summary"], "dynamic · by value · right to left");
    let (model, scope) = (&answer["settings"][0], &answer["settings"][1]);
    assert_eq!(client.text_in(&scope["entry"]), "scope = dynamic");
    assert_eq!((&model["value"], &model["entry"]), (&json!("env"), &json!(null)));
    assert!(model["choices"][1]["conflict"].as_str().unwrap().contains("`model=subst`"));
}

#[test]
fn a_setting_from_the_editor_takes_effect_at_once() {
    let mut client = Client::with("let r = ref 0 in (r := 1; 1) + !r");
    assert!(client.lens_titles()[0].starts_with('2'));
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "nanocaml": { "order": "right", "fuel": [] } } }),
    );
    assert!(client.lens_titles()[0].starts_with('1'));
    assert!(
        client.notification("window/showMessage")["message"].as_str().unwrap().contains("`fuel`")
    );
}

#[test]
fn a_client_that_can_be_asked_is_asked_after_each_change() {
    let workspace = json!({
        "configuration": true,
        "didChangeConfiguration": { "dynamicRegistration": true },
        "inlayHint": { "refreshSupport": true },
    });
    let mut client = start(workspace, json!({ "scope": "dynamic" }));
    let registering = answer(&mut client, "client/registerCapability", Value::Null);
    assert_eq!(
        registering["params"]["registrations"][0]["method"],
        "workspace/didChangeConfiguration"
    );
    assert_eq!(client.lens_titles(), ["3"]);

    // Without a section, the initialization options stand.
    for (section, title) in [(json!({ "scope": "lexical" }), "4 : int"), (Value::Null, "3")] {
        let asking = answer(&mut client, "workspace/configuration", json!([section]));
        assert_eq!(asking["params"], json!({ "items": [{ "section": "nanocaml" }] }));
        let refreshing = answer(&mut client, "workspace/inlayHint/refresh", Value::Null);
        assert_eq!(refreshing.get("params"), None);
        assert_eq!(client.lens_titles(), [title]);
        change(&mut client, json!({}));
    }
}

#[test]
fn a_late_answer_does_not_undo_a_change() {
    let mut client = start(json!({ "configuration": true }), Value::Null);
    change(&mut client, json!({ "nanocaml": { "scope": "dynamic" } }));
    answer(&mut client, "workspace/configuration", json!([{ "scope": "lexical" }]));
    client.ask("nanocaml/settings", json!({}));
    assert_eq!(client.lens_titles(), ["3"]);
}

#[test]
fn a_bad_setting_is_reported_once_and_costs_only_itself() {
    let settings = json!({ "scope": "dynamic", "fuel": -1, "inlayHints": { "types": "no" } });
    let mut client = start(json!({}), settings.clone());
    for settings in [settings, json!(7), json!({ "otherServer": {} })] {
        change(&mut client, settings);
        assert_eq!(client.lens_titles(), ["3"]);
    }
    let warnings = client.unread.iter().filter(|it| it["method"] == "window/showMessage");
    assert_eq!(warnings.count(), 2);
}
