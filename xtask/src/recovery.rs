//! `cargo xtask recovery`: how many syntax errors beginners' phrases get, by whether OCaml parses them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use serde_json::Value;
use xshell::{Shell, cmd};

use crate::build;

/// Prints the name of each file in a folder that OCaml's parser refuses.
const PARSER: &str = r#"
let () =
  ignore (Warnings.parse_options false "-a");
  let folder = Sys.argv.(1) in
  Sys.readdir folder |> Array.iter (fun name ->
    let channel = open_in_bin (Filename.concat folder name) in
    (try ignore (Parse.use_file (Lexing.from_channel channel)) with _ -> print_endline name);
    close_in channel)
"#;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of `.json` logs, whose lines each hold phrases as `ocaml[].in`
    folder: PathBuf,
    /// Print each phrase that gets another number of syntax errors than it should
    #[arg(long)]
    misses: bool,
    /// Measure this binary, and build none
    #[arg(long)]
    binary: Option<PathBuf>,
}

pub fn measure(shell: &Shell, arguments: Arguments) -> anyhow::Result<()> {
    let binary = match arguments.binary {
        Some(binary) => std::path::absolute(binary)?,
        None => build::nanocaml(shell, build::Profile::Release)?,
    };
    let phrases = read_phrases(&arguments.folder)?;
    let scratch = tempfile::tempdir()?;
    let written = scratch.path().join("written");
    let ended = scratch.path().join("ended");
    for (name, phrase) in &phrases {
        shell.write_file(written.join(name), phrase)?;
    }
    let script = scratch.path().join("parser.ml");
    shell.write_file(&script, PARSER)?;
    let refused = cmd!(shell, "ocaml -I +compiler-libs ocamlcommon.cma {script} {written}");
    let refused = refused.read().context("this needs OCaml with its compiler-libs")?;
    let refused: BTreeSet<_> = refused.lines().collect();
    ensure!(!refused.is_empty(), "OCaml parses every phrase");
    for name in &refused {
        shell.write_file(ended.join(name), format!("{};;", phrases[*name]))?;
    }

    let found = check(shell, &binary, &written)?;
    let found_when_ended = check(shell, &binary, &ended)?;
    let count = |found: &BTreeMap<String, usize>, is_wanted: fn(Option<&usize>) -> bool| {
        let count = refused.iter().filter(|name| is_wanted(found.get(**name))).count();
        format!("{count:6} ({:4.1}%)", 100.0 * count as f64 / refused.len() as f64)
    };
    println!("{} phrases that OCaml cannot parse", refused.len());
    println!("{}  get one syntax error", count(&found, |it| it == Some(&1)));
    println!("{}  get one with `;;` added", count(&found_when_ended, |it| it == Some(&1)));
    println!("{}  get more", count(&found, |it| it > Some(&1)));
    println!("{}  get only another kind", count(&found, |it| it == Some(&0)));
    println!("{}  get no diagnostic", count(&found, |it| it.is_none()));
    let blamed = found.iter().filter(|(name, errors)| **errors > 0 && !refused.contains(&***name));
    println!("{} phrases that OCaml can parse", phrases.len() - refused.len());
    println!("{:6}  get a syntax error", blamed.count());

    if arguments.misses {
        for (name, phrase) in &phrases {
            let errors = found.get(name).copied().unwrap_or(0);
            let wanted = usize::from(refused.contains(name.as_str()));
            if errors != wanted {
                println!("\n(* {errors} syntax errors, not {wanted} *)\n{phrase}");
            }
        }
    }
    Ok(())
}

/// The distinct phrases of the logs, each under the name of a file to hold it.
fn read_phrases(folder: &Path) -> anyhow::Result<BTreeMap<String, String>> {
    let mut phrases = BTreeSet::new();
    let mut logs = 0;
    for entry in walkdir::WalkDir::new(folder) {
        let path = entry?.into_path();
        if path.extension().is_none_or(|it| it != "json") {
            continue;
        }
        logs += 1;
        for line in String::from_utf8_lossy(&std::fs::read(&path)?).lines() {
            let event: Value =
                serde_json::from_str(line).with_context(|| format!("in {}", path.display()))?;
            let inputs = event["ocaml"].as_array().into_iter().flatten();
            phrases.extend(inputs.filter_map(|it| it["in"].as_str()).map(str::to_owned));
        }
    }
    ensure!(!phrases.is_empty(), "{} has no logs with phrases", folder.display());
    println!("{logs} logs, {} distinct phrases", phrases.len());
    Ok((0..).map(|index| format!("{index}.ml")).zip(phrases).collect())
}

/// The number of syntax errors in each file of `folder` that gets any diagnostic.
fn check(shell: &Shell, binary: &Path, folder: &Path) -> anyhow::Result<BTreeMap<String, usize>> {
    let output = cmd!(shell, "{binary} check --json {folder}").ignore_status().output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(matches!(output.status.code(), Some(0 | 1)), "`check` failed: {complaint}");
    let mut errors = BTreeMap::new();
    for line in String::from_utf8(output.stdout)?.lines() {
        let row: Value = serde_json::from_str(line)?;
        let file = row["file"].as_str().and_then(|it| Path::new(it).file_name());
        let name = file.context("a row names no file")?.to_string_lossy().into_owned();
        let is_syntax_error = row["kind"] == "syntax" && row["severity"] == "error";
        *errors.entry(name).or_default() += usize::from(is_syntax_error);
    }
    Ok(errors)
}
