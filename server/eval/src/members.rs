//! Which constructor, and which record type, a name in a phrase means.

use hir::library::LibraryModule;
use hir::{Body, ExprId, ModuleId, Name, ReferenceId, Resolved, TypeDecl};
use rustc_hash::FxHashSet;

use crate::primitive::{Constructor, Layout, Origin};
use crate::{Node, Program, Unit};

pub struct Members<'a> {
    program: &'a Program,
    unit: &'a Unit,
    body: &'a Body,
}

impl<'a> Members<'a> {
    pub fn new(program: &'a Program, unit: &'a Unit) -> Members<'a> {
        Members { program, unit, body: &unit.body }
    }

    /// None if the constructor comes from something that we cannot run.
    pub fn constructor(&self, node: Node, reference: ReferenceId) -> Option<Constructor> {
        let name = &self.body[reference].name;
        Some(match self.chosen(node).or_else(|| Some((self.definers(reference).next()?, None))) {
            Some((unit, decl)) => declared_constructor(unit, decl, name)?,
            None if self.unit.resolution[reference] == Resolved::Unbound => {
                Constructor { name: name.clone(), arity: 1, origin: Origin::Undeclared }
            }
            None => return None,
        })
    }

    /// With `is_whole`, the record is built anew rather than from another.
    pub fn record_layout(
        &self,
        id: ExprId,
        fields: &[(ReferenceId, ExprId)],
        is_whole: bool,
    ) -> Layout {
        let mut names: Vec<_> = fields.iter().map(|(field, _)| *field).collect();
        let mut seen = FxHashSet::default();
        names.retain(|field| seen.insert(&self.body[*field].name));
        let is_whole_type = |decl: &&TypeDecl| !is_whole || decl.fields.len() == names.len();
        let chosen = self.chosen(Node::Expr(id)).and_then(|(_, decl)| decl.filter(is_whole_type));
        match chosen.or_else(|| self.record_type(&names, &seen, is_whole)) {
            Some(decl) => Layout::declared(decl),
            None => Layout::undeclared(names.iter().map(|field| &self.body[*field].name)),
        }
    }

    /// The likeliest record type that has all of `fields`, and with `is_whole` no others.
    fn record_type(
        &self,
        fields: &[ReferenceId],
        names: &FxHashSet<&Name>,
        is_whole: bool,
    ) -> Option<&'a TypeDecl> {
        let fits = |decl: &&TypeDecl| {
            (!is_whole || decl.fields.len() == names.len())
                && decl.fields.iter().filter(|it| names.contains(&it.name)).count() == names.len()
        };
        // One qualified field says where the others come from.
        let mut tried = FxHashSet::default();
        let definers = fields.iter().flat_map(|field| self.definers(*field));
        definers.filter(|it| tried.insert(it.phrase)).flat_map(|it| it.body.type_decls()).find(fits)
    }

    /// The likeliest record type that has `field`, and the field's index there.
    pub(crate) fn declared_field(&self, field: ReferenceId) -> Option<(&'a TypeDecl, usize)> {
        let name = &self.body[field].name;
        let mut decls = self.definers(field).flat_map(|unit| unit.body.records_with(name));
        decls.find_map(|decl| Some((decl, decl.fields.iter().position(|it| it.name == *name)?)))
    }

    /// The phrases that may define a constructor or a field, from the likeliest.
    fn definers(&self, reference: ReferenceId) -> impl Iterator<Item = &'a Unit> + use<'a> {
        let (program, unit) = (self.program, self.unit);
        unit.resolution[reference]
            .candidates()
            .filter_map(move |phrase| program.unit(phrase).map(|it| &**it))
    }

    /// The phrase, and the type in it, that types chose for `node` over the nearest one.
    fn chosen(&self, node: Node) -> Option<(&'a Unit, Option<&'a TypeDecl>)> {
        let choices = &self.unit.choices;
        let (phrase, index) = match node {
            Node::Expr(expr) => (choices.expr(expr), choices.expr_type_index(expr)),
            Node::Pat(pat) => (choices.pat(pat), choices.pat_type_index(pat)),
        };
        let unit = self.program.unit(phrase?)?;
        Some((unit, index.and_then(|index| unit.body.type_decls().get(index))))
    }
}

fn declared_constructor(
    unit: &Unit,
    chosen: Option<&TypeDecl>,
    name: &Name,
) -> Option<Constructor> {
    let in_chosen = chosen
        .and_then(|decl| Some((chosen, decl.constructors.iter().find(|it| it.name == *name)?)));
    let (decl, constructor) =
        in_chosen.or_else(|| unit.body.constructor(name)).filter(|_| !unit.body.is_opaque)?;
    let is_stdlib = unit.module == ModuleId::Library(LibraryModule::STDLIB);
    let origin = match decl {
        Some(decl) => {
            let is_constant = constructor.arguments.is_empty();
            let mut alike =
                decl.constructors.iter().filter(|it| it.arguments.is_empty() == is_constant);
            Origin::Variant(alike.position(|it| it.name == *name)?)
        }
        None => Origin::Exception((!is_stdlib).then_some(unit.phrase)),
    };
    // A type that re-exports another's constructors, as `Option.t` does, shares them.
    let name = match unit.module {
        ModuleId::Library(module) if decl.is_none() => module.exception_path(name).into(),
        ModuleId::Library(module)
            if !is_stdlib && decl.is_some_and(|decl| decl.alias.is_none()) =>
        {
            format!("{}.{name}", module.name()).into()
        }
        _ => name.clone(),
    };
    Some(Constructor { name, arity: constructor.arguments.len(), origin })
}
