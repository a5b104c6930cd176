//! Every code has a page in `docs/errors`, whose example has that code and whose fix is clean.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use syntax::Code;

use crate::command::{nanocaml, with_files};

const HOW_TO_ADD: &str = "copy another page of docs/errors: a title, a one-line summary, \
    `## Example` and `## Fix`, each with one ```ocaml block (run as .ml) or ```ncaml block";

#[test]
fn each_code_has_a_page_whose_example_and_fix_hold() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/errors");
    let faults: Vec<_> =
        Code::ALL.iter().filter_map(|it| check_page(&folder, it.name()).err()).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(folder.read_dir().unwrap().count(), Code::ALL.len(), "a page has no code");
}

fn check_page(folder: &Path, code: &str) -> Result<(), String> {
    let page = std::fs::read_to_string(folder.join(format!("{code}.md"))).unwrap_or_default();
    let [_, example, _, fix, _] = page.split("```").collect::<Vec<_>>()[..] else {
        return Err(format!("docs/errors/{code}.md is missing or malformed; {HOW_TO_ADD}"));
    };
    let is_legacy = page.contains("Saved as Windows-1252");
    let found = findings(example, if is_legacy { WINDOWS_1252 } else { UTF_8 });
    if !found.iter().any(|(it, _)| it == code) {
        return Err(format!("the example of {code} gives {found:?}"));
    }
    let found = findings(fix, UTF_8);
    if found.iter().any(|(it, severity)| it == code || severity != "hint") {
        return Err(format!("the fix of {code} gives {found:?}"));
    }
    Ok(())
}

/// The code and the severity of everything that checking and running a fenced block reports.
fn findings(block: &str, encoding: &'static Encoding) -> Vec<(String, String)> {
    let (language, program) = block.split_once('\n').unwrap();
    let name = if language == "ncaml" { "page.ncaml" } else { "page.ml" };
    let program: String = program.lines().map(expand).collect();
    let run = |command| {
        with_files(&[(name, &encoding.encode(&program).0)], &[command, "--json", name], "")
            .json_lines()
    };
    let command = if program.contains("(* =>") { "test" } else { "eval" };
    let errors = run(command).into_iter().map(|row| row["error"].clone());
    let finding = |it: serde_json::Value| {
        Some((
            it["code"].as_str()?.to_owned(),
            it["severity"].as_str().unwrap_or("error").to_owned(),
        ))
    };
    run("check").into_iter().chain(errors).filter_map(finding).collect()
}

/// Takes a comment `(* this line N times *)` at its word.
fn expand(line: &str) -> String {
    let (code, count) = line.split_once("(* this line ").unwrap_or((line, "1"));
    format!("{code}\n").repeat(count.split(' ').next().unwrap().parse().unwrap())
}

#[test]
fn explain_shows_a_page_lists_the_codes_and_suggests_one() {
    let page = nanocaml(&["explain", "error[wrong-symbol]:"]).stdout;
    assert!(page.contains("\n    let double = fun x -> 2 * x\n"), "{page}");
    assert_eq!(nanocaml(&["explain"]).stdout.lines().count(), Code::ALL.len());
    let misspelt = nanocaml(&["explain", "unbond-variable"]);
    assert_eq!(misspelt.status, 2);
    assert!(misspelt.stderr.contains("did you mean `unbound-variable`?"), "{}", misspelt.stderr);
}
