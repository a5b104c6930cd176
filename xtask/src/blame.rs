//! `cargo xtask blame`: how often the first error is at a place that the student went on to change.

mod fit;
mod program;

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use rayon::prelude::*;
use xshell::{Shell, cmd};

use crate::build::Profile;
use program::{Program, Span};

const WEIGHTS: &str = "server/types/src/blame/weights.txt";

const FOLDS: usize = 5;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of `.ml` files in the format of ucsd-progsys/nate
    folder: PathBuf,
    /// First cross-validate, and then write the weights that fit the whole folder
    #[arg(long)]
    fit: bool,
    /// Also measure `ocamlc`
    #[arg(long)]
    ocaml: bool,
    /// How to build the type checker
    #[arg(long, value_enum, default_value = "release")]
    profile: Profile,
}

/// What the type checker says of one program.
#[derive(Default)]
struct Verdict {
    /// The place of each error, in the order of the text.
    errors: Vec<Span>,
    /// The place and the signs of each suspect of the first mismatch.
    suspects: Vec<(Span, Vec<String>)>,
}

pub fn measure(shell: &Shell, arguments: Arguments) -> anyhow::Result<()> {
    let programs = program::read_folder(&arguments.folder)?;
    ensure!(!programs.is_empty(), "{} has no `.ml` file", arguments.folder.display());
    let scratch = tempfile::tempdir()?;
    let broken = save(scratch.path(), "broken", programs.iter().map(|it| &it.broken))?;
    let fixed = save(scratch.path(), "fixed", programs.iter().map(|it| &it.fixed))?;
    let report = |what: &str, count: usize| {
        println!("{:5.1}%  {count:5}  {what}", 100.0 * count as f64 / programs.len() as f64);
    };
    println!("{} programs", programs.len());

    if arguments.fit {
        let verdicts = check(shell, arguments.profile, &broken)?;
        let cases: Vec<_> = programs.iter().zip(&verdicts).map(|(it, by)| case(it, by)).collect();
        let mut hits = 0;
        // The folds are consecutive, since neighbours are often one student's tries at one problem.
        for fold in 0..FOLDS {
            let held_out = fold * cases.len() / FOLDS..(fold + 1) * cases.len() / FOLDS;
            let others = cases[..held_out.start].iter().chain(&cases[held_out.end..]);
            shell.write_file(WEIGHTS, fit::weights_file(&others.collect::<Vec<_>>()))?;
            let verdicts = check(shell, arguments.profile, &broken[held_out.clone()])?;
            hits += count_hits(&programs[held_out], &verdicts);
        }
        shell.write_file(WEIGHTS, fit::weights_file(&cases.iter().collect::<Vec<_>>()))?;
        report("hits, cross-validated", hits);
    }
    let verdicts = check(shell, arguments.profile, &broken)?;
    report("hits", count_hits(&programs, &verdicts));
    report("flagged", verdicts.iter().filter(|it| !it.errors.is_empty()).count());
    report("with exactly one error", verdicts.iter().filter(|it| it.errors.len() == 1).count());
    let verdicts = check(shell, arguments.profile, &fixed)?;
    report("flagged once fixed", verdicts.iter().filter(|it| !it.errors.is_empty()).count());
    if arguments.ocaml {
        let hits = programs.par_iter().zip(&broken).map(|(it, path)| is_hit_for_ocaml(it, path));
        let hits: Vec<bool> = hits.collect::<anyhow::Result<_>>()?;
        report("hits for ocamlc", hits.iter().filter(|it| **it).count());
    }
    Ok(())
}

fn save<'a>(
    folder: &Path,
    prefix: &str,
    texts: impl Iterator<Item = &'a String>,
) -> anyhow::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for (index, text) in texts.enumerate() {
        let path = folder.join(format!("{prefix}{index}.ml"));
        std::fs::write(&path, text)?;
        paths.push(path);
    }
    Ok(paths)
}

/// The type checker runs as an example of its crate, so that no other task has to build it.
fn check(shell: &Shell, profile: Profile, paths: &[PathBuf]) -> anyhow::Result<Vec<Verdict>> {
    let flag = (profile == Profile::Release).then_some("--release");
    let input: String = paths.iter().map(|it| format!("{}\n", it.display())).collect();
    let example =
        cmd!(shell, "cargo run --quiet --locked {flag...} -p nanocaml-types --example suspects");
    let mut verdicts: Vec<Verdict> = Vec::new();
    for line in example.stdin(input).read()?.lines() {
        match (&line.split(' ').collect::<Vec<_>>()[..], verdicts.last_mut()) {
            (["file"], _) => verdicts.push(Verdict::default()),
            (["error", start, end], Some(verdict)) => {
                verdict.errors.push((start.parse()?, end.parse()?));
            }
            (["suspect", start, end, signs @ ..], Some(verdict)) => {
                let signs = signs.iter().map(|it| (*it).to_owned()).collect();
                verdict.suspects.push(((start.parse()?, end.parse()?), signs));
            }
            _ => anyhow::bail!("the type checker printed `{line}`"),
        }
    }
    ensure!(verdicts.len() == paths.len(), "the type checker skipped some files");
    Ok(verdicts)
}

fn count_hits(programs: &[Program], verdicts: &[Verdict]) -> usize {
    let is_hit = |(program, verdict): &(&Program, &Verdict)| {
        verdict.errors.first().is_some_and(|span| program.changed.contains(span))
    };
    programs.iter().zip(verdicts).filter(is_hit).count()
}

fn case<'a>(program: &Program, verdict: &'a Verdict) -> fit::Case<'a> {
    let suspects = verdict.suspects.iter();
    let suspects = suspects.map(|(span, signs)| (&signs[..], program.changed.contains(span)));
    fit::Case { suspects: suspects.collect() }
}

fn is_hit_for_ocaml(program: &Program, path: &Path) -> anyhow::Result<bool> {
    let mut ocamlc = std::process::Command::new("ocamlc");
    let output = ocamlc.args(["-i", "-w", "-a"]).arg(path).output().context("running ocamlc")?;
    // `File "a.ml", line 3, characters 4-9:`, or `lines 3-5`.
    let message = String::from_utf8_lossy(&output.stderr);
    let place = message.lines().find_map(|it| it.split_once("\", line")).map_or("", |it| it.1);
    let (start, end) = match program::numbers(place)[..] {
        [line, from, to] => ((line, from), (line, to)),
        [first, last, from, to] => ((first, from), (last, to)),
        _ => return Ok(false),
    };
    let span = program::offset(&program.broken, start).zip(program::offset(&program.broken, end));
    Ok(span.is_some_and(|it| program.changed.contains(&it)))
}
