//! The programs in `tests/cases/`, one JSON object to a line.
//!
//! A case runs `nanocaml ARGS --json` on its `program`. `value` and `type` are the last phrase's,
//! `output` is all that was printed, `error` is the kind of the error that ends it, and `raises` is
//! the uncaught exception that its message holds. `rules` counts rules in a derivation, `terms` is a
//! whole reduction, and `normal_form` is its end, up to the names of bound variables. `status` is
//! the exit status, `at_most` bounds the rows, and `says` is a regular expression that the rows or
//! standard error match. `line` and `advice` ask for just one problem, on that line, whose message
//! matches. The file ends in `suffix`, and is saved in `encoding`.

use hir::tree::{AsWritten, Builder, Term};
use regex_lite::Regex;
use serde_json::{Value, json};

use crate::command::with_files;

#[test]
fn lecture_values() {
    check_all(include_str!("../cases/lecture-values.jsonl"), "case.ncaml");
}

#[test]
fn lecture_rules() {
    check_all(include_str!("../cases/lecture-rules.jsonl"), "case.ncaml");
}

#[test]
fn corners_of_ocaml() {
    check_all(include_str!("../cases/ocaml.jsonl"), "case.ml");
}

#[test]
fn the_language_gives_ocamls_answers() {
    check_all(include_str!("../cases/ocaml-language.jsonl"), "program.ml");
}

#[test]
fn the_library_gives_ocamls_answers() {
    check_all(include_str!("../cases/ocaml-library.jsonl"), "program.ml");
}

#[test]
fn a_wrong_answer_is_never_given_in_silence() {
    check_all(include_str!("../cases/wrong-answers.jsonl"), "case.ml");
}

#[test]
fn slips_of_syntax_and_names_get_the_right_advice() {
    check_all(include_str!("../cases/syntax-advice.jsonl"), "case.ml");
}

#[test]
fn exit_ends_a_run_with_its_status() {
    let program = b"let () = Format.printf \"a\";; try exit 3 with _ -> ();; print_string \"b\"";
    let finished = with_files(&[("a.ml", program)], &["run", "a.ml"], "");
    assert_eq!((finished.status, &*finished.stdout, &*finished.stderr), (3, "a", ""));
}

fn check_all(cases: &str, file: &str) {
    assert!(!cases.is_empty());
    let fails = |line: &&str| {
        std::panic::catch_unwind(|| check(&serde_json::from_str(line).unwrap(), file)).is_err()
    };
    assert_eq!(cases.lines().filter(fails).count(), 0, "cases failed");
}

fn check(case: &Value, file: &str) {
    let arguments = case.get("args").cloned().unwrap_or(json!(["eval"]));
    let mut arguments: Vec<_> =
        arguments.as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect();
    let file = case["suffix"].as_str().map_or(file.to_owned(), |suffix| format!("case{suffix}"));
    arguments.extend(["--json", &file]);
    let label = case["encoding"].as_str().unwrap_or("utf-8").replace("latin-1", "latin1");
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
    let bytes = encoding.encode(case["program"].as_str().unwrap()).0;
    let finished = with_files(&[(&file, &bytes)], &arguments, "");
    let context = format!("{case}\n{}", finished.transcript());
    let rows = finished.json_lines();
    let last = rows.last().unwrap_or(&Value::Null);
    let finds =
        |pattern: &Value, text: &str| Regex::new(pattern.as_str().unwrap()).unwrap().is_match(text);
    let problems: Vec<_> = rows.iter().filter(|row| row["severity"] != "hint").collect();

    for (key, expected) in case.as_object().unwrap() {
        match key.as_str() {
            "program" | "args" | "suffix" | "encoding" => {}
            "status" => assert_eq!(&json!(finished.status), expected, "{context}"),
            "at_most" => assert!(rows.len() as u64 <= expected.as_u64().unwrap(), "{context}"),
            "says" => assert!(finds(expected, &finished.transcript()), "{context}"),
            "line" => {
                let lines: Vec<_> = problems.iter().map(|it| &it["start"]["line"]).collect();
                assert_eq!(lines, [expected], "{context}");
            }
            "advice" => {
                assert!(finds(expected, problems[0]["message"].as_str().unwrap()), "{context}");
            }
            "value" | "type" => assert_eq!(&last[key], expected, "{context}"),
            "error" => assert_eq!(&last["error"]["kind"], expected, "{context}"),
            "raises" => {
                let message = last["error"]["message"].as_str().expect(&context);
                assert!(message.contains(expected.as_str().unwrap()), "{context}");
            }
            "rules" => {
                for (rule, count) in expected.as_object().unwrap() {
                    assert_eq!(&json!(uses_of(rule, last)), count, "{rule} in {context}");
                }
            }
            "terms" => assert_eq!(
                &rows.iter().map(|row| row["term"].clone()).collect::<Value>(),
                expected,
                "{context}"
            ),
            "normal_form" => {
                let [found, expected] =
                    [&last["term"], expected].map(|it| term(it.as_str().unwrap()));
                assert!(found.is_alpha_equivalent(&expected), "{context}");
            }
            "output" => {
                let output: String = rows.iter().filter_map(|row| row["output"].as_str()).collect();
                assert_eq!(&json!(output), expected, "{context}");
            }
            _ => panic!("unknown key {key} in {case}"),
        }
    }
    let fails = case.get("error").or(case.get("raises")).is_some();
    if ["status", "says", "advice"].iter().all(|key| case.get(key).is_none()) {
        assert!(!rows.is_empty(), "{context}");
        assert_eq!(finished.status, i32::from(fails), "{context}");
    }
}

fn uses_of(rule: &str, tree: &Value) -> usize {
    let premises = tree["premises"].as_array().unwrap().iter();
    usize::from(tree["rule"] == rule) + premises.map(|it| uses_of(rule, it)).sum::<usize>()
}

fn term(text: &str) -> Term {
    let db = hir::Database::new(text, hir::settings::FileKind::NanoCaml);
    let body = hir::body(&db, db.phrase_at(0.into()).0);
    let hir::Item::Expr(expr) = body.item else { panic!("{text} is no expression") };
    Builder { body, meanings: &mut AsWritten }.expr(expr)
}

#[test]
fn type_errors_get_the_right_advice() {
    check_all(include_str!("../cases/type-advice.jsonl"), "case.ml");
}
