//! Reparsing after an edit equals a fresh parse. The input is `before§deleted§inserted§after`.

#![no_main]

use syntax::{Parse, TextRange, TextSize};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parts: Vec<_> = text.splitn(4, '§').collect();
    let [before, deleted, inserted, after] = parts[..] else { return };
    let edited = [before, inserted, after].concat();
    let mut parse = Parse::new(&[before, deleted, after].concat());
    let range = TextRange::at(TextSize::of(before), TextSize::of(deleted));
    parse.edit(&edited, range, TextSize::of(inserted));
    assert!(parse == Parse::new(&edited));
});
