mod enter;
mod ranking;

use crate::fixture::Fixture;

fn labels(text: &str) -> Vec<String> {
    let fixture = Fixture::new(text);
    super::completions(&fixture.db, fixture.offset()).items.into_iter().map(|it| it.label).collect()
}

/// `expected` is how the list starts, or empty if it is.
#[track_caller]
fn check(text: &str, expected: &str) {
    let mut labels = labels(text);
    labels.truncate(expected.split(' ').count());
    assert_eq!(labels.join(" "), expected, "{text}");
}

#[test]
fn the_nearest_names_come_first() {
    check(
        "let zz1 = 1\nlet zz2 = 2\nlet f zz3 = let zz4 = 1 in zz$0\nlet zz5 = 5",
        "zz4 zz3 zz2 zz1",
    );
    check("let zz = 1\nlet zzz = 1\nlet f zz = zz$0", "zz zzz");
    check("let a = (let zz1 = 1 in zz1) + let zz2 = 2 in zz$0", "zz2");
    check("let rec zoom n = zo$0", "zoom");
    check("let a = 1\nlet b = 2;;\n$0", "b a");
    check("let wrap_here = 1;; whe$0", "wrap_here");
    check("let wrap_here = 1;; whi$0", "while");
}

#[test]
fn half_typed_code_has_its_variables() {
    check("let f a b = $0\nlet g = 1", "b a");
    check("let f a = let b = a in\n  b + $0", "b a");
    check("let f a = match a with Some b -> if b then $0", "b a");
    check("let f a = let b = a in $0 succ", "b a");
    check("let f total = 1 + tot$0", "total");
    check("let f a = (λb. $0", "b a");
    check("let f a = “curly”$0", "a");
    check("let f za = 1) + let zb = 2 in fun zc -> z$0", "zc zb za");
}

#[test]
fn the_place_decides_the_kind_of_name() {
    let types =
        "type tree = Leaf | Node of tree type p = {px : int; py : int} type q = {qx : int}\n";
    let check = |text, expected| check(&format!("{types}{text}"), expected);
    check("let f x = match x with $0", "Leaf Node");
    check("let f x = match x with Leaf -> 0 | Node (L$0", "Leaf");
    check("let f x = Le$0", "Leaf");
    check("let f (x : tr$0", "tree");
    check("type r = R of int * $0", "r q p tree");
    check("let f (r : p) = r.$0", "px py qx");
    check("let f r = r.$0", "qx px py");
    check("let r = {px = 1; p$0", "py");
    check("let f tr$0", "");
    check("open Li$0", "List");
}

#[test]
fn a_module_offers_its_members() {
    check("List.h$0", "hd");
    check("let f hx = 1 + List.h$0 hx", "hd");
    check("List.(hd$0)", "hd");
    check("open List;; hd$0", "hd");
    check("Lis$0", "List");
    check("Nowhere.$0", "");
    let labels = labels("let x = Lazy.$0\nlet y = 1");
    assert!(
        labels.contains(&"force".into()) && !labels.iter().any(|it| it.starts_with('_')),
        "{labels:?}"
    );
}

#[test]
fn text_and_numbers_get_none() {
    ["(* a$0 *)", "\"a$0\"", "\"a$0", "“a$0”", "1.$0", "let f (x : 'a$0"]
        .into_iter()
        .for_each(|it| check(it, ""));
}

#[test]
fn a_long_list_is_cut_after_the_nearest() {
    let text: String = (0..500).map(|it| format!("let v{it} = 0\n")).collect();
    let fixture = Fixture::new(&(text + "let x = v$0"));
    let list = super::completions(&fixture.db, fixture.offset());
    assert!(
        list.is_incomplete && list.items.len() == super::MAX_ITEMS && list.items[0].label == "v499"
    );
}

#[test]
fn the_end_of_a_long_phrase_is_read_like_a_short_one() {
    let text: String = (0..2000).map(|it| format!("let v{it} = {it} in\n")).collect();
    check(&format!("{text}let v$0"), "");
    check(&format!("{text}if v1 th$0"), "then");
    check(&format!("{text}v0$0"), "v0");
}

#[test]
fn details_give_the_type_the_value_and_the_documentation() {
    let fixture = Fixture::new("(** Two. *)\nlet two = 1 + 1\nlet x = let one = [1] in $0on");
    let runner = fixture.run();
    let details =
        |runner, label| super::completion_details(&fixture.db, runner, fixture.offset(), label);
    assert_eq!(details(Some(&runner), "two").summary.unwrap(), "int = 2");
    assert_eq!(details(Some(&runner), "one").summary.unwrap(), "int list = [1]");
    assert_eq!(details(None, "two").summary.unwrap(), "int");
    assert_eq!(details(None, "two").documentation.unwrap().plain_text(), "Two.");
    assert_eq!(details(None, "Some").summary.unwrap(), "'a -> 'a option");
}

#[test]
fn details_name_type_variables_as_the_definition_does() {
    let fixture = Fixture::new("let compose f g = fun x -> let y = g x in f $0y");
    let summary =
        |label| super::completion_details(&fixture.db, None, fixture.offset(), label).summary;
    assert_eq!(["x", "y", "g"].map(|it| summary(it).unwrap()), ["'c", "'a", "'c -> 'a"]);
}

#[test]
fn keywords_that_can_stand_come_before_those_that_end_a_line() {
    let check = |text: &str, expected: &str| {
        let mut keywords = labels(text);
        keywords.retain(|label| super::keywords::all().any(|it| it == label));
        assert_eq!(keywords.join(" "), expected, "{text}");
    };
    check("let f x = let y = x i$0", "in");
    check("let f x = i$0", "if in");
    check("let f x = x l$0", "");
    check("let f x = x\nl$0", "let");
    check("let f x = if x t$0", "then true try");
    check("let f x = if (x t$0", "true then try");
    check("let f x = if x then 1 e$0", "else end");
    check("let f x = begin if x then (); x e$0", "end else");
    check("let f x = match x w$0", "with");
    check("let f x = for i = 1 d$0", "downto do done");
    check("let f x = while x do x d$0", "done do");
    check("type t = A o$0", "of");
    check("type t = A of int a$0", "and");
    check("t$0", "true try type then");
}

#[test]
fn snippets_are_offered_where_their_construct_can_start() {
    let check = |text: &str, expected: &str| {
        let fixture = Fixture::new(text);
        let snippets = super::completions(&fixture.db, fixture.offset()).snippets;
        let labels: Vec<_> = snippets.iter().map(|it| it.label).collect();
        assert_eq!(labels.join(" "), expected, "{text}");
    };
    check("let f x = l$0", "letin lambda letrec");
    check("let f x = matchl$0", "matchlist");
    check("let f x = x\nl$0", "letrec");
    check("let f x = x\nt$0", "typevariant");
    check("(* Homework *)\nnano$0\nlet x = 1", "nanocaml");
    check("let x = 1;;\nnano$0", "");
    check("let f x = x l$0", "");
    check("let f x = List.l$0", "");
    check("let f x = let$0", "");
    check("let f lambda = lambda$0", "");
    check("let rec go n$0", "");
}
