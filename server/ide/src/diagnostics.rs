//! The static diagnostics of a file, placed in it.

mod whole_file;

use hir::settings::Overrides;
use hir::{Database, Fix, Phrase};
use syntax::{Code, ErrorKind, Severity, TextRange, TextSize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub message: String,
    pub range: TextRange,
    /// Other places that explain it.
    pub labels: Vec<(TextRange, String)>,
    pub help: Option<String>,
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        let (severity, message) = (code.severity(), message.into());
        Diagnostic { code, severity, message, range, labels: vec![], help: None, fixes: vec![] }
    }

    /// The message and the help together, for where there is room for only one text.
    pub fn full_message(&self) -> String {
        match &self.help {
            Some(help) => format!("{}\nhelp: {help}", self.message),
            None => self.message.clone(),
        }
    }
}

pub fn diagnostics(db: &Database) -> Vec<Diagnostic> {
    let phrases = db.phrases().zip(types::file_diagnostics(db));
    let mut found =
        phrases.flat_map(|((phrase, start), typed)| combined(db, phrase, start, typed)).collect();
    whole_file::drop_respelt_uses(&mut found);
    whole_file::join_transcript(db, &mut found);
    found
}

/// Does the part of [`diagnostics`] that needs no types, so that another thread can share the work.
pub fn prepare_diagnostics(db: &Database) {
    db.phrases().for_each(|(phrase, _)| _ = hir::scope_diagnostics(db, phrase));
}

/// Those that touch `range`.
pub fn diagnostics_in(db: &Database, range: TextRange) -> Vec<Diagnostic> {
    let phrases =
        db.phrases_in(range).flat_map(|(phrase, start)| phrase_diagnostics(db, phrase, start));
    let mut found = phrases.filter(|it| it.range.intersect(range).is_some()).collect();
    whole_file::join_transcript(db, &mut found);
    found
}

/// Those of the phrase that begins at `start`, in the order of their places.
pub fn phrase_diagnostics(db: &Database, phrase: Phrase, start: TextSize) -> Vec<Diagnostic> {
    combined(db, phrase, start, types::diagnostics(db, phrase))
}

/// Those of `phrase` that are errors. Most phrases have none, which takes little to find out.
pub fn phrase_errors(db: &Database, phrase: Phrase) -> Vec<Diagnostic> {
    let typed = types::diagnostics(db, phrase);
    let mut unplaced = hir::scope_diagnostics(db, phrase).iter().chain(typed);
    if unplaced.all(|it| it.severity != Severity::Error) {
        return Vec::new();
    }
    let start = db.file_range(phrase.span(TextRange::default())).unwrap_or_default().start();
    let mut errors = combined(db, phrase, start, typed);
    errors.retain(|it| it.severity == Severity::Error);
    errors
}

fn combined(
    db: &Database,
    phrase: Phrase,
    start: TextSize,
    typed: &[hir::Diagnostic],
) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    if start == TextSize::default() {
        let (_, errors) = Overrides::from_comments(phrase.syntax(db));
        found.extend(
            errors
                .into_iter()
                .map(|(range, message)| Diagnostic::new(Code::InvalidSetting, range, message)),
        );
    }
    for diagnostic in hir::scope_diagnostics(db, phrase) {
        let mut placed = place(db, diagnostic, start);
        whole_file::respell_uses(db, phrase, diagnostic, &mut placed);
        found.push(placed);
    }
    for (index, diagnostic) in typed.iter().enumerate() {
        let mut placed = place(db, diagnostic, start);
        if placed.code == Code::TypedHole && index < crate::holes::MAX_HOLES {
            crate::holes::suggest(db, &mut placed);
        }
        if placed.code == Code::JoinedLines {
            // The layout alone may have shown it too.
            found
                .retain(|it| it.code != Code::JoinedLines || it.range.start() < placed.range.end());
            // The next line was read in the wrong scope, which is the same slip.
            let is_misread = |it: &mut Diagnostic| {
                it.code.kind() == ErrorKind::Scope && it.range.start() >= placed.range.end()
            };
            let misread = found.extract_if(.., is_misread).map(|it| it.severity);
            placed.severity = misread.fold(placed.severity, Severity::min);
        }
        found.push(placed);
    }
    if !typed.is_empty() {
        found.sort_by_key(|it| (it.range.start(), it.severity));
    }
    found
}

fn place(db: &Database, diagnostic: &hir::Diagnostic, start: TextSize) -> Diagnostic {
    let label = |label: &hir::Label| Some((db.file_range(label.span)?, label.message.clone()));
    let fix = |fix: &Fix| Fix {
        title: fix.title.clone(),
        edits: fix.edits.iter().map(|(range, text)| (*range + start, text.clone())).collect(),
    };
    Diagnostic {
        code: diagnostic.code,
        severity: diagnostic.severity,
        message: diagnostic.message.clone(),
        range: diagnostic.range + start,
        labels: diagnostic.labels.iter().filter_map(label).collect(),
        help: diagnostic.help.clone(),
        fixes: diagnostic.fixes.iter().map(fix).collect(),
    }
}

#[cfg(test)]
mod tests;
