//! Enter accepts the first offer, so none may differ from a word that is already whole.

use hir::Database;
use hir::settings::FileKind;
use syntax::{TextRange, TextSize};

use super::super::place::is_word_char;
use super::super::{Completions, completions, keywords};
use super::check;

const HOMEWORK: &str = r#"(* Homework *)
let rec length (l : 'a list) : int =
  match l with
  | [] -> 0
  | _ :: t -> 1 + length t
let rec rev_app l acc =
  match l with
  | [] -> acc
  | x :: xs -> rev_app xs (x :: acc)
type expr =
  | Num of int
  | Mul of expr * expr
  | Neg of expr
let rec eval e =
  match e with
  | Num n -> n
  | Mul (a, b) ->
    let x = eval a in
    let y = eval b in
    x * y
  | Neg a -> - (eval a)
type 'a cell = {mutable item : 'a; next : 'a cell option}
exception Empty of string
let sum cells =
  let total = ref 0 in
  for i = 0 to Array.length cells - 1 do
    let {item = it; next} = cells.(i) in
    if it > 0 && next = None then begin
      total := !total + it mod 2
    end else
      try cells.(i).item <- i with Empty m | Failure m -> print_string m
  done;
  while false do () done;
  List.fold_left (fun s (a, _) -> s + a) !total []
let first = function
  | (h :: _ as l) when l <> [] -> Some h
  | _ -> None
let twice = λf. λx. f (f x)
"#;

/// One database for many keys, so that the library is typed only once.
struct Editor(Database);

impl Editor {
    fn new() -> Editor {
        Editor(Database::new("", FileKind::NanoCaml))
    }

    /// The completions between `before` and `after`.
    fn complete(&mut self, before: &str, after: &str) -> Completions {
        self.0.edit(TextRange::up_to(TextSize::of(self.0.text())), &format!("{before}{after}"));
        completions(&self.0, TextSize::of(before))
    }
}

/// What an editor would have put after the cursor to close the brackets of `before`.
fn closers(before: &str) -> String {
    let mut open = Vec::new();
    for character in before.chars() {
        match character {
            '(' => open.push(')'),
            '[' => open.push(']'),
            '{' => open.push('}'),
            ')' | ']' | '}' => _ = open.pop(),
            _ => {}
        }
    }
    open.iter().rev().collect()
}

/// With and without closed brackets, and with and without a later definition.
fn endings(before: &str) -> Vec<String> {
    let closers = closers(before);
    let mut endings = vec![String::new(), "\n\nlet later = 1\n".to_owned()];
    if !closers.is_empty() {
        endings.extend([format!("{closers}\n\nlet later = 1\n"), closers]);
    }
    endings
}

/// At the end of every word of a correct program, as it is being typed.
fn check_each_word(program: &str) {
    let mut editor = Editor::new();
    let mut offers = 0;
    for (end, next) in program.char_indices() {
        let before = &program[..end];
        let word = &before[before.trim_end_matches(is_word_char).len()..];
        if word.is_empty() || is_word_char(next) {
            continue;
        }
        for after in endings(before) {
            let list = editor.complete(before, &after);
            let first = list.items.first().map(|it| it.label.as_str());
            let first = first.or(list.snippets.first().map(|it| it.label));
            assert!(first.is_none_or(|it| it == word), "{first:?} for {before}$0{after}");
            offers += usize::from(first.is_some());
        }
        // An editor may still be filtering the list that it got for the first letter.
        if keywords::all().any(|it| it == word) {
            let list = editor.complete(&before[..=end - word.len()], "");
            let has_keyword = list.items.iter().any(|it| it.label == word);
            assert!(list.items.is_empty() || has_keyword, "no `{word}` for {before}");
        }
    }
    assert!(offers > 0);
}

#[test]
fn a_whole_word_is_never_replaced() {
    check_each_word(HOMEWORK);
}

#[test]
fn a_whole_word_is_never_replaced_in_code_without_indentation() {
    let lines: Vec<_> = HOMEWORK.lines().map(str::trim_start).collect();
    check_each_word(&lines.join("\n"));
}

#[test]
fn a_whole_word_is_never_replaced_in_the_examples() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    for entry in std::fs::read_dir(folder).unwrap() {
        check_each_word(&std::fs::read_to_string(entry.unwrap().path()).unwrap());
    }
}

#[test]
fn a_new_name_gets_no_offer_at_any_key() {
    let mut editor = Editor::new();
    let texts = [
        "let «rec» «length» «list» («name», «acc») [«first»; «last»] («item» : int) =",
        "let f = 1 and «main» «arg» =",
        "let f x =\n  let «total», «rest» = x in\n  let «rec» «loop» «index» =",
        "let f = List.map (fun «item» («left», «right») ->",
        "let f = λ«first» «second». \\«third».",
        "let f = for «index» =",
        "let f x = match x with «head» :: «tail» «as» «list» -> 1 | Some («left», «_») | {contents = «inner»} ->",
        "let f = function\n| «name» -> try 1 with «error» ->",
        "type («'a», «'left») «tree» = «Leaf» | «Node» of «'a» * int and «list» =\n| «List»\n| «Some»",
        "type «point» = {«name» : string; «mutable» «length» : «'a»}",
        "exception «Not_there»",
        "let f (x : «'a» -> «'list») = «'a»",
        "let f = List.map ~«func»",
        "module «Lists» =",
    ];
    for text in texts {
        let mut before = "let name = 1\n".to_owned();
        for (index, part) in text.split(['«', '»']).enumerate() {
            for key in part.chars() {
                before.push(key);
                for after in endings(&before).iter().filter(|_| index % 2 == 1) {
                    let list = editor.complete(&before, after);
                    assert!(list.items.is_empty() && list.snippets.is_empty(), "{before}$0{after}");
                }
            }
        }
    }
}

#[test]
fn patterns_still_get_constructors_and_types_get_types() {
    check("let f (So$0", "Some");
    check("let f x = match x with Either.L$0", "Left");
    check("type t = flo$0", "float");
    check("type t = Buffer.$0", "t");
    check("type t = {name : str$0", "string");
    check("exception E of str$0", "string");
    check("let f x : int -> str$0", "string");
}

#[test]
fn a_whole_keyword_comes_first_even_where_it_cannot_stand() {
    check("let f total = 1 + to$0", "to total");
    check("let f x = x land$0", "land");
}

#[test]
fn a_name_that_only_the_tokens_bind_comes_first() {
    check("let f a =\nlet b = a$0", "a");
    check("let f ~n = n$0", "n");
    check("module M = struct\n  let e = 1\n  let g x = x\n  let h = e$0", "e");
    check("let f = λx : int. x$0", "x");
}

#[test]
fn a_free_variable_of_an_open_term_gets_no_offer() {
    check("(* nanocaml: strategy=normal *) λx. f$0", "");
    check("(* nanocaml: strategy=normal *) λx. suc$0", "succ");
}

#[test]
fn a_dot_that_is_no_access_gets_no_offer() {
    check("let f x = x +.$0", "");
    check("let f = λx.$0", "");
    check("let f x = λy.x$0", "x");
}

#[test]
fn the_list_for_a_first_letter_serves_the_whole_word() {
    let mut editor = Editor::new();
    assert!(editor.complete("let f x = match x with ", "").is_incomplete);
    for letter in 'a'..='z' {
        assert!(!editor.complete(&format!("{HOMEWORK}let x = {letter}"), "").is_incomplete);
    }
    let list = editor.complete("class c = object method m = 1 e", "");
    assert!(list.items.iter().any(|it| it.label == "end"));
}
