//! A client for any language server on standard input and output.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use serde_json::{Value, json};

const TIMEOUT: Duration = Duration::from_secs(300);

pub struct Client {
    process: Child,
    stdin: ChildStdin,
    incoming: Receiver<(Instant, Vec<u8>)>,
    next_id: u64,
    pub capabilities: Value,
}

impl Client {
    /// `command` is the program and its arguments.
    pub fn start(command: &[String]) -> anyhow::Result<Client> {
        let (program, arguments) =
            command.split_first().context("the server's command is empty")?;
        let spawned = Command::new(program)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        let mut process = spawned.with_context(|| format!("cannot start {program}"))?;
        let stdin = process.stdin.take().context("no standard input")?;
        let mut stdout = BufReader::new(process.stdout.take().context("no standard output")?);
        let (sender, incoming) = channel();
        std::thread::spawn(move || {
            while read_body(&mut stdout)
                .is_some_and(|body| sender.send((Instant::now(), body)).is_ok())
            {}
        });

        let mut client = Client { process, stdin, incoming, next_id: 0, capabilities: Value::Null };
        let capabilities = json!({ "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "relatedInformation": true, "versionSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
        }});
        let (mut answer, _) = client.request(
            "initialize",
            json!({ "processId": null, "rootUri": null, "capabilities": capabilities }),
        )?;
        client.capabilities = answer["capabilities"].take();
        client.notify("initialized", json!({}))?;
        Ok(client)
    }

    fn write(&mut self, mut message: Value) -> anyhow::Result<Instant> {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let sent = Instant::now();
        self.stdin.write_all(frame.as_bytes()).context("the server has stopped reading")?;
        Ok(sent)
    }

    /// Returns when it began to be sent.
    pub fn notify(&mut self, method: &str, params: Value) -> anyhow::Result<Instant> {
        self.write(json!({ "method": method, "params": params }))
    }

    pub fn open(&mut self, uri: &str, version: u64, text: &str) -> anyhow::Result<Instant> {
        let language = if uri.ends_with(".ml") { "ocaml" } else { "nanocaml" };
        let document =
            json!({ "uri": uri, "languageId": language, "version": version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }))
    }

    pub fn edit(
        &mut self,
        uri: &str,
        version: u64,
        range: Value,
        text: &str,
    ) -> anyhow::Result<Instant> {
        let (document, change) =
            (json!({ "uri": uri, "version": version }), json!({ "range": range, "text": text }));
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        )
    }

    /// Returns the request's id, and when it began to be sent.
    pub fn send(&mut self, method: &str, params: Value) -> anyhow::Result<(u64, Instant)> {
        self.next_id += 1;
        Ok((
            self.next_id,
            self.write(json!({ "id": self.next_id, "method": method, "params": params }))?,
        ))
    }

    /// Returns the result, and how long it took. Other messages are dropped meanwhile.
    pub fn request(&mut self, method: &str, params: Value) -> anyhow::Result<(Value, Duration)> {
        let (id, sent) = self.send(method, params)?;
        let (mut reply, received) =
            self.wait_for(|it| it["id"] == id && it.get("method").is_none())?;
        ensure!(reply.get("error").is_none(), "{method} failed: {}", reply["error"]);
        Ok((reply["result"].take(), received - sent))
    }

    pub fn wait_for(
        &mut self,
        is_wanted: impl Fn(&Value) -> bool,
    ) -> anyhow::Result<(Value, Instant)> {
        loop {
            let (message, received) = self.receive()?;
            if is_wanted(&message) {
                return Ok((message, received));
            }
        }
    }

    /// The next message, and when its last byte arrived. A request of the server's gets a null.
    pub fn receive(&mut self) -> anyhow::Result<(Value, Instant)> {
        let (received, body) =
            self.incoming.recv_timeout(TIMEOUT).context("the server fell silent")?;
        let message: Value = serde_json::from_slice(&body)?;
        if let (Some(id), Some(_)) = (message.get("id"), message.get("method")) {
            self.write(json!({ "id": id, "result": null }))?;
        }
        Ok((message, received))
    }

    /// A figure of Linux's `/proc/…/status` in MiB: `VmRSS` for now, or `VmHWM` for the peak.
    pub fn memory(&self, figure: &str) -> Option<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).ok()?;
        let line = status.lines().find(|line| line.starts_with(figure))?;
        Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? / 1024.0)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn read_body(stdout: &mut BufReader<impl Read>) -> Option<Vec<u8>> {
    let mut length = 0;
    loop {
        let mut line = String::new();
        stdout.read_line(&mut line).ok().filter(|count| *count > 0)?;
        match line.to_ascii_lowercase().strip_prefix("content-length:") {
            Some(number) => length = number.trim().parse().ok()?,
            None if line.trim().is_empty() => break,
            None => {}
        }
    }
    let mut body = vec![0; length];
    stdout.read_exact(&mut body).ok().map(|()| body)
}

pub fn position(line: usize, character: usize) -> Value {
    json!({ "line": line, "character": character })
}

pub fn range(start: Value, end: Value) -> Value {
    json!({ "start": start, "end": end })
}

/// The requests that NanoCaml answers about a document.
pub const METHODS: &[&str] = &[
    "textDocument/hover",
    "textDocument/definition",
    "textDocument/typeDefinition",
    "textDocument/references",
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/inlayHint",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/selectionRange",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/rangeFormatting",
    "textDocument/onTypeFormatting",
    "textDocument/documentHighlight",
    "textDocument/semanticTokens/full",
    "textDocument/semanticTokens/range",
    "textDocument/codeLens",
    "textDocument/codeAction",
    "nanocaml/scope",
    "nanocaml/results",
    "nanocaml/indentation",
    "nanocaml/derive",
    "nanocaml/step",
    "nanocaml/compare",
    "nanocaml/environment",
    "workspace/executeCommand",
];

/// Parameters that hold what any of [`METHODS`] needs.
pub fn any_request(uri: &str, selection: Value) -> Value {
    json!({
        "textDocument": { "uri": uri },
        "position": selection["start"],
        "range": selection,
        "positions": [selection["start"]],
        "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false },
        "ch": "\n",
        "newName": "renamed",
        // This client reads JSON by recursion, and only so deep.
        "depth": 50,
        "options": { "tabSize": 2, "insertSpaces": true },
        "command": "nanocaml.evaluate",
        "arguments": [{ "uri": uri, "range": selection }],
    })
}

/// A result, or a refusal such as that of a rename.
pub fn is_answer(reply: &Value) -> bool {
    const REQUEST_FAILED: i64 = -32803;
    reply["error"]["code"].as_i64().is_none_or(|code| code == REQUEST_FAILED)
}
