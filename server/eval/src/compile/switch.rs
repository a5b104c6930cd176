//! A table that takes a `match` straight to the first case for its value's constructor. The case
//! still makes all its tests, so the table only saves time.

use hir::{Case, Pat};

use super::Compiler;
use crate::Node;
use crate::code::{Instruction, Register, Target};

/// With fewer cases, trying each is as quick.
const MIN_CASES: usize = 4;

/// Constructors are numbered as they are met, so those of one type may lie far apart.
const MAX_ENTRIES_PER_CASE: usize = 16;

impl Compiler<'_> {
    /// `labels` are those of the cases.
    pub(super) fn switch(&mut self, value: Register, cases: &[Case], labels: &[Target]) {
        if cases.len() < MIN_CASES {
            return;
        }
        let heads: Vec<_> = cases.iter().map_while(|case| self.constructors_of(case)).collect();
        let all = || heads.iter().flatten().copied();
        let (Some(first), Some(last)) = (all().min(), all().max()) else { return };
        let is_worth_it = heads.len() >= MIN_CASES
            && ((last - first) as usize) < MAX_ENTRIES_PER_CASE * heads.len();
        let (true, Ok(count)) = (is_worth_it, u16::try_from(last - first + 1)) else { return };
        let mut table = vec![labels[0]; count.into()];
        for (constructors, label) in heads.iter().zip(labels).rev() {
            constructors.iter().for_each(|id| table[(id - first) as usize] = *label);
        }
        self.emit(Instruction::Switch { value, first, count });
        self.emit_table(&table);
    }

    /// None if the case may match a value whatever its constructor.
    fn constructors_of(&mut self, case: &Case) -> Option<Vec<u32>> {
        let constructor_of = |mut pat| loop {
            match self.body[pat] {
                Pat::Alias { pat: inner, .. } | Pat::Annotated { pat: inner, .. } => pat = inner,
                Pat::Constructor { constructor, .. } => return Some((pat, constructor)),
                _ => return None,
            }
        };
        let named: Option<Vec<_>> =
            self.alternative_ids(case.pat).into_iter().map(constructor_of).collect();
        named?
            .into_iter()
            .map(|(pat, it)| Some(self.constructor(Node::Pat(pat), it)?.0.0))
            .collect()
    }
}
