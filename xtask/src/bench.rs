//! `cargo xtask bench`: each figure is a ratio to a baseline that is measured in the same run.

mod generate;
mod interpreter;
mod latency;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use xshell::Shell;

use crate::build::{self, Profile};

#[derive(clap::Args)]
pub struct Arguments {
    /// Measure only this part
    part: Option<Part>,
    /// Measure the latency of another language server, such as "ocamllsp"
    #[arg(long, value_name = "COMMAND")]
    server: Option<String>,
    /// The lengths of the files of many phrases
    #[arg(long, value_delimiter = ',', default_value = "200,2000,20000,200000")]
    lines: Vec<usize>,
    /// The lengths of the files of one phrase
    #[arg(long, value_delimiter = ',', default_value = "2000,20000")]
    chain_lines: Vec<usize>,
    /// Measure the latency on these files instead, which must be shaped like the generated ones
    #[arg(long, value_name = "FILE", num_args = 1..)]
    files: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    Latency,
    Interpreter,
}

pub fn bench(shell: &Shell, arguments: Arguments) -> anyhow::Result<()> {
    let folder = build::target_folder(shell).join("bench");
    shell.create_dir(&folder)?;
    let ours =
        arguments.server.is_none().then(|| build::nanocaml(shell, Profile::Release)).transpose()?;
    if arguments.part != Some(Part::Interpreter) {
        let server = match &ours {
            Some(binary) => server_command(binary),
            None => arguments
                .server
                .iter()
                .flat_map(|it| it.split_whitespace())
                .map(str::to_owned)
                .collect(),
        };
        latency::measure(&server, &folder, latency_files(shell, &arguments)?)?;
    }
    if let Some(binary) = ours.filter(|_| arguments.part != Some(Part::Latency)) {
        interpreter::measure(shell, &binary, &folder)?;
    }
    Ok(())
}

/// Each file's name and text.
fn latency_files(shell: &Shell, arguments: &Arguments) -> anyhow::Result<Vec<(String, String)>> {
    if !arguments.files.is_empty() {
        let read = |path: &PathBuf| Ok((path.display().to_string(), shell.read_file(path)?));
        return arguments.files.iter().map(read).collect();
    }
    let many = |lines: &usize| (format!("{lines} lines"), generate::phrases(*lines));
    let one = |lines: &usize| (format!("{lines} lines, one phrase"), generate::chain(*lines));
    Ok(arguments.lines.iter().map(many).chain(arguments.chain_lines.iter().map(one)).collect())
}

pub fn server_command(binary: &Path) -> Vec<String> {
    vec![binary.display().to_string(), "lsp".to_owned()]
}

/// In milliseconds.
struct Timings(Vec<f64>);

impl Timings {
    fn of(
        rounds: usize,
        mut round: impl FnMut(usize) -> anyhow::Result<Duration>,
    ) -> anyhow::Result<Timings> {
        let timings = (0..rounds).map(|index| round(index).map(milliseconds));
        Ok(Timings(timings.collect::<anyhow::Result<_>>()?))
    }

    fn percentile(&self, percent: usize) -> f64 {
        percentile(self.0.clone(), percent)
    }

    fn median(&self) -> f64 {
        self.percentile(50)
    }
}

fn percentile(mut figures: Vec<f64>, percent: usize) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[(figures.len() * percent).div_ceil(100) - 1]
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1000.0
}

/// Runs a command to its end, and returns what it printed and how long it took.
fn time(command: &mut Command) -> anyhow::Result<(String, Duration)> {
    let start = Instant::now();
    let output =
        command.stdin(Stdio::null()).output().with_context(|| format!("cannot run {command:?}"))?;
    let elapsed = start.elapsed();
    ensure!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok((String::from_utf8_lossy(&output.stdout).into_owned(), elapsed))
}
