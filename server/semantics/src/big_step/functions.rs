//! The rules for functions and their calls.

use eval::Cause;
use hir::settings::Strategy;
use hir::tree::{Form, Recursion, Term};

use super::Then;
use crate::Rule;
use crate::machine::{Call, Code, Env, Machine, Result, Slot, code_of};

impl Machine {
    /// ```text
    /// ────────────────────────────────────────
    /// env ⊢ fun x -> e ⇓ ⟨fun x -> e, env⟩
    /// ```
    /// Under substitution and under dynamic scope there is nothing to capture, and the value is
    /// `fun x -> e` itself.
    pub(super) fn function_rule(&mut self, env: Env, function: &Term) -> Result<Then> {
        self.by(Rule::Fun);
        Ok(Then::Value(self.function_value(env, function)))
    }

    pub fn function_value(&self, env: Env, function: &Term) -> Term {
        self.closure(env, function, Recursion::None)
    }

    pub(super) fn closure(&self, env: Env, function: &Term, recursion: Recursion) -> Term {
        if self.substitutes() || self.is_dynamic(function) {
            return function.evaluated();
        }
        Term::value(Form::Closure { env: env.0, recursion }, [function.clone()])
    }

    /// ```text
    /// env ⊢ f ⇓ ⟨fun x -> body, captured⟩    env ⊢ arg ⇓ v    captured[x ↦ v] ⊢ body ⇓ w
    /// ───────────────────────────────────────────────────────────────────────────────────
    ///                                 env ⊢ f arg ⇓ w
    /// ```
    /// By name and by need, the second premise goes, and `x` is bound to `arg` with its environment.
    pub(super) fn application(&mut self, env: Env, term: &Term) -> Result<Then> {
        if let Some(call) = self.library_call(term).filter(|call| call.is_complete) {
            return self.operation(env, term, call);
        }
        self.by(Rule::App);
        let (function, argument);
        if self.is_by_value(term) && self.is_from_the_right(term) {
            argument = self.eval(env, &term[1])?;
            function = self.eval(env, &term[0])?;
        } else {
            function = self.eval(env, &term[0])?;
            argument = match self.lazy_parameter(&function).filter(|_| !term.is_library()) {
                Some(parameter) => self.delay(env, &parameter, &term[1]),
                None => self.eval(env, &term[1])?,
            };
        }
        self.enter(&function, &argument)
    }

    /// The parameter of a function that takes its argument unevaluated. A pattern that looks at the
    /// argument needs its value.
    pub fn lazy_parameter(&self, function: &Term) -> Option<Term> {
        let code = code_of(self.peek(function));
        let is_lazy = matches!(code.form(), Form::Fun { .. }) && self.can_wait(code, &code[0]);
        is_lazy.then(|| code[0].clone())
    }

    /// Whether what `pattern`, in `code`, is matched against need not be evaluated first.
    pub fn can_wait(&self, code: &Term, pattern: &Term) -> bool {
        !self.is_by_value(code) && matches!(pattern.essence().form(), Form::Var(_) | Form::Hole)
    }

    /// What `binder` is bound to in place of the value of `term`.
    pub fn delay(&mut self, env: Env, binder: &Term, term: &Term) -> Term {
        if let Form::Literal(_) = term.form() {
            return term.evaluated();
        }
        if self.substitutes() {
            let is_shared = matches!(self.named(term), Some((_, Slot::Delayed { .. })));
            if self.settings.strategy != Strategy::Need || is_shared || self.is_value(term) {
                return term.clone();
            }
        }
        let slot = self.add_slot(Slot::Delayed { env, term: term.clone(), value: None });
        let stem = binder
            .variable()
            .filter(|it| !syntax::operator::is_operator(it))
            .map_or("arg", |it| it);
        self.delayed += 1;
        Term::leaf(Form::Named { name: format!("{stem}_{}", self.delayed).into(), slot })
    }

    /// The last premise of an application. A named closure binds its own name again, and under
    /// dynamic scope the environment that is extended is the caller's.
    fn enter(&mut self, function: &Term, argument: &Term) -> Result<Then> {
        let function = self.inspect(function)?;
        let code = code_of(&function);
        let (env, own) = match function.form() {
            Form::Closure { env, recursion: Recursion::Named(name) } => (Env(*env), Some(name)),
            Form::Closure { env, .. } => (Env(*env), None),
            Form::Fun { .. } | Form::Function => (self.here.env, None),
            _ => return self.library_argument(&function, argument),
        };
        self.count_call()?;
        let own = own.map(|name| {
            self.observer.note_recursive_call(self.here);
            (self.own_binder(code, name), function.clone())
        });
        if *code.form() == Form::Function {
            let env = own.into_iter().fold(env, |env, own| self.environments.extend(env, own));
            return self
                .select(env, code.parts(), argument, false)?
                .ok_or_else(|| self.no_case(code, argument));
        }
        let bindings = self.must_match(&code[0], argument)?;
        let own = own.filter(|own| bindings.iter().all(|it| it.0.variable() != own.0.variable()));
        let env = self.bind(env, &bindings)?;
        let env = own.into_iter().fold(env, |env, own| self.environments.extend(env, own));
        Ok(Then::Premise(env, self.instance(&code[1], &bindings)?))
    }

    /// The variable by which the `let rec` around `code` names it.
    fn own_binder(&self, code: &Term, name: &hir::Name) -> Term {
        let known = self.recursive_binders.get(&code.identity()).map(|(binder, _)| binder.clone());
        known.unwrap_or_else(|| Term::leaf(Form::Var(name.clone())))
    }

    pub fn apply_to_value(&mut self, function: &Term, argument: &Term) -> Result<Term> {
        let then = self.enter(function, argument)?;
        self.finish(then)
    }

    /// A function of the library collects its arguments until it has them all.
    fn library_argument(&mut self, function: &Term, argument: &Term) -> Result<Then> {
        let applied = Term::value(Form::APPLY, [function.clone(), argument.clone()]);
        match self.library_call(&applied) {
            Some(call) if call.is_complete => self.call(&call.code, &call.arguments),
            Some(_) => Ok(Then::Value(applied)),
            None => Err(Cause::NotAFunction(self.brief(function)).into()),
        }
    }

    /// ```text
    /// env ⊢ e₁ ⇓ v₁    env ⊢ e₂ ⇓ v₂    v = v₁ ⊕ v₂
    /// ─────────────────────────────────────────────
    ///               env ⊢ e₁ ⊕ e₂ ⇓ v
    /// ```
    /// And so for each function of the library, `ref`, `!` and `:=` among them.
    fn operation(&mut self, env: Env, term: &Term, mut call: Call) -> Result<Then> {
        self.by(call.rule());
        if let Some(decisive) = call.decisive_value() {
            return self.connective(env, &call, decisive);
        }
        let (count, is_reversed) = (call.arguments.len(), self.has_reversed_operands(term, &call));
        for index in (0..count).map(|index| if is_reversed { count - 1 - index } else { index }) {
            call.arguments[index] = self.eval(env, &call.arguments[index])?;
        }
        self.observer.note(self.here, || with_arguments(term, &call.head, &call.arguments));
        self.call(&call.code, &call.arguments)
    }

    /// ```text
    ///   env ⊢ e₁ ⇓ false         env ⊢ e₁ ⇓ true    env ⊢ e₂ ⇓ v
    /// ──────────────────────     ───────────────────────────────
    /// env ⊢ e₁ && e₂ ⇓ false           env ⊢ e₁ && e₂ ⇓ v
    /// ```
    /// And the same for `||`, with `true` and `false` exchanged.
    fn connective(&mut self, env: Env, call: &Call, decisive: bool) -> Result<Then> {
        let left = self.eval(env, &call.arguments[0])?;
        Ok(match self.truth(&left)? == decisive {
            true => Then::Value(left),
            false => Then::Premise(env, call.arguments[1].clone()),
        })
    }

    fn call(&mut self, code: &Code, arguments: &[Term]) -> Result<Then> {
        match (code, arguments.split_last()) {
            (Code::Primitive(primitive), _) => {
                self.run_primitive(primitive, arguments).map(Then::Value)
            }
            (Code::Function(function), None) => Ok(Then::Value(function.clone())),
            (Code::Function(function), Some((last, first))) => {
                let function = self.call_quietly(function, first)?;
                self.enter(&function, last)
            }
        }
    }
}

/// The call `term`, written the same way, with another function and other arguments.
pub(crate) fn with_arguments(term: &Term, head: &Term, arguments: &[Term]) -> Term {
    let Some((last, first)) = arguments.split_last() else { return head.clone() };
    let function =
        first.iter().fold(head.clone(), |all, it| term.derived(Form::APPLY, [all, it.clone()]));
    term.derived(term.form().clone(), [function, last.clone()])
}
