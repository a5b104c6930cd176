//! The types and the exception that a phrase declares, and the checks on them.

mod variance;

use hir::{Body, ConstructorDecl, Db, Item, Name, Namespace, Phrase, TypeDecl, TypeRef};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::Code;

use crate::annotation::Annotations;
use crate::flaw::{Flaw, Place};
use crate::graph::{Head, Site, Ty, Type, TypeId};
use crate::solver::{NODE_COST, Solver};
use variance::Variance;

/// Empty for a phrase that did not parse or is too large, which makes its names unknown.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Declared {
    pub types: Vec<TypeDef>,
    pub exception: Option<Member>,
    pub flaws: Vec<Flaw>,
}

/// The first variables of each type in it are its parameters.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TypeDef {
    pub name: Name,
    /// `_` has no name.
    pub params: Vec<Option<Name>>,
    pub variances: Vec<Variance>,
    pub alias: Option<Type>,
    pub members: Vec<Member>,
    pub is_record: bool,
    pub is_abstract: bool,
    positions: FxHashMap<Name, usize>,
}

/// A constructor or a field.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Member {
    pub name: Name,
    pub is_mutable: bool,
    /// For a constructor, the tuple of its arguments, even of none or one.
    pub ty: Type,
}

impl TypeId {
    pub fn find(db: &dyn Db, phrase: Phrase, name: &str) -> Option<TypeId> {
        let (index, _) = hir::body(db, phrase).declarers(Namespace::Type, name).next()?;
        Some(TypeId { phrase, index: index as u32 })
    }
}

impl Type {
    /// The index of each type of `phrase` that this one names.
    fn named_in(&self, phrase: Phrase) -> impl Iterator<Item = usize> {
        self.graph.nodes.iter().filter_map(move |node| match node.head {
            Head::Named(id) if id.phrase == phrase => Some(id.index as usize),
            _ => None,
        })
    }
}

impl TypeDef {
    pub fn position(&self, namespace: Namespace, name: &str) -> Option<usize> {
        self.positions
            .get(name)
            .copied()
            .filter(|_| self.is_record == (namespace == Namespace::Field))
    }
}

impl Member {
    /// How many arguments a constructor takes.
    pub fn arity(&self) -> usize {
        self.ty.graph.parts(self.ty.root).len()
    }
}

#[salsa::tracked]
pub(crate) fn declared(db: &dyn Db, phrase: Phrase) -> Declared {
    let body = hir::body(db, phrase);
    if body.is_opaque || body.has_syntax_error {
        return Declared::default();
    }
    let mut declaring = Declaring {
        body,
        solver: Solver::new(db, phrase, body.types.len()),
        annotations: Annotations::new(body, hir::resolve(db, phrase)),
        params: Vec::new(),
    };
    // The stored type of each member starts with all the parameters.
    let size = |it: &TypeDecl| it.params.len() * (it.constructors.len() + it.fields.len());
    if !declaring.solver.spend(NODE_COST * body.type_decls().iter().map(size).sum::<usize>()) {
        return Declared { flaws: vec![Flaw::too_large()], ..Declared::default() };
    }
    declaring.annotations.is_declaration = true;
    let exception = match &body.item {
        Item::Exception(decl) => Some(declaring.constructor(decl)),
        _ => None,
    };
    let mut types: Vec<_> = body.type_decls().iter().map(|it| declaring.type_def(it)).collect();
    declaring.check_distinct(Namespace::Type, types.iter().map(|it| &it.name));
    declaring.break_cycles(&mut types);
    variance::solve(db, phrase, &mut types);
    Declared { types, exception, flaws: declaring.annotations.flaws }
}

struct Declaring<'db> {
    body: &'db Body,
    solver: Solver<'db>,
    annotations: Annotations<'db>,
    params: Vec<Ty>,
}

impl Declaring<'_> {
    fn type_def(&mut self, decl: &TypeDecl) -> TypeDef {
        self.annotations.variables.clear();
        self.solver.graph.names.clear();
        self.params.clear();
        let params: Vec<_> = decl.params.iter().map(|param| self.param(*param)).collect();
        let alias = decl.alias.map(|alias| self.stored(alias));
        let mut members: Vec<_> = decl.constructors.iter().map(|it| self.constructor(it)).collect();
        members.extend(decl.fields.iter().map(|it| Member {
            name: it.name.clone(),
            is_mutable: it.is_mutable,
            ty: self.stored(it.ty),
        }));
        let is_record = !decl.fields.is_empty();
        let namespace = if is_record { Namespace::Field } else { Namespace::Constructor };
        self.check_distinct(namespace, members.iter().map(|it| &it.name));
        TypeDef {
            name: decl.name.clone(),
            variances: vec![Variance::default(); params.len()],
            params,
            alias,
            positions: members.iter().map(|it| it.name.clone()).zip(0..).collect(),
            members,
            is_record,
            is_abstract: decl.is_abstract,
        }
    }

    fn param(&mut self, param: hir::TypeRefId) -> Option<Name> {
        let variable = self.solver.var();
        self.params.push(variable);
        let TypeRef::Var(name) = &self.body[param] else { return None };
        if !self.annotations.name(&mut self.solver, variable, name) {
            self.report(Place::Term(Site::Type(param)), format!("`'{name}` is declared twice"));
        }
        Some(name.clone())
    }

    fn constructor(&mut self, decl: &ConstructorDecl) -> Member {
        let lower = |it: &hir::TypeRefId| self.annotations.lower(&mut self.solver, *it);
        let arguments: Vec<_> = decl.arguments.iter().map(lower).collect();
        let tuple = self.solver.make(Head::Tuple, &arguments);
        let ty = self.solver.graph.export(&self.params, tuple);
        Member { name: decl.name.clone(), is_mutable: false, ty }
    }

    fn stored(&mut self, ty: hir::TypeRefId) -> Type {
        let ty = self.annotations.lower(&mut self.solver, ty);
        self.solver.graph.export(&self.params, ty)
    }

    fn check_distinct<'a>(&mut self, namespace: Namespace, names: impl Iterator<Item = &'a Name>) {
        let mut seen = FxHashSet::default();
        for name in names.filter(|name| !seen.insert(*name)) {
            let message = format!("`{name}` is declared twice");
            self.report(Place::Declared(namespace, name.clone()), message);
        }
    }

    /// Makes each alias that leads back to itself unknown, so that expanding one always ends.
    fn break_cycles(&mut self, types: &mut [TypeDef]) {
        let mut finished = vec![None; types.len()];
        (0..types.len()).for_each(|index| self.visit_alias(types, index, &mut finished));
    }

    fn visit_alias(&mut self, types: &mut [TypeDef], index: usize, finished: &mut [Option<bool>]) {
        if finished[index] == Some(false) {
            let def = &mut types[index];
            let message = format!("the alias `{}` is defined in terms of itself", def.name);
            let place = Place::Declared(Namespace::Type, def.name.clone());
            let help = "a recursive type needs constructors, as in `type t = Node of t list`";
            self.annotations.flaws.push(Flaw::new(Code::InvalidType, place, message).help(help));
            let params: Vec<_> = def.params.iter().map(|_| self.solver.var()).collect();
            let unknown = self.solver.unknown();
            def.alias = Some(self.solver.graph.export(&params, unknown));
        }
        if finished[index].is_none() {
            finished[index] = Some(false);
            let own = types[index].alias.iter().flat_map(|it| it.named_in(self.solver.phrase));
            for used in own.collect::<Vec<_>>() {
                syntax::deeper(|| self.visit_alias(types, used, finished));
            }
        }
        finished[index] = Some(true);
    }

    fn report(&mut self, place: Place, message: String) {
        self.annotations.flaws.push(Flaw::new(Code::InvalidType, place, message));
    }
}
