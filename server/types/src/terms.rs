//! The type of each term of a phrase.
//!
//! A type variable has one name throughout a top-level definition. Those of the definition's own
//! type are named first, as the toplevel names them: in `let compose f g = fun x -> f (g x)`, `x`
//! has the type `'c`.

use hir::settings::FileKind;
use hir::{Body, Db, Expr, ExprId, Item, Name, PatId, Phrase};
use rustc_hash::FxHashMap;

use crate::graph::{Graph, Site, Ty, Type};
use crate::infer::infer;
use crate::print::Printer;

/// In an ill-typed or half-written phrase, these are the types that inference got to.
#[derive(Debug, PartialEq, Eq)]
struct TermTypes {
    graph: Graph,
    types: FxHashMap<Site, Ty>,
    /// The terms of each top-level definition, in the order in which their variables are named.
    definitions: Vec<Vec<Site>>,
    /// For each of those terms, the index of its definition.
    owners: FxHashMap<Site, usize>,
}

/// The type of a term, whose variables keep their names wherever it is printed.
pub(crate) fn term_type(db: &dyn Db, phrase: Phrase, site: Site) -> Option<Type> {
    let TermTypes { graph, types, owners, .. } = term_types(db, phrase);
    let ty = *types.get(&site)?;
    Some(match owners.get(&site) {
        Some(owner) => graph.export_with_names(ty, variable_names(db, phrase, *owner)),
        None => graph.export(&[], ty),
    })
}

/// The nodes of [`term_type`], with only the names that annotations gave.
pub(crate) fn term_type_as_written(db: &dyn Db, phrase: Phrase, site: Site) -> Option<Type> {
    let TermTypes { graph, types, .. } = term_types(db, phrase);
    Some(graph.export(&[], *types.get(&site)?))
}

/// None if an error elsewhere hides a part of the type.
pub(crate) fn display(db: &dyn Db, phrase: Phrase, site: Site) -> Option<String> {
    let ty = term_type(db, phrase, site)?;
    ty.graph.is_known(ty.root).then(|| ty.display(db, phrase))
}

/// Only the phrases that were last looked at keep theirs.
#[salsa::tracked(lru = 64)]
fn term_types(db: &dyn Db, phrase: Phrase) -> TermTypes {
    let mut inference = infer(db, phrase);
    inference.conclude();
    let is_nanocaml = db.module(phrase.module(db)).settings(db).kind == FileKind::NanoCaml;
    let is_cyclic = inference.mismatches.first().is_some_and(|it| it.clash.is_cyclic);
    let is_untyped = inference.solver.is_exhausted()
        || is_nanocaml && (is_cyclic || inference.has_undeclared_constructor());
    let exprs = inference.exprs.iter().map(|(id, ty)| (Site::Expr(id), *ty));
    let pats = inference.pats.iter().map(|(id, ty)| (Site::Pat(id), *ty));
    let types = exprs.chain(pats).filter(|_| !is_untyped).collect();

    let body = inference.body;
    let definitions = match &body.item {
        Item::Let(it) => {
            it.bindings.iter().map(|(pat, value)| sites(body, Site::Pat(*pat), *value)).collect()
        }
        Item::Expr(expr) => vec![sites(body, Site::Expr(*expr), *expr)],
        _ => Vec::new(),
    };
    let mut owners = FxHashMap::default();
    for (index, sites) in definitions.iter().enumerate() {
        owners.extend(sites.iter().map(|site| (*site, index)));
    }
    TermTypes { graph: inference.solver.graph, types, definitions, owners }
}

#[salsa::tracked(lru = 64)]
fn variable_names(db: &dyn Db, phrase: Phrase, definition: usize) -> FxHashMap<Ty, Name> {
    let TermTypes { graph, types, definitions, .. } = term_types(db, phrase);
    let sites = definitions.get(definition).into_iter().flatten();
    let roots: Vec<_> = sites.filter_map(|site| types.get(site).copied()).collect();
    Printer::name_variables(db, graph, &roots)
}

/// `first`, and then the terms of `value`. Patterns come before expressions, so that what is bound
/// gets the first letters.
fn sites(body: &Body, first: Site, value: ExprId) -> Vec<Site> {
    let mut pending: Vec<_> = body.subtree(value).flat_map(|it| own_pats(&body[it])).collect();
    let mut pats = Vec::new();
    while let Some(pat) = pending.pop() {
        pats.push(pat);
        pending.extend(body[pat].parts());
    }
    pats.sort();
    let mut sites = vec![first];
    sites.extend(pats.into_iter().map(Site::Pat));
    sites.extend(body.subtree(value).map(Site::Expr));
    sites
}

fn own_pats(expr: &Expr) -> Vec<PatId> {
    match expr {
        Expr::Fun { params, .. } => params.to_vec(),
        Expr::Let { definitions, .. } => definitions.bindings.iter().map(|it| it.0).collect(),
        Expr::Rec { pat, .. } | Expr::For { pat, .. } => vec![*pat],
        Expr::Function(cases) | Expr::Match { cases, .. } | Expr::Try { cases, .. } => {
            cases.iter().map(|case| case.pat).collect()
        }
        _ => Vec::new(),
    }
}
