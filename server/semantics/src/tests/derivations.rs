//! The worked examples of the lectures, each in its own notation, and the formats.

use expect_test::{Expect, expect, expect_file};

use super::inquiry;
use crate::derivation::{Format, Options};

const FACT: &str = "let rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact";

fn derived(settings: &str, text: &str, format: Option<Format>, options: Options) -> String {
    let derivation = inquiry(settings, text).derive(options).unwrap();
    derivation.render(format.unwrap_or(derivation.usual_format()), None)
}

fn check(settings: &str, text: &str, expected: Expect) {
    expected.assert_eq(&derived(settings, text, None, Options::default()));
}

#[test]
fn the_worked_examples() {
    let filter = "let rec filter = fun f -> fun xs ->
          (match xs with [] -> [] | x::xs' -> if f x then x::(filter f xs') else filter f xs') in
        let all_gt = fun n -> fun xs -> filter (fun x -> x > n) xs in all_gt 1 [1;2]";
    for (name, settings, text) in [
        ("nano-substitution", "notation=nano model=subst", "((fun x -> x) (fun y -> y))"),
        ("nano-environment", "notation=nano", "((fun x -> x) (fun y -> y))"),
        (
            "cs421-rec",
            "notation=cs421 model=subst",
            "let rec f = fun n -> if n=1 then 1 else n*f(n-1) in f(2)",
        ),
        ("cs421-closures", "notation=cs421", "(fun x -> (fun y -> x+y)3)4"),
        ("cs421-cyclic-closure", "notation=cs421", "let rec f = fun n -> n in f 1"),
        ("cs421-state", "notation=cs421", "let x = ref 0;; (fun y -> (fun z -> !x)(y := !y + 1))x"),
        (
            "core-shadowing",
            "notation=core",
            "let d = 2 in let f = fun x -> x + d in let d = 1 in f 2",
        ),
        ("core-fact", "notation=core", &format!("{FACT} 1")),
        ("core-filter", "notation=core", filter),
        ("plain-arithmetic", "", "(3 + 5) * 2"),
        ("plain-dynamic", "scope=dynamic", "let x = 5 in let f y = x + y in let x = 4 in f 3"),
        ("plain-state", "", "let x = ref 0 in (x := !x + 1; !x)"),
        ("cs6848", "notation=cs6848", "(λx. succ x) 1"),
    ] {
        let snapshot = format!("{text}\n\n{}", derived(settings, text, None, Options::default()));
        expect_file![format!("lectures/{name}.txt")].assert_eq(&snapshot);
    }
}

#[test]
fn the_failing_premise_is_marked() {
    check(
        "",
        "let x = 1 in x + (if x then 2 else 3)",
        expect![[r#"
        <[], let x = 1 in x + if x then 2 else 3> ==> ?   (let rule)
          because <[], 1> ==> 1                           (int const rule)
          and <[x->1], x + if x then 2 else 3> ==> ?      (op rule)
            because <[x->1], x> ==> 1                     (variable rule)
            and <[x->1], if x then 2 else 3> ==> ?        (if rule)  <-- stuck here
              because <[x->1], x> ==> 1                   (variable rule)
    "#]],
    );
}

#[test]
fn an_exception_is_a_result_until_nothing_catches_it() {
    check(
        "",
        "(try raise Exit with Exit -> 1) / 0",
        expect![[r#"
            <[], (try raise Exit with Exit -> 1) / 0> ==> raise Division_by_zero   (op rule)  <-- raised here
              because <[], try raise Exit with Exit -> 1> ==> 1                    (try rule)
                because <[], raise Exit> ==> raise Stdlib.Exit                     (raise rule)
                  because <[], Exit> ==> Exit                                      (const rule)
                and Stdlib.Exit matches Exit
                and <[], 1> ==> 1                                                  (int const rule)
              and <[], 0> ==> 0                                                    (int const rule)
        "#]],
    );
}

#[test]
fn call_by_need_evaluates_an_argument_at_its_first_use() {
    check(
        "strategy=need",
        "(fun x -> x + x) (- succ 1)",
        expect![[r#"
        <[], (fun x -> x + x) (-succ 1)> ==> -4                     (application rule)
          because <[], fun x -> x + x> ==> <<fun x -> x + x, []>>   (anonymous function rule)
          and <[x->x_1], x + x> ==> -4                              (op rule)
            because <[x->x_1], x> ==> -2                            (variable rule)
              because <[], -succ 1> ==> -2                          (op rule)
                because <[], succ 1> ==> 2                          (op rule)
                  because <[], 1> ==> 1                             (int const rule)
                  and succ 1 is 2
                and -2 is -2
            and <[x->x_1], x> ==> -2                                (variable rule)
            and -2 + -2 is -4

        where
          x_1 = <<-succ 1, []>>
    "#]],
    );
}

#[test]
fn a_library_call_is_one_step_but_for_the_calls_back() {
    check(
        "",
        "List.map (fun x -> x) [1]",
        expect![[r#"
        <[], List.map (fun x -> x) [1]> ==> [1]             (library rule)
          because <[], fun x -> x> ==> <<fun x -> x, []>>   (anonymous function rule)
          and <[], [1]> ==> [1]                             (list rule)
            because <[], 1> ==> 1                           (int const rule)
          and <[x->1], x> ==> 1                             (variable rule)
          and List.map <<fun x -> x, []>> [1] is [1]
    "#]],
    );
    let inside = derived("", "abs 1", None, Options { shows_library: true, depth: Some(1) });
    expect![[r#"
        <[], abs 1> ==> 1                                (library rule)
          because <[], 1> ==> 1                          (int const rule)
          and <[n->1], if n >= 0 then n else -n> ==> 1   (if(then) rule)
            because ...
          and abs 1 is 1
    "#]]
    .assert_eq(&inside);
}

#[test]
fn a_tree_of_bars_fits_the_page() {
    for notation in ["plain", "nano", "cs421", "core", "cs6848"] {
        let tree = derived(
            &format!("notation={notation}"),
            &format!("{FACT} 3"),
            Some(Format::Tree),
            Options::default(),
        );
        let trees = tree.lines().take_while(|line| *line != "where");
        assert!(trees.map(|line| line.chars().count()).max() <= Some(100), "{tree}");
    }
}

#[test]
fn program_text_stays_text() {
    let render = |format| {
        derived("", r#"let a_b = "\\{}%$<script>" in 0"#, Some(format), Options::default())
    };
    let (html, latex) = (render(Format::Html), render(Format::Latex));
    assert!(
        html.contains(r"&quot;\\{}%$&lt;script&gt;&quot;") && !html.contains("<script"),
        "{html}"
    );
    assert!(
        latex.contains(r"\symbol{92}\symbol{123}\symbol{125}\symbol{37}\symbol{36}<script>"),
        "{latex}"
    );
    assert!(latex.contains(r"a\symbol{95}b"), "{latex}");
}
