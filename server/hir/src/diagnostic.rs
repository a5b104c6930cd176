//! A diagnostic as the queries report it, placed relative to phrases.

use syntax::{Code, Severity, TextRange};

use crate::Phrase;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub phrase: Phrase,
    pub range: TextRange,
}

/// Its range and its fixes are in the phrase that it was reported for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub message: String,
    pub range: TextRange,
    pub labels: Vec<Label>,
    pub help: Option<String>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<(TextRange, String)>,
}

impl Diagnostic {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        let (severity, message) = (code.severity(), message.into());
        Diagnostic { code, severity, message, range, labels: vec![], help: None, fixes: vec![] }
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    /// The first help given is the one that stays.
    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.get_or_insert_with(|| help.into());
        self
    }

    /// Suggests `meant` in place of the diagnostic's own range.
    pub fn did_you_mean(self, meant: &str) -> Diagnostic {
        let edit = (self.range, meant.to_owned());
        if self.fixes.iter().any(|it| it.edits == [edit.clone()]) {
            return self;
        }
        self.help(format!("did you mean `{meant}`?")).fix(format!("Change to `{meant}`"), [edit])
    }

    pub fn fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (TextRange, String)>,
    ) -> Diagnostic {
        self.fixes.push(Fix { title: title.into(), edits: edits.into_iter().collect() });
        self
    }
}

impl Phrase {
    pub fn span(self, range: TextRange) -> Span {
        Span { phrase: self, range }
    }
}
