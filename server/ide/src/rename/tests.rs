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
}

#[test]
fn refuses_when_unread_code_may_use_the_name() {
    check(
        "let $0x = 1\nmodule M = struct\n  let y = x end",
        "z",
        "the `x` at line 3, column 11 is in code that NanoCaml cannot read (line 2: NanoCaml does \
         not support user-defined modules), so renaming is not safe",
    );
    check(
        "let $0x = 1\nlet y = Other.(x + 1)",
        "z",
        "the `x` at line 2, column 16 may come from a module that NanoCaml cannot read, so \
         renaming is not safe",
    );
}

#[test]
fn never_leaves_a_use_behind() {
    let values = [
        "let y = f ~x",
        "let y = f ~l:x",
        "let f ?(l = x) () = l",
        "let y = let open Other in x",
        "let y = let module M = List in x",
        "let y = let exception E in x",
        "let y = let* a = x in a + x",
        "let y = `Tag x",
        "let y = x#m x",
        "let y = (x :> int)",
        "let y = x.{x}",
        "let y = object method m = x end",
        "let y = function `A a -> x",
        "let y = [%e x]",
        "let y = 1 ) + x",
        "let y = if true x then 1 else 2",
        "let y = \"a ^ x",
        "let y = 1 (* note + x",
        "#trace x",
    ];
    let values = values.map(|usage| format!("let $0x = 1\n{usage}"));
    let others = [
        "type $0x = int\ntype _ g = G : x -> x g",
        "type $0x = int\nlet f (a : [`A of x]) = a",
        "type $0x = int\nlet f a = (a :> x)",
        "type $0x = int\ntype r = R of {f : x}",
        "type $0x = int\nlet f : 'a. 'a -> x = fun _ -> 1",
        "type $0x = int\ntype p = private x",
        "type r = {$0x : int}\ntype s = {x : int}\nlet f ~l (a : r) = a.x",
        "let f $0x = g ~x",
    ];
    for text in values.iter().map(String::as_str).chain(others) {
        let fixture = Fixture::new(text);
        match super::rename(&fixture.db, fixture.offset(), "z") {
            Ok(edits) => {
                let renamed = fixture.edited(edits);
                let mut words = renamed.split(|it: char| !it.is_alphabetic());
                assert!(words.all(|it| it != "x"), "{renamed}");
            }
            Err(refusal) => assert!(refusal.contains("cannot read"), "{text}: {refusal}"),
        }
    }
    let fixture = Fixture::new("exception $0E\nexception F = E");
    assert!(super::rename(&fixture.db, fixture.offset(), "G").is_err());
}

#[test]
fn unread_code_that_cannot_mean_the_name_is_no_obstacle() {
    for rest in [
        "module M = struct let y : 'x list = N.x \"x\" (* x *) end",
        "let x = 2 module M = struct let y = x end",
    ] {
        check(&format!("let $0x = 1 {rest}"), "z", &format!("let z = 1 {rest}"));
    }
}

/// `marked` has `#` for each `old` that is to become `new`. The first of them is the cursor.
#[track_caller]
fn check_marked(old: &str, new: &str, marked: &str) {
    let text = marked.replacen('#', "$0#", 1).replace('#', old);
    check(&text, new, &marked.replace('#', new));
}

#[test]
fn renames_constructors_in_expected_results() {
    let check = |marked| check_marked("A", "Z", marked);
    check("type t = # | B of t;; [#; B #] (* => [#; B #] *) (* A *)");
    check("type t = # of string * char;; # (\"A\", 'A') (* => # (\"A\", 'A') *)");
    check("exception # of int;; raise (# 1) (* => exception # ... *)");
    check("type t = #;; # (* => # *) type u = A;; A (* => A *)");
    check(
        "type t = # let a = # type u = A;; a (* => # *);; [A, a; A, a] (* => [(A, #); (A, #)] *)",
    );
    check("exception # let f () = raise # exception A;; f () (* => exception # *)");
    check("type t = #;; fun () -> # (* => <<fun () -> #, {}>> *)");
}

#[test]
fn renames_in_expected_results_that_do_not_hold_yet() {
    let check = |marked| check_marked("A", "Z", marked);
    check("type t = # | B;; [B] (* => [#] *);; failwith \"todo\" (* => Some # *)");
    check("type t = # | B type r = {f : t} let v = {f = B} type u = A;; v (* => {f = #} *)");
    check("type t = # type u = A | B;; B (* => A *)");
    check("1 (* => A *) type t = # | B;; B (* => {|A|} *)");
    check_marked("x", "z", "type p = {# : int};; let x = {# = 1} (* => x = {# = 2} *)");
}

#[test]
fn renames_fields_and_variables_in_expected_results() {
    let check = |marked| check_marked("x", "z", marked);
    check("type p = {# : int};; let x, y = {# = 1}, 2 (* => x = {# = 1}, y = 2 *)");
    check("type p = {x : int};; let #, y = {x = 1}, 2 (* => y = 2, # = {x = 1} *)");
    check("let # = 1 (* => # = 1 *) let x = 2 (* => x = 2 *)");
    check("let # = 2 let f y = y + # (* => <<fun y -> y + #, {# = 2}>> *)");
    check("let f # = # let g x = x;; f, g (* => (<<fun # -> #, {}>>, <<fun x -> x, {}>>) *)");
    check("let rec # n = # n (* => <<#, fun n -> # n, {}>> *)");
    check(
        "type p = {# : int} let x = {# = 1} let f () = x.# (* => <<fun () -> x.#, {x = {# = 1}}>> *)",
    );
    check_marked("limit", "most", "let # = nowhere (* => error step-limit *)");
    check_marked("/!", "*!", "let ( # ) = 1 and b = 2 (* => ( # ) = 1 *)");
}
