//! `cargo xtask soak`: random edits, requests and cancellations over many documents at once.

mod traffic;

use std::collections::{HashMap, HashSet};

use anyhow::{Context, ensure};
use fastrand::Rng;
use serde_json::{Value, json};
use xshell::Shell;

use crate::bench::server_command;
use crate::build::{self, Profile};
use crate::client::{Client, is_answer, position};
use traffic::Document;

#[derive(clap::Args)]
pub struct Arguments {
    /// How many messages to send
    #[arg(long, default_value_t = 100_000)]
    messages: usize,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[arg(long, default_value = "release")]
    profile: Profile,
}

const DOCUMENTS: usize = 20;

/// How many requests may be open before the next message waits for a reply.
const MAX_OPEN: usize = 16;

const CANCELLED: i64 = -32800;
const CONTENT_MODIFIED: i64 = -32801;

/// What it takes to send a request again.
#[derive(Debug)]
struct Request {
    method: &'static str,
    range: Value,
    document: Document,
}

struct Soak {
    client: Client,
    documents: Vec<Document>,
    /// The requests without a reply so far.
    open: HashMap<u64, Request>,
    /// The latest diagnostics of each document.
    published: HashMap<String, Value>,
    finished_runs: HashSet<(String, u64)>,
    answered: usize,
    overtaken: usize,
}

pub fn soak(shell: &Shell, arguments: Arguments) -> anyhow::Result<()> {
    let server = server_command(&build::nanocaml(shell, arguments.profile)?);
    let mut random = Rng::with_seed(arguments.seed);
    let documents = (0..DOCUMENTS).map(|number| Document::new(number, &mut random)).collect();
    let mut soak = Soak::start(&server, documents)?;

    let mut memory = Vec::new();
    for sent in 1..=arguments.messages {
        soak.send_one(&mut random)?;
        if sent.is_multiple_of((arguments.messages / 10).max(1)) {
            soak.settle()?;
            memory.extend(soak.client.memory("VmRSS"));
        }
    }
    soak.settle()?;
    println!(
        "{} messages: {} requests answered, {} cancelled or overtaken",
        arguments.messages, soak.answered, soak.overtaken
    );
    println!("memory after each tenth, in MiB: {memory:.0?}");
    // One large answer raises a sample or two, and a leak raises them all.
    let (early, late) = (&memory[..memory.len() / 2], &memory[memory.len() * 7 / 10..]);
    let highest_early = early.iter().copied().fold(0.0, f64::max);
    let has_leaked = !late.is_empty() && late.iter().all(|it| *it > 1.1 * highest_early + 8.0);
    ensure!(!has_leaked, "memory keeps growing");

    let mut fresh = Soak::start(&server, soak.documents.clone())?;
    fresh.settle()?;
    for index in 0..DOCUMENTS {
        let (kept, opened) = (soak.state(index)?, fresh.state(index)?);
        let differing = kept.iter().zip(&opened).find(|(kept, opened)| kept != opened);
        ensure!(
            differing.is_none(),
            "a fresh open differs:\n{}\n{differing:#?}",
            soak.documents[index].text()
        );
    }
    println!("all {DOCUMENTS} documents are as after a fresh open");
    Ok(())
}

impl Soak {
    fn start(server: &[String], documents: Vec<Document>) -> anyhow::Result<Soak> {
        let mut client = Client::start(server)?;
        for document in &documents {
            client.open(&document.uri, document.version, &document.text())?;
        }
        let (open, published, finished_runs) = Default::default();
        Ok(Soak { client, documents, open, published, finished_runs, answered: 0, overtaken: 0 })
    }

    fn send_one(&mut self, random: &mut Rng) -> anyhow::Result<()> {
        let document = &mut self.documents[random.usize(..DOCUMENTS)];
        match random.u8(..100) {
            0..40 => {
                let (range, text) = document.edit(random);
                self.client.edit(&document.uri, document.version, range, &text)?;
            }
            40 => {
                document.version += 1;
                self.client.notify(
                    "textDocument/didClose",
                    json!({ "textDocument": { "uri": document.uri } }),
                )?;
                self.client.open(&document.uri, document.version, &document.text())?;
            }
            41..50 => {
                let latest = self.open.keys().max().copied().unwrap_or_default();
                self.client.notify("$/cancelRequest", json!({ "id": latest }))?;
            }
            _ => {
                let (method, params) = document.request(random);
                let request =
                    Request { method, range: params["range"].clone(), document: document.clone() };
                let (id, _) = self.client.send(method, params)?;
                self.open.insert(id, request);
            }
        }
        while self.open.len() > MAX_OPEN {
            self.receive()?;
        }
        Ok(())
    }

    fn receive(&mut self) -> anyhow::Result<()> {
        let (mut message, _) =
            self.client.receive().with_context(|| format!("still open: {:?}", self.open))?;
        let params = message["params"].take();
        let (uri, version) =
            (params["uri"].as_str().unwrap_or_default().to_owned(), params["version"].as_u64());
        match (message["method"].as_str(), version) {
            (Some("textDocument/publishDiagnostics"), Some(version)) => {
                let before =
                    self.published.insert(uri, params).and_then(|it| it["version"].as_u64());
                ensure!(
                    before <= Some(version),
                    "diagnostics of version {version} came after {before:?}"
                );
            }
            (Some("nanocaml/didRun"), Some(version)) if params["complete"] == true => {
                self.finished_runs.insert((uri, version));
            }
            (Some(_), _) => {}
            (None, _) => {
                let open = message["id"].as_u64().and_then(|id| self.open.remove(&id));
                let Request { method, range, document } =
                    open.with_context(|| format!("a reply that nobody waits for: {message}"))?;
                let version = document.version;
                let answered_for = message["result"]["version"].as_u64().unwrap_or(version);
                ensure!(answered_for == version, "{method} for version {version} got {message}");
                match message["error"]["code"].as_i64() {
                    _ if is_answer(&message) => self.answered += 1,
                    Some(CANCELLED | CONTENT_MODIFIED) => self.overtaken += 1,
                    _ => {
                        anyhow::bail!("{method} at {range} failed: {message}\n{}", document.text())
                    }
                }
            }
        }
        Ok(())
    }

    /// Waits for every reply, and for every document's run to end.
    fn settle(&mut self) -> anyhow::Result<()> {
        let has_run =
            |soak: &Soak, it: &Document| soak.finished_runs.contains(&(it.uri.clone(), it.version));
        while !self.open.is_empty()
            || !self.documents.iter().all(|document| has_run(self, document))
        {
            self.receive()?;
        }
        Ok(())
    }

    /// All that the server says of one document.
    fn state(&mut self, index: usize) -> anyhow::Result<Vec<Value>> {
        let document = &self.documents[index];
        let identifier = json!({ "uri": document.uri });
        let mut ask = |method, place| {
            let answer = self
                .client
                .request(method, json!({ "textDocument": identifier, "position": place }));
            answer.map(|(answer, _)| answer)
        };
        let mut state =
            vec![self.published[&document.uri].clone(), ask("nanocaml/results", Value::Null)?];
        state.push(ask("textDocument/semanticTokens/full", Value::Null)?["data"].take());
        for (line, text) in document.text().lines().enumerate() {
            for column in (0..text.len()).step_by(3) {
                state.push(ask("textDocument/hover", position(line, column))?);
            }
        }
        Ok(state)
    }
}
