//! `nanocaml run` against `ocamlc`'s bytecode, and the server's recording run against `nanocaml run`.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::ensure;
use serde_json::json;
use xshell::Shell;

use super::{Timings, milliseconds, percentile, server_command, time};
use crate::client::Client;

const ROUNDS: usize = 9;

pub fn measure(shell: &Shell, binary: &Path, folder: &Path) -> anyhow::Result<()> {
    println!("\n| Program | Bytecode | `run` | `run` ÷ bytecode | Recording ÷ `run` |");
    println!("| --- | --: | --: | --: | --: |");
    let mut ratios = Vec::new();
    for source in shell.read_dir("xtask/bench")? {
        let name = source.file_name().unwrap_or_default();
        let (copy, bytecode) = (folder.join(name), folder.join("program.byte"));
        shell.copy_file(&source, &copy)?;
        time(Command::new("ocamlc").arg(&copy).arg("-o").arg(&bytecode))?;
        let (expected, _) = time(&mut Command::new(&bytecode))?;
        let checked = |(output, elapsed): (String, Duration)| {
            ensure!(output == expected, "{name:?} printed {output:?}, and OCaml {expected:?}");
            Ok(milliseconds(elapsed))
        };
        // The three take turns, so that a slow spell of the machine falls on each of them.
        let round = |_| {
            let theirs = checked(time(&mut Command::new(&bytecode))?)?;
            let ours = checked(time(Command::new(binary).arg("run").arg(&copy))?)?;
            let recording = checked(run_in_server(binary, &shell.read_file(&copy)?)?)?;
            Ok([theirs, ours, ours / theirs, recording / ours])
        };
        let rounds = (0..ROUNDS).map(round).collect::<anyhow::Result<Vec<_>>>()?;
        let [theirs, ours, speed, overhead] = std::array::from_fn(|column| {
            percentile(rounds.iter().map(|round| round[column]).collect(), 50)
        });
        println!(
            "| `{}` | {theirs:.0} ms | {ours:.0} ms | {speed:.2} | {overhead:.2} |",
            name.display()
        );
        ratios.push([speed, overhead]);
    }
    let mean = |column: usize| {
        ratios.iter().map(|it| it[column]).product::<f64>().powf(1.0 / ratios.len() as f64)
    };
    println!("| Geometric mean | | | {:.2} | {:.2} |", mean(0), mean(1));

    for program in ["1", r#"Printf.sprintf "%d" (List.length [1])"#] {
        let start =
            Timings::of(40, |_| Ok(time(Command::new(binary).args(["eval", "-e", program]))?.1))?;
        println!(
            "\n`nanocaml eval -e '{program}'`: median {:.1} ms, 95th percentile {:.1} ms",
            start.median(),
            start.percentile(95)
        );
    }
    Ok(())
}

/// What the program printed, and the time from opening it to the end of its run.
fn run_in_server(binary: &Path, program: &str) -> anyhow::Result<(String, Duration)> {
    const URI: &str = "file:///program.ml";
    let mut client = Client::start(&server_command(binary))?;
    let sent = client.open(URI, 1, &format!("(* nanocaml: fuel=100_000_000_000 *)\n{program}"))?;
    let (_, received) = client
        .wait_for(|it| it["method"] == "nanocaml/didRun" && it["params"]["complete"] == true)?;
    let (results, _) =
        client.request("nanocaml/results", json!({ "textDocument": { "uri": URI } }))?;
    let phrases = results["phrases"].as_array().into_iter().flatten();
    Ok((phrases.filter_map(|phrase| phrase["output"].as_str()).collect(), received - sent))
}
