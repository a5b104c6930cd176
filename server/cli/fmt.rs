//! `nanocaml fmt`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ide::Lines;
use ide::settings::Overrides;
use syntax::{TextRange, TextSize};

use crate::batch::{files_in, in_parallel};
use crate::decode::decode;
use crate::input::{Reading, Source, read_bytes};
use crate::report::{self, inert};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders to search for .ncaml and .ml files, or - to format standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Default)]
struct Formatted {
    /// For standard output.
    printed: Vec<u8>,
    is_changed: bool,
    /// One for each phrase that was left as it is because of a syntax error.
    notes: Vec<String>,
}

pub fn fmt(arguments: Arguments) -> Result<Verdict, Trouble> {
    let files: Vec<_> = arguments.paths.iter().flat_map(|path| files_in(path)).collect();
    let results = in_parallel(&files, |file| {
        let path = file.as_ref().map_err(String::clone)?;
        format_file(path, arguments.check, arguments.reading)
            .map_err(|cause| format!("cannot format {}: {cause}", path.display()))
    })?;
    let mut verdict = Verdict::Fine;
    for result in results {
        match result {
            Ok(Formatted { printed, is_changed, notes }) => {
                io::stdout().write_all(&printed)?;
                notes.iter().try_for_each(|note| writeln!(io::stderr(), "{}", inert(note)))?;
                if (is_changed && arguments.check) || !notes.is_empty() {
                    verdict = verdict.max(Verdict::ProgramHasErrors);
                }
            }
            Err(message) => {
                report::trouble(&message);
                verdict = Verdict::Unusable;
            }
        }
    }
    io::stdout().flush()?;
    Ok(verdict)
}

fn format_file(path: &Path, only_checks: bool, reading: Reading) -> io::Result<Formatted> {
    let (name, bytes) = (path.display().to_string(), read_bytes(path)?);
    let (text, form) = decode(&bytes, reading.encoding).map_err(io::Error::other)?;
    let source = Source::new(&name, &text, Overrides::default());
    let edits = ide::format(&source.db, TextRange::up_to(TextSize::of(&text)));
    let is_changed = !edits.is_empty();
    if is_changed && !only_checks && form.encode(&text) != bytes {
        return Err(io::Error::other(
            "it mixes encodings, so some of its bytes would be lost; save it as UTF-8",
        ));
    }
    let formatted = syntax::format::apply(&text, &edits);
    let new_bytes = if is_changed { form.encode(&formatted) } else { bytes };
    let printed = match (only_checks, name.as_str()) {
        (true, _) if is_changed => format!("{}\n", inert(&name)).into_bytes(),
        (false, "-") => new_bytes,
        (false, _) if is_changed => replace(path, &new_bytes).map(|()| Vec::new())?,
        _ => Vec::new(),
    };
    let now = if is_changed && !only_checks {
        Source::new(&name, &formatted, Overrides::default())
    } else {
        source
    };
    Ok(Formatted { printed, is_changed, notes: broken_phrases(&now) })
}

fn broken_phrases(source: &Source) -> Vec<String> {
    let lines = Lines::new(source.db.text());
    let note = |error: ide::Diagnostic| {
        let place = lines.line_column(error.range.start());
        format!(
            "{}:{}:{}: phrase left as it is: {}",
            source.name, place.line, place.column, error.message
        )
    };
    ide::syntax_errors(&source.db).into_iter().map(note).collect()
}

/// Writes a new file beside the old one and renames it, so that a failure leaves the old one whole.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path)?;
    let metadata = fs::metadata(&target)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // Renaming needs only the folder's permission, and would get around the file's.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut file = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    file.persist(&target)?;
    Ok(())
}
