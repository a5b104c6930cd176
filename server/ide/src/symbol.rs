//! What a name in the file stands for, and where else it is named.

use hir::{
    BindingId, BindingKind, Database, Definition, Expr, ModuleId, Namespace, Pat, Phrase, Span,
    Variable,
};
use syntax::{TextRange, TextSize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    /// Local or global, the user's or the library's.
    Variable { phrase: Phrase, binding: BindingId },
    /// A constructor, a field or a type.
    Declared { namespace: Namespace, definition: Definition },
}

/// One place where a symbol is named. The range is in its phrase.
pub(crate) struct Mention {
    pub range: TextRange,
    pub symbol: Symbol,
    pub is_binder: bool,
}

impl Symbol {
    /// The symbol that is named at `offset`, or else that ends there.
    pub fn at(db: &Database, offset: TextSize) -> Option<Symbol> {
        let named_over = |byte: TextSize| {
            let (phrase, start) = db.phrase_at(byte);
            mentions(db, phrase)
                .find(|it| (it.range + start).contains(byte) && !it.is_library_operator(db))
        };
        Some(named_over(offset).or_else(|| named_over(offset.checked_sub(1.into())?))?.symbol)
    }

    pub fn of_variable(db: &Database, phrase: Phrase, variable: Variable) -> Option<Symbol> {
        match variable {
            Variable::Local(binding) => Some(Symbol::Variable { phrase, binding }),
            Variable::Outer(reference) => {
                let definer = hir::resolve(db, phrase)[reference].phrase()?;
                let binding =
                    hir::body(db, definer).global(&hir::body(db, phrase)[reference].name)?;
                Some(Symbol::Variable { phrase: definer, binding })
            }
        }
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
            Symbol::Declared { namespace, definition } => definition.span(db, *namespace),
        }
    }

    /// Every place in the file that names it, in order, with ranges in the file.
    pub fn mentions(&self, db: &Database) -> Vec<Mention> {
        let own = self.phrase();
        let is_local = matches!(self, Symbol::Variable { binding, .. } if hir::body(db, own)[*binding].kind != BindingKind::Global);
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
    /// In `x+y`, a cursor before the `+` is after `x`.
    fn is_library_operator(&self, db: &Database) -> bool {
        let Symbol::Variable { phrase, binding } = self.symbol else { return false };
        self.symbol.is_library(db)
            && syntax::operator::is_operator(&hir::body(db, phrase)[binding].name)
    }
}

/// Every name in `phrase` that leads somewhere. In a punned field, the variable comes first.
pub(crate) fn mentions(db: &Database, phrase: Phrase) -> impl Iterator<Item = Mention> {
    let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
    let binders = body.pats.iter().filter_map(move |(id, pat)| {
        let Pat::Var(binding) = *pat else { return None };
        Some(Mention {
            range: map.pat(id),
            symbol: Symbol::Variable { phrase, binding },
            is_binder: true,
        })
    });
    let uses = body.exprs.iter().filter_map(move |(id, expr)| {
        let Expr::Var(variable) = *expr else { return None };
        Some(Mention {
            range: map.expr(id),
            symbol: Symbol::of_variable(db, phrase, variable)?,
            is_binder: false,
        })
    });
    let declared = |namespace, phrase, name: &hir::Name| Symbol::Declared {
        namespace,
        definition: Definition { phrase, name: name.clone() },
    };
    let declarations = map.declarations.iter().map(move |(namespace, name, range)| Mention {
        range: *range,
        symbol: declared(*namespace, phrase, name),
        is_binder: true,
    });
    let references = map.mentions.iter().filter_map(move |(reference, range)| {
        let definer = hir::resolve(db, phrase)[*reference].phrase()?;
        let symbol = declared(body[*reference].namespace, definer, &body[*reference].name);
        Some(Mention { range: *range, symbol, is_binder: false })
    });
    binders.chain(uses).chain(declarations).chain(references)
}
