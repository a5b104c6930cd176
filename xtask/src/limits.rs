//! `cargo xtask limits`: extreme programs, through every command and request, under a memory cap.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, ensure};
use serde_json::{Value, json};
use xshell::Shell;

use crate::build::{self, Profile};
use crate::client::{Client, METHODS, any_request, position, range};

#[derive(clap::Args)]
pub struct Arguments {
    /// Try only the programs whose names hold this
    #[arg(default_value = "")]
    only: String,
}

const CAP_KIB: usize = 2 << 20;
const MAX_SECONDS: usize = 60;

/// `run` has no step limit of its own, so it gets one.
const COMMANDS: &[&[&str]] = &[
    &["eval"],
    &["run", "--fuel", "200000000"],
    &["check"],
    &["test"],
    &["fmt", "--check"],
    &["derive"],
    &["step"],
    &["compare"],
];

/// Each program, and whether `eval` is to reach a limit on it.
fn programs() -> Vec<(&'static str, String, bool)> {
    let numbered =
        |count: usize, piece: &dyn Fn(usize) -> String| (1..=count).map(piece).collect::<String>();
    let upto = "let rec upto n acc = if n = 0 then acc else upto (n - 1) (n :: acc)\n";
    vec![
        ("parentheses", format!("{}1{}", "(".repeat(300_000), ")".repeat(300_000)), true),
        ("sum", format!("1{}", " + 1".repeat(1_000_000)), true),
        ("loop", "(fun x -> x x) (fun x -> x x)".to_owned(), true),
        ("allocation", "let rec grow l = grow (l :: [l]) in grow []".to_owned(), true),
        ("doubling", "let rec double s = double (s ^ s) in double \"a\"".to_owned(), true),
        ("array", "Array.make 100_000_000_000 0".to_owned(), true),
        ("printing", "while true do print_string \"y\" done".to_owned(), true),
        ("cyclic-comparison", "let rec a = 1 :: a and b = 1 :: b in a = b".to_owned(), true),
        ("long-list", format!("List.length [{}]", numbered(100_000, &|n| format!("{n}; "))), false),
        ("nested-lets", format!("let x0 = 0 in\n{}x2000", numbered(2000, &|n| format!("let x{n} = x{} + 1 in\n", n - 1))), false),
        ("deep-recursion", "let rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum 500_000".to_owned(), false),
        ("million", format!("{upto};; upto 1_000_000 [] = upto 1_000_000 []"), false),
        ("cyclic-value", "let rec ones = 1 :: ones in ones".to_owned(), false),
        ("sharing", "type t = L | N of t * t;; let rec grow n t = if n = 0 then t else grow (n - 1) (N (t, t)) in grow 100 L".to_owned(), false),
        ("huge-type", format!("let f0 x = (x, x) in\n{}f8 1", numbered(8, &|n| format!("let f{n} x = f{0} (f{0} x) in\n", n - 1))), false),
    ]
}

pub fn limits(shell: &Shell, arguments: Arguments) -> anyhow::Result<()> {
    let binary = build::nanocaml(shell, Profile::Release)?;
    let folder = shell.create_temp_dir()?;
    for (name, text, reaches_limit) in
        programs().into_iter().filter(|it| it.0.contains(&arguments.only))
    {
        let file = folder.path().join(format!("{name}.ncaml"));
        // `test` needs something to check, right or wrong.
        shell.write_file(&file, format!("{text} (* => 0 *)"))?;
        print!("{name}:");
        let timed = |what: &str, work: &dyn Fn() -> anyhow::Result<()>| {
            let start = Instant::now();
            work().with_context(|| format!("{what} on {name}"))?;
            print!("  {what} {:.1} s", start.elapsed().as_secs_f64());
            anyhow::Ok(())
        };
        timed("result", &|| check_result(&binary, &file, reaches_limit))?;
        for command in COMMANDS {
            timed(command[0], &|| {
                finish(capped(&binary, command), &file, Stdio::null()).map(drop)
            })?;
        }
        timed("lsp", &|| ask_everything(&capped(&binary, &["lsp"]), &text))?;
        println!();
    }
    Ok(())
}

fn capped(binary: &Path, arguments: &[&str]) -> Vec<String> {
    let script = format!("ulimit -v {CAP_KIB} -t {MAX_SECONDS}; exec \"$@\"");
    let words = ["bash", "-c", &script, "bash", &binary.to_string_lossy()].map(str::to_owned);
    words.into_iter().chain(arguments.iter().map(|it| it.to_string())).collect()
}

/// Any end but status 0 or 1 is a failure.
fn finish(command: Vec<String>, file: &Path, stdout: Stdio) -> anyhow::Result<String> {
    let output = Command::new(&command[0]).args(&command[1..]).arg(file).stdout(stdout).output()?;
    let errors: String = String::from_utf8_lossy(&output.stderr).chars().take(500).collect();
    ensure!(matches!(output.status.code(), Some(0 | 1)), "{}\n{errors}", output.status);
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn check_result(binary: &Path, file: &Path, reaches_limit: bool) -> anyhow::Result<()> {
    let rows = finish(capped(binary, &["eval", "--json"]), file, Stdio::piped())?;
    let last: Value = serde_json::from_str(rows.lines().last().context("no result")?)?;
    let is_right =
        if reaches_limit { last["error"]["kind"] == "limit" } else { last["value"].is_string() };
    ensure!(is_right, "the error is {}", last["error"]);
    Ok(())
}

/// Sends every request at the start, in the middle and at the end of the last line.
fn ask_everything(server: &[String], text: &str) -> anyhow::Result<()> {
    const URI: &str = "file:///extreme.ncaml";
    let mut client = Client::start(server)?;
    client.open(URI, 1, text)?;
    client.wait_for(|it| {
        it["method"] == "nanocaml/didRun" && it["params"]["complete"] == json!(true)
    })?;
    let (line, last) = text.lines().enumerate().last().context("no text")?;
    for column in [0, last.len() / 2, last.len() - 1] {
        for method in METHODS {
            let (id, _) = client.send(
                method,
                any_request(URI, range(position(line, column), position(line, column))),
            )?;
            let (reply, _) = client
                .wait_for(|it| it["id"] == id && it.get("method").is_none())
                .context(*method)?;
            ensure!(crate::client::is_answer(&reply), "{method} failed: {}", reply["error"]);
        }
    }
    Ok(())
}
