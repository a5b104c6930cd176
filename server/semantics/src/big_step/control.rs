//! The rules for branches, sequences, loops and exceptions.
//!
//! Each rule has an unwritten twin: if a premise raises an exception, so does the conclusion.

use eval::primitive::ConstructorId;
use hir::Literal;
use hir::tree::{Form, Term};

use super::{Then, body};
use crate::Rule;
use crate::machine::{Env, Here, Machine, Result, Stop, unit};

impl Machine {
    /// ```text
    /// env ⊢ c ⇓ true    env ⊢ e₁ ⇓ v         env ⊢ c ⇓ false    env ⊢ e₂ ⇓ v
    /// ──────────────────────────────         ───────────────────────────────
    /// env ⊢ if c then e₁ else e₂ ⇓ v         env ⊢ if c then e₁ else e₂ ⇓ v
    /// ```
    pub(super) fn conditional(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::If);
        let holds = self.condition(env, &term[0])?;
        self.by(if holds { Rule::IfTrue } else { Rule::IfFalse });
        let branch = term.parts().get(if holds { 1 } else { 2 });
        Ok(branch.map_or_else(|| Then::Value(unit()), |branch| Then::Premise(env, branch.clone())))
    }

    fn condition(&mut self, env: Env, condition: &Term) -> Result<bool> {
        let value = self.eval(env, condition)?;
        self.truth(&value).inspect_err(|_| self.blame(condition))
    }

    /// ```text
    /// env ⊢ e ⇓ v    pᵢ is the first pattern to match v, and binds b    env + b ⊢ eᵢ ⇓ w
    /// ──────────────────────────────────────────────────────────────────────────────────
    ///                  env ⊢ match e with p₁ -> e₁ | … | pₙ -> eₙ ⇓ w
    /// ```
    pub(super) fn match_with(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::Match);
        let (here, cases) = (self.here, &term.parts()[1..]);
        match self.eval(env, &term[0]) {
            Ok(value) => {
                self.select(env, cases, &value, false)?.ok_or_else(|| self.no_case(term, &value))
            }
            Err(stop) => {
                self.handle(stop, here, |this, exception| this.select(env, cases, exception, true))
            }
        }
    }

    /// The last premise of the first case that takes `value`.
    pub(super) fn select(
        &mut self,
        env: Env,
        cases: &[Term],
        value: &Term,
        is_raised: bool,
    ) -> Result<Option<Then>> {
        self.visit(cases.len())?;
        for case in cases {
            let Some(bindings) = self.matches(&case[0], value, is_raised)? else { continue };
            let env = self.bind(env, &bindings)?;
            if let [_, guard, _] = case.parts() {
                let guard = self.instance(guard, &bindings)?;
                if !self.condition(env, &guard)? {
                    continue;
                }
            }
            self.observer.note_case(self.here, value, &case[0]);
            return Ok(Some(Then::Premise(env, self.instance(body(case), &bindings)?)));
        }
        Ok(None)
    }

    pub fn no_case(&mut self, culprit: &Term, value: &Term) -> Stop {
        self.blame(culprit);
        self.match_failure(culprit, value)
    }

    /// ```text
    ///       env ⊢ e ⇓ v             env ⊢ e ⇓ raise v    pᵢ matches v, and binds b    env + b ⊢ eᵢ ⇓ w
    /// ──────────────────────        ──────────────────────────────────────────────────────────────────
    /// env ⊢ try e with … ⇓ v                   env ⊢ try e with p₁ -> e₁ | … | pₙ -> eₙ ⇓ w
    /// ```
    pub(super) fn try_with(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::Try);
        let (here, cases) = (self.here, &term.parts()[1..]);
        self.eval(env, &term[0]).map(Then::Value).or_else(|stop| {
            self.handle(stop, here, |this, exception| this.select(env, cases, exception, false))
        })
    }

    /// ```text
    /// ───────────────────────
    /// env ⊢ raise v ⇓ raise v
    /// ```
    pub(super) fn raise(&mut self, _: Env, term: &Term) -> Result<Then> {
        self.by(Rule::Raise);
        Err(Stop::Raise(term[0].clone(), None))
    }

    /// An exception that `handler` passes over goes on from where it was raised.
    fn handle(
        &mut self,
        stop: Stop,
        here: Here,
        handler: impl FnOnce(&mut Self, &Term) -> Result<Option<Then>>,
    ) -> Result<Then> {
        let Stop::Raise(exception, _) = &stop else { return Err(stop) };
        let raised_at = std::mem::replace(&mut self.here, here);
        handler(self, exception)?.ok_or_else(|| {
            self.here = raised_at;
            stop
        })
    }

    /// ```text
    /// env ⊢ e₁ ⇓ v₁    env ⊢ e₂ ⇓ v₂
    /// ──────────────────────────────
    ///       env ⊢ e₁; e₂ ⇓ v₂
    /// ```
    pub(super) fn sequence(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::Seq);
        for statement in &term.parts()[..term.parts().len() - 1] {
            self.eval(env, statement)?;
        }
        Ok(Then::Premise(env, body(term).clone()))
    }

    /// ```text
    ///       env ⊢ c ⇓ false            env ⊢ c ⇓ true    env ⊢ e ⇓ v    env ⊢ while c do e done ⇓ ()
    /// ────────────────────────────     ──────────────────────────────────────────────────────────────
    /// env ⊢ while c do e done ⇓ ()                     env ⊢ while c do e done ⇓ ()
    /// ```
    pub(super) fn while_loop(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::While);
        if !self.condition(env, &term[0])? {
            return Ok(Then::Value(unit()));
        }
        self.eval(env, &term[1])?;
        Ok(Then::Premise(env, term.derived(Form::While, term.parts())))
    }

    /// ```text
    /// env ⊢ a ⇓ m    env ⊢ b ⇓ n    m ≤ n    env[i ↦ m] ⊢ e ⇓ v    env ⊢ for i = m + 1 to n do e done ⇓ ()
    /// ────────────────────────────────────────────────────────────────────────────────────────────────────
    ///                               env ⊢ for i = a to b do e done ⇓ ()
    /// ```
    /// Once `m > n`, only the first two premises remain.
    pub(super) fn for_loop(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::For);
        let (from, to) = (self.eval(env, &term[1])?, self.eval(env, &term[2])?);
        let Some(rest) = self.remaining_turns(term, &from, &to)? else {
            return Ok(Then::Value(unit()));
        };
        let bindings = self.must_match(&term[0], &from)?;
        let turn = self.premise(env, &bindings, &term[3])?;
        self.finish(turn)?;
        Ok(rest.map_or_else(|| Then::Value(unit()), |rest| Then::Premise(env, rest)))
    }

    /// None if the loop has no turn to take, and otherwise the loop after that turn, if one is left.
    pub fn remaining_turns(
        &mut self,
        term: &Term,
        from: &Term,
        to: &Term,
    ) -> Result<Option<Option<Term>>> {
        let (first, last) = (self.integer(from)?, self.integer(to)?);
        let step = if *term.form() == (Form::For { is_downto: true }) { -1 } else { 1 };
        let rest = || {
            let [next, last] =
                [first + step, last].map(|it| Term::value(Form::Literal(Literal::Int(it)), []));
            term.derived(term.form().clone(), [term[0].clone(), next, last, term[3].clone()])
        };
        Ok(((last - first).signum() != -step).then(|| (first != last).then(rest)))
    }

    /// ```text
    ///    env ⊢ e ⇓ true                    env ⊢ e ⇓ false
    /// ───────────────────        ─────────────────────────────────────────
    /// env ⊢ assert e ⇓ ()        env ⊢ assert e ⇓ raise (Assert_failure …)
    /// ```
    pub(super) fn assertion(&mut self, env: Env, term: &Term) -> Result<Then> {
        self.by(Rule::Assert);
        match self.condition(env, &term[0])? {
            true => Ok(Then::Value(unit())),
            false => Err(Stop::Raise(self.located(ConstructorId::ASSERT_FAILURE, term), None)),
        }
    }
}
