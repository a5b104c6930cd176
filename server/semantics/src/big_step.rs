//! The big-step rules: `env ⊢ e ⇓ v`.
//!
//! One set of rules serves both models. They differ only in what a premise `env[x ↦ v] ⊢ e` means:
//! see [`Machine::premise`]. The store is threaded through the premises in the order in which they
//! are written here, so the rules leave it out.

mod control;
mod definitions;
mod functions;

use eval::Cause;
use eval::primitive::Shape;
use hir::settings::Strategy;
use hir::tree::{Form, Term};
use hir::{FunSpelling, Literal};

use crate::Rule;
use crate::machine::{Binding, Env, Machine, Result, Slot, Stop};
pub(crate) use definitions::{body, defines_functions, definitions};
pub(crate) use functions::with_arguments;

/// How a rule ends.
pub(crate) enum Then {
    Value(Term),
    /// The value is that of this last premise. It takes no stack, so loops run in constant space.
    Premise(Env, Term),
}

impl Machine {
    /// `env ⊢ term ⇓ v`
    pub fn eval(&mut self, env: Env, term: &Term) -> Result<Term> {
        let (outer, mark, nesting) = (self.here, self.observer.mark(), self.nest()?);
        let result = syntax::deeper(|| self.prove(env, term.clone()));
        self.bounds.nesting = nesting;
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
            match Machine::rule_for(&term)(self, env, &term)? {
                Then::Value(value) => return Ok(value),
                Then::Premise(next_env, next) => (env, term) = (next_env, next),
            }
        }
    }

    /// Each rule is called through a pointer, so a waiting judgement holds the stack of only its own.
    fn rule_for(term: &Term) -> fn(&mut Machine, Env, &Term) -> Result<Then> {
        match term.form() {
            Form::Fun { .. } | Form::Function => Machine::function_rule,
            _ if term.is_evaluated() => Machine::constant,
            Form::Literal(_) => Machine::constant,
            Form::Constructor { .. } | Form::List if term.parts().is_empty() => Machine::constant,
            Form::Var(_) => Machine::variable,
            Form::Named { .. } => Machine::name,
            Form::Annotated(_) | Form::Open(_) => {
                |_, env, it| Ok(Then::Premise(env, it[0].clone()))
            }
            Form::Apply(_) => Machine::application,
            Form::Let { is_rec: false } => Machine::let_in,
            Form::Let { is_rec: true } => Machine::let_rec,
            Form::Rec => Machine::rec,
            Form::If => Machine::conditional,
            Form::Match => Machine::match_with,
            Form::Try => Machine::try_with,
            Form::Seq => Machine::sequence,
            Form::While => Machine::while_loop,
            Form::For { .. } => Machine::for_loop,
            Form::Assert => Machine::assertion,
            Form::Lazy => |this, env, term| this.lazy(env, term).map(Then::Value),
            Form::Raise => Machine::raise,
            _ => Machine::data,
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
    fn constant(&mut self, _: Env, constant: &Term) -> Result<Then> {
        self.by(Rule::Const);
        Ok(Then::Value(if self.substitutes() { constant.evaluated() } else { constant.clone() }))
    }

    /// ```text
    /// env(x) = v
    /// ───────────
    /// env ⊢ x ⇓ v
    /// ```
    fn variable(&mut self, env: Env, variable: &Term) -> Result<Then> {
        self.by(Rule::Var);
        let bound = self.look_up(env, variable.variable().ok_or(Cause::Static)?)?;
        self.value_behind(&bound)
    }

    /// The library's names are constants. Any other name stands for a variable.
    fn name(&mut self, _: Env, name: &Term) -> Result<Then> {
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
            Slot::Failed(cause) => Err(Stop::Stuck(cause)),
            _ => Ok(Then::Value(self.peek(bound).clone())),
        }
    }

    /// ```text
    /// env ⊢ e₁ ⇓ v₁   …   env ⊢ eₙ ⇓ vₙ           env ⊢ e ⇓ v
    /// ─────────────────────────────────         ───────────────
    ///  env ⊢ (e₁, …, eₙ) ⇓ (v₁, …, vₙ)          env ⊢ C e ⇓ C v
    /// ```
    /// And so for lists, arrays, records and their fields.
    fn data(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Machine::data_rule(term.form()).ok_or(Cause::Static)?);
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
