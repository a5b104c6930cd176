//! What is kept of a phrase's inference: the types that it exports, and whether it has anything to
//! report. All else is inferred again when it is asked for.

use std::sync::Arc;

use hir::{Db, ModuleId, Name, Phrase};
use rustc_hash::FxHashMap;
use syntax::Code;

use crate::flaw::{Flaw, Place};
use crate::graph::{GENERIC, Head, Ty, Type, WeakId};
use crate::history::is_later;
use crate::infer::{Inference, infer};
use crate::report::remarks;

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Checked {
    pub signature: Arc<Signature>,
    /// The type of an expression phrase, or of `let _ = …`.
    pub result: Option<Type>,
    /// How many numbered weak variables the phrase makes.
    pub weak_count: u32,
    pub has_findings: bool,
}

/// All that later phrases can see of one. An ill-typed phrase has an empty signature, which makes
/// its names unknown.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Signature {
    /// Sorted by name.
    globals: Box<[(Name, Type)]>,
    /// The weak variables of earlier phrases that this one fixes.
    pub solved: FxHashMap<WeakId, Type>,
}

impl Signature {
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.globals.iter().map(|it| &it.1).chain(self.solved.values())
    }

    pub fn global(&self, name: &str) -> Option<&Type> {
        let index = self.globals.binary_search_by(|it| it.0.as_str().cmp(name)).ok()?;
        Some(&self.globals[index].1)
    }
}

/// An edit that leaves this as it was stops here.
#[salsa::tracked]
pub(crate) fn signature(db: &dyn Db, phrase: Phrase) -> Arc<Signature> {
    checked(db, phrase).signature.clone()
}

#[salsa::tracked]
pub(crate) fn checked(db: &dyn Db, phrase: Phrase) -> Checked {
    phrase.forgo_durability(db);
    syntax::deeper(|| {
        let body = hir::body(db, phrase);
        if body.is_opaque || hir::is_misread(db, phrase) {
            return Checked::default();
        }
        let mut inference = infer(db, phrase);
        let Some(mut checked) = inference.conclude() else {
            return Checked { has_findings: true, ..Checked::default() };
        };
        checked.has_findings =
            phrase.module(db) == ModuleId::File && !remarks(&mut inference).is_empty();
        checked
    })
}

impl Inference<'_> {
    /// Turns what could not be generalised into weak variables. None if the phrase is ill typed.
    pub fn conclude(&mut self) -> Option<Checked> {
        let body = self.body;
        let globals: Vec<_> =
            body.globals().filter_map(|it| Some((it, *self.bindings.get(it)?))).collect();
        let result = body.result().filter(|_| !body.is_opaque).map(|expr| self.exprs[expr]);
        let solved = self.solved_weak();
        let roots = globals.iter().map(|it| it.1).chain(result).chain(solved.iter().map(|it| it.1));
        let roots: Vec<_> = roots.collect();
        // Each export is copied out separately, and kept for as long as the file is open.
        for root in &roots {
            let size = self.solver.graph.reachable(&[*root]).len();
            if !self.solver.spend(100 * size + self.solver.graph.names.len()) {
                break;
            }
        }
        if self.solver.is_exhausted() || !self.mismatches.is_empty() || !self.flaws.is_empty() {
            return None;
        }

        let weak_count = self.make_weak(&roots);
        let export = |ty| self.solver.graph.export(&[], ty);
        let mut globals: Box<_> =
            globals.into_iter().map(|(it, ty)| (body[it].name.clone(), export(ty))).collect();
        globals.sort_by(|a, b| a.0.cmp(&b.0));
        let solved = solved.into_iter().map(|(id, ty)| (id, export(ty))).collect();
        let signature = Arc::new(Signature { globals, solved });
        Some(Checked { signature, result: result.map(export), weak_count, has_findings: false })
    }

    fn solved_weak(&mut self) -> Vec<(WeakId, Ty)> {
        let (db, graph) = (self.db, &self.solver.graph);
        let weak = self.solver.weak.iter().map(|(id, ty)| (*id, *ty));
        let mut solved: Vec<_> = weak.filter(|(_, ty)| graph.find(*ty) != *ty).collect();
        solved.sort_by_key(|(_, ty)| *ty);
        for (weak, ty) in &solved {
            let nodes = self.solver.graph.reachable(&[*ty]);
            if !self.solver.spend(nodes.len()) {
                break;
            }
            let graph = &self.solver.graph;
            let too_new = nodes.into_iter().find_map(|it| match graph[it].head {
                Head::Named(id) if is_later(db, id.phrase, weak.phrase) => Some(&id.def(db).name),
                _ => None,
            });
            self.flaws.extend(too_new.map(|name| {
                let message = format!(
                    "this gives the type `{name}` to a value that was defined before that type"
                );
                let help = format!("move `type {name}` above the value's definition");
                Flaw::new(Code::TypeMismatch, Place::Phrase, message).help(help)
            }));
        }
        solved
    }

    /// Returns how many get a number. One that an annotation named keeps its name instead.
    fn make_weak(&mut self, roots: &[Ty]) -> u32 {
        let (phrase, graph) = (self.solver.phrase, &mut self.solver.graph);
        let mut weak = graph.reachable(roots);
        weak.retain(|it| graph[*it].head == Head::Var && graph[*it].level != GENERIC);
        let names = graph.variable_names();
        let (named, numbered): (Vec<_>, Vec<_>) =
            weak.into_iter().partition(|it| names.contains_key(it));
        for (ty, index) in numbered.iter().chain(&named).zip(0..) {
            graph.nodes[ty.index()].head = Head::Weak(WeakId { phrase, index });
        }
        numbered.len() as u32
    }
}
