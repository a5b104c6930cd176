//! `nanocaml test`.

use std::io::{self, Write};

use ide::{Console, Diagnostic, Lines, Mode, RowError, Runner};
use syntax::Severity;

use crate::batch::{Batch, counted};
use crate::input::{Flags, Source};
use crate::report::{self, Reporter, json_line};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    batch: Batch,
    /// Print one JSON object for each expected result, and for each error that none expects
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
}

/// An expected result, or an error in a phrase that states none.
#[derive(serde::Serialize)]
struct Finding<'a> {
    file: &'a str,
    line: usize,
    passed: bool,
    expected: Option<String>,
    actual: Option<String>,
    error: Option<RowError>,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    /// In phrases that state no result.
    errors: usize,
}

pub fn test(arguments: Arguments) -> Result<Verdict, Trouble> {
    let overrides = arguments.flags.overrides()?;
    let reports = arguments.batch.each(&arguments.flags, |source| {
        let named = |reason| io::Error::other(format!("cannot test {}: {reason}", source.name));
        source.check_settings().map_err(named)?;
        source.warning.iter().try_for_each(|it| Reporter::new(source).print(it))?;
        // A file may lower its own step limit, but not raise it and so hold up the others.
        let own = source.fuel().min(ide::TERMINAL_FUEL);
        report(source, &findings(source, overrides.fuel.unwrap_or(own)), arguments.json)
    })?;

    let (mut stdout, mut total) = (anstream::stdout().lock(), Tally::default());
    for report in &reports {
        match report {
            Ok((text, tally)) => {
                stdout.write_all(text.as_bytes())?;
                total.passed += tally.passed;
                total.failed += tally.failed;
                total.errors += tally.errors;
            }
            Err(message) => report::trouble(message),
        }
    }
    if !arguments.json && reports.len() > 1 {
        writeln!(io::stderr(), "{total} in {}", counted(reports.iter().flatten().count(), "file"))?;
    }
    match total {
        _ if reports.iter().any(Result::is_err) => Ok(Verdict::Unusable),
        Tally { passed: 0, failed: 0, errors: 0 } => Err(Trouble::Usage(
            "there is nothing to test: no phrase is followed by a comment such as `(* => 4 *)`"
                .into(),
        )),
        Tally { failed: 0, errors: 0, .. } => Ok(Verdict::Fine),
        _ => Ok(Verdict::ProgramHasErrors),
    }
}

/// In the order of the file.
fn findings(source: &Source, fuel: u64) -> Vec<Finding<'_>> {
    let (db, lines, file) = (&source.db, Lines::new(source.db.text()), source.name.as_str());
    let mut runner = Runner::new(file, Mode::Traced, Console::default());
    runner.load(db, fuel);
    let (mut findings, mut stated) = (Vec::new(), std::collections::HashSet::new());
    for it in ide::run_expectations(db, &mut runner) {
        stated.extend(it.phrase);
        findings.push(Finding {
            file,
            line: lines.line(it.range.start()),
            passed: it.failure.is_none(),
            expected: Some(it.expected),
            actual: it.actual,
            error: it.failure.map(RowError::from),
        });
    }
    for (phrase, _) in db.phrases().filter(|(phrase, _)| !stated.contains(phrase)) {
        let Some(error) = ide::row_error(db, &runner, phrase) else { continue };
        let line = ide::rows(db, &runner, phrase, &lines).first().map_or(0, |row| row.line);
        let (expected, actual, error) = (None, None, Some(error));
        findings.push(Finding { file, line, passed: false, expected, actual, error });
    }
    findings.sort_by_key(|it| it.line);
    findings
}

fn report(source: &Source, findings: &[Finding], as_json: bool) -> io::Result<(String, Tally)> {
    let passed = findings.iter().filter(|it| it.passed).count();
    let errors = findings.iter().filter(|it| it.expected.is_none()).count();
    let tally = Tally { passed, errors, failed: findings.len() - passed - errors };
    if as_json {
        return Ok((findings.iter().map(json_line).collect::<io::Result<_>>()?, tally));
    }
    let reporter = Reporter::new(source);
    let render = |error: &RowError| {
        reporter.render(&Diagnostic { severity: Severity::Error, ..error.diagnostic.clone() })
    };
    let failures: String = findings.iter().filter_map(|it| it.error.as_ref()).map(render).collect();
    Ok((format!("{failures}{}: {tally}\n", report::inert(&source.name)), tally))
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} passed, {} failed", self.passed, self.failed)?;
        if self.errors > 0 {
            write!(f, ", {}", counted(self.errors, "other error"))?;
        }
        Ok(())
    }
}
