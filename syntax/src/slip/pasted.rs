//! Text from elsewhere: another language's comments and strings, and a toplevel's transcript.

use super::{Scene, Slip};
use crate::SyntaxKind::*;
use crate::{Code, SyntaxError, TextRange, TextSize, foreign_comment, transcript};

pub(super) fn guesses(scene: &Scene) -> Vec<Slip> {
    let comment = scene.suspects().rev().find_map(|index| comment(scene, index));
    let slips = [comment, hash_comment(scene), transcript(scene), single_quotes(scene)];
    slips.into_iter().flatten().map(Slip::evident).collect()
}

fn comment(scene: &Scene, index: usize) -> Option<Slip> {
    let start = scene.range(index).start();
    let error = foreign_comment(scene.text, start).filter(|_| scene.kind(index) == INFIX_OP)?;
    Some(Slip::new(error.fix.as_ref()?.range, COMMENT, error))
}

/// `# a remark`. A definition after the `#` more likely follows a prompt.
fn hash_comment(scene: &Scene) -> Option<Slip> {
    let at = scene.stuck.position;
    let is_prose = scene.kind(at) == HASH
        && !scene.text[scene.rest_of_line(at)].contains(";;")
        && (matches!(scene.kind(at + 1), IDENT | UPPER_IDENT) || !scene.starts_line(at));
    let error = foreign_comment(scene.text, scene.range(at).start()).filter(|_| is_prose)?;
    Some(Slip::new(error.fix.as_ref()?.range, COMMENT, error))
}

/// A prompt or an answer inside a phrase, since no `;;` comes before it.
fn transcript(scene: &Scene) -> Option<Slip> {
    let at = scene.stuck.position;
    let first = scene.line_start(at);
    let start = scene.range(first).start();
    let rest = &scene.text[start.into()..];
    let range = |length: usize| TextRange::at(start, TextSize::of(&rest[..length]));
    let bare_hash = (first == at && scene.kind(at) == HASH).then_some(1);
    if let Some(prompt) = transcript::prompt_length(rest).or(bare_hash).map(range) {
        return Some(Slip::new(prompt, SKIPPED, transcript::prompt_error(scene.text, prompt)));
    }
    let answer = range(transcript::answer_length(rest)?);
    Some(Slip::new(answer, COMMENT, transcript::answer_error(scene.text, answer)))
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
