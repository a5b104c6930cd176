//! How quickly a server answers, against the time that `ocamlc -i` takes on the same file.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use super::{Timings, time};
use crate::client::{Client, position, range};

/// The time between two keystrokes of a quick typist.
const KEYSTROKE: Duration = Duration::from_millis(100);

/// What a `+` is turned into, for a syntax error, an unbound operator and a type error.
const SLIPS: [&str; 3] = [")", "%", "^"];

pub fn measure(
    server: &[String],
    folder: &Path,
    files: Vec<(String, String)>,
) -> anyhow::Result<()> {
    println!("| File | Operation | Median | 95th percentile | Times faster than `ocamlc -i` |");
    println!("| --- | --- | --: | --: | --: |");
    for (name, text) in files {
        let path = folder.join("latency.ml");
        std::fs::write(&path, &text)?;
        let rounds = if text.lines().count() > 50_000 { 1 } else { 5 };
        // OCaml's own stack can overflow on a very long phrase.
        let baseline =
            Timings::of(rounds, |_| Ok(time(Command::new("ocamlc").arg("-i").arg(&path))?.1)).ok();
        let report = |operation: &str, timings: &Timings| {
            let ratio =
                baseline.as_ref().map(|it| format!("{:.1}×", it.median() / timings.median()));
            let (median, slow) = (timings.median(), timings.percentile(95));
            println!(
                "| {name} | {operation} | {median:.2} ms | {slow:.2} ms | {} |",
                ratio.unwrap_or_default()
            );
        };
        baseline.iter().for_each(|baseline| report("`ocamlc -i`", baseline));

        let uri = format!("file://{}", path.display());
        report("Open", &Timings::of(rounds, |_| Ok(File::open(server, &uri, &text)?.1))?);
        let (mut file, _) = File::open(server, &uri, &text)?;
        for (place, percent) in [("top", 0), ("middle", 50), ("end", 98)] {
            let plus = file.find(" + ", percent)?;
            report(&format!("Edit, {place}"), &Timings::of(18, |round| file.slip(plus, round))?);
        }
        report("New first phrase", &Timings::of(10, |round| file.add_phrase(round))?);
        // Each request is at a new place, so that none is answered from the one before.
        let names: Vec<_> =
            (30..70).map(|percent| file.find(" step_", percent)).collect::<Result<_, _>>()?;
        report("Hover", &Timings::of(names.len(), |round| file.hover(names[round]))?);
        report("Completion", &Timings::of(names.len(), |round| file.complete(names[round]))?);
        let plus = file.find(" + ", 50)?;
        let after_edit = |round| file.slip(plus, round).and_then(|_| file.hover(names[round]));
        report("Hover straight after an edit", &Timings::of(6, after_edit)?);
        if let Some(peak) = file.client.memory("VmHWM") {
            println!("| {name} | Peak memory | {peak:.0} MiB | | |");
        }
    }
    Ok(())
}

struct File<'a> {
    client: Client,
    uri: &'a str,
    text: &'a str,
    version: u64,
}

/// A line and a column.
type Place = (usize, usize);

impl<'a> File<'a> {
    /// Also returns the time until the first diagnostics.
    fn open(
        server: &[String],
        uri: &'a str,
        text: &'a str,
    ) -> anyhow::Result<(File<'a>, Duration)> {
        let mut file = File { client: Client::start(server)?, uri, text, version: 1 };
        let sent = file.client.open(uri, file.version, text)?;
        let (errors, received) = file.errors()?;
        ensure!(errors.is_empty(), "the file is well typed, but got {errors:?}");
        Ok((file, received - sent))
    }

    /// Just past the space that `needle` starts with, in the first line that uses it from `percent`
    /// of the file on, or else in the last one.
    fn find(&self, needle: &str, percent: usize) -> anyhow::Result<Place> {
        let used = |(line, text): (usize, &str)| {
            let column = text.rfind(needle).filter(|column| !text[..*column].ends_with("let"))?;
            Some((line, column + 1))
        };
        let places: Vec<_> = self.text.lines().enumerate().filter_map(used).collect();
        let first_line = self.text.lines().count() * percent / 100;
        places
            .iter()
            .find(|(line, _)| *line >= first_line)
            .or(places.last())
            .copied()
            .context("the file is too short")
    }

    /// The errors of the current version. A server that gives no version is taken at its word.
    fn errors(&mut self) -> anyhow::Result<(Vec<Value>, std::time::Instant)> {
        let version = self.version;
        let (mut message, received) = self.client.wait_for(|it| {
            it["method"] == "textDocument/publishDiagnostics"
                && it["params"]["version"].as_u64().is_none_or(|it| it == version)
        })?;
        let mut errors: Vec<Value> =
            serde_json::from_value(message["params"]["diagnostics"].take())?;
        errors.retain(|diagnostic| diagnostic["severity"] == 1);
        Ok((errors, received))
    }

    /// Even rounds make a slip, and odd rounds mend it.
    fn slip(&mut self, (line, column): Place, round: usize) -> anyhow::Result<Duration> {
        std::thread::sleep(KEYSTROKE);
        let slip = round.is_multiple_of(2).then_some(SLIPS[round / 2 % SLIPS.len()]);
        self.version += 1;
        let replaced = range(position(line, column), position(line, column + 1));
        let sent = self.client.edit(self.uri, self.version, replaced, slip.unwrap_or("+"))?;
        let (errors, received) = self.errors()?;
        ensure!(
            errors.is_empty() == slip.is_none(),
            "after {slip:?} on line {line}, got {errors:?}"
        );
        Ok(received - sent)
    }

    /// Even rounds insert a line at the top, and odd rounds remove it.
    fn add_phrase(&mut self, round: usize) -> anyhow::Result<Duration> {
        std::thread::sleep(KEYSTROKE);
        let (end, text) = if round.is_multiple_of(2) { (0, "let first = 0\n") } else { (1, "") };
        self.version += 1;
        let replaced = range(position(0, 0), position(end, 0));
        let sent = self.client.edit(self.uri, self.version, replaced, text)?;
        let (errors, received) = self.errors()?;
        ensure!(errors.is_empty(), "a new first phrase gave {errors:?}");
        Ok(received - sent)
    }

    fn ask(&mut self, method: &str, (line, column): Place) -> anyhow::Result<(String, Duration)> {
        let params =
            json!({ "textDocument": { "uri": self.uri }, "position": position(line, column) });
        let (answer, elapsed) = self.client.request(method, params)?;
        Ok((answer.to_string(), elapsed))
    }

    fn hover(&mut self, name: Place) -> anyhow::Result<Duration> {
        let (answer, elapsed) = self.ask("textDocument/hover", name)?;
        ensure!(answer.contains("int"), "the hover has no type: {answer}");
        Ok(elapsed)
    }

    fn complete(&mut self, (line, column): Place) -> anyhow::Result<Duration> {
        let (answer, elapsed) =
            self.ask("textDocument/completion", (line, column + "step".len()))?;
        ensure!(answer.contains("step_"), "the completions lack the names in scope: {answer}");
        Ok(elapsed)
    }
}
