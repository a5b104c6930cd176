//! Parses one phrase, and if it is broken, parses it again under each guess at the slip.

use std::cell::RefCell;

use crate::lexer::Reading;
use crate::lookahead::LetShapes;
use crate::parser::{Attempt, Context, Parser, TokenCache};
use crate::slip::{self, Scene, Slip};
use crate::{ErrorKind, ParsedPhrase, SyntaxError, TextSize, grammar, transcript};

/// What the phrases of one parse share.
#[derive(Default)]
pub(crate) struct Shared {
    pub tokens: TokenCache,
    pub lets: RefCell<LetShapes>,
}

/// How many bytes may be parsed again for one phrase's guesses.
const BUDGET: usize = 200_000;

/// How many bytes a guess may cut off a phrase. The phrases that follow read them again, and each
/// of those may hold the same slip.
const MAX_CUT: usize = 20_000;

/// How many tokens past the failure a guess must carry a phrase that has another slip further on.
const CONVINCING: usize = 6;

pub(crate) fn parse_phrase(text: &str, context: Context, shared: &mut Shared) -> ParsedPhrase {
    let mut examined = 0;
    let mut attempt = |unclosed_string: Option<TextSize>, readings: &[Reading]| {
        let mut parser = Parser::new(text, context, unclosed_string, readings, shared);
        grammar::phrase(&mut parser);
        let attempt = parser.into_attempt(text);
        examined = attempt.phrase.examined.max(examined);
        attempt
    };
    let mut searched = 0;
    let pasted = transcript::possible_start(text, context)
        .and_then(|start| transcript::phrase(text, start, &mut searched, |it| attempt(None, it)));
    let phrase = pasted.unwrap_or_else(|| best_reading(&mut searched, attempt));
    ParsedPhrase { examined: examined.max(searched), ..phrase }
}

/// Raises `searched` to the bytes that the guesses read.
fn best_reading<'a>(
    searched: &mut usize,
    mut attempt: impl FnMut(Option<TextSize>, &[Reading]) -> Attempt<'a>,
) -> ParsedPhrase {
    let mut plain = attempt(None, &[]);
    let unclosed_string = plain.runaway_string;
    if unclosed_string.is_some() {
        plain = attempt(unclosed_string, &[]);
    }
    let Some(mut scene) = plain.failure else { return plain.phrase };
    *searched = scene.text.len().max(*searched);
    scene.read_further();
    if let Some(error) = slip::idiom(&scene).filter(|it| is_first(it, &plain.phrase, &scene)) {
        return ParsedPhrase { errors: vec![error], ..plain.phrase };
    }

    let length = usize::from(plain.phrase.text_len());
    let affordable = BUDGET / (1 + length);
    let mut best = None;
    for slip in slip::guesses(&scene).into_iter().take(affordable) {
        let retry = attempt(unclosed_string, &slip.readings);
        let is_clean = retry.failure.is_none();
        if (is_clean || best.is_none())
            && length <= usize::from(retry.phrase.text_len()) + MAX_CUT
            && let Some(phrase) = confirm(slip, retry, &scene)
        {
            best = Some(phrase);
            if is_clean {
                break;
            }
        }
    }
    best.unwrap_or_else(|| with_hint(plain.phrase, &scene))
}

/// Whether no bad token or unsupported feature comes before `error` to explain the failure.
fn is_first(error: &SyntaxError, phrase: &ParsedPhrase, scene: &Scene) -> bool {
    let is_cause = |it: &SyntaxError| scene.has_bad_token || it.code.kind() != ErrorKind::Syntax;
    !phrase.errors.iter().any(|it| is_cause(it) && it.range.start() < error.range.start())
}

/// The phrase as it reads under `slip`, if that is a clear gain.
fn confirm(slip: Slip, retry: Attempt, before: &Scene) -> Option<ParsedPhrase> {
    let mut phrase = retry.phrase;
    if !retry.used_readings || phrase.text_len() == TextSize::default() {
        // A misspelt `let` at the margin belongs to the next phrase, which will report it.
        let first = slip.readings.first()?;
        let starts_next =
            first.kind.starts_definition() && retry.next_at_margin == Some(first.range);
        return (starts_next && !first.range.is_empty() && retry.failure.is_none())
            .then_some(phrase);
    }
    if let Some(after) = &retry.failure {
        let lead = if slip.is_evident { 0 } else { CONVINCING };
        let reached = after.tokens.get(after.stuck.position.checked_sub(lead)?)?.range.start();
        if reached <= before.tokens.get(before.stuck.position)?.range.start() {
            return None;
        }
    }
    phrase.errors = vec![slip.error];
    Some(phrase)
}

fn with_hint(mut phrase: ParsedPhrase, scene: &Scene) -> ParsedPhrase {
    let is_plain =
        |error: &&mut SyntaxError| error.help.is_none() && error.code.kind() == ErrorKind::Syntax;
    if let Some(error) = phrase.errors.first_mut().filter(is_plain).filter(|_| !scene.has_bad_token)
    {
        error.help = slip::hint(scene);
    }
    phrase
}
