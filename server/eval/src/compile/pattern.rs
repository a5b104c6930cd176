//! Patterns, as a sequence of tests that jump away at the first mismatch.

use hir::{BindingId, Pat, PatId, ReferenceId};

use super::emit::{immediate, nth};
use super::{Compiler, Location};
use crate::code::{Instruction, Register, Target};
use crate::primitive::{Shape, Value};
use crate::{Cause, Node};

/// What the top of a pattern is matched against.
pub(super) enum Subject<'a> {
    Value(Register),
    /// A tuple that was never built. Each alternative is a tuple of as many parts, or `_`.
    Parts(&'a [Register]),
    /// A result or an exception.
    Outcome {
        value: Register,
        was_raised: Register,
    },
}

impl<'a> Compiler<'a> {
    /// Binds the variables of `pat`, or raises `Match_failure`.
    pub(super) fn destructure(&mut self, pat: PatId, value: Register) {
        let (mismatch, matched) = (self.new_label(), self.new_label());
        self.test(pat, value, mismatch);
        if !matches!(self.body[self.body.unannotated_pat(pat)], Pat::Var(_) | Pat::Wildcard) {
            self.emit(Instruction::Jump { target: matched });
            self.place_label(mismatch);
            self.emit_at(Node::Pat(pat), Instruction::NoMatch { value });
            self.place_label(matched);
        }
        self.announce_bindings(pat);
    }

    /// Records the variables of a pattern that has matched in full, and stores the globals.
    pub(super) fn announce_bindings(&mut self, pat: PatId) {
        for binding in self.body.bindings_of(pat) {
            let Some(Location::Register(from)) = self.builder.locations.get(&binding).copied()
            else {
                continue;
            };
            let node = Node::Pat(self.body[binding].pat);
            self.record(node, from);
            if self.watched == Some(node) {
                self.watch(|_| from);
            }
            self.store_global(binding, from);
        }
    }

    pub(super) fn store_global(&mut self, binding: BindingId, from: Register) {
        if let Some(slot) = self.constants.get(&binding).copied() {
            self.emit(Instruction::SetConstant { slot, from });
        }
    }

    /// The sides of the `|`s at the top of `pat`.
    pub(super) fn alternatives(&self, pat: PatId) -> impl Iterator<Item = &'a Pat> + use<'a> {
        let body = self.body;
        self.alternative_ids(pat).into_iter().map(move |pat| &body[pat])
    }

    pub(super) fn alternative_ids(&self, pat: PatId) -> Vec<PatId> {
        let (mut found, mut pending) = (Vec::new(), vec![pat]);
        while let Some(pat) = pending.pop() {
            match self.body[pat] {
                Pat::Or(left, right) => pending.extend([right, left]),
                _ => found.push(pat),
            }
        }
        found
    }

    pub(super) fn test_subject(&mut self, pat: PatId, subject: &Subject, mismatch: Target) {
        match (subject, &self.body[pat]) {
            (_, Pat::Or(..)) => self.test_alternatives(pat, subject, mismatch),
            (Subject::Value(value), _) => self.test(pat, *value, mismatch),
            (Subject::Parts(parts), whole) => {
                whole
                    .parts()
                    .into_iter()
                    .zip(*parts)
                    .for_each(|(pat, part)| self.test(pat, *part, mismatch));
            }
            (Subject::Outcome { value, was_raised }, whole) => {
                let caught = if let Pat::Exception(inner) = whole { Some(*inner) } else { None };
                self.emit(Instruction::JumpIf {
                    condition: *was_raised,
                    is: caught.is_none(),
                    target: mismatch,
                });
                self.test(caught.unwrap_or(pat), *value, mismatch);
            }
        }
    }

    /// Whichever side matches leaves the variables in the same registers.
    fn test_alternatives(&mut self, pat: PatId, subject: &Subject, mismatch: Target) {
        let shared: Vec<_> =
            self.body.bindings_of(pat).into_iter().map(|it| (it, self.allocate())).collect();
        let matched = self.new_label();
        for alternative in self.alternative_ids(pat) {
            let next = self.new_label();
            self.scoped(|this| {
                this.test_subject(alternative, subject, next);
                shared.iter().for_each(|(binding, register)| this.load_local(*binding, *register));
            });
            self.emit(Instruction::Jump { target: matched });
            self.place_label(next);
        }
        self.emit(Instruction::Jump { target: mismatch });
        self.place_label(matched);
        self.builder
            .locations
            .extend(shared.into_iter().map(|(it, register)| (it, Location::Register(register))));
    }

    fn test(&mut self, pat: PatId, value: Register, mismatch: Target) {
        let outer = self.builder.origin.replace(Node::Pat(pat));
        syntax::deeper(|| self.test_by_kind(pat, value, mismatch));
        self.builder.origin = outer;
    }

    fn test_by_kind(&mut self, pat: PatId, value: Register, target: Target) {
        match &self.body[pat] {
            Pat::Missing(_) | Pat::Exception(_) => self.fail(Cause::Static),
            Pat::Wildcard => {}
            Pat::Var(binding) => {
                _ = self.builder.locations.insert(*binding, Location::Register(value))
            }
            Pat::Literal(literal) => {
                let expected = self.literal(literal);
                self.test_constant(expected, value, target);
            }
            Pat::CharRange(low, high) => {
                self.emit(Instruction::UnlessInRange { value, low: *low, high: *high, target })
            }
            Pat::Constructor { constructor, argument } => {
                self.test_constructor(pat, *constructor, *argument, value, target);
            }
            Pat::Tuple(items) => self.test_block(Shape::tuple(items.len()), items, value, target),
            Pat::Array(items) => {
                self.emit(Instruction::UnlessArray { value, length: items.len() as u16, target });
                let (to, count) = (self.allocate_many(items.len()), items.len() as u16);
                self.emit(Instruction::Fields { to, object: value, count });
                self.test_parts(items, to, target);
            }
            Pat::Cons { head, tail } => {
                let rest = self.test_cons(*head, value, target);
                self.test(*tail, rest, target);
            }
            Pat::List(items) => {
                let rest =
                    items.iter().fold(value, |list, item| self.test_cons(*item, list, target));
                self.test_constant(Value::NIL, rest, target);
            }
            Pat::Record(fields) => {
                for (field, inner) in fields {
                    let ((shape, index), to) = (self.field_guess(*field, false), self.allocate());
                    self.emit(Instruction::GetField { to, record: value, index, shape });
                    self.test(*inner, to, target);
                }
            }
            Pat::Or(..) => self.test_alternatives(pat, &Subject::Value(value), target),
            Pat::Alias { pat, name } => {
                [pat, name].into_iter().for_each(|it| self.test(*it, value, target))
            }
            Pat::Annotated { pat, .. } => self.test(*pat, value, target),
            Pat::Lazy { pat, force } => {
                let frame = self.allocate_many(2);
                self.load_global(*force, frame);
                self.emit_move(nth(frame, 1), value);
                self.emit_call(frame, 1, None);
                self.test(*pat, frame, target);
            }
        }
    }

    fn test_constant(&mut self, expected: Value, value: Register, target: Target) {
        let instruction = match immediate(expected) {
            Some(immediate) => Instruction::UnlessImmediate { value, immediate, target },
            None => {
                Instruction::UnlessConstant { value, slot: self.add_constant(expected), target }
            }
        };
        self.emit(instruction);
    }

    /// Returns the register of the tail.
    fn test_cons(&mut self, head: PatId, value: Register, target: Target) -> Register {
        let parts = self.allocate_many(2);
        self.emit(Instruction::UnlessCons { value, parts, target });
        self.test(head, parts, target);
        nth(parts, 1)
    }

    fn test_block(&mut self, shape: Shape, items: &[PatId], value: Register, target: Target) {
        let (parts, count) = (self.allocate_many(items.len()), items.len() as u16);
        self.emit(Instruction::UnlessBlock { value, parts, count, shape, target });
        self.test_parts(items, parts, target);
    }

    fn test_parts(&mut self, items: &[PatId], first: Register, target: Target) {
        items
            .iter()
            .enumerate()
            .for_each(|(index, item)| self.test(*item, nth(first, index), target));
    }

    fn test_constructor(
        &mut self,
        pat: PatId,
        constructor: ReferenceId,
        argument: Option<PatId>,
        value: Register,
        target: Target,
    ) {
        let Some((id, arity)) = self.constructor(Node::Pat(pat), constructor) else {
            return self.fail(Cause::Static);
        };
        // `C _` also matches a constructor that takes nothing.
        let Some(argument) = argument.filter(|it| arity > 0 || self.body[*it] != Pat::Wildcard)
        else {
            return self.test_constant(Value::constructor(id), value, target);
        };
        let shape = Shape::constructor(id);
        match &self.body[argument] {
            _ if arity <= 1 => self.test_block(shape, &[argument], value, target),
            Pat::Tuple(items) if items.len() == arity => {
                self.test_block(shape, items, value, target)
            }
            Pat::Wildcard => self.emit(Instruction::UnlessShape { value, shape, target }),
            _ => {
                self.emit(Instruction::UnlessShape { value, shape, target });
                let tuple = self.allocate();
                self.reshape(value, arity, Shape::tuple(arity), tuple);
                self.test(argument, tuple, target);
            }
        }
    }
}
