//! What a selection holds that could be extracted: an expression, or a run of statements.
//!
//! ```text
//! a; «b; c»; d        a; «let x = 1 in b x;» d
//! ```

use hir::{Expr, ExprId};
use syntax::{SyntaxKind, TextRange};

use super::Context;
use crate::tokens::Token;

/// Statements that follow one another, with any `let … in` before or between them.
#[derive(Clone, Copy)]
pub(super) struct Statements {
    /// Without the `;` after the last.
    pub range: TextRange,
    /// The sequence or the `let` in which the first stands.
    pub block: ExprId,
    pub last: ExprId,
    /// Whether more of the block follows.
    pub is_followed: bool,
}

impl Context<'_> {
    /// The expression that the selection is, if it can be replaced by another.
    pub(super) fn selected(&self) -> Option<ExprId> {
        let range = self.trimmed(self.range)?;
        let expr = self.map.expr_covering(range.checked_sub(self.start)?)?;
        let is_exact = range.contains_range(self.trimmed(self.bare(expr))?);
        let is_written = match &self.body[expr] {
            Expr::Fun { .. } => self.has_keyword(expr),
            _ => !self.is_operator(expr) && !self.is_pun(expr),
        };
        (is_exact && is_written).then_some(expr)
    }

    pub(super) fn selected_statements(&self) -> Option<Statements> {
        let selection = self.trimmed(self.range)?;
        let block = self.map.expr_covering(selection.checked_sub(self.start)?)?;
        let range = selection.intersect(self.trimmed(self.bare(block))?)?;
        let starts_a_statement = match &self.body[block] {
            Expr::Seq(items) => items.iter().any(|it| self.whole(*it).start() == range.start()),
            Expr::Let { .. } => self.bare(block).start() == range.start(),
            _ => false,
        };
        if !starts_a_statement {
            return None;
        }
        let mut statements = self.statements_of(block);
        statements.retain(|it| self.whole(*it).start() >= range.start());
        let index = statements.iter().position(|it| self.whole(*it).end() >= range.end())?;
        let last = statements[index];
        if statements.len() == 1 || self.trimmed(self.whole(last))?.end() != range.end() {
            return None;
        }
        Some(Statements { range, block, last, is_followed: index + 1 < statements.len() })
    }

    /// As a reader sees them: those after a `let … in` belong to the same block.
    fn statements_of(&self, block: ExprId) -> Vec<ExprId> {
        let mut statements = Vec::new();
        let mut rest = Some(block);
        while let Some(expr) = rest {
            let is_enclosed = expr != block && self.whole(expr) != self.bare(expr);
            rest = match &self.body[expr] {
                sequence @ Expr::Seq(items) if !is_enclosed => {
                    statements.extend(sequence.statements());
                    items.last().copied()
                }
                Expr::Let { body, .. } if !is_enclosed => Some(*body),
                _ => {
                    statements.push(expr);
                    None
                }
            };
        }
        statements
    }

    /// `range` without the comments and the semicolons at its ends. None if that leaves nothing.
    pub(super) fn trimmed(&self, range: TextRange) -> Option<TextRange> {
        let is_code =
            |token: &Token| !matches!(token.kind(), SyntaxKind::SEMI | SyntaxKind::SEMI_SEMI);
        let next = |token: &Token| Token::after(self.db, token.range.end());
        let previous = |token: &Token| Token::before(self.db, token.range.start());
        let first = std::iter::successors(Token::after(self.db, range.start()), next).find(is_code);
        let last =
            std::iter::successors(Token::before(self.db, range.end()), previous).find(is_code);
        let start = first?.range.start().max(range.start());
        let end = last?.range.end().min(range.end());
        (start < end).then(|| TextRange::new(start, end))
    }
}
