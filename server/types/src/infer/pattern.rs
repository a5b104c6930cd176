//! The typing rules of patterns.

use hir::{BindingId, Namespace, Pat, PatId, ReferenceId};

use super::{Choice, Inference, TERM_COST};
use crate::graph::{Head, Site, Ty};

impl Inference<'_> {
    pub(super) fn infer_pat(&mut self, pat: PatId) -> Ty {
        let ty = self.solver.var();
        self.check_pat(pat, ty);
        ty
    }

    pub(super) fn check_pat(&mut self, pat: PatId, expected: Ty) {
        self.solver.spend(TERM_COST);
        let expected = self.excuse(Site::Pat(pat), expected);
        self.pats.insert(pat, expected);
        syntax::deeper(|| self.pat_rule(pat, expected));
    }

    pub(super) fn check_unknown_pat(&mut self, pat: PatId) {
        let unknown = self.solver.unknown();
        self.check_pat(pat, unknown);
    }

    fn pat_rule(&mut self, id: PatId, expected: Ty) {
        let (site, builtins) = (Site::Pat(id), self.builtins);
        self.solver.origin = Some(site);
        match &self.body[id] {
            Pat::Missing(parts) => {
                parts.iter().for_each(|part| self.check_unknown_pat(*part));
                self.expect_unknown(site, expected);
            }
            Pat::Wildcard => {}
            Pat::Var(binding) => self.bind(id, *binding, expected),
            Pat::Literal(literal) => self.literal(site, literal, expected),
            Pat::CharRange(..) => _ = self.expect_form(site, builtins.char, 0, expected),
            Pat::Constructor { constructor, argument } => {
                self.deconstruct(site, *constructor, *argument, expected);
            }
            Pat::Tuple(items) => {
                let tuple = self.expect_form(site, Head::Tuple, items.len(), expected);
                for (index, item) in items.iter().enumerate() {
                    self.check_pat(*item, self.part(tuple, index));
                }
            }
            Pat::List(items) => self.collection_pat(site, builtins.list, items, expected),
            Pat::Array(items) => self.collection_pat(site, builtins.array, items, expected),
            Pat::Lazy { pat, .. } => self.collection_pat(site, builtins.lazy_t, &[*pat], expected),
            Pat::Cons { head, tail } => {
                let list = self.expect_form(site, builtins.list, 1, expected);
                self.check_pat(*head, self.part(list, 0));
                self.check_pat(*tail, list);
            }
            Pat::Record(fields) => self.record_pat(site, fields, expected),
            Pat::Or(left, right) => {
                let outer = std::mem::replace(&mut self.is_in_alternative, true);
                self.check_pat(*left, expected);
                self.check_pat(*right, expected);
                self.is_in_alternative = outer;
            }
            Pat::Alias { pat, name } => {
                self.check_pat(*pat, expected);
                // Under `|`, the name must still be unified with its twin on the other side.
                let depth = u32::from(!self.is_in_alternative);
                self.solver.level += depth;
                let rebuilt = self.rebuilt(*pat);
                self.solver.level -= depth;
                self.solver.generalise(rebuilt);
                self.check_pat(*name, rebuilt);
            }
            Pat::Annotated { pat, ty } => {
                let ty = self.annotation(*ty);
                let written = self.solver.frozen(ty);
                self.expect(site, ty, expected);
                self.check_pat(*pat, ty);
                if let Pat::Var(binding) = self.body[*pat] {
                    self.bindings.insert(binding, written);
                }
            }
            Pat::Exception(pat) => {
                let exn = self.simple(site, builtins.exn);
                self.check_pat(*pat, exn);
            }
        }
    }

    fn bind(&mut self, pat: PatId, binding: BindingId, ty: Ty) {
        match self.bindings.get(binding) {
            Some(other_side) => {
                let other_side = self.solver.instantiate(*other_side);
                self.expect(Site::Pat(pat), ty, other_side);
            }
            None => _ = self.bindings.insert(binding, ty),
        }
    }

    fn deconstruct(
        &mut self,
        site: Site,
        name: ReferenceId,
        argument: Option<PatId>,
        expected: Ty,
    ) {
        let given = match argument.map(|it| &self.body[it]) {
            None => Some(0),
            Some(Pat::Wildcard) => None,
            Some(Pat::Tuple(items)) => Some(items.len()),
            Some(_) => Some(1),
        };
        match (self.constructor(site, name, given, expected), argument) {
            (_, None) => {}
            (None, Some(argument)) => self.check_unknown_pat(argument),
            (Some(params), Some(argument)) => match *self.solver.graph.parts(params) {
                [] => self.check_unknown_pat(argument),
                [param] => self.check_pat(argument, param),
                _ => self.check_pat(argument, params),
            },
        }
    }

    fn collection_pat(&mut self, site: Site, head: Head, items: &[PatId], expected: Ty) {
        let collection = self.expect_form(site, head, 1, expected);
        items.iter().for_each(|item| self.check_pat(*item, self.part(collection, 0)));
    }

    /// The type of `x` in `pat as x`: that of the value built anew, so that `None as x` is an
    /// option of anything.
    fn rebuilt(&mut self, pat: PatId) -> Ty {
        let (site, matched) = (Site::Pat(pat), self.pats[pat]);
        let ty = self.solver.var();
        let mut parts = Vec::new();
        match &self.body[pat] {
            _ if self.solver.is_exhausted() => return matched,
            Pat::Alias { pat, .. } => parts.push((*pat, ty)),
            Pat::Or(left, right) => parts.extend([(*left, ty), (*right, ty)]),
            Pat::Tuple(items) => {
                let tuple = self.expect_form(site, Head::Tuple, items.len(), ty);
                parts.extend(items.iter().copied().zip(self.solver.graph.parts(tuple).to_vec()));
            }
            Pat::List(items) => {
                let list = self.expect_form(site, self.builtins.list, 1, ty);
                parts.extend(items.iter().map(|item| (*item, self.part(list, 0))));
            }
            Pat::Cons { head, tail } => {
                let list = self.expect_form(site, self.builtins.list, 1, ty);
                parts.extend([(*head, self.part(list, 0)), (*tail, list)]);
            }
            Pat::Constructor { argument, .. } => {
                let Some(choice) = self.choices.get(&site).copied() else { return matched };
                let params = self.constructor_params(site, choice, ty);
                let param = match *self.solver.graph.parts(params) {
                    [param] => param,
                    _ => params,
                };
                parts.extend(argument.map(|argument| (argument, param)));
            }
            // Its named variables are shared with the pattern, but each `_` is a new one.
            Pat::Annotated { pat, ty: written } => {
                let reported = self.annotations.flaws.len();
                let annotation = self.annotation(*written);
                self.annotations.flaws.truncate(reported);
                _ = self.solver.unify(ty, annotation);
                let copy = self.solver.duplicate(annotation);
                parts.push((*pat, copy));
            }
            Pat::Record(fields) => match self.rebuilt_fields(pat, fields, ty) {
                Some(fields) => parts = fields,
                None => return matched,
            },
            _ => return matched,
        }
        for (part, needed) in parts {
            let rebuilt = syntax::deeper(|| self.rebuilt(part));
            // A clash here was already reported for the pattern itself.
            _ = self.solver.unify(rebuilt, needed);
        }
        ty
    }

    /// Makes `rebuilt` the record type of `pat`, and returns the pattern and the type of each field
    /// that is built anew. The fields that are mutable or left out keep their types.
    fn rebuilt_fields(
        &mut self,
        pat: PatId,
        fields: &[(ReferenceId, PatId)],
        rebuilt: Ty,
    ) -> Option<Vec<(PatId, Ty)>> {
        let site = Site::Pat(pat);
        let Choice::Member(id, _) = *self.choices.get(&site)? else { return None };
        let def = id.def(self.db);
        if def.params.is_empty() {
            return None;
        }
        let matched = self.solver.skeleton(Head::Named(id), def.params.len());
        self.solver.unify(matched, self.pats[pat]).ok()?;
        let matched = self.solver.expand(matched);
        if self.solver.graph[matched].head != Head::Named(id) {
            return None;
        }
        let record = self.expect_named(site, id, rebuilt);
        let mut given = vec![None; def.members.len()];
        for (name, field) in fields {
            given[def.position(Namespace::Field, &self.body[*name].name)?] = Some(*field);
        }
        let mut parts = Vec::new();
        for (position, field) in given.into_iter().enumerate() {
            let ty = self.member_type(site, Choice::Member(id, position), record);
            match field.filter(|_| !def.members[position].is_mutable) {
                Some(field) => parts.push((field, ty)),
                None => {
                    let kept = self.member_type(site, Choice::Member(id, position), matched);
                    _ = self.solver.unify(kept, ty);
                }
            }
        }
        Some(parts)
    }

    pub(super) fn generalise_pat(&mut self, pat: PatId) {
        self.solver.generalise(self.pats[pat]);
        for part in self.body[pat].parts() {
            syntax::deeper(|| self.generalise_pat(part));
        }
    }
}
