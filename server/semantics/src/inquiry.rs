//! A question about one piece of a program, and the run that leads up to that piece.

use std::sync::Arc;

use eval::{Evaluated, Interrupt, Interrupted, Node, Place, Program, Unit};
use hir::settings::Strategy;
use hir::tree::{Builder, Form, Term};
use hir::{Expr, Item, ModuleId, Phrase, Variable};

use crate::allowance::{Allowance, Allowances};
use crate::machine::{Env, Machine, Result, Stop, unit};

pub struct Inquiry {
    /// Its settings are those that the answer follows.
    pub program: Arc<Program>,
    pub subject: Subject,
    /// The step limit that the interpreter would have for each phrase.
    pub fuel: u64,
    pub interrupt: Interrupt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// In what the earlier phrases defined.
    Phrase(Phrase),
    /// In the environment and the store that the run has when it first gets there.
    Place(Place),
}

/// A machine that is about to evaluate the subject.
pub(crate) struct Start {
    pub machine: Machine,
    pub env: Env,
    pub term: Result<Term>,
    pub allowance: Allowance,
    /// If not, the subject stands alone, with only what the top level defined before it.
    pub is_reached: bool,
    /// What the phrases before it printed, and the steps that they took.
    pub output: String,
    pub steps: u64,
}

impl Subject {
    pub fn phrase(self) -> Phrase {
        match self {
            Subject::Phrase(phrase) | Subject::Place(Place { phrase, .. }) => phrase,
        }
    }
}

impl Inquiry {
    /// The subject's value. None if the run never gets there, and `must_be_reached`.
    pub fn evaluate(
        &self,
        budget: usize,
        must_be_reached: bool,
    ) -> std::result::Result<Option<Evaluated>, Interrupted> {
        let Start { mut machine, env, term, is_reached, .. } =
            self.start(&self.allowances(1)?, &|| self.machine())?;
        if must_be_reached && !is_reached {
            return Ok(None);
        }
        let result = match term.and_then(|term| machine.evaluate(env, &term)) {
            Ok(value) => {
                let sample = eval::Sample::now(machine.image(&value));
                Ok(machine.show_sample(sample, self.program.result_style(budget)))
            }
            Err(stop) => Err(machine.failure(stop)?),
        };
        Ok(Some(Evaluated { result, output: machine.final_output() }))
    }

    pub(crate) fn machine(&self) -> Machine {
        Machine::new(self.program.clone(), self.program.settings)
    }

    /// With the usual limit divided by `share`.
    pub(crate) fn allowances(&self, share: u64) -> std::result::Result<Allowances, Interrupted> {
        Allowances::new(&self.program, self.fuel, share, &self.interrupt)
    }

    pub(crate) fn start(
        &self,
        allowances: &Allowances,
        new_machine: &dyn Fn() -> Machine,
    ) -> std::result::Result<Start, Interrupted> {
        let phrase = self.subject.phrase();
        let node = if let Subject::Place(place) = self.subject { Some(place.node) } else { None };
        let unit = self.program.unit(phrase).ok_or(Interrupted)?;
        let mut machine = new_machine();
        machine.observer.watched = node.and_then(|node| watchable(&machine, unit, node));
        if machine.observer.watched.is_some() {
            let start = self.run_up_to(allowances, machine, usize::MAX)?;
            if start.is_reached {
                return Ok(start);
            }
            machine = new_machine();
        }

        let mut start = self.run_up_to(allowances, machine, self.visible_phrases())?;
        (start.env, start.is_reached) = (start.machine.starting_env(unit), node.is_none());
        start.term = start.machine.check_runnable(unit).and_then(|()| {
            start.machine.closed_term(unit, |builder| match node {
                Some(Node::Expr(expr)) => builder.expr(expr),
                Some(Node::Pat(pat)) => builder.pat(pat),
                None => phrase_term(builder),
            })
        });
        Ok(start)
    }

    /// How many phrases the subject can name. What is inside a recursive definition sees that too.
    pub(crate) fn visible_phrases(&self) -> usize {
        let phrase = self.subject.phrase();
        let is_rec = |unit: &Unit| matches!(&unit.body.item, Item::Let(it) if it.is_rec);
        let sees_itself = matches!(self.subject, Subject::Place(_))
            && self.program.unit(phrase).is_some_and(|it| is_rec(it));
        self.program.position(phrase).unwrap_or_default() + usize::from(sees_itself)
    }

    /// Runs the first `count` phrases, or fewer if one of them gets to the watched place.
    pub(crate) fn run_up_to(
        &self,
        allowances: &Allowances,
        machine: Machine,
        count: usize,
    ) -> std::result::Result<Start, Interrupted> {
        let strategy = machine.settings.strategy;
        let subject = self.program.unit(self.subject.phrase()).ok_or(Interrupted)?;
        let mut start = Start {
            machine,
            env: Env::EMPTY,
            term: Ok(unit()),
            allowance: allowances.of(subject, strategy),
            is_reached: false,
            output: String::new(),
            steps: 0,
        };
        for unit in self.program.units().iter().take(count) {
            let is_file = unit.module == ModuleId::File;
            start.machine.refuel(allowances.of(unit, strategy), &self.interrupt);
            let result = start.machine.run_phrase(unit);
            start.steps += if is_file { start.machine.world.meter.used() } else { 0 };
            let output = start.machine.final_output();
            start.output.extend((start.output.len() < crate::WHOLE_VALUE_BYTES).then_some(output));
            match result {
                Err(Stop::Interrupted) => return Err(Interrupted),
                Err(Stop::Arrived(env, term)) => {
                    (start.env, start.term, start.is_reached) = (env, Ok(term), true);
                    break;
                }
                _ => {}
            }
        }
        start.machine.refuel(start.allowance, &self.interrupt);
        start.machine.renamings.clear();
        Ok(start)
    }
}

/// Where to stop the run for `node`. Normal order has no one moment at which it gets to a place.
fn watchable(machine: &Machine, unit: &Unit, node: Node) -> Option<Place> {
    let node = match node {
        _ if machine.settings.strategy == Strategy::Normal => return None,
        Node::Expr(expr) if machine.substitutes() => match unit.body[unit.body.essence(expr)] {
            // Substitution replaces a variable before the run gets to it.
            Expr::Var(Variable::Local(binding)) => Node::Pat(unit.body[binding].pat),
            _ => Node::Expr(unit.body.essence(expr)),
        },
        _ => node,
    };
    Some(Place { phrase: unit.phrase, node })
}

/// An expression itself, the `e` of `let x = e`, and otherwise the definitions and their last name.
fn phrase_term(builder: &mut Builder) -> Term {
    match &builder.body.item {
        Item::Expr(expr) => builder.expr(*expr),
        Item::Let(definitions) => match (builder.definitions(definitions), definitions.is_rec) {
            (parts, false) if parts.len() == 2 => parts[1].clone(),
            (parts, true) if parts.len() == 2 => parts[1].derived(Form::Rec, parts.clone()),
            (mut parts, is_rec) => {
                let last = parts.iter().rev().skip(1).step_by(2).find_map(Term::variable).cloned();
                parts.push(last.map_or_else(unit, |name| Term::leaf(Form::Var(name))));
                Term::new(Form::Let { is_rec }, parts)
            }
        },
        _ => unit(),
    }
}
