//! Indentation. A fixture is the text as it should end up, and is typed without its indentation.

use crate::indent::{self, Indentation};
use crate::{Parse, TextRange, TextSize};

const TAB_WIDTH: usize = 8;

fn moved(text: &str, lines: Vec<Indentation>) -> String {
    let mut text = text.to_owned();
    for Indentation { range, column } in lines.into_iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(range), &" ".repeat(column));
    }
    text
}

/// The text after `keys` are typed between `before` and `after`.
pub(super) fn typed(before: &str, keys: &str, after: &str) -> String {
    let mut text = format!("{before}{after}");
    for key in keys.chars() {
        text.insert(text.len() - after.len(), key);
        if indent::KEYS.contains(&key) {
            let cursor = TextSize::of(&text) - TextSize::of(after);
            let lines = indent::after_key(&text, &Parse::new(&text), cursor, key, TAB_WIDTH);
            text = moved(&text, lines);
        }
    }
    text
}

pub(super) fn at_once(text: &str) -> String {
    let all = TextRange::up_to(TextSize::of(text));
    moved(text, indent::of_lines(text, &Parse::new(text), all, TAB_WIDTH))
}

fn flattened(text: &str) -> String {
    text.split_inclusive('\n').map(|line| line.trim_start_matches([' ', '\t'])).collect()
}

#[track_caller]
fn check(text: &str) {
    assert_eq!(typed("", &flattened(text), ""), text, "typed");
    assert_eq!(at_once(&flattened(text)), text, "all at once");
}

#[test]
fn whole_programs() {
    check(include_str!("../../../tests/typing/homework.ml"));
    check(include_str!("../../../tests/typing/counting.ml"));
    let trees = include_str!("../../../tests/typing/trees.ml");
    assert_eq!(typed("", &flattened(trees), ""), trees);
}

#[test]
fn keywords_find_their_place() {
    check("let f x =\n  let y =\n    x + 1\n  in\n  y");
    check("let f x =\n  if x\n  then 1\n  else\n    2");
    check("let f () =\n  while true do\n    g ();\n    g ();\n  done");
    check("let f () =\n  begin\n    g ();\n    g ()\n  end");
    check("let f () =\n  try\n    g ()\n  with\n  | Exit -> 0\n  | _ -> 1");
    check("let rec f x =\n  g x\nand g x =\n  f x\ntype t =\n  int\nexception E");
    check("let f x =\n  x\n;;\nf 1");
    check("let f x =\n  x\n\n#use \"a.ml\";;");
}

#[test]
fn a_name_that_starts_like_a_keyword_stays() {
    check("let f x =\n  let y =\n    insert x\n  in\n  ending y;\n  done_with y;\n  letter");
}

#[test]
fn a_bar_belongs_to_the_innermost_open_match() {
    check(
        "let f a b =\n  match a with\n  | 0 ->\n      (match b with\n       | 0 -> 1\n       | _ -> 2)\n  | _ -> 3",
    );
    check("let f = function\n  | 0\n  | 1 -> 1\n  | _ -> 2");
}

#[test]
fn a_definition_of_one_line_is_likely_complete() {
    assert_eq!(typed("", "type t = A | B\n", ""), "type t = A | B\n");
    check("type t = A\n       | B\n       | C");
}

#[test]
fn a_statement_after_an_if_leaves_its_branch() {
    check("let f x =\n  if x then\n    g ();\n  h ()");
}

#[test]
fn brackets() {
    check("let l = [\n  1;\n  2;\n]");
    check("let l =\n  [ 1;\n    2 ]");
    check("type r = {\n  a : int;\n  b : int;\n}");
    check("let s =\n  Sum\n    ([\n      1;\n      2;\n    ])");
    check("let p =\n  (1,\n   2)");
}

#[test]
fn modules_are_indented_though_they_do_not_run() {
    check("module M = struct\n  let f x =\n    x\n\n  let g = 1\nend\n\nlet h = 2");
    check("module type S = sig\n  type t\n  val f : t -> t\nend");
}

#[test]
fn windows_line_endings() {
    let text = "let f x =\r\n  match x with\r\n  | 0 -> 1\r\n\r\nlet g = 2";
    assert_eq!(at_once(&flattened(text)), text);
    assert_eq!(typed("let f x =\r", "\n1", ""), "let f x =\r\n  1");
}

#[test]
fn a_line_counts_from_the_users_own_layout() {
    assert_eq!(
        typed("let f x =\n\tlet y = 1 in", "\ny", ""),
        "let f x =\n\tlet y = 1 in\n        y"
    );
    let cases = "let f x =\n  match x with\n    | 0 ->\n      1";
    assert_eq!(typed(cases, "\n| _ ->\n2", ""), format!("{cases}\n    | _ ->\n      2"));
}

#[test]
fn a_line_that_the_user_moved_stays() {
    assert_eq!(typed("let f x =\n      ", "g x", ""), "let f x =\n      g x");
}

#[test]
fn the_code_below_makes_no_difference() {
    let below = "\n\nlet g y =\n  y\n";
    let text = "let f x =\n  match x with\n  | 0 ->\n      let y = 1 in\n      y";
    assert_eq!(typed("", &flattened(text), below), format!("{text}{below}"));
}

#[test]
fn a_string_is_never_changed() {
    check("let s = \"a\nend\n| b\"");
    check("let s = {|a\nin |}");
    let text = "  let s = \"a\n  \"";
    let cursor = TextSize::of(text) - TextSize::of('"');
    let lines = indent::after_key(text, &Parse::new(text), cursor, '\n', TAB_WIDTH);
    assert_eq!(moved(text, lines), "  let s = \"a\n\"");
    assert_eq!(at_once("let s = \"a\n     b\""), "let s = \"a\n     b\"");
}

#[test]
fn comments() {
    check("let f x =\n  (* why *)\n  x");
    assert_eq!(typed("", "(* one\ntwo\n*)", ""), "(* one\n   two\n*)");
    assert_eq!(typed("(* one", "\ntwo", " *)"), "(* one\n   two *)");
    assert_eq!(typed("", "(*\n* one\n* two\n*)", ""), "(*\n * one\n * two\n *)");
}

#[test]
fn comments_between_definitions_and_code_in_them_stand_at_the_margin() {
    for after in [
        "\n(* one *)\n(* two *)",
        "(*\nlet a = 1\n*)",
        "\n(* let a = 1\nlet b = 2 *)",
        "\n(* tests\nlet a = 1\nlet b = 2 *)",
    ] {
        let text = format!("let f = function\n  | _ -> 0\n{after}");
        assert_eq!(typed("", &flattened(&text), ""), text);
    }
}

#[test]
fn arguments_and_parameters_go_on_below() {
    check("let a = 1;;\nf\n  (g a)");
    check("let f =\n  fun a\n      b -> a");
}

#[test]
fn deep_nesting_has_a_last_column() {
    let indented = at_once(&"(\n".repeat(3000));
    assert_eq!(indented.lines().map(str::len).max(), Some(201));
}
