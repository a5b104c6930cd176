//! Misspelt keywords, and names that start with the wrong case.

use super::{Scene, Slip};
use crate::SyntaxKind::{self, *};
use crate::lexer::Reading;
use crate::{SyntaxError, TextRange};

const COMMON_KEYWORDS: &[&str] = &[
    "let",
    "in",
    "rec",
    "if",
    "then",
    "else",
    "match",
    "with",
    "fun",
    "function",
    "when",
    "type",
    "of",
    "and",
    "begin",
    "end",
    "try",
    "exception",
    "while",
    "for",
    "to",
    "downto",
    "do",
    "done",
    "mutable",
    "open",
];

/// What other languages say.
const SYNONYMS: &[(&[&str], &str)] = &[
    (&["elif", "elsif", "elseif"], "else if"),
    (&["fn", "func", "lambda"], "fun"),
    (&["def", "var", "val", "const"], "let"),
    (&["letrec"], "let rec"),
    (&["case", "switch"], "match"),
    (&["catch", "except", "handle"], "with"),
    (&["datatype", "data"], "type"),
];

const MAX_MISSPELLINGS: usize = 8;

/// The keywords that `word` may be a slip for.
pub fn intended_keyword(word: &str) -> impl Iterator<Item = &'static str> + use<> {
    let lowercase = if word.len() <= 12 { word.to_lowercase() } else { String::new() };
    let synonym = SYNONYMS.iter().find(|it| it.0.contains(&word)).map(|it| it.1);
    let is_close = move |keyword: &&str| match keyword.len() {
        _ if lowercase == *keyword => true,
        2 => {
            lowercase.chars().rev().eq(keyword.chars())
                || lowercase == format!("{keyword}{}", &keyword[1..])
        }
        length => strsim::osa_distance(&lowercase, keyword) <= 1 + length / 8,
    };
    synonym.into_iter().chain(COMMON_KEYWORDS.iter().copied().filter(is_close))
}

pub(super) fn guesses(scene: &Scene) -> Vec<Slip> {
    let is_word = |index: &usize| matches!(scene.kind(*index), IDENT | UPPER_IDENT | VAL_KW);
    // A word that was introduced as a name is no keyword.
    let is_bound = |index: usize| {
        let is_binder = |it| matches!(scene.kind_before(it), LET_KW | REC_KW | FUN_KW | AND_KW);
        scene
            .suspects()
            .any(|it| it < index && scene.word(it) == scene.word(index) && is_binder(it))
    };
    let misspellings = scene.suspects().filter(is_word).flat_map(|index| {
        let keywords = intended_keyword(scene.word(index)).filter(move |_| !is_bound(index));
        keywords.map(move |keyword| misspelling(scene, index, keyword))
    });
    let mut slips: Vec<_> = misspellings.take(MAX_MISSPELLINGS).collect();
    slips.extend(scene.suspects().take(4).filter_map(|index| wrong_case(scene, index)));
    slips
}

fn misspelling(scene: &Scene, index: usize, keywords: &str) -> Slip {
    let range = scene.range(index);
    let ranges = [range, TextRange::empty(range.end())];
    let kinds = keywords.split(' ').filter_map(SyntaxKind::from_keyword);
    Slip {
        readings: ranges
            .into_iter()
            .zip(kinds)
            .map(|(range, kind)| Reading { range, kind })
            .collect(),
        error: SyntaxError::misspelt_keyword(range, scene.word(index), keywords),
        is_evident: false,
    }
}

fn wrong_case(scene: &Scene, index: usize) -> Option<Slip> {
    let in_declaration = matches!(scene.kind(0), TYPE_KW | EXCEPTION_KW);
    let (kind, role) = match (scene.kind_before(index), scene.kind(index), scene.kind(index + 1)) {
        (_, UPPER_IDENT, DOT) => return None,
        (LET_KW | REC_KW | AND_KW | FOR_KW | AS_KW, UPPER_IDENT, _) if !in_declaration => {
            (IDENT, "variable")
        }
        (L_BRACE | SEMI | MUTABLE_KW, UPPER_IDENT, COLON) => (IDENT, "field"),
        (EQ | PIPE | EXCEPTION_KW, IDENT, _) if in_declaration => (UPPER_IDENT, "constructor"),
        (EQ | PIPE, ..) => return None,
        (before, UPPER_IDENT, _) if in_declaration || before == COLON => (IDENT, "type"),
        _ => return None,
    };
    let range = scene.range(index);
    let error = SyntaxError::wrong_case(range, scene.word(index), role);
    // `type t = A int` lacks an `of`, and `A | int list` is no constructor at all.
    let is_plausible = kind == IDENT || scene.kind(index + 1) != IDENT;
    is_plausible.then(|| Slip::new(range, kind, error).evident())
}
