//! A keyword or a mark that was left out. The grammar notices only where it can go no further, so
//! the layout says where it belongs.

use super::{Scene, Slip};
use crate::SyntaxKind::{self, *};
use crate::{Code, SyntaxError, TextRange};

const MAX_PLACES: usize = 4;

pub(super) fn guesses(scene: &Scene) -> Vec<Slip> {
    let at = scene.stuck.position;
    let mut slips = Vec::new();
    let line = scene.line_start(at);
    match scene.kind(at) {
        ARROW if line > 0 && line < at && scene.kind(line) != PIPE => {
            slips.push(before(scene, line, PIPE, "each case starts with `|`"));
        }
        IN_KW if scene.kind(line) == IDENT && (line..at).any(|it| scene.kind(it) == EQ) => {
            slips.push(before(scene, line, LET_KW, "a name is defined with `let … = … in`"));
        }
        _ => {}
    }
    if let Some(wanted) = scene.stuck.wanted {
        let places = places(scene, wanted).into_iter().take(MAX_PLACES);
        slips.extend(places.map(|index| after(scene, index - 1, wanted)));
    }
    if at > 0 && matches!(scene.kind(0), TYPE_KW | EXCEPTION_KW) {
        slips.extend(in_declaration(scene, at));
    }
    if scene.kind_before(at).ends_expression()
        && matches!(scene.kind(at), IF_KW | MATCH_KW | LET_KW)
    {
        let then = scene.suspects().find(|it| scene.kind(*it) == THEN_KW);
        // On a line of its own and no deeper than the `then`, it may as well be the next step.
        if then.is_some_and(|then| then >= line || scene.indentation(at) > scene.indentation(then))
        {
            slips.push(after(scene, at - 1, ELSE_KW));
        }
    }
    let starts_step =
        matches!(scene.kind(at), IF_KW | MATCH_KW | LET_KW | FOR_KW | WHILE_KW | TRY_KW);
    // Where nothing is indented, the margin is no sign of a new phrase.
    let is_inside = |it| scene.line_start(it) > 0 && scene.indentation(at) >= scene.indentation(it);
    let is_inside = || is_inside(at - 1) || scene.indentation(at) > scene.indentation(0);
    if starts_step && at > 0 && line == at && is_inside() {
        let message = format!("expected `;` or an operator after `{}`", scene.word(at - 1));
        let error = SyntaxError::new(Code::MissingSeparator, scene.range(at - 1), message)
            .related(scene.range(at), "another expression starts here")
            .help("`;` runs one expression after another");
        slips.push(Slip::new(TextRange::empty(scene.range(at - 1).end()), SEMI, error));
    }
    slips
}

/// The tokens that `wanted` may belong before, the likeliest first.
fn places(scene: &Scene, wanted: SyntaxKind) -> Vec<usize> {
    let at = scene.stuck.position;
    let is_opener = |it: &usize| match scene.stuck.opener {
        Some(opener) => scene.range(*it) == opener,
        None => *it < at && matches!(scene.kind(*it), LET_KW | AND_KW | FUN_KW | PIPE | WITH_KW),
    };
    let Some(opener) = scene.suspects().find(is_opener) else { return Vec::new() };
    let inside = || (opener + 2..at).filter(|it| scene.kind_before(*it).ends_expression());
    let starts_value = |it: usize| scene.kind(it).starts_operand();
    let mut lines = inside().filter(|it| scene.starts_line(*it) && starts_value(*it));
    // A literal takes no argument, so an expression ends after it.
    let after_literal = inside().filter(|it| {
        let is_argument = scene.kind_before(it - 1).ends_expression();
        scene.kind_before(*it).is_literal() && !is_argument && starts_value(*it)
    });
    let is_outdented = |it: &usize| scene.indentation(*it) <= scene.indentation(opener);
    let mut places: Vec<usize> = match wanted {
        IN_KW => lines.filter(is_outdented).chain(after_literal).collect(),
        DONE_KW | END_KW => {
            let is_indented = scene.indentation(opener + 1) > scene.indentation(opener);
            let next = (opener + 2..at).find(|it| scene.starts_line(*it) && is_outdented(it));
            let before_semicolon = |it| it - usize::from(scene.kind_before(it) == SEMI);
            next.filter(|_| is_indented).map(before_semicolon).into_iter().collect()
        }
        THEN_KW | DO_KW | WITH_KW => {
            let after_condition = inside().find(|it| is_group(scene, opener + 1, *it));
            lines.next().into_iter().chain(after_literal).chain(after_condition).collect()
        }
        ARROW | EQ => lines.next().into_iter().collect(),
        _ => return Vec::new(),
    };
    // Elsewhere in a line, a pattern has run into its body at a place that nobody can tell.
    let is_clear = match wanted {
        ARROW | EQ => scene.kind(at).is_keyword() || scene.kind(at).is_literal(),
        IN_KW => scene.kind(at) == LET_KW,
        _ => true,
    };
    if is_clear || scene.starts_line(at) {
        places.push(at);
    }
    places
}

/// Whether the tokens from `start` up to `end` are one pair of parentheses and what they hold.
fn is_group(scene: &Scene, start: usize, end: usize) -> bool {
    let mut depth = 0;
    let closes = |it: &usize| {
        depth += i32::from(scene.kind(*it) == L_PAREN) - i32::from(scene.kind(*it) == R_PAREN);
        depth == 0
    };
    scene.kind(start) == L_PAREN && (start..end).find(closes) == Some(end - 1)
}

fn in_declaration(scene: &Scene, at: usize) -> Option<Slip> {
    match (scene.kind_before(at), scene.kind(at)) {
        (_, UPPER_IDENT) if scene.starts_line(at) => {
            Some(before(scene, at, PIPE, "constructors are separated by `|`"))
        }
        (UPPER_IDENT, IDENT | QUOTE | L_PAREN) if !scene.starts_line(at) => {
            Some(after(scene, at - 1, OF_KW))
        }
        (_, MUTABLE_KW) => Some(after(scene, at - 1, SEMI)),
        (IDENT, COLON) if at > 1 => Some(after(scene, at - 2, SEMI)),
        _ => None,
    }
}

fn after(scene: &Scene, index: usize, kind: SyntaxKind) -> Slip {
    let (text, range) = (kind.text().unwrap_or_default(), scene.range(index));
    let previous = if scene.kind(index) == STRING {
        "this string".to_owned()
    } else {
        format!("`{}`", scene.word(index))
    };
    let code = match kind {
        DONE_KW | END_KW => Code::UnclosedDelimiter,
        SEMI => Code::MissingSeparator,
        _ => Code::MissingKeyword,
    };
    let mut error = SyntaxError::new(code, range, format!("expected `{text}` after {previous}"));
    if let Some(opener) = scene.stuck.opener.filter(|_| scene.stuck.wanted == Some(kind)) {
        error = error.related(opener, format!("this `{}` needs its `{text}`", &scene.text[opener]));
    }
    let place = TextRange::empty(range.end());
    let leading = if kind == SEMI { "" } else { " " };
    let trailing =
        if scene.gap_before(index + 1).is_empty() && scene.kind(index + 1).starts_operand() {
            " "
        } else {
            ""
        };
    Slip::new(
        place,
        kind,
        error.fix(format!("Insert `{text}`"), place, format!("{leading}{text}{trailing}")),
    )
}

fn before(scene: &Scene, index: usize, kind: SyntaxKind, help: &str) -> Slip {
    let (text, range) = (kind.text().unwrap_or_default(), scene.range(index));
    let message = format!("expected `{text}` before `{}`", scene.word(index));
    let place = TextRange::empty(range.start());
    let error = SyntaxError::new(Code::MissingKeyword, range, message).help(help);
    Slip::new(place, kind, error.fix(format!("Insert `{text}`"), place, format!("{text} ")))
}
