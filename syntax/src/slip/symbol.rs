//! One symbol written for another, and one too many.

use super::{Scene, Slip};
use crate::SyntaxKind::{self, *};
use crate::lexer::Reading;
use crate::{Code, SyntaxError, TextRange};

/// What was written, what may be meant, and why.
const MIX_UPS: &[(&[&str], SyntaxKind, &str)] = &[
    (&["==", ":=", "<-", "->"], EQ, "a name is given its meaning with `=`"),
    (&["=>", "-->", "=", "then"], ARROW, "`->` leads from a pattern or a parameter to the result"),
    (&[","], SEMI, "fields are separated by `;`"),
    (&[":"], COLON_COLON, "`::` joins a head to a list, and `:` gives a type"),
    (&["="], COLON, "a field's type follows `:`"),
    (&["of"], WITH_KW, "the cases of a `match` follow `with`"),
    (&["do"], THEN_KW, "the condition of an `if` ends with `then`"),
    (&["then"], DO_KW, "the body of a loop starts with `do`"),
    (&["end"], DONE_KW, "a loop ends with `done`"),
    (&["done"], END_KW, "`begin` is closed by `end`"),
    (&["if"], WHEN_KW, "a case's condition follows `when`"),
    (&["or", "||"], PIPE, "patterns are joined by `|`"),
    (&["]", "}"], R_PAREN, "`(` is closed by `)`"),
    (&[")", "}", "|]"], R_BRACKET, "`[` is closed by `]`"),
    (&["]"], R_ARRAY, "`[|` is closed by `|]`"),
];

pub(super) fn guesses(scene: &Scene) -> Vec<Slip> {
    let at = scene.stuck.position;
    let mut slips: Vec<_> = extra_token(scene).into_iter().chain(joined_or_split(scene)).collect();
    slips.extend(mix_ups(scene, at));
    // These are read as operators, so the failure comes later.
    let earlier =
        |word: &str, reach| scene.suspects().skip(1).take(reach).find(|it| scene.word(*it) == word);
    let causes = [earlier("=>", usize::MAX), earlier(",", 2)];
    slips.extend(causes.into_iter().flatten().flat_map(|index| mix_ups(scene, index)));
    slips.extend(conjunction(scene));
    slips.extend(fun_with_cases(scene));
    slips.extend(record_colon(scene));
    slips.extend(sequence_before_else(scene));
    slips
}

fn mix_ups(scene: &Scene, index: usize) -> Vec<Slip> {
    let written = scene.word(index);
    let in_braces = || {
        let is_opener = |it: &SyntaxKind| matches!(it, L_BRACE | R_BRACE | L_BRACKET);
        scene.suspects().map(|it| scene.kind(it)).find(is_opener) == Some(L_BRACE)
    };
    let fits = |kind| match kind {
        SEMI | COLON => in_braces(),
        WHEN_KW | COLON_COLON | PIPE => scene.stuck.wanted == Some(ARROW),
        EQ if scene.kind(0) == TYPE_KW => true,
        _ => scene.stuck.wanted == Some(kind) || written == "=>",
    };
    let slip = |(_, kind, why): &(_, SyntaxKind, &str)| {
        let meant = kind.text().unwrap_or_default();
        let slip = Slip::rewrite(wrong_symbol(scene, scene.range(index), meant, why), *kind, meant);
        Slip { is_evident: matches!(written, "=>" | "==" | ":=" | ","), ..slip }
    };
    MIX_UPS.iter().filter(|it| it.0.contains(&written) && fits(it.1)).map(slip).collect()
}

/// `a and b`. After a `let`, the `and` starts another binding, and the failure comes later.
fn conjunction(scene: &Scene) -> Option<Slip> {
    let at = scene.stuck.position;
    let is_keyword = |it: &usize| scene.kind(*it).is_keyword() && !scene.kind(*it).is_literal();
    let and = match scene.kind(at) {
        AND_KW if scene.stuck.wanted != Some(EQ) => at,
        _ => scene.suspects().skip(1).find(|it| is_keyword(it) || scene.kind(*it) == EQ)?,
    };
    if scene.kind(and) != AND_KW
        || scene.kind(0) == TYPE_KW
        || !scene.kind_before(and).ends_expression()
    {
        return None;
    }
    let is_compared = matches!(scene.word(at), "<" | ">" | "<=" | ">=" | "<>" | "!=");
    let in_condition = and == at && matches!(scene.stuck.wanted, Some(THEN_KW | DO_KW | ARROW));
    // At the start of a line it is more likely a definition that is not finished.
    if scene.starts_line(and) && !is_compared && !in_condition {
        return None;
    }
    let why = "`and` joins definitions, and `&&` joins conditions";
    let slip = Slip::rewrite(wrong_symbol(scene, scene.range(and), "&&", why), EQ, "&&");
    Some(Slip { is_evident: is_compared || in_condition, ..slip })
}

/// `fun [] -> 0 | _ -> 1`, as Caml Light allows.
fn fun_with_cases(scene: &Scene) -> Vec<Slip> {
    if scene.kind(scene.stuck.position) != PIPE {
        return Vec::new();
    }
    let slip = |index| {
        let message = "`fun` has only one case; for several, write `function`";
        let error = SyntaxError::new(Code::WrongSymbol, scene.range(index), message);
        Slip::rewrite(error, FUNCTION_KW, "function")
    };
    scene.suspects().filter(|it| scene.kind(*it) == FUN_KW).take(4).map(slip).collect()
}

fn wrong_symbol(scene: &Scene, range: TextRange, meant: &str, why: &str) -> SyntaxError {
    SyntaxError::wrong_symbol(range, &scene.text[range], meant).help(why)
}

/// `{ x: 1 }`.
fn record_colon(scene: &Scene) -> Option<Slip> {
    let colon = scene.stuck.position.checked_sub(1)?;
    let is_field = matches!(scene.kind(colon.checked_sub(2)?), L_BRACE | SEMI | WITH_KW);
    let error = wrong_symbol(scene, scene.range(colon), "=", "a field's value follows `=`");
    let is_value = scene.kind(0) != TYPE_KW && scene.kind(colon) == COLON;
    (is_field && is_value).then(|| Slip::rewrite(error, EQ, "=").evident())
}

/// Tokens that a space too many or too few, or a swap, has changed.
fn joined_or_split(scene: &Scene) -> Option<Slip> {
    let at = scene.stuck.position;
    let (word, pair) = (scene.word(at), scene.range(at).cover(scene.range(at + 1)));
    let is_tight = |index| scene.gap_before(index).is_empty();
    if (word, scene.word(at + 1)) == ("-", ">") {
        let error = wrong_symbol(scene, pair, "->", "the arrow has no space in it");
        return Some(Slip::rewrite(error, ARROW, "->").evident());
    }
    if let Some(wanted) = scene.stuck.wanted.filter(|it| matches!(it, EQ | ARROW))
        && let Some(meant) = wanted.text()
        && let Some(sign @ ("-" | "-." | "!")) = word.strip_prefix(meant)
    {
        let first = TextRange::at(pair.start(), crate::TextSize::of(meant));
        let error = SyntaxError::joined_operators(scene.range(at), meant, sign);
        return Some(Slip::new(first, wanted, error).evident());
    }
    let governor = scene.suspects().map(|it| scene.kind(it)).find(|it| it.is_keyword());
    let in_condition = matches!(governor, Some(IF_KW | WHILE_KW | WHEN_KW));
    let is_signed = (word == "<-" && in_condition) || matches!(word, "-!" | "-.!");
    if is_signed && is_tight(at + 1) {
        let (operator, sign) = word.split_at(word.len() - 1);
        let first = TextRange::at(pair.start(), crate::TextSize::of(operator));
        let error = SyntaxError::joined_operators(scene.range(at), operator, sign);
        return Some(Slip::new(first, INFIX_OP, error).evident());
    }
    let dot = scene.suspects().take(2).find(|it| scene.kind(*it) == DOT && is_tight(it + 1))?;
    let (after, range) = (scene.word(dot + 1), scene.range(dot).cover(scene.range(dot + 1)));
    if matches!(after, "+" | "-" | "*" | "/") {
        let meant = format!("{after}.");
        let error = wrong_symbol(scene, range, &meant, "the dot of a float operator comes last");
        return Some(Slip::rewrite(error, STAR, &meant).evident());
    }
    let follows_value = is_tight(dot) && scene.kind_before(dot).ends_expression();
    let error =
        SyntaxError::new(Code::InvalidLiteral, range, "a float needs a digit before its `.`");
    (scene.kind(dot + 1) == INT && !follows_value)
        .then(|| Slip::rewrite(error, FLOAT, &format!("0.{after}")).evident())
}

fn extra_token(scene: &Scene) -> Option<Slip> {
    let at = scene.stuck.position;
    let (index, message, help) = match (scene.kind_before(at), scene.kind(at)) {
        (SEMI, ELSE_KW) => (
            at - 1,
            "this `;` ends the `if` before its `else`",
            "`if … then … else …` is one expression, with no `;` inside",
        ),
        (IN_KW, next) if next.starts_definition() || next == SEMI_SEMI => (
            at - 1,
            "this `in` has no expression after it",
            "a definition at the top level has no `in`",
        ),
        (AND_KW, LET_KW)
            if !scene.starts_line(at) || scene.indentation(at) > scene.indentation(0) =>
        {
            (at, "`and` needs no `let` after it", "write `let f … and g …`")
        }
        (AND_KW, REC_KW) => {
            (at, "`and` needs no `rec` after it", "the first `rec` covers them all")
        }
        (AND_KW, next) if next.starts_definition() || matches!(next, SEMI_SEMI | EOF) => {
            (at - 1, "this `and` has no definition after it", "write `let f … and g …`")
        }
        (ELSE_KW, THEN_KW) => (at, "`else` needs no `then` after it", "only `if` has a condition"),
        (SEMI_SEMI, AND_KW) => {
            let error = SyntaxError::new(
                Code::ExtraToken,
                scene.range(at),
                "this `and` has no `let` before it",
            );
            let is_type = scene.kind(at + 1) == QUOTE || scene.kind(at + 3) == PIPE;
            let error =
                error.help("`and` continues the definition above, so no `;;` may come between");
            return Some(Slip::new(scene.range(at), if is_type { TYPE_KW } else { LET_KW }, error));
        }
        (before, kind)
            if before == kind && (kind.is_keyword() || kind == PIPE) && kind != LET_KW =>
        {
            (at, "this is written twice", "once is enough")
        }
        _ => return None,
    };
    let error = SyntaxError::new(Code::ExtraToken, scene.range(index), message).help(help);
    let slip = Slip::remove(error, &format!("Remove the `{}`", scene.word(index)));
    Some(Slip { is_evident: scene.kind(index) == SEMI, ..slip })
}

/// `if c then a; b else …`.
fn sequence_before_else(scene: &Scene) -> Option<Slip> {
    let at = Some(scene.stuck.position).filter(|it| scene.kind(*it) == ELSE_KW)?;
    let then = scene.suspects().find(|it| scene.kind(*it) == THEN_KW)?;
    let semicolon = (then..at).find(|it| scene.kind(*it) == SEMI)?;
    let branch = scene.range(then + 1).cover(scene.range(at - 1));
    let message = "this `;` ends the `if` before its `else`";
    let error = SyntaxError::new(Code::ExtraToken, scene.range(semicolon), message)
        .related(scene.range(at), "so this `else` has no `if`")
        .help("put `begin … end` around a branch of several steps")
        .fix("Add `begin … end`", branch, format!("begin {} end", &scene.text[branch]));
    let reading = |offset, kind| Reading { range: TextRange::empty(offset), kind };
    let readings = vec![reading(branch.start(), BEGIN_KW), reading(branch.end(), END_KW)];
    Some(Slip { readings, error, is_evident: false })
}
