//! The type of each term of a phrase.

use hir::settings::FileKind;
use hir::{Db, Item, Phrase};
use rustc_hash::FxHashMap;

use crate::graph::{Graph, Site, Ty, Type};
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
    let is_nanocaml = db.module(phrase.module(db)).settings(db).kind == FileKind::NanoCaml;
    let is_cyclic = inference.mismatches.first().is_some_and(|it| it.clash.is_cyclic);
    let is_untyped = inference.solver.is_exhausted()
        || is_nanocaml && (is_cyclic || inference.has_undeclared_constructor());
    let exprs = inference.exprs.iter().map(|(id, ty)| (Site::Expr(id), *ty));
    let pats = inference.pats.iter().map(|(id, ty)| (Site::Pat(id), *ty));
    let types = exprs.chain(pats).filter(|_| !is_untyped).collect();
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
