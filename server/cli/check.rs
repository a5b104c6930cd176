//! `nanocaml check`.

use std::io::{self, Write};

use ide::{Diagnostic, LineColumn, Lines};
use syntax::Severity;

use crate::batch::{Batch, counted};
use crate::input::{Flags, Source};
use crate::report::{self, Reporter, json_line};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    batch: Batch,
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
    let reports =
        arguments.batch.each(&arguments.flags, |source| check_source(source, &arguments))?;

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

fn check_source(source: &Source, arguments: &Arguments) -> io::Result<Report> {
    let diagnostics: Vec<_> =
        source.warning.iter().cloned().chain(ide::diagnostics(&source.db)).collect();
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
