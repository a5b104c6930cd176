//! Each slip gives one diagnostic, and its fix mends the program.

use expect_test::expect;

use super::check_messages;

#[test]
fn integers_and_floats() {
    check_messages(
        "let a = 1.5 + 2.0
         let b x = x * 2.0 + 1
         let c (n : int) = n +. 1
         let d x = x /. 2
         let e = 1 +. 2
         let f (x : float) = - x",
        expect![[r#"
            error[float-operator] «1.5 + 2.0»: `+` works on integers, and these are floats
              help: floats have operators of their own: write `+.`
              fix: let a = 1.5 +. 2.0
            error[float-operator] «x * 2.0 + 1»: `*` works on integers, and `2.0` is a float
              «*»: for integers
              «2.0»: a float
              help: floats have operators of their own: write `*.`
              fix: let b x = x *. 2.0 +. 1.
            error[float-operator] «n +. 1»: `+.` works on floats, and these are integers
              help: integers have operators of their own: write `+`
              fix: let c (n : int) = n + 1
            error[float-literal] «2»: `2` is an integer, and a float is needed here
              help: a float is written with a point: `2.`
              fix: let d x = x /. 2.
            error[float-operator] «1 +. 2»: `+.` works on floats, and these are integers
              help: integers have operators of their own: write `+`
              fix: let e = 1 + 2
            error[float-operator] «- x»: `-` works on integers, and these are floats
              help: floats have operators of their own: write `-.`
              fix: let f (x : float) = -. x
        "#]],
    );
}

#[test]
fn joining_strings_and_lists() {
    check_messages(
        r#"let a = "x" + "y" + "z"
         let b = [1] :: [2]
         let c = 1 @ [2]
         let d l = l @ 2
         let rec reverse = function [] -> [] | x :: rest -> reverse rest :: x"#,
        expect![[r#"
            error[wrong-operator] «"x" + "y" + "z"»: `+` does not work on strings
              help: two strings are joined with `^`
              fix: let a = "x" ^ "y" ^ "z"
            error[cons-or-append] «[1] :: [2]»: `::` puts one item before a list, and both sides here are lists
              help: two lists are joined with `@`
              fix: let b = [1] @ [2]
            error[cons-or-append] «1 @ [2]»: `@` joins two lists, and its left side here is one item
              help: an item is put before a list with `::`
              fix: let c = 1 :: [2]
            error[cons-or-append] «2»: `@` joins two lists, and its right side here is one item
              help: brackets make a list of it
              fix: let d l = l @ [2]
            error[cons-or-append] «reverse rest :: x»: `::` needs the item on its left, and the list on its right
              help: an item is added at the end with `list @ [item]`
              fix: let rec reverse = function [] -> [] | x :: rest -> reverse rest @ [x]
        "#]],
    );
}

#[test]
fn references() {
    check_messages(
        r#"let count = ref 0
         let a () = 1+count
         let b () = count = !count + 1
         let c () = if count = 0 then "none" else "some"
         let d () = !count = 1; !count
         let e () = !count := 1
         type cell = { mutable held : int }
         let f cell = cell.held := 1
         let g cells = if true then cells.(0) = 1
         let h cell = print_int cell; cell := 1"#,
        expect![[r#"
            error[missing-dereference] «count»: `count` is a reference, and what it holds is needed here
              help: `!count` is what `count` holds
              fix: let a () = 1+ !count
            error[wrong-assignment] «count = !count + 1»: `=` compares two values, and changes nothing
              help: a reference is changed with `r := value`
              fix: let b () = count := !count + 1
            error[missing-dereference] «count»: `count` is a reference, and what it holds is needed here
              help: `!count` is what `count` holds
              fix: let c () = if !count = 0 then "none" else "some"
            warning[wrong-assignment] «!count = 1»: `=` compares two values, and changes nothing
              help: a reference is changed with `r := value`
              fix: let d () = count := 1; !count
            error[wrong-assignment] «!count := 1»: `:=` needs the reference itself, without `!`
              help: a reference is changed with `r := value`
              fix: let e () = count := 1
            error[wrong-assignment] «cell.held := 1»: `:=` changes a reference, and this is not one
              help: a field or an element is changed with `<-`
              fix: let f cell = cell.held <- 1
            error[wrong-assignment] «cells.(0) = 1»: `=` compares two values, and changes nothing
              help: a field or an element is changed with `<-`
              fix: let g cells = if true then cells.(0) <- 1
            error[missing-dereference] «cell»: `cell` is a reference, and what it holds is needed here
              help: `!cell` is what `cell` holds
              fix: let h cell = print_int !cell; cell := 1
        "#]],
    );
}

#[test]
fn commas_in_lists() {
    check_messages(
        "let a = List.map succ [1, 2, 3]
         let b = match [1] with [x, y] -> x + y | _ -> 0
         let numbers = [1, 2]
         let c = List.map succ numbers",
        expect![[r#"
            error[list-commas] «[1, 2, 3]»: commas make a tuple, so this has only one item
              help: items are separated by `;`
              fix: let a = List.map succ [1; 2; 3]
            error[list-commas] «[x, y]»: commas make a tuple, so this has only one item
              help: items are separated by `;`
              fix: let b = match [1] with [x; y] -> x + y | _ -> 0
            error[type-mismatch] «numbers»: `numbers` has type `(int * int) list`, but `int list` is needed here
              «[1, 2]»: commas make a tuple, so this has only one item
              «succ»: `int` is needed because of `succ`
              help: the items of a list are separated by `;`
        "#]],
    );
}

#[test]
fn grouping_of_arguments() {
    check_messages(
        r#"let add x y = x + y
         let pair (x, y) = x + y
         let a = add(1, 2 * 3)
         let b = pair 1 2
         let c = abs -1
         let d = add -1 2
         let e = print_int add 1 2
         let f = print_string "a" ^ "b""#,
        expect![[r#"
            error[tupled-arguments] «add(1, 2 * 3)»: `add` takes its arguments one by one, and this gives it one tuple
              help: arguments stand side by side, without commas: `f a b`
              fix: let a = add 1 (2 * 3)
            error[tupled-arguments] «pair 1 2»: `pair` takes a tuple, and this gives it separate arguments
              help: a tuple has commas and parentheses: `f (a, b)`
              fix: let b = pair (1, 2)
            error[negative-argument] «abs -1»: this subtracts from `abs`, which is a function
              help: parentheses make it one argument: `(-1)`
              fix: let c = abs (-1)
            error[negative-argument] «add -1 2»: this subtracts from `add`, which is a function
              help: parentheses make it one argument: `(-1)`
              fix: let d = add (-1) 2
            error[missing-parentheses] «print_int add 1 2»: `add` is not called here: it and what follows are all arguments of `print_int`
              help: parentheses make it one argument: `(add 1 2)`
              fix: let e = print_int (add 1 2)
            error[missing-parentheses] «print_string "a" ^ "b"»: `print_string` is called first, and `^` is then given its result
              help: parentheses make it one argument: `("a" ^ "b")`
              fix: let f = print_string ("a" ^ "b")
        "#]],
    );
}

#[test]
fn number_of_arguments() {
    check_messages(
        "let add x y = x + y
         let next () = 1
         let a = add 1 + 2
         let b = add 1 2 3
         let c = 2 (3 + 4)
         let d = succ next
         let e () = print_newline; add 1; next (); ()",
        expect![[r#"
            error[missing-argument] «add 1»: `add 1` is a function that needs 1 more argument
              «+»: `int` is needed because of `+`
              help: it has type `int -> int`, and `int` is needed here
            error[too-many-arguments] «add 1 2 3»: `add` takes 2 arguments, but is given 3
              «add»: `int -> int -> int` comes from this definition
              help: it has type `int -> int -> int`; an argument of several words needs parentheses
            error[too-many-arguments] «2 (3 + 4)»: `2` is not a function, but is given 1 argument
              help: it has type `int`; an operator or a `;` may be missing after it
            error[missing-argument] «next»: `next` is a function, and is not called here
              help: it runs when it is given `()`
              fix: let d = succ (next ())
            warning[missing-argument] «print_newline»: `print_newline` is a function, and is not called here
              help: it runs when it is given `()`
              fix: let e () = print_newline (); add 1; next (); ()
            warning[missing-argument] «add 1»: `add 1` does nothing, since it is a function that needs more arguments
              help: it has type `int -> int`
            warning[discarded-value] «next ()»: this value of type `int` is thrown away
              help: name it with `let`, or pass it to `ignore` if that is meant
        "#]],
    );
}

#[test]
fn a_missing_else() {
    check_messages(
        "let a n = if n > 0 then n
         let b n = 1 + if n > 0 then 1 else if n < 0 then 2",
        expect![[r#"
            error[missing-else] «if n > 0 then n»: this `if` has no `else`, so it has no value when its condition is false
              help: add an `else`; only an `if` whose branch gives `()` can do without
            error[missing-else] «if n < 0 then 2»: this `if` has no `else`, so it has no value when its condition is false
              help: add an `else`; only an `if` whose branch gives `()` can do without
        "#]],
    );
}

#[test]
fn a_nested_match_takes_the_outer_cases() {
    check_messages(
        "let a l n =
  match l with
  | _ :: _ -> match n with
    | 0 -> 1
    | _ -> 2
  | [] -> 3
let b l m =
  match l with
  | _ :: _ ->
    match m with
    | [] -> 1
    | _ :: _ -> 2
  | [] -> 3
let c l n = match l with Some _ -> match n with 0 -> 1 | _ -> 2 | None -> 3",
        expect![[r#"
            error[swallowed-cases] «[]»: this case belongs to the inner `match`, which takes all the cases after it
              «match»: the inner `match`
              «match»: the `match` that it was meant for
              help: parentheses around the inner `match` show where it ends
              fix: | _ :: _ -> (match n with
              fix: | _ -> 2)
            warning[swallowed-cases] «[]»: this case belongs to the inner `match`, which takes all the cases after it
              «match»: the inner `match`
              «match»: the `match` that it was meant for
              help: parentheses around the inner `match` show where it ends
              fix: (match m with
              fix: | _ :: _ -> 2)
            error[swallowed-cases] «None»: this case belongs to the inner `match`, which takes all the cases after it
              «match»: the inner `match`
              «match»: the `match` that it was meant for
              help: parentheses around the inner `match` show where it ends
              fix: let c l n = match l with Some _ -> (match n with 0 -> 1 | _ -> 2) | None -> 3
        "#]],
    );
}

#[test]
fn two_lines_read_as_one_call() {
    check_messages(
        r#"let a () =
  print_string "a"
  print_int 1
let b = 5
print_int 2"#,
        expect![[r#"
            error[joined-lines] «print_string "a"»: a `;` is missing after this
              «print_int 1»: so this is read as more arguments for it
              help: a line break ends nothing in OCaml
              fix: print_string "a";
            error[joined-lines] «5»: a `;;` is missing after this
              «print_int 2»: so this is read as more arguments for it
              help: a line break ends nothing in OCaml
              fix: let b = 5;;
        "#]],
    );
}
