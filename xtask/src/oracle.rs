//! `cargo xtask oracle`: compares NanoCaml with the installed `ocaml` on a folder of programs.

mod compare;
mod transcript;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, ensure};
use rayon::prelude::*;
use xshell::Shell;

use crate::build::{self, Profile};
use compare::Comparison;

#[derive(clap::Args)]
pub struct Arguments {
    /// Where the `.ml` files are. OCaml runs them with your rights, so read them first
    folder: PathBuf,
    /// The time limit of each side on each file
    #[arg(long, default_value_t = 20)]
    seconds: u64,
    /// The `nanocaml` to compare, in the place of a fresh release build
    #[arg(long)]
    binary: Option<PathBuf>,
}

pub fn oracle(shell: &Shell, arguments: Arguments) -> anyhow::Result<()> {
    let files = programs(&arguments.folder)?;
    let binary = match &arguments.binary {
        Some(binary) => std::path::absolute(binary)?,
        None => build::nanocaml(shell, Profile::Release)?,
    };
    let limit = Duration::from_secs(arguments.seconds);
    let compare_and_report = |file: &PathBuf| {
        let found =
            compare_file(&binary, file, limit).with_context(|| file.display().to_string())?;
        for note in found.unsupported.iter().chain(&found.disagreements) {
            println!("{}:{note}", file.display());
        }
        Ok(found)
    };
    let all: Vec<_> = files.par_iter().map(compare_and_report).collect::<anyhow::Result<_>>()?;

    let total = |count: fn(&Comparison) -> usize| all.iter().map(count).sum::<usize>();
    let disagreeing = total(|it| usize::from(!it.disagreements.is_empty()));
    let partial =
        total(|it| usize::from(it.disagreements.is_empty() && !it.unsupported.is_empty()));
    println!(
        "{} files: {} agree, {partial} agree but for what is unsupported, {disagreeing} disagree",
        all.len(),
        all.len() - partial - disagreeing,
    );
    println!(
        "phrases: {} agree, {} unsupported, {} disagree, {} not compared",
        total(|it| it.agreeing),
        total(|it| it.unsupported.len()),
        total(|it| it.disagreements.len()),
        total(|it| it.skipped),
    );
    ensure!(disagreeing == 0, "NanoCaml disagrees with OCaml");
    Ok(())
}

fn programs(folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        files.extend(path.extension().is_some_and(|it| it == "ml").then_some(path));
    }
    ensure!(!files.is_empty(), "{} holds no `.ml` file", folder.display());
    Ok(files)
}

/// Both sides run a copy in a scratch folder, so that they see the same file name.
fn compare_file(binary: &Path, file: &Path, limit: Duration) -> anyhow::Result<Comparison> {
    let scratch = tempfile::tempdir()?;
    std::fs::copy(file, scratch.path().join(transcript::PROGRAM))?;
    let theirs = transcript::of_ocaml(scratch.path(), limit)?;
    Ok(compare::compare(&theirs, &transcript::of_nanocaml(binary, scratch.path(), limit)?))
}
