//! Runs a program on each side, and reads what it gave.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, ensure};
use serde::Deserialize;
use wait_timeout::ChildExt;

pub const PROGRAM: &str = "program.ml";

/// What OCaml made of a phrase, or of several that share a line.
#[derive(Debug, Default)]
pub struct Phrase {
    pub first_line: usize,
    pub last_line: usize,
    pub output: String,
    /// The toplevel's lines for values and exceptions, or `Refused`.
    pub answers: Vec<String>,
    /// False if it ran out of time or called `exit`.
    pub is_finished: bool,
}

/// A line of `nanocaml eval --json`.
#[derive(Debug, Deserialize)]
pub struct Row {
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub value: Option<String>,
    pub output: Option<String>,
    pub error: Option<RowError>,
    pub line: usize,
}

#[derive(Debug, Deserialize)]
pub struct RowError {
    pub kind: String,
    pub code: String,
    pub message: String,
}

pub fn of_ocaml(folder: &Path, limit: Duration) -> anyhow::Result<Vec<Phrase>> {
    fs::write(folder.join("driver.ml"), include_str!("driver.ml"))?;
    let mut command = Command::new("ocaml");
    let text = run(command.args(["-w", "-a", "-alert", "-all", "driver.ml"]), folder, limit)?;
    let mut parts = text.split("\0\x01");
    let complaint = parts.next().unwrap_or_default();
    ensure!(complaint.is_empty(), "`ocaml` cannot run the driver:\n{complaint}");

    let mut phrases: Vec<Phrase> = Vec::new();
    for part in parts {
        let (lines, rest) = part.split_once("\0\x02").context("the driver's output is cut")?;
        let (first, last) = lines.split_once(' ').context("the driver gave no lines")?;
        let first_line = first.parse()?;
        let earlier = phrases.pop_if(|earlier| earlier.last_line >= first_line);
        let mut phrase = earlier.unwrap_or(Phrase { first_line, ..Phrase::default() });
        let (output, answer) = rest.split_once("\0\x03").unwrap_or((rest, ""));
        let starts = ["val ", "- : ", "Exception: ", "Stack overflow", "Refused"];
        let is_result = |line: &&str| starts.iter().any(|start| line.starts_with(start));
        phrase.answers.extend(answer.lines().filter(is_result).map(str::to_owned));
        phrase.output.push_str(output);
        (phrase.last_line, phrase.is_finished) = (last.parse()?, output.len() < rest.len());
        phrases.push(phrase);
    }
    Ok(phrases)
}

/// A crash or a run that is cut short leaves rows out, which shows as a disagreement.
pub fn of_nanocaml(binary: &Path, folder: &Path, limit: Duration) -> anyhow::Result<Vec<Row>> {
    let text = run(Command::new(binary).args(["eval", "--json", PROGRAM]), folder, limit)?;
    Ok(text.lines().map_while(|line| serde_json::from_str(line).ok()).collect())
}

/// All that `command` prints on its two streams within the limit.
fn run(command: &mut Command, folder: &Path, limit: Duration) -> anyhow::Result<String> {
    let path = folder.join("printed");
    let printed = File::create(&path)?;
    command.current_dir(folder).stdin(Stdio::null()).stdout(printed.try_clone()?).stderr(printed);
    let program = command.get_program().display().to_string();
    let mut child = command.spawn().with_context(|| format!("cannot start `{program}`"))?;
    if child.wait_timeout(limit)?.is_none() {
        child.kill()?;
        child.wait()?;
    }
    Ok(String::from_utf8_lossy(&fs::read(path)?).into_owned())
}
