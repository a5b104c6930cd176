//! Diagnostics for people, with the source that they point at, and JSON lines for programs.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use ide::Diagnostic;
use syntax::Severity;

use crate::input::Source;

pub struct Reporter<'a> {
    name: &'a str,
    /// The source with each lone CR as an LF, which is all that the renderer takes for a line break.
    text: String,
}

impl<'a> Reporter<'a> {
    pub fn new(source: &'a Source) -> Reporter<'a> {
        let lines: Vec<_> =
            source.db.text().split("\r\n").map(|part| part.replace('\r', "\n")).collect();
        Reporter { name: &source.name, text: lines.join("\r\n") }
    }

    /// The text has colours, which an `anstream` stream drops where they are not wanted.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Info => Level::INFO,
            Severity::Hint => Level::NOTE.with_name("hint"),
        };
        let labels = diagnostic.labels.iter();
        let mut snippet = Snippet::source(&self.text).path(self.name);
        snippet = snippet.annotation(AnnotationKind::Primary.span(diagnostic.range.into()));
        snippet = snippet.annotations(
            labels.map(|(range, label)| AnnotationKind::Context.span((*range).into()).label(label)),
        );
        let title = level.primary_title(&diagnostic.message).id(diagnostic.code.name());
        let help = diagnostic.help.iter().map(|help| Level::HELP.message(inert(help)));
        Renderer::styled().render(&[Group::with_title(title).element(snippet).elements(help)])
            + "\n\n"
    }

    pub fn print(&self, diagnostic: &Diagnostic) -> io::Result<()> {
        anstream::stderr().write_all(self.render(diagnostic).as_bytes())
    }
}

/// The renderer passes control characters in a help message through to the terminal.
pub fn inert(text: &str) -> String {
    text.replace(|it: char| it.is_control(), "\u{fffd}")
}

pub fn trouble(message: &str) {
    let report =
        Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(message))]);
    // With standard error gone, there is nobody left to tell.
    _ = writeln!(anstream::stderr(), "{report}");
}

pub fn json_line(value: &impl serde::Serialize) -> io::Result<String> {
    Ok(serde_json::to_string(value)? + "\n")
}
