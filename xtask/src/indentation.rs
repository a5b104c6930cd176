//! `cargo xtask indentation`: how many lines of formatted files get their indentation back.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use serde_json::{Value, json};
use xshell::{Shell, cmd};

use crate::build;
use crate::client::{Client, position, range};

/// `ocp-indent`'s settings that come closest to the formatter's style.
const NEAREST_STYLE: &str = "match_clause=4";

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of `.ml` files
    folder: PathBuf,
    /// How many files to take, evenly spaced in the order of their paths
    #[arg(long, default_value_t = 200)]
    files: usize,
    /// Print each line that is typed into the wrong column
    #[arg(long)]
    misses: bool,
    /// How to build the server
    #[arg(long, value_enum, default_value = "release")]
    profile: build::Profile,
}

pub fn measure(shell: &Shell, arguments: Arguments) -> anyhow::Result<()> {
    let binary = build::nanocaml(shell, arguments.profile)?;
    let client = Client::start(&[binary.display().to_string(), "lsp".to_owned()])?;
    let mut editor = Editor { client, uri: String::new(), version: 0, lines: Vec::new() };
    let methods = [
        "NanoCaml, typed key by key".to_owned(),
        "NanoCaml, the whole file at once".to_owned(),
        "ocp-indent".to_owned(),
        format!("ocp-indent -c {NEAREST_STYLE}"),
    ];
    let (mut total, mut right) = (0, [0; 4]);
    let paths = sample(&arguments.folder, arguments.files)?;
    for path in &paths {
        let source = String::from_utf8_lossy(&shell.read_binary_file(path)?).into_owned();
        let formatting =
            cmd!(shell, "{binary} fmt -").stdin(source).ignore_status().ignore_stderr();
        let formatted = formatting.read()?.replace('\r', "");
        let flat: String = formatted.lines().map(|it| format!("{}\n", it.trim_start())).collect();
        let ocp_indent = |style: &str| cmd!(shell, "ocp-indent -c {style}").stdin(&flat).read();
        let attempts = [
            editor.type_in(&flat)?,
            editor.indent_at_once(&flat)?,
            ocp_indent("normal").context("on Debian, install ocp-indent")?,
            ocp_indent(NEAREST_STYLE)?,
        ];
        total += formatted.lines().filter(|line| !line.trim().is_empty()).count();
        for (index, attempt) in attempts.iter().enumerate() {
            for (number, (wanted, got)) in formatted.lines().zip(attempt.lines()).enumerate() {
                if wanted.trim().is_empty() {
                    continue;
                }
                if wanted.trim_end() == got.trim_end() {
                    right[index] += 1;
                } else if arguments.misses && index == 0 {
                    println!("{}:{}\n-{wanted}\n+{got}", path.display(), number + 1);
                }
            }
        }
    }
    println!("{} files, {total} lines that are not blank", paths.len());
    for (method, right) in methods.iter().zip(right) {
        println!("{:5.1}%  {method}", 100.0 * right as f64 / total as f64);
    }
    Ok(())
}

fn sample(folder: &Path, count: usize) -> anyhow::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|it| it == "ml") {
            paths.push(path);
        }
    }
    ensure!(!paths.is_empty(), "{} has no `.ml` files", folder.display());
    let count = count.min(paths.len());
    Ok((0..count).map(|index| paths[index * paths.len() / count].clone()).collect())
}

/// An editor that indents nothing by itself.
struct Editor {
    client: Client,
    uri: String,
    version: u64,
    lines: Vec<String>,
}

impl Editor {
    fn type_in(&mut self, text: &str) -> anyhow::Result<String> {
        let options = &self.client.capabilities["documentOnTypeFormattingProvider"];
        let more = options["moreTriggerCharacter"].as_array().into_iter().flatten();
        let triggers: String =
            more.chain([&options["firstTriggerCharacter"]]).filter_map(Value::as_str).collect();
        self.open("")?;
        // The server needs to hear of the keys only when it is asked about one.
        for keys in text.split_inclusive(|key| triggers.contains(key)) {
            let end = self.end();
            self.edit(range(end.clone(), end), keys)?;
            let mut pieces = keys.split('\n');
            self.lines.last_mut().context("no line")?.extend(pieces.next());
            self.lines.extend(pieces.map(str::to_owned));
            let params = json!({
                "textDocument": { "uri": self.uri },
                "position": self.end(),
                "ch": keys.chars().last(),
                "options": { "tabSize": 2, "insertSpaces": true },
            });
            let (edits, _) = self.client.request("textDocument/onTypeFormatting", params)?;
            for edit in edits.as_array().into_iter().flatten() {
                let space = edit["newText"].as_str().context("an edit has no text")?;
                self.edit(edit["range"].clone(), space)?;
                self.indent(&edit["range"]["start"]["line"], space)?;
            }
        }
        self.close()
    }

    fn indent_at_once(&mut self, text: &str) -> anyhow::Result<String> {
        self.open(text)?;
        let all = range(position(0, 0), self.end());
        let params = json!({ "textDocument": { "uri": self.uri }, "range": all });
        let (lines, _) = self.client.request("nanocaml/indentation", params)?;
        for line in lines.as_array().into_iter().flatten() {
            let column = line["column"].as_u64().context("a line has no column")?;
            self.indent(&line["line"], &" ".repeat(column as usize))?;
        }
        self.close()
    }

    fn open(&mut self, text: &str) -> anyhow::Result<()> {
        self.version += 1;
        self.uri = format!("file:///typed/{}.ml", self.version);
        self.lines = text.split('\n').map(str::to_owned).collect();
        self.client.open(&self.uri, self.version, text).map(drop)
    }

    fn close(&mut self) -> anyhow::Result<String> {
        let params = json!({ "textDocument": { "uri": self.uri } });
        self.client.notify("textDocument/didClose", params)?;
        Ok(self.lines.join("\n"))
    }

    fn edit(&mut self, range: Value, text: &str) -> anyhow::Result<()> {
        self.version += 1;
        self.client.edit(&self.uri, self.version, range, text).map(drop)
    }

    fn indent(&mut self, line: &Value, space: &str) -> anyhow::Result<()> {
        let line = line.as_u64().and_then(|line| self.lines.get_mut(line as usize));
        let line = line.context("an edit is outside the text")?;
        *line = format!("{space}{}", line.trim_start());
        Ok(())
    }

    fn end(&self) -> Value {
        let last = self.lines.last().map_or(0, |line| line.encode_utf16().count());
        position(self.lines.len() - 1, last)
    }
}
