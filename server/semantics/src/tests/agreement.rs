//! The interpreter, the environment rules, the substitution rules and the small steps agree.

use super::{Observed, by_the_interpreter, by_the_rules, inquiry, parsed};
use crate::generate;
use crate::reduction::Options;

/// `NANOCAML_SEEDS` asks for a longer search.
pub(super) fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("NANOCAML_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn by_small_steps(settings: &str, text: &str) -> Observed {
    let reduction =
        inquiry(settings, text).reduce(&Options { is_brief: true, ..Options::default() }).unwrap();
    let last = reduction.steps.last().unwrap();
    let result = reduction
        .failure
        .map_or(Ok(last.term.clone()), |failure| Err(format!("{:?}", failure.cause)));
    (result, last.output.clone())
}

#[test]
fn every_semantics_by_value_gives_the_interpreters_result() {
    for seed in seeds(150) {
        let (text, order) =
            (generate::program(seed, true), ["order=left", "order=right"][seed as usize % 2]);
        let expected = by_the_interpreter(order, &text);
        assert!(
            expected
                .0
                .as_ref()
                .map_or_else(|it| it.contains("Stop") || it.contains("Dependency"), |_| true),
            "{text}"
        );
        for settings in ["", "model=subst"] {
            assert_eq!(
                by_the_rules(&format!("{order} {settings}"), &text),
                expected,
                "{settings} {order}: {text}"
            );
        }
        assert_eq!(by_small_steps(order, &text), expected, "small steps, {order}: {text}");
    }
}

#[test]
fn every_strategy_agrees_where_a_pure_program_ends() {
    let mut compared = 0;
    for seed in seeds(100) {
        let text = generate::program(seed, false);
        let expected = by_the_interpreter("", &text);
        assert!(expected.0.is_ok(), "{text}");
        let big = [
            "desugar",
            "desugar model=subst",
            "strategy=name",
            "strategy=need",
            "strategy=name model=subst",
            "strategy=need model=subst",
        ];
        let big = big.map(|settings| (settings, by_the_rules(settings, &text)));
        let small = ["strategy=name", "strategy=need", "strategy=normal"]
            .map(|it| (it, by_small_steps(it, &text)));
        // Call by name can take exponentially longer.
        for (settings, found) in
            big.into_iter().chain(small).filter(|it| !format!("{:?}", it.1).contains("Limit"))
        {
            assert_eq!(found, expected, "{settings}: {text}");
            compared += 1;
        }
    }
    assert!(compared > 8 * seeds(100).end);
}

#[test]
fn big_and_small_steps_have_the_same_effects_by_name_and_by_need() {
    for seed in seeds(80) {
        let (text, settings) =
            (generate::program(seed, true), ["strategy=name", "strategy=need"][seed as usize % 2]);
        let expected = by_the_rules(settings, &text);
        assert_eq!(
            by_the_rules(&format!("{settings} model=subst"), &text),
            expected,
            "{settings}: {text}"
        );
        assert_eq!(by_small_steps(settings, &text), expected, "small steps, {settings}: {text}");
    }
}

#[test]
fn each_term_of_a_reduction_parses_back_and_keeps_the_value() {
    for seed in seeds(30) {
        let (text, settings) = (
            generate::program(seed, false),
            ["", "strategy=name", "strategy=need"][seed as usize % 3],
        );
        let definitions = with_aliases(text.rsplit_once(";;").unwrap().0);
        let expected = by_the_interpreter("", &text);
        let steps = inquiry(settings, &text)
            .reduce(&Options { max_steps: 60, ..Options::default() })
            .unwrap()
            .steps;
        for step in steps.iter().step_by(4) {
            assert_eq!(hir::print::term(&parsed(&step.term)), step.term);
            let found = by_the_interpreter("", &format!("{definitions};; {}", step.term));
            assert_eq!(found, expected, "{}\nof {text}", step.term);
        }
    }
}

/// A reduction writes `x'1`, `x'2` … for the definitions of `x` that a later one hides.
fn with_aliases(definitions: &str) -> String {
    let mut counts = std::collections::HashMap::new();
    let with_alias = |line: &str| {
        let Some((name, _)) = line.strip_prefix("let ").and_then(|it| it.split_once(' ')) else {
            return line.to_owned();
        };
        let count = counts.entry(name.to_owned()).or_insert(0);
        *count += 1;
        format!("{line};; let {name}'{count} = {name}")
    };
    definitions.split(";;\n").map(with_alias).collect::<Vec<_>>().join(";;\n")
}

#[test]
fn the_rules_print_and_fail_as_the_interpreter_does() {
    for text in [
        "let d = 2;; let f (x : int) y = List.(length [x + y + d]);; f 1, [Some f], List.map succ, (+) 1",
        "let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1);; even, odd 7",
        "let k = 1 in let rec f x = fun y -> f (x + k) y in f, f 2",
        "let rec ones = 1 :: 2 :: ones in ones, List.hd (List.tl (List.tl ones))",
        "type t = { mutable next : t option; n : int };; let rec r = { next = Some r; n = 1 } in r",
        "type t = A of int * int | B;; let p = (1, 2) in compare (A p) B, A p, (match A (3, 4) with A (x, _) -> x | B -> 0)",
        "let l = lazy (print_string \"x\"; 1) in let before = Lazy.is_val l in let lazy n = l in before, n + Lazy.force l, l",
        "let a = Array.make 2 [] in a.(0) <- [1.5]; a, (match a with [|[x]; _|] -> x | _ -> 0.), a == a, [1] == [1]",
        "let t = Hashtbl.create 1 in Hashtbl.add t (1, \"a\") 'c'; Printf.printf \"%d %s\" 1 \"b\"; Hashtbl.find t (1, \"a\"), t",
        "let i = ref 0 in while !i < 3 do incr i done; for j = 3 downto 2 do print_int j done; i",
        "match 'b', 2.0 with ('a' .. 'c' as c), (1.0 | 2.0) -> c | _ -> 'z'",
        "Random.int 100, List.sort compare [3; 1; 2], String.concat \",\" [\"a\"; \"b\"]",
        "Format.printf \"@[a@ b\"",
        "let f a [b] = b in f 1 []",
        "let [y] = [] in y",
        "1 + true",
        "1 2",
        "let x = ref 0 in x + 1",
        "(fun x -> x) = (fun x -> x)",
        "match 1 with 0 -> 0",
        "let f (Some x) = x in f None",
        "assert (1 > 2)",
        "let broken = 1 / 0;; broken + 1",
    ] {
        let expected = by_the_interpreter("", text);
        let without_ids = |(result, output): Observed| {
            (result.map_err(|it| it.split("phrase").take(1).collect::<String>()), output)
        };
        assert_eq!(without_ids(by_the_rules("", text)), without_ids(expected.clone()), "{text}");
        if expected.0.as_ref().is_ok_and(|it| !it.contains("<<")) {
            assert_eq!(by_the_rules("model=subst", text), expected, "{text}");
        }
    }
}

#[test]
fn dynamic_scope_stops_at_the_library() {
    let value = |text| by_the_rules("scope=dynamic", text).0;
    assert_eq!(
        value("let add x = x + f in let f = 10 in List.map add [1; 2]"),
        Ok("[11; 12]".into())
    );
    assert_eq!(value("let g x = succ x;; g 1, let succ = pred in g 1"), Ok("(2, 0)".into()));
    assert_eq!(value("let add x y = x + y in add 1 2"), Err("Unbound(\"x\")".into()));
    assert_eq!(
        value("let rec loop n = if n = 0 then 0 else let m = n - 1 in loop m in loop 50000"),
        Ok("0".into())
    );
}
