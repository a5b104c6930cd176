//! A small LSP client that drives `nanocaml lsp` over its standard input and output.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

pub const URI: &str = "file:///course/lesson.ncaml";

/// Only a hang takes this long.
const TIMEOUT: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    pub stdin: Option<ChildStdin>,
    incoming: Receiver<Value>,
    /// What arrived while something else was awaited.
    pub unread: VecDeque<Value>,
    pub capabilities: Value,
    next_id: u64,
    /// The document that the helpers below act on.
    pub uri: String,
    pub text: String,
    pub version: u64,
}

pub fn usual_capabilities() -> Value {
    json!({ "textDocument": {
        "hover": { "contentFormat": ["markdown"] },
        "publishDiagnostics": { "relatedInformation": true },
        "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
    }})
}

impl Client {
    pub fn spawn() -> Client {
        Client::spawn_with(&[])
    }

    pub fn spawn_with(flags: &[&str]) -> Client {
        let mut command = crate::command::binary();
        let mut process = command
            .args(["lsp", "--stdio"])
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let (sender, incoming) = channel();
        std::thread::spawn(move || {
            while read_message(&mut stdout).is_some_and(|it| sender.send(it).is_ok()) {}
        });
        let (stdin, unread, text) = (process.stdin.take(), VecDeque::new(), String::new());
        Client {
            process,
            stdin,
            incoming,
            unread,
            capabilities: Value::Null,
            next_id: 0,
            uri: URI.into(),
            text,
            version: 0,
        }
    }

    pub fn start(capabilities: Value) -> Client {
        let mut client = Client::spawn();
        client.capabilities = client.request("initialize", json!({ "capabilities": capabilities }))
            ["capabilities"]
            .take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn with(text: &str) -> Client {
        let mut client = Client::start(usual_capabilities());
        client.open(URI, text);
        client
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        (self.uri, self.text, self.version) = (uri.to_owned(), text.to_owned(), self.version + 1);
        let document =
            json!({ "uri": uri, "languageId": "nanocaml", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn send_raw(&mut self, body: &[u8]) {
        let frame = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
        self.stdin.as_mut().unwrap().write_all(&frame).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_raw(
            json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes(),
        );
    }

    /// Sends a request and returns its id.
    pub fn send(&mut self, method: &str, params: Value) -> u64 {
        self.next_id += 1;
        let request =
            json!({ "jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params });
        self.send_raw(request.to_string().as_bytes());
        self.next_id
    }

    pub fn reply(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut reply = self.reply(id);
        assert_eq!(reply.get("error"), None, "{method}");
        reply["result"].take()
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            let message = self
                .incoming
                .recv_timeout(TIMEOUT)
                .unwrap_or_else(|it| panic!("{it}: {:#?}", self.unread));
            if is_wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    pub fn notification(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)["params"].take()
    }

    /// The first diagnostics for the current version.
    pub fn static_diagnostics(&mut self) -> Vec<Value> {
        let version = self.version;
        let is_wanted = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["version"] == version
        };
        self.wait_for(is_wanted)["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The diagnostics that stand once the current version has run.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let done = json!({ "uri": self.uri, "version": self.version, "complete": true });
        self.wait_for(|it| it["method"] == "nanocaml/didRun" && it["params"] == done);
        let is_wanted = |it: &&Value| {
            it["method"] == "textDocument/publishDiagnostics"
                && it["params"]["version"] == self.version
        };
        self.unread.iter().rfind(is_wanted).unwrap()["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    fn column_length(&self, text: &str) -> usize {
        if self.capabilities["positionEncoding"] == "utf-8" {
            text.len()
        } else {
            text.encode_utf16().count()
        }
    }

    pub fn position(&self, offset: usize) -> Value {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        json!({ "line": before.matches('\n').count(), "character": self.column_length(before.rsplit('\n').next().unwrap()) })
    }

    pub fn offset(&self, position: &Value) -> usize {
        let mut boundaries =
            (0..=self.text.len()).filter(|offset| self.text.is_char_boundary(*offset));
        boundaries
            .find(|offset| self.position(*offset) == *position)
            .unwrap_or_else(|| panic!("no {position}"))
    }

    /// The range of the last occurrence of `needle`.
    pub fn range(&self, needle: &str) -> Value {
        let start = self.text.rfind(needle).unwrap();
        json!({ "start": self.position(start), "end": self.position(start + needle.len()) })
    }

    pub fn text_in(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// The text with `«` and `»` around each range.
    pub fn marked<'a>(&self, ranges: impl IntoIterator<Item = &'a Value>) -> String {
        let edit =
            |range| json!({ "range": range, "newText": format!("«{}»", self.text_in(range)) });
        self.edited(&ranges.into_iter().map(edit).collect())
    }

    /// The text after a list of `TextEdit`s.
    pub fn edited(&self, edits: &Value) -> String {
        let mut edits: Vec<_> = edits.as_array().unwrap().iter().collect();
        edits.sort_by_key(|edit| self.offset(&edit["range"]["start"]));
        let mut text = self.text.clone();
        for edit in edits.into_iter().rev() {
            let range = self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// Replaces the last occurrence of `old`, as an incremental edit.
    pub fn replace(&mut self, old: &str, new: &str) {
        let start = self.text.rfind(old).unwrap();
        self.splice(start..start + old.len(), new);
    }

    pub fn splice(&mut self, range: std::ops::Range<usize>, new: &str) {
        let change = json!({ "range": { "start": self.position(range.start), "end": self.position(range.end) }, "text": new });
        self.text.replace_range(range, new);
        self.change(json!([change]));
    }

    pub fn change(&mut self, changes: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    /// A request about the document, with `more` parameters.
    pub fn ask(&mut self, method: &str, mut more: Value) -> Value {
        more["textDocument"] = json!({ "uri": self.uri });
        self.request(method, more)
    }

    /// A request at the start of the last occurrence of `needle`.
    pub fn ask_at(&mut self, method: &str, needle: &str) -> Value {
        self.ask(method, json!({ "position": self.range(needle)["start"] }))
    }

    pub fn hover(&mut self, needle: &str) -> String {
        self.ask_at("textDocument/hover", needle)["contents"]["value"].as_str().unwrap().to_owned()
    }

    pub fn lenses(&mut self) -> Vec<Value> {
        let lenses = self.ask("textDocument/codeLens", json!({}));
        lenses.as_array().unwrap().iter().map(|lens| lens["command"].clone()).collect()
    }

    pub fn lens_titles(&mut self) -> Vec<String> {
        self.lenses().iter().map(|command| command["title"].as_str().unwrap().to_owned()).collect()
    }

    /// The code action for the last occurrence of `needle` whose title starts with `title`.
    pub fn action(&mut self, needle: &str, title: &str) -> Value {
        let actions = self.ask(
            "textDocument/codeAction",
            json!({ "range": self.range(needle), "context": { "diagnostics": [] } }),
        );
        let found = actions
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["title"].as_str().unwrap().starts_with(title));
        found.unwrap_or_else(|| panic!("no {title} in {actions:#}")).clone()
    }

    /// The text after that code action.
    pub fn after_action(&mut self, needle: &str, title: &str) -> String {
        let action = self.action(needle, title);
        self.edited(&action["edit"]["changes"][&self.uri])
    }

    pub fn execute(&mut self, command: &Value) -> Value {
        self.request(
            "workspace/executeCommand",
            json!({ "command": command["command"], "arguments": command["arguments"] }),
        )
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Anything but a well-framed message on standard output fails the test.
fn read_message(stdout: &mut BufReader<impl Read>) -> Option<Value> {
    let mut header = String::new();
    stdout.read_line(&mut header).ok().filter(|count| *count > 0)?;
    let length: usize = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    let mut rest = vec![0; length + 2];
    stdout.read_exact(&mut rest).ok()?;
    Some(serde_json::from_slice(&rest).unwrap())
}
