//! "Add a type annotation", on the functions that students write.

#[track_caller]
fn check(before: &str, after: &str) {
    super::check("Add a type", before, after);
}

#[test]
fn it_does_not_matter_how_inference_came_by_a_type() {
    check("let $0f x = max x 1", "let f (x : int) : int = max x 1");
    check(
        "let rec $0go acc = function [] -> acc | x :: r -> go (x :: acc) r",
        "let rec go (acc : 'a list) : 'a list -> 'a list = function [] -> acc | x :: r -> go (x :: acc) r",
    );
    check(
        "let sum l = let rec $0go n = function [] -> n | x :: r -> go (n + x) r in go 0 l",
        "let sum l = let rec go (n : int) : int list -> int = function [] -> n | x :: r -> go (n + x) r in go 0 l",
    );
    check(
        "type v = string type e = V of v let $0f s = V (s ^ s)",
        "type v = string type e = V of v let f (s : string) : e = V (s ^ s)",
    );
}

#[test]
fn a_new_variable_takes_no_name_that_the_phrase_has() {
    check(
        "let f (a : 'a) b = let $0one x = [x] in a, one b",
        "let f (a : 'a) b = let one (x : 'c) : 'c list = [x] in a, one b",
    );
    check("let f (a : 'a) $0b = a, b", "let f (a : 'a) (b : 'b) = a, b");
    check("let f (a : 'a) $0b = a + 1, b", "let f (a : 'a) (b : 'b) = a + 1, b");
    check(
        "let f (a : 'a) = a and $0g b c = b, c",
        "let f (a : 'a) = a and g (b : 'c) (c : 'b) : 'c * 'b = b, c",
    );
}

#[test]
fn a_variable_is_named_as_hover_names_it() {
    check("let compose f g = fun $0x -> f (g x)", "let compose f g = fun (x : 'c) -> f (g x)");
}

#[test]
fn a_local_function_that_is_used_at_two_types_gets_wildcards() {
    check(
        "let f (a : 'a) = let $0tag x = [x], a in tag 1, tag true",
        "let f (a : 'a) = let tag (x : _) : _ list * 'a = [x], a in tag 1, tag true",
    );
}

#[test]
fn what_cannot_be_named_is_a_wildcard() {
    check(
        "let r = ref [] let $0add x y = r := [x]; y",
        "let r = ref [] let add (x : _) (y : 'a) : 'a = r := [x]; y",
    );
    check(
        "type t = A let a = A type t = B let $0f n = n + 1, a",
        "type t = A let a = A type t = B let f (n : int) : int * _ = n + 1, a",
    );
    check("let $0id x = x in id 1, id true", "");
}
