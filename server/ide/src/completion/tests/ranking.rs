//! What has the needed type comes first.

use super::labels;

const PRELUDE: &str = "type tree = Node of tree * int option * tree | Leaf\nexception Stop\n\
    type point = {x : int; y : int; label : string}\ntype size = {x : int; width : int}\n\
    type colour = Red | Green | Blue\n\
    let name = \"a\"\nlet count = 1\nlet show n = string_of_int n\nlet paint (c : colour) = [c]\n";

/// With and without a later definition.
#[track_caller]
fn check(text: &str, expected: &str) {
    super::check(&format!("{PRELUDE}{text}"), expected);
    super::check(&format!("{PRELUDE}{text}\n\nlet later = 1\n"), expected);
}

#[test]
fn a_pattern_gets_the_constructors_of_its_type() {
    check("let f x = match (x : int option) with $0", "None Some");
    check("let f (x : int option) =\n  match x with\n  | $0", "None Some");
    check("let f (x : tree option) = match x with Some ($0)", "Node Leaf");
    check("let f (x : tree option) = match x with Some $0", "Node Leaf");
    check("let f x = match x with Node ($0)", "Node Leaf");
    check("let f x = match x with Node (_, $0)", "None Some");
    check("let f (a : tree) (b : int option) = match a, b with Leaf, $0", "None Some");
    check("let f (a : tree) b = match a, b with $0", "Node Leaf");
    check("let f (l : tree list) = match l with [$0]", "Node Leaf");
    check("let f : tree -> int = function $0", "Node Leaf");
    check("let l = List.map (function $0) [Leaf]", "Node Leaf");
    check("let f (b : bool) = match b with $0", "true false");
    check("let f g = try g () with $0", "Stop Assert_failure");
    check("let f g = match g () with 1 -> 1 | exception $0", "Stop Assert_failure");
}

#[test]
fn a_constructor_that_is_covered_goes_later() {
    check("let f = function Red -> 1 | $0", "Green Blue Red");
    check("let f = function Red | Green -> 1 | $0", "Blue Red Green");
    check("let f = function Red | $0", "Green Blue Red");
    check("let f b = function Red when b -> 1 | $0", "Red Green Blue");
    check("let f = function Node (Leaf, _, _) -> 1 | $0", "Node Leaf");
    check("let f = function Node (_, None, _) -> 1 | Node (_, Some _, _) -> 2 | $0", "Leaf Node");
    check("let f = function Some Red -> 1 | Some $0", "Green Blue Red");
    check("let f = function Red -> 1 | $0 | Blue -> 3", "Green Blue Red");
    check("let f g = try g () with Stop -> 1 | $0", "Assert_failure");
}

#[test]
fn an_expression_gets_what_has_its_type() {
    check("let f (s : string) (n : int) = String.length $0", "s name show");
    check("let f (n : int) (s : string) = show ($0)", "n count");
    check("let f () : tree = $0", "Node Leaf");
    check("let f b = if b then Leaf else $0", "Node Leaf");
    check("let f b = if b then $0 else Leaf", "Node Leaf");
    check("let f (b : bool) : tree = if b then $0", "Node Leaf");
    check("let f = function 0 -> \"\" | _ -> $0", "name show");
    check("let p = {y = 1; label = $0}", "name show");
    check("let t = Node (Leaf, $0", "None Some");
    check("let f (a, b) = a ^ b\nlet s = f ($0)", "name f show");
    check("let f () = raise $0", "Stop");
    check("let b : bool = List.e$0", "equal exists");
    check("let f (nn : string) (no : int) = nn ^ n$0", "nn name");
}

#[test]
fn the_needed_constructors_are_found_behind_many_names() {
    let many: String = (0..500).map(|it| format!("type t{it} = C{it} let v{it} = 0\n")).collect();
    super::check(&format!("{many}let o : int option = $0"), "None Some");
}

#[test]
fn a_record_gets_the_fields_that_it_lacks() {
    check("let p = {y = 1; $0}", "x label width");
    check("let p = {x = 1; label = \"\"; $0", "y width");
    check("let p : point = {$0}", "x y label");
    check("let p = {$0; y = 1; label = (print_int 1; name)}", "x width");
    check("let f (p : point) = {p with x = 1; $0}", "y label width");
    check("let f (p : point) = {p with $0}", "x y label");
    check("let f p = match p with {y; $0}", "x label width");
    check("let f (p : point) = match p with {x = 1; $0}", "y label width");
    check("let f {label; $0}", "x y width");
    assert!(!labels(&format!("{PRELUDE}let p = {{y = 1; $0}}")).contains(&"y".to_owned()));
}
