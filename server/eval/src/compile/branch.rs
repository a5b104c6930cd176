//! Conditions. Comparisons and connectives become jumps, and no boolean is made for them.

use hir::ExprId;

use super::Compiler;
use super::probes::Decided;
use crate::Node;
use crate::code::{Instruction, Target};
use crate::primitive::Orderings;

/// Every jump lists the conditions that it decides, so a long chain of them is compiled in pieces.
const MAX_DECIDED: usize = 8;

impl Compiler<'_> {
    /// Jumps to `target` if `condition` evaluates to `is`, and otherwise goes on.
    pub(super) fn jump_if(&mut self, condition: ExprId, is: bool, target: Target) {
        self.branch(condition, is, target, &[]);
    }

    /// `around` is what the jump, if it is taken, decides of the conditions around this one.
    fn branch(&mut self, condition: ExprId, is: bool, target: Target, around: &[Decided]) {
        syntax::deeper(|| {
            self.scoped(|this| {
                let may_fuse = !this.is_watched(condition) && around.len() < MAX_DECIDED;
                if may_fuse && this.fused_branch(condition, is, target, around).is_some() {
                    return this.record_decided((condition, !is));
                }
                let (register, target) = (this.operand(condition), this.detour(target, around));
                let jump = Instruction::JumpIf { condition: register, is, target };
                this.emit_at(Node::Expr(condition), jump);
            })
        })
    }

    /// Jumps to `holds`, or else fails with both sides. None if `condition` is no comparison.
    pub(super) fn asserted_comparison(&mut self, condition: ExprId, holds: Target) -> Option<()> {
        let (name, [left, right]) = self.primitive_call(condition)? else { return None };
        let accepted = Orderings::of_primitive(name).filter(|_| !self.is_watched(condition))?;
        let decided = Vec::from_iter(self.is_recording().then_some((condition, true)));
        let target = self.detour(holds, &decided);
        let [a, b] = self.operands([*left, *right]);
        self.emit_at(Node::Expr(condition), Instruction::JumpIfCompare { a, b, accepted, target });
        self.record_decided((condition, false));
        self.emit(Instruction::ComparisonFailed { a, b });
        Some(())
    }

    fn fused_branch(
        &mut self,
        condition: ExprId,
        is: bool,
        target: Target,
        around: &[Decided],
    ) -> Option<()> {
        let call = self.primitive_call(condition)?;
        let own = self.is_recording().then_some((condition, is));
        let decided: Vec<_> = around.iter().copied().chain(own).collect();
        match call {
            ("not", [inner]) => self.branch(*inner, !is, target, &decided),
            (name @ ("and" | "or"), [left, right]) => {
                let (decisive, past) = (name == "or", self.new_label());
                match decisive == is {
                    true => self.branch(*left, is, target, &decided),
                    false => self.jump_if(*left, decisive, past),
                }
                self.branch(*right, is, target, &decided);
                self.place_label(past);
            }
            (name, [left, right]) => {
                let accepted = Orderings::of_primitive(name)?;
                let accepted = if is { accepted } else { accepted.complement() };
                let target = self.detour(target, &decided);
                let instruction = match self.small_int(*right) {
                    Some(immediate) => {
                        let a = self.brief_operand(*left, &[]);
                        Instruction::JumpIfCompareInt { a, immediate, accepted, target }
                    }
                    None => {
                        let [a, b] = self.operands([*left, *right]);
                        Instruction::JumpIfCompare { a, b, accepted, target }
                    }
                };
                self.emit_at(Node::Expr(condition), instruction);
            }
            _ => return None,
        }
        Some(())
    }
}
