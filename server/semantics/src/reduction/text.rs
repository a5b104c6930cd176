//! A reduction as text. `^` underlines the redex, and `~` what the step before produced.

use std::ops::Range;

use super::{Reduction, Step};

impl Reduction {
    pub fn render(&self) -> String {
        let name = |step: &Step| step.rule.map_or("", |rule| rule.name());
        let width = self.steps.iter().map(|step| name(step).len()).max().unwrap_or_default();
        let margin = " ".repeat(if width == 0 { 0 } else { width + 3 });
        let mut text = String::new();
        for (step, remarks) in self.steps_with_remarks() {
            text += &if step.rule.is_some() {
                format!("{:>width$} → ", name(step))
            } else {
                margin.clone()
            };
            text.extend([&step.term, "\n"]);
            let remarks = remarks.into_iter().map(|remark| format!("(* {remark} *)"));
            text.extend(
                underlines(step).into_iter().chain(remarks).map(|line| format!("{margin}{line}\n")),
            );
        }
        text
    }

    /// The store is among the remarks only where it has changed.
    pub(super) fn steps_with_remarks(&self) -> impl Iterator<Item = (&Step, Vec<String>)> {
        let mut store: &[(String, String)] = &[];
        self.steps.iter().map(move |step| {
            let is_store_new = store != step.store;
            store = &step.store;
            (step, remarks(step, is_store_new))
        })
    }
}

/// One line, or two where the marks overlap.
fn underlines(step: &Step) -> Vec<String> {
    let columns = |range: &Range<usize>| {
        let column = |offset: usize| step.term[..offset].chars().count();
        column(range.start)..column(range.end)
    };
    let marks = [(&step.result, "~"), (&step.redex, "^")];
    let mut marks: Vec<_> =
        marks.iter().filter_map(|(range, mark)| Some((columns(range.as_ref()?), *mark))).collect();
    if matches!(&marks[..], [(result, _), (redex, _)] if redex.end <= result.start) {
        marks.reverse();
    }
    let mut lines: Vec<String> = Vec::new();
    for (range, mark) in marks {
        let mut line = lines.pop_if(|line| line.len() <= range.start).unwrap_or_default();
        line += &(" ".repeat(range.start - line.len()) + &mark.repeat(range.len()));
        lines.push(line);
    }
    lines
}

impl Step {
    /// What there is to say of this step, but for its store.
    pub fn remarks(&self) -> Vec<String> {
        remarks(self, false)
    }
}

fn remarks(step: &Step, is_store_new: bool) -> Vec<String> {
    let renamed = step
        .renamings
        .iter()
        .map(|it| format!("{} renamed to {}, to avoid capture", it.from, it.to));
    let mut remarks: Vec<_> = renamed.collect();
    remarks.dedup();
    remarks.extend(match step.hidden {
        0 => None,
        1 => Some("after 1 routine step".to_owned()),
        hidden => Some(format!("after {hidden} routine steps")),
    });
    if step.omitted > 0 {
        let steps = if step.omitted == 1 { "step" } else { "steps" };
        remarks.push(format!(
            "abridged: after {} unlisted {steps}; `nanocaml step --from {}` lists more",
            step.omitted,
            step.number - step.omitted
        ));
    }
    if step.is_cut {
        remarks
            .push("abridged: the term is too long; `--at LINE:COL` takes a part of it".to_owned());
    }
    if !step.output.is_empty() {
        remarks.push(format!("prints {}", syntax::literal::quote_string(step.output.as_bytes())));
    }
    if is_store_new {
        let cells: Vec<_> =
            step.store.iter().map(|(location, it)| format!("{location} ↦ {it}")).collect();
        remarks.push(format!("store: {}", cells.join(", ")));
    }
    remarks.extend(step.note.clone());
    remarks
}
