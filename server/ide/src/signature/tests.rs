use crate::fixture::Fixture;

const PRELUDE: &str = "let add a b = a + b\nlet twice f x = f (f x)\n\
    type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree\nexception Bad of string * int;;\n";

#[track_caller]
fn check(text: &str, expected: &str) {
    let fixture = Fixture::new(&format!("{PRELUDE}{text}"));
    let marked = super::signature(&fixture.db, fixture.offset()).map(|mut it| {
        let active = it.parameters[it.active].clone();
        it.label.insert(active.end, '»');
        it.label.insert(active.start, '«');
        it.label
    });
    assert_eq!(marked.unwrap_or_default(), expected, "{text}");
}

#[test]
fn marks_the_parameter_being_written() {
    check("add $0", "add «(a : int)» (b : int) : int");
    check("add 1$0", "add «(a : int)» (b : int) : int");
    check("add 1 $0\nlet next = 1", "add (a : int) «(b : int)» : int");
    check("twice succ $0", "twice (f : 'a -> 'a) «(x : 'a)» : 'a");
    check("twice (add 1) $0", "twice (f : 'a -> 'a) «(x : 'a)» : 'a");
    check("twice (add $0", "add «(a : int)» (b : int) : int");
    check("add 1 (2 + $0", "add (a : int) «(b : int)» : int");
    check("let w x = x x in w $0", "w «x»");
}

#[test]
fn an_inner_function_keeps_the_names_of_its_type_variables() {
    check("let f a b = let g c = (b, c) in ignore (g $0)", "g «(c : 'c)» : 'b * 'c");
}

#[test]
fn a_format_adds_the_parameters_that_it_asks_for() {
    let printf = "printf (format : (int -> string -> unit, out_channel, unit) format)";
    check("Printf.printf \"%d %s\" $0", &format!("{printf} «(_ : int)» (_ : string) : unit"));
    check(
        "let () = Printf.printf \"%d %s\" 1 $0",
        &format!("{printf} (_ : int) «(_ : string)» : unit"),
    );
    check("Printf.printf \"%d %s\" 1 \"a\" $0", "");
    check("Printf.printf \"100%%\" $0", "");
    check(
        "print_string (Printf.sprintf \"%.2f\" $0)",
        "sprintf (format : (float -> string, unit, string) format) «(_ : float)» : string",
    );
    check(
        "Printf.fprintf stdout \"%c\" $0",
        "fprintf (channel : out_channel) (format : (char -> unit, out_channel, unit) format) «(_ : char)» : unit",
    );
}

#[test]
fn a_constructor_follows_the_commas() {
    let first = "Node («'a tree», 'a, 'a tree) : 'a tree";
    let second = "Node ('a tree, «'a», 'a tree) : 'a tree";
    for end in ["", ")", "\nlet next = 1", ")\nlet next = 1"] {
        check(&format!("let t = Node ($0{end}"), first);
        check(&format!("let t l = Node (l, $0{end}"), second);
        check(&format!("let t = Node (Node (Leaf, 1, Leaf), $0{end}"), second);
        check(&format!("let t = Node (Leaf, [1, 2; $0{end}"), second);
        check(&format!("let f t = match t with Node (l, $0{end}"), second);
        check(&format!("let t = Node (Leaf, add 1 $0{end}"), "add (a : int) «(b : int)» : int");
        check(&format!("let t = raise (Bad (\"a, b\", $0{end}"), "Bad (string, «int») : exn");
    }
    check("Node $0", first);
    check("Some $0", "Some «'a» : 'a option");
    check("twice succ (Some 1$0", "Some «'a» : 'a option");
    check("Some (1, $0", "Some «'a» : 'a option");
    check("Either.Right $0", "Right «'b» : ('a, 'b) Either.t");
    check("add Leaf $0", "add (a : int) «(b : int)» : int");
    check("Node (Leaf, 1, Leaf) $0", "");
    check("Some 1 $0", "");
}

#[test]
fn is_silent_outside_a_call() {
    check("add$0", "");
    check("add 1 2 $0", "");
    check("1 + $0", "");
    check("add (* $0 *)", "");
    check("add (* $0", "");
}

#[test]
fn is_silent_where_a_name_is_being_defined() {
    check("let add x $0", "");
    check("let f (Some $0", "");
    check("twice (fun x $0)", "");
    check("twice (function x $0)", "");
    check("add (let y $0)", "");
    check("type t = Node $0", "");
    check("exception Bad $0", "");
}
