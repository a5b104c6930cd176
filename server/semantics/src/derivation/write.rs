//! Recorded judgements to text.

use hir::settings::Notation;
use hir::tree::{Form, Term};

use super::legend::Legend;
use super::notation::{Sort, Style};
use super::{Proof, Status, Written};
use crate::Rule;
use crate::machine::{Machine, place_of};
use crate::observer::{Conclusion, Judgement, Note};

/// Naming anything as short as this would save no room.
const SHORTEST_NAMED: usize = 8;

pub(super) struct Writer<'a> {
    judgements: &'a [Judgement],
    legend: Legend<'a>,
    /// The most characters in a judgement.
    width: usize,
}

impl<'a> Writer<'a> {
    pub fn new(machine: &'a Machine, judgements: &'a [Judgement], width: usize) -> Writer<'a> {
        let style = Style {
            notation: machine.settings.notation,
            has_env: !machine.substitutes(),
            has_store: machine.location_count() > 0,
            has_one_location: machine.location_count() == 1,
        };
        Writer { judgements, legend: Legend::new(machine, style), width }
    }

    pub fn write(mut self, depth: usize) -> Written {
        let mut root = self.judgements.first().map(|root| self.proof(root, depth));
        root.iter_mut().filter(|root| root.status != Status::Proved).for_each(mark_failure);
        Written { root, legend: self.legend.finish() }
    }

    fn proof(&mut self, judgement: &Judgement, depth: usize) -> Proof {
        let (value, status) = match &judgement.result {
            Conclusion::Value(_, text) => (Some(text.clone()), Status::Proved),
            Conclusion::Raised(_) => (None, Status::Raised),
            Conclusion::Unfinished => (None, Status::Unfinished),
        };
        let is_recursive_call = matches!(judgement.note, Some(Note::RecursiveCall));
        let is_elided =
            judgement.has_hidden_premises || depth == 0 && !judgement.premises.is_empty();
        let (all, shown) =
            (self.judgements, if depth == 0 { &[][..] } else { &judgement.premises });
        Proof {
            rule: judgement.rule,
            label: self.legend.style.label(judgement.rule, &judgement.term, is_recursive_call),
            judgement: self.judgement(judgement),
            value,
            status,
            place: judgement.term.origin().filter(|it| !it.is_library).map(place_of),
            premises: shown
                .iter()
                .map(|it| syntax::deeper(|| self.proof(&all[*it], depth - 1)))
                .collect(),
            conditions: (!is_elided)
                .then(|| self.condition(judgement))
                .flatten()
                .into_iter()
                .collect(),
            is_elided,
        }
    }

    fn judgement(&mut self, judgement: &Judgement) -> String {
        let term = self.term(judgement);
        let (style, legend) = (self.legend.style, &mut self.legend);
        let (before, env) = (legend.store(&judgement.before), legend.env(judgement.env));
        let (value, after) = match &judgement.result {
            Conclusion::Value(value, _) => (legend.term(value), legend.store(&judgement.after)),
            Conclusion::Raised(exception) => {
                let raised = Term::new(Form::Raise, [exception.clone()]);
                (legend.term(&raised), legend.store(&judgement.after))
            }
            Conclusion::Unfinished => ("?".to_owned(), String::new()),
        };
        let parts = [
            (Sort::Store, before),
            (Sort::Env, env),
            (Sort::Term, term),
            (Sort::Value, value),
            (Sort::Store, after),
        ];
        self.fitted(parts, |parts| style.judgement(parts))
    }

    /// `nano` leaves a substitution written out, as `t[x ↦ v]`.
    fn term(&mut self, judgement: &Judgement) -> String {
        let substituted =
            judgement.substituted.as_ref().filter(|_| self.legend.style.notation == Notation::Nano);
        let Some((body, bindings)) = substituted else { return self.legend.term(&judgement.term) };
        let entries: Vec<_> = bindings
            .iter()
            .map(|(x, v)| format!("{} ↦ {}", self.legend.term(x), self.legend.term(v)))
            .collect();
        let text = self.legend.term(body);
        let is_enclosed = body.parts().is_empty()
            || matches!(body.form(), Form::Fun { .. })
            || *body.form() == Form::APPLY;
        if is_enclosed {
            format!("{text}[{}]", entries.join(", "))
        } else {
            format!("({text})[{}]", entries.join(", "))
        }
    }

    fn condition(&mut self, judgement: &Judgement) -> Option<(usize, String)> {
        let (style, count) = (self.legend.style, judgement.premises.len());
        if let Some(Note::Matched(value, pattern, position)) = &judgement.note {
            let parts =
                [(Sort::Value, self.legend.term(value)), (Sort::Term, self.legend.term(pattern))];
            return Some((
                *position,
                self.fitted(parts, |[value, pattern]| format!("{value} matches {pattern}")),
            ));
        }
        let Conclusion::Value(value, _) = &judgement.result else { return None };
        let mut part = |sort, term| (sort, self.legend.term(term));
        let text = match (judgement.rule, &judgement.note) {
            (Rule::Op | Rule::Library, Some(Note::Operation(call))) => {
                let parts = [part(Sort::Term, call), part(Sort::Value, value)];
                self.fitted(parts, |[call, result]| style.operation(call, result))
            }
            (Rule::Ref, _) => style.fresh(&part(Sort::Value, value).1),
            (Rule::Deref, Some(Note::Operation(call))) => {
                let (location, value) = (part(Sort::Value, &call[1]), part(Sort::Value, value));
                let parts = [(Sort::Store, self.legend.store(&judgement.after)), location, value];
                self.fitted(parts, |[store, location, value]| {
                    format!("{store}({location}) = {value}")
                })
            }
            (Rule::Var, _)
                if count == 0
                    && style.has_env
                    && matches!(style.notation, Notation::Nano | Notation::Cs6848) =>
            {
                let (variable, value) =
                    (part(Sort::Term, &judgement.term), part(Sort::Value, value));
                let parts = [(Sort::Env, self.legend.env(judgement.env)), variable, value];
                self.fitted(parts, |[env, variable, value]| look_up(env, variable, value))
            }
            _ => return None,
        };
        Some((count, text))
    }

    /// Names the longest parts, until the whole fits the width.
    fn fitted<const N: usize>(
        &mut self,
        mut parts: [(Sort, String); N],
        whole: impl Fn([&str; N]) -> String,
    ) -> String {
        loop {
            let text = whole(parts.each_ref().map(|(_, text)| text.as_str()));
            let longest = parts.iter_mut().max_by_key(|(_, text)| text.chars().count());
            match longest.filter(|(_, part)| {
                text.chars().count() > self.width && part.chars().count() > SHORTEST_NAMED
            }) {
                Some((sort, part)) => *part = self.legend.name(*sort, std::mem::take(part)),
                None => return text,
            }
        }
    }
}

/// The failure starts at the end of the chain of last premises that have no value.
fn mark_failure(mut proof: &mut Proof) {
    while proof.premises.last().is_some_and(|last| last.status == proof.status) {
        let last = proof.premises.len() - 1;
        proof = &mut proof.premises[last];
    }
    proof.status = Status::Failing;
}

/// The side condition of the variable rule, in the lectures that write one.
fn look_up(env: &str, variable: &str, value: &str) -> String {
    match env.contains(' ') {
        true => format!("({env})({variable}) = {value}"),
        false => format!("{env}({variable}) = {value}"),
    }
}
