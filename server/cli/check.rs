//! `nanocaml check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ide::{Diagnostic, LineColumn, Lines};
use indicatif::ProgressBar;
use rayon::prelude::*;
use syntax::Severity;

use crate::input::{Flags, Source};
use crate::report::{self, Reporter, json_line};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders to search for .ncaml and .ml files, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    paths: Vec<PathBuf>,
    /// The program itself
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
    /// Also show hints, such as those on shadowing
    #[arg(long)]
    hints: bool,
    /// Print one JSON object for each diagnostic, hints included
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
}

#[derive(serde::Serialize)]
struct JsonDiagnostic<'a> {
    file: &'a str,
    kind: &'static str,
    code: &'static str,
    severity: &'static str,
    message: String,
    start: LineColumn,
    end: LineColumn,
}

#[derive(Default)]
struct Report {
    text: String,
    errors: usize,
    warnings: usize,
}

pub fn check(arguments: Arguments) -> Result<Verdict, Trouble> {
    let overrides = arguments.flags.overrides()?;
    let reports = match &arguments.text {
        Some(text) => vec![Ok(check_source(&Source::of_text(text, overrides), &arguments)?)],
        None => {
            let files: Vec<_> = arguments.paths.iter().flat_map(|path| files_in(path)).collect();
            in_parallel(&files, |file| {
                let source = Source::read(file.as_ref().map_err(String::clone)?, overrides)?;
                check_source(&source, &arguments).map_err(|error| error.to_string())
            })?
        }
    };

    let (mut stdout, mut total) = (anstream::stdout().lock(), Report::default());
    for report in &reports {
        match report {
            Ok(report) => {
                stdout.write_all(report.text.as_bytes())?;
                (total.errors, total.warnings) =
                    (total.errors + report.errors, total.warnings + report.warnings);
            }
            Err(message) => report::trouble(message),
        }
    }
    if !arguments.json {
        let files = counted(reports.iter().flatten().count(), "file");
        writeln!(
            io::stderr(),
            "{} and {} in {files}",
            counted(total.errors, "error"),
            counted(total.warnings, "warning")
        )?;
    }
    Ok(match total.errors {
        _ if reports.iter().any(Result::is_err) => Verdict::Unusable,
        0 => Verdict::Fine,
        _ => Verdict::ProgramHasErrors,
    })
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

fn check_source(source: &Source, arguments: &Arguments) -> io::Result<Report> {
    let diagnostics = ide::diagnostics(&source.db);
    let count = |severity| diagnostics.iter().filter(|it| it.severity == severity).count();
    let text = if arguments.json {
        let lines = Lines::new(source.db.text());
        diagnostics
            .iter()
            .map(|it| json_line(&as_json(&source.name, &lines, it)))
            .collect::<io::Result<_>>()?
    } else {
        let reporter = Reporter::new(source);
        let shown =
            diagnostics.iter().filter(|it| arguments.hints || it.severity != Severity::Hint);
        shown.map(|diagnostic| reporter.render(diagnostic)).collect()
    };
    Ok(Report { text, errors: count(Severity::Error), warnings: count(Severity::Warning) })
}

fn as_json<'a>(file: &'a str, lines: &Lines, diagnostic: &Diagnostic) -> JsonDiagnostic<'a> {
    JsonDiagnostic {
        file,
        kind: diagnostic.code.kind().name(),
        code: diagnostic.code.name(),
        severity: diagnostic.severity.name(),
        message: diagnostic.full_message(),
        start: lines.line_column(diagnostic.range.start()),
        end: lines.line_column(diagnostic.range.end()),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
