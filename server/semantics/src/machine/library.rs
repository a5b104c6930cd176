//! Calls of the library's functions. One that has too few arguments is a value.

use eval::limits::Limit;
use eval::primitive::{Primitive, argument_count};
use hir::Literal;
use hir::tree::{Form, Term};

use super::{Code, Machine, Result, Slot, Stop};
use crate::Rule;

/// A function of the library, applied to no more arguments than it takes.
pub(crate) struct Call {
    pub head: Term,
    pub code: Code,
    pub arguments: Vec<Term>,
    pub is_complete: bool,
}

impl Call {
    fn primitive(&self) -> &str {
        if let Code::Primitive(primitive) = self.code { primitive.name } else { "" }
    }

    pub fn rule(&self) -> Rule {
        match self.primitive() {
            "" => Rule::Library,
            "ref" => Rule::Ref,
            "deref" => Rule::Deref,
            "assign" => Rule::Assign,
            "raise" => Rule::Raise,
            _ => Rule::Op,
        }
    }

    /// For `&&` and `||`, the value of the left side that makes the right side needless.
    pub fn decisive_value(&self) -> Option<bool> {
        let is_connective = self.is_complete && matches!(self.primitive(), "and" | "or");
        is_connective.then(|| self.primitive() == "or")
    }

    /// Whether it passes a part of its argument on, without looking at that part.
    pub fn is_projection(&self) -> bool {
        matches!(self.primitive(), "first" | "second" | "identity" | "ignore")
    }

    /// Whether it certainly neither reads nor changes the store, nor prints.
    pub fn is_pure(&self) -> bool {
        let is_operator = matches!(self.head.form(), Form::Named { name, .. } if syntax::operator::is_operator(name));
        self.rule() == Rule::Op
            && (is_operator
                || self.is_projection()
                || matches!(self.primitive(), "succ" | "pred" | "not"))
    }
}

impl Machine {
    pub fn library_call(&self, term: &Term) -> Option<Call> {
        // Most terms are no such call, and finding that out should allocate nothing.
        let is_applied = |it: &Term| matches!(it.form(), Form::Apply(_));
        let spine = || std::iter::successors(Some(term), |it| is_applied(it).then(|| &it[0]));
        let (count, head) = spine().take(eval::MAX_ARITY + 1).enumerate().last()?;
        let (_, Slot::Library { code, arity, name }) = self.named(self.peek(head))? else {
            return None;
        };
        let mut arity = *arity;
        // What `printf` gives for its format alone is a closure, which a step would have to show.
        if self.is_stepping
            && name.as_ref().is_some_and(|it| it.ends_with("printf"))
            && let Some(with_format) = count.checked_sub(arity).and_then(|it| spine().nth(it))
            && let Form::Literal(Literal::String(format)) = self.peek(&with_format[1]).form()
        {
            arity = (arity + argument_count(format)).min(eval::MAX_ARITY);
        }
        (count <= arity).then(|| {
            let mut arguments: Vec<_> = spine().take(count).map(|it| it[1].clone()).collect();
            arguments.reverse();
            Call { head: head.clone(), code: code.clone(), arguments, is_complete: count == arity }
        })
    }

    /// Whether the operands of `call`, which is `term`, are evaluated from the right.
    pub fn has_reversed_operands(&self, term: &Term, call: &Call) -> bool {
        // OCaml reads `x |> f` as `f x`, so `x` goes first in either order.
        let is_pipe = matches!(self.named(&call.head), Some((_, Slot::Library { name: Some(name), .. })) if name == "(|>)");
        self.is_from_the_right(term) && !is_pipe && call.decisive_value().is_none()
    }

    /// `v = v₁ ⊕ v₂`, by the table that the interpreter uses.
    pub fn run_primitive(&mut self, primitive: &Primitive, arguments: &[Term]) -> Result<Term> {
        let operands: Vec<_> = arguments.iter().map(|it| self.image(it)).collect();
        let result = (primitive.run)(&mut self.world, &operands)
            .map_err(|it| self.stop_for(it, &operands))?;
        if self.world.heap.is_overfull() {
            return Err(Limit::Memory.into());
        }
        self.checked_term_of(result, Machine::check_memory)
    }

    /// Runs a whole call by the big-step rules, for where it counts as no step or as one.
    pub fn call_quietly(&mut self, function: &Term, arguments: &[Term]) -> Result<Term> {
        match self.named(function) {
            Some((_, Slot::Failed(cause))) => Err(Stop::Stuck(cause.clone())),
            _ => arguments
                .iter()
                .try_fold(function.clone(), |function, it| self.apply_to_value(&function, it)),
        }
    }
}
