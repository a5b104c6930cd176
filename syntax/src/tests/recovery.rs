//! Half-typed programs: one error at the slip, and the neighbours untouched.

use expect_test::expect;

use super::outline;

#[test]
fn a_let_in_the_first_column_ends_a_broken_phrase() {
    expect![[r#"
        let a = ‹( ‹1 + ?››
          missing-expression at `+`: expected an expression after `+`
        let b = 2
        let c = 3
    "#]]
    .assert_eq(&outline("let a = (1 +\nlet b = 2\nlet c = 3"));
    expect![[r#"
        let a = ‹( ‹1 + ‹let b = 2 in b›››
          unclosed-delimiter at `(`: this `(` has no closing `)`
    "#]]
    .assert_eq(&outline("let a = (1 +\nlet b = 2 in b"));
    expect![[r#"
        let a = ?
          missing-expression at `=`: expected an expression after `=`
        let b = ?
          missing-expression at `=`: expected an expression after `=`
        let c = 3
    "#]]
    .assert_eq(&outline("let a =\nlet b =\nlet c = 3"));
    expect![[r#"
        let ? ?
          syntax-error at `let`: expected a name after `let`
        let f x ?
          syntax-error at `x`: expected `=` after `x`
        let g = ‹match x with ‹? ?››
          syntax-error at `with`: expected a pattern after `with`
        let h = ‹[ 1 ; ?›
          missing-expression at `;`: expected an expression after `;`
        ‹type ‹t = A››
    "#]]
    .assert_eq(&outline("let\nlet f x\nlet g = match x with\nlet h = [1;\ntype t = A"));
}

#[test]
fn an_indented_file_recovers_too() {
    expect![[r#"
        let a = ‹( ‹1 + ?››
          missing-expression at `+`: expected an expression after `+`
        let b = 2
    "#]]
    .assert_eq(&outline("  let a = (1 +\n  let b = 2"));
}

#[test]
fn an_unindented_local_let_stays_local() {
    expect![[r#"
        let f x = ‹let y = 1 in ‹y + ‹? * x›››
          missing-expression at `*`: expected an expression, but found `*`
        let g = 2
    "#]]
    .assert_eq(&outline("let f x =\nlet y = 1 in\ny + * x\nlet g = 2"));
}

#[test]
fn missing_keywords() {
    expect![[r#"
        let f x = ‹let y = 1 ‹let z = 2 in ‹y + z›››
          missing-keyword at `1`: expected `in` after `1`
    "#]]
    .assert_eq(&outline("let f x =\n  let y = 1\n  let z = 2 in y + z"));
    expect![[r#"
        ‹if ‹a 1› ? else 2›
          missing-keyword at `else`: expected `then`, but found `else`
        ‹match a | ‹_ -> 1››
          missing-keyword at `a`: expected `with` after `a`
    "#]]
    .assert_eq(&outline("if a 1 else 2;; match a | _ -> 1"));
}

#[test]
fn separators() {
    expect![[r#"
        let a = 1
        ‹let b = 2 in b›
          missing-separator at `let`: an expression after a definition needs `;;` before it
    "#]]
    .assert_eq(&outline("let a = 1\nlet b = 2 in b"));
    expect![[r#"
        let ‹( )› = ‹‹f ‹( )›› ;›
          missing-separator at `;`: this `;` makes the definition after it a part of this phrase
        let b = 2
    "#]]
    .assert_eq(&outline("let () = f ();\nlet b = 2"));
    expect![[r#"
        let a = 1 skipped‹) + 2›
          syntax-error at `)`: this `)` has no `(` before it
        let b = 2
    "#]]
    .assert_eq(&outline("let a = 1) + 2\nlet b = 2"));
}

#[test]
fn unclosed_strings_and_comments_end_early() {
    expect![[r#"
        let s = "abc
          unclosed-delimiter at `"`: this string has no closing `"`
        let t = "x"
        let u = 1
    "#]]
    .assert_eq(&outline("let s = \"abc\nlet t = \"x\"\nlet u = 1"));
    expect![[r#"
        let a = 1
        let b = 2
          unclosed-delimiter at `(*`: this comment has no closing `*)`
    "#]]
    .assert_eq(&outline("let a = 1 (* note\nlet b = 2"));
    expect![[r#"
        ‹fold (*) 1›
          unclosed-delimiter at `(`: `(*)` starts a comment; multiplication is written `( * )`
    "#]]
    .assert_eq(&outline("fold (*) 1"));
}

#[test]
fn bad_literals() {
    expect![[r#"
        4611686018427387905
          invalid-literal at `4611686018427387905`: this number is too large for an `int`, which ends at 4611686018427387903
        12ab
          invalid-literal at `12ab`: `12ab` is not a number
        '\q'
          invalid-literal at `'\q'`: `'\q'` is not a character that OCaml knows
        'é'
          invalid-literal at `'é'`: `'é'` takes several bytes, so it must be a string, in double quotes
        "\300"
          invalid-literal at `"\300"`: `\300` is not a character code
        1 skipped‹§ 2›
          unexpected-character at `§`: the character `§` (U+00A7) cannot be used here
    "#]].assert_eq(&outline("4611686018427387905;; 12ab;; '\\q';; 'é';; \"\\300\";; 1 § 2"));
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    let check = || {
        for deep in ["(".repeat(300_000), "1 + ".repeat(100_000), "- ".repeat(50_000)] {
            let text = format!("let a = {deep}1\nlet b = 2");
            let parse = crate::Parse::new(&text);
            let errors = parse.phrases().iter().map(|it| it.errors().iter().map(|it| it.code));
            let errors: Vec<Vec<_>> = errors.map(Iterator::collect).collect();
            assert_eq!(errors, [vec![crate::Code::NestingLimit], vec![], vec![]]);
            assert_eq!(parse.tree().to_string(), text);
        }
    };
    let thread = std::thread::Builder::new().stack_size(crate::THREAD_STACK_SIZE);
    thread.spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_text_past_the_size_limit_is_one_error_until_it_shrinks() {
    use crate::{Code, MAX_TEXT_BYTES, Parse, TextRange, TextSize};
    let (code, padding) = ("let a = 1", " ".repeat(MAX_TEXT_BYTES));
    let mut parse = Parse::new(&format!("{code}{padding}"));
    assert_eq!(parse.phrases()[0].errors()[0].code, Code::SizeLimit);
    parse.edit(code, TextRange::at(TextSize::of(code), TextSize::of(&padding)), 0.into());
    assert_eq!(parse, Parse::new(code));
}

#[test]
fn a_few_unclosed_tokens_end_early_and_thousands_are_one_error() {
    let errors = |text: String| {
        let parse = crate::Parse::new(&text);
        assert_eq!(parse.tree().to_string(), text);
        parse.phrases().iter().flat_map(|it| it.errors()).count()
    };
    for unclosed in ["(* {a| *)", "(* \\\" *)", "(* \"(*\"", "(* a", "(*)", "\\\"", "[@a", "// {a|"]
    {
        let line = format!("let x = f {unclosed}\n");
        assert!(errors(line.repeat(30)) >= 15, "{unclosed}");
        assert_eq!(errors(line.repeat(10_000)), 1, "{unclosed}");
    }
    assert_eq!(errors("let x = f \\\"\n".repeat(10_000) + "\""), 1);
}

#[test]
fn comments_and_attributes_end_where_ocaml_ends_them() {
    let deep = format!("{}{} 1", "(* ".repeat(1_000), "*) ".repeat(1_000));
    for text in [&deep, "1 [@a ']']", "1 [@a '\"'] (* \"\" *)", "1 [@a {|]|} x']"] {
        assert_eq!(outline(text), "1\n");
    }
}

#[test]
fn looking_for_an_in_passes_each_block_once() {
    for closer in ["", "end\n"] {
        let text = "let x = struct\n".repeat(5_000) + &closer.repeat(5_000);
        assert_eq!(crate::Parse::new(&text).phrases().len(), 5_001);
    }
}

#[test]
fn later_definitions_are_kept_however_they_are_indented() {
    let slips = [
        "let a = (1 +",
        "let a = 1) + 2",
        "let a = (1",
        "let a = [1;\n",
        "let a =",
        "let f x",
        "let f x = if x then\n",
        "let f x = match x with\n  | 0 -> 1 +\n  | _ -> 2",
        "let f x =\n  let y = x in\n",
        "let f x =\n  let y = g x\n",
        "let s = \"abc",
        "type t = A of",
    ];
    for slip in slips {
        let with_margin = |margin: &str| {
            let later = ["let b = 2", "let c x = x + b", "type u = U", "exception E"];
            outline(&format!("{slip}\n{margin}{}", later.join(&format!("\n{margin}"))))
        };
        let at_margin = with_margin("");
        assert!(at_margin.contains("\nlet b = 2\nlet c x = "), "{at_margin}");
        assert_eq!(with_margin("  "), at_margin);
        assert_eq!(with_margin("      "), at_margin);
    }
}

#[test]
fn local_lets_that_lack_their_in_stay_local() {
    for text in [
        "let f x =\n  let a = 1\n  let b = 2\n  let c = 3\n  a + b + c",
        "let f x =\n  let a = 1\n  let b = x",
        "let f x =\n  let a = 1 in\n\n  let b =",
    ] {
        assert_eq!(crate::Parse::new(text).phrases().len(), 2, "{text}");
    }
}

/// Reading to the end of the file for each would not finish.
#[test]
fn many_indented_definitions_and_prompts_take_linear_time() {
    for line in ["  let a = 1 +\n", "utop # 1;;\n- : int = 1\n", "val a : int\n"] {
        let text = format!("let a = (\n;;\n{}", line.repeat(5_000));
        assert!(crate::Parse::new(&text).phrases().len() > 5_000, "{line}");
    }
}
