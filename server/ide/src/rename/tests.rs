use crate::fixture::Fixture;

/// `expected` is the text afterwards, or the refusal.
#[track_caller]
fn check(text: &str, new: &str, expected: &str) {
    let fixture = Fixture::new(text);
    let renamed = super::rename(&fixture.db, fixture.offset(), new);
    assert_eq!(renamed.map_or_else(|refusal| refusal, |edits| fixture.edited(edits)), expected);
}

#[test]
fn renames_exactly_one_binding() {
    check("let $0x = 1 in x + (let x = x in x)", "y", "let y = 1 in y + (let x = y in x)");
    check("let rec f n = $0f n\nlet f = f", "g", "let rec g n = g n\nlet f = g");
    check("function A $0x | B x -> x", "n", "function A n | B n -> n");
    check("let y = 1 in let $0x = y in x", "y", "let y = 1 in let y = y in y");
    check("let (+!) a b = a;; 1 $0+! 2", "-?", "let (-?) a b = a;; 1 -? 2");
    check("let $0a = 1\nlet b = (a +\nlet c = a", "z", "let z = 1\nlet b = (z +\nlet c = z");
}

#[test]
fn renames_constructors_fields_and_types() {
    check("type $0t = N of t;; fun (x : t) -> x", "u", "type u = N of u;; fun (x : u) -> x");
    check("type a = $0X type b = X;; (X : a), X", "Y", "type a = Y type b = X;; (Y : a), X");
    check("exception E;; try raise $0E with E -> 0", "F", "exception F;; try raise F with F -> 0");
}

#[test]
fn writes_puns_out() {
    check(
        "type p = {x : int};; fun {x} -> {x}, $0x",
        "n",
        "type p = {x : int};; fun {x = n} -> {x = n}, n",
    );
    check(
        "type p = {$0x : int};; fun {x : int} -> {x}",
        "n",
        "type p = {n : int};; fun {n : int = x} -> {n = x}",
    );
}

#[test]
fn refuses_capture_and_says_where() {
    check(
        "let $0x = 1 in\nfun y -> x",
        "y",
        "the `x` at line 2, column 10 would be captured by the `y` bound on line 2",
    );
    check(
        "let y = 1\nlet f $0x = x + y",
        "y",
        "renaming `x` to `y` would capture the `y` at line 2, column 15",
    );
    check(
        "fun $0x -> succ x",
        "succ",
        "renaming `x` to `succ` would capture the `succ` at line 1, column 10",
    );
    check(
        "fun $0x -> free",
        "free",
        "renaming `x` to `free` would capture the `free` at line 1, column 10",
    );
    check(
        "fun $0x -> List.(x)",
        "map",
        "the `x` at line 1, column 16 would be captured by the `map` of the library",
    );
    check(
        "type t = $0A;; None",
        "None",
        "renaming `A` to `None` would capture the `None` at line 1, column 14",
    );
    check("fun ($0a, b) -> 0", "b", "`b` is already bound beside `a`, at line 1, column 9");
    check("type t = $0A | B", "B", "`B` is already bound beside `A`, at line 1, column 14");
}

#[test]
fn refuses_what_is_not_a_name_or_not_ours() {
    check("let $0x = 1", "in", "`x` cannot become `in`: it is a keyword");
    check(
        "let $0x = 1",
        "X",
        "`x` cannot become `X`: this kind of name is one word that starts with a small letter",
    );
    check(
        "let $0(+!) = max",
        "*!",
        "`+!` cannot become `*!`: only an operator of the same precedence can take its place",
    );
    check("$0succ 1", "next", "`succ` belongs to the library, and cannot be renamed");
    check(
        "(* nanocaml: scope=dynamic *) let $0x = 1",
        "y",
        "under dynamic scope, only the run decides which binder a variable means",
    );
    check("$01", "one", "there is no defined name here");
    check(
        "let $0x = 1\nmodule M = struct let y = x end",
        "z",
        "the `x` at line 2, column 27 is in code that NanoCaml cannot read, so renaming is not safe",
    );
}
