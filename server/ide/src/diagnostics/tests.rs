use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn check(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    expected.assert_eq(&fixture.describe(&super::diagnostics(&fixture.db)));
}

#[test]
fn an_unbound_variable_gets_a_guess() {
    check(
        "let total = 1;; totl + List.lenght []",
        expect![[r#"
        error[unbound-variable] «totl»: `totl` is not defined here
          help: did you mean `total`?
          fix: Change to `total` => "let total = 1;; total + List.lenght []"
        error[unbound-variable] «List.lenght»: `List.lenght` is not defined here
          help: did you mean `List.length`?
          fix: Change to `List.length` => "let total = 1;; totl + List.length []"
    "#]],
    );
    check(
        "length [1]",
        expect![[r#"
        error[unbound-variable] «length»: `length` is not defined here
          help: did you mean `List.length`?
          fix: Change to `List.length` => "List.length [1]"
    "#]],
    );
    check(
        "Lst.map",
        expect![[r#"
        error[unbound-module] «Lst.map»: there is no module `Lst`
          help: did you mean `List.map`?
          fix: Change to `List.map` => "List.map"
    "#]],
    );
    check(
        "let a = b\nlet b = (let c = 1 in c) + c",
        expect![[r#"
            error[unbound-variable] «b»: `b` is not defined here
              «b» at 14: defined later, here
              help: a name can be used only below its definition; two that need each other are `let rec … and …`
            error[unbound-variable] «c»: `c` is not defined here
              «c» at 23: bound here
              help: that `c` is not in scope here
        "#]],
    );
}

#[test]
fn a_function_that_calls_itself_needs_rec() {
    check(
        "let fact n = if n = 0 then 1 else n * fact (n - 1)",
        expect![[r#"
        error[unbound-variable] «fact»: `fact` is not defined here
          «fact» at 4: being defined here
          help: a function can call itself only after `let rec`
          fix: Add `rec` => "let rec fact n = if n = 0 then 1 else n * fact (n - 1)"
    "#]],
    );
    check(
        "let even n = odd n and odd n = n in even 1",
        expect![[r#"
        error[unbound-variable] «odd»: `odd` is not defined here
          «odd» at 23: being defined here
          help: a function can call itself only after `let rec`
          fix: Add `rec` => "let rec even n = odd n and odd n = n in even 1"
        warning[unused-binding] «odd»: `odd` is never used
          fix: Rename to `_odd` => "let even n = odd n and _odd n = n in even 1"
    "#]],
    );
}

#[test]
fn two_names_may_have_run_together() {
    check(
        "λx y. xy",
        expect![[r#"
            hint[unused-binding] «x»: `x` is never used
              fix: Rename to `_x` => "λ_x y. xy"
            hint[unused-binding] «y»: `y` is never used
              fix: Rename to `_y` => "λx _y. xy"
            error[unbound-variable] «xy»: `xy` is not defined here
              help: `xy` is one name, and may mean `x y`
              fix: Change to `x y` => "λx y. x y"
        "#]],
    );
    check(
        "λf x y. f xy",
        expect![[r#"
            hint[unused-binding] «x»: `x` is never used
              fix: Rename to `_x` => "λf _x y. f xy"
            hint[unused-binding] «y»: `y` is never used
              fix: Rename to `_y` => "λf x _y. f xy"
            error[unbound-variable] «xy»: `xy` is not defined here
              help: `xy` is one name, and may mean `x y`
              fix: Change to `x y` => "λf x y. f (x y)"
        "#]],
    );
}

#[test]
fn unused_bindings() {
    check(
        "let top x _y = let z = 1 in let rec loop n = loop n in 0",
        expect![[r#"
        hint[unused-binding] «x»: `x` is never used
          fix: Rename to `_x` => "let top _x _y = let z = 1 in let rec loop n = loop n in 0"
        warning[unused-binding] «z»: `z` is never used
          fix: Rename to `_z` => "let top x _y = let _z = 1 in let rec loop n = loop n in 0"
        warning[unused-binding] «loop»: `loop` is never used
    "#]],
    );
}

#[test]
fn a_name_bound_twice() {
    check(
        "function (x, x) -> x",
        expect![[r#"
        error[duplicate-binding] «x»: `x` is bound twice here
          «x» at 10: first bound here
          help: give each its own name; to ask for equal parts, compare them after `when`
    "#]],
    );
    check(
        "function Some x | None -> 0",
        expect![[r#"
        error[uneven-or-pattern] «x»: `x` must be bound on both sides of this `|`
          «None» at 18: no `x` on this side
    "#]],
    );
}

#[test]
fn shadowing_links_to_the_hidden_binding() {
    check(
        "let d = 2\nlet f d = let d = d in d",
        expect![[r#"
        hint[shadowed-binding] «d»: this `d` shadows an earlier `d`
          «d» at 4: the `d` that is hidden
        hint[shadowed-binding] «d»: this `d` shadows an earlier `d`
          «d» at 16: the `d` that is hidden
    "#]],
    );
}

#[test]
fn a_broken_phrase_still_binds_and_hides_nothing() {
    check(
        "let a = (1 +\nlet b = a + nope\nlet f x = let y = x in",
        expect![[r#"
        error[missing-expression] «+»: expected an expression after `+`
        error[unbound-variable] «nope»: `nope` is not defined here
        error[missing-expression] «in»: expected an expression after `in`
    "#]],
    );
}

#[test]
fn unsupported_code_causes_no_false_errors() {
    check(
        "module M = struct let x = 1 end\nlet a = M.x\nopen M\nlet b = x\nlet c = Sys.time ()",
        expect![[r#"
        error[unsupported] «module»: NanoCaml does not support user-defined modules
        error[unsupported] «Sys.time»: NanoCaml does not support `Sys.time` from OCaml's library
    "#]],
    );
}

#[test]
fn a_misspelt_setting() {
    check(
        "(* nanocaml: ordr=left order=up *) 1",
        expect![[r#"
        warning[invalid-setting] «ordr=left»: there is no setting `ordr`; did you mean `order`?
        warning[invalid-setting] «order=up»: `order` is one of `left`, `right`, not `up`
    "#]],
    );
}

#[test]
fn a_line_that_ran_into_the_one_before_is_one_slip() {
    check(
        "let x = 5\nprint_int x",
        expect![[r#"
            error[missing-separator] «print_int»: an expression after a definition needs `;;` before it
              help: end the phrase above with `;;`, or write `let _ = …` here
              fix: Insert `;;` => "let x = 5;;\nprint_int x"
        "#]],
    );
}

/// The codes of the errors and warnings in a `.ml` file, each with the text that it points at.
fn findings(text: &str) -> Vec<(&'static str, &str)> {
    let db = hir::Database::new(text, hir::settings::FileKind::of_path("a.ml"));
    let found =
        crate::diagnostics(&db).into_iter().filter(|it| it.severity != syntax::Severity::Hint);
    found.map(|it| (it.code.name(), &text[it.range])).collect()
}

#[test]
fn a_slip_that_leaves_valid_syntax_is_one_error() {
    for (text, code, at) in [
        ("let f x = if x then 1 esle 2\nlet y = f true + 1", "misspelt-keyword", "esle"),
        ("let a = 1\nLet b = 2\nlet c = a + b", "misspelt-keyword", "Let"),
        ("let a = 1 // the first\nlet b = a + 1", "foreign-comment", "//"),
        ("let a = 7 // 2", "wrong-symbol", "//"),
        ("type r = { a : int; b : int }\nlet f a b = { a = a, b = b }", "wrong-symbol", ","),
        ("let Size = 1\nlet b = Size + 1", "wrong-case", "Size"),
        ("let a = 1\nprint_int a", "missing-separator", "print_int"),
    ] {
        assert_eq!(findings(text), [(code, at)], "{text}");
    }
}

#[test]
fn a_broken_phrase_still_defines_its_names() {
    for text in [
        "let f x = x ) + 1\nand g y = y\nlet z = g (f 1)",
        "let f x = x;;\nand g y = y\nlet z = g 1",
        "type t = A of | B of int ) | C\nlet x = [C; B 1]",
        "type t = leaf | node of t\nlet x = (leaf, Node Leaf)",
        "module rec A : S = X and B : S = Y\nlet y = B.x",
    ] {
        assert_eq!(findings(text).len(), 1, "{text}: {:?}", findings(text));
    }
}

#[test]
fn another_language_s_spelling_gets_ours_as_a_fix() {
    for (text, meant) in [("7%2", " mod "), ("1 =< 2", "<="), ("some 1", "Some")] {
        let db = hir::Database::new(text, hir::settings::FileKind::of_path("a.ml"));
        assert_eq!(crate::diagnostics(&db)[0].fixes[0].edits[0].1, meant);
    }
}

#[test]
fn an_opened_module_of_the_users_may_hide_the_librarys_names() {
    check(
        "module M = struct let min = 1 end\nopen M\nlet a = min + 1",
        expect![[r#"
        error[unsupported] «module»: NanoCaml does not support user-defined modules
    "#]],
    );
}

#[test]
fn a_phrase_that_lacks_its_separator_is_reported_once_whatever_the_types_say() {
    check(
        "let id = fun x -> x\n\n(* try *)\n(succ) 5",
        expect![[r#"
        warning[joined-lines] «(succ) 5»: this is read as more arguments for the phrase above, which has no `;;`
          help: a blank line ends nothing in OCaml
          fix: Add `;;` => "let id = fun x -> x;;\n\n(* try *)\n(succ) 5"
    "#]],
    );
    check(
        "let double x = x * 2\n\ndouble 4",
        expect![[r#"
        error[missing-separator] «double»: an expression after a definition needs `;;` before it
          help: end the phrase above with `;;`, or write `let _ = …` here
          fix: Insert `;;` => "let double x = x * 2;;\n\ndouble 4"
    "#]],
    );
    check("let n = max\n\n  1 (max\n\n2 3)", expect![""]);
}

#[test]
fn a_stray_semicolon_is_blamed_though_the_next_definition_is_indented() {
    check(
        "let () =\n  print_string \"c\";\n\n  let a = 1\n\nlet b = a",
        expect![[r#"
        error[missing-separator] «;»: this `;` makes the definition after it a part of this phrase
          help: `;` joins two expressions; `;;` ends a phrase
          fix: Write `;;` => "let () =\n  print_string \"c\";;\n\n  let a = 1\n\nlet b = a"
    "#]],
    );
}
