//! Indenting, after a key or all at once, replaces only the spaces that start a line.

#![no_main]

use syntax::{Parse, TextRange, TextSize, indent};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parse = Parse::new(text);
    let mut lines = indent::of_lines(text, &parse, TextRange::up_to(TextSize::of(text)), 8);
    for (offset, key) in text.char_indices().filter(|(_, key)| indent::KEYS.contains(key)) {
        lines.extend(indent::after_key(text, &parse, TextSize::of(&text[..=offset]), key, 8));
    }
    for line in lines {
        assert_eq!(text[line.range].trim_matches([' ', '\t']), "");
    }
});
