//! Hover: the values that an expression or a variable really had, and where they came from.

mod closure;
mod declared;
mod keyword;

use eval::{Interrupt, Interrupted, Node, Place, Sample, Samples, Speculation};
use hir::{Database, Expr, ExprId, Resolved, Variable};
use syntax::operator::standalone;
use syntax::{TextRange, TextSize};

use crate::docs::documentation;
use crate::evaluate::lack_of_value;
use crate::failure::describe;
use crate::markup::{grouped, one_line};
use crate::symbol::Symbol;
use crate::target::{Target, call_of};
use crate::{Block, Inline, Runner};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub blocks: Vec<Block>,
    /// It has no values yet, but may have some when the run has ended.
    pub awaits_run: bool,
}

impl Hover {
    fn new(range: TextRange, blocks: Vec<Block>) -> Hover {
        Hover { range, blocks, awaits_run: false }
    }
}

const ONE_VALUE_BYTES: usize = 1000;
const EACH_VALUE_BYTES: usize = 160;
const LINE_LENGTH: usize = 72;

/// A hover must be quick, so code that never ran gets few steps.
const SPECULATION_FUEL: u64 = 1_000_000;

/// Without a runner it has no values, and with a paused one those so far.
pub fn hover(
    db: &Database,
    runner: Option<&mut Runner>,
    offset: TextSize,
    interrupt: &Interrupt,
) -> Result<Option<Hover>, Interrupted> {
    let declaration = declared::declaration_at(db, offset);
    let is_type =
        matches!(Symbol::at(db, offset), Some(it) if it.namespace() == hir::Namespace::Type);
    let term = match (declared::pattern_at(db, offset), Target::at(db, offset)) {
        _ if is_type && declaration.is_some() => None,
        (None, Some(target)) => of_target(db, runner, target, interrupt)?,
        (pattern, _) => pattern,
    };
    let rule = keyword::rule_at(db, offset).map(|(range, rule)| Hover::new(range, vec![rule]));
    Ok([term, declaration, rule].into_iter().flatten().reduce(|mut first, next| {
        first.blocks.extend(next.blocks);
        first
    }))
}

fn of_target(
    db: &Database,
    runner: Option<&mut Runner>,
    target: Target,
    interrupt: &Interrupt,
) -> Result<Option<Hover>, Interrupted> {
    let symbol = symbol_of(db, target);
    let (ty, instance) = general_and_particular(db, target, symbol.as_ref());
    let heading = heading(db, target) + &ty.map(|ty| format!(" : {ty}")).unwrap_or_default();
    let mut hover = Builder { db, target, code: vec![heading], notes: Vec::new() };
    let runner = runner.filter(|it| !it.is_paused() || has_value(db, it, target));
    let mut awaits_run = false;
    match runner {
        _ if matches!(target.expr(db), Some(Expr::Missing(_))) => return Ok(None),
        _ if matches!(target.expr(db), Some(Expr::Literal(_))) => {}
        _ if matches!(target.expr(db), Some(Expr::Hole)) => hover.hole(),
        None => {
            awaits_run = true;
            hover.notes.push(Block::message("The file is still running."));
        }
        Some(runner) if symbol.as_ref().is_some_and(|it| it.is_library(db)) => {
            hover.library_name(runner)
        }
        Some(runner) => hover.values(runner, interrupt)?,
    }
    hover.notes.extend(instance.map(|ty| Block::message(&format!("Used here as `{ty}`"))));
    hover.notes.extend(match symbol {
        Some(symbol) => documentation(db, &symbol),
        None => operator_note(db, target),
    });
    let blocks = std::iter::once(Block::Code(hover.code.join("\n"))).chain(hover.notes).collect();
    Ok(Some(Hover { range: target.range, blocks, awaits_run }))
}

/// Whether a run that has not ended has anything to show. A global needs only its definition.
fn has_value(db: &Database, runner: &Runner, target: Target) -> bool {
    runner.session.samples(target.place).count > 0 || global_value(db, runner, target).is_some()
}

fn global_value(db: &Database, runner: &Runner, target: Target) -> Option<Sample> {
    let (phrase, Expr::Var(Variable::Outer(reference))) = (target.place.phrase, target.expr(db)?)
    else {
        return None;
    };
    let definer = hir::resolve(db, phrase)[*reference].phrase()?;
    runner.session.global(definer, &hir::body(db, phrase)[*reference].name)
}

/// The name, or the beginning of the expression.
fn heading(db: &Database, target: Target) -> String {
    let body = hir::body(db, target.place.phrase);
    match (target.place.node, target.expr(db)) {
        (Node::Pat(pat), _) => hir::print::pat(body, pat),
        // The parameters of `let f x = …` are written without a keyword.
        (Node::Expr(expr), Some(Expr::Fun { .. })) => {
            one_line(&hir::print::expr(body, expr), LINE_LENGTH / 2)
        }
        _ => one_line(&db.text()[target.range], LINE_LENGTH / 2),
    }
}

/// The type that a name is defined with, and that of this use if it is narrower.
fn general_and_particular(
    db: &Database,
    target: Target,
    symbol: Option<&Symbol>,
) -> (Option<String>, Option<String>) {
    let here = target.ty(db);
    let general = match (target.place.node, symbol) {
        (Node::Expr(_), Some(&Symbol::Variable { phrase, binding })) => {
            let binding = &hir::body(db, phrase)[binding];
            match phrase == target.place.phrase {
                true => types::pat_type(db, phrase, binding.pat),
                false => types::global_type(db, phrase, &binding.name),
            }
        }
        _ => None,
    };
    match general {
        Some(general) if here.as_ref() != Some(&general) => (Some(general), here),
        _ => (here, None),
    }
}

fn symbol_of(db: &Database, target: Target) -> Option<Symbol> {
    let Place { phrase, node } = target.place;
    match (node, target.expr(db)) {
        (Node::Pat(pat), _) => {
            Some(Symbol::Variable { phrase, binding: hir::body(db, phrase).sole_binding(pat)? })
        }
        (_, Some(Expr::Var(variable))) => Symbol::of_variable(db, phrase, *variable),
        _ => None,
    }
}

/// What the operator of a hovered operation does.
fn operator_note(db: &Database, target: Target) -> Option<Block> {
    let phrase = target.place.phrase;
    let Expr::Apply { callee, style, .. } = target.expr(db)? else { return None };
    let body = hir::body(db, phrase);
    let Expr::Var(operator) = body[*callee] else { return None };
    let symbol = Symbol::of_variable(db, phrase, operator)
        .filter(|_| *style != hir::ApplyStyle::Juxtaposed)?;
    let Block::Paragraph(text) = documentation(db, &symbol)? else { return None };
    let name = [Inline::Code(standalone(body.variable_name(operator))), Inline::text(" · ")];
    Some(Block::Paragraph(name.into_iter().chain(text).collect()))
}

struct Builder<'a> {
    db: &'a Database,
    target: Target,
    /// The lines of the block that comes first.
    code: Vec<String>,
    notes: Vec<Block>,
}

impl Builder<'_> {
    fn hole(&mut self) {
        let Place { phrase, node: Node::Expr(hole) } = self.target.place else { return };
        let advice = crate::holes::advice(&crate::holes::fits(self.db, phrase, hole));
        self.notes.push(Block::message(&advice.unwrap_or("A hole, still to be filled.".into())));
    }

    /// A library function is the same everywhere, so what its call gave says more.
    fn library_name(&mut self, runner: &Runner) {
        let Place { phrase, node: Node::Expr(name) } = self.target.place else { return };
        let call = call_of(hir::body(self.db, phrase), name);
        let samples =
            runner.session.samples(Place { phrase, node: Node::Expr(call.unwrap_or(name)) });
        let (shown, times) = (listed(runner, &samples).join(", "), self.times(runner, &samples));
        if call.is_some() && samples.count > 0 {
            let mut note = vec![Inline::text("This call gives "), Inline::Code(shown)];
            note.extend(times.map(|times| Inline::text(format!(" {times}"))));
            self.notes.push(Block::Paragraph(note));
        } else if samples.count > 0 && !shown.starts_with('<') {
            self.code.push(shown);
        }
    }

    fn values(&mut self, runner: &mut Runner, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let samples = runner.session.samples(self.target.place);
        let Some(first) = samples.first.first().copied() else {
            return self.without_value(runner, interrupt);
        };
        let values = listed(runner, &samples);
        let is_constant = values.iter().all(|value| *value == values[0] || value == "…");
        if samples.count == 1 || (is_constant && runner.session.closure(first).is_some()) {
            self.one_value(runner, first);
        } else if values.iter().map(|value| value.len() + 2).sum::<usize>() <= LINE_LENGTH {
            self.code.push(values.join(", "));
        } else {
            self.code.extend(values);
        }
        self.notes.extend(self.times(runner, &samples).map(|times| Block::message(&times)));
        if runner.session.may_be_outdated(first) {
            self.notes.push(Block::message("The run changed too much to keep track of, so mutable parts may show later contents."));
        }
        Ok(())
    }

    fn one_value(&mut self, runner: &Runner, sample: Sample) {
        match runner.session.closure(sample) {
            Some(closure) => self.closure(runner, &closure),
            None => self.code.push(runner.session.show(sample, ONE_VALUE_BYTES)),
        }
    }

    /// How often the target was evaluated, unless that was once and outside any function.
    fn times(&self, runner: &Runner, samples: &Samples) -> Option<String> {
        let body = hir::body(self.db, self.target.place.phrase);
        let (inner, is_own_scope) = match self.target.place.node {
            Node::Expr(expr) => (expr, false),
            Node::Pat(pat) => (body[body.sole_binding(pat)?].introducer?, true),
        };
        let mut around = is_own_scope.then_some(inner).into_iter().chain(body.ancestors(inner));
        let repeats = |it: &ExprId| {
            body[*it].is_function() || matches!(body[*it], Expr::While { .. } | Expr::For { .. })
        };
        let count = grouped(samples.count);
        let times = match (body[around.find(repeats)?].is_function(), samples.count) {
            (true, 1) => "in 1 call".to_owned(),
            (true, _) => format!("in {count} calls"),
            (false, 1) => "in 1 turn of the loop".to_owned(),
            (false, _) => format!("in {count} turns of the loop"),
        };
        Some(if runner.is_paused() { times + " so far" } else { times })
    }

    fn without_value(
        &mut self,
        runner: &mut Runner,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let (db, place) = (self.db, self.target.place);
        if let Some(Expr::Var(Variable::Outer(reference))) = self.target.expr(db) {
            let name = &hir::body(db, place.phrase)[*reference].name;
            let resolved = &hir::resolve(db, place.phrase)[*reference];
            match global_value(db, runner, self.target) {
                Some(sample) => self.one_value(runner, sample),
                None => {
                    let reason = match resolved {
                        Resolved::Defined { .. } => "its definition failed",
                        Resolved::Unbound | Resolved::UnboundModule => "it is not defined here",
                        _ => "NanoCaml does not support it",
                    };
                    self.notes.push(Block::message(&format!(
                        "`{}` has no value, because {reason}",
                        standalone(name)
                    )));
                }
            }
            return Ok(());
        }

        let lead = if runner.session.was_reached(place) {
            "This never gave a value."
        } else {
            "This never ran."
        };
        let fuel = runner.fuel.min(SPECULATION_FUEL);
        let note = match runner.session.speculate(place, fuel, ONE_VALUE_BYTES, interrupt)? {
            Speculation::NoValue { .. } if runner.session.was_reached(place) => {
                self.why_unfinished(runner)
            }
            Speculation::NoValue { binding, count } => {
                lack_of_value(db, runner, place.phrase, binding, count)
            }
            Speculation::Evaluated(evaluated) => match evaluated.result {
                Ok(value) if db.settings().strategy == hir::settings::Strategy::Normal => {
                    self.code.push(value);
                    "That is its normal form.".to_owned()
                }
                Ok(value) => {
                    self.code.push(value);
                    format!("{lead} The value comes from evaluating it on its own.")
                }
                Err(failure) => {
                    format!("{lead} On its own: {}", describe(db, place.phrase, &failure).message)
                }
            },
        };
        self.notes.push(Block::message(&note));
        Ok(())
    }

    fn why_unfinished(&self, runner: &Runner) -> String {
        let stopped_here = |(phrase, _)| {
            let failure = runner.session.outcome(phrase)?.result.as_ref().err()?;
            let mut places =
                failure.place.into_iter().chain(failure.calls.iter().map(|call| call.place));
            let is_here = |place| {
                crate::failure::range_of(self.db, place)
                    .is_some_and(|it| self.target.range.contains_range(it))
            };
            places.any(is_here).then(|| describe(self.db, phrase, failure).message)
        };
        let reason = self.db.phrases().find_map(stopped_here);
        format!(
            "This never gave a value: {}",
            reason.as_deref().unwrap_or("an exception or an error cut it short")
        )
    }
}

/// The first few values and the last, with `…` for those between.
fn listed(runner: &Runner, samples: &Samples) -> Vec<String> {
    let show = |sample: &Sample| runner.session.show(*sample, EACH_VALUE_BYTES);
    let has_gap = samples.count > samples.first.len() as u64 + 1;
    let gap = has_gap.then(|| "…".to_owned());
    samples.first.iter().map(show).chain(gap).chain(samples.last.iter().map(show)).collect()
}

#[cfg(test)]
mod tests;
