//! Our requests for derivations, steps, comparisons and environments.

use ide::derivation::{self, Format};
use ide::{About, Answer, Json, Question, Refusal, reduction};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{Range, TextDocumentIdentifier};

use super::refusal;
use crate::config::Config;
use crate::server::Server;

/// An editor lists fewer steps than a terminal does, unless `fuel` asks for more.
const MAX_STEPS: u64 = 1000;
const MAX_STEP_BYTES: usize = 1 << 20;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Params {
    pub text_document: TextDocumentIdentifier,
    pub range: Option<Range>,
    #[serde(flatten)]
    pub options: Options,
}

#[derive(Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub(crate) struct Options {
    settings: Value,
    phrase: bool,
    library: bool,
    depth: Option<usize>,
    from: u64,
    hide_routine: bool,
    choices: Vec<Option<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    Derivation,
    Steps,
    Comparison,
    Environment,
}

impl View {
    /// That of its request, after `nanocaml/`.
    pub fn name(self) -> &'static str {
        match self {
            View::Derivation => "derive",
            View::Steps => "step",
            View::Comparison => "compare",
            View::Environment => "environment",
        }
    }
}

/// None where there is no code.
pub(crate) async fn answer(server: &Server, view: View, params: Params) -> Result<Option<Value>> {
    let Params { text_document, range, options } = params;
    let Config { settings: overrides, errors, .. } = Config::read(&options.settings);
    if let Some(error) = errors.into_iter().next() {
        return Err(Error::invalid_params(error));
    }
    let revision = server.revision(&text_document.uri)?;
    let name = revision.document.name.clone();
    let working = revision.work(move |job| {
        let snapshot = job.snapshot()?;
        let (db, positions) = (&snapshot.db, &snapshot.positions);
        let about = match range.map(|range| positions.text_range(range)) {
            None => About::LastPhrase,
            Some(range) if options.phrase => About::Phrase(range),
            Some(range) => About::Expression(range),
        };
        let interrupt = &job.interrupt;
        let question =
            Question { db, name: &name, about, overrides, fuel: snapshot.fuel, interrupt };
        let json = Json {
            db,
            range: &|it| json!(positions.range(it)),
            length: &|it| positions.length_of(it) as usize,
        };
        match ask(view, &question, options, &json) {
            Ok(mut answer) => {
                answer["version"] = json!(snapshot.version);
                Ok(Ok(Some(answer)))
            }
            Err(Refusal::NoCode) => Ok(Ok(None)),
            Err(Refusal::Meaningless(reason)) => Ok(Err(refusal(reason))),
            Err(Refusal::Interrupted) => Err(ide::Interrupted),
        }
    });
    working.await?
}

fn ask(
    view: View,
    question: &Question,
    options: Options,
    json: &Json,
) -> std::result::Result<Value, Refusal> {
    Ok(match view {
        View::Derivation => {
            let answer = question.derive(derivation::Options {
                depth: options.depth,
                shows_library: options.library,
            })?;
            let mut all = envelope(json, &answer, answer.render(answer.content.usual_format()));
            all["reached"] = json!(answer.content.is_reached);
            all["outline"] = json!(answer.render(Format::Text));
            all["latex"] = json!(answer.render(Format::Latex));
            all["tree"] = json.derivation(&answer);
            all
        }
        View::Steps => {
            let answer = question.step(&reduction::Options {
                is_brief: false,
                from: options.from,
                hides_routine: options.hide_routine,
                shows_library: options.library,
                lists_redexes: true,
                choices: options.choices,
                max_steps: MAX_STEPS,
                max_bytes: MAX_STEP_BYTES,
            })?;
            let mut all = envelope(json, &answer, answer.content.render());
            all["reached"] = json!(answer.content.is_reached);
            all["latex"] = json!(answer.latex());
            all["steps"] = Value::Array(json.steps(&answer));
            all
        }
        View::Comparison => {
            let answer = question.compare()?;
            let mut all = envelope(json, &answer, answer.content.render());
            all["latex"] = json!(answer.content.latex());
            all["runs"] = Value::Array(Json::runs(&answer.content));
            all["differences"] = json!(answer.content.differences);
            all
        }
        View::Environment => {
            let answer = question.environment()?;
            let mut all = envelope(json, &answer, answer.content.render());
            json.diagram(&answer.content).into_iter().for_each(|(name, value)| all[name] = value);
            all
        }
    })
}

/// What every answer has.
fn envelope<T>(json: &Json, answer: &Answer<T>, mut text: String) -> Value {
    text.extend(answer.error.as_ref().map(|error| format!("\nerror: {}\n", error.message)));
    let mut problems = Vec::new();
    for problem in &answer.problems {
        let (severity, message) = (problem.severity.name(), problem.full_message());
        if answer.error.as_ref().is_none_or(|error| error.diagnostic != *problem) {
            text += &format!("\n{severity}: {message}\n");
        }
        problems.push(json!({
            "kind": problem.code.kind().name(),
            "code": problem.code.name(),
            "severity": severity,
            "message": message,
            "range": (json.range)(problem.range),
        }));
    }
    json!({
        "range": (json.range)(answer.range),
        "settings": Json::settings(&answer.settings),
        "error": answer.error,
        "problems": problems,
        "text": text,
    })
}
