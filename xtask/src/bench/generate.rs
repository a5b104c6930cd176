//! Well-typed files of a given length, for measuring latency.

use std::collections::BTreeMap;

use fastrand::Rng;

/// Each template defines one name of the given kind. In a template, `#` is the definition's number,
/// `$` a digit, and `<kind>` an earlier definition of that kind.
const TEMPLATES: &[(&str, &str, &str)] = &[
    (
        "unary",
        "step_#",
        "let step_# x =\n  let y = x + $ in\n  if y > $0 then <unary> x + y\n  else x * $ + <unary> y",
    ),
    (
        "binary",
        "loop_#",
        "let rec loop_# n acc =\n  if n <= 0 then acc\n  else loop_# (n - 1) (<unary> acc + n)",
    ),
    (
        "range",
        "range_#",
        "let range_# n =\n  let rec go i acc =\n    if i > n then acc\n    else go (i + 1) ((<binary> i (n - $)) :: acc)\n  in\n  go 0 []",
    ),
    (
        "filter",
        "keep_#",
        "let rec keep_# l =\n  match l with\n  | [] -> []\n  | x :: rest ->\n    if <unary> x mod $ = 0 then keep_# rest\n    else (x * $ + x) :: keep_# rest",
    ),
    (
        "total",
        "total_#",
        "let total_# l =\n  let scaled = <map> (fun x -> <unary> x + $) (<filter> l) in\n  <fold> (fun acc x -> <binary> acc (x - $)) 0 scaled",
    ),
    (
        "wrap",
        "wrap_#",
        "let wrap_# f k =\n  let offset = k * $ + k in\n  fun x -> f (x + offset) - <unary> k",
    ),
    (
        "unary",
        "run_#",
        "let run_# n =\n  let g = <wrap> <unary> $ in\n  let (lo, hi) = (g n, <total> (<range> n)) in\n  if lo < hi && n <> 0 then hi - lo else lo",
    ),
    (
        "map",
        "map_#",
        "let rec map_# f l =\n  match l with\n  | [] -> []\n  | [x] -> [f x]\n  | x :: y :: rest -> f x :: f y :: map_# f rest",
    ),
    (
        "fold",
        "fold_#",
        "let fold_# f init l =\n  <fold> (fun acc x -> f acc x) init (<map> (fun x -> x) l)",
    ),
    (
        "unary",
        "grow_#",
        "type tree_# =\n  | Leaf_#\n  | Num_# of int\n  | Node_# of tree_# * int * tree_#\n\nlet rec eval_# t =\n  match t with\n  | Leaf_# -> $\n  | Num_# v -> <unary> v + v\n  | Node_# (l, v, r) -> eval_# l + <unary> v + eval_# r\n\nlet grow_# n =\n  let rec make d =\n    if d <= 0 then Num_# (n * $ + n)\n    else Node_# (make (d - 1), d, Leaf_#)\n  in\n  eval_# (make n)",
    ),
];

const PROLOGUE: &str =
    "let rec map f l =\n  match l with\n  | [] -> []\n  | x :: rest -> f x :: map f rest

let rec fold f acc l =\n  match l with\n  | [] -> acc\n  | x :: rest -> fold f (f acc x) rest

let base x = x + 1\n\n";

/// The fewest calls that a file ends with.
const CALLS: usize = 2;

/// Many short definitions. Each names a few earlier ones, mostly recent. The last lines call the
/// latest functions, which in a long file takes more steps than an editor allows.
pub fn phrases(lines: usize) -> String {
    let mut random = Rng::with_seed(1);
    let known = [("unary", "base"), ("map", "map"), ("fold", "fold")];
    let mut defined: BTreeMap<_, _> =
        known.map(|(kind, name)| (kind, vec![name.to_owned()])).into();
    let (mut text, mut length) = (PROLOGUE.to_owned(), PROLOGUE.lines().count());
    for number in 0.. {
        let (kind, name, template) =
            TEMPLATES.get(number).unwrap_or_else(|| &TEMPLATES[random.usize(..TEMPLATES.len())]);
        if length + template.lines().count() + 1 + CALLS > lines {
            break;
        }
        length += template.lines().count() + 1;
        let mut definition = template.replace('#', &number.to_string());
        for (kind, names) in &defined {
            while definition.contains(&format!("<{kind}>")) {
                let oldest = if random.f64() < 0.7 { names.len().saturating_sub(8) } else { 0 };
                definition = definition.replacen(
                    &format!("<{kind}>"),
                    &names[random.usize(oldest..names.len())],
                    1,
                );
            }
        }
        text.extend(
            definition.chars().map(|it| if it == '$' { random.char('1'..='9') } else { it }),
        );
        text.push_str("\n\n");
        defined.entry(kind).or_default().push(name.replace('#', &number.to_string()));
    }
    let latest = defined["unary"].iter().rev().cycle();
    let call = |(line, name)| format!("let constant_{line} = {name} {} + 1\n", line % 9 + 1);
    text + &(length..lines).zip(latest).map(call).collect::<String>()
}

/// One phrase, a chain of `let … in`.
pub fn chain(lines: usize) -> String {
    let link = |line| format!("  let step_{line} = step_{} * 3 mod 1000 + 1 in\n", line - 1);
    let links: String = (2..lines - 1).map(link).collect();
    format!("let chain =\n  let step_1 = 1 in\n{links}  step_{}\n", lines - 2)
}
