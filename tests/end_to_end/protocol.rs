//! The server's features, each through the protocol.

mod diagnostics;
mod edits;
mod formatting;
mod inert;
mod lifecycle;
mod navigation;
mod robustness;
mod scopes;
mod semantics;
mod values;
mod writing;

use serde_json::Value;

use crate::client::Client;

const LEXICAL_SCOPE: &str = "let d = 2 in let f = fun x -> x + d in let d = 1 in f 2";

/// A file whose first phrase runs until it is interrupted.
const ENDLESS: &str =
    "(* nanocaml: fuel=9_000_000_000_000 *)\nlet spin = (fun x -> x x) (fun x -> x x)\n";

fn error_code(client: &mut Client, method: &str, params: Value) -> Value {
    let id = client.send(method, params);
    client.reply(id)["error"]["code"].take()
}
