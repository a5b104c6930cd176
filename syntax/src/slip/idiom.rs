//! Whole constructs from Python, Java, SML, Haskell and Caml Light. No change to a token or two
//! makes them OCaml, so each is known by its tokens alone, and the message shows OCaml's way.

use super::Scene;
use crate::SyntaxKind::{self, *};
use crate::{Code, SyntaxError, TextRange, TextSize};

pub(crate) fn idiom(scene: &Scene) -> Option<SyntaxError> {
    let recognisers = [definition, declaration, control, collection, notation];
    recognisers.iter().find_map(|recognise| recognise(scene))
}

fn explain(scene: &Scene, index: usize, message: &str, help: &str) -> SyntaxError {
    SyntaxError::new(Code::ForeignSyntax, scene.range(index), message).help(help)
}

fn replace(error: SyntaxError, range: TextRange, meant: &str) -> SyntaxError {
    error.fix(format!("Write `{meant}`"), range, meant)
}

/// Whether one of `kinds` is on the line of the token at `index`, after it.
fn line_has(scene: &Scene, index: usize, kinds: &[SyntaxKind]) -> bool {
    let mut line = (index + 1..scene.tokens.len()).take_while(|it| !scene.starts_line(*it));
    line.any(|it| kinds.contains(&scene.kind(it)))
}

/// Ways to define a function or a value.
fn definition(scene: &Scene) -> Option<SyntaxError> {
    let at = scene.stuck.position;
    let line = scene.line_start(at);
    let (kind, wanted) = (scene.kind(at), scene.stuck.wanted);
    let name = scene.word(line + 1);
    let is_named = scene.kind(line + 1) == IDENT;
    if scene.word(line) == "def" && is_named && line_has(scene, line, &[COLON]) {
        let help = format!("write `let {name} x y = …`, with no `:` and no `return`");
        return Some(explain(scene, line, "a function is defined with `let`, not `def`", &help));
    }
    let is_at_margin = line == 0 || scene.indentation(line) <= scene.indentation(0);
    let starts_with_fun = scene.kind(line) == FUN_KW && is_named && is_at_margin;
    let has_parameter = scene.kind(line + 2).starts_operand();
    if starts_with_fun
        && has_parameter
        && line_has(scene, line, &[EQ])
        && !line_has(scene, line, &[ARROW])
    {
        let help = format!("write `let rec {name} x = …`; `fun x -> …` is a function with no name");
        let error = explain(scene, line, "a function is defined with `let`, not `fun`", &help);
        return Some(replace(error, scene.range(line), "let rec"));
    }
    if kind == ARROW
        && scene.kind(line) == IDENT
        && scene.kind(line + 1) == COLON_COLON
        && line == 0
    {
        let help = "types are inferred; to state one, write `let f (x : int) : int = …`";
        return Some(explain(scene, line + 1, "a definition has no line for its type", help));
    }
    if matches!(scene.word(line), "public" | "static" | "void" | "function")
        && line_has(scene, line, &[L_BRACE])
        && line == 0
    {
        let help = "write `let f x y = …`, with no types, braces or `return`";
        return Some(explain(scene, line, "a function is defined with `let`", help));
    }
    let defined = scene.word(1 + usize::from(scene.kind(1) == REC_KW));
    let is_definition = scene.kind(0) == LET_KW;
    match kind {
        VAL_KW if scene.kind_before(at) == LET_KW && is_binding(scene, at + 1) => {
            let help = "write `let x = … in …`, with no `end`";
            let error = explain(scene, at, "`let` needs no `val` after it", help);
            let range = TextRange::new(scene.range(at).start(), scene.range(at + 1).start());
            Some(error.fix("Remove the `val`", range, ""))
        }
        PIPE if is_definition && scene.word(at + 1) == defined && line_has(scene, at, &[EQ]) => {
            let help =
                "take the argument apart inside: `let rec f x = match x with 0 -> … | n -> …`";
            Some(explain(scene, at, "a function has one definition, not one for each case", help))
        }
        PIPE if wanted == Some(EQ) && line_has(scene, at, &[EQ]) => {
            let help = "write `= if … then … else …`, or a `match` with `when`";
            Some(explain(scene, at, "a definition cannot have guards", help))
        }
        IDENT if wanted == Some(R_PAREN) && is_type_name(scene.word(at.checked_sub(1)?)) => {
            let help = format!(
                "write `({} : {})`, or leave the type out",
                scene.word(at),
                scene.word(at - 1)
            );
            Some(explain(scene, at - 1, "a parameter's type comes after its name", &help))
        }
        INFIX_OP if wanted == Some(EQ) && scene.word(at) == "-" && is_inside_word(scene, at) => {
            let error = explain(scene, at, "a name cannot hold `-`", "join its words with `_`");
            Some(replace(error, scene.range(at), "_"))
        }
        _ => None,
    }
}

/// Whether `x =` or `(…` starts at `index`, as after SML's `val`.
fn is_binding(scene: &Scene, index: usize) -> bool {
    matches!((scene.kind(index), scene.kind(index + 1)), (IDENT | UNDERSCORE, EQ) | (L_PAREN, _))
}

fn is_type_name(word: &str) -> bool {
    matches!(word, "int" | "float" | "double" | "bool" | "boolean" | "char" | "string")
}

fn is_inside_word(scene: &Scene, index: usize) -> bool {
    scene.kind_before(index) == IDENT
        && scene.kind(index + 1) == IDENT
        && scene.gap_before(index).is_empty()
        && scene.gap_before(index + 1).is_empty()
}

/// Ways to write types and modules.
fn declaration(scene: &Scene) -> Option<SyntaxError> {
    let at = scene.stuck.position;
    let line = scene.line_start(at);
    if scene.word(line) == "data" && scene.kind(line + 1) == UPPER_IDENT {
        let help = "write `type shape = Dot | Circle of float`; a type's name is in lowercase";
        return Some(explain(scene, line, "a type is defined with `type`, not `data`", help));
    }
    match (scene.word(at), scene.word(at + 1)) {
        ("deriving", _) => {
            let help = "`=` and `compare` work on it already; remove the clause";
            Some(explain(scene, at, "a type needs no `deriving`", help))
        }
        (_, "<") if scene.kind(at) == UPPER_IDENT && scene.kind_before(at) == COLON => {
            let help = "write `int list`, not `List<int>`";
            Some(explain(scene, at, "a type's argument comes before its name", help))
        }
        ("<", _)
            if scene.word(at + 2) == ">"
                && matches!(scene.word(at.checked_sub(1)?), "list" | "array" | "option") =>
        {
            let help = format!("write `{} {}`", scene.word(at + 1), scene.word(at - 1));
            Some(explain(scene, at, "a type's argument comes before its name", &help))
        }
        ("#", "open") if scene.kind(at + 2) == STRING => {
            let module = crate::error::capitalise(scene.word(at + 2).trim_matches('"'));
            let meant = format!("open {module}");
            let error = explain(scene, at, "`#open` is Caml Light", &format!("write `{meant}`"));
            Some(replace(error, scene.range(at).cover(scene.range(at + 2)), &meant))
        }
        _ => None,
    }
}

/// Ways to choose and to repeat.
fn control(scene: &Scene) -> Option<SyntaxError> {
    let at = scene.stuck.position;
    let wanted = scene.stuck.wanted;
    let earlier = |word: &str| scene.suspects().skip(1).find(|it| scene.word(*it) == word);
    let on_this_line = |word: &str| earlier(word).filter(|it| *it >= scene.line_start(at));
    if let Some(brace) = block(scene) {
        let help = "write `if c then a else b` or `while c do … done`; `begin … end` groups steps";
        return Some(explain(scene, brace, "braces make a record, not a block", help));
    }
    Some(match scene.kind(at) {
        COLON if wanted == Some(THEN_KW) => {
            let help = "write `if c then a else b`, with no colons";
            explain(scene, at, "the condition of an `if` ends with `then`, not `:`", help)
        }
        COLON if wanted == Some(DO_KW) => {
            let help = "write `while c do … done`";
            explain(scene, at, "the body of a loop starts with `do`, not `:`", help)
        }
        COLON if scene.kind_before(at) == ELSE_KW => {
            let error = explain(scene, at, "`else` needs no `:` after it", "write `else b`");
            error.fix("Remove the `:`", scene.range(at), "")
        }
        COLON => {
            let lambda = on_this_line("lambda")?;
            explain(
                scene,
                lambda,
                "a function is written with `fun`, not `lambda`",
                "write `fun x y -> …`",
            )
        }
        IN_KW if wanted == Some(EQ) && scene.kind_before(at.checked_sub(1)?) == FOR_KW => {
            let help =
                "write `for i = 0 to n - 1 do … done`, or for a list `List.iter (fun x -> …) l`";
            explain(scene, at, "`for` only counts from one integer to another", help)
        }
        L_PAREN if scene.kind_before(at) == FOR_KW && line_has(scene, at, &[SEMI, COLON]) => {
            let help = "write `for i = 0 to n - 1 do … done`";
            explain(scene, at, "`for` only counts from one integer to another", help)
        }
        IN_KW if wanted == Some(THEN_KW) && line_has(scene, at, &[THEN_KW, COLON]) => {
            explain(scene, at, "`in` does not search a list", "write `List.mem x l`")
        }
        OF_KW if line_has(scene, at, &[INFIX_OP, ARROW]) || scene.starts_line(at + 1) => {
            let case = on_this_line("case")?;
            let help = "write `match x with 0 -> … | n -> …`";
            explain(scene, case, "cases follow `match … with`, not `case … of`", help)
        }
        PIPE if earlier("=>") > earlier("fn") => {
            let help = "write `function [] -> … | h :: t -> …`";
            explain(scene, earlier("fn")?, "cases follow `function`, not `fn`", help)
        }
        ELSE_KW if scene.kind_before(at) == PIPE && scene.kind(at + 1) == ARROW => {
            let error = explain(scene, at, "`else` is not a pattern", "`_` matches all the rest");
            replace(error, scene.range(at), "_")
        }
        END_KW
            if wanted.is_none()
                && earlier("begin").is_none()
                && scene.kind_before(at).ends_expression() =>
        {
            let opener = earlier("in").max(earlier("then")).max(earlier("with"))?;
            let construct = match scene.kind(opener) {
                IN_KW => "`let … in`",
                THEN_KW => "`if`",
                _ => "`match`",
            };
            let message = format!("this `end` has no `begin`, and {construct} needs no `end`");
            let error = SyntaxError::new(Code::ExtraToken, scene.range(at), message);
            error.fix("Remove the `end`", scene.range(at), "")
        }
        _ => return None,
    })
}

/// The `{` of `if (c) { …` or `while (c) { …`.
fn block(scene: &Scene) -> Option<usize> {
    let brace = scene.suspects().find(|it| scene.kind(*it) == L_BRACE)?;
    let keyword = (0..brace).rev().find(|it| scene.kind(*it).is_keyword())?;
    let follows_condition = matches!(scene.kind(keyword), IF_KW | WHILE_KW)
        && scene.kind(keyword + 1) == L_PAREN
        && scene.kind_before(brace) == R_PAREN;
    follows_condition.then_some(brace)
}

/// Ways to build lists and to take them apart.
fn collection(scene: &Scene) -> Option<SyntaxError> {
    let at = scene.stuck.position;
    let in_brackets = scene.stuck.wanted == Some(R_BRACKET) && !scene.starts_line(at);
    let is_closed = line_has(scene, at, &[R_BRACKET]);
    let comprehension = || {
        let help = "write `List.map (fun x -> …) l`, and `List.filter` for a condition";
        explain(scene, at, "OCaml has no list comprehensions", help)
    };
    let range = || {
        let help = "`List.init 10 (fun i -> i + 1)` is the list from 1 to 10";
        explain(scene, at, "OCaml has no notation for a range", help)
    };
    Some(match scene.kind(at) {
        FOR_KW if in_brackets && line_has(scene, at, &[IN_KW]) => comprehension(),
        PIPE if in_brackets && line_has(scene, at, &[LEFT_ARROW]) => comprehension(),
        DOT_DOT if in_brackets => range(),
        // `1..9` is the tokens `1.`, `.` and `9`.
        INT | IDENT if scene.kind_before(at) == DOT && scene.kind_before(at - 1) == FLOAT => {
            range()
        }
        COLON if in_brackets && is_closed && is_subscript(scene) => {
            let help = "see `List.tl`, `List.filteri`, `String.sub` and `Array.sub`";
            explain(scene, at, "OCaml has no slices", help)
        }
        _ => return None,
    })
}

/// Whether the bracket that is open touches a name, as in `l[1`.
fn is_subscript(scene: &Scene) -> bool {
    let bracket = scene.suspects().find(|it| Some(scene.range(*it)) == scene.stuck.opener);
    bracket.is_some_and(|it| scene.kind_before(it) == IDENT && scene.gap_before(it).is_empty())
}

/// Symbols with another meaning.
fn notation(scene: &Scene) -> Option<SyntaxError> {
    let at = scene.stuck.position;
    let next = scene.word(at + 1);
    let touches_next = scene.gap_before(at + 1).is_empty();
    let pair = scene.range(at).cover(scene.range(at + 1));
    if at > 1 && matches!(scene.word(at - 1), "++" | "--") && scene.gap_before(at - 1).is_empty() {
        let message = format!("OCaml has no `{}` that changes a variable", scene.word(at - 1));
        let help = "a variable never changes; for `i = ref 0`, write `incr i` or `decr i`";
        return Some(explain(scene, at - 1, &message, help));
    }
    Some(match (scene.word(at), scene.kind(at + 1)) {
        ("~", INT | FLOAT) if touches_next => {
            let meant = format!("(-{next})");
            let help = format!("write `{meant}`");
            replace(
                explain(scene, at, "a negative number starts with `-`, not `~`", &help),
                pair,
                &meant,
            )
        }
        ("#", INT) if touches_next && !scene.starts_line(at) => {
            let help = "write `fst p` or `snd p` for a pair, or `let (a, b, c) = t in …`";
            explain(scene, at, &format!("`#{next}` does not select from a tuple"), help)
        }
        ("#", STRING) if touches_next && next.len() == 3 && !next.contains('\'') => {
            let meant = next.replace('"', "'");
            let help = format!("write `{meant}`");
            replace(
                explain(scene, at, "a character is written in single quotes", &help),
                pair,
                &meant,
            )
        }
        ("-", _) if scene.kind_before(at) == L_BRACE && scene.gap_before(at).is_empty() => {
            let start = scene.range(at).end();
            let (inside, _) = scene.text[start.into()..].split_once("-}")?;
            let opener = scene.range(at - 1).cover(scene.range(at));
            let whole = opener.cover_offset(start + TextSize::of(inside) + TextSize::of("-}"));
            SyntaxError::new(Code::ForeignComment, opener, "`{-` does not start a comment")
                .help("a comment is written `(* like this *)`")
                .fix("Write `(* … *)`", whole, format!("(*{inside}*)"))
        }
        _ => return None,
    })
}
