//! However an editor saved a program, it gives the clean file's result.

use encoding_rs::{EUC_KR, SHIFT_JIS, WINDOWS_1252};

use crate::command::with_files;

const PROGRAM: &str = "(* note *)\nlet rec sum = function\n  | [] -> 0\n  | x :: rest -> x + sum rest\nlet total = sum [1; 2]\nlet broken = total / 0\n";

pub fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let commented = |encoding: &'static encoding_rs::Encoding, comment| {
        encoding.encode(&text.replace("note", comment)).0.into_owned()
    };
    let marked = format!("\u{feff}{text}");
    vec![
        ("BOM", marked.clone().into_bytes()),
        ("UTF-16LE with BOM", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE with BOM", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE", utf16(text, u16::to_be_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
        ("shebang", text.replace("(* note *)", "#!/usr/bin/env ocaml").into_bytes()),
        ("Ctrl-Z", format!("{text}\u{1a}").into_bytes()),
        ("Windows-1252", commented(WINDOWS_1252, "café – “déjà”")),
        ("EUC-KR", commented(EUC_KR, "리스트의 합을 구한다")),
        // The second bytes of these are `\` and `{`.
        ("Shift JIS", commented(SHIFT_JIS, "合計を表示する日本")),
    ]
}

#[test]
fn every_form_gives_the_same_rows() {
    let rows =
        |bytes: &[u8]| with_files(&[("a.ml", bytes)], &["eval", "--json", "a.ml"], "").transcript();
    let clean = rows(PROGRAM.as_bytes());
    assert!(clean.contains(r#""value":"3""#) && clean.contains(r#""line":6"#), "{clean}");
    let spaced = PROGRAM.replace(' ', "\u{a0}");
    let mut forms = saved_forms(PROGRAM);
    forms.push(("no-break spaces in Windows-1252", WINDOWS_1252.encode(&spaced).0.into_owned()));
    forms.push(("no-break spaces", spaced.into_bytes()));
    for (form, bytes) in forms {
        assert_eq!(rows(&bytes), clean, "{form}");
    }
}

#[test]
fn pasted_punctuation_is_named_in_a_legacy_encoding_too() {
    let bytes = WINDOWS_1252.encode("let a = “x”\nlet b = 2 – 1\n").0;
    let rows = with_files(&[("a.ml", &bytes)], &["check", "--json", "a.ml"], "").stdout;
    assert!(rows.contains("a curly quote") && rows.contains("an en dash"), "{rows}");
}

#[test]
fn a_binary_file_is_refused() {
    let noise: Vec<u8> =
        (0..4000u32).map(|it| (it.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    for bytes in
        [&b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0"[..], b"PK\x03\x04\x14\0\0\0", &noise]
    {
        let finished = with_files(&[("a.ml", bytes)], &["eval", "a.ml"], "");
        assert_eq!(finished.status, 2);
        assert!(finished.stderr.contains("binary file"), "{}", finished.stderr);
    }
}
