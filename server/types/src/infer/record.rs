//! The typing rules of records.

use hir::{ExprId, Namespace, PatId, Qualifier, ReferenceId, Resolved};
use syntax::Code;

use super::{Choice, Inference};
use crate::flaw::{Flaw, Place};
use crate::graph::{Head, Site, Ty, TypeId};

/// How many missing fields a message lists.
const MAX_LISTED: usize = 10;

impl Inference<'_> {
    pub(super) fn record(
        &mut self,
        expr: ExprId,
        base: Option<ExprId>,
        fields: &[(ReferenceId, ExprId)],
        expected: Ty,
    ) {
        let site = Site::Expr(expr);
        let base_type = base.map(|base| self.infer(base));
        let known =
            base_type.filter(|_| self.solver.head(expected).is_variable()).unwrap_or(expected);
        let names: Vec<_> = fields.iter().map(|(name, _)| *name).collect();
        let Some((id, positions)) = self.choose_record(site, &names, known, base.is_none()) else {
            fields.iter().for_each(|(_, value)| self.check_unknown(*value));
            return self.expect_unknown(site, expected);
        };
        let record = self.expect_named(site, id, expected);
        let members = &id.def(self.db).members;
        let mut is_given = vec![false; members.len()];
        for ((_, value), position) in fields.iter().zip(positions) {
            let ty = self.member_type(site, Choice::Member(id, position), record);
            self.check(*value, ty);
            is_given[position] = true;
            if members[position].is_mutable {
                self.is_value.insert(expr, false);
            }
        }

        let others = (0..members.len()).filter(|position| !is_given[*position]);
        if let Some((base, actual)) = base.zip(base_type) {
            // The fields that are replaced may change their types.
            let arity = id.def(self.db).params.len();
            let needed = self.solver.skeleton(Head::Named(id), arity);
            for position in others.take_while(|_| arity > 0) {
                if self.solver.is_exhausted() {
                    break;
                }
                let kept = Choice::Member(id, position);
                let types =
                    (self.member_type(site, kept, needed), self.member_type(site, kept, record));
                self.expect(site, types.0, types.1);
            }
            return self.expect(Site::Expr(base), actual, needed);
        }
        let listed: Vec<_> =
            others.take(MAX_LISTED).map(|it| format!("`{}`", members[it].name)).collect();
        if !listed.is_empty() {
            let more = if fields.len() + listed.len() < members.len() { " and others" } else { "" };
            let message = format!("this record gives no value for {}{more}", listed.join(", "));
            self.report(Code::InvalidRecord, Place::Term(site), message);
        }
    }

    pub(super) fn record_pat(&mut self, site: Site, fields: &[(ReferenceId, PatId)], expected: Ty) {
        let names: Vec<_> = fields.iter().map(|(name, _)| *name).collect();
        let Some((id, positions)) = self.choose_record(site, &names, expected, false) else {
            fields.iter().for_each(|(_, pat)| self.check_unknown_pat(*pat));
            return self.expect_unknown(site, expected);
        };
        let record = self.expect_named(site, id, expected);
        for ((_, pat), position) in fields.iter().zip(positions) {
            let ty = self.member_type(site, Choice::Member(id, position), record);
            self.check_pat(*pat, ty);
        }
    }

    /// The type of `record.name`.
    pub(super) fn field(
        &mut self,
        site: Site,
        record: ExprId,
        name: ReferenceId,
        is_set: bool,
    ) -> Ty {
        let actual = self.infer(record);
        let Some(choice @ Choice::Member(id, position)) = self.choose(site, name, actual, |_| 0)
        else {
            self.expect_unknown(Site::Expr(record), actual);
            return self.solver.unknown();
        };
        let def = id.def(self.db);
        self.solver.origin = Some(site);
        let needed = self.solver.skeleton(Head::Named(id), def.params.len());
        self.expect(Site::Expr(record), actual, needed);
        if is_set && !def.members[position].is_mutable {
            let field = &def.members[position].name;
            let message = format!("the field `{field}` cannot be changed");
            let help = format!(
                "declare it as `mutable {field}`, or make a copy with `{{ … with {field} = … }}`"
            );
            self.flaws.push(Flaw::new(Code::ImmutableField, Place::Term(site), message).help(help));
        }
        self.member_type(site, choice, needed)
    }

    pub fn is_mutable_field(&self, access: ExprId) -> bool {
        let field = self.choices.get(&Site::Expr(access)).and_then(|it| it.member(self.db));
        field.is_some_and(|it| it.is_mutable)
    }

    /// The record type that `names` belong to, and the position of each in it.
    fn choose_record(
        &mut self,
        site: Site,
        names: &[ReferenceId],
        known: Ty,
        is_whole: bool,
    ) -> Option<(TypeId, Vec<usize>)> {
        let (db, body) = (self.db, self.body);
        let position = |id: TypeId, name: &ReferenceId| {
            id.def(db).position(Namespace::Field, &body[*name].name)
        };
        let penalty = |id: TypeId| {
            let has_all = names.iter().all(|name| position(id, name).is_some());
            let has_more = is_whole && id.def(db).members.len() > names.len();
            if has_all { u8::from(has_more) } else { 2 }
        };
        let is_qualified =
            |name: &&ReferenceId| matches!(body[**name].qualifier, Qualifier::Written(_));
        let leader = names.iter().find(is_qualified).or(names.first())?;
        let Choice::Member(id, _) = self.choose(site, *leader, known, penalty)? else {
            return None;
        };

        let mut is_seen = vec![false; id.def(db).members.len()];
        let locate = |name: &ReferenceId| {
            let (field, place) = (&body[*name], Place::Mention(site, *name));
            let message = match position(id, name) {
                Some(position) if !std::mem::replace(&mut is_seen[position], true) => {
                    return Some(position);
                }
                Some(_) => format!("the field `{field}` is given twice"),
                None if self.resolution[*name] == Resolved::Unbound => {
                    self.unbound(site, *name);
                    return None;
                }
                None => format!("the record type `{}` has no field `{field}`", id.def(db).name),
            };
            self.report(Code::InvalidRecord, place, message);
            None
        };
        Some((id, names.iter().map(locate).collect::<Option<_>>()?))
    }
}
