//! The setting `memory`, which moves the limits on values and on calls.

use serde_json::json;

use crate::client::Client;
use crate::command::nanocaml;

fn sum_to(count: u32) -> String {
    format!("let rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum {count}")
}

/// The value of a program of one phrase, or the code of its error.
fn result(flags: &[&str], program: &str) -> String {
    let row =
        nanocaml(&[&["eval", "--json", "-e", program], flags].concat()).json_lines().remove(0);
    row["value"].as_str().or(row["error"]["code"].as_str()).unwrap().to_owned()
}

#[test]
fn a_flag_raises_the_limits() {
    let array = "Array.length (Array.make 34_000_000 0)";
    assert_eq!(result(&[], array), "memory-limit");
    assert_eq!(result(&["--memory", "300"], array), "34000000");
    assert_eq!(result(&[], &sum_to(1_500_000)), "stack-overflow");
    assert_eq!(result(&["--memory", "512"], &sum_to(1_500_000)), "1125000750000");
}

#[test]
fn each_evaluator_follows_it() {
    // Substitution keeps a copy of the code for each call, so its memory runs out first.
    for (semantics, too_deep) in [
        ("--model=env", "stack-overflow"),
        ("--scope=dynamic", "stack-overflow"),
        ("--model=subst", "memory-limit"),
    ] {
        let flags = [semantics, "--memory=16"];
        assert_eq!(result(&flags, "Array.length (Array.make 3_000_000 0)"), "memory-limit");
        assert_eq!(result(&flags, &sum_to(70_000)), too_deep, "{semantics}");
        assert_eq!(result(&flags, &sum_to(1000)), "500500");
    }
}

#[test]
fn an_error_names_the_limit_in_force_and_how_to_raise_it() {
    for (program, limit) in
        [(sum_to(70_000).as_str(), "62,500"), ("Array.make 3_000_000 0", "`memory=16`")]
    {
        let errors = nanocaml(&["eval", "--memory=16", "-e", program]).stderr;
        assert!(
            errors.contains(limit) && errors.contains("raise the `memory` setting"),
            "{errors}"
        );
    }
}

#[test]
fn a_file_can_lower_it_but_not_raise_it() {
    let lowered = format!("(* nanocaml: memory=16 *) {}", sum_to(70_000));
    assert_eq!(result(&[], &lowered), "stack-overflow");
    let raised = format!("(* nanocaml: memory=512 *) {}", sum_to(1_500_000));
    let errors = nanocaml(&["eval", "-e", &raised]).stderr;
    assert!(errors.contains("a file cannot raise `memory`"), "{errors}");
    assert!(errors.contains("at most 1,000,000"), "{errors}");
}

#[test]
fn a_value_out_of_range_is_refused() {
    for value in ["0", "15", "8193", "99999999999999999999", "1GB"] {
        let finished = nanocaml(&["eval", "--memory", value, "-e", "1"]);
        assert_eq!(finished.status, 2);
        assert!(finished.stderr.contains("from 16 to 8192"), "{}", finished.stderr);
    }
}

#[test]
fn a_change_in_the_editor_runs_even_a_phrase_that_succeeded_again() {
    let mut client = Client::with(&format!("try {} with Stack_overflow -> -1", sum_to(70_000)));
    for (memory, title) in [(json!(16), "-1 : int"), (json!(null), "2450035000 : int")] {
        let settings = json!({ "settings": { "nanocaml": { "memory": memory } } });
        client.notify("workspace/didChangeConfiguration", settings);
        assert_eq!(client.lens_titles(), [title]);
    }
}
