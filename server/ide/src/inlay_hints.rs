//! Inlay hints: the types of what is bound, and what each closure captures.
//!
//! ```text
//! let add n = fun x -> x + n
//!     =>    let add «(»n«: int)»«: int -> int» = fun «(»x«: int)» -> «{captures n}» x + n
//! ```

use hir::{Database, Expr, ExprId, FunSpelling, Item, Pat, PatId, Phrase};
use rustc_hash::FxHashSet;
use syntax::operator::standalone;
use syntax::{TextRange, TextSize};
use types::Type;

use crate::captures::captures;
use crate::markup::one_line;
use crate::tokens::Token;

const MAX_LABEL_LENGTH: usize = 40;

/// Far more than a screen shows. Some editors ask for a whole file.
const MAX_HINTS: usize = 5000;

/// A hint can cost as much as its phrase is large, so in a huge phrase fewer places get one.
const MAX_WORK: usize = 3_000_000;
const MIN_PLACES: usize = 50;

/// Each `fun` of a longer chain would print all the rest in its type.
const MAX_CURRIED: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: TextSize,
    pub label: String,
    pub kind: HintKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    Type,
    Captures,
}

/// Which hints are switched on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hints {
    pub types: TypeHints,
    pub captures: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TypeHints {
    Off,
    /// Only the types that no lens shows, and none on the binders of λ-terms.
    Local,
    #[default]
    All,
}

/// Those in `range`, in order.
pub fn inlay_hints(db: &Database, range: TextRange, wanted: Hints) -> Vec<Hint> {
    let mut hints = Vec::new();
    for (phrase, start) in db.phrases_in(range).filter(|it| !hir::body(db, it.0).is_opaque) {
        let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
        let places_left = (MAX_WORK / (body.exprs.len() + body.pats.len() + 1)).max(MIN_PLACES);
        let mut finder =
            Finder { db, phrase, start, body, map, range, places_left, hints: &mut hints };
        let in_lens = functions_in_lens(body);
        if let (Item::Let(definitions), TypeHints::All) = (&body.item, wanted.types) {
            definitions.bindings.iter().for_each(|it| finder.variable(it.0, it.1));
        }
        for (id, expr) in body.exprs.iter() {
            if finder.hints.len() >= MAX_HINTS {
                break;
            }
            match (expr, wanted.types) {
                (Expr::Let { definitions, .. }, TypeHints::Local | TypeHints::All) => {
                    definitions.bindings.iter().for_each(|it| finder.variable(it.0, it.1))
                }
                (Expr::Fun { .. }, TypeHints::All) => finder.function(id),
                (Expr::Fun { spelling: FunSpelling::Fun, .. }, TypeHints::Local)
                    if !in_lens.contains(&id) =>
                {
                    finder.function(id)
                }
                _ => {}
            }
            if wanted.captures && expr.is_function() {
                finder.captures(id);
            }
        }
    }
    hints.retain(|it| range.contains_inclusive(it.offset));
    hints.sort_by_key(|it| it.offset);
    hints
}

/// The `fun`s that are directly a value of the phrase, so that its lens shows their parameters' types.
fn functions_in_lens(body: &hir::Body) -> FxHashSet<ExprId> {
    let mut pending = match &body.item {
        Item::Let(definitions) => definitions.bindings.iter().map(|it| it.1).collect(),
        Item::Expr(expr) => vec![*expr],
        _ => Vec::new(),
    };
    let mut functions = FxHashSet::default();
    while let Some(value) = pending.pop() {
        let value = body.essence(value);
        if let Expr::Fun { body: result, .. } = body[value] {
            functions.insert(value);
            pending.push(result);
        }
    }
    functions
}

struct Finder<'a> {
    db: &'a Database,
    phrase: Phrase,
    start: TextSize,
    body: &'a hir::Body,
    map: &'a hir::SourceMap,
    range: TextRange,
    places_left: usize,
    hints: &'a mut Vec<Hint>,
}

impl Finder<'_> {
    /// A function's head and a literal already say enough.
    fn variable(&mut self, pat: PatId, value: ExprId) {
        let range = self.map.pat_with_parentheses(pat);
        let is_plain = matches!(self.body[value], Expr::Fun { .. } | Expr::Literal(_));
        if !is_plain && self.lacks_type(pat) && self.visit(range) {
            let ty = types::pat_type(self.db, self.phrase, pat);
            ty.into_iter().for_each(|ty| self.add_type(range.end(), &ty, ""));
        }
    }

    fn function(&mut self, function: ExprId) {
        let Expr::Fun { params, result, body, .. } = &self.body[function] else { return };
        let result_of = |it: &ExprId| match self.body[*it] {
            Expr::Fun { body, .. } => Some(body),
            _ => None,
        };
        if std::iter::successors(Some(function), result_of).nth(MAX_CURRIED).is_some() {
            return;
        }
        let head = self.map.expr(function).start();
        let head = TextRange::new(head, self.map.expr(*body).start().max(head));
        let ty = self.visit(head).then(|| Type::of_expr(self.db, self.phrase, function)).flatten();
        let parts =
            ty.and_then(|it| crate::signature::split(self.db, self.phrase, &it, params.len()));
        let Some((parameters, rest)) = parts else { return };
        let mut end = head.start();
        for (pat, ty) in params.iter().zip(&parameters) {
            let (bare, whole) = (self.map.pat(*pat), self.map.pat_with_parentheses(*pat));
            end = whole.end();
            if !self.lacks_type(*pat) || ty == "_" {
                continue;
            } else if bare == whole {
                self.add(bare.start(), "(".to_owned(), HintKind::Type);
            }
            self.add_type(bare.end(), ty, if bare == whole { ")" } else { "" });
        }
        let is_definition = params
            .first()
            .is_some_and(|it| self.map.pat_with_parentheses(*it).start() == head.start());
        if is_definition && result.is_none() && rest != "_" {
            self.add_type(end, &rest, "");
        }
    }

    fn captures(&mut self, function: ExprId) {
        let (db, phrase, range) = (self.db, self.phrase, self.map.expr(function));
        let head = match self.body[function] {
            Expr::Fun { body, .. } => {
                TextRange::empty(self.map.expr_with_parentheses(body).start())
            }
            _ => TextRange::at(range.start(), 1.into()),
        };
        if !self.visit(head.cover_offset(range.start())) {
            return;
        }
        let captured = captures(db, phrase, function);
        let names: Vec<_> =
            captured.take(MAX_LABEL_LENGTH).map(|it| standalone(it.name(db))).collect();
        // It goes after the `->`, the `=` or the keyword.
        if !names.is_empty()
            && let Some(token) = Token::before(db, head.end() + self.start)
        {
            let label = format!("{{captures {}}}", one_line(&names.join(", "), MAX_LABEL_LENGTH));
            self.hints.push(Hint { offset: token.range.end(), label, kind: HintKind::Captures });
        }
    }

    fn lacks_type(&self, pat: PatId) -> bool {
        matches!(self.body[pat], Pat::Var(_) | Pat::Tuple(_))
    }

    /// Whether to look at the place `range`, which then counts as looked at.
    fn visit(&mut self, range: TextRange) -> bool {
        let is_wanted =
            self.places_left > 0 && (range + self.start).intersect(self.range).is_some();
        self.places_left -= usize::from(is_wanted);
        is_wanted
    }

    fn add_type(&mut self, offset: TextSize, ty: &str, closer: &str) {
        self.add(offset, format!(": {}{closer}", one_line(ty, MAX_LABEL_LENGTH)), HintKind::Type);
    }

    fn add(&mut self, offset: TextSize, label: String, kind: HintKind) {
        self.hints.push(Hint { offset: offset + self.start, label, kind });
    }
}

#[cfg(test)]
mod tests;
