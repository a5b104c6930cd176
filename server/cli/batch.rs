//! Work on many files at once, for the commands that take folders.

use std::io;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use rayon::prelude::*;

use crate::Trouble;
use crate::input::{Flags, Source};

#[derive(clap::Args)]
pub struct Batch {
    /// Files, folders to search for .ncaml and .ml files, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    paths: Vec<PathBuf>,
    /// The program itself
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

impl Batch {
    /// What `work` makes of each program, in order, or why that one could not be read.
    pub fn each<R: Send>(
        &self,
        flags: &Flags,
        work: impl Fn(&Source) -> io::Result<R> + Sync,
    ) -> Result<Vec<Result<R, String>>, Trouble> {
        let overrides = flags.overrides()?;
        let reading = flags.reading;
        let work = |source: Source| work(&source).map_err(|error| error.to_string());
        if let Some(text) = &self.text {
            return Ok(vec![work(Source::of_text(text, overrides))]);
        }
        let files: Vec<_> = self.paths.iter().flat_map(|path| files_in(path)).collect();
        in_parallel(&files, |file| {
            work(Source::read(file.as_ref().map_err(String::clone)?, overrides, reading)?)
        })
    }
}

/// The path itself, or for a folder the programs in it, in order. Hidden and build folders are skipped.
pub fn files_in(path: &Path) -> Vec<Result<PathBuf, String>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let is_skipped = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() > 0 && (name.starts_with('.') || name == "_build" || name == "__MACOSX")
    };
    let is_program = |path: &Path| {
        let extension = path.extension().map(|it| it.to_ascii_lowercase());
        extension.is_some_and(|it| it == "ml" || it == "ncaml") && path.is_file()
    };
    let entries = walkdir::WalkDir::new(path)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|it| !is_skipped(it));
    let files =
        entries.map(|entry| entry.map(|it| it.into_path()).map_err(|error| error.to_string()));
    let files: Vec<_> = files.filter(|file| file.as_deref().map_or(true, is_program)).collect();
    if files.is_empty() {
        vec![Err(format!("{} holds no .ncaml or .ml file", path.display()))]
    } else {
        files
    }
}

/// Uses every core, and shows progress if standard error is a terminal.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>, Trouble> {
    if let [only] = items {
        return Ok(vec![work(only)]);
    }
    let pool = rayon::ThreadPoolBuilder::new().stack_size(syntax::THREAD_STACK_SIZE).build();
    let pool = pool.map_err(|error| Trouble::Usage(format!("cannot start threads: {error}")))?;
    let progress = ProgressBar::new(items.len() as u64);
    let results =
        pool.install(|| items.par_iter().map(&work).inspect(|_| progress.inc(1)).collect());
    progress.finish_and_clear();
    Ok(results)
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
