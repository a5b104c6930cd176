//! Diagnostics for people, with the source that they point at, and JSON lines for programs.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use ide::{Diagnostic, Lines};
use syntax::{Severity, TextRange, TextSize};

use crate::input::Source;

/// The renderer reads all the source that it is given, for each diagnostic. So it gets only the
/// lines that are pointed at, and no more than this for one place or between two.
const MAX_QUOTED_BYTES: TextSize = TextSize::new(4096);

pub struct Reporter<'a> {
    name: String,
    text: &'a str,
    pub lines: Lines<'a>,
}

/// A place that a diagnostic points at. The one that it is about has no label.
type Mark<'a> = (TextRange, Option<&'a str>);

/// Whole lines of the source, with the marks in them.
struct Excerpt<'a> {
    range: TextRange,
    marks: Vec<Mark<'a>>,
}

impl<'a> Reporter<'a> {
    pub fn new(source: &'a Source) -> Reporter<'a> {
        let text = source.db.text();
        Reporter { name: inert(&source.name), text, lines: Lines::new(text) }
    }

    pub fn print(&self, diagnostic: &Diagnostic) -> io::Result<()> {
        anstream::stderr().write_all(self.render(diagnostic).as_bytes())
    }

    /// The text has colours, which an `anstream` stream drops where they are not wanted.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Info => Level::INFO,
            Severity::Hint => Level::NOTE.with_name("hint"),
        };
        let labels = diagnostic.labels.iter().map(|(range, label)| (*range, Some(label.as_str())));
        let (excerpts, unquoted) =
            self.excerpts([(diagnostic.range, None)].into_iter().chain(labels));

        let title = level.primary_title(inert(&diagnostic.message)).id(diagnostic.code.name());
        let (mut group, mut notes) = (Group::with_title(title), Vec::new());
        for (range, label) in unquoted {
            let ide::LineColumn { line, column } = self.lines.line_column(range.start());
            match label.map(inert) {
                None => {
                    group = group.element(Origin::path(&self.name).line(line).char_column(column))
                }
                Some(label) => {
                    notes.push(Level::NOTE.message(format!("at {line}:{column}: {label}")))
                }
            }
        }
        notes.extend(diagnostic.help.iter().map(|help| Level::HELP.message(inert(help))));
        let snippets = excerpts.iter().map(|excerpt| self.snippet(excerpt));
        Renderer::styled().render(&[group.elements(snippets).elements(notes)]) + "\n\n"
    }

    /// The first holds the mark without a label. Also gives the marks whose lines are too long.
    fn excerpts<'m>(
        &self,
        marks: impl Iterator<Item = Mark<'m>>,
    ) -> (Vec<Excerpt<'m>>, Vec<Mark<'m>>) {
        let (mut excerpts, mut unquoted) = (Vec::new(), Vec::new());
        for (range, label) in marks {
            let first_line = self.lines.around(TextRange::empty(range.start()));
            let choices = [self.lines.around(range), first_line];
            match choices.into_iter().find(|lines| lines.len() <= MAX_QUOTED_BYTES) {
                Some(lines) => {
                    let code = self.text[lines].trim_end_matches(['\n', '\r']);
                    let end = range.end().min(lines.start() + TextSize::of(code));
                    let range = TextRange::new(range.start(), end.max(range.start()));
                    excerpts.push(Excerpt { range: lines, marks: vec![(range, label)] });
                }
                None => unquoted.push((range, label)),
            }
        }
        excerpts.sort_by_key(|it| it.range.start());
        excerpts.dedup_by(|next, kept| {
            let is_near = next.range.start() <= kept.range.end() + MAX_QUOTED_BYTES;
            if is_near {
                kept.range = kept.range.cover(next.range);
                kept.marks.append(&mut next.marks);
            }
            is_near
        });
        excerpts.sort_by_key(|it| it.marks.iter().all(|(_, label)| label.is_some()));
        (excerpts, unquoted)
    }

    fn snippet(&self, excerpt: &Excerpt) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
        let start = excerpt.range.start();
        let annotation = |(range, label): &Mark| {
            let kind = label.map_or(AnnotationKind::Primary, |_| AnnotationKind::Context);
            kind.span((*range - start).into()).label(label.map(inert))
        };
        Snippet::source(quotable(&self.text[excerpt.range]))
            .path(&self.name)
            .line_start(self.lines.line(start))
            .annotations(excerpt.marks.iter().map(annotation))
    }
}

/// The renderer takes no lone CR for a line break, and disarms only ASCII's control characters.
/// Each replacement has as many bytes as what it replaces, so that ranges still hold.
fn quotable(source: &str) -> String {
    let parts: Vec<_> = source.split("\r\n").map(|part| part.replace('\r', "\n")).collect();
    parts.join("\r\n").replace(|it: char| it.is_control() && !it.is_ascii(), "¿")
}

/// One line that a terminal cannot take for a command.
pub fn inert(text: &str) -> String {
    text.replace(|it: char| it.is_control(), "\u{fffd}")
}

pub fn trouble(message: &str) {
    let title = Level::ERROR.primary_title(inert(message));
    let report = Renderer::styled().render(&[Group::with_title(title)]);
    // With standard error gone, there is nobody left to tell.
    _ = writeln!(anstream::stderr(), "{report}");
}

pub fn json_line(value: &impl serde::Serialize) -> io::Result<String> {
    Ok(serde_json::to_string(value)? + "\n")
}
