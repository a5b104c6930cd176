//! Help for what is right in another language, where no one change is certain to mend it.

use hir::{ApplyStyle, Diagnostic, Expr, ExprId, Namespace, Qualifier, Reference, ReferenceId};

use crate::graph::{Head, Site, Ty};
use crate::infer::Inference;
use crate::source::Source;

/// Other languages' constructors and types, and ours.
const FOREIGN_NAMES: &[(&str, &str)] = &[
    ("True", "true"),
    ("False", "false"),
    ("Just", "Some"),
    ("SOME", "Some"),
    ("Nothing", "None"),
    ("NONE", "None"),
    ("str", "string"),
    ("boolean", "bool"),
    ("integer", "int"),
    ("long", "int"),
    ("double", "float"),
    ("real", "float"),
    ("void", "unit"),
    ("maybe", "option"),
];

pub(super) fn foreign_name(name: &str) -> Option<&'static str> {
    FOREIGN_NAMES.iter().find(|it| it.0 == name).map(|it| it.1)
}

/// Help for a term of type `actual` where `expected` is needed.
pub(super) fn mismatch_help(
    inference: &mut Inference,
    source: &Source,
    site: Site,
    actual: Ty,
    expected: Ty,
) -> Option<&'static str> {
    let has = type_name(inference, actual);
    let needs = type_name(inference, expected);
    let Site::Expr(expr) = site else {
        return (has == "list" && needs == "string")
            .then_some("a string is not a list; its first character is `s.[0]`");
    };
    let function = source.parent(expr).and_then(|it| match source.body[it] {
        Expr::Apply { callee, .. } => inference.library_name(callee),
        _ => None,
    });
    let by_function = function.and_then(|it| help_for_argument(it, has, needs));
    let is_tail = source
        .parent(expr)
        .is_some_and(|it| matches!(source.body[it], Expr::Cons { tail, .. } if tail == expr));
    by_function.or(match source.body[expr] {
        Expr::For { .. } | Expr::While { .. } => {
            Some("a loop gives only `()`; keep its result in a `ref`, or use recursion")
        }
        _ if is_tail && has != "list" && has != "string" => {
            Some("`::` needs a list on its right, so a chain of them ends in `[]`")
        }
        _ => help_for_types(has, needs),
    })
}

fn help_for_argument(function: &str, has: &str, needs: &str) -> Option<&'static str> {
    Some(match (function, has, needs) {
        ("+", "string", "int") => {
            "strings are joined with `^`, and `string_of_int` makes a string of an integer"
        }
        ("*", "string" | "list", "int") => "`*` repeats nothing; see `String.make` and `List.init`",
        ("^", "int" | "float", "string") => {
            "`^` joins strings: `string_of_int` or `string_of_float` makes one of a number, and a \
             power of floats is `x ** y`"
        }
        ("**", _, _) => "`**` works only on floats; convert with `float_of_int`, or write `n * n`",
        ("mod", "float", _) => "the remainder of floats is `mod_float x y`",
        ("abs", "float", _) => "for a float, use `abs_float`",
        ("||" | "&&", "int" | "char" | "string", "bool") => {
            "each side must be a whole condition, as in `x = 1 || x = 2`"
        }
        ("raise", "string", _) => "`failwith` raises an exception with a message",
        ("fst" | "snd", "tuple", "tuple") => {
            "`fst` and `snd` take only pairs; use a pattern, as in `let (a, _, _) = triple`"
        }
        ("printf" | "sprintf" | "eprintf", "tuple", _) => {
            "the format and its arguments stand side by side, without commas: `printf \"%d\" n`"
        }
        ("print_string" | "print_endline", "tuple", _) => {
            "it prints one string; join several with `^`"
        }
        ("print_string" | "print_endline" | "print_int", "list" | "array", _) => {
            "nothing prints a whole list or array; print each item, as in `List.iter print_int l`"
        }
        ("print_int", "string", _) => "a string is printed with `print_string`",
        ("print_int", "float", _) => "a float is printed with `print_float`",
        ("!", _, "ref") => "`!` reads a reference, which is made with `ref`, as in `let x = ref 0`",
        (":=" | "incr" | "decr", _, "ref") => {
            "only a reference can be changed; make one with `ref`, as in `let x = ref 0`"
        }
        _ => return None,
    })
}

fn help_for_types(has: &str, needs: &str) -> Option<&'static str> {
    Some(match (has, needs) {
        ("int", "float") => "`float_of_int` makes a float of an integer",
        ("float", "int") => "`int_of_float` makes an integer of a float",
        ("int", "string") => "`string_of_int` makes a string of an integer",
        ("float", "string") => "`string_of_float` makes a string of a float",
        ("int", "bool") => "a number is not a condition; compare it, as in `n <> 0`",
        ("list", "bool") => "a list is not a condition; compare it, as in `l <> []`",
        ("string", "bool") => "a string is not a condition; compare it, as in `s <> \"\"`",
        ("char", "int") => "a character is not a number; `Char.code` and `Char.chr` convert",
        ("char", "string") => {
            "a string has double quotes; `String.make 1` makes one of a character"
        }
        ("string", "char") => "a character has single quotes, as in `'a'`",
        ("string", "format6") => {
            "a format must be written out in the call; `\"%s\"` prints a string"
        }
        ("string", "list" | "array") => {
            "a string is neither a list nor an array; its functions are in `String`"
        }
        ("array", "list") => "an array's functions are in `Array`, and `Array.to_list` converts it",
        ("list", "string") => "a list is not a string; its functions are in `List`",
        ("list", "array") => "an array is written `[|1; 2|]`, and `Array.of_list` converts a list",
        ("option", "option") => return None,
        ("option", _) => {
            "an option is not the value in it: `match` takes it apart, and `Some x` makes one"
        }
        (_, "option") => "an option is `Some x` or `None`",
        _ => return None,
    })
}

/// Help for something of type `ty` that is called.
pub(super) fn call_help(inference: &mut Inference, ty: Ty) -> Option<&'static str> {
    Some(match type_name(inference, ty) {
        "array" => "an element of an array is `a.(i)`, and is set with `a.(i) <- v`",
        "string" => "a character of a string is `s.[i]`, and strings are joined with `^`",
        "tuple" => "a tuple is taken apart with `fst`, `snd` or a pattern",
        _ => return None,
    })
}

/// The name of a library type, `tuple`, or else nothing.
fn type_name<'a>(inference: &mut Inference<'a>, ty: Ty) -> &'a str {
    match inference.solver.head(ty) {
        Head::Named(id) if id.phrase.module(inference.db) != hir::ModuleId::File => {
            &id.def(inference.db).name
        }
        Head::Tuple => "tuple",
        _ => "",
    }
}

/// Explains an unknown field as a method call, `l.length`, or as a composition, `f . g`.
pub(super) fn method_call(
    inference: &mut Inference,
    source: &Source,
    access: ExprId,
    diagnostic: Diagnostic,
) -> Diagnostic {
    let Expr::Field { record, field } = source.body[access] else { return diagnostic };
    let Some(ty) = inference.exprs.get(record).copied() else { return diagnostic };
    if inference.solver.head(ty) == Head::Arrow {
        return diagnostic.help("`.` does not compose functions; write `fun x -> f (g x)`");
    }
    let name = match source.body[field].name.as_str() {
        "size" | "len" => "length",
        name => name,
    };
    let (module, is_certain) = match type_name(inference, ty) {
        "list" => ("List", true),
        "string" => ("String", true),
        "array" => ("Array", true),
        "" if inference.solver.head(ty).is_variable() && name == "length" => ("List", false),
        _ => return diagnostic,
    };
    let qualifier = Qualifier::Implied(module.into());
    let function = Reference { namespace: Namespace::Value, qualifier, name: name.into() };
    if hir::lookup(inference.db, source.phrase, &function).phrase().is_none() {
        return diagnostic.help(format!("there are no methods; see the functions of `{module}`"));
    }
    if name != "length" {
        return diagnostic.help(format!("there are no methods; pass it to `{module}.{name}`"));
    }
    let subject = source.snippet(source.whole(record));
    let call = format!("{module}.length {}", subject.unwrap_or("x"));
    let diagnostic = diagnostic.help(format!("there are no methods; write `{call}`"));
    let replaced = match source.call_of(access) {
        None => access,
        Some((outer, ApplyStyle::Juxtaposed, &[only]))
            if source.body[only] == Expr::Literal(hir::Literal::Unit) =>
        {
            outer
        }
        Some(_) => return diagnostic,
    };
    if !is_certain || subject.is_none() {
        return diagnostic;
    }
    let text = if source.must_be_atom(replaced) { format!("({call})") } else { call.clone() };
    diagnostic.fix(format!("Change to `{call}`"), [(source.map.expr(replaced), text)])
}

/// Whether the unknown type `name` is the `xs` of Haskell's `x : xs`.
pub(super) fn is_tail_of_cons(source: &Source, site: Site, name: ReferenceId) -> bool {
    let Site::Type(annotation) = site else { return false };
    let body = source.body;
    let name = &body[name].name;
    let is_variable = body.bindings.values().any(|it| it.name == *name)
        || body.references.values().any(|it| it.namespace == Namespace::Value && it.name == *name);
    let before = &source.text[..source.map.type_ref(annotation).start().into()];
    is_variable && before.trim_end().ends_with(':')
}
