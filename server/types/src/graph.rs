//! Types as nodes of a graph. Parts are shared, so a type can be far smaller than its text.

use hir::{Db, ExprId, Name, PatId, Phrase, TypeRefId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::declared::{TypeDef, declared};

/// A node of a [`Graph`]. A smaller one is older.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ty(pub u32);

/// One of the types that a phrase declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeId {
    pub phrase: Phrase,
    pub index: u32,
}

/// A variable that its phrase could not generalise, and that a later phrase may fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct WeakId {
    pub phrase: Phrase,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Var,
    /// A variable that stands for what an error elsewhere hides. It is always generalised, so that
    /// it causes no further errors.
    Unknown,
    Weak(WeakId),
    Arrow,
    Tuple,
    Named(TypeId),
}

/// A term of the phrase in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Site {
    Expr(ExprId),
    Pat(PatId),
    Type(TypeRefId),
}

/// The level of a node that each use of a name copies.
pub(crate) const GENERIC: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub head: Head,
    start: u32,
    arity: u32,
    /// The node that it was unified with, or else itself.
    pub link: Ty,
    /// How many `let`s deep it was made. No part has a higher level than its parent.
    pub level: u32,
    /// The term that called for this node.
    pub origin: Option<Site>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    parts: Vec<Ty>,
    /// The variables that an annotation named.
    pub names: Vec<(Ty, Name)>,
}

/// A type that outlives the inference of its phrase. Its variables are general unless weak.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    /// Has no links, and lists each node after its parts.
    pub(crate) graph: Graph,
    pub(crate) root: Ty,
}

impl Head {
    pub fn is_variable(self) -> bool {
        matches!(self, Head::Var | Head::Unknown | Head::Weak(_))
    }
}

impl TypeId {
    pub fn def(self, db: &dyn Db) -> &TypeDef {
        &declared(db, self.phrase).types[self.index as usize]
    }
}

impl Ty {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Index<Ty> for Graph {
    type Output = Node;

    fn index(&self, ty: Ty) -> &Node {
        &self.nodes[ty.index()]
    }
}

impl Graph {
    pub fn add(&mut self, head: Head, parts: &[Ty], level: u32, origin: Option<Site>) -> Ty {
        let link = Ty(self.nodes.len() as u32);
        let (start, arity) = (self.parts.len() as u32, parts.len() as u32);
        self.parts.extend_from_slice(parts);
        self.nodes.push(Node { head, start, arity, link, level, origin });
        link
    }

    pub fn find(&self, mut ty: Ty) -> Ty {
        while self[ty].link != ty {
            ty = self[ty].link;
        }
        ty
    }

    /// The parts of this very node: links are not followed.
    pub fn parts(&self, ty: Ty) -> &[Ty] {
        let Node { start, arity, .. } = self[ty];
        &self.parts[start as usize..][..arity as usize]
    }

    /// Each node that `roots` lead to, once, in the order of their text.
    pub fn reachable(&self, roots: &[Ty]) -> Vec<Ty> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        let mut pending: Vec<_> = roots.iter().rev().copied().collect();
        while let Some(ty) = pending.pop().map(|it| self.find(it)) {
            if seen.insert(ty) {
                found.push(ty);
                pending.extend(self.parts(ty).iter().rev());
            }
        }
        found
    }

    /// Of two names for one variable, the first stays.
    pub fn variable_names(&self) -> FxHashMap<Ty, &Name> {
        self.names.iter().rev().map(|(ty, name)| (self.find(*ty), name)).collect()
    }

    pub fn is_known(&self, ty: Ty) -> bool {
        self.reachable(&[ty]).iter().all(|it| self[*it].head != Head::Unknown)
    }

    /// Copies out `root`. The copy's first nodes are `params`.
    pub fn export(&self, params: &[Ty], root: Ty) -> Type {
        let (mut graph, mut copies) = Default::default();
        for param in params {
            self.copy_into(*param, &mut graph, &mut copies);
        }
        let root = self.copy_into(root, &mut graph, &mut copies);
        for (named, name) in &self.names {
            let copy = copies.get(&self.find(*named)).filter(|it| graph[**it].head.is_variable());
            graph.names.extend(copy.map(|copy| (*copy, name.clone())));
        }
        graph.nodes.shrink_to_fit();
        Type { graph, root }
    }

    /// Copies out `root`, and gives its variables the names that they have in `names`.
    pub fn export_with_names(&self, root: Ty, names: &FxHashMap<Ty, Name>) -> Type {
        let (mut graph, mut copies) = Default::default();
        let root = self.copy_into(root, &mut graph, &mut copies);
        graph
            .names
            .extend(copies.iter().filter_map(|(ty, copy)| Some((*copy, names.get(ty)?.clone()))));
        graph.names.sort();
        Type { graph, root }
    }

    fn copy_into(&self, ty: Ty, target: &mut Graph, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.find(ty);
        if let Some(copy) = copies.get(&ty) {
            return *copy;
        }
        let copy_part = |part: &Ty| syntax::deeper(|| self.copy_into(*part, target, copies));
        let parts: Vec<_> = self.parts(ty).iter().map(copy_part).collect();
        let copy = target.add(self[ty].head, &parts, GENERIC, None);
        copies.insert(ty, copy);
        copy
    }
}
