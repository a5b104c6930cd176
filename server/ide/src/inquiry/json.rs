//! The answers as JSON, for the command line and the server alike. `docs/protocol.md` describes it.

use std::ops::Range;

use eval::Place;
use hir::Database;
use hir::settings::Settings;
use semantics::derivation::{Derivation, Proof};
use semantics::diagram::{Binding, Diagram, Object};
use semantics::reduction::{Reduction, Step};
use serde_json::{Map, Value, json};
use syntax::TextRange;

use super::comparison::Row;
use super::{Answer, Comparison};
use crate::failure::range_of;

/// Each reader counts places in its own way.
pub struct Json<'a> {
    pub db: &'a Database,
    pub range: &'a dyn Fn(TextRange) -> Value,
    pub length: &'a dyn Fn(&str) -> usize,
}

impl Json<'_> {
    pub fn settings(settings: &Settings) -> Value {
        let words = settings.words().map(|(name, word)| (name.to_owned(), json!(word)));
        Value::Object(
            words.into_iter().chain([("fuel".to_owned(), json!(settings.fuel))]).collect(),
        )
    }

    /// The root, which also has what belongs to the whole derivation.
    pub fn derivation(&self, answer: &Answer<Derivation>) -> Value {
        let Derivation { whole, output, is_abridged, .. } = &answer.content;
        let none = || json!({ "rule": null, "judgement": null, "value": null, "premises": [] });
        let mut root = whole.root.as_ref().map_or_else(none, |root| self.proof(root));
        root["legend"] =
            whole.legend.iter().map(|(name, text)| json!({ "name": name, "text": text })).collect();
        root["output"] = json!(Some(output).filter(|it| !it.is_empty()));
        root["abridged"] = json!(is_abridged);
        root["error"] = json!(answer.error);
        root
    }

    fn proof(&self, proof: &Proof) -> Value {
        let conditions =
            proof.conditions.iter().map(|(after, text)| json!({ "after": after, "text": text }));
        let mut node = json!({
            "rule": proof.rule.name(),
            "label": proof.label,
            "judgement": proof.judgement,
            "value": proof.value,
            "status": proof.status.name(),
            "range": self.place(proof.place),
            "conditions": conditions.collect::<Value>(),
            "elided": proof.is_elided,
        });
        node["premises"] =
            proof.premises.iter().map(|it| syntax::deeper(|| self.proof(it))).collect();
        node
    }

    /// One for each term. The last has the error, and there is always a last.
    pub fn steps(&self, answer: &Answer<Reduction>) -> Vec<Value> {
        let mut steps: Vec<_> = answer.content.steps.iter().map(|step| self.step(step)).collect();
        let mut last = steps.pop().unwrap_or_else(|| self.step(&Step::default()));
        last["error"] = json!(answer.error);
        steps.push(last);
        steps
    }

    fn step(&self, step: &Step) -> Value {
        let span = |range: &Range<usize>| {
            let start = (self.length)(&step.term[..range.start]);
            json!({ "start": start, "end": start + (self.length)(&step.term[range.clone()]) })
        };
        let renamings = step
            .renamings
            .iter()
            .map(|it| json!({ "from": it.from.as_str(), "to": it.to.as_str() }));
        let store = step
            .store
            .iter()
            .map(|(location, value)| json!({ "location": location, "value": value }));
        json!({
            "term": step.term,
            "rule": step.rule.map(|rule| rule.name()),
            "error": null,
            "result": step.result.as_ref().map(span),
            "redex": step.redex.as_ref().map(span),
            "range": self.place(step.place),
            "redexes": step.redexes.iter().map(span).collect::<Value>(),
            "renamings": renamings.collect::<Value>(),
            "store": store.collect::<Value>(),
            "output": Some(&step.output).filter(|it| !it.is_empty()),
            "hidden": step.hidden,
            "number": step.number,
            "omitted": step.omitted,
            "cut": step.is_cut,
            "note": step.note,
            "remarks": step.remarks(),
        })
    }

    pub fn runs(comparison: &Comparison) -> Vec<Value> {
        let row = |row @ Row { run, error, differs }: &Row| {
            json!({
                "scope": run.scope.word(),
                "strategy": run.strategy.word(),
                "order": run.order.word(),
                "value": run.result.as_ref().ok(),
                "output": Some(&run.output).filter(|it| !it.is_empty()),
                "error": error,
                "rules": run.rules,
                "steps": run.rules,
                "differs": differs,
                "summary": row.summary(),
            })
        };
        comparison.rows.iter().map(row).collect()
    }

    pub fn diagram(&self, diagram: &Diagram) -> Map<String, Value> {
        let binding = |(id, it): (usize, &Binding)| {
            let range = self.place(it.binder);
            json!({ "id": id, "name": it.name, "range": range, "value": it.value, "targets": it.targets, "shadowed": it.is_shadowed })
        };
        let object = |(id, it): (usize, &Object)| {
            let (kind, range) = (it.kind.name(), self.place(it.place));
            json!({ "id": id, "kind": kind, "name": it.name, "text": it.text, "range": range, "captures": it.captures, "targets": it.targets })
        };
        let fields = [
            ("scope", json!(diagram.scope)),
            ("bindings", diagram.bindings.iter().enumerate().map(binding).collect()),
            ("objects", diagram.objects.iter().enumerate().map(object).collect()),
            ("reached", json!(diagram.is_reached)),
            ("cut", json!(diagram.is_cut)),
        ];
        fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }

    fn place(&self, place: Option<Place>) -> Value {
        place.and_then(|place| range_of(self.db, place)).map_or(Value::Null, self.range)
    }
}
