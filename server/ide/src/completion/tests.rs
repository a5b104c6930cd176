use crate::fixture::Fixture;

/// `expected` is how the list starts, or empty if it is.
#[track_caller]
fn check(text: &str, expected: &str) {
    let fixture = Fixture::new(text);
    let items = super::completions(&fixture.db, fixture.offset()).items;
    let count = expected.split(' ').count();
    let labels: Vec<_> = items.iter().take(count).map(|it| it.label.as_str()).collect();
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
    check("let f a = match a with Some b -> if $0", "b a");
    check("let f a = let b = a in $0 succ", "b a");
    check("let f total = 1 + to$0", "total");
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
    check("let r = {px = 1; p$0", "px py");
    check("let r$0", "rec");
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
    let fixture = Fixture::new("let x = Lazy.$0\nlet y = 1");
    let labels: Vec<_> = super::completions(&fixture.db, fixture.offset())
        .items
        .into_iter()
        .map(|it| it.label)
        .collect();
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
