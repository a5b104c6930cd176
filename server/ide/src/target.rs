//! The expression or variable that the user is pointing at.

use eval::{Node, Place};
use hir::{ApplyStyle, Body, Database, Expr, ExprId, Pat, Phrase};
use syntax::{SyntaxKind, TextRange, TextSize};

#[derive(Clone, Copy)]
pub(crate) struct Target {
    /// An expression, or the first pattern that binds a variable.
    pub place: Place,
    /// What was pointed at, in the file.
    pub range: TextRange,
}

impl Target {
    /// The smallest one over the character at `offset`. An operator stands for its operation, and
    /// the space in `f x` for the call. Anywhere else, a cursor just after a word means that word.
    pub fn at(db: &Database, offset: TextSize) -> Option<Target> {
        let kind_at = |offset: TextSize| {
            let (phrase, start) = db.phrase_at(offset);
            Some(syntax::token_at(&phrase.syntax(db).syntax(), offset - start)?.kind())
        };
        let over = |offset| Target::covering(db, TextRange::at(offset, 1.into()));
        let before = || {
            offset.checked_sub(1.into()).filter(|it| kind_at(*it).is_some_and(|it| !it.is_trivia()))
        };
        match kind_at(offset) {
            Some(SyntaxKind::COMMENT) => None,
            Some(SyntaxKind::WHITESPACE | SyntaxKind::SEMI_SEMI) | None => {
                over(offset).filter(|target| target.is_call(db)).or_else(|| over(before()?))
            }
            Some(_) => over(offset),
        }
    }

    /// The smallest one that holds all of `range`.
    pub fn covering(db: &Database, range: TextRange) -> Option<Target> {
        let (phrase, start) = db.phrase_at(range.start());
        let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
        if let Some(pat) = map.pat_covering(range - start)
            && let Pat::Var(binding) = body[pat]
        {
            let place = Place { phrase, node: Node::Pat(body[binding].pat) };
            return Some(Target { place, range: map.pat(pat) + start });
        }
        let expr = map.expr_covering(range - start)?;
        // The arguments of `Node (l, v, r)` are no value of their own.
        let is_constructor = |parent: &ExprId| {
            matches!((&body[*parent], &body[expr]), (Expr::Constructor { .. }, Expr::Tuple(_)))
        };
        let expr = body.ancestors(expr).next().filter(is_constructor).unwrap_or(expr);
        let is_operator = |call: &ExprId| {
            !matches!(body[*call], Expr::Apply { style: ApplyStyle::Juxtaposed, .. })
        };
        Some(Target::of_expr(
            db,
            phrase,
            start,
            call_of(body, expr).filter(is_operator).unwrap_or(expr),
        ))
    }

    fn of_expr(db: &Database, phrase: Phrase, start: TextSize, expr: ExprId) -> Target {
        let range = hir::source_map(db, phrase).expr(expr) + start;
        Target { place: Place { phrase, node: Node::Expr(expr) }, range }
    }

    pub fn ty(&self, db: &Database) -> Option<String> {
        match self.place.node {
            Node::Expr(expr) => types::expr_type(db, self.place.phrase, expr),
            Node::Pat(pat) => types::pat_type(db, self.place.phrase, pat),
        }
    }

    pub fn expr<'db>(&self, db: &'db Database) -> Option<&'db Expr> {
        let Node::Expr(expr) = self.place.node else { return None };
        Some(&hir::body(db, self.place.phrase)[expr])
    }

    fn is_call(&self, db: &Database) -> bool {
        matches!(self.expr(db), Some(Expr::Apply { style: ApplyStyle::Juxtaposed, .. }))
    }
}

/// The application whose callee is `expr`.
pub(crate) fn call_of(body: &Body, expr: ExprId) -> Option<ExprId> {
    body.ancestors(expr)
        .next()
        .filter(|parent| matches!(body[*parent], Expr::Apply { callee, .. } if callee == expr))
}
