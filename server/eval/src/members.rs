//! Which constructor, and which record type, a name in a phrase means.

use hir::library::LibraryModule;
use hir::{Body, ExprId, ModuleId, Name, ReferenceId, Resolved, TypeDecl};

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
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|field| seen.insert(&self.body[*field].name));
        let is_whole_type = |decl: &&TypeDecl| !is_whole || decl.fields.len() == names.len();
        let chosen = self.chosen(Node::Expr(id)).and_then(|(_, decl)| decl.filter(is_whole_type));
        self.layout(chosen.or_else(|| self.record_type(&names, is_whole)), &names)
    }

    /// The likeliest record type that has all of `fields`, and with `is_whole` no others.
    pub(crate) fn record_type(
        &self,
        fields: &[ReferenceId],
        is_whole: bool,
    ) -> Option<&'a TypeDecl> {
        let body = self.body;
        let fits = |decl: &&TypeDecl| {
            let is_written = |name: &Name| fields.iter().any(|field| body[*field].name == *name);
            decl.fields.iter().filter(|it| is_written(&it.name)).count() == fields.len()
                && (!is_whole || decl.fields.len() == fields.len())
        };
        // One qualified field says where the others come from.
        let definers = fields.iter().flat_map(|field| self.definers(*field));
        definers.flat_map(|unit| unit.body.type_decls()).find(fits)
    }

    /// Without a declared type, a record has its fields as they are written, and all are mutable.
    pub(crate) fn layout(&self, decl: Option<&TypeDecl>, written: &[ReferenceId]) -> Layout {
        let fields = match decl {
            Some(decl) => decl.fields.iter().map(|it| (it.name.clone(), it.is_mutable)).collect(),
            None => written.iter().map(|field| (self.body[*field].name.clone(), true)).collect(),
        };
        Layout { fields, is_abstract: decl.is_some_and(|decl| decl.is_abstract) }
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
