//! Every name that a phrase writes, with what it stands for.

use hir::{
    Body, Database, Definition, Expr, Name, Namespace, Pat, Phrase, ReferenceId, Resolution,
    SourceMap, TypeName, TypeRef, Variable,
};
use rustc_hash::FxHashMap;
use syntax::{TextRange, TextSize};
use types::Choices;

use super::Symbol;

/// A phrase, or a draft of it.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    pub db: &'a Database,
    pub phrase: Phrase,
    pub body: &'a Body,
    pub map: &'a SourceMap,
    pub resolution: &'a Resolution,
    pub choices: &'a Choices,
}

pub(crate) struct Named {
    /// In the phrase.
    pub range: TextRange,
    /// None if the name leads nowhere.
    pub symbol: Option<Symbol>,
    pub is_binder: bool,
}

/// The phrase that types chose, and which of its types.
type Chosen = (Phrase, Option<usize>);

impl<'a> Terms<'a> {
    pub fn of(db: &'a Database, phrase: Phrase) -> Terms<'a> {
        let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
        let (resolution, choices) = (hir::resolve(db, phrase), types::choices(db, phrase));
        Terms { db, phrase, body, map, resolution, choices }
    }

    /// The order depends only on the phrase's terms, so a renaming keeps it.
    pub fn names(self) -> impl Iterator<Item = Named> + use<'a> {
        self.variables().chain(self.declarations()).chain(self.members()).chain(self.own_types())
    }

    fn variables(self) -> impl Iterator<Item = Named> + use<'a> {
        let Terms { db, phrase, body, map, resolution, .. } = self;
        let binders = body.pats.iter().filter_map(move |(id, pat)| {
            let Pat::Var(binding) = *pat else { return None };
            let symbol = Some(Symbol::Variable { phrase, binding });
            Some(Named { range: map.pat(id), symbol, is_binder: true })
        });
        let uses = body.exprs.iter().filter_map(move |(id, expr)| {
            let symbol = match *expr {
                Expr::Var(Variable::Local(binding)) => Some(Symbol::Variable { phrase, binding }),
                Expr::Var(Variable::Outer(it)) => resolution[it].phrase().and_then(|definer| {
                    Symbol::defined(db, definer, Namespace::Value, &body[it].name)
                }),
                _ => return None,
            };
            Some(Named { range: map.expr(id), symbol, is_binder: false })
        });
        binders.chain(uses)
    }

    fn declarations(self) -> impl Iterator<Item = Named> + use<'a> {
        let mut counts: FxHashMap<(Namespace, &Name), usize> = FxHashMap::default();
        self.map.declarations.iter().map(move |(namespace, name, range)| {
            let nth = *counts.entry((*namespace, name)).and_modify(|it| *it += 1).or_default();
            let definition = Definition { phrase: self.phrase, name: name.clone() };
            let symbol = Some(Symbol::Declared { namespace: *namespace, definition, nth });
            Named { range: *range, symbol, is_binder: true }
        })
    }

    fn members(self) -> impl Iterator<Item = Named> + use<'a> {
        let chosen = self.chosen();
        self.map.mentions.iter().map(move |(reference, range)| {
            let nearest = || Some((self.resolution[*reference].phrase()?, None));
            let meant = chosen.get(&range.start()).copied().or_else(nearest);
            let symbol = meant.map(|it| self.member(*reference, it));
            Named { range: *range, symbol, is_binder: false }
        })
    }

    fn member(self, reference: ReferenceId, (phrase, type_index): Chosen) -> Symbol {
        let hir::Reference { namespace, name, .. } = &self.body[reference];
        let declares = |decl: &&hir::TypeDecl| {
            decl.constructors.iter().any(|it| it.name == *name)
                || decl.fields.iter().any(|it| it.name == *name)
        };
        let earlier = hir::body(self.db, phrase).type_decls().iter().take(type_index.unwrap_or(0));
        let definition = Definition { phrase, name: name.clone() };
        Symbol::Declared {
            namespace: *namespace,
            definition,
            nth: earlier.filter(declares).count(),
        }
    }

    /// Where the phrase's types name each other or themselves.
    fn own_types(self) -> impl Iterator<Item = Named> + use<'a> {
        self.body.types.iter().filter_map(move |(id, ty)| {
            let TypeRef::Named { name: TypeName::Own(name), .. } = ty else { return None };
            let end = self.map.type_ref(id).end();
            let range = TextRange::new(end - TextSize::of(name.as_str()), end);
            let symbol = Symbol::defined(self.db, self.phrase, Namespace::Type, name);
            Some(Named { range, symbol, is_binder: false })
        })
    }

    /// The choices of types, by the start of each name that they decide.
    fn chosen(self) -> FxHashMap<TextSize, Chosen> {
        let Terms { body, map, choices, .. } = self;
        let mut chosen = FxHashMap::default();
        if choices.phrases().next().is_none() {
            return chosen;
        }
        let mut starts: Vec<_> = map.mentions.iter().map(|(id, it)| (*id, it.start())).collect();
        starts.sort();
        // A constructor or a field is the last of its name up to a point in its term.
        let mut choose = |name: ReferenceId, point: TextSize, choice: Chosen| {
            let before = &starts[..starts.partition_point(|it| *it <= (name, point))];
            chosen.extend(before.last().filter(|it| it.0 == name).map(|it| (it.1, choice)));
        };
        for (id, expr) in body.exprs.iter() {
            let Some(phrase) = choices.expr(id) else { continue };
            let choice = (phrase, choices.expr_type_index(id));
            match expr {
                Expr::Constructor { constructor, .. } => {
                    choose(*constructor, map.expr(id).start(), choice)
                }
                Expr::Field { field, .. } => {
                    choose(*field, map.expr(id).end() - TextSize::new(1), choice)
                }
                Expr::SetField { field, value, .. } => {
                    choose(*field, map.expr(*value).start(), choice)
                }
                Expr::Record { fields, .. } => {
                    fields.iter().for_each(|it| choose(it.0, map.expr(it.1).start(), choice))
                }
                _ => {}
            }
        }
        for (id, pat) in body.pats.iter() {
            let Some(phrase) = choices.pat(id) else { continue };
            let choice = (phrase, choices.pat_type_index(id));
            match pat {
                Pat::Constructor { constructor, .. } => {
                    choose(*constructor, map.pat(id).start(), choice)
                }
                Pat::Record(fields) => {
                    fields.iter().for_each(|it| choose(it.0, map.pat(it.1).start(), choice))
                }
                _ => {}
            }
        }
        chosen
    }
}
