//! Document symbols: what the file defines, with the parts of each definition under it.

use hir::{Database, Expr, Namespace, Phrase};
use syntax::operator::standalone;
use syntax::{SyntaxKind, TextRange, TextSize};

use crate::symbol::Symbol;

/// Deeper definitions are left out, since a client reads the tree by recursion.
const MAX_DEPTH: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    pub kind: Kind,
    /// The type of a global.
    pub detail: Option<String>,
    /// The whole definition.
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Entry>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Function,
    Constructor,
    Field,
    Type,
    Module,
    Keyword,
}

impl Kind {
    pub(crate) fn of(db: &Database, symbol: &Symbol) -> Kind {
        match symbol.namespace() {
            Namespace::Value if symbol.is_function(db) => Kind::Function,
            Namespace::Value => Kind::Variable,
            Namespace::Constructor => Kind::Constructor,
            Namespace::Field => Kind::Field,
            Namespace::Type => Kind::Type,
            Namespace::Module => Kind::Module,
        }
    }
}

pub fn outline(db: &Database) -> Vec<Entry> {
    db.phrases().flat_map(|(phrase, start)| nested(entries(db, phrase, start))).collect()
}

/// In the order of the text.
fn entries(db: &Database, phrase: Phrase, start: TextSize) -> Vec<Entry> {
    let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
    let entry = |symbol: Symbol, name_range: TextRange, range: TextRange| Entry {
        name: standalone(symbol.name(db)),
        kind: Kind::of(db, &symbol),
        detail: None,
        range: range.cover(name_range) + start,
        name_range: name_range + start,
        children: Vec::new(),
    };
    let top_level = match &body.item {
        hir::Item::Let(definitions) => Some(definitions),
        _ => None,
    };
    let local = body.exprs.values().filter_map(|expr| match expr {
        Expr::Let { definitions, .. } => Some(definitions),
        _ => None,
    });
    let mut found = Vec::new();
    for (pat, value) in top_level.into_iter().chain(local).flat_map(|it| &it.bindings) {
        let is_sole = body.sole_binding(*pat).is_some();
        for binding in body.bindings_of(*pat) {
            let hir::Binding { name, kind, pat, .. } = &body[binding];
            let name_range = map.pat(*pat);
            let range = if is_sole { map.expr_with_parentheses(*value) } else { name_range };
            let is_global = *kind == hir::BindingKind::Global;
            let detail = is_global.then(|| types::global_type(db, phrase, name)).flatten();
            let symbol = Symbol::Variable { phrase, binding };
            found.push(Entry { detail, ..entry(symbol, name_range, range) });
        }
    }
    let root = phrase.syntax(db).syntax();
    for (namespace, name, name_range) in &map.declarations {
        let is_declaration = |kind| {
            use SyntaxKind::*;
            matches!(kind, TYPE_DECL | CONSTRUCTOR_DECL | FIELD_DECL)
        };
        let declaration = syntax::token_at(&root, name_range.start())
            .and_then(|token| token.parent_ancestors().find(|it| is_declaration(it.kind())));
        let range = declaration.map_or(*name_range, |it| it.text_range());
        let symbol = Symbol::defined(db, phrase, *namespace, name);
        found.extend(symbol.map(|it| entry(it, *name_range, range)));
    }
    found.retain(|entry| !entry.name.is_empty());
    found.sort_by_key(|entry| entry.range.start());
    found
}

fn nested(entries: Vec<Entry>) -> Vec<Entry> {
    fn place(siblings: &mut Vec<Entry>, entry: Entry, depth: usize) {
        match siblings.last_mut() {
            Some(_) if depth == MAX_DEPTH => {}
            Some(last) if last.range.contains_range(entry.range) => {
                place(&mut last.children, entry, depth + 1)
            }
            _ => siblings.push(entry),
        }
    }
    let mut roots = Vec::new();
    entries.into_iter().for_each(|entry| place(&mut roots, entry, 0));
    roots
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::Entry;
    use crate::fixture::Fixture;

    fn render(entries: &[Entry], depth: usize) -> String {
        let line = |it: &Entry| {
            let detail = it.detail.as_ref().map(|ty| format!(" : {ty}")).unwrap_or_default();
            let children = render(&it.children, depth + 2);
            format!("{:depth$}{:?} {}{detail}\n{children}", "", it.kind, it.name)
        };
        entries.iter().map(line).collect()
    }

    #[test]
    fn lists_definitions_with_their_parts() {
        let fixture = Fixture::new(
            "type t = A | B of p and p = {x : int}\nexception E\nlet a, b = 1, 2\n\
             let f n = let rec go i = let k = i in k in go n\nlet broken = (1 +\nlet ( +! ) = max",
        );
        expect![[r#"
            Type t
              Constructor A
              Constructor B
            Type p
              Field x
            Constructor E
            Variable a : int
            Variable b : int
            Function f : 'a -> 'a
              Function go
                Variable k
            Variable broken
            Variable (+!) : 'a -> 'a -> 'a
        "#]]
        .assert_eq(&render(&super::outline(&fixture.db), 0));
    }
}
