//! Any text parses, prints back unchanged, and has its errors inside it.

#![no_main]

use std::ops::Range;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parse = syntax::Parse::new(text);
    assert_eq!(parse.tree().to_string(), text);
    for (phrase, start) in parse.phrases().iter().zip(parse.starts()) {
        for error in phrase.errors() {
            assert!(text.get(Range::<usize>::from(error.range + *start)).is_some());
        }
    }
});
