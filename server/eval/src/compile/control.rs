//! Branches, loops and handlers.

use hir::{Case, Expr, ExprId, Pat, PatId};

use super::emit::nth;
use super::pattern::Subject;
use super::{Compiler, Destination};
use crate::Node;
use crate::code::{Instruction, Register, Target};
use crate::primitive::{Orderings, Shape, Value};

impl Compiler<'_> {
    /// Compiles `first`, then `second` at `label`. Both send a value to `destination`.
    pub(super) fn two_ways(
        &mut self,
        destination: Destination,
        first: impl FnOnce(&mut Self),
        label: Target,
        second: impl FnOnce(&mut Self),
    ) {
        let end = self.new_label();
        self.scoped(first);
        self.leave(destination, end);
        self.place_label(label);
        self.scoped(second);
        self.place_label(end);
    }

    fn leave(&mut self, destination: Destination, end: Target) {
        if destination != Destination::Return {
            self.emit(Instruction::Jump { target: end });
        }
    }

    pub(super) fn conditional(
        &mut self,
        id: ExprId,
        condition: ExprId,
        then_branch: ExprId,
        else_branch: Option<ExprId>,
        destination: Destination,
    ) {
        let otherwise = self.new_label();
        self.jump_if(condition, false, otherwise);
        if else_branch.is_none() && destination == Destination::Nowhere && !self.is_recording() {
            self.result(then_branch, destination);
            return self.place_label(otherwise);
        }
        let second = |this: &mut Self| match else_branch {
            Some(branch) => this.result(branch, destination),
            None => this.constant(id, Value::UNIT, destination),
        };
        self.two_ways(destination, |this| this.result(then_branch, destination), otherwise, second);
    }

    pub(super) fn assertion(&mut self, condition: ExprId) {
        let holds = self.new_label();
        if self.scoped(|this| this.asserted_comparison(condition, holds)).is_none() {
            self.jump_if(condition, true, holds);
            self.emit(Instruction::AssertionFailed);
        }
        self.place_label(holds);
    }

    pub(super) fn while_loop(&mut self, id: ExprId, condition: ExprId, body: ExprId) {
        let (start, end) = (self.new_label(), self.new_label());
        self.place_loop_label(start);
        self.jump_if(condition, false, end);
        self.expr(body, Destination::Nowhere);
        self.emit(Instruction::Loop { target: start, cost: self.cost(id).into() });
        self.place_label(end);
    }

    pub(super) fn for_loop(
        &mut self,
        pat: PatId,
        bounds: [ExprId; 2],
        is_downto: bool,
        body: ExprId,
    ) {
        // OCaml evaluates the bounds from the left, whatever it does elsewhere.
        let [index, last] = bounds.map(|bound| {
            let register = self.allocate();
            self.expr(bound, Destination::Register(register));
            let check_int = Instruction::AddImmediate { to: register, a: register, immediate: 0 };
            self.emit_at(Node::Expr(bound), check_int);
            register
        });
        let (start, end) = (self.new_label(), self.new_label());
        let (a, b) = if is_downto { (last, index) } else { (index, last) };
        self.emit(Instruction::JumpIfCompare { a, b, accepted: Orderings::GREATER, target: end });
        self.place_loop_label(start);
        self.destructure(pat, index);
        self.expr(body, Destination::Nowhere);
        self.emit(Instruction::NextIndex {
            index,
            last,
            is_down: is_downto,
            cost: self.cost(body),
            target: start,
        });
        self.place_label(end);
    }

    pub(super) fn try_expr(&mut self, body: ExprId, cases: &[Case], destination: Destination) {
        let (value, handler) = (self.allocate(), self.new_label());
        self.emit(Instruction::PushHandler { exception: value, target: handler });
        self.result(body, Destination::Register(value));
        self.emit(Instruction::PopHandler);
        self.two_ways(
            destination,
            |this| this.send(value, destination),
            handler,
            |this| {
                let reraise =
                    |this: &mut Self| this.emit(Instruction::Reraise { exception: value });
                this.cases(cases, &Subject::Value(value), destination, reraise);
            },
        );
    }

    pub(super) fn match_expr(
        &mut self,
        scrutinee: ExprId,
        cases: &[Case],
        destination: Destination,
    ) {
        if cases
            .iter()
            .any(|case| self.alternatives(case.pat).any(|it| matches!(it, Pat::Exception(_))))
        {
            return self.match_with_handler(scrutinee, cases, destination);
        }
        match &self.body[scrutinee] {
            // `match a, b with` needs no tuple. OCaml evaluates these from the left, too.
            Expr::Tuple(items) if !self.is_watched(scrutinee) => {
                let parts: Vec<_> = items.iter().map(|item| self.operand(*item)).collect();
                let is_split = |it: &Pat| {
                    matches!(it, Pat::Wildcard)
                        || matches!(it, Pat::Tuple(own) if own.len() == items.len())
                };
                if self.is_recording()
                    || !cases.iter().all(|case| self.alternatives(case.pat).all(is_split))
                {
                    let tuple = self.tuple_of(&parts);
                    self.record(Node::Expr(scrutinee), tuple);
                    return self.match_value(tuple, cases, destination);
                }
                self.cases(cases, &Subject::Parts(&parts), destination, |this| {
                    let value = this.tuple_of(&parts);
                    this.emit(Instruction::NoMatch { value });
                });
            }
            _ => {
                let value = self.operand(scrutinee);
                self.match_value(value, cases, destination);
            }
        }
    }

    pub(super) fn match_value(
        &mut self,
        value: Register,
        cases: &[Case],
        destination: Destination,
    ) {
        self.cases(cases, &Subject::Value(value), destination, |this| {
            this.emit(Instruction::NoMatch { value })
        });
    }

    fn match_with_handler(&mut self, scrutinee: ExprId, cases: &[Case], destination: Destination) {
        let (was_raised, value) = (self.allocate(), self.allocate());
        let (handler, returned) = (self.new_label(), self.new_label());
        self.emit_value(Value::TRUE, was_raised);
        self.emit(Instruction::PushHandler { exception: value, target: handler });
        self.expr(scrutinee, Destination::Register(value));
        self.emit(Instruction::PopHandler);
        self.emit_value(Value::FALSE, was_raised);
        self.place_label(handler);
        self.cases(cases, &Subject::Outcome { value, was_raised }, destination, |this| {
            this.emit(Instruction::JumpIf { condition: was_raised, is: false, target: returned });
            this.emit(Instruction::Reraise { exception: value });
            this.place_label(returned);
            this.emit(Instruction::NoMatch { value });
        });
    }

    fn tuple_of(&mut self, parts: &[Register]) -> Register {
        let first = self.allocate_many(parts.len());
        parts.iter().enumerate().for_each(|(index, part)| self.emit_move(nth(first, index), *part));
        self.emit_block(Shape::tuple(parts.len()), first, parts.len(), first);
        first
    }

    fn cases(
        &mut self,
        cases: &[Case],
        subject: &Subject,
        destination: Destination,
        no_match: impl FnOnce(&mut Self),
    ) {
        let end = self.new_label();
        let labels: Vec<_> = (0..=cases.len()).map(|_| self.new_label()).collect();
        if let Subject::Value(value) = subject {
            self.switch(*value, cases, &labels);
        }
        self.place_label(labels[0]);
        for (case, next) in cases.iter().zip(labels[1..].iter().copied()) {
            self.scoped(|this| {
                this.test_subject(case.pat, subject, next);
                this.announce_bindings(case.pat);
                case.guard.iter().for_each(|guard| this.jump_if(*guard, false, next));
                this.result(case.body, destination);
            });
            self.leave(destination, end);
            self.place_label(next);
        }
        self.scoped(no_match);
        self.place_label(end);
    }
}
