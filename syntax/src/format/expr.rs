//! The layout of calls, operators, brackets and collections, in expressions and in patterns.

use pretty::DocAllocator;

use super::control::is_block;
use super::printer::{Doc, Printer, parts};
use crate::SyntaxKind::*;
use crate::operator::Precedence;
use crate::{SyntaxElement, SyntaxNode};

/// How many characters make an operand too long to have another after it on a broken line.
const BULKY: usize = 36;

impl<'a> Printer<'a> {
    pub(super) fn application(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let [callee, arguments @ ..] = all else { return self.arena.nil() };
        let head = self.part(callee);
        // A function that comes last opens on the line of the call.
        if let [others @ .., last] = arguments
            && !others.iter().any(is_bulky)
            && !self.comments.are_between(callee, last)
            && let Some([opener, function, closer]) = last.as_node().map(parts).as_deref()
            && let Some(function) = function.as_node().filter(|it| it.kind() == FUN_EXPR)
            && opener.kind() == L_PAREN
        {
            let head = head + self.filled(others).nest(2) + " " + self.part(opener);
            return (head + self.function(&parts(function), 4) + self.part(closer)).group();
        }
        (head + self.filled(arguments).nest(2)).group()
    }

    /// Each after a space, or on a new line when it does not fit or follows a bulky one.
    pub(super) fn filled(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let mut doc = self.arena.nil();
        for (index, part) in all.iter().enumerate() {
            let previous = index.checked_sub(1).map(|it| &all[it]);
            let is_apart =
                previous.is_some_and(is_bulky) || is_bulky(part) || self.starts_after_comment(part);
            doc += self.after_line(is_apart, part, |this| this.part(part));
        }
        doc
    }

    /// If `is_apart`, the line breaks with the group around it, and otherwise only when it is full.
    fn after_line(
        &mut self,
        is_apart: bool,
        last: &SyntaxElement,
        layout: impl FnOnce(&mut Self) -> Doc<'a>,
    ) -> Doc<'a> {
        let after = self.trailing(last);
        let doc = self.arena.line() + layout(self);
        (if is_apart { doc } else { doc.group() }) + after
    }

    /// A chain of operators of one precedence, which breaks before them.
    pub(super) fn operation(&mut self, node: &SyntaxNode) -> Doc<'a> {
        let all = chain(node);
        let [first, rest @ ..] = &all[..] else { return self.arena.nil() };
        let mut doc = self.part(first);
        for (index, pair) in rest.chunks_exact(2).enumerate() {
            let (previous, operator, operand) = (&all[2 * index], &pair[0], &pair[1]);
            let text = operator.as_token().map_or("", |it| it.text());
            if matches!(text, ":=" | "<-") {
                doc = doc + " " + self.part(operator) + self.indented(operand, 2);
                continue;
            }
            let is_apart = matches!(text, "|" | "|>" | "&&" | "||" | ">>=")
                || is_bulky(previous)
                || self.starts_after_comment(operator);
            let indent = if operand.kind() == FUN_EXPR { 0 } else { text.len() as isize + 1 };
            doc += self.after_line(is_apart, operand, |this| {
                this.part(operator) + " " + this.part(operand).nest(indent)
            });
        }
        doc.group()
    }

    pub(super) fn prefix(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let is_symbol = |it: char| "!~?+-".contains(it);
        let would_merge = all.last().and_then(|it| self.first_char(it)).is_some_and(is_symbol);
        if would_merge { self.spaced(all) } else { self.tight(all) }
    }

    pub(super) fn tuple(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let mut doc = self.arena.nil();
        for pair in all.chunks(2) {
            doc = doc + self.tight(pair) + (pair.len() == 2).then(|| self.arena.line());
        }
        doc.align().group()
    }

    pub(super) fn parenthesised(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let [opener, inside @ .., closer] = all else { return self.tight(all) };
        match inside {
            [] if opener.kind() == BEGIN_KW => self.spaced(all),
            [inner] if opener.kind() == BEGIN_KW => {
                let doc = self.part(opener) + self.indented(inner, 2);
                (doc + self.arena.line() + self.part(closer)).align().group()
            }
            [inner] if matches!(inner.kind(), LIST_EXPR | ARRAY_EXPR | RECORD_EXPR) => {
                self.tight(all)
            }
            [inner] if matches!(inner.kind(), FUN_EXPR | FUNCTION_EXPR) => {
                let indent = if inner.kind() == FUN_EXPR { 0 } else { 2 };
                self.tight(all).nest(indent).align()
            }
            _ => self.part(opener) + self.spaced(inside).align() + self.part(closer),
        }
    }

    /// A list, an array or a record: on one line, or with an element and its `;` on each.
    pub(super) fn collection(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let [opener, inside @ .., closer] = all else { return self.tight(all) };
        if inside.is_empty() {
            return self.tight(all);
        }
        let opener_doc = self.part(opener);
        let is_plain = |it: &SyntaxElement| {
            matches!(it.kind(), LITERAL | PATH_EXPR | PREFIX_EXPR | SEMI) && !is_bulky(it)
        };
        let is_filled = inside.iter().all(is_plain) && !self.comments.are_between(opener, closer);
        let base = inside.iter().position(|it| it.kind() == WITH_KW).map_or(0, |it| it + 1);
        let (base, elements) = inside.split_at(base);
        let mut doc = self.arena.line();
        if !base.is_empty() {
            doc = doc + self.spaced(base) + self.arena.line();
        }
        let mut pairs = elements.chunks(2).peekable();
        while let Some([element, semicolon @ ..]) = pairs.next() {
            if pairs.peek().is_some() {
                let line = if is_filled { self.arena.softline() } else { self.arena.line() };
                doc = doc + self.part(element) + self.tight(semicolon) + line;
                continue;
            }
            let remark = self.trailing(element);
            // After a `let` or a `fun`, a `;` would become a part of it.
            let is_open = element.as_node().is_some_and(ends_open);
            doc = doc
                + self.part(element)
                + (!is_open).then(|| self.arena.text(";").flat_alt(""))
                + remark;
            for semicolon in semicolon {
                doc += self.optional(semicolon);
            }
        }
        doc += self.comments_on_own_lines(closer);
        (opener_doc + doc.nest(2) + self.arena.line() + self.part(closer)).group()
    }
}

/// The operands and operators of `node`, and of those under it that have the same precedence.
fn chain(node: &SyntaxNode) -> Vec<SyntaxElement> {
    let level = |node: &SyntaxNode| {
        let operator = parts(node).into_iter().find_map(|it| it.into_token());
        (node.kind(), operator.and_then(|it| Precedence::of_infix(it.text())))
    };
    let own = level(node);
    let (mut flat, mut pending) = (Vec::new(), vec![SyntaxElement::Node(node.clone())]);
    while let Some(part) = pending.pop() {
        match part.as_node().filter(|it| it.kind() == own.0 && level(it) == own) {
            Some(link) => pending.extend(parts(link).into_iter().rev()),
            None => flat.push(part),
        }
    }
    flat
}

/// Judged by its tokens alone, so that formatting does not change the answer.
fn is_bulky(part: &SyntaxElement) -> bool {
    let Some(node) = part.as_node() else { return false };
    let mut length = 0;
    node.descendants_with_tokens().any(|it| {
        length += it.as_token().filter(|it| !it.kind().is_trivia()).map_or(0, |it| it.text().len());
        length > BULKY || matches!(it.kind(), FUN_EXPR | FUNCTION_EXPR) || is_block(&it)
    })
}

/// Whether it ends in a construct that takes all that follows.
fn ends_open(node: &SyntaxNode) -> bool {
    let last_part = |it: &SyntaxNode| it.last_child_or_token()?.into_node();
    std::iter::successors(Some(node.clone()), last_part)
        .any(|it| matches!(it.kind(), FUN_EXPR | CASE | BINDING) || is_block(&it.into()))
}
