//! Unification. One that fails changes nothing.

use super::Solver;
use crate::graph::{Head, Node, Ty};

/// The innermost parts of two types that differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Clash {
    pub actual: Ty,
    pub expected: Ty,
    /// One is a variable that occurs in the other.
    pub is_cyclic: bool,
}

impl Solver<'_> {
    pub fn unify(&mut self, actual: Ty, expected: Ty) -> Result<(), Clash> {
        self.trail.clear();
        self.merge(actual, expected).inspect_err(|_| self.undo())
    }

    /// What keeps the two from being unified. They are left as they are.
    pub fn clash(&mut self, actual: Ty, expected: Ty) -> Option<Clash> {
        let clash = self.unify(actual, expected).err();
        self.undo();
        clash
    }

    pub fn can_unify(&mut self, actual: Ty, expected: Ty) -> bool {
        self.clash(actual, expected).is_none()
    }

    /// After how many arguments a function of type `actual` gives an `expected`.
    pub fn arguments_until(&mut self, mut actual: Ty, expected: Ty) -> Option<usize> {
        let mut count = 0;
        while !self.can_unify(actual, expected) {
            let arrow =
                Some(self.expand(actual)).filter(|it| self.graph[*it].head == Head::Arrow)?;
            (actual, count) = (self.graph.parts(arrow)[1], count + 1);
        }
        (!self.is_exhausted()).then_some(count)
    }

    /// The types of the parameters of a function type, as far as its arrows show.
    pub fn params(&mut self, ty: Ty) -> Vec<Ty> {
        let (mut params, mut rest) = (Vec::new(), self.expand(ty));
        while let (Head::Arrow, &[param, result]) = (self.graph[rest].head, self.graph.parts(rest))
        {
            params.push(param);
            rest = self.expand(result);
        }
        params
    }

    /// Whether a value of type `ty` certainly cannot take `count` arguments.
    pub fn takes_fewer(&mut self, mut ty: Ty, count: usize) -> bool {
        for _ in 0..count {
            ty = self.expand(ty);
            match self.graph[ty].head {
                Head::Arrow => ty = self.graph.parts(ty)[1],
                head => return !head.is_variable(),
            }
        }
        false
    }

    fn undo(&mut self) {
        while let Some((ty, node)) = self.trail.pop() {
            self.graph.nodes[ty.index()] = node;
        }
    }

    fn merge(&mut self, actual: Ty, expected: Ty) -> Result<(), Clash> {
        let (actual, expected) = (self.find(actual), self.find(expected));
        if actual == expected || !self.spend(1) {
            return Ok(());
        }
        let heads = (self.graph[actual].head, self.graph[expected].head);
        let is_bound = match (heads.0.is_variable(), heads.1.is_variable()) {
            (true, true) => {
                self.join_variables(actual, expected);
                true
            }
            (true, false) => self.bind(actual, expected),
            (false, true) => self.bind(expected, actual),
            (false, false) => false,
        };
        if is_bound {
            return Ok(());
        }
        if heads.0 == heads.1 && self.graph.parts(actual).is_empty() {
            self.link(actual.max(expected), actual.min(expected));
            return Ok(());
        }

        let (left, right) = (self.expand(actual), self.expand(expected));
        let has_alias = (left, right) != (actual, expected);
        let heads = (self.graph[left].head, self.graph[right].head);
        let is_cyclic = heads.0.is_variable() || heads.1.is_variable();
        if is_cyclic && has_alias {
            return self.merge(left, right);
        }
        let arity = self.graph.parts(left).len();
        if is_cyclic || heads.0 != heads.1 || arity != self.graph.parts(right).len() {
            return Err(Clash { actual, expected, is_cyclic });
        }
        for index in 0..arity {
            let parts = (self.graph.parts(left)[index], self.graph.parts(right)[index]);
            syntax::deeper(|| self.merge(parts.0, parts.1))?;
        }

        // The link saves doing this again where parts are shared. As in OCaml, an alias wins.
        let (actual, expected) = (self.find(actual), self.find(expected));
        match (left == actual, right == expected) {
            _ if actual == expected => {}
            (true, true) => self.link(actual.max(expected), actual.min(expected)),
            (true, false) => _ = self.bind(actual, expected),
            (false, true) => _ = self.bind(expected, actual),
            (false, false) => {}
        }
        Ok(())
    }

    /// A weak variable outlasts an unknown one, which outlasts a plain one. Otherwise the older
    /// does, which keeps chains of links short.
    fn join_variables(&mut self, a: Ty, b: Ty) {
        let rank = |ty: Ty| match self.graph[ty].head {
            Head::Weak(_) => (0, ty),
            Head::Unknown => (1, ty),
            _ => (2, ty),
        };
        let (lost, kept) = if rank(a) < rank(b) { (b, a) } else { (a, b) };
        self.link(lost, kept);
    }

    fn link(&mut self, from: Ty, to: Ty) {
        let level = self.graph[from].level.min(self.graph[to].level);
        self.change(to).level = level;
        self.change(from).link = to;
    }

    /// Links `from` to `ty`, unless it occurs there.
    fn bind(&mut self, from: Ty, ty: Ty) -> bool {
        let Node { level, head, .. } = self.graph[from];
        self.start_walk();
        let base = self.stack.len();
        self.stack.push(ty);
        while let Some(part) = self.next_above(base) {
            if part == from {
                self.stack.truncate(base);
                return false;
            }
            // What is older than the variable's level cannot hold it.
            if self.graph[part].level >= level && self.is_first_visit(part) {
                if self.graph[part].level > level {
                    self.change(part).level = level;
                }
                if head == Head::Unknown && self.graph[part].head == Head::Var {
                    self.change(part).head = Head::Unknown;
                }
                self.stack.extend_from_slice(self.graph.parts(part));
            }
        }
        // A walk that was cut short may have missed a cycle.
        if !self.is_exhausted() {
            self.change(from).link = ty;
        }
        true
    }
}
