//! Types as an annotation can write them, which is not always as the toplevel prints them.

use hir::{Db, Name, PatId, Phrase, TypeRef};
use rustc_hash::FxHashSet;

use crate::graph::{GENERIC, Head, Site, Ty, Type, TypeId};
use crate::print::{path, variable_name, visible_type};
use crate::terms::term_type_as_written;

/// How an annotation writes a type variable that no other annotation has named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variables {
    Named,
    Wildcards,
}

impl Type {
    /// The type of `pat`, which prints as its annotation should read. A weak variable, and a type
    /// whose name is hidden in `phrase`, become `_`.
    pub fn writable(db: &dyn Db, phrase: Phrase, pat: PatId, variables: Variables) -> Option<Type> {
        let shown = Type::of_pat(db, phrase, pat)?;
        let Type { mut graph, root } = term_type_as_written(db, phrase, Site::Pat(pat))?;
        if variables == Variables::Named {
            let written: FxHashSet<Ty> = graph.variable_names().into_keys().collect();
            let names = new_names(db, phrase, &shown);
            graph.names.extend(names.into_iter().filter(|(ty, _)| !written.contains(ty)));
        }
        let named: FxHashSet<Ty> = graph.variable_names().into_keys().collect();
        for ty in graph.reachable(&[root]) {
            let is_writable = match graph[ty].head {
                Head::Var => named.contains(&ty),
                Head::Weak(_) => false,
                Head::Named(id) => is_visible(db, phrase, id),
                Head::Unknown | Head::Arrow | Head::Tuple => true,
            };
            if !is_writable {
                graph.nodes[ty.index()].link = graph.add(Head::Unknown, &[], GENERIC, None);
            }
        }
        Some(graph.export(&[], root))
    }
}

/// The names that hover shows, but for those that `phrase` already writes. A name means one type
/// throughout a phrase: in `let f (a : 'a) b = a + 1, b`, writing `'a` would make `b` an `int`.
fn new_names(db: &dyn Db, phrase: Phrase, shown: &Type) -> Vec<(Ty, Name)> {
    let written = hir::body(db, phrase).types.values().filter_map(|ty| match ty {
        TypeRef::Var(name) => Some(name),
        _ => None,
    });
    let written: FxHashSet<_> = written.collect();
    let in_type: FxHashSet<_> = shown.graph.names.iter().map(|(_, name)| name).collect();
    let mut unused = (0..)
        .map(|index| Name::from(variable_name(index)))
        .filter(|name| !written.contains(name) && !in_type.contains(name));
    let mut names = Vec::new();
    for (ty, name) in &shown.graph.names {
        let name = if written.contains(name) { unused.next() } else { Some(name.clone()) };
        names.extend(name.map(|name| (*ty, name)));
    }
    names
}

fn is_visible(db: &dyn Db, phrase: Phrase, id: TypeId) -> bool {
    let path = path(db, id);
    path.contains('.') || visible_type(db, phrase, &path) == Some(id)
}
