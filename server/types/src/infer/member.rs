//! Which constructor or field a name means: that of the type already known, or else the nearest.

use hir::{Db, Namespace, Phrase, Qualifier, ReferenceId, Resolved};
use syntax::Code;

use super::Inference;
use crate::declared::{Declared, Member, declared};
use crate::flaw::{Flaw, Place, arguments};
use crate::graph::{Head, Site, Ty, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Choice {
    /// A constructor or a field, by its position in its type.
    Member(TypeId, usize),
    Exception(Phrase),
}

impl Choice {
    pub fn phrase(self) -> Phrase {
        match self {
            Choice::Member(id, _) => id.phrase,
            Choice::Exception(phrase) => phrase,
        }
    }

    pub fn member(self, db: &dyn Db) -> Option<&Member> {
        match self {
            Choice::Member(id, position) => id.def(db).members.get(position),
            Choice::Exception(phrase) => declared(db, phrase).exception.as_ref(),
        }
    }
}

impl<'a> Inference<'a> {
    /// From the nearest. None if one of them is in a phrase that did not parse.
    pub fn candidates(
        &self,
        name: ReferenceId,
    ) -> Option<impl Iterator<Item = Choice> + Clone + use<'a>> {
        let (db, reference) = (self.db, &self.body[name]);
        let in_phrase = |phrase| {
            let Declared { types, exception, .. } = declared(db, phrase);
            let declarers = hir::body(db, phrase).declarers(reference.namespace, &reference.name);
            let is_sound = exception.is_some() || (!types.is_empty() && declarers.len() > 0);
            let members = declarers.map(move |(index, position)| {
                Choice::Member(TypeId { phrase, index: index as u32 }, position)
            });
            is_sound.then(|| {
                exception.as_ref().map(|_| Choice::Exception(phrase)).into_iter().chain(members)
            })
        };
        let phrases: Vec<_> =
            self.resolution[name].candidates().map(in_phrase).collect::<Option<_>>()?;
        Some(phrases.into_iter().flatten())
    }

    /// Checks that a constructor with `given` arguments makes `expected`, and returns the tuple of
    /// the types that they must have. The pattern `C _` gives any number.
    pub(super) fn constructor(
        &mut self,
        site: Site,
        name: ReferenceId,
        given: Option<usize>,
        expected: Ty,
    ) -> Option<Ty> {
        let Some(choice) = self.choose(site, name, expected, |_| 0) else {
            self.expect_unknown(site, expected);
            return None;
        };
        let params = self.constructor_params(site, choice, expected);
        let arity = self.solver.graph.parts(params).len();
        let Some(given) = given.filter(|it| *it != arity && (arity != 1 || *it == 0)) else {
            return Some(params);
        };
        let name = &self.body[name];
        let given = if given == 0 { "none".to_owned() } else { given.to_string() };
        let message = format!("`{name}` takes {}, and is given {given}", arguments(arity));
        let mut flaw = Flaw::new(Code::ConstructorArity, Place::Term(site), message);
        if arity > 1 {
            flaw = flaw.help(format!(
                "write them all out, as in `{name} (_{})`",
                ", _".repeat(arity.min(12) - 1)
            ));
        }
        self.flaws.push(flaw);
        None
    }

    pub(super) fn constructor_params(&mut self, site: Site, choice: Choice, expected: Ty) -> Ty {
        let made = match choice {
            Choice::Member(id, _) => self.expect_named(site, id, expected),
            Choice::Exception(_) => self.expect_form(site, self.builtins.exn, 0, expected),
        };
        self.member_type(site, choice, made)
    }

    pub(super) fn expect_named(&mut self, site: Site, id: TypeId, expected: Ty) -> Ty {
        self.expect_form(site, Head::Named(id), id.def(self.db).params.len(), expected)
    }

    /// The type of a member, in the instance `owner` of its type.
    pub(super) fn member_type(&mut self, site: Site, choice: Choice, owner: Ty) -> Ty {
        self.solver.origin = Some(site);
        let arguments = self.solver.graph.parts(owner).to_vec();
        match choice.member(self.db) {
            Some(member) => self.solver.import(&member.ty, &arguments),
            None => self.solver.unknown(),
        }
    }

    /// Without a `known` type, the nearest candidate of the lowest `penalty` wins. None means that
    /// the name is unbound, or that an error elsewhere hides what it means.
    pub(super) fn choose(
        &mut self,
        site: Site,
        name: ReferenceId,
        known: Ty,
        penalty: impl Fn(TypeId) -> u8,
    ) -> Option<Choice> {
        let (reference, resolved) = (&self.body[name], &self.resolution[name]);
        let candidates = self.candidates(name)?;
        let head = self.solver.head(known);
        if head == Head::Unknown && candidates.clone().nth(1).is_some() {
            return None;
        }
        let of_known_type = match head {
            Head::Named(_) => candidates.clone().find(|it| self.made_by(*it) == head),
            _ => None,
        };
        let out_of_scope = || match head {
            Head::Named(id)
                if reference.qualifier == Qualifier::None && !id.def(self.db).is_abstract =>
            {
                Some(Choice::Member(
                    id,
                    id.def(self.db).position(reference.namespace, &reference.name)?,
                ))
            }
            _ => None,
        };
        let penalty = |choice: &Choice| match choice {
            Choice::Member(id, _) => penalty(*id),
            Choice::Exception(_) => 0,
        };
        let nearest = || {
            let first_perfect = candidates.clone().find(|it| penalty(it) == 0);
            first_perfect.or_else(|| candidates.clone().min_by_key(penalty))
        };
        let choice = of_known_type.or_else(out_of_scope).or_else(nearest);
        match choice {
            Some(choice) => _ = self.choices.insert(site, choice),
            None if *resolved == Resolved::Unbound && head != Head::Unknown => {
                self.unbound(site, name)
            }
            None => {}
        }
        choice
    }

    pub fn has_undeclared_constructor(&self) -> bool {
        self.flaws.iter().any(|it| it.code == Code::UnboundConstructor)
    }

    pub(super) fn unbound(&mut self, site: Site, name: ReferenceId) {
        let reference = &self.body[name];
        let (code, message) = match reference.namespace {
            Namespace::Field => (Code::UnboundField, "no record type has a field"),
            _ => (Code::UnboundConstructor, "no type has a constructor"),
        };
        self.report(code, Place::Mention(site, name), format!("{message} `{reference}`"));
    }

    fn made_by(&self, choice: Choice) -> Head {
        match choice {
            Choice::Member(id, _) => Head::Named(self.original(id)),
            Choice::Exception(_) => self.builtins.exn,
        }
    }

    /// The type whose constructors or fields `id` restates, or else itself.
    pub fn original(&self, mut id: TypeId) -> TypeId {
        let count = id.def(self.db).members.len();
        let mut original = id;
        while let Some(alias) = &id.def(self.db).alias
            && let Head::Named(next) = alias.graph[alias.root].head
        {
            id = next;
            if id.def(self.db).members.len() == count {
                original = id;
            }
        }
        original
    }

    /// Adds to the checks of [`declared`] the one that needs unification: `type t = u = A | B` must
    /// repeat the definition of `u`.
    pub(super) fn declarations(&mut self) {
        let phrase = self.solver.phrase;
        let declared = declared(self.db, phrase);
        self.flaws.extend_from_slice(&declared.flaws);
        for (def, index) in declared.types.iter().zip(0..) {
            if def.alias.is_some()
                && !def.members.is_empty()
                && !self.restates(TypeId { phrase, index })
            {
                let message =
                    format!("`{}` does not repeat the definition of the type it equals", def.name);
                self.report(
                    Code::InvalidType,
                    Place::Declared(Namespace::Type, def.name.clone()),
                    message,
                );
            }
        }
    }

    fn restates(&mut self, id: TypeId) -> bool {
        let def = id.def(self.db);
        let own = self.solver.skeleton(Head::Named(id), def.params.len());
        let params = self.solver.graph.parts(own).to_vec();
        let original = self.solver.expand(own);
        let other = match self.solver.graph[original].head {
            Head::Named(other) if self.solver.graph.parts(original) == params => other.def(self.db),
            head => return head == Head::Unknown,
        };
        let is_same = |(a, b): (&Member, &Member)| {
            let types = (self.solver.import(&a.ty, &params), self.solver.import(&b.ty, &params));
            (&a.name, a.is_mutable) == (&b.name, b.is_mutable)
                && self.solver.can_unify(types.0, types.1)
        };
        def.members.len() == other.members.len()
            && def.members.iter().zip(&other.members).all(is_same)
    }
}
