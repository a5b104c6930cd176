//! Text from elsewhere: another language's comments and strings, and a toplevel's transcript.

use super::{Scene, Slip};
use crate::SyntaxKind::*;
use crate::{Code, SyntaxError, TextRange, TextSize, foreign_comment};

pub(super) fn guesses(scene: &Scene) -> Vec<Slip> {
    let comment = scene.suspects().rev().find_map(|index| comment(scene, index));
    let slips = [comment, transcript(scene), single_quotes(scene)];
    slips.into_iter().flatten().map(Slip::evident).collect()
}

fn comment(scene: &Scene, index: usize) -> Option<Slip> {
    let start = scene.range(index).start();
    let error = foreign_comment(scene.text, start).filter(|_| scene.kind(index) == INFIX_OP)?;
    Some(Slip::new(error.fix.as_ref()?.range, COMMENT, error))
}

fn transcript(scene: &Scene) -> Option<Slip> {
    let at = scene.stuck.position;
    let first = scene.line_start(at);
    let error = |range, message| SyntaxError::new(Code::PastedToplevel, range, message);
    match (scene.word(first), scene.kind(first + 1), scene.kind(first + 2)) {
        ("#", ..) if first == at => {
            let error = error(scene.range(at), "this `#` is the toplevel's prompt, not code")
                .help("if it starts a comment, write `(* … *)` instead");
            let has_space = scene.gap_before(at + 1).starts_with(' ');
            let prompt = TextRange::at(scene.range(at).start(), (1 + u32::from(has_space)).into());
            Some(Slip::new(prompt, SKIPPED, error.fix("Remove the prompt", prompt, "")))
        }
        ("-", COLON, _) | ("val", IDENT, COLON) => {
            let line = scene.rest_of_line(first);
            let error = error(line, "this line is the toplevel's answer, not code");
            let commented = format!("(* {} *)", &scene.text[line]);
            Some(Slip::new(line, COMMENT, error.fix("Make it a comment", line, commented)))
        }
        _ => None,
    }
}

fn single_quotes(scene: &Scene) -> Option<Slip> {
    let at = scene.stuck.position;
    let line = scene.rest_of_line(at);
    let (inside, after) = scene.text[line].strip_prefix('\'')?.split_once('\'')?;
    // In `'a -> 'a` the second quote opens a name too.
    if scene.kind(at) != QUOTE || inside.contains("->") || after.starts_with(char::is_alphanumeric)
    {
        return None;
    }
    let range = TextRange::at(line.start(), TextSize::of(inside) + TextSize::new(2));
    let error = SyntaxError::new(Code::InvalidLiteral, range, "a string needs double quotes")
        .help("single quotes hold exactly one character, as in `'a'`");
    let quoted = format!("\"{}\"", inside.replace('"', "\\\""));
    Some(Slip::new(range, STRING, error.fix("Use double quotes", range, quoted)))
}
