//! The column of a token that starts a line, from its place in the tree.
//!
//! Each node has a *base*, the column that its later lines count from. That is its own column if it
//! starts a line or follows a bracket. Otherwise it is the column that it would have on a line of
//! its own, so that code after `let x =` does not drift to the right.

use rustc_hash::FxHashMap;

use super::STEP;
use super::columns::Columns;
use super::items::Item;
use crate::SyntaxKind::{self, *};
use crate::operator::Precedence;
use crate::{SyntaxElement, SyntaxNode, SyntaxToken, TextRange, TextSize, deeper};

pub(super) struct Rules<'a> {
    item: &'a Item,
    /// Where the tree starts in the text.
    start: TextSize,
    /// Each token of code, by where it starts in the text.
    tokens: FxHashMap<TextSize, SyntaxToken>,
    /// A long chain would otherwise be climbed again for each of its lines.
    bases: FxHashMap<(TextRange, SyntaxKind), usize>,
}

impl<'a> Rules<'a> {
    pub fn new(item: &'a Item, tree: SyntaxNode) -> Rules<'a> {
        let start = item.start().unwrap_or_default();
        let tokens = tree.descendants_with_tokens().filter_map(|it| it.into_token());
        let tokens = tokens.map(|token| (token.text_range().start() + start, token)).collect();
        Rules { item, start, tokens, bases: FxHashMap::default() }
    }

    /// The column of the token at `offset`. None if the grammar has no place for it.
    pub fn column(&mut self, columns: &Columns, offset: TextSize) -> Option<usize> {
        let token = self.tokens.get(&offset).cloned();
        if offset == self.start || token.as_ref().is_some_and(|it| it.kind() == SEMI_SEMI) {
            return Some(self.item.margin(columns));
        }
        let mut element = SyntaxElement::Token(token?);
        while let Some(parent) = element.parent().filter(|parent| starts(parent, &element)) {
            element = parent.into();
        }
        if element.kind() == ERROR || element.parent()?.kind() == ERROR {
            return None;
        }
        Some(self.on_own_line(columns, &element))
    }

    /// In text that does not parse, a line follows the one before it.
    pub fn column_or_guess(&mut self, columns: &Columns, offset: TextSize) -> usize {
        if let Some(column) = self.column(columns, offset) {
            return column;
        }
        let index = self.item.tokens.partition_point(|token| token.range.start() < offset);
        let mut before = self.item.tokens[..index].iter().rev().filter(|it| !it.kind.is_trivia());
        let Some(previous) = before.clone().next() else { return self.item.margin(columns) };
        if self.tokens.get(&offset).is_some_and(|token| token.kind() == PIPE)
            && let Some(bar) =
                before.find(|it| it.kind == PIPE && columns.starts_line(it.range.start()))
        {
            return columns.of(bar.range.start());
        }
        let opens_block = is_opener(previous.kind)
            || matches!(previous.kind, EQ | COLON | ARROW | THEN_KW | ELSE_KW | DO_KW | TRY_KW);
        columns.indentation(previous.range.start()) + if opens_block { STEP } else { 0 }
    }

    /// The column of `element` if it starts a line. It is not the first in its parent.
    fn on_own_line(&mut self, columns: &Columns, element: &SyntaxElement) -> usize {
        let Some(parent) = element.parent().filter(|parent| parent.kind() != PHRASE) else {
            return self.item.margin(columns);
        };
        let kind = element.kind();
        let previous = siblings_before(element).next().map_or(EOF, |it| it.kind());
        let base = self.base(columns, &parent);
        match parent.kind() {
            LET_ITEM | LET_EXPR | OPEN_EXPR | TYPE_ITEM | UNSUPPORTED
                if matches!(kind, IN_KW | AND_KW) || is_let_body(element, previous) =>
            {
                base
            }
            BINDING if previous != EQ => base + 2 * STEP,
            PARAMS if parent.parent().is_some_and(|it| it.kind() == BINDING) => base,
            IF_EXPR if matches!(kind, THEN_KW | ELSE_KW) => base,
            WHILE_EXPR | FOR_EXPR if matches!(kind, DO_KW | DONE_KW) => base,
            MATCH_EXPR | TRY_EXPR if kind == WITH_KW => base,
            MATCH_EXPR | TRY_EXPR | FUNCTION_EXPR | VARIANTS if kind == PIPE => {
                self.bar(columns, element)
            }
            MATCH_EXPR | TRY_EXPR | FUNCTION_EXPR if kind == CASE => {
                self.bar(columns, element) + STEP
            }
            CASE if previous == ARROW => self.case_body(columns, &parent),
            OR_PAT if kind == PIPE && is_whole_pattern(&parent) => base.saturating_sub(STEP),
            FUN_EXPR if matches!(previous, ARROW | DOT) => self.inside(columns, &parent),
            SEQ_EXPR => self.like_earlier(columns, element).unwrap_or(base),
            INFIX_EXPR if is_assignment(&parent) => base + STEP,
            INFIX_EXPR | TUPLE_EXPR | TUPLE_PAT | CONS_PAT | OR_PAT | ALIAS_PAT | TUPLE_TYPE
            | ARROW_TYPE => base,
            _ if parent.first_child_or_token().is_some_and(|it| is_opener(it.kind())) => {
                self.in_brackets(columns, &parent, element)
            }
            _ => base + STEP,
        }
    }

    fn base(&mut self, columns: &Columns, node: &SyntaxNode) -> usize {
        let key = (node.text_range(), node.kind());
        if let Some(base) = self.bases.get(&key) {
            return *base;
        }
        let base = deeper(|| self.find_base(columns, node));
        self.bases.insert(key, base);
        base
    }

    fn find_base(&mut self, columns: &Columns, node: &SyntaxNode) -> usize {
        let element = SyntaxElement::Node(node.clone());
        let Some(parent) = node.parent() else { return self.column_of(columns, &element) };
        if self.starts_line(columns, &element) {
            return self.column_of(columns, &element);
        }
        let Some(previous) = siblings_before(&element).next() else {
            return self.base(columns, &parent);
        };
        match (previous.kind(), node.kind()) {
            (_, BINDING | TYPE_DECL) | (ELSE_KW, IF_EXPR) | (ARROW, ARROW_TYPE) => {
                self.base(columns, &parent)
            }
            (ARROW | DOT, FUN_EXPR) if parent.kind() == FUN_EXPR => self.base(columns, &parent),
            (PIPE, _) if self.starts_line(columns, &previous) => self.column_of(columns, &element),
            (WITH_KW, CASE) => self.base(columns, &parent),
            (L_PAREN, FUN_EXPR | FUNCTION_EXPR) => self.base(columns, &parent),
            (L_PAREN, LIST_EXPR | ARRAY_EXPR | RECORD_EXPR) => self.base(columns, &parent),
            (L_PAREN | L_BRACKET | L_ARRAY | L_BRACE | IF_KW | WHILE_KW | WHEN_KW | COLON, _) => {
                self.column_of(columns, &element)
            }
            _ if parent.kind() == INFIX_EXPR && !is_assignment(&parent) => {
                let is_chained = node.kind() == FUN_EXPR || precedence(node) == precedence(&parent);
                let operator = usize::from(previous.text_range().len()) + " ".len();
                self.base(columns, &parent) + if is_chained { 0 } else { operator }
            }
            (COLON_COLON, CONS_PAT) => self.base(columns, &parent),
            _ => self.on_own_line(columns, &element),
        }
    }

    /// The column of what `node` holds, when its head ends a line. After `let f =`, the base is
    /// indented already, so that a `fun` or a bracket there adds nothing.
    fn inside(&mut self, columns: &Columns, node: &SyntaxNode) -> usize {
        let base = self.base(columns, node);
        if self.hangs(columns, node) { base } else { base + STEP }
    }

    fn hangs(&self, columns: &Columns, node: &SyntaxNode) -> bool {
        let mut element = SyntaxElement::Node(node.clone());
        while let Some(parent) = element.parent().filter(|_| !self.starts_line(columns, &element)) {
            match siblings_before(&element).next().map(|it| it.kind()) {
                None => {}
                Some(ARROW | DOT) if parent.kind() == FUN_EXPR => {}
                Some(IN_KW | SEMI | COMMA | L_PAREN | L_BRACKET | L_ARRAY | L_BRACE) => {
                    return false;
                }
                Some(_) => return parent.kind() != INFIX_EXPR || is_assignment(&parent),
            }
            element = parent.into();
        }
        false
    }

    fn in_brackets(
        &mut self,
        columns: &Columns,
        brackets: &SyntaxNode,
        element: &SyntaxElement,
    ) -> usize {
        let inside = self.inside(columns, brackets);
        let first = brackets.children().next().map(SyntaxElement::Node);
        let is_record_update =
            siblings_before(element).next().is_some_and(|it| it.kind() == WITH_KW);
        let aligned = first.filter(|first| first != element && !self.starts_line(columns, first));
        match (aligned, element.kind()) {
            (Some(_), SEMI | R_BRACKET | R_ARRAY | R_BRACE) => {
                self.column_of(columns, &brackets.clone().into())
            }
            (_, kind) if kind == SEMI || closes_block(kind) => inside.saturating_sub(STEP),
            _ if is_record_update => inside,
            (Some(first), _) => {
                self.like_earlier(columns, element).unwrap_or(self.column_of(columns, &first))
            }
            (None, _) => self.like_earlier(columns, element).unwrap_or(inside),
        }
    }

    /// The column of the bars between cases or constructors, for one of them or of the bars.
    fn bar(&mut self, columns: &Columns, element: &SyntaxElement) -> usize {
        let is_bar = |it: &SyntaxElement| it.kind() == PIPE && self.starts_line(columns, it);
        if let Some(bar) = siblings_before(element).find(is_bar) {
            return self.column_of(columns, &bar);
        }
        let Some(parent) = element.parent() else { return 0 };
        let first = parent.children().find(|it| matches!(it.kind(), CASE | CONSTRUCTOR_DECL));
        let first = first.map(SyntaxElement::Node).filter(|first| {
            first.text_range().start() < element.text_range().start()
                && (parent.kind() == VARIANTS || self.starts_line(columns, first))
        });
        match (first, parent.parent()) {
            (Some(first), _) => self.column_of(columns, &first).saturating_sub(STEP),
            (None, Some(outer)) if parent.kind() == FUNCTION_EXPR && outer.kind() == PAREN_EXPR => {
                self.inside(columns, &parent)
            }
            (None, _) => self.base(columns, &parent),
        }
    }

    /// The user's own depth is kept, if an earlier case shows it.
    fn case_body(&mut self, columns: &Columns, case: &SyntaxNode) -> usize {
        let earlier = siblings_before(&case.clone().into()).filter_map(|it| it.into_node());
        let mut bodies = earlier.filter(|it| it.kind() == CASE).filter_map(|it| it.last_child());
        match bodies.find(|body| self.starts_line(columns, &body.clone().into())) {
            Some(body) => self.column_of(columns, &body.into()),
            None => self.base(columns, case) + STEP,
        }
    }

    /// The column of the nearest earlier statement or element that starts a line.
    fn like_earlier(&self, columns: &Columns, element: &SyntaxElement) -> Option<usize> {
        let mut earlier = siblings_before(element).filter(|it| it.as_node().is_some());
        let model = earlier.find(|it| self.starts_line(columns, it))?;
        Some(self.column_of(columns, &model))
    }

    fn column_of(&self, columns: &Columns, element: &SyntaxElement) -> usize {
        self.offset(columns, element).map_or(0, |offset| columns.of(offset))
    }

    fn starts_line(&self, columns: &Columns, element: &SyntaxElement) -> bool {
        self.offset(columns, element).is_some_and(|offset| columns.starts_line(offset))
    }

    /// None for a token that is only expected, and so not in the text.
    fn offset(&self, columns: &Columns, element: &SyntaxElement) -> Option<TextSize> {
        let offset = element.text_range().start() + self.start;
        columns.text.is_char_boundary(offset.into()).then_some(offset)
    }
}

pub(super) fn closes_block(kind: SyntaxKind) -> bool {
    matches!(kind, R_PAREN | R_BRACKET | R_ARRAY | R_BRACE | END_KW | DONE_KW)
}

fn is_opener(kind: SyntaxKind) -> bool {
    matches!(kind, L_PAREN | L_BRACKET | L_ARRAY | L_BRACE | BEGIN_KW)
}

/// The body stays under its `let` even if the `in` was forgotten.
fn is_let_body(element: &SyntaxElement, previous: SyntaxKind) -> bool {
    element.as_node().is_some() && matches!(previous, IN_KW | BINDING)
}

fn is_whole_pattern(pattern: &SyntaxNode) -> bool {
    let mut outer = pattern.ancestors().skip_while(|it| it.kind() == OR_PAT).take(1);
    outer.any(|it| it.kind() == CASE)
}

fn precedence(node: &SyntaxNode) -> Option<Precedence> {
    if node.kind() != INFIX_EXPR {
        return None;
    }
    let mut tokens = node.children_with_tokens().filter_map(|it| it.into_token());
    Precedence::of_infix(tokens.find(|token| !token.kind().is_trivia())?.text())
}

fn is_assignment(node: &SyntaxNode) -> bool {
    precedence(node) == Some(Precedence::Assignment)
}

fn starts(parent: &SyntaxNode, element: &SyntaxElement) -> bool {
    parent.text_range().start() == element.text_range().start()
}

/// From the nearest, without trivia and what is missing.
fn siblings_before(element: &SyntaxElement) -> impl Iterator<Item = SyntaxElement> + use<> {
    std::iter::successors(element.prev_sibling_or_token(), |it| it.prev_sibling_or_token())
        .filter(|it| !it.kind().is_trivia() && !it.text_range().is_empty())
}
