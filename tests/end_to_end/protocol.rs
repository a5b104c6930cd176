//! The server's features, each through the protocol.

mod capabilities;
mod diagnostics;
mod edits;
mod formatting;
mod inert;
mod lifecycle;
mod navigation;
mod robustness;
mod scopes;
mod semantics;
mod settings;
mod typing;
mod values;
mod writing;

use serde_json::{Value, json};

use crate::client::Client;

const LEXICAL_SCOPE: &str = "let d = 2 in let f = fun x -> x + d in let d = 1 in f 2";

/// A file whose first phrase runs until it is interrupted.
const ENDLESS: &str =
    "(* nanocaml: fuel=9_000_000_000_000 *)\nlet spin = (fun x -> x x) (fun x -> x x)\n";

fn error_code(client: &mut Client, method: &str, params: Value) -> Value {
    let id = client.send(method, params);
    client.reply(id)["error"]["code"].take()
}

/// Waits for a request from the server, replies with `result`, and returns the request.
fn answer(client: &mut Client, method: &str, result: Value) -> Value {
    let request = client.wait_for(|message| message["method"] == method);
    let reply = json!({ "jsonrpc": "2.0", "id": request["id"], "result": result });
    client.send_raw(reply.to_string().as_bytes());
    request
}
