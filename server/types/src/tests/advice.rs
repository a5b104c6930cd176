//! Habits from other languages. Each gives one diagnostic, and its fix mends the program.

use expect_test::expect;

use super::check_messages;

#[test]
fn a_hidden_name_without_rec() {
    check_messages(
        "let exp b n = if n = 0 then 1 else b * exp b (n - 1)
         let a n = let log n = if n < 2 then 0 else 1 + log (n / 2) in log n",
        expect![[r#"
            error[missing-rec] «exp»: this is the library's `exp`, and not the one being defined
              «exp»: being defined here
              help: a function can call itself only after `let rec`
              fix: let rec exp b n = if n = 0 then 1 else b * exp b (n - 1)
            error[missing-rec] «log»: this is the library's `log`, and not the one being defined
              «log»: being defined here
              help: a function can call itself only after `let rec`
              fix: let a n = let rec log n = if n < 2 then 0 else 1 + log (n / 2) in log n
        "#]],
    );
}

#[test]
fn brackets_around_cons() {
    check_messages(
        "let rec a = function [] -> 0 | [h :: t] -> h + a t
         let b = function Some [h :: _] -> h | Some [] | None -> 0
         let c x l = List.hd [x + 1 :: l] + 1",
        expect![[r#"
            error[extra-brackets] «[h :: t]»: with its brackets, this pattern matches a list whose one item is a list
              help: drop the brackets: `::` already makes a list
              fix: let rec a = function [] -> 0 | h :: t -> h + a t
            warning[extra-brackets] «[h :: _]»: with its brackets, this pattern matches a list whose one item is a list
              help: drop the brackets: `::` already makes a list
              fix: let b = function Some (h :: _) -> h | Some [] | None -> 0
            error[extra-brackets] «[x + 1 :: l]»: the brackets make this a list whose one item is a list
              help: drop the brackets: `::` already makes a list
              fix: let c x l = List.hd (x + 1 :: l) + 1
        "#]],
    );
}

#[test]
fn indexing() {
    check_messages(
        r#"let grid = [|"ab"|]
         let a = print_char grid[0][1]
         let b v = v[0] + v[1] + Array.length v
         let c l = List.length l + l.(1 + 1)
         let d v = v[0]"#,
        expect![[r#"
            error[wrong-indexing] «grid[0][1]»: square brackets make a list, and do not take an element
              help: an element of an array is `grid.(0).[1]`
              fix: let a = print_char grid.(0).[1]
            error[wrong-indexing] «v[0]»: square brackets make a list, and do not take an element
              help: an element of an array is `v.(0)`
              fix: let b v = v.(0) + v.(1) + Array.length v
            error[wrong-indexing] «l.(1 + 1)»: `l` is a list, and this takes an element of an array
              help: an element of a list is `List.nth l (1 + 1)`
              fix: let c l = List.length l + (List.nth l (1 + 1))
            warning[wrong-indexing] «v[0]»: this calls `v` as a function, with a list as its argument
              help: an element of an array is `v.(0)`, and a string has `.[i]`
        "#]],
    );
}

#[test]
fn conditions() {
    check_messages(
        "let a x y = 0 <= x < y + 1 < 10
         let b x y z = x < y < z
         let c x y = !(x = y)
         let d l = string_of_bool !(l = [])
         let e l = if!List.mem 1 l then 1 else 2",
        expect![[r#"
            error[chained-comparison] «0 <= x < y + 1 < 10»: comparisons cannot be chained: this compares the `bool` that the first one gives
              help: join them with `&&`, as in `a < b && b < c`
              fix: let a x y = 0 <= x && x < y + 1 && y + 1 < 10
            warning[chained-comparison] «x < y < z»: comparisons cannot be chained: this compares the `bool` that the first one gives
              help: join them with `&&`, as in `a < b && b < c`
              fix: let b x y z = x < y && y < z
            error[wrong-operator] «!(x = y)»: `!` reads a reference, and does not negate
              help: the opposite of a condition is written with `not`
              fix: let c x y = not (x = y)
            error[wrong-operator] «!(l = [])»: `!` reads a reference, and does not negate
              help: the opposite of a condition is written with `not`
              fix: let d l = string_of_bool (not (l = []))
            error[wrong-operator] «!List.mem 1 l»: `!` reads a reference, and does not negate
              help: the opposite of a condition is written with `not`
              fix: let e l = if not (List.mem 1 l) then 1 else 2
        "#]],
    );
}

#[test]
fn constructors_as_arguments() {
    check_messages(
        r#"let a () = raise Failure "bad"
         let b = Option.get Some 1 + Option.get Some 2
         let c = List.map Some [1]"#,
        expect![[r#"
            error[missing-parentheses] «Failure "bad"»: `Failure` and what follows it are separate arguments of `raise`
              help: parentheses make it one argument: `(Failure "bad")`
              fix: let a () = raise (Failure "bad")
            error[missing-parentheses] «Some 1»: `Some` and what follows it are separate arguments of `Option.get`
              help: parentheses make it one argument: `(Some 1)`
              fix: let b = Option.get (Some 1) + Option.get Some 2
            error[missing-parentheses] «Some 2»: `Some` and what follows it are separate arguments of `Option.get`
              help: parentheses make it one argument: `(Some 2)`
              fix: let b = Option.get Some 1 + Option.get (Some 2)
            error[constructor-arity] «Some»: `Some` takes 1 argument, and is given none
              help: a constructor is not a function; `fun x -> Some x` is one
        "#]],
    );
}

#[test]
fn assignment_to_a_plain_variable() {
    check_messages(
        "let a n = let t = 0 in for i = 1 to n do t = t+i done; t
         let b () = let ok = 1 > 0 in if !ok then ok := false
         let total = 0
         let c () = total := !total + 1",
        expect![[r#"
            warning[missing-ref] «t = t+i»: `=` only compares, and `t` cannot be changed
              «t»: defined here, without `ref`
              help: it needs a `ref`: define `let t = ref …`, set it with `t := …`, and read it with `!t`
              fix: let a n = let t = ref 0 in for i = 1 to n do t := !t+i done; !t
            error[missing-ref] «ok := false»: `ok` cannot be changed, since it is not a reference
              «ok»: defined here, without `ref`
              help: it needs a `ref`: define `let ok = ref …`, set it with `ok := …`, and read it with `!ok`
              fix: let b () = let ok = ref (1 > 0) in if !ok then ok := false
            error[missing-ref] «total := !total + 1»: `total` cannot be changed, since it is not a reference
              «total»: defined here, without `ref`
              help: it needs a `ref`: define `let total = ref …`, set it with `total := …`, and read it with `!total`
        "#]],
    );
}

#[test]
fn a_float_among_integers() {
    check_messages(
        "let a x y = (x + y) / 2.0
         let b l = List.length l / 2.0",
        expect![[r#"
            error[float-operator] «(x + y) / 2.0»: `/` works on integers, and `2.0` is a float
              «/»: for integers
              «2.0»: a float
              help: floats have operators of their own: write `/.`
              fix: let a x y = (x +. y) /. 2.0
            error[float-operator] «2.0»: `/` works on integers, and `2.0` is a float
              «/»: for integers
              help: write an integer, or else use `/.` and give the other side to `float_of_int`
        "#]],
    );
}

#[test]
fn order_of_arguments_and_methods() {
    check_messages(
        r#"let a = List.map [1] succ
         let b = succ "abc".length"#,
        expect![[r#"
            error[argument-order] «List.map [1] succ»: `List.map` takes `succ` before `[1]`
              help: each of the two has the type that the other's place needs
              fix: let a = List.map succ [1]
            error[unbound-field] «length»: no record type has a field `length`
              help: there are no methods; write `String.length "abc"`
              fix: let b = succ (String.length "abc")
        "#]],
    );
}

#[test]
fn swallowed_cases_in_well_typed_code() {
    check_messages(
        "let a x y = match x with 0 -> match y with 0 -> 1 | _ -> 2 | _ -> 3
         let b x y = match x with 0 -> 0 | _ -> match y with _ -> 2 | 1 -> 3",
        expect![[r#"
            warning[swallowed-cases] «_»: this case belongs to the inner `match`, which takes all the cases after it
              «match»: the inner `match`
              «match»: the `match` that it was meant for
              help: parentheses around the inner `match` show where it ends
              fix: let a x y = match x with 0 -> (match y with 0 -> 1 | _ -> 2) | _ -> 3
            warning[unreachable-case] «1»: no value reaches this pattern, since earlier ones match them all
        "#]],
    );
}
