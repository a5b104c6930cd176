//! The type of each term of a phrase, and the constructor or record that each means.

use std::sync::{Arc, LazyLock};

use hir::{Db, Expr, ExprId, Item, Namespace, Pat, PatId, Phrase, ReferenceId, Resolved};
use rustc_hash::FxHashMap;

use crate::graph::{Graph, Site, Ty, Type};
use crate::history::catch_up;
use crate::infer::infer;
use crate::print::Printer;

/// In an ill-typed or half-written phrase, these are the types that inference got to.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TermTypes {
    graph: Graph,
    types: FxHashMap<Site, Ty>,
    /// The types of the phrase's own definitions.
    defined: Vec<Ty>,
}

/// Only the phrases that were last looked at keep theirs.
#[salsa::tracked(lru = 64)]
pub(crate) fn term_types(db: &dyn Db, phrase: Phrase) -> TermTypes {
    let mut inference = infer(db, phrase);
    inference.conclude();
    let exprs = inference.exprs.iter().map(|(id, ty)| (Site::Expr(id), *ty));
    let pats = inference.pats.iter().map(|(id, ty)| (Site::Pat(id), *ty));
    let types = exprs.chain(pats).filter(|_| !inference.solver.is_exhausted()).collect();
    let defined = match &inference.body.item {
        Item::Let(it) => {
            it.bindings.iter().filter_map(|it| inference.pats.get(it.0).copied()).collect()
        }
        Item::Expr(expr) => inference.exprs.get(*expr).copied().into_iter().collect(),
        _ => Vec::new(),
    };
    TermTypes { graph: inference.solver.graph, types, defined }
}

impl TermTypes {
    pub fn export(&self, site: Site) -> Option<Type> {
        Some(self.graph.export(&[], *self.types.get(&site)?))
    }

    /// A variable has the name that it has in the type of the definition that shares it.
    pub fn display(&self, db: &dyn Db, phrase: Phrase, site: Site) -> Option<String> {
        let (graph, ty) = (&self.graph, *self.types.get(&site)?);
        let mut variables = graph.reachable(&[ty]);
        variables.retain(|it| graph[*it].head.is_variable());
        variables.sort();
        let shares = |it: &&Ty| {
            graph.reachable(&[**it]).iter().any(|it| variables.binary_search(it).is_ok())
        };
        let context =
            *self.defined.iter().filter(|_| !variables.is_empty()).find(shares).unwrap_or(&ty);
        let mut printer = Printer::new(db, graph, &[context, ty], Some(phrase));
        printer.print(context);
        graph.is_known(ty).then(|| printer.print(ty))
    }
}

/// The terms whose type chose a constructor or a record other than the nearest one in scope.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Choices(FxHashMap<Site, Phrase>);

impl Choices {
    /// The phrase that declares the constructor, the record or the field of `expr`.
    pub fn expr(&self, expr: ExprId) -> Option<Phrase> {
        self.0.get(&Site::Expr(expr)).copied()
    }

    pub fn pat(&self, pat: PatId) -> Option<Phrase> {
        self.0.get(&Site::Pat(pat)).copied()
    }
}

/// Types choose even when they are switched off, since the choice is part of a program's meaning.
pub fn choices(db: &dyn Db, phrase: Phrase) -> &Arc<Choices> {
    static NONE: LazyLock<Arc<Choices>> = LazyLock::new(Arc::default);
    let body = hir::body(db, phrase);
    let is_open = |(reference, resolved): (ReferenceId, &Resolved)| match resolved {
        Resolved::Defined { hidden, .. } => !hidden.is_empty(),
        Resolved::Unbound => {
            matches!(body[reference].namespace, Namespace::Constructor | Namespace::Field)
        }
        _ => false,
    };
    if !hir::resolve(db, phrase).iter().any(is_open) {
        return &NONE;
    }
    catch_up(db, phrase);
    inferred_choices(db, phrase)
}

#[salsa::tracked]
fn inferred_choices(db: &dyn Db, phrase: Phrase) -> Arc<Choices> {
    let inference = infer(db, phrase);
    let is_news = |(site, chosen): &(Site, Phrase)| {
        let names = member_names(inference.body, *site);
        names.iter().any(|name| inference.resolution[*name].phrase() != Some(*chosen))
    };
    let chosen = inference.choices.iter().map(|(site, choice)| (*site, choice.phrase()));
    Arc::new(Choices(chosen.filter(is_news).collect()))
}

fn member_names(body: &hir::Body, site: Site) -> Vec<ReferenceId> {
    match site {
        Site::Expr(expr) => match &body[expr] {
            Expr::Constructor { constructor: name, .. }
            | Expr::Field { field: name, .. }
            | Expr::SetField { field: name, .. } => vec![*name],
            Expr::Record { fields, .. } => fields.iter().map(|it| it.0).collect(),
            _ => Vec::new(),
        },
        Site::Pat(pat) => match &body[pat] {
            Pat::Constructor { constructor, .. } => vec![*constructor],
            Pat::Record(fields) => fields.iter().map(|it| it.0).collect(),
            _ => Vec::new(),
        },
        Site::Type(_) => Vec::new(),
    }
}
