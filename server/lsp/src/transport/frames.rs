//! LSP's framing. After a message that is wrong, reading goes on at the next header.

use std::io::{self, BufRead, Read, Write};

use serde::Deserialize;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};

use super::mend;

pub(super) enum Incoming {
    /// Also a notification.
    Request(Request),
    Response(Response),
    Malformed(Id, Error),
}

struct Headers {
    length: u64,
    /// False if they name another character set, which the specification wants refused.
    is_utf8: bool,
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
    let Headers { length, is_utf8 } = read_headers(input)?;
    if length > MAX_MESSAGE_BYTES {
        io::copy(&mut input.take(length), &mut io::sink()).ok()?;
        return Some(Incoming::Malformed(Id::Null, Error::invalid_request()));
    }
    let mut body = vec![0; length as usize];
    input.read_exact(&mut body).ok()?;
    Some(parse(&body, is_utf8))
}

/// Skips whatever stands before the next `Content-Length`, such as the rest of a message whose own
/// length was too small.
fn read_headers(input: &mut impl BufRead) -> Option<Headers> {
    let (mut length, mut is_utf8) = (None, true);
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
        } else if line.starts_with("content-type:") {
            let charset = line.split_once("charset=").map(|it| it.1.trim_start_matches('"'));
            is_utf8 = charset.is_none_or(|it| it.starts_with("utf-8") || it.starts_with("utf8"));
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            return Some(Headers { length, is_utf8 });
        }
    }
}

fn parse(body: &[u8], is_utf8: bool) -> Incoming {
    let Ok(message) = mend::json(body) else {
        return Incoming::Malformed(Id::Null, Error::parse_error());
    };
    let has = |field| message.get(field).is_some();
    let (is_request, has_outcome) = (has("method"), has("result") || has("error"));
    // A response's id is one of ours, and means nothing to the client.
    let id = message.get("id").filter(|_| is_request || !has_outcome);
    let id = id.and_then(|id| Id::deserialize(id).ok()).unwrap_or(Id::Null);
    let incoming = match is_request {
        true => serde_json::from_value(message).map(mend::incoming).map(Incoming::Request),
        false => serde_json::from_value(message).map(Incoming::Response),
    };
    incoming.ok().filter(|_| is_utf8).unwrap_or(Incoming::Malformed(id, Error::invalid_request()))
}
