//! The contractions. Each takes a redex whose operands are values.

use eval::Cause;
use eval::primitive::ConstructorId;
use hir::settings::Strategy;
use hir::tree::{Form, Term};

use crate::Rule;
use crate::big_step::{body, definitions, with_arguments};
use crate::machine::{Call, Code, Env, Machine, Result, Slot, Stop, unit};

impl Machine {
    /// The rule, the result, and whether the step had an effect. In a function's body, where
    /// `is_inside` holds, nothing may have one, and nothing may raise.
    pub(super) fn contract(&mut self, redex: &Term, is_inside: bool) -> Result<(Rule, Term, bool)> {
        let call = self.library_call(redex);
        let has_effect = match redex.form() {
            Form::Apply(_) => call.as_ref().is_some_and(|it| !it.is_pure()),
            Form::Array | Form::Record { .. } | Form::Field(_) | Form::SetField(_) | Form::Lazy => {
                true
            }
            _ => false,
        };
        if is_inside && (has_effect || matches!(redex.form(), Form::While | Form::Try)) {
            return Err(Cause::Static.into());
        }
        let is_reading = matches!(redex.form(), Form::Field(_))
            || call.as_ref().is_some_and(|it| it.rule() == Rule::Deref);
        let (rule, result) = match (redex.form(), call) {
            (Form::Apply(_), Some(call)) => (call.rule(), self.delta(redex, &call)),
            (Form::Apply(_), None) => (Rule::Beta, self.beta(redex)),
            (Form::Named { slot, .. }, _) => self.unfold(*slot),
            (Form::Let { is_rec: false }, _) => (Rule::Let, self.let_step(redex)),
            (Form::Let { is_rec: true }, _) => (Rule::LetRec, self.let_rec_step(redex)),
            (Form::Rec, _) => {
                (Rule::Rec, self.eval(Env::EMPTY, &redex.derived(Form::Rec, redex.parts())))
            }
            (Form::If, _) => self.if_step(redex)?,
            (Form::Match, _) => (Rule::Match, self.match_step(redex)),
            (Form::Try, _) => (Rule::Try, self.try_step(redex)),
            (Form::Seq, _) => (Rule::Seq, Ok(sequence(redex, &redex.parts()[1..]))),
            (Form::While, _) => (Rule::While, Ok(unrolled_loop(redex))),
            (Form::For { .. }, _) => (Rule::For, self.for_step(redex)),
            (Form::Assert, _) => (Rule::Assert, self.assert_step(redex)),
            (Form::Lazy, _) => (Rule::Lazy, self.lazy(Env::EMPTY, redex)),
            (form, _) => (
                Machine::data_rule(form).ok_or(Cause::Static)?,
                self.build(form, redex.parts().to_vec()),
            ),
        };
        match result {
            Err(Stop::Raise(..)) if is_inside => Err(Cause::Static.into()),
            Err(Stop::Raise(exception, _)) => Ok((rule, raise(exception), has_effect)),
            result => Ok((rule, result?, has_effect && !is_reading)),
        }
    }

    /// ```text
    /// (λx. e) v → e[x := v]                        by value
    /// (λx. e) M → e[x := M]                        by name, and in normal order
    /// (λx. e) M → let x₁ = M in e[x := x₁]         by need
    /// ```
    pub fn beta(&mut self, redex: &Term) -> Result<Term> {
        let (function, argument) = (self.inspect(&redex[0])?, &redex[1]);
        // Normal order also reduces where no call is in progress.
        if self.settings.strategy != Strategy::Normal {
            self.count_call()?;
        }
        match function.form() {
            Form::Fun { .. } => {
                let argument = match self.lazy_parameter(&function) {
                    Some(parameter) => self.delay(Env::EMPTY, &parameter, argument),
                    None => argument.clone(),
                };
                let bindings = self.must_match(&function[0], &argument)?;
                self.substitute(&function[1], &bindings)
            }
            Form::Function => {
                let parts: Vec<_> =
                    std::iter::once(argument).chain(function.parts()).cloned().collect();
                self.match_step(&function.derived(Form::Match, parts))
            }
            _ => Err(Cause::NotAFunction(self.brief(&function)).into()),
        }
    }

    /// `v₁ ⊕ v₂ → v`, and so for each function of the library.
    /// `false && e → false` and `true && e → e`, and so for `||`.
    fn delta(&mut self, redex: &Term, call: &Call) -> Result<Term> {
        if let Some(decisive) = call.decisive_value() {
            let is_decided = self.truth(&call.arguments[0])? == decisive;
            return Ok(call.arguments[usize::from(!is_decided)].clone());
        }
        if self.settings.strategy == Strategy::Normal
            && !call.is_projection()
            && self.is_open(&call.arguments)?
        {
            return Err(Cause::Static.into());
        }
        match &call.code {
            Code::Primitive(primitive) => self.run_primitive(primitive, &call.arguments),
            Code::Function(function) if self.shows_library => {
                Ok(with_arguments(redex, function, &call.arguments))
            }
            Code::Function(function) => self.call_quietly(function, &call.arguments),
        }
    }

    /// Whether a free variable stands in the data, outside any function.
    fn is_open(&mut self, values: &[Term]) -> Result<bool> {
        let mut pending: Vec<_> = values.iter().collect();
        while let Some(value) = pending.pop() {
            self.visit(1)?;
            if value.variable().is_some() {
                return Ok(true);
            }
            pending.extend(value.parts().iter().filter(|_| !value.is_function()));
        }
        Ok(false)
    }

    /// `x → v`, where an earlier phrase defined `x` as `v`, or where the shared `x` has become `v`.
    pub fn unfold(&mut self, slot: u32) -> (Rule, Result<Term>) {
        match self.slot(slot) {
            Slot::Defined(value) => (Rule::Unfold, Ok(value.clone())),
            Slot::Delayed { term, value, .. } => {
                (Rule::Share, Ok(value.as_ref().unwrap_or(term).clone()))
            }
            Slot::Failed(cause) => (Rule::Stuck, Err(Stop::Stuck(cause.clone()))),
            Slot::Library { .. } | Slot::Knot(_) => (Rule::Stuck, Err(Cause::Unbuilt.into())),
        }
    }

    /// `let x = v in e → e[x := v]`. By name and by need it goes as β does.
    fn let_step(&mut self, redex: &Term) -> Result<Term> {
        let mut bindings = Vec::new();
        for (pattern, value) in definitions(redex) {
            let value = match self.can_wait(redex, pattern) {
                true => self.delay(Env::EMPTY, pattern, value),
                false => value.clone(),
            };
            bindings.extend(self.must_match(pattern, &value)?);
        }
        self.substitute(body(redex), &bindings)
    }

    /// `let rec f = e in e' → e'[f := rec f = e]`, where `rec f = e → e[f := rec f = e]`.
    fn let_rec_step(&mut self, redex: &Term) -> Result<Term> {
        let (_, bindings) = self.recursive_bindings(Env::EMPTY, redex)?;
        self.substitute(&self.continuation(redex), &bindings)
    }

    /// `if true then e₁ else e₂ → e₁` and `if false then e₁ else e₂ → e₂`.
    fn if_step(&mut self, redex: &Term) -> Result<(Rule, Result<Term>)> {
        Ok(match self.truth(&redex[0])? {
            true => (Rule::IfTrue, Ok(redex[1].clone())),
            false => (Rule::IfFalse, Ok(redex.parts().get(2).cloned().unwrap_or_else(unit))),
        })
    }

    /// `match v with … | p -> e | … → e[b]`, where `p` is the first to match `v`, and binds `b`.
    fn match_step(&mut self, redex: &Term) -> Result<Term> {
        match redex[0].form() {
            Form::Raise => self.first_case(redex, &redex[0][0], true, |_| redex[0].clone()),
            _ => self.first_case(redex, &redex[0], false, |this| {
                raise(this.located(ConstructorId::MATCH_FAILURE, redex))
            }),
        }
    }

    /// `try v with … → v`, and `try raise v with … | p -> e | … → e[b]`.
    fn try_step(&mut self, redex: &Term) -> Result<Term> {
        match redex[0].form() {
            Form::Raise => self.first_case(redex, &redex[0][0], false, |_| redex[0].clone()),
            _ => Ok(redex[0].clone()),
        }
    }

    /// A case `p when g -> e` gives `if g[b] then e[b] else` the same redex with the later cases.
    fn first_case(
        &mut self,
        redex: &Term,
        value: &Term,
        is_raised: bool,
        otherwise: impl FnOnce(&mut Self) -> Term,
    ) -> Result<Term> {
        for (index, case) in redex.parts().iter().enumerate().skip(1) {
            let Some(bindings) = self.matches(&case[0], value, is_raised)? else { continue };
            let chosen = self.substitute(body(case), &bindings)?;
            let [_, guard, _] = case.parts() else { return Ok(chosen) };
            let rest = match &redex.parts()[index + 1..] {
                [] => otherwise(self),
                later => redex.derived(redex.form().clone(), [&redex.parts()[..1], later].concat()),
            };
            return Ok(redex.derived(Form::If, [self.substitute(guard, &bindings)?, chosen, rest]));
        }
        Ok(otherwise(self))
    }

    /// `for i = m to n do e done → e[i := m]; for i = m + 1 to n do e done`, until `m > n`.
    fn for_step(&mut self, redex: &Term) -> Result<Term> {
        let Some(rest) = self.remaining_turns(redex, &redex[1], &redex[2])? else {
            return Ok(unit());
        };
        let bindings = self.must_match(&redex[0], &redex[1])?;
        let turn = self.substitute(&redex[3], &bindings)?;
        Ok(sequence(redex, &[turn, rest.unwrap_or_else(unit)]))
    }

    /// `assert true → ()` and `assert false → raise (Assert_failure …)`.
    fn assert_step(&mut self, redex: &Term) -> Result<Term> {
        match self.truth(&redex[0])? {
            true => Ok(unit()),
            false => Err(Stop::Raise(self.located(ConstructorId::ASSERT_FAILURE, redex), None)),
        }
    }
}

/// `λx. e x → e`, where `x` is not free in `e`.
pub fn eta_reduct(term: &Term) -> Option<Term> {
    let (Form::Fun { .. }, [parameter, body]) = (term.form(), term.parts()) else { return None };
    let (Form::Apply(style), [function, argument]) = (body.form(), body.parts()) else {
        return None;
    };
    let is_indexing = matches!(style, hir::ApplyStyle::ArrayIndex | hir::ApplyStyle::StringIndex);
    let name = parameter.variable()?;
    (argument.variable() == Some(name) && !function.has_free(name) && !is_indexing)
        .then(|| function.clone())
}

/// `while c do e done → if c then (e; while c do e done)`.
fn unrolled_loop(redex: &Term) -> Term {
    redex.derived(Form::If, [redex[0].clone(), sequence(redex, &[redex[1].clone(), redex.clone()])])
}

/// `v; e → e` leaves the sequence of the rest.
fn sequence(redex: &Term, items: &[Term]) -> Term {
    match items {
        [only] => only.clone(),
        _ => redex.derived(Form::Seq, items),
    }
}

fn raise(exception: Term) -> Term {
    Term::new(Form::Raise, [exception])
}
