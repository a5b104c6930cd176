//! Makes types, copies them and generalises them, with Rémy's levels.

mod unify;

use hir::{Db, Phrase};
use rustc_hash::FxHashMap;

use crate::graph::{GENERIC, Graph, Head, Node, Site, Ty, Type, TypeId, WeakId};
use crate::history::weak_solution;
pub(crate) use unify::Clash;

/// The level outside every phrase, where weak variables live.
pub(crate) const OUTERMOST: u32 = 0;
/// The level of a phrase's own definitions, and of the variables that its annotations name.
pub(crate) const PHRASE_LEVEL: u32 = 1;

/// A node costs more than a step, since it also takes memory.
pub(crate) const NODE_COST: usize = 16;

pub(crate) struct Solver<'db> {
    pub db: &'db dyn Db,
    pub phrase: Phrase,
    pub graph: Graph,
    pub level: u32,
    /// The origin of the nodes that are made now.
    pub origin: Option<Site>,
    /// The node of each weak variable of an earlier phrase, with what it was solved to.
    pub weak: FxHashMap<WeakId, Ty>,
    /// The steps that are left. Without any, every operation gives up at once and succeeds.
    fuel: usize,
    tank: usize,
    /// For each node, the walk that last met it, and its copy in that walk.
    visits: Vec<(u32, Ty)>,
    walk: u32,
    /// What the unification in progress has overwritten.
    trail: Vec<(Ty, Node)>,
    /// Scratch space, used as a stack.
    stack: Vec<Ty>,
}

impl<'db> Solver<'db> {
    pub fn new(db: &'db dyn Db, phrase: Phrase, terms: usize) -> Self {
        let mut graph = Graph::default();
        graph.nodes.reserve(4 * terms);
        let tank = 4_000_000 + 800 * terms;
        Solver {
            db,
            phrase,
            graph,
            level: OUTERMOST,
            origin: None,
            weak: FxHashMap::default(),
            fuel: tank,
            tank,
            visits: Vec::new(),
            walk: 0,
            trail: Vec::new(),
            stack: Vec::new(),
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.fuel == 0
    }

    pub fn spent(&self) -> usize {
        self.tank - self.fuel
    }

    /// Whether the work may go ahead.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(steps);
        !self.is_exhausted()
    }

    pub fn make(&mut self, head: Head, parts: &[Ty]) -> Ty {
        self.spend(NODE_COST + parts.len());
        self.graph.add(head, parts, self.level, self.origin)
    }

    pub fn var(&mut self) -> Ty {
        self.make(Head::Var, &[])
    }

    pub fn unknown(&mut self) -> Ty {
        self.make(Head::Unknown, &[])
    }

    pub fn arrow(&mut self, param: Ty, result: Ty) -> Ty {
        self.make(Head::Arrow, &[param, result])
    }

    pub fn arrows(&mut self, params: &[Ty], result: Ty) -> Ty {
        params.iter().rev().fold(result, |result, param| self.arrow(*param, result))
    }

    /// A node whose parts are new variables.
    pub fn skeleton(&mut self, head: Head, arity: usize) -> Ty {
        let base = self.stack.len();
        for _ in 0..arity {
            let part = self.var();
            self.stack.push(part);
        }
        self.make_from_stack(head, base)
    }

    fn make_from_stack(&mut self, head: Head, base: usize) -> Ty {
        self.spend(NODE_COST + self.stack.len() - base);
        let ty = self.graph.add(head, &self.stack[base..], self.level, self.origin);
        self.stack.truncate(base);
        ty
    }

    /// An instance of a stored type, with `arguments` for its first variables.
    pub fn import(&mut self, stored: &Type, arguments: &[Ty]) -> Ty {
        if self.is_exhausted() {
            return self.unknown();
        }
        let copies = self.stack.len();
        self.stack.extend_from_slice(arguments);
        for node in &stored.graph.nodes[arguments.len()..] {
            let copy = if let Head::Weak(id) = node.head {
                let name = stored.graph.names.iter().find(|it| it.0 == node.link);
                self.import_weak(id, name.map(|it| &it.1))
            } else {
                let base = self.stack.len();
                for part in stored.graph.parts(node.link) {
                    self.stack.push(self.stack[copies + part.index()]);
                }
                self.make_from_stack(node.head, base)
            };
            self.stack.push(copy);
        }
        let root = self.stack[copies + stored.root.index()];
        self.stack.truncate(copies);
        root
    }

    fn import_weak(&mut self, id: WeakId, name: Option<&hir::Name>) -> Ty {
        if let Some(solution) = weak_solution(self.db, self.phrase, id) {
            return syntax::deeper(|| self.import(solution, &[]));
        }
        *self.weak.entry(id).or_insert_with(|| {
            let ty = self.graph.add(Head::Weak(id), &[], OUTERMOST, None);
            self.graph.names.extend(name.map(|name| (ty, name.clone())));
            ty
        })
    }

    /// The node that `ty` is linked to. Shortens the way there for the next time.
    fn find(&mut self, mut ty: Ty) -> Ty {
        let end = self.graph.find(ty);
        while self.graph[ty].link != end {
            ty = std::mem::replace(&mut self.change(ty).link, end);
        }
        end
    }

    fn change(&mut self, ty: Ty) -> &mut Node {
        self.trail.push((ty, self.graph[ty]));
        &mut self.graph.nodes[ty.index()]
    }

    /// `ty` with its outermost aliases replaced by what they stand for.
    pub fn expand(&mut self, ty: Ty) -> Ty {
        let mut ty = self.find(ty);
        while let Head::Named(id) = self.graph[ty].head
            && let Some(alias) = self.alias(id)
        {
            let Node { level, origin, .. } = self.graph[ty];
            let outer = (self.level, self.origin);
            (self.level, self.origin) = (level, origin);
            let arguments = self.graph.parts(ty).to_vec();
            let expansion = self.import(alias, &arguments);
            (self.level, self.origin) = outer;
            ty = self.find(expansion);
        }
        ty
    }

    /// The head of `ty`, seen through aliases.
    pub fn head(&mut self, ty: Ty) -> Head {
        let ty = self.expand(ty);
        self.graph[ty].head
    }

    fn alias(&self, id: TypeId) -> Option<&'db Type> {
        let def = id.def(self.db);
        let is_hidden = def.is_abstract && id.phrase.module(self.db) != self.phrase.module(self.db);
        def.alias.as_ref().filter(|_| !is_hidden)
    }

    /// A copy of the general part of `ty`.
    pub fn instantiate(&mut self, ty: Ty) -> Ty {
        self.start_walk();
        self.copy(ty, self.level, |node| node.level == GENERIC)
    }

    /// A copy of `ty` with the same variables. Each use copies it again, so that no alias it meets
    /// changes how it is spelt.
    pub fn frozen(&mut self, ty: Ty) -> Ty {
        self.start_walk();
        self.copy(ty, GENERIC, |node| !node.head.is_variable())
    }

    /// A copy of `ty` with the same variables. An alias that it meets leaves `ty` as it is spelt.
    pub fn duplicate(&mut self, ty: Ty) -> Ty {
        self.start_walk();
        self.copy(ty, self.level, |node| !node.head.is_variable())
    }

    fn copy(&mut self, ty: Ty, level: u32, is_copied: fn(&Node) -> bool) -> Ty {
        let ty = self.find(ty);
        let node = self.graph[ty];
        if !is_copied(&node) {
            return ty;
        }
        if self.is_exhausted() {
            return self.unknown();
        }
        if self.is_first_visit(ty) {
            let base = self.stack.len();
            for index in 0..self.graph.parts(ty).len() {
                let part = self.graph.parts(ty)[index];
                let part = syntax::deeper(|| self.copy(part, level, is_copied));
                self.stack.push(part);
            }
            let copy = self.make_from_stack(node.head, base);
            let made = &mut self.graph.nodes[copy.index()];
            (made.level, made.origin) = (level, node.origin);
            self.visits[ty.index()].1 = copy;
        }
        self.visits[ty.index()].1
    }

    /// Makes general what was made below the current level, and is not shared with it.
    pub fn generalise(&mut self, ty: Ty) {
        self.relevel(ty, self.level, GENERIC);
    }

    /// Keeps `ty` from being generalised by any `let` deeper than `level`.
    pub fn pin(&mut self, ty: Ty, level: u32) {
        self.relevel(ty, level, level);
    }

    fn relevel(&mut self, ty: Ty, above: u32, level: u32) {
        let base = self.stack.len();
        self.stack.push(ty);
        while let Some(ty) = self.next_above(base) {
            let node = &mut self.graph.nodes[ty.index()];
            if node.level > above && node.level != GENERIC {
                node.level = level;
                self.stack.extend_from_slice(self.graph.parts(ty));
            }
        }
    }

    /// The relaxed value restriction: of the type of a computed value, only the variables that no
    /// one can write through may be generalised.
    pub fn restrict(&mut self, ty: Ty) {
        self.start_walk();
        let mut pending = vec![(ty, false)];
        let mut written = rustc_hash::FxHashSet::default();
        while let Some((ty, is_written)) = pending.pop().filter(|_| self.spend(1)) {
            let ty = self.find(ty);
            let is_new = if is_written { written.insert(ty) } else { self.is_first_visit(ty) };
            if !is_new || self.graph[ty].level <= self.level {
                continue;
            }
            let ty = self.expand(ty);
            let Node { head, level, .. } = self.graph[ty];
            if head == Head::Var && is_written {
                self.graph.nodes[ty.index()].level = level.min(self.level);
            }
            let is_input = |index: usize| match head {
                Head::Arrow => index == 0,
                Head::Named(id) => id.def(self.db).variances[index].is_consumed,
                _ => false,
            };
            let parts = self.graph.parts(ty).iter().enumerate();
            pending.extend(parts.map(|(index, part)| (*part, is_written || is_input(index))));
        }
    }

    /// Pops the next node of a walk whose pending nodes start at `base`.
    fn next_above(&mut self, base: usize) -> Option<Ty> {
        if self.stack.len() == base || !self.spend(1) {
            self.stack.truncate(base);
            return None;
        }
        self.stack.pop().map(|ty| self.find(ty))
    }

    fn start_walk(&mut self) {
        self.walk += 1;
    }

    fn is_first_visit(&mut self, ty: Ty) -> bool {
        if self.visits.len() <= ty.index() {
            self.visits.resize(self.graph.nodes.len(), (0, ty));
        }
        std::mem::replace(&mut self.visits[ty.index()].0, self.walk) != self.walk
    }
}
