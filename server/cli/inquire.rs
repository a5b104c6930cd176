//! What `derive`, `step` and `compare` share.

use std::io::{self, Write};

use ide::settings::Overrides;
use ide::{About, Answer, Interrupt, Json, LineColumn, Lines, Question, Refusal};
use serde_json::{Value, json};
use syntax::{Code, Severity, TextRange};

use crate::eval::parse_place;
use crate::input::{Flags, Input, Source};
use crate::report::{Reporter, json_line};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Common {
    #[command(flatten)]
    input: Input,
    /// Take the expression at this place, in the environment that it has there, for the last phrase
    #[arg(long, value_name = "LINE:COL", value_parser = parse_place)]
    at: Option<LineColumn>,
    /// Print JSON, one object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
}

/// How `step` and `compare` write their answer.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Writing {
    #[default]
    Text,
    /// A document for pdflatex
    Latex,
}

impl Common {
    /// Prints the answer to `ask`, as `text` or as `objects` gives it.
    pub fn run<T>(
        &self,
        ask: impl FnOnce(&Question) -> Result<Answer<T>, Refusal>,
        text: impl FnOnce(&Answer<T>) -> String,
        objects: impl FnOnce(&Json, &Answer<T>) -> Vec<Value>,
    ) -> Result<Verdict, Trouble> {
        let source = self.input.load(&self.flags)?;
        let (db, lines) = (&source.db, Lines::new(source.db.text()));
        let question = Question {
            db,
            name: &source.name,
            about: self.about(&source, &lines)?,
            overrides: Overrides::default(),
            fuel: source.fuel(),
            interrupt: &Interrupt::default(),
        };
        let answer = ask(&question).map_err(|refusal| match refusal {
            Refusal::Meaningless(reason) => Trouble::Usage(reason.to_owned()),
            _ => Trouble::Usage(format!(
                "{} has no expression{}",
                source.name,
                if self.at.is_some() { " there" } else { "" }
            )),
        })?;

        if self.json {
            let range = |it: TextRange| json!({ "start": lines.line_column(it.start()), "end": lines.line_column(it.end()) });
            let json = Json { db, range: &range, length: &|text| text.chars().count() };
            let mut stdout = io::BufWriter::new(io::stdout().lock());
            objects(&json, &answer)
                .iter()
                .try_for_each(|it| stdout.write_all(json_line(it)?.as_bytes()))?;
            stdout.flush()?;
        } else {
            io::stdout().write_all(text(&answer).as_bytes())?;
        }
        // Errors elsewhere in the file are worth knowing, though they leave this answer right.
        let mut shown = ide::diagnostics(db);
        shown.retain(|it| {
            it.severity == Severity::Error
                || it.code == Code::InvalidSetting
                || answer.problems.contains(it)
        });
        let stopped = answer.error.as_ref().map(|error| &error.diagnostic);
        let stopped = stopped.filter(|it| !self.json && !shown.contains(it));
        let reporter = Reporter::new(&source);
        shown.iter().chain(stopped).try_for_each(|it| reporter.print(it))?;
        Ok(if answer.error.is_some() { Verdict::ProgramHasErrors } else { Verdict::Fine })
    }

    fn about(&self, source: &Source, lines: &Lines) -> Result<About, Trouble> {
        let Some(place) = self.at else { return Ok(About::LastPhrase) };
        let missing = || {
            Trouble::Usage(format!("{} has no place {}:{}", source.name, place.line, place.column))
        };
        Ok(About::Expression(TextRange::empty(lines.offset(place).ok_or_else(missing)?)))
    }
}
