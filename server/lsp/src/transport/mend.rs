//! Repairs what real clients send and a strict reader refuses. A refused `didOpen` or `didChange`
//! gets no reply, so the client would never learn that its document is lost.

use std::fmt::Write;

use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Request;
use tower_lsp_server::ls_types::{InitializeParams, Uri};

/// Stands for a byte that is not UTF-8. It is one unit long in either position encoding, as the
/// byte is for the client.
pub(crate) const LOST_BYTE: char = '\u{1a}';

pub(super) fn json(body: &[u8]) -> serde_json::Result<Value> {
    serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&without_stray_bytes(body))))
}

fn without_stray_bytes(body: &[u8]) -> String {
    let escape = format!("\\u{:04x}", u32::from(LOST_BYTE));
    let mut mended = String::with_capacity(body.len());
    for chunk in body.utf8_chunks() {
        mended.push_str(chunk.valid());
        mended.extend(chunk.invalid().iter().map(|_| escape.as_str()));
    }
    mended
}

/// An editor's buffer can hold half of a surrogate pair, and a Rust string cannot. U+FFFD is as
/// long in either position encoding.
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

/// Also takes a notification.
pub(super) fn incoming(request: Request) -> Request {
    let (method, id, params) = request.into_parts();
    let mut params = params.unwrap_or_default();
    match &*method {
        // tower-lsp's types refuse all of it for one value that they do not know, such as a new
        // kind of markup. The specification wants those ignored, so it travels as plain JSON.
        "initialize" => params = json!({ "capabilities": {}, "initializationOptions": params }),
        // These two have nothing to say, and clients differ in how they say that.
        "initialized" => params = json!({}),
        "shutdown" => params = Value::Null,
        _ => addresses_and_positions(&mut params),
    }
    let request = Request::build(method).params(params);
    match id {
        Some(id) => request.id(id).finish(),
        None => request.finish(),
    }
}

pub(crate) fn initialize_params_as_sent(params: InitializeParams) -> Value {
    params.initialization_options.unwrap_or_default()
}

fn addresses_and_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(addresses_and_positions),
        Value::Object(fields) => {
            for (name, value) in fields {
                match (name.as_str(), value) {
                    ("uri", Value::String(uri)) if uri.parse::<Uri>().is_err() => {
                        *uri = percent_encoded(uri)
                    }
                    // The largest number of the client's language is a common way to say "the end".
                    ("line" | "character", Value::Number(number))
                        if number.as_f64() > Some(u32::MAX.into()) =>
                    {
                        *number = u32::MAX.into()
                    }
                    (_, value) => addresses_and_positions(value),
                }
            }
        }
        _ => {}
    }
}

/// Some clients leave a path's brackets, spaces, backslashes or accents as they are.
fn percent_encoded(uri: &str) -> String {
    let mut encoded = String::new();
    for (index, byte) in uri.bytes().enumerate() {
        let digits = uri.as_bytes().get(index + 1..index + 3);
        let is_escape =
            byte == b'%' && digits.is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit));
        match is_escape || byte.is_ascii_alphanumeric() || b"-._~:/?@!$&'()*+,;=".contains(&byte) {
            true => encoded.push(byte.into()),
            false => _ = write!(encoded, "%{byte:02X}"),
        }
    }
    encoded
}

/// tower-lsp gives a request without parameters `"params": null`, which JSON-RPC forbids.
pub(super) fn outgoing(request: Request) -> Request {
    match (request.params(), request.id()) {
        (Some(Value::Null), Some(id)) => {
            Request::build(request.method().to_owned()).id(id.clone()).finish()
        }
        _ => request,
    }
}
