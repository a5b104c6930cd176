//! The evaluation rule behind a keyword, in a few words.

use hir::Database;
use syntax::SyntaxKind::*;
use syntax::{SyntaxToken, TextRange, TextSize};

use crate::Block;
use crate::tokens::Token;

/// The keyword at `offset`, with its rule.
pub(super) fn rule_at(db: &Database, offset: TextSize) -> Option<(TextRange, Block)> {
    let token = Token::at(db, offset)?;
    Some((token.range, Block::message(rule(&token.syntax)?)))
}

fn rule(token: &SyntaxToken) -> Option<&'static str> {
    let parent = token.parent()?;
    let is_rec = || parent.children_with_tokens().any(|it| it.kind() == REC_KW);
    Some(match (token.kind(), parent.kind()) {
        (LET_KW | OPEN_KW | IN_KW, OPEN_EXPR | OPEN_ITEM) => {
            "`open M` lets what follows write `x` for `M.x`. It evaluates nothing."
        }
        (REC_KW, REC_EXPR) => {
            "`rec f = e` gives the function `e`, inside which `f` names that same function."
        }
        (AND_KW, LET_EXPR | LET_ITEM) if is_rec() => {
            "After `let rec`, `and` joins definitions that can all use each other."
        }
        (AND_KW, LET_EXPR | LET_ITEM) => {
            "`and` joins definitions that are made at once, so none of them can use another."
        }
        (LET_KW | REC_KW | IN_KW, LET_EXPR | LET_ITEM) if is_rec() => {
            "`let rec f = e` puts `f` in scope inside `e` too, so the function can call itself."
        }
        (LET_KW | IN_KW, LET_EXPR) => {
            "`let x = a in b` binds `x` to what `a` gives, and then gives the value of `b`. Only `b` sees this `x`."
        }
        (LET_KW, LET_ITEM) => {
            "`let x = e` evaluates `e` and binds `x` to the value for the phrases below. A later `let x` hides this one, and does not change it."
        }
        (FUN_KW | LAMBDA, _) => {
            "`fun x -> e` gives a function without evaluating `e`. Each call evaluates `e`, with `x` bound to the argument."
        }
        (FUNCTION_KW, _) => {
            "`function` gives a function of one argument, which each call matches against the cases. It is short for `fun x -> match x with`."
        }
        (IF_KW | THEN_KW | ELSE_KW, IF_EXPR) => {
            "`if c then a else b` evaluates `c`, and then just one branch: `a` for `true`, `b` for `false`. A missing `else` gives `()`."
        }
        (MATCH_KW | WITH_KW, MATCH_EXPR) => {
            "`match e with` evaluates `e` and takes the first case whose pattern fits the value, binding that pattern's variables. If none fits, it raises `Match_failure`."
        }
        (TRY_KW | WITH_KW, TRY_EXPR) => {
            "`try e with` gives the value of `e`. If `e` raises an exception, the first case that fits it gives the value instead; with no such case, the exception travels on."
        }
        (WITH_KW, RECORD_EXPR) => {
            "`{r with f = e}` makes a new record like `r` but for `f`. `r` itself stays as it is."
        }
        (WHEN_KW, _) => {
            "`when c` is evaluated once the pattern fits. If it gives `false`, matching goes on with the next case."
        }
        (AS_KW, ALIAS_PAT) => "`p as x` fits what `p` fits, and also binds `x` to the whole value.",
        (WHILE_KW | DO_KW | DONE_KW, WHILE_EXPR) => {
            "`while c do e done` evaluates `c`, and as long as that gives `true`, runs `e` and starts again. It gives `()`."
        }
        (FOR_KW | TO_KW | DOWNTO_KW | DO_KW | DONE_KW, FOR_EXPR) => {
            "`for i = a to b do e done` evaluates both bounds once, and runs `e` with `i` bound to each integer from `a` to `b`, both included. `downto` counts down. It gives `()`."
        }
        (BEGIN_KW | END_KW, PAREN_EXPR) => "`begin e end` is `(e)`: it only groups.",
        (ASSERT_KW, _) => {
            "`assert c` gives `()` if `c` gives `true`, and otherwise raises `Assert_failure`."
        }
        (LAZY_KW, LAZY_EXPR) => {
            "`lazy e` puts `e` off. The first `Lazy.force` evaluates it, and later ones reuse that value."
        }
        (LAZY_KW, LAZY_PAT) => {
            "The pattern `lazy p` forces the value, and matches the result against `p`."
        }
        (EXCEPTION_KW, EXCEPTION_PAT) => {
            "This case is taken if evaluating what is matched raises an exception that fits."
        }
        (EXCEPTION_KW, EXCEPTION_ITEM) => {
            "`exception E` adds a constructor to the type `exn`, whose values `raise` throws and `try` catches."
        }
        (TYPE_KW | AND_KW, TYPE_ITEM) => {
            "`type` names a type, with its constructors or its fields. It evaluates nothing."
        }
        (OF_KW, _) => "`C of t` says that the constructor `C` carries a value of type `t`.",
        (MUTABLE_KW, _) => "A `mutable` field can be given a new value, with `r.f <- e`.",
        _ => return None,
    })
}
