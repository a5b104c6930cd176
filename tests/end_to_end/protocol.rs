//! The server's features, each through the protocol.

mod diagnostics;
mod edits;
mod formatting;
mod navigation;
mod robustness;
mod scopes;
mod semantics;
mod values;
mod writing;

const LEXICAL_SCOPE: &str = "let d = 2 in let f = fun x -> x + d in let d = 1 in f 2";

/// A file whose first phrase runs until it is interrupted.
const ENDLESS: &str =
    "(* nanocaml: fuel=9_000_000_000_000 *)\nlet spin = (fun x -> x x) (fun x -> x x)\n";
