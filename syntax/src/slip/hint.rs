//! Advice for slips that have no certain fix.

use super::Scene;
use crate::SyntaxKind::*;

pub(crate) fn hint(scene: &Scene) -> Option<String> {
    let at = scene.stuck.position;
    let (word, wanted) = (scene.word(at), scene.stuck.wanted);
    let governor = scene
        .suspects()
        .skip(1)
        .map(|it| scene.kind(it))
        .find(|it| it.is_keyword() || matches!(it, PIPE | ARROW | EQ));
    let in_pattern =
        matches!(governor, Some(PIPE | WITH_KW | FUNCTION_KW)) && scene.kind(0) != TYPE_KW;
    let follows_value = scene.kind_before(at).ends_expression();
    let hint = match scene.kind(at) {
        STAR if scene.kind(at + 1) == R_PAREN && scene.gap_before(at + 1).is_empty() => {
            "this `*)` closes no comment"
        }
        R_PAREN if scene.kind_before(at) == STAR && scene.gap_before(at).is_empty() => {
            "this `*)` closes no comment"
        }
        INFIX_OP | STAR | EQ | IF_KW if in_pattern => {
            "a pattern gives only a shape; a condition goes after it, as in `| n when n < 0 -> …`"
        }
        IDENT | L_PAREN | UNDERSCORE if in_pattern && wanted == Some(ARROW) => {
            match (governor, scene.kind_before(at.saturating_sub(1))) {
                (_, UPPER_IDENT) => "a constructor's arguments are one tuple: `C (a, b)`",
                (Some(FUNCTION_KW), _) => {
                    "`function` takes one argument; for more, write `fun x y -> …`"
                }
                _ => "a pattern cannot call a function, and a constructor starts with a capital",
            }
        }
        INFIX_OP | STAR if !follows_value && !scene.starts_line(at) && wanted.is_none() => {
            return Some(format!("`{word}` goes between two operands, as in `a {word} b`"));
        }
        QUESTION => "a choice is written `if … then … else …`",
        QUOTE => "a name cannot start with `'`, which marks a type variable",
        ARROW if !in_pattern => "a function is written `fun x -> …`, and a case `| pattern -> …`",
        PIPE if scene.kind_before(at) == EQ => "cases follow `function` or `match … with`",
        PIPE if scene.suspects().map(|it| scene.kind(it)).find(|it| it.is_keyword())
            == Some(FUN_KW) =>
        {
            "`fun` has only one case; for several, write `fun a b -> match a, b with …`"
        }
        FUN_KW | FUNCTION_KW | IF_KW | MATCH_KW if follows_value && !scene.starts_line(at) => {
            return Some(format!("as an argument, `{word} …` needs parentheses around it"));
        }
        COLON if wanted != Some(EQ) => "a type is given in parentheses: `(x : int)`",
        R_PAREN | ELSE_KW | PIPE | SEMI_SEMI | EOF if wanted == Some(IN_KW) => {
            "a `let` inside an expression names a value for what follows its `in`; it changes no variable"
        }
        VAL_KW | METHOD_KW | NEW_KW | OBJECT_KW | CLASS_KW | CONSTRAINT_KW | INHERIT_KW
        | INITIALIZER_KW | PRIVATE_KW | VIRTUAL_KW | SIG_KW | FUNCTOR_KW => {
            return Some(format!("`{word}` is a keyword, so it cannot be a name"));
        }
        END_KW | TO_KW | DONE_KW | OF_KW | TYPE_KW
            if wanted == Some(EQ) && !scene.starts_line(at) =>
        {
            return Some(format!("`{word}` is a keyword, so it cannot be a name"));
        }
        _ => return None,
    };
    Some(hint.to_owned())
}
