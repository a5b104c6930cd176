//! `cargo xtask limits`: extreme programs, through every command and request, under a memory cap.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, ensure};
use serde_json::{Value, json};
use xshell::Shell;

use crate::build::{self, Profile};
use crate::client::{Client, METHODS, any_request, is_answer, position, range};

#[derive(clap::Args)]
pub struct Arguments {
    /// Try only the programs whose names hold this
    #[arg(default_value = "")]
    only: String,
}

const CAP_KIB: usize = 2 << 20;

/// Processor time for one command, and for a server that is sent every request.
const COMMAND_SECONDS: usize = 60;
const SERVER_SECONDS: usize = 300;

/// The commands that print no value. `run` has no step limit of its own, so it gets one.
const QUIET_COMMANDS: &[&str] = &["run --fuel 200000000", "check", "test", "fmt --check"];

const DYNAMIC: &str = "--scope dynamic";
const BY_NAME: &str = "--strategy name";
const BY_NEED: &str = "--strategy need";
const NORMAL: &str = "--strategy normal";
const SEMANTICS: &[&str] = &["", "--model subst", "--desugar", DYNAMIC, BY_NAME, BY_NEED, NORMAL];

struct Program {
    name: &'static str,
    text: String,
    /// None if it is to reach a limit.
    answer: Option<Answer>,
}

/// A text that ends in `...` stands for any that begins so.
struct Answer {
    value: String,
    /// The same value as the rules write it.
    term: String,
    /// The semantics under which it is another program, which only has to end.
    exempt: &'static [&'static str],
}

fn programs() -> Vec<Program> {
    let fails = |name, text: &str| Program { name, text: text.to_owned(), answer: None };
    let works = |name, text: &str, [value, term]: [&str; 2], exempt| Program {
        answer: Some(Answer { value: value.to_owned(), term: term.to_owned(), exempt }),
        ..fails(name, text)
    };
    let numbered =
        |count: usize, piece: &dyn Fn(usize) -> String| (1..=count).map(piece).collect::<String>();
    let items = numbered(100_000, &|n| format!("{n}; "));
    let lets = numbered(2000, &|n| format!("let x{n} = x{} + 1 in\n", n - 1));
    let doublings = numbered(8, &|n| format!("let f{n} x = f{0} (f{0} x) in\n", n - 1));
    let sum = "let rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum 500_000";
    let upto = "let rec upto n acc = if n = 0 then acc else upto (n - 1) (n :: acc)\n";
    let grow = "type t = L | N of t * t;;\nlet rec grow n t = if n = 0 then t else grow (n - 1) (N (t, t)) in grow 100 L";
    let tree = format!("{}L, L), N (L, L)), ...", "N (".repeat(100));
    let pairs = format!("{}1, 1), (1, 1)), ...", "(".repeat(256));
    // Without sharing, these take quadratic or exponential time. Under dynamic scope a curried
    // function loses its first argument, and by need `acc` is a chain of a million delayed cells.
    vec![
        fails("parentheses", &format!("{}1{}", "(".repeat(300_000), ")".repeat(300_000))),
        fails("sum", &format!("1{}", " + 1".repeat(1_000_000))),
        fails("loop", "(fun x -> x x) (fun x -> x x)"),
        fails("counting", "let rec count n = count (n + 1) in count 0"),
        fails("no-base-case", "let rec sum n = n + sum (n - 1) in sum 10"),
        fails("allocation", "let rec grow l = grow (l :: [l]) in grow []"),
        fails("doubling", "let rec double s = double (s ^ s) in double \"a\""),
        fails("doubling-list", "let rec double l = double (l @ l) in double [1]"),
        fails("array", "Array.make 100_000_000_000 0"),
        fails("printing", "while true do print_string \"y\" done"),
        fails("cyclic-comparison", "let rec a = 1 :: a and b = 1 :: b in a = b"),
        works("long-list", &format!("List.length [{items}]"), ["100000"; 2], &[]),
        works("nested-lets", &format!("let x0 = 0 in\n{lets}x2000"), ["2000"; 2], &[]),
        works("deep-recursion", sum, ["125000250000"; 2], &[BY_NAME, NORMAL]),
        works(
            "million",
            &format!("{upto};; upto 1_000_000 [] = upto 1_000_000 []"),
            ["true"; 2],
            &[DYNAMIC, BY_NAME, BY_NEED, NORMAL],
        ),
        works(
            "cyclic-value",
            "let rec ones = 1 :: ones in ones",
            ["[1; <cycle>]", "1 :: ones"],
            &[],
        ),
        works("sharing", grow, [&tree; 2], &[DYNAMIC, BY_NAME, NORMAL]),
        works(
            "huge-type",
            &format!("let f0 x = (x, x) in\n{doublings}f8 1"),
            [&pairs; 2],
            &[BY_NAME, NORMAL],
        ),
    ]
}

pub fn limits(shell: &Shell, arguments: Arguments) -> anyhow::Result<()> {
    let binary = build::nanocaml(shell, Profile::Release)?;
    let (folder, mut failures) = (shell.create_temp_dir()?, 0);
    for program in programs().iter().filter(|it| it.name.contains(&arguments.only)) {
        let file = folder.path().join(format!("{}.ncaml", program.name));
        // `test` needs something to check, right or wrong.
        shell.write_file(&file, format!("{} (* => 0 *)", program.text))?;
        let trial = Trial { binary: &binary, file: &file, program };
        let mut timed = |what: &str, work: &dyn Fn() -> anyhow::Result<()>| {
            let (start, result) = (Instant::now(), work());
            let error = result.err().map(|it| format!("  FAILED: {it:#}"));
            failures += usize::from(error.is_some());
            let (seconds, error) = (start.elapsed().as_secs_f64(), error.unwrap_or_default());
            println!("{:18} {what:24} {seconds:5.1} s{error}", program.name);
        };
        for flags in SEMANTICS {
            timed(&format!("eval {flags}"), &|| trial.eval(flags));
        }
        for command in QUIET_COMMANDS {
            timed(command, &|| trial.finish(command).map(drop));
        }
        timed("derive", &|| trial.text("derive"));
        timed("derive --json", &|| trial.derive_json());
        timed("step", &|| trial.text("step"));
        timed("step --last", &|| trial.text("step --last"));
        timed("step --json", &|| program.check_steps(&trial.json("step")?));
        timed("compare --json", &|| program.check_runs(&trial.json("compare")?));
        timed("lsp", &|| trial.serve());
    }
    ensure!(failures == 0, "{failures} of the checks failed");
    Ok(())
}

impl Program {
    /// `found` and `error` are those of one result. With `is_term`, the rules wrote it.
    fn check(&self, found: &Value, error: &Value, is_term: bool) -> anyhow::Result<()> {
        let Some(answer) = &self.answer else {
            ensure!(error["kind"] == "limit", "the error is {error}");
            return Ok(());
        };
        ensure!(error.is_null(), "the error is {error}");
        let (found, expected) = (
            found.as_str().context("no answer")?,
            if is_term { &answer.term } else { &answer.value },
        );
        let is_right =
            expected.strip_suffix("...").map_or(found == expected, |it| found.starts_with(it));
        ensure!(is_right, "the answer is {found:.200}");
        Ok(())
    }

    fn is_exempt(&self, flags: &str) -> bool {
        self.answer.as_ref().is_some_and(|answer| answer.exempt.contains(&flags))
    }

    /// Each step must be listed, or counted as left out.
    fn check_steps(&self, steps: &[Value]) -> anyhow::Result<()> {
        let last = steps.last().context("no steps")?;
        let taken = |step: &Value| {
            step["omitted"].as_u64().unwrap_or_default() + u64::from(step["rule"].is_string())
        };
        ensure!(last["number"] == steps.iter().map(taken).sum::<u64>(), "steps are missing");
        self.check(&last["term"], &last["error"], true)
    }

    fn check_runs(&self, runs: &[Value]) -> anyhow::Result<()> {
        ensure!(runs.len() == 12, "there are {} runs", runs.len());
        for run in runs {
            let flags = ["scope", "strategy"]
                .map(|name| format!("--{name} {}", run[name].as_str().unwrap_or_default()));
            if !flags.iter().any(|it| self.is_exempt(it)) {
                self.check(&run["value"], &run["error"], false).context(flags.join(" "))?;
            }
        }
        Ok(())
    }
}

struct Trial<'a> {
    binary: &'a Path,
    file: &'a Path,
    program: &'a Program,
}

impl Trial<'_> {
    fn capped(&self, command: &str, seconds: usize) -> Vec<String> {
        let script = format!("ulimit -v {CAP_KIB} -t {seconds}; exec \"$@\"");
        let words =
            ["bash", "-c", &script, "bash", &self.binary.to_string_lossy()].map(str::to_owned);
        words.into_iter().chain(command.split_whitespace().map(str::to_owned)).collect()
    }

    /// Whether it succeeded, its output and its errors. Any end but status 0 or 1 is a failure.
    fn finish(&self, command: &str) -> anyhow::Result<(bool, String, String)> {
        let words = self.capped(command, COMMAND_SECONDS);
        let output = Command::new(&words[0]).args(&words[1..]).arg(self.file).output()?;
        let [text, errors] =
            [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it).into_owned());
        ensure!(matches!(output.status.code(), Some(0 | 1)), "{}\n{errors:.500}", output.status);
        Ok((output.status.success(), text, errors))
    }

    fn json(&self, command: &str) -> anyhow::Result<Vec<Value>> {
        let (_, text, _) = self.finish(&format!("{command} --json"))?;
        Ok(text.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
    }

    fn eval(&self, flags: &str) -> anyhow::Result<()> {
        let row = self.json(&format!("eval {flags}"))?.pop().context("no result")?;
        match self.program.is_exempt(flags) {
            true => Ok(()),
            false => self.program.check(&row["value"], &row["error"], false),
        }
    }

    fn derive_json(&self) -> anyhow::Result<()> {
        // `serde_json` reads only so deep.
        let root = self.json("derive --depth 50")?.pop().context("no derivation")?;
        self.program.check(&root["value"], &root["error"], false)
    }

    /// The answer ends the first line of a derivation, and is the last term of a reduction.
    fn text(&self, command: &str) -> anyhow::Result<()> {
        let (is_success, text, errors) = self.finish(command)?;
        if self.program.answer.is_none() {
            let has_limit = ["-limit]", "[stack-overflow]"].iter().any(|it| errors.contains(it));
            ensure!(!is_success && has_limit, "no limit is named in {errors:.200}");
            return Ok(());
        }
        ensure!(is_success, "{errors:.200}");
        let is_term = |line: &&str| {
            !line.trim_start().starts_with(['~', '^']) && !line.trim_start().starts_with("(* ")
        };
        let found = match command {
            "derive" => {
                text.lines().next().and_then(|it| it.split(" ==> ").nth(1)?.split("   ").next())
            }
            _ => text.lines().rfind(is_term).and_then(|it| it.rsplit(" → ").next()),
        };
        self.program.check(&json!(found.map(str::trim)), &Value::Null, true)
    }

    /// Checks the answers about the last phrase, and then sends every request at the start, in the
    /// middle and at the end of the last line.
    fn serve(&self) -> anyhow::Result<()> {
        const URI: &str = "file:///extreme.ncaml";
        let (program, mut client) =
            (self.program, Client::start(&self.capped("lsp", SERVER_SECONDS))?);
        client.open(URI, 1, &program.text)?;
        client.wait_for(|it| {
            it["method"] == "nanocaml/didRun" && it["params"]["complete"] == json!(true)
        })?;
        let mut ask = |method: &'static str| {
            let params = json!({ "textDocument": { "uri": URI }, "depth": 50 });
            client.request(method, params).map(|(answer, _)| answer).context(method)
        };
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let status =
            list(&ask("nanocaml/results")?["phrases"]).pop().map(|it| it["status"].clone());
        ensure!(
            (status == Some(json!("value"))) == program.answer.is_some(),
            "the result is {status:?}"
        );
        let tree = &ask("nanocaml/derive")?["tree"];
        program.check(&tree["value"], &tree["error"], false).context("nanocaml/derive")?;
        program.check_steps(&list(&ask("nanocaml/step")?["steps"])).context("nanocaml/step")?;
        program.check_runs(&list(&ask("nanocaml/compare")?["runs"])).context("nanocaml/compare")?;

        let (line, last) = program.text.lines().enumerate().last().context("no text")?;
        for column in [0, last.len() / 2, last.len() - 1] {
            for method in METHODS {
                let cursor = range(position(line, column), position(line, column));
                let (id, _) = client.send(method, any_request(URI, cursor))?;
                let (reply, _) = client
                    .wait_for(|it| it["id"] == id && it.get("method").is_none())
                    .context(*method)?;
                ensure!(is_answer(&reply), "{method} failed: {}", reply["error"]);
                let error = &reply["result"]["error"];
                let is_cut_off = program.answer.is_some() && error["kind"] == "limit";
                ensure!(!is_cut_off, "{method} at column {column} gives {error}");
            }
        }
        Ok(())
    }
}
