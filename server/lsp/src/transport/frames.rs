//! LSP's framing. What a client gets wrong costs at most the one message.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};

pub(super) enum Incoming {
    /// Also a notification.
    Request(Request),
    Response(Response),
    Malformed(Id, Error),
}

const MAX_MESSAGE_BYTES: u64 = 128 << 20;
const MAX_HEADER_BYTES: u64 = 64 << 10;

pub(super) fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    output.write_all(
        &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat(),
    )?;
    output.flush()
}

/// None at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let length = read_headers(input)?;
    if length > MAX_MESSAGE_BYTES {
        io::copy(&mut input.take(length), &mut io::sink()).ok()?;
        return Some(Incoming::Malformed(Id::Null, Error::invalid_request()));
    }
    let mut body = vec![0; length as usize];
    input.read_exact(&mut body).ok()?;
    Some(parse(&String::from_utf8_lossy(&body)))
}

/// Skips whatever stands before the next `Content-Length`, such as the rest of a message whose own
/// length was too small.
fn read_headers(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input
            .take(MAX_HEADER_BYTES)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|count| *count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

fn parse(text: &str) -> Incoming {
    let parsed = serde_json::from_str(text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(text)));
    let Ok(message): Result<Value, _> = parsed else {
        return Incoming::Malformed(Id::Null, Error::parse_error());
    };
    let is_response =
        message.get("method").is_none() && message.get("result").or(message.get("error")).is_some();
    let id = message
        .get("id")
        .filter(|_| !is_response)
        .and_then(|id| serde_json::from_value(id.clone()).ok());
    let incoming = match is_response {
        true => serde_json::from_value(message).map(Incoming::Response),
        false if message.get("method").is_none() => {
            return Incoming::Malformed(id.unwrap_or(Id::Null), Error::invalid_request());
        }
        false => serde_json::from_value(message).map(Incoming::Request),
    };
    incoming
        .unwrap_or_else(|_| Incoming::Malformed(id.unwrap_or(Id::Null), Error::invalid_request()))
}

/// An editor's buffer can hold half of a surrogate pair, and a Rust string cannot. U+FFFD is also
/// one UTF-16 unit long, so positions stay right.
fn without_lone_surrogates(text: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(backslash) = rest.find('\\') {
        mended.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\\ufffd")),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended.push_str(replacement.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    mended + rest
}
