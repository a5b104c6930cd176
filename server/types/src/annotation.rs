//! Types as the source writes them, to types of the solver.

use hir::{Body, Name, Resolution, TypeName, TypeRef, TypeRefId};
use rustc_hash::FxHashMap;
use syntax::Code;

use crate::declared::declared;
use crate::flaw::{Flaw, Place, arguments};
use crate::graph::{Head, Site, Ty, TypeId};
use crate::solver::{PHRASE_LEVEL, Solver};

pub(crate) struct Annotations<'a> {
    body: &'a Body,
    resolution: &'a Resolution,
    /// A name means one type throughout its phrase.
    pub variables: FxHashMap<Name, Ty>,
    /// In a declaration, the only variables are its parameters.
    pub is_declaration: bool,
    pub flaws: Vec<Flaw>,
}

impl<'a> Annotations<'a> {
    pub fn new(body: &'a Body, resolution: &'a Resolution) -> Self {
        let (variables, flaws) = Default::default();
        Annotations { body, resolution, variables, is_declaration: false, flaws }
    }

    pub fn lower(&mut self, solver: &mut Solver, ty: TypeRefId) -> Ty {
        if let Some(meant) = self.reversed(solver, ty) {
            let message = format!("what a type holds comes before it: `{meant}`");
            self.flaws.push(Flaw::new(Code::InvalidType, Place::Term(Site::Type(ty)), message));
            return solver.unknown();
        }
        let (head, parts) = match &self.body[ty] {
            TypeRef::Missing => return solver.unknown(),
            TypeRef::Wildcard => return self.variable(solver, ty, None),
            TypeRef::Var(name) => return self.variable(solver, ty, Some(name)),
            TypeRef::Arrow(param, result) => (Some(Head::Arrow), &[*param, *result][..]),
            TypeRef::Tuple(items) => (Some(Head::Tuple), &items[..]),
            TypeRef::Named { name, arguments } => {
                (self.named(solver, ty, name, arguments.len()).map(Head::Named), &arguments[..])
            }
        };
        let lower_part = |part: &TypeRefId| syntax::deeper(|| self.lower(solver, *part));
        let parts: Vec<_> = parts.iter().map(lower_part).collect();
        solver.origin = Some(Site::Type(ty));
        match head {
            Some(head) => solver.make(head, &parts),
            None => solver.unknown(),
        }
    }

    /// `int list` for `list int`, which is one slip though both names have the wrong arity.
    fn reversed(&self, solver: &Solver, ty: TypeRefId) -> Option<String> {
        let named = |ty: TypeRefId| {
            let TypeRef::Named { name: TypeName::Outer(name), arguments } = &self.body[ty] else {
                return None;
            };
            Some((*name, &arguments[..]))
        };
        let (item, &[inner]) = named(ty)? else { return None };
        let (container, []) = named(inner)? else { return None };
        let arity = |name: hir::ReferenceId| {
            let phrase = self.resolution[name].phrase()?;
            let id = TypeId::find(solver.db, phrase, &self.body[name].name)?;
            Some(declared(solver.db, phrase).types.get(id.index as usize)?.params.len())
        };
        let is_reversed = arity(item)? == 0 && arity(container)? == 1;
        is_reversed.then(|| format!("{} {}", self.body[item], self.body[container]))
    }

    fn variable(&mut self, solver: &mut Solver, ty: TypeRefId, name: Option<&Name>) -> Ty {
        if let Some(known) = name.and_then(|name| self.variables.get(name)) {
            return *known;
        }
        let place = Place::Term(Site::Type(ty));
        if self.is_declaration {
            let written = name.map_or("_".to_owned(), |name| format!("'{name}"));
            let message = format!("`{written}` is not a parameter of this declaration");
            let help =
                "a type lists its parameters before its name, as in `type 'a box = Box of 'a`";
            self.flaws.push(Flaw::new(Code::UnboundType, place, message).help(help));
            return solver.unknown();
        }
        let variable = solver.var();
        let Some(name) = name else { return variable };
        if name.starts_with('_') {
            let message = "the name of a type variable cannot start with `_`";
            self.flaws.push(Flaw::new(Code::InvalidType, place, message));
        }
        solver.pin(variable, PHRASE_LEVEL);
        self.name(solver, variable, name);
        variable
    }

    /// Whether the name is new.
    pub fn name(&mut self, solver: &mut Solver, variable: Ty, name: &Name) -> bool {
        solver.graph.names.push((variable, name.clone()));
        self.variables.insert(name.clone(), variable).is_none()
    }

    fn named(
        &mut self,
        solver: &Solver,
        ty: TypeRefId,
        name: &TypeName,
        given: usize,
    ) -> Option<TypeId> {
        let db = solver.db;
        let (phrase, name) = match name {
            TypeName::Own(name) => (solver.phrase, name),
            TypeName::Outer(reference) => {
                if self.resolution[*reference] == hir::Resolved::Unbound {
                    let message = format!("there is no type `{}`", self.body[*reference]);
                    let place = Place::Mention(Site::Type(ty), *reference);
                    self.flaws.push(Flaw::new(Code::UnboundType, place, message));
                }
                (self.resolution[*reference].phrase()?, &self.body[*reference].name)
            }
        };
        let id = TypeId::find(db, phrase, name)?;
        let arity = match phrase == solver.phrase {
            true => self.body.type_decls()[id.index as usize].params.len(),
            false => declared(db, phrase).types.get(id.index as usize)?.params.len(),
        };
        if arity == given {
            return Some(id);
        }
        let message = format!("the type `{name}` takes {}, and has {given} here", arguments(arity));
        let mut flaw = Flaw::new(Code::InvalidType, Place::Term(Site::Type(ty)), message);
        if arity == 1 && given == 0 {
            flaw = flaw.help(format!("say what it holds, as in `int {name}` or `'a {name}`"));
        }
        self.flaws.push(flaw);
        None
    }
}
