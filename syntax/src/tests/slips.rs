//! Each usual slip gives one error, whose fix makes the program that was meant.

use crate::{Code, Parse};

#[track_caller]
fn check(code: Code, cases: &[(&str, &str)]) {
    for (written, meant) in cases {
        let text = format!("let before = 0;;\n{written}\nlet after = 0");
        let parse = Parse::new(&text);
        let phrases = parse.phrases().iter().zip(parse.starts());
        let errors: Vec<_> = phrases
            .flat_map(|(it, start)| it.errors().iter().map(move |it| (it, *start)))
            .collect();
        let [(error, start)] = errors[..] else { panic!("{written}: {errors:?}") };
        assert_eq!(error.code, code, "{written}: {error:?}");
        let fix = error.fix.as_ref().unwrap_or_else(|| panic!("{written}: {error:?}"));
        let mut fixed = text.clone();
        fixed.replace_range(std::ops::Range::<usize>::from(fix.range + start), &fix.replacement);
        assert_eq!(fixed, format!("let before = 0;;\n{meant}\nlet after = 0"));
    }
}

#[test]
fn a_keyword_is_left_out() {
    check(
        Code::MissingKeyword,
        &[
            ("let f x =\n  let y = g x\n  y * 2", "let f x =\n  let y = g x in\n  y * 2"),
            ("let f x =\nlet y = x\nlet z = 2 in z", "let f x =\nlet y = x in\nlet z = 2 in z"),
            ("let f x = if x > 0 1 else 2", "let f x = if x > 0 then 1 else 2"),
            ("let f x = if (x) g x else 2", "let f x = if (x) then g x else 2"),
            (
                "let f x = if x then 1 if x then 2 else 3",
                "let f x = if x then 1 else if x then 2 else 3",
            ),
            ("let f x = match x\n  | _ -> 1", "let f x = match x with\n  | _ -> 1"),
            ("let f = function 0 1 | _ -> 2", "let f = function 0 -> 1 | _ -> 2"),
            ("let f = function\n  0 -> 1\n  _ -> 2", "let f = function\n  0 -> 1\n  | _ -> 2"),
            ("type t = A int", "type t = A of int"),
        ],
    );
    check(
        Code::UnclosedDelimiter,
        &[(
            "let f () =\n  while a do\n    b ();\n  c ()",
            "let f () =\n  while a do\n    b () done;\n  c ()",
        )],
    );
}

#[test]
fn a_keyword_is_misspelt() {
    check(
        Code::MisspeltKeyword,
        &[
            ("let f x = mathc x with _ -> 1", "let f x = match x with _ -> 1"),
            ("let f = fucntion | _ -> 1", "let f = function | _ -> 1"),
            ("let a = 1\nLet rec f x = x", "let a = 1\nlet rec f x = x"),
            (
                "let a = if b then 1 elif c then 2 else 3",
                "let a = if b then 1 else if c then 2 else 3",
            ),
        ],
    );
}

#[test]
fn one_symbol_stands_for_another() {
    check(
        Code::WrongSymbol,
        &[
            ("let f = fun x => x", "let f = fun x -> x"),
            ("let f = fun x - > x", "let f = fun x -> x"),
            ("let x == 1", "let x = 1"),
            ("let f x := 1", "let f x = 1"),
            ("let x=-1", "let x= -1"),
            ("type r = {a: int, b: int}", "type r = {a: int; b: int}"),
            ("let r = {a: 1}", "let r = {a= 1}"),
            ("let f = function h:t -> h", "let f = function h::t -> h"),
            ("let x = if a and b then 1 else 2", "let x = if a && b then 1 else 2"),
            ("let x = pi .* r", "let x = pi *. r"),
        ],
    );
}

#[test]
fn a_name_has_the_wrong_case() {
    check(
        Code::WrongCase,
        &[
            ("let Add x y = x", "let add x y = x"),
            ("type t = leaf | Node", "type t = Leaf | Node"),
            ("type Tree = Leaf", "type tree = Leaf"),
            ("exception oops", "exception Oops"),
        ],
    );
}

#[test]
fn a_token_is_one_too_many() {
    check(
        Code::ExtraToken,
        &[
            ("let x = if a then 1; else 2", "let x = if a then 1 else 2"),
            ("let x = if a then f (); 1 else 2", "let x = if a then begin f (); 1 end else 2"),
            ("let x = 1 in", "let x = 1 "),
            ("let x = 1 and", "let x = 1 "),
        ],
    );
}

#[test]
fn text_comes_from_elsewhere() {
    check(
        Code::ForeignComment,
        &[("// it's \"one", "(* it's \"one *)"), ("/* a\n b */", "(* a\n b *)")],
    );
    check(
        Code::PastedToplevel,
        &[
            ("# let x = 1;;", "let x = 1;;"),
            ("# f 1;;", "f 1;;"),
            ("- : int = 1", "(* - : int = 1 *)"),
        ],
    );
    check(
        Code::InvalidLiteral,
        &[("let s = 'a b'", "let s = \"a b\""), ("let x = 1. +. .5", "let x = 1. +. 0.5")],
    );
    check(Code::UnclosedDelimiter, &[("let f = (*)", "let f = ( * )")]);
    check(
        Code::UnexpectedCharacter,
        &[
            ("let s = “a b”", "let s = \"a b\""),
            ("let c = ‘a’", "let c = 'a'"),
            ("let x = 3 – 1", "let x = 3 - 1"),
            ("let x = 3 ≤ 1", "let x = 3 <= 1"),
            ("let x ＝ 1", "let x = 1"),
        ],
    );
}

#[test]
fn unindented_code_has_one_error_at_the_slip() {
    let text = "let f l =\nlet g a = a -> a in\nlet b = 0 in\ng b\nlet h = 1";
    let parse = Parse::new(text);
    let errors = |index: usize| parse.phrases()[index].errors();
    assert_eq!((parse.phrases().len(), errors(0).len(), errors(1).len()), (3, 1, 0));
    assert_eq!(&text[errors(0)[0].range], "->");
}

/// Reading to the end of the file for each would not finish.
#[test]
fn each_of_many_unfinished_definitions_is_a_phrase() {
    let parse = Parse::new(&"let a =\n".repeat(30_000));
    assert_eq!(parse.phrases().iter().filter(|it| it.errors().len() == 1).count(), 30_000);
}

#[test]
fn another_language_shows_through() {
    check(
        Code::WrongSymbol,
        &[
            ("let f x =\n  let y = x;\n  g y;\n  y", "let f x =\n  let y = x in\n  g y;\n  y"),
            (
                "let f x =\n  let y = [1; 2];\n  let z = 2;\n  y",
                "let f x =\n  let y = [1; 2] in\n  let z = 2 in\n  y",
            ),
            ("let f x = x > 0 and x < 5", "let f x = x > 0 && x < 5"),
            ("let f x = if x<-1 then 1 else 2", "let f x = if x< -1 then 1 else 2"),
            ("let f = fun [] -> 0 | _ -> 1", "let f = function [] -> 0 | _ -> 1"),
            ("let f = function A or B -> 0", "let f = function A | B -> 0"),
            ("let x = 7 `div` 2", "let x = 7 / 2"),
        ],
    );
    check(
        Code::ForeignSyntax,
        &[
            ("#open \"graphics\";;", "open Graphics;;"),
            ("fun f x = x", "let rec f x = x"),
            ("let x = f ~1", "let x = f (-1)"),
            ("let c = #\"a\"", "let c = 'a'"),
        ],
    );
    check(Code::InvalidLiteral, &[("let c = `a`", "let c = 'a'"), ("let c = ` `", "let c = ' '")]);
    check(Code::KeywordAsName, &[("let mod = 3", "let mod_ = 3")]);
    check(Code::ForeignComment, &[("# a note", "(* a note *)"), ("{- a -}", "(* a *)")]);
}
