//! The text and layout of the phrase that a diagnostic is about.

use hir::{ApplyStyle, Body, Db, Expr, ExprId, Phrase, SourceMap, Variable};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use syntax::{SyntaxNode, TextRange, TextSize};

use crate::graph::Site;

/// Longer code is not quoted in a message.
const MAX_QUOTED: usize = 40;

pub(crate) struct Source<'a> {
    pub phrase: Phrase,
    pub body: &'a Body,
    pub map: &'a SourceMap,
    pub text: String,
    root: SyntaxNode,
    parents: ArenaMap<ExprId, ExprId>,
    uses: FxHashMap<Variable, usize>,
    line_starts: Vec<usize>,
}

impl<'a> Source<'a> {
    pub fn new(db: &'a dyn Db, phrase: Phrase) -> Self {
        let (body, root) = (hir::body(db, phrase), phrase.syntax(db).syntax());
        let parents =
            body.exprs.iter().flat_map(|(id, _)| body.children(id).map(move |it| (it, id)));
        let text = root.to_string();
        let line_starts = text.match_indices(['\n', '\r']).map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(line_starts).collect();
        let mut uses = FxHashMap::default();
        for expr in body.exprs.values() {
            if let Expr::Var(variable) = expr {
                *uses.entry(*variable).or_default() += 1;
            }
        }
        Source {
            phrase,
            body,
            map: hir::source_map(db, phrase),
            text,
            root,
            parents: parents.collect(),
            uses,
            line_starts,
        }
    }

    /// With the parentheses around it.
    pub fn range(&self, site: Site) -> TextRange {
        match site {
            Site::Expr(expr) => self.whole(expr),
            Site::Pat(pat) => self.map.pat_with_parentheses(pat),
            Site::Type(ty) => self.map.type_ref(ty),
        }
    }

    pub fn whole(&self, expr: ExprId) -> TextRange {
        self.map.expr_with_parentheses(expr)
    }

    pub fn is_bare(&self, expr: ExprId) -> bool {
        self.whole(expr) == self.map.expr(expr)
    }

    pub fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.parents.get(expr).copied()
    }

    /// The expressions around `expr`, from the innermost.
    pub fn ancestors(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        std::iter::successors(self.parent(expr), |it| self.parent(*it))
    }

    /// Whether `expr` is in the text, and was not added by undoing a slip.
    pub fn is_written(&self, expr: ExprId) -> bool {
        (expr.into_raw().into_u32() as usize) < self.body.exprs.len()
    }

    /// How many times the phrase mentions `variable`.
    pub fn uses(&self, variable: Variable) -> usize {
        self.uses.get(&variable).copied().unwrap_or(0)
    }

    /// The application that calls `expr`, with its style and its arguments.
    pub fn call_of(&self, expr: ExprId) -> Option<(ExprId, ApplyStyle, &'a [ExprId])> {
        let call = self.parent(expr)?;
        match &self.body[call] {
            Expr::Apply { callee, arguments, style } if *callee == expr => {
                Some((call, *style, arguments))
            }
            _ => None,
        }
    }

    /// Whether an application in place of `expr` would need parentheses.
    pub fn must_be_atom(&self, expr: ExprId) -> bool {
        self.is_bare(expr)
            && self.parent(expr).is_some_and(|it| self.body[it].takes_as_argument(expr))
    }

    /// The code in `range`, if it is short enough to quote.
    pub fn snippet(&self, range: TextRange) -> Option<&str> {
        let text = &self.text[range];
        (!text.is_empty() && text.len() <= MAX_QUOTED && !text.contains(['\n', '\r', '`']))
            .then_some(text)
    }

    /// The expression in backticks, or else `otherwise`.
    pub fn quote(&self, expr: ExprId, otherwise: &str) -> String {
        self.snippet(self.map.expr(expr)).map_or(otherwise.to_owned(), |it| format!("`{it}`"))
    }

    /// The first token from `offset` on that is not trivia.
    pub fn token_after(&self, mut offset: TextSize) -> TextRange {
        while let Some(token) = syntax::token_at(&self.root, offset) {
            if !token.kind().is_trivia() {
                return token.text_range();
            }
            offset = token.text_range().end();
        }
        TextRange::empty(offset)
    }

    /// What stands on the line before `offset`.
    pub fn line_before(&self, offset: TextSize) -> &str {
        let line = self.line_starts.partition_point(|start| *start <= offset.into()) - 1;
        &self.text[self.line_starts[line]..offset.into()]
    }
}
