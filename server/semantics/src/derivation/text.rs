//! A derivation as indented text, with "because" and "and".

use std::collections::VecDeque;

use super::layout::{Premise, premises_of, subtree_name};
use super::{Proof, Status, Written};

/// A subtree deeper than this goes on at the margin, under a name.
const MAX_LEVEL: usize = 16;

/// Labels line up after the longest line that is shorter than this.
const LABEL_COLUMN: usize = 72;

pub(super) fn render(written: &Written, failure_mark: &str) -> String {
    let mut outline =
        Outline { lines: Vec::new(), put_off: VecDeque::new(), names: 0, failure_mark };
    outline.put_off.extend(written.root.iter().map(|root| (String::new(), root)));
    while let Some((lead, proof)) = outline.put_off.pop_front() {
        outline.lines.extend((!lead.is_empty()).then(Default::default));
        outline.add(&lead, proof, 0);
    }
    let widths = outline.lines.iter().map(|(line, _)| line.chars().count());
    let column = widths.filter(|width| *width < LABEL_COLUMN).max().unwrap_or_default();
    let line = |(line, label): &(String, String)| {
        format!("{}\n", format!("{line:column$}   {label}").trim_end())
    };
    outline.lines.iter().map(line).collect()
}

/// The legend and the notes.
pub(super) fn footer(written: &Written, notes: &[String]) -> String {
    let entries: String =
        written.legend.iter().map(|(name, text)| format!("  {name} = {text}\n")).collect();
    let legend = if entries.is_empty() { entries } else { format!("\nwhere\n{entries}") };
    legend + &notes.iter().map(|note| format!("\n{note}\n")).collect::<String>()
}

struct Outline<'a> {
    /// Each with its label.
    lines: Vec<(String, String)>,
    put_off: VecDeque<(String, &'a Proof)>,
    names: usize,
    failure_mark: &'a str,
}

impl<'a> Outline<'a> {
    fn add(&mut self, lead: &str, proof: &'a Proof, level: usize) {
        let mark = if proof.status == Status::Failing {
            format!("  <-- {}", self.failure_mark)
        } else {
            String::new()
        };
        self.lines.push((format!("{lead}{}", proof.judgement), format!("({}){mark}", proof.label)));
        for (index, premise) in premises_of(proof).into_iter().enumerate() {
            let lead = format!(
                "{}{}",
                "  ".repeat(level + 1),
                if index == 0 { "because " } else { "and " }
            );
            match premise {
                Premise::Text(text) => self.lines.push((lead + text, String::new())),
                Premise::Proof(proof) if level < MAX_LEVEL || proof.premises.is_empty() => {
                    self.add(&lead, proof, level + 1)
                }
                Premise::Proof(proof) => {
                    let name = subtree_name(self.names);
                    self.names += 1;
                    self.lines.push((lead + &name, String::new()));
                    self.put_off.push_back((format!("{name} = "), proof));
                }
            }
        }
    }
}
