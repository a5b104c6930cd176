//! A reduction as a LaTeX document, with each redex underlined.

use super::{Reduction, Step};
use crate::latex::{document, escaped};

/// How many characters of a redex one underline takes at most. A line cannot break inside one.
const LONGEST_UNDERLINE: usize = 30;

impl Reduction {
    pub fn latex(&self, error: Option<&str>) -> String {
        let mut body = String::new();
        for (step, remarks) in self.steps_with_remarks() {
            let rule = step.rule.map(|rule| escaped(&format!("{} →", rule.name())));
            body += &format!("\\ncstep{{{}}}{{{}}}\n", rule.unwrap_or_default(), term(step));
            for remark in remarks {
                body += &format!("\\ncstep{{}}{{{}}}\n", escaped(&format!("(* {remark} *)")));
            }
        }
        document(&body, &Vec::from_iter(error.map(|message| format!("error: {message}"))))
    }
}

fn term(step: &Step) -> String {
    let Some(redex) = step.redex.clone() else { return escaped(&step.term) };
    let mut text = escaped(&step.term[..redex.start]);
    for word in step.term[redex.clone()].split_inclusive(' ') {
        for piece in word.chars().collect::<Vec<_>>().chunks(LONGEST_UNDERLINE) {
            text +=
                &format!("\\ncredex{{{}}}\\allowbreak%\n{{}}", escaped(&String::from_iter(piece)));
        }
    }
    text + &escaped(&step.term[redex.end..])
}
