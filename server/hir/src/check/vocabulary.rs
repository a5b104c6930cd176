//! Names from Caml Light, Python, Java, SML and Haskell, and what OCaml says instead.

use crate::Diagnostic;

/// Those that have one counterpart, which can stand in their place.
const COUNTERPARTS: &[(&[&str], &str)] = &[
    (&["make_vect"], "Array.make"),
    (&["init_vect"], "Array.init"),
    (&["vect_length"], "Array.length"),
    (&["copy_vect"], "Array.copy"),
    (&["sub_vect"], "Array.sub"),
    (&["concat_vect"], "Array.append"),
    (&["map_vect"], "Array.map"),
    (&["do_vect"], "Array.iter"),
    (&["list_of_vect"], "Array.to_list"),
    (&["vect_of_list"], "Array.of_list"),
    (&["make_matrix"], "Array.make_matrix"),
    (&["list_length"], "List.length"),
    (&["do_list"], "List.iter"),
    (&["it_list", "foldl"], "List.fold_left"),
    (&["list_it"], "List.fold_right"),
    (&["string_length"], "String.length"),
    (&["sub_string"], "String.sub"),
    (&["make_string"], "String.make"),
    (&["nth_char"], "String.get"),
    (&["random__int"], "Random.int"),
    (&["head"], "List.hd"),
    (&["tail"], "List.tl"),
    (&["reverse"], "List.rev"),
    (&["elem"], "List.mem"),
    (&["zip"], "List.combine"),
    (&["nil"], "[]"),
    (&["pass"], "()"),
    (&["throw"], "raise"),
    (&["otherwise"], "true"),
    (&["putStrLn", "println"], "print_endline"),
    (&["putStr"], "print_string"),
];

const ADVICE: &[(&[&str], &str)] = &[
    (&["len", "size"], "each type has its own: `List.length`, `String.length`, `Array.length`"),
    (&["print"], "each type has its own: `print_endline`, `print_int`, `print_float`"),
    (&["str", "show", "toString"], "each type has its own: `string_of_int`, `string_of_float`"),
    (&["int"], "each type has its own conversion: `int_of_string`, `int_of_float`"),
    (&["null"], "a value that may be absent is an option: `None` or `Some x`"),
    (&["range"], "count with `for i = 0 to n - 1 do … done`, or make a list with `List.init`"),
    (&["break", "continue"], "a loop has no early exit; use `while`, recursion or an exception"),
    (&["foldr"], "it is `List.fold_right f list start`"),
];

fn counterpart(name: &str) -> Option<&'static str> {
    COUNTERPARTS.iter().find(|it| it.0.contains(&name)).map(|it| it.1)
}

/// Adds what OCaml has in place of `name`, if another language has that name.
pub(super) fn translate(diagnostic: Diagnostic, name: &str) -> Diagnostic {
    if let Some(meant) = counterpart(name) {
        return diagnostic.help(format!("in OCaml it is `{meant}`")).did_you_mean(meant);
    }
    match ADVICE.iter().find(|it| it.0.contains(&name)) {
        Some((_, help)) => diagnostic.help(*help),
        None => diagnostic,
    }
}

/// What OCaml has in place of another language's module.
pub(super) fn module_advice(module: &str) -> Option<&'static str> {
    match module {
        "System" | "Console" => Some("print with `print_endline`, `print_int` or `Printf.printf`"),
        "Math" => Some("`sqrt`, `abs`, `max` and their like need no module; `pi` is `Float.pi`"),
        "Integer" => Some("see `int_of_string`, `string_of_int` and `max_int`"),
        _ => None,
    }
}
