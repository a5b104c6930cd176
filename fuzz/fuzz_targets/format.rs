//! Formatting is idempotent, and changes no name, literal or number of errors.

#![no_main]

use syntax::{Parse, SyntaxKind, format};

fn formatted(text: &str) -> String {
    format::apply(text, &format::format(text, &Parse::new(text), |_| true))
}

fn substance(text: &str) -> (Vec<String>, usize) {
    use SyntaxKind::*;
    let parse = Parse::new(text);
    let tokens = parse.tree().descendants_with_tokens().filter_map(|it| it.into_token());
    let words =
        tokens.filter(|it| matches!(it.kind(), IDENT | UPPER_IDENT | INT | FLOAT | CHAR | STRING));
    let errors = parse.phrases().iter().map(|phrase| phrase.errors().len());
    (words.map(|it| it.text().to_owned()).collect(), errors.sum())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let once = formatted(text);
    assert_eq!(substance(text), substance(&once));
    assert_eq!(formatted(&once), once);
});
