//! Code actions that no diagnostic calls for. All but `cases` keep what the program does.
//!
//! An assist reasons about effects itself, with [`effects`]. Parentheses, capture, comments and
//! types are left to [`rewrite`], which tries the edit out and drops it if any of them would suffer.

mod annotation;
mod cases;
mod effects;
mod extract_function;
mod extract_let;
mod inline;
mod let_application;
mod let_function;
mod remove_unused;
mod rewrite;
mod selection;

use std::cell::Cell;

use hir::settings::{Scoping, Settings, Strategy};
use hir::{BindingId, Body, Database, Definitions, Expr, ExprId, Fix, PatId, Phrase, SourceMap};
use syntax::{SyntaxKind, TextRange, TextSize};

use crate::symbol::{Mention, Symbol};
use crate::tokens::Token;

/// Trying an edit out costs as much as checking its phrase, and editors ask on every cursor move.
const MAX_PHRASE_BYTES: u32 = 64 << 10;
const MAX_PHRASE_TERMS: usize = 5000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assist {
    pub kind: AssistKind,
    pub fix: Fix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssistKind {
    QuickFix,
    Extract,
    Inline,
    Rewrite,
}

pub fn assists(db: &Database, range: TextRange) -> Vec<Assist> {
    use AssistKind::*;
    type Offer = fn(&Context) -> Option<Fix>;
    const REFACTORINGS: &[(AssistKind, Offer)] = &[
        (QuickFix, remove_unused::remove_unused),
        (Extract, extract_let::extract_let),
        (Extract, extract_function::extract_function),
        (Inline, inline::inline_binding),
        (Inline, inline::inline_use),
        (Rewrite, let_application::let_to_application),
        (Rewrite, let_application::application_to_let),
    ];
    /// These leave the term as it is, and so hold under every semantics.
    const RESPELLINGS: &[(AssistKind, Offer)] = &[
        (Rewrite, annotation::add_annotation),
        (Rewrite, annotation::remove_annotation),
        (Rewrite, let_function::parameters_to_fun),
        (Rewrite, let_function::fun_to_parameters),
    ];
    let Some(cx) = Context::new(db, range) else { return Vec::new() };
    let mut assists =
        cases::cases(&cx).into_iter().map(|fix| Assist { kind: QuickFix, fix }).collect::<Vec<_>>();
    // What a half-typed phrase does is anybody's guess, so nothing can promise to keep it.
    if !cx.body.has_syntax_error {
        let offer = |(kind, offer): &(_, Offer)| {
            cx.terms_left.set(effects::MAX_TERMS);
            Some(Assist { kind: *kind, fix: offer(&cx)? })
        };
        let Settings { scope, strategy, .. } = db.settings();
        let is_usual = scope == Scoping::Lexical && strategy == Strategy::Value;
        assists
            .extend(REFACTORINGS.iter().filter(|_| is_usual).chain(RESPELLINGS).filter_map(offer));
    }
    assists
}

/// The selection and its phrase. Every range that it gives out is in the file.
struct Context<'a> {
    db: &'a Database,
    phrase: Phrase,
    start: TextSize,
    body: &'a Body,
    map: &'a SourceMap,
    /// Without the white space at its ends.
    range: TextRange,
    /// The name that holds the selection.
    mention: Option<Mention>,
    /// What is left of [`effects::MAX_TERMS`].
    terms_left: Cell<usize>,
}

/// One binding of a `let`.
#[derive(Clone, Copy)]
struct Definition<'a> {
    /// None at the top level.
    owner: Option<ExprId>,
    group: &'a Definitions,
    pat: PatId,
    value: ExprId,
}

impl<'a> Context<'a> {
    fn new(db: &'a Database, range: TextRange) -> Option<Context<'a>> {
        let selected = db.text()[range].trim_end();
        let end = range.start() + TextSize::of(selected);
        let range = TextRange::new(end - TextSize::of(selected.trim_start()), end);
        let is_code = Token::at(db, range.start()).is_some_and(|it| !it.kind().is_trivia());
        let inside =
            if is_code { range.start() } else { Token::before(db, range.start())?.range.start() };
        let (phrase, start) = db.phrase_at(inside);
        let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
        let is_huge =
            map.item.len() > MAX_PHRASE_BYTES.into() || body.exprs.len() > MAX_PHRASE_TERMS;
        if is_huge || body.is_opaque {
            return None;
        }
        let mention = Mention::at(db, range.start()).filter(|it| {
            it.range.contains_range(range) && db.phrase_at(it.range.start()).0 == phrase
        });
        Some(Context {
            db,
            phrase,
            start,
            body,
            map,
            range,
            mention,
            terms_left: effects::MAX_TERMS.into(),
        })
    }

    fn text(&self, range: TextRange) -> &'a str {
        &self.db.text()[range]
    }

    fn bare(&self, expr: ExprId) -> TextRange {
        self.map.expr(expr) + self.start
    }

    /// With its parentheses.
    fn whole(&self, expr: ExprId) -> TextRange {
        self.map.expr_with_parentheses(expr) + self.start
    }

    fn whole_pat(&self, pat: PatId) -> TextRange {
        self.map.pat_with_parentheses(pat) + self.start
    }

    fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.body.ancestors(expr).next()
    }

    /// Whether a function starts with `fun` or `λ`, which the one in `let f x = …` does not.
    fn has_keyword(&self, function: ExprId) -> bool {
        let Expr::Fun { params, .. } = &self.body[function] else { return false };
        params.first().is_some_and(|it| self.whole_pat(*it).start() != self.bare(function).start())
    }

    /// Whether `expr` is the `+` of `a + b`, or the like.
    fn is_operator(&self, expr: ExprId) -> bool {
        let is_name = matches!(self.body[expr], Expr::Var(_));
        is_name
            && self
                .text(self.bare(expr))
                .split('.')
                .next()
                .is_none_or(|written| written.is_empty() || syntax::operator::is_operator(written))
    }

    /// Whether `expr` is the variable in `{x}`.
    fn is_pun(&self, expr: ExprId) -> bool {
        let start = self.map.expr(expr).start();
        matches!(self.body[expr], Expr::Var(_) | Expr::Annotated { .. })
            && self.map.mentions.iter().any(|(_, field)| field.start() == start)
    }

    /// The variable of this phrase whose binder holds the selection.
    fn binder(&self) -> Option<BindingId> {
        match self.mention {
            Some(Mention { symbol: Symbol::Variable { binding, .. }, is_binder: true, .. }) => {
                Some(binding)
            }
            _ => None,
        }
    }

    fn definitions(&self) -> impl Iterator<Item = Definition<'a>> + use<'a> {
        let top_level = match &self.body.item {
            hir::Item::Let(group) => Some((None, group)),
            _ => None,
        };
        let local = self.body.exprs.iter().filter_map(|(id, expr)| match expr {
            Expr::Let { definitions, .. } => Some((Some(id), definitions)),
            _ => None,
        });
        top_level.into_iter().chain(local).flat_map(|(owner, group)| {
            group.bindings.iter().map(move |&(pat, value)| Definition { owner, group, pat, value })
        })
    }

    fn definition_of(&self, binding: BindingId) -> Option<Definition<'a>> {
        self.definitions().find(|it| self.body.sole_binding(it.pat) == Some(binding))
    }

    /// The one whose head, from its `let` to its `=`, holds the selection.
    fn definition_at_head(&self) -> Option<Definition<'a>> {
        let on_keyword =
            Token::at(self.db, self.range.start()).filter(|it| it.kind() == SyntaxKind::LET_KW);
        let offset = match on_keyword {
            Some(keyword) if keyword.range.contains_range(self.range) => {
                let next = Token::after(self.db, keyword.range.end())?;
                let is_rec = next.kind() == SyntaxKind::REC_KW;
                (if is_rec { Token::after(self.db, next.range.end())? } else { next }).range.start()
            }
            _ => self.range.start(),
        };
        let holds = |it: &Definition| {
            let head = self
                .whole_pat(it.pat)
                .cover_offset(self.whole(self.after_equals(it.value)).start());
            head.contains(offset) && self.range.end() <= head.end()
        };
        self.definitions().find(holds)
    }

    /// What follows the `=` of a definition that has this value.
    fn after_equals(&self, value: ExprId) -> ExprId {
        match self.body[value] {
            Expr::Fun { body, .. } if !self.has_keyword(value) => body,
            _ => value,
        }
    }

    fn uses(&self, binding: BindingId) -> Vec<ExprId> {
        let usage = Expr::Var(hir::Variable::Local(binding));
        self.body.exprs.iter().filter(|(_, expr)| **expr == usage).map(|(id, _)| id).collect()
    }

    /// Whether `expr` runs while a `let rec` builds its values, when only some forms are allowed.
    fn is_in_recursive_value(&self, expr: ExprId) -> bool {
        let function = self.body.enclosing_function(expr);
        let is_inside = |value| {
            self.body.contains(value, expr)
                && function.is_none_or(|it| !self.body.contains(value, it))
        };
        self.definitions().any(|it| it.group.is_rec && is_inside(it.value))
            || self
                .body
                .ancestors(expr)
                .any(|it| matches!(self.body[it], Expr::Rec { value, .. } if is_inside(value)))
    }

    /// `stem`, with a number if the file has a use for that name already.
    fn fresh_name(&self, stem: &str) -> String {
        let scope = hir::module_scope(self.db, self.db.file());
        let bound = self.body.bindings.values().map(|it| it.name.as_str());
        let here: rustc_hash::FxHashSet<_> =
            bound.chain(self.body.references.values().map(|it| it.name.as_str())).collect();
        let is_free = |name: &String| {
            !here.contains(name.as_str())
                && scope.definitions(hir::Namespace::Value, name).is_empty()
        };
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        std::iter::once(stem.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests;
