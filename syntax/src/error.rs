//! What the parser reports. Ranges are relative to the phrase.

use crate::{Code, TextRange};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub code: Code,
    pub message: String,
    pub range: TextRange,
    /// Another place that explains the error, such as the bracket that was never closed.
    pub related: Option<(TextRange, String)>,
    pub help: Option<String>,
    pub fix: Option<SyntaxFix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxFix {
    pub title: String,
    pub range: TextRange,
    pub replacement: String,
}

impl SyntaxError {
    pub(crate) fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        SyntaxError { code, message: message.into(), range, related: None, help: None, fix: None }
    }

    pub(crate) fn related(mut self, range: TextRange, label: impl Into<String>) -> Self {
        self.related = Some((range, label.into()));
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub(crate) fn fix(
        mut self,
        title: impl Into<String>,
        range: TextRange,
        replacement: impl Into<String>,
    ) -> Self {
        self.fix = Some(SyntaxFix { title: title.into(), range, replacement: replacement.into() });
        self
    }
}
