//! Which probe knows the value of each expression and variable of a phrase.

use std::ops::RangeInclusive;

use hir::{BindingId, Body, Expr, ExprId};
use rustc_hash::FxHashSet;

use super::ProbeId;
use crate::Node;
use crate::code::Slot;

/// Numbers the expressions of a phrase, and then its patterns.
pub(crate) type Site = u32;

/// Each time that `probe` is passed, `site` has just had the value of `source`.
#[derive(Clone, Copy)]
pub(crate) struct Note {
    pub site: Site,
    pub probe: ProbeId,
    pub source: Source,
}

#[derive(Clone, Copy)]
pub(crate) enum Source {
    /// An index into the registers that the probe reads.
    Read(u8),
    Immediate(i32),
    Constant(Slot),
}

#[derive(Default)]
pub(crate) struct Sites {
    /// For each expression, whether its value is also that of its parent, as a branch's is. The
    /// parent then records nothing itself.
    passes_value_up: Box<[bool]>,
    /// Sorted by site, once the phrase is compiled.
    pub notes: Vec<Note>,
    /// The refs that live in a register, and the `ref e` that makes each.
    pub cells: FxHashSet<BindingId>,
    pub cell_makers: FxHashSet<ExprId>,
}

impl Sites {
    pub fn new(body: &Body) -> Sites {
        Sites { passes_value_up: vec![false; body.exprs.len()].into(), ..Sites::default() }
    }

    pub fn of(&self, node: Node) -> Site {
        match node {
            Node::Expr(expr) => expr.into_raw().into_u32(),
            Node::Pat(pat) => self.passes_value_up.len() as Site + pat.into_raw().into_u32(),
        }
    }

    pub fn pass_value_up(&mut self, expr: ExprId) {
        self.passes_value_up[self.of(Node::Expr(expr)) as usize] = true;
    }

    pub fn finish(&mut self) {
        self.notes.sort_unstable_by_key(|note| note.site);
        self.notes.shrink_to_fit();
    }

    /// Whether what is recorded for `node` is the contents of a ref.
    pub fn is_cell(&self, body: &Body, node: Node) -> bool {
        match node {
            Node::Pat(pat) => body.sole_binding(pat).is_some_and(|it| self.cells.contains(&it)),
            Node::Expr(expr) => match body[expr] {
                Expr::Var(hir::Variable::Local(binding)) => self.cells.contains(&binding),
                _ => self.cell_makers.contains(&expr),
            },
        }
    }

    /// The notes whose values together are those of `node`.
    pub fn notes_of(&self, body: &Body, node: Node) -> Vec<Note> {
        let (mut notes, mut pending) = (Vec::new(), vec![node]);
        while let Some(node) = pending.pop() {
            notes.extend(self.notes_in(self.of(node)..=self.of(node)));
            // The cases of a `function` give their values to its calls, not to it.
            if let Node::Expr(expr) = node
                && !body[expr].is_function()
            {
                let parts = body.children(expr).map(Node::Expr);
                pending.extend(parts.filter(|part| self.passes_value_up[self.of(*part) as usize]));
            }
        }
        notes
    }

    pub fn notes_in(&self, sites: RangeInclusive<Site>) -> &[Note] {
        let from = &self.notes[self.notes.partition_point(|note| note.site < *sites.start())..];
        &from[..from.partition_point(|note| note.site <= *sites.end())]
    }
}
