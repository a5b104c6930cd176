//! A keyword that is used as a name. The lexer then reads its later uses in the phrase as names too.

use super::{Scene, Slip};
use crate::SyntaxKind::{self, *};
use crate::{Code, SyntaxError};

/// The guesses at keywords that beginners do not know, which little else explains.
pub(super) fn unfamiliar(scene: &Scene) -> Vec<Slip> {
    guesses(scene, false)
}

/// The guesses at keywords that more often follow a missing `=` or `->`.
pub(super) fn familiar(scene: &Scene) -> Vec<Slip> {
    guesses(scene, true)
}

fn guesses(scene: &Scene, familiar: bool) -> Vec<Slip> {
    let mut slips = Vec::new();
    // `let rec = 1` and `let open x = 1` fail a little after the keyword.
    for index in scene.suspects().take(2) {
        let kind = scene.kind(index);
        let word = scene.word(index);
        let is_keyword =
            kind.is_keyword() || (kind == INFIX_OP && word.starts_with(char::is_alphabetic));
        let starts_phrase = kind.starts_definition() && scene.starts_line(index);
        if !is_keyword || kind.is_literal() || starts_phrase || is_familiar(kind) != familiar {
            continue;
        }
        let is_named = is_binder(scene, index) || is_field(scene, index);
        let is_consumed = index < scene.stuck.position;
        let is_plausible = match is_consumed {
            true => {
                is_named && scene.kind_before(index) == LET_KW && scene.kind(index + 1) == EQ
                    || is_named && kind == OPEN_KW
            }
            false => is_named || (is_reserved(kind) && index > 0),
        };
        if is_plausible {
            let range = scene.range(index);
            let message = format!("`{word}` is a keyword, so it cannot be a name");
            let error = SyntaxError::new(Code::KeywordAsName, range, message)
                .help(format!("choose another name, such as `{word}_`"))
                .fix(format!("Change to `{word}_`"), range, format!("{word}_"));
            slips
                .push(Slip { is_evident: is_named && !familiar, ..Slip::new(range, IDENT, error) });
        }
    }
    slips
}

fn is_familiar(kind: SyntaxKind) -> bool {
    matches!(kind, LET_KW | REC_KW | AND_KW | IN_KW | IF_KW | THEN_KW | ELSE_KW | FUN_KW)
        || matches!(kind, FUNCTION_KW | MATCH_KW | WITH_KW | WHEN_KW | TRY_KW | FOR_KW | WHILE_KW)
        || matches!(kind, BEGIN_KW | DO_KW | OF_KW | AS_KW | ASSERT_KW)
}

/// Whether only objects and modules use it.
fn is_reserved(kind: SyntaxKind) -> bool {
    matches!(kind, VAL_KW | METHOD_KW | NEW_KW | OBJECT_KW | CLASS_KW | CONSTRAINT_KW | INHERIT_KW)
        || matches!(kind, INITIALIZER_KW | PRIVATE_KW | VIRTUAL_KW | SIG_KW | FUNCTOR_KW)
}

/// Whether it stands among the parameters or in a pattern, as between `let` and `=`.
fn is_binder(scene: &Scene, index: usize) -> bool {
    let is_in_pattern = |it: &usize| {
        let kind = scene.kind(*it);
        kind.is_literal()
            || is_reserved(kind)
            || matches!(kind, IDENT | UPPER_IDENT | UNDERSCORE | COMMA | COLON_COLON | SEMI)
            || matches!(kind, L_PAREN | R_PAREN | L_BRACKET | R_BRACKET | END_KW | TO_KW)
    };
    let Some(opener) = (0..index).rev().find(|it| !is_in_pattern(it)) else { return false };
    let Some(closer) = (index + 1..scene.tokens.len()).find(|it| !is_in_pattern(it)) else {
        return false;
    };
    let closer = scene.kind(closer);
    match scene.kind(opener) {
        LET_KW | REC_KW | AND_KW | FOR_KW | TYPE_KW => matches!(closer, EQ | COLON),
        FUN_KW => matches!(closer, ARROW | COLON),
        LAMBDA => matches!(closer, ARROW | COLON | DOT),
        PIPE | WITH_KW | FUNCTION_KW | AS_KW => matches!(closer, ARROW | WHEN_KW),
        _ => false,
    }
}

fn is_field(scene: &Scene, index: usize) -> bool {
    match scene.kind_before(index) {
        L_BRACE | SEMI | MUTABLE_KW | WITH_KW => matches!(scene.kind(index + 1), COLON | EQ),
        DOT => {
            scene.gap_before(index).is_empty()
                && scene.kind_before(index - 1) == IDENT
                && !scene.suspects().any(|it| scene.kind(it) == LAMBDA)
        }
        _ => false,
    }
}
