//! Seeded properties of the parser.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::indent;
use crate::{Parse, SyntaxKind, TextRange, TextSize};

const PIECES: &[&str] = &[
    "\nlet x = ",
    "\nlet f a = ",
    "\ntype t = ",
    " ",
    " ",
    "\n",
    "\r\n",
    "\r",
    "x",
    "C",
    "M.",
    "1",
    "2.",
    "(",
    ")",
    "[",
    "]",
    "[|",
    "|]",
    "{",
    "}",
    "{a|",
    "|a}",
    "(*",
    "*)",
    "[@",
    "\"",
    "'",
    "'a'",
    "\\",
    "λ",
    "→",
    "😀",
    ";",
    ";;",
    ",",
    ":",
    "::",
    ".",
    "..",
    "->",
    "<-",
    "|",
    "=",
    "+",
    "-",
    "*",
    "!",
    "~",
    "?",
    "`",
    "#",
    "#!",
    "_",
    "<",
    "\n",
    "\n\n",
    "\nlet y = 1 in",
    "\nLet ",
    " mathc ",
    "//",
    "/*",
    "*/",
    "=>",
    "“",
    "”",
    "’",
    ">",
    "\n  let z = ",
    "\n  type u = ",
    "\n# ",
    "\n# 1 \"f\"",
    "\nutop # ",
    "\nval x : ",
    "\n- : ",
    " mod ",
    "é",
];

pub(super) fn token_soup(length: usize) -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        3 => select(PIECES).prop_map(str::to_owned),
        1 => select(SyntaxKind::KEYWORDS).prop_map(|keyword| format!(" {keyword} ")),
    ];
    prop::collection::vec(piece, 0..length).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_prints_back(text in prop_oneof![any::<String>(), token_soup(60)]) {
        let parse = Parse::new(&text);
        prop_assert_eq!(parse.tree().to_string(), text);
        for phrase in parse.phrases() {
            let source = phrase.syntax().to_string();
            for error in phrase.errors() {
                prop_assert!(source.get(std::ops::Range::<usize>::from(error.range)).is_some());
            }
        }
    }

    #[test]
    fn indenting_changes_only_spaces(
        keys in token_soup(30),
        after in token_soup(5),
    ) {
        let after = format!(";{after}");
        let text = format!("{keys}{after}");
        let without_spaces = |text: &str| text.replace([' ', '\t'], "");
        prop_assert_eq!(without_spaces(&indent::typed("", &keys, &after)), without_spaces(&text));
        prop_assert_eq!(without_spaces(&indent::at_once(&text)), without_spaces(&text));
    }

    #[test]
    fn reparsing_equals_a_fresh_parse(
        mut text in token_soup(80),
        edits in prop::collection::vec((any::<Index>(), 0..6usize, token_soup(3)), 1..6),
    ) {
        let mut parse = Parse::new(&text);
        for (start, length, inserted) in edits {
            let start = text.floor_char_boundary(start.index(text.len() + 1));
            let end = text.floor_char_boundary(start + length);
            text.replace_range(start..end, &inserted);
            let deleted = TextRange::new(start.try_into().unwrap(), end.try_into().unwrap());
            parse.edit(&text, deleted, TextSize::of(&inserted));
            prop_assert_eq!(&parse, &Parse::new(&text), "{:?}", text);
        }
    }
}

#[test]
fn an_edit_reparses_only_its_surroundings() {
    let mut text = "let value = 1 + 2 + 3 + 4 + 5\n".repeat(100);
    let mut parse = Parse::new(&text);
    let offset = 30 * 50 + 24;
    text.insert(offset, '7');
    let splice = parse.edit(&text, TextRange::empty(offset.try_into().unwrap()), 1.into());
    assert_eq!((splice.old, splice.new), (50..51, 50..51));
}
