//! Gathering the values to be recorded, so that one instruction records several.

use hir::ExprId;
use rustc_hash::FxHashMap;

use super::Compiler;
use crate::Node;
use crate::code::{Instruction, Mode, Register, Target};
use crate::primitive::Value;
use crate::record::{Note, PROBE_WIDTH, ProbeId, Site, Source};

/// A condition, and the value that it must have had.
pub(super) type Decided = (ExprId, bool);

#[derive(Default)]
pub(super) struct Probing {
    /// What the next probe is to record, and the registers that it must read for that.
    pending: Vec<(Site, Source)>,
    registers: Vec<Register>,
    /// For each label, the labels of the jumps that record something on their way there.
    detours: FxHashMap<Target, Vec<(Target, Vec<Decided>)>>,
}

impl Compiler<'_> {
    pub(super) fn record(&mut self, node: Node, from: Register) {
        if !self.is_recording() {
            return;
        }
        let registers = &self.builder.probing.registers;
        if registers.len() == PROBE_WIDTH && !registers.contains(&from) {
            self.probe();
        }
        let registers = &mut self.builder.probing.registers;
        let index = registers.iter().position(|it| *it == from).unwrap_or_else(|| {
            registers.push(from);
            registers.len() - 1
        });
        self.record_from(node, Source::Read(index as u8));
    }

    pub(super) fn record_from(&mut self, node: Node, source: Source) {
        if self.is_recording() {
            self.builder.probing.pending.push((self.sites.of(node), source));
        }
    }

    pub(super) fn record_decided(&mut self, (condition, truth): Decided) {
        self.record_from(Node::Expr(condition), Source::Immediate(Value::bool(truth).0 as i32));
    }

    /// Emits the probe for what is pending, unless that can wait until after `next`.
    pub(super) fn probe_before(&mut self, next: Instruction) {
        let registers = &self.builder.probing.registers;
        let can_wait = next
            .only_writes()
            .is_some_and(|written| !registers.iter().any(|it| written.contains(&(*it).into())));
        if !can_wait {
            self.probe();
        }
    }

    pub(super) fn probe(&mut self) {
        if self.builder.probing.pending.is_empty() {
            return;
        }
        let probe = self.add_probe();
        let Probing { pending, registers, .. } = &mut self.builder.probing;
        let notes = pending.drain(..).map(|(site, source)| Note { site, probe, source });
        self.sites.notes.extend(notes);
        let instruction = match registers[..] {
            [] => Instruction::Probe0 { probe },
            [a] => Instruction::Probe1 { from: [a], probe },
            [a, b] => Instruction::Probe2 { from: [a, b], probe },
            [a, b, c, ..] => Instruction::Probe3 { from: [a, b, c], probe },
        };
        registers.clear();
        self.builder.push(instruction, self.builder.origin);
    }

    fn add_probe(&mut self) -> ProbeId {
        let probe = self.machine.recorder.add_probe();
        self.footprint.probes.push(probe);
        probe
    }

    pub(super) fn note_tail_call(&mut self, call: ExprId) {
        if self.mode > Mode::Plain {
            let (site, probe) = (self.sites.of(Node::Expr(call)), self.add_probe());
            self.sites.notes.push(Note { site, probe, source: Source::Read(0) });
            self.emit(Instruction::NoteTailCall { probe });
        }
    }

    /// A label that leads to `target`, and records `decided` on the way.
    pub(super) fn detour(&mut self, target: Target, decided: &[Decided]) -> Target {
        if decided.is_empty() {
            return target;
        }
        let detour = self.new_label();
        self.builder.probing.detours.entry(target).or_default().push((detour, decided.to_vec()));
        detour
    }

    /// The last of them runs on into `target`, which is placed next.
    pub(super) fn place_detours(&mut self, target: Target) {
        for (detour, decided) in self.builder.probing.detours.remove(&target).unwrap_or_default() {
            self.emit(Instruction::Jump { target });
            self.place_label(detour);
            decided.into_iter().for_each(|it| self.record_decided(it));
        }
    }
}
