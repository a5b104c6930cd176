//! The big-step rules: `env ⊢ e ⇓ v`.
//!
//! One set of rules serves both models. They differ only in what a premise `env[x ↦ v] ⊢ e` means:
//! see [`Machine::premise`]. The store is threaded through the premises in the order in which they
//! are written here, so the rules leave it out.

mod control;
mod definitions;
mod functions;

use eval::Cause;
use eval::limits::Limit;
use eval::primitive::Shape;
use hir::settings::Strategy;
use hir::tree::{Form, Term};
use hir::{FunSpelling, Literal, Name};

use crate::Rule;
use crate::machine::{Binding, Env, Machine, Result, Slot, Stop};
pub(crate) use definitions::{body, definitions};
pub(crate) use functions::with_arguments;

/// Judgements that are waiting for a premise other than their last.
const MAX_DEPTH: usize = 200_000;

/// How a rule ends.
pub(crate) enum Then {
    Value(Term),
    /// The value is that of this last premise. It takes no stack, so loops run in constant space.
    Premise(Env, Term),
}

impl Machine {
    /// `env ⊢ term ⇓ v`
    pub fn eval(&mut self, env: Env, term: &Term) -> Result<Term> {
        if self.depth >= MAX_DEPTH {
            return Err(Limit::Depth(MAX_DEPTH).into());
        }
        let (outer, mark) = (self.here, self.observer.mark());
        self.depth += 1;
        let result = syntax::deeper(|| self.prove(env, term.clone()));
        self.depth -= 1;
        self.conclude(mark, &result);
        if result.is_ok() {
            self.here = outer;
        }
        result
    }

    fn prove(&mut self, mut env: Env, mut term: Term) -> Result<Term> {
        loop {
            self.tick()?;
            self.begin(env, &term)?;
            match self.rule(env, &term)? {
                Then::Value(value) => return Ok(value),
                Then::Premise(next_env, next) => (env, term) = (next_env, next),
            }
        }
    }

    fn rule(&mut self, env: Env, term: &Term) -> Result<Then> {
        match term.form() {
            Form::Fun { .. } | Form::Function => self.function_rule(env, term),
            _ if term.is_evaluated() => self.constant(term),
            Form::Literal(_) => self.constant(term),
            Form::Constructor { .. } | Form::List if term.parts().is_empty() => self.constant(term),
            Form::Var(name) => self.variable(env, name),
            Form::Named { .. } => self.name(term),
            Form::Annotated(_) | Form::Open(_) => Ok(Then::Premise(env, term[0].clone())),
            Form::Apply(_) => self.application(env, term),
            Form::Let { is_rec: false } => self.let_in(env, term),
            Form::Let { is_rec: true } => self.let_rec(env, term),
            Form::Rec => self.rec(env, term),
            Form::If => self.conditional(env, term),
            Form::Match => self.match_with(env, term),
            Form::Try => self.try_with(env, term),
            Form::Seq => self.sequence(env, term),
            Form::While => self.while_loop(env, term),
            Form::For { .. } => self.for_loop(env, term),
            Form::Assert => self.assertion(env, term),
            Form::Lazy => self.lazy(env, term).map(Then::Value),
            Form::Raise => {
                self.by(Rule::Raise);
                Err(Stop::Raise(term[0].clone(), None))
            }
            form => self.data(env, term, Machine::data_rule(form).ok_or(Cause::Static)?),
        }
    }

    /// The premise `env[x ↦ v, …] ⊢ body`, which in the substitution model is `body[x ↦ v, …]`.
    fn premise(&mut self, env: Env, bindings: &[Binding], body: &Term) -> Result<Then> {
        let env = self.bind(env, bindings)?;
        Ok(Then::Premise(env, self.instance(body, bindings)?))
    }

    fn instance(&mut self, term: &Term, bindings: &[Binding]) -> Result<Term> {
        if !self.substitutes() {
            return Ok(term.clone());
        }
        self.observer.note_substitution(term, bindings);
        self.substitute(term, bindings)
    }

    /// Proves the last premise of a rule that has more to do afterwards.
    fn finish(&mut self, then: Then) -> Result<Term> {
        match then {
            Then::Value(value) => Ok(value),
            Then::Premise(env, term) => self.eval(env, &term),
        }
    }

    /// ```text
    /// ───────────
    /// env ⊢ c ⇓ c
    /// ```
    /// A value that substitution has put in a term also evaluates to itself.
    fn constant(&mut self, constant: &Term) -> Result<Then> {
        self.by(Rule::Const);
        Ok(Then::Value(if self.substitutes() { constant.evaluated() } else { constant.clone() }))
    }

    /// ```text
    /// env(x) = v
    /// ───────────
    /// env ⊢ x ⇓ v
    /// ```
    fn variable(&mut self, env: Env, name: &Name) -> Result<Then> {
        self.by(Rule::Var);
        let bound = self.look_up(env, name)?;
        self.value_behind(&bound)
    }

    /// The library's names are constants. Any other name stands for a variable.
    fn name(&mut self, name: &Term) -> Result<Then> {
        let is_constant =
            matches!(self.named(name), Some((_, Slot::Library { .. } | Slot::Defined(_))));
        self.by(if is_constant { Rule::Const } else { Rule::Var });
        self.value_behind(name)
    }

    /// ```text
    /// env(x) = ⟨e, env'⟩    env' ⊢ e ⇓ v
    /// ──────────────────────────────────
    ///            env ⊢ x ⇓ v
    /// ```
    /// By name, this happens at each use. By need, `v` then takes the place of `⟨e, env'⟩`.
    fn value_behind(&mut self, bound: &Term) -> Result<Then> {
        let Some((slot, meaning)) = self.named(bound) else {
            return Ok(Then::Value(bound.clone()));
        };
        match meaning.clone() {
            Slot::Delayed { env, term, value: None }
                if self.settings.strategy != Strategy::Need =>
            {
                Ok(Then::Premise(env, term))
            }
            Slot::Delayed { env, term, value: None } => {
                let result = self.eval(env, &term);
                let (term, value) = match &result {
                    Err(Stop::Raise(exception, _)) => {
                        (Term::new(Form::Raise, [exception.clone()]), None)
                    }
                    other => (term, other.as_ref().ok().cloned()),
                };
                self.set_slot(slot, Slot::Delayed { env, term, value });
                result.map(Then::Value)
            }
            Slot::Failed(cause) => Err(cause.into()),
            _ => Ok(Then::Value(self.peek(bound).clone())),
        }
    }

    /// ```text
    /// env ⊢ e₁ ⇓ v₁   …   env ⊢ eₙ ⇓ vₙ           env ⊢ e ⇓ v
    /// ─────────────────────────────────         ───────────────
    ///  env ⊢ (e₁, …, eₙ) ⇓ (v₁, …, vₙ)          env ⊢ C e ⇓ C v
    /// ```
    /// And so for lists, arrays, records and their fields.
    fn data(&mut self, env: Env, term: &Term, rule: Rule) -> Result<Then> {
        self.by(rule);
        let mut values = term.parts().to_vec();
        for index in self.operands(term) {
            values[index] = self.eval(env, &term[index])?;
        }
        self.build(term.form(), values).map(Then::Value)
    }

    /// ```text
    ///                       ℓ is fresh
    /// ─────────────────────────────────────────────────────────
    /// env ⊢ lazy e ⇓ ℓ,  with ℓ ↦ ⟨fun () -> e, env⟩ in the store
    /// ```
    /// As in OCaml, what is already a value is not delayed.
    pub fn lazy(&mut self, env: Env, term: &Term) -> Result<Term> {
        self.by(Rule::Lazy);
        let is_forced = self.is_value(&term[0])
            || matches!(term[0].form(), Form::Var(_)) && self.is_by_value(term);
        let contents = if is_forced {
            self.eval(env, &term[0])?
        } else {
            let form = Form::Fun { spelling: FunSpelling::Fun, is_joined: false };
            self.function_value(
                env,
                &term.derived(form, [Term::literal(Literal::Unit), term[0].clone()]),
            )
        };
        Ok(self.allocate(Shape::LAZY, &[Term::literal(Literal::Bool(is_forced)), contents]))
    }
}
