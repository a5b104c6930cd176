//! What a name in the file stands for, and where else it is named.

mod names;

use hir::{
    BindingId, BindingKind, Database, Definition, Expr, ExprId, ModuleId, Name, Namespace, Phrase,
    Span, Variable,
};
pub(crate) use names::{Named, Terms};
use syntax::{TextRange, TextSize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    /// Local or global, the user's or the library's.
    Variable { phrase: Phrase, binding: BindingId },
    /// A constructor, a field or a type. `nth` tells apart the two of `type a = X and b = X`.
    Declared { namespace: Namespace, definition: Definition, nth: usize },
}

/// One place where a symbol is named.
pub(crate) struct Mention {
    pub range: TextRange,
    pub symbol: Symbol,
    pub is_binder: bool,
}

impl Symbol {
    /// The symbol that is named at `offset`, or else that ends there.
    pub fn at(db: &Database, offset: TextSize) -> Option<Symbol> {
        Some(Mention::at(db, offset)?.symbol)
    }

    /// What `phrase` defines as `name`.
    pub fn defined(
        db: &Database,
        phrase: Phrase,
        namespace: Namespace,
        name: &Name,
    ) -> Option<Symbol> {
        if namespace == Namespace::Value {
            return Some(Symbol::Variable { phrase, binding: hir::body(db, phrase).global(name)? });
        }
        let definition = Definition { phrase, name: name.clone() };
        Some(Symbol::Declared { namespace, definition, nth: 0 })
    }

    pub fn of_variable(db: &Database, phrase: Phrase, variable: Variable) -> Option<Symbol> {
        match variable {
            Variable::Local(binding) => Some(Symbol::Variable { phrase, binding }),
            Variable::Outer(reference) => {
                let definer = hir::resolve(db, phrase)[reference].phrase()?;
                let name = &hir::body(db, phrase)[reference].name;
                Symbol::defined(db, definer, Namespace::Value, name)
            }
        }
    }

    /// The variable that `name` means at the start of `phrase`.
    pub fn outer(db: &Database, phrase: Phrase, name: &Name) -> Option<Symbol> {
        let (namespace, qualifier) = (Namespace::Value, hir::Qualifier::None);
        let reference = hir::Reference { namespace, qualifier, name: name.clone() };
        Symbol::defined(db, hir::lookup(db, phrase, &reference).phrase()?, namespace, name)
    }

    pub fn phrase(&self) -> Phrase {
        match self {
            Symbol::Variable { phrase, .. }
            | Symbol::Declared { definition: Definition { phrase, .. }, .. } => *phrase,
        }
    }

    pub fn is_library(&self, db: &Database) -> bool {
        self.phrase().module(db) != ModuleId::File
    }

    pub fn binder(&self, db: &Database) -> Option<Span> {
        match self {
            Symbol::Variable { phrase, binding } => Some(
                phrase.span(hir::source_map(db, *phrase).pat(hir::body(db, *phrase)[*binding].pat)),
            ),
            Symbol::Declared { namespace, definition: Definition { phrase, name }, nth } => {
                let declarations = hir::source_map(db, *phrase).declarations.iter();
                let mut namesakes = declarations.filter(|it| it.0 == *namespace && it.1 == *name);
                Some(phrase.span(namesakes.nth(*nth)?.2))
            }
        }
    }

    pub fn name<'a>(&'a self, db: &'a Database) -> &'a Name {
        match self {
            Symbol::Variable { phrase, binding } => &hir::body(db, *phrase)[*binding].name,
            Symbol::Declared { definition, .. } => &definition.name,
        }
    }

    pub fn namespace(&self) -> Namespace {
        match self {
            Symbol::Variable { .. } => Namespace::Value,
            Symbol::Declared { namespace, .. } => *namespace,
        }
    }

    /// The type of a variable. A constructor or a field has that of a function.
    pub fn ty(&self, db: &Database) -> Option<types::Type> {
        match self {
            Symbol::Variable { phrase, binding } => {
                let hir::Binding { name, kind, pat, .. } = &hir::body(db, *phrase)[*binding];
                let global = (*kind == BindingKind::Global)
                    .then(|| types::Type::of_global(db, *phrase, name));
                global.flatten().or_else(|| types::Type::of_pat(db, *phrase, *pat))
            }
            Symbol::Declared { definition, .. } => {
                types::Type::of_member(db, definition.phrase, &definition.name)
            }
        }
    }

    /// The expression that a `let` or a `rec` gives this variable.
    pub fn value(&self, db: &Database) -> Option<ExprId> {
        let Symbol::Variable { phrase, binding } = *self else { return None };
        let body = hir::body(db, phrase);
        let definitions = match (body[binding].introducer.map(|it| &body[it]), &body.item) {
            (Some(Expr::Let { definitions, .. }), _) | (None, hir::Item::Let(definitions)) => {
                definitions
            }
            (Some(Expr::Rec { value, .. }), _) => return Some(*value),
            _ => return None,
        };
        // The patterns are numbered in order, and only its annotations part a variable from its own.
        let next = definitions.bindings.partition_point(|it| it.0 < body[binding].pat);
        let mut near = definitions.bindings[next.saturating_sub(1)..].iter().take(2);
        Some(near.find(|it| body.sole_binding(it.0) == Some(binding))?.1)
    }

    /// Whether it is a variable that is defined as a function, and not as code that gives one.
    pub fn is_function(&self, db: &Database) -> bool {
        let body = hir::body(db, self.phrase());
        let is_written =
            |it| matches!(body[body.essence(it)], Expr::Fun { .. } | Expr::Function(_));
        self.namespace() == Namespace::Value
            && (matches!(body.item, hir::Item::External { .. })
                || self.value(db).is_some_and(is_written))
    }

    pub fn is_local(&self, db: &Database) -> bool {
        matches!(*self, Symbol::Variable { phrase, binding }
            if hir::body(db, phrase)[binding].kind != BindingKind::Global)
    }

    /// Every place in the file that names it, in order, with ranges in the file.
    pub fn mentions(&self, db: &Database) -> Vec<Mention> {
        let (own, is_local) = (self.phrase(), self.is_local(db));
        let may_name_it = |phrase: Phrase| {
            phrase == own
                || !is_local
                    && hir::resolve(db, phrase)
                        .iter()
                        .any(|(_, it)| it.candidates().any(|it| it == own))
        };
        let mut found = Vec::new();
        for (phrase, start) in db.phrases().filter(|(phrase, _)| may_name_it(*phrase)) {
            let own = mentions(db, phrase).filter(|it| it.symbol == *self && !it.range.is_empty());
            found.extend(own.map(|it| Mention { range: it.range + start, ..it }));
        }
        found.sort_by_key(|it| it.range.start());
        found
    }
}

impl Mention {
    /// The one over `offset`, or else the one that ends there, with its range in the file.
    pub fn at(db: &Database, offset: TextSize) -> Option<Mention> {
        let over = |byte: TextSize| {
            let (phrase, start) = db.phrase_at(byte);
            let mut placed =
                mentions(db, phrase).map(|it| Mention { range: it.range + start, ..it });
            placed.find(|it| it.range.contains(byte) && !it.is_library_operator(db))
        };
        over(offset).or_else(|| over(offset.checked_sub(1.into())?))
    }

    /// In `x+y`, a cursor before the `+` is after `x`.
    fn is_library_operator(&self, db: &Database) -> bool {
        let Symbol::Variable { phrase, binding } = self.symbol else { return false };
        self.symbol.is_library(db)
            && syntax::operator::is_operator(&hir::body(db, phrase)[binding].name)
    }
}

/// Every name in `phrase` that leads somewhere, with its range in the phrase. In a punned field,
/// the variable comes first.
fn mentions(db: &Database, phrase: Phrase) -> impl Iterator<Item = Mention> {
    Terms::of(db, phrase).names().filter_map(|Named { range, symbol, is_binder }| {
        Some(Mention { range, symbol: symbol?, is_binder })
    })
}
