//! Diagnostics and their quick fixes.

use serde_json::{Value, json};

use super::ENDLESS;
use crate::client::{Client, URI};

fn only<'a>(diagnostics: &'a [Value], code: &str) -> &'a Value {
    let [found] = diagnostics.iter().filter(|it| it["code"] == code).collect::<Vec<_>>()[..] else {
        panic!("not exactly one {code} in {diagnostics:#?}");
    };
    found
}

#[test]
fn a_half_typed_phrase_hides_nothing_of_its_neighbours() {
    let mut client = Client::with("let a = (1 +\nlet b = 2\nlet c = nope + a");
    let diagnostics = client.diagnostics();
    assert_eq!(
        client.marked(diagnostics.iter().map(|it| &it["range"])),
        "let a = (1 «+»\nlet b = 2\nlet c = «nope» + a"
    );
    assert!(client.lens_titles()[1].ends_with("= 2"));

    client.replace("(1 +", "(1 + 1)");
    client.replace("nope", "b");
    assert_eq!(client.diagnostics(), [] as [Value; 0]);
}

#[test]
fn an_unbound_variable_has_quick_fixes() {
    let mut client = Client::with("let total = 1;; totl");
    assert_eq!(client.after_action("totl", "Change to"), "let total = 1;; total");
    client.open(URI, "let down n = down (n - 1)");
    assert_eq!(client.after_action("down", "Add `rec`"), "let rec down n = down (n - 1)");
    client.open(URI, "λx y. xy");
    assert_eq!(client.after_action("xy", "Change to `x y`"), "λx y. x y");
}

#[test]
fn unused_duplicate_and_shadowing_bindings() {
    let mut client = Client::with("let d = 1;; let idle = 0 in fun (p, p) -> let d = p in d");
    let diagnostics = client.diagnostics();
    let unused = only(&diagnostics, "unused-binding");
    assert_eq!(client.text_in(&unused["range"]), "idle");
    assert_eq!(only(&diagnostics, "duplicate-binding")["severity"], 1);
    let shadowing = only(&diagnostics, "shadowed-binding");
    let ranges = [&shadowing["relatedInformation"][0]["location"]["range"], &shadowing["range"]];
    assert_eq!(
        client.marked(ranges),
        "let «d» = 1;; let idle = 0 in fun (p, p) -> let «d» = p in d"
    );
    assert_eq!(shadowing["severity"], 4);
}

#[test]
fn a_run_time_error_shows_the_value_and_the_calls() {
    let mut client =
        Client::with("let first (Some x) = x\nlet outer o = 1 + first o\nlet n = outer None");
    let diagnostics = client.diagnostics();
    let stuck = only(&diagnostics, "match-failure");
    assert_eq!(client.text_in(&stuck["range"]), "Some x");
    assert!(stuck["message"].as_str().unwrap().starts_with("no case matches `None`"));
    let calls: Vec<_> =
        stuck["relatedInformation"].as_array().unwrap().iter().map(|it| &it["message"]).collect();
    assert_eq!(calls, ["in the call `first None`", "in the call `outer None`"]);
}

#[test]
fn a_loop_ends_at_the_step_limit_and_can_run_longer() {
    let text = "(* nanocaml: fuel=1000 *)\nlet rec count n = if n = 0 then \"done\" else count (n - 1)\nlet slow = count 5000\nlet after = 7";
    let mut client = Client::with(text);
    let diagnostics = client.diagnostics();
    assert_eq!(client.text_in(&only(&diagnostics, "step-limit")["range"]), "count 5000");
    let titles = client.lens_titles();
    assert!(titles[2].starts_with("Run longer") && titles[3].ends_with("= 7"), "{titles:?}");

    let longer = client.action("count 5000", "Run longer");
    client.execute(&longer["command"]);
    assert_eq!(client.diagnostics(), [] as [Value; 0]);
    assert!(client.lens_titles()[1].ends_with("= \"done\""));
}

#[test]
fn omega_ends_at_the_default_limit() {
    let mut client = Client::with("let a = 1;; (fun x -> x x) (fun x -> x x);; a + 1");
    only(&client.diagnostics(), "step-limit");
    assert!(client.lens_titles().last().unwrap().starts_with('2'));
}

#[test]
fn typing_and_static_answers_never_wait_for_a_run() {
    let mut client = Client::with(&format!("{ENDLESS}let a = 1\nlet b = nope"));
    only(&client.static_diagnostics(), "unbound-variable");
    assert_eq!(client.notification("nanocaml/didRun")["complete"], false);
    assert_eq!(client.ask("nanocaml/results", json!({}))["phrases"][0]["status"], "running");

    client.replace("nope", "a");
    assert_eq!(client.static_diagnostics(), [] as [Value; 0]);
    assert_eq!(client.ask_at("textDocument/definition", "a")["range"]["start"]["line"], 2);
    assert!(client.hover("a").contains("still running"));

    client.replace("(fun x -> x x)", "(fun x -> x)");
    assert_eq!(client.diagnostics(), [] as [Value; 0]);
}

#[test]
fn hover_has_the_values_so_far_while_a_later_phrase_runs() {
    let text = "(* nanocaml: fuel=1_000_000_000_000 *)\nlet f arg = 1\nlet a = f 4 + f 5;; while true do () done";
    let mut client = Client::with(text);
    assert_eq!(client.notification("nanocaml/didRun")["complete"], false);
    let hover = client.hover("arg");
    assert!(hover.contains("4, 5") && hover.contains("in 2 calls so far"), "{hover}");
    client.replace("while true do () done", "let rec spin turn = spin (turn + 1) in spin a");
    let hover = client.hover("turn");
    assert!(hover.contains("2, 3, 4, 5, 6, …") && hover.contains("so far"), "{hover}");
}

#[test]
fn closing_a_document_clears_its_diagnostics() {
    let mut client = Client::with("nope");
    assert_eq!(client.static_diagnostics().len(), 1);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(client.notification("textDocument/publishDiagnostics")["diagnostics"], json!([]));
}
