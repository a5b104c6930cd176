//! From the bytes of a file, however an editor saved them, to text and back.

mod guess;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How a text was saved.
pub struct Form {
    encoding: &'static Encoding,
    bom: Vec<u8>,
    ending: &'static str,
}

impl Form {
    /// The encoding's name, unless it is one of Unicode's, which the bytes show beyond doubt.
    pub fn legacy_encoding(&self) -> Option<&'static str> {
        (![UTF_8, UTF_16LE, UTF_16BE].contains(&self.encoding)).then(|| self.encoding.name())
    }

    pub fn encode(&self, text: &str) -> Vec<u8> {
        let text = format!("{text}{}", self.ending);
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let encoded: Vec<u8> = match self.encoding {
            encoding if encoding == UTF_16LE => utf16(u16::to_le_bytes),
            encoding if encoding == UTF_16BE => utf16(u16::to_be_bytes),
            encoding => encoding.encode(&text).0.into_owned(),
        };
        [&self.bom[..], &encoded].concat()
    }
}

/// Fails with the cause, in words that can follow "cannot read FILE:". A byte-order mark
/// beats the `stated` encoding.
pub fn decode(bytes: &[u8], stated: Option<&'static Encoding>) -> Result<(String, Form), String> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("it is saved as UTF-32; save it as UTF-8".to_owned());
    }
    let (encoding, bom_length) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (stated.unwrap_or_else(|| detect(bytes)), 0));
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[bom_length..]);
    if is_malformed && stated == Some(encoding) {
        return Err(format!("it is not valid {}", encoding.name()));
    }
    // Old Windows tools end a file with Ctrl-Z.
    let (text, ending) = text.strip_suffix('\u{1a}').map_or((&*text, ""), |it| (it, "\u{1a}"));
    let control_count = text.chars().filter(|it| it.is_control() && !it.is_whitespace()).count();
    if text.contains('\0') || control_count > 8 + text.len() / 16 {
        return Err("it is a binary file, not the text of a program".to_owned());
    }
    Ok((text.to_owned(), Form { encoding, bom: bytes[..bom_length].to_vec(), ending }))
}

/// For `--encoding`.
pub fn parse_encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = match label.to_ascii_lowercase().as_str() {
        "latin-1" => "latin1",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as utf-8, windows-1252, gbk, big5, euc-kr or shift_jis")
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    // Code is mostly ASCII, so in UTF-16 about every other byte is zero.
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > bytes.len() / 8 + 4 * even => UTF_16LE,
        (even, odd) if even > bytes.len() / 8 + 4 * odd => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() || is_mostly_utf8(bytes) => UTF_8,
        _ => guess::likeliest(bytes),
    }
}

/// A UTF-8 file with a stray byte from elsewhere must keep its `λ`s.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let count = |chunk: std::str::Utf8Chunk| {
        (chunk.valid().chars().filter(|it| !it.is_ascii()).count(), chunk.invalid().len())
    };
    let (valid, invalid) =
        bytes.utf8_chunks().map(count).fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
    valid >= 2 * invalid
}
