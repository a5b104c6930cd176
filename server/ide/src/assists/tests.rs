mod annotations;
mod properties;
mod statements;

use hir::settings::FileKind;

use crate::fixture::Fixture;

/// `after` is empty if the assist whose title starts with `title` must not be on offer.
#[track_caller]
fn check(title: &str, before: &str, after: &str) {
    for kind in [FileKind::NanoCaml, FileKind::OCaml] {
        let fixture = Fixture::of_kind(before, kind);
        let assists = super::assists(&fixture.db, fixture.range);
        let assist = assists.into_iter().find(|it| it.fix.title.starts_with(title));
        assert_eq!(
            assist.map(|it| fixture.edited(it.fix.edits)).unwrap_or_default(),
            after,
            "{before}"
        );
    }
}

#[test]
fn inlining_adds_only_the_parentheses_that_are_needed() {
    let inline = |before, after| check("Inline `", before, after);
    inline(
        "fun a -> let $0n = a + 1 in n * 2 + n + succ n",
        "fun a -> (a + 1) * 2 + (a + 1) + succ (a + 1)",
    );
    inline("let $0n = (1 + 2) in [n; (n)]", "[1 + 2; 1 + 2]");
    inline("let f x = x in $0f 1", "(fun x -> x) 1");
    inline("let sq x = x * x;; let $0n = sq 3 in n + n", "let sq x = x * x;; sq 3 + sq 3");
    inline("let rec f x = f x;; let $0n = f 3 in fun () -> n", "");
    inline("let $0n = -1 in succ n", "succ (-1)");
    inline("let $0n : int = 1 in n", "(1 : int)");
    inline("let $0a = 1 and b = 2 in a + b", "let b = 2 in 1 + b");
    inline("if true then let $0a = () in a; a", "if true then ((); ())");
    inline("type r = {x : int};; let $0x = 1 in {x}", "type r = {x : int};; {x = 1}");
    inline("let $0a = (* why *) 1 in\n(* how *)\na", "(* why *) (* how *)\n1");
}

#[test]
fn inlining_keeps_effects_in_their_order() {
    let inline = |before, after| check("Inline `", before, after);
    inline("fun f -> let $0a = f () in print_int (a + 1)", "fun f -> print_int (f () + 1)");
    inline("fun f -> let $0a = f () in a + a", "");
    inline("fun f -> let $0a = f () in a + f ()", "");
    inline("fun f -> let $0a = f () in f () + a", "");
    inline("fun f -> let $0a = f () in fun () -> a", "");
    inline("fun f -> let $0a = f () in false && a", "");
    inline("fun f -> let $0a = f () in try a with _ -> 0", "");
    inline("fun f -> let $0a = f () in match a with exception _ -> 0 | n -> n", "");
    inline("fun f -> let $0p = f 1, f 2 in match p with a, b -> a + b", "");
    inline("fun r -> let $0a = !r in r := 0; a", "");
    inline("let $0r = ref 0 in incr r; !r", "");
    inline("let $0l = [1] in l == l", "");
    inline("let p = let $0l = [1] in l, l module M = struct let b = fst p == snd p end", "");
    inline("let $0both = (&&) in both false (1 / 0 = 0)", "");
}

#[test]
fn inlining_never_captures() {
    check("Inline `", "fun x -> let $0a = x in fun x -> a", "");
    check("Inline `", "fun map -> let $0a = map in List.(a)", "");
    check(
        "Inline `",
        "type a = X type b = X;; let $0v = X in (fun (_ : b) -> 0) v",
        "type a = X type b = X;; (fun (_ : b) -> 0) X",
    );
    check(
        "Inline this",
        "let k = 2\nlet f x = k * x\nlet n = $0f 1",
        "let k = 2\nlet f x = k * x\nlet n = (fun x -> k * x) 1",
    );
    check("Inline this", "let k = 2\nlet f x = k * x\nlet k = 3\nlet n = $0f 1", "");
}

#[test]
fn extracts_to_let() {
    let extract = |before, after| check("Extract to `let`", before, after);
    extract(
        "let f a =\n  print_int ($0a * a$0 + 1)",
        "let f a =\n  let value = a * a in\n  print_int (value + 1)",
    );
    extract(
        "fun value -> succ $0(value + 1)$0",
        "fun value -> let value2 = value + 1 in succ value2",
    );
    extract(
        "fun f -> f (); succ $0(f ())$0; 1",
        "fun f -> f (); let value = f () in succ value; 1",
    );
    extract(
        "fun f -> if true then succ $0(f ())$0 else 0",
        "fun f -> if true then let value = f () in succ value else 0",
    );
    extract(
        "let rec fib n = if n < 2 then n else $0fib (n - 1)$0 + fib (n - 2)",
        "let rec fib n = if n < 2 then n else let value = fib (n - 1) in value + fib (n - 2)",
    );
    extract("fun f -> $0f 1$0 + f 2", "");
    extract("fun f -> f 1 + $0f 2$0", "");
    extract("type t = N of int * int;; N $0(1, 2)$0", "");
    extract("let x = $01$0 + (2 +", "");
}

#[test]
fn extracts_to_a_function() {
    let extract = |before, after| check("Extract to a function", before, after);
    extract(
        "let k = 1 (* => 1 *)\n(** Doc. *)\nlet f a b = 2 * $0(b + (* c *) a + k)$0",
        "let k = 1 (* => 1 *)\nlet helper a b = b + (* c *) a + k\n\n(** Doc. *)\nlet f a b = 2 * helper a b",
    );
    extract("succ $0(1 + 2)$0", "let helper () = 1 + 2;;\n\nsucc (helper ())");
    extract(
        "let f x =\n    $0match x with\n    | _ -> 1$0",
        "let helper x =\n  match x with\n  | _ -> 1\n\nlet f x =\n    helper x",
    );
    extract("let id x = x in $0id 1, id true$0", "");
    extract("let id = $0fun x -> x$0", "");
}

#[test]
fn converts_between_let_and_application() {
    check("Turn `let`", "$0let x = 1 + 2 in x * x", "(fun x -> x * x) (1 + 2)");
    check("Turn `let`", "let $0a, b = 1, 2 in a", "(fun (a, b) -> a) (1, 2)");
    check("Turn `let`", "let $0f x = x in f 1", "(fun f -> f 1) (fun x -> x)");
    check("Turn `let`", "let $0id x = x in id 1, id true", "");
    check("Turn `let`", "let f = let $0x = 1 in fun y -> y", "");
    check("Turn the", "($0fun x -> x * x) (1 + 2) + 3", "(let x = 1 + 2 in x * x) + 3");
    check("Turn the", "(λ$0x. x) 1", "let x = 1 in x");
}

#[test]
fn moves_parameters_both_ways() {
    check("Move", "let $0f x (a, b) (* c *) =\n  x", "let f (* c *) = fun x (a, b) ->\n  x");
    check("Move", "let rec $0f x : int = f x", "let rec f = fun x -> (f x : int)");
    check("Move", "let $0f = (fun x y -> x) in f", "let f x y = x in f");
    check("Move", "let f = $0λx. x", "let f x = x");
}

#[test]
fn adds_and_removes_annotations() {
    check(
        "Add a type",
        "let $0add a (b, c) () = a + b + c",
        "let add (a : int) (b, c : int * int) () : int = a + b + c",
    );
    check(
        "Add a type",
        "let $0twice f x = f (f x)",
        "let twice (f : 'a -> 'a) (x : 'a) : 'a = f (f x)",
    );
    check("Add a type", "let $0r = ref []", "let r : _ list ref = ref []");
    check("Add a type", "fun $0x -> x + 1", "fun (x : int) -> x + 1");
    check(
        "Add a type",
        "let $0one x = [x] in one 1, one 'a'",
        "let one (x : _) : _ list = [x] in one 1, one 'a'",
    );
    check("Add a type", "type t = A let a = A type t = B let $0b = a", "");
    check(
        "Remove the type",
        "let $0f (a : int) (b, c : int * int) : int = a",
        "let f a (b, c) = a",
    );
    check("Remove the type", "let x : $0int = 1", "let x = 1");
    check("Remove the type", "type a = X type b = X let x : $0a = X", "");
    check("Remove the type", "type a = X type b = X let f (x : $0a) = x let y = f X", "");
}

#[test]
fn removes_what_is_unused_but_not_its_effects() {
    check("Remove the unused", "let f x =\n  let $0y = x + 1 in\n  x", "let f x =\n  x");
    check("Remove the unused", "let rec $0go n = go n in 1", "1");
    check("Remove the unused", "let a = 1 and $0b = 2 in a", "let a = 1 in a");
    check("Remove the unused", "let $0y = 1 in y", "");
    check("Remove the unused", "let $0y = 1 / 0 in 2", "");
    check("Replace `y`", "let $0y = print_int 1 in 2", "let _ = print_int 1 in 2");
}

#[test]
fn a_use_in_unread_code_keeps_its_binding() {
    for usage in ["f ~y", "f ~l:y", "`Tag y", "object method m = y end", "1 ) + y", "Other.(y)"] {
        let text = format!("let g f = let $0y = 1 in {usage}");
        check("Remove the unused", &text, "");
        check("Inline `", &format!("let g f = let $0y = 1 in y + {usage} ~y"), "");
        let diagnostics = crate::diagnostics(&Fixture::new(&text).db);
        assert!(diagnostics.iter().all(|it| !it.message.contains("`y` is never")), "{text}");
    }
}

#[test]
fn writes_and_completes_cases() {
    let shape = "type s = Dot | Box of int * int\n";
    let cases = |title, before, after| {
        check(title, &format!("{shape}{before}"), &format!("{shape}{after}"))
    };
    cases(
        "Write the cases",
        "let f (x : s) =\n  match x with $0\nlet g = 1",
        "let f (x : s) =\n  match x with\n  | Dot -> _\n  | Box (_, _) -> _ \nlet g = 1",
    );
    cases(
        "Write the cases",
        "let f (x : int list) = match x$0",
        "let f (x : int list) = match x with\n  | [] -> _\n  | _ :: _ -> _",
    );
    cases(
        "Write the cases",
        "let f = match true, 1 with$0",
        "let f = match true, 1 with\n  | true, _ -> _\n  | false, _ -> _",
    );
    cases(
        "Write the cases of `s`",
        "let f = function$0",
        "let f = function\n  | Dot -> _\n  | Box (_, _) -> _",
    );
    cases(
        "Add the missing",
        "let f = $0function\n  | Dot -> 0 (* flat *)",
        "let f = function\n  | Dot -> 0 (* flat *)\n  | Box (_, _) -> _",
    );
    cases(
        "Add the missing",
        "let f a = $0match a with Some b -> match b with _ -> 1",
        "let f a = match a with Some b -> (match b with _ -> 1) | None -> _",
    );
    check("Add the missing", "$0function _ -> 1", "");
}

#[test]
fn other_semantics_get_only_what_keeps_the_term() {
    check("Inline", "(* nanocaml: scope=dynamic *) let f y = x in let $0x = 1 in x + f 0", "");
    check("Inline", "(* nanocaml: strategy=name *) fun x -> let $0y = x in y", "");
    check(
        "Move",
        "(* nanocaml: scope=dynamic *) let $0f y = x",
        "(* nanocaml: scope=dynamic *) let f = fun y -> x",
    );
}
