//! Semantic highlighting: what kind of thing each name is. Keywords and literals are left to the
//! editor's own grammar.

use hir::settings::Scoping;
use hir::{
    BindingId, BindingKind, Database, Expr, ExprId, Namespace, Pat, Phrase, Resolved, Variable,
};
use syntax::{TextRange, TextSize};

use crate::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub range: TextRange,
    pub role: Role,
    /// A bit for each [`Modifier`], by its number.
    pub modifiers: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Parameter,
    /// A variable that is defined as a function.
    Function,
    Constructor,
    Field,
    Type,
    Module,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Declaration,
    Global,
    Library,
    /// Free in the innermost function around it.
    Captured,
    Unbound,
    /// On a binder that hides another.
    Shadowing,
}

impl Modifier {
    fn bit_if(self, condition: bool) -> u32 {
        u32::from(condition) << self as u32
    }
}

/// Those of the phrases that touch `range`, in order and without overlap.
pub fn highlights(db: &Database, range: TextRange) -> Vec<Highlight> {
    let mut all: Vec<_> =
        db.phrases_in(range).flat_map(|(phrase, start)| in_phrase(db, phrase, start)).collect();
    all.retain(|it| it.range.intersect(range).is_some_and(|common| !common.is_empty()));
    all
}

fn in_phrase(db: &Database, phrase: Phrase, start: TextSize) -> Vec<Highlight> {
    let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
    let mut found = Vec::new();
    let mut add = |range: TextRange, (role, modifiers)| {
        let range = range + start;
        // Of `List.map`, the module is highlighted apart from the name.
        let text = &db.text()[range];
        let dot = text
            .rfind('.')
            .filter(|_| text.starts_with(char::is_uppercase) && !text.ends_with(')'));
        let name_start =
            dot.map_or(range.start(), |dot| range.start() + TextSize::of(&text[..=dot]));
        if dot.is_some() {
            let module = TextRange::new(range.start(), name_start - TextSize::of('.'));
            found.push(Highlight { range: module, role: Role::Module, modifiers: 0 });
        }
        found.push(Highlight { range: TextRange::new(name_start, range.end()), role, modifiers });
    };

    for (id, pat) in body.pats.iter() {
        let Pat::Var(binding) = *pat else { continue };
        let (role, modifiers) = classify(db, phrase, binding);
        let shadowing =
            Modifier::Shadowing.bit_if(hir::hidden_binding(db, phrase, binding).is_some());
        add(map.pat(id), (role, modifiers | shadowing | Modifier::Declaration.bit_if(true)));
    }
    let mut functions: Vec<ExprId> = Vec::new();
    for (id, expr) in body.exprs.iter() {
        while functions.pop_if(|function| !body.contains(*function, id)).is_some() {}
        functions.extend(expr.is_function().then_some(id));
        if let Expr::Var(variable) = *expr
            && let Some(style) = classify_use(db, phrase, variable, functions.last().copied())
        {
            add(map.expr(id), style);
        }
    }
    for (namespace, _, range) in &map.declarations {
        add(*range, (role_of(*namespace), Modifier::Declaration.bit_if(true)));
    }
    for (reference, range) in &map.mentions {
        add(*range, (role_of(body[*reference].namespace), 0));
    }
    found.sort_by_key(|it| it.range.start());
    found.dedup_by(|next, kept| next.range.start() < kept.range.end());
    found.retain(|it| !it.range.is_empty() && !db.text()[it.range].contains(['\n', '\r']));
    found
}

fn classify_use(
    db: &Database,
    phrase: Phrase,
    variable: Variable,
    function: Option<ExprId>,
) -> Option<(Role, u32)> {
    let (body, settings) = (hir::body(db, phrase), db.file().settings(db));
    let Some(symbol @ Symbol::Variable { phrase: definer, binding }) =
        Symbol::of_variable(db, phrase, variable)
    else {
        let is_unbound = matches!(variable, Variable::Outer(it) if hir::resolve(db, phrase)[it] == Resolved::Unbound);
        let modifiers = Modifier::Unbound.bit_if(settings.needs_closed_terms());
        return (is_unbound && !body.is_opaque).then_some((Role::Variable, modifiers));
    };
    let (role, modifiers) = classify(db, definer, binding);
    if symbol.is_library(db) {
        let is_operator = syntax::operator::is_operator(body.variable_name(variable));
        return (!is_operator).then(|| (role, modifiers | Modifier::Library.bit_if(true)));
    }
    let is_captured = function.is_some()
        && settings.scope == Scoping::Lexical
        && (definer != phrase || body[binding].function != function);
    Some((role, modifiers | Modifier::Captured.bit_if(is_captured)))
}

fn classify(db: &Database, phrase: Phrase, binding: BindingId) -> (Role, u32) {
    let kind = hir::body(db, phrase)[binding].kind;
    let role = match kind {
        BindingKind::Parameter => Role::Parameter,
        _ if (Symbol::Variable { phrase, binding }).is_function(db) => Role::Function,
        _ => Role::Variable,
    };
    (role, Modifier::Global.bit_if(kind == BindingKind::Global))
}

fn role_of(namespace: Namespace) -> Role {
    match namespace {
        Namespace::Value => Role::Variable,
        Namespace::Constructor => Role::Constructor,
        Namespace::Field => Role::Field,
        Namespace::Type => Role::Type,
        Namespace::Module => Role::Module,
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::Modifier::*;
    use crate::fixture::Fixture;

    #[test]
    fn tells_the_kinds_of_variable_apart() {
        let fixture = Fixture::new(
            "$0let g = 1\nlet f x = let y = x in fun x -> Some (x + y + g + z, List.hd)$0",
        );
        let line = |it: super::Highlight| {
            let all = [Declaration, Global, Library, Captured, Unbound, Shadowing];
            let modifiers: Vec<_> =
                all.iter().filter(|modifier| it.modifiers & modifier.bit_if(true) != 0).collect();
            format!("{} {:?} {modifiers:?}\n", &fixture.db.text()[it.range], it.role)
        };
        let found = super::highlights(&fixture.db, fixture.range);
        expect![[r#"
            g Variable [Declaration, Global]
            f Function [Declaration, Global]
            x Parameter [Declaration]
            y Variable [Declaration]
            x Parameter []
            x Parameter [Declaration, Shadowing]
            Some Constructor []
            x Parameter []
            y Variable [Captured]
            g Variable [Global, Captured]
            z Variable [Unbound]
            List Module []
            hd Function [Global, Library]
        "#]]
        .assert_eq(&found.into_iter().map(line).collect::<String>());
    }
}
