//! The layout of expressions that start with a keyword, and of sequences.

use pretty::DocAllocator;

use super::printer::{Doc, Printer, parts};
use crate::SyntaxKind::*;
use crate::{SyntaxElement, SyntaxNode};

impl<'a> Printer<'a> {
    /// A chain of `let … in` and `;`, one step to a line.
    pub(super) fn steps(&mut self, node: &SyntaxNode) -> Doc<'a> {
        let (mut doc, mut all) = (self.arena.nil(), parts(node));
        loop {
            let last = match &all[..] {
                [keyword, clause @ .., closer, body] if keyword.kind() == LET_KW => {
                    doc += match clause[0].kind() {
                        OPEN_KW => {
                            self.part(keyword) + " " + self.open(clause) + " " + self.part(closer)
                        }
                        _ => self.definitions(&all[..all.len() - 2], Some(closer)),
                    };
                    body
                }
                _ => {
                    let mut pairs = all.chunks_exact(2);
                    for (index, pair) in pairs.by_ref().enumerate() {
                        doc = doc + (index > 0).then(|| self.new_line(&pair[0])) + self.tight(pair);
                    }
                    let [last] = pairs.remainder() else { return doc };
                    last
                }
            };
            doc = doc + self.new_line(last) + self.leading(last);
            match last.as_node().filter(|it| is_steps(it)) {
                Some(next) => all = parts(next),
                None => return doc + self.part(last),
            }
        }
    }

    /// A chain of `else if`, each starting a line unless all fit on one.
    pub(super) fn conditional(&mut self, node: &SyntaxNode) -> Doc<'a> {
        let (mut doc, mut all) = (self.arena.nil(), parts(node));
        let mut prefix = self.arena.nil();
        while let [keyword, condition, then, branch, rest @ ..] = &all[..] {
            let remark = self.trailing(then);
            doc = doc
                + prefix
                + self.enclosed(keyword, condition, then)
                + self.branch(remark, branch, 2);
            let [otherwise, branch] = rest else { break };
            doc = doc + self.arena.line() + self.leading(otherwise);
            let is_chained =
                branch.kind() == IF_EXPR && !self.comments.are_between(otherwise, branch);
            prefix = self.part(otherwise);
            match branch.as_node().filter(|_| is_chained) {
                Some(next) => (prefix, all) = (prefix + " ", parts(next)),
                None => {
                    doc += self.branch(prefix, branch, 2);
                    break;
                }
            }
        }
        doc.group()
    }

    /// `if … then`, `match … with` and the like, which break on both sides or on neither.
    fn enclosed(
        &mut self,
        opener: &SyntaxElement,
        inner: &SyntaxElement,
        closer: &SyntaxElement,
    ) -> Doc<'a> {
        let after = self.trailing(closer);
        let doc =
            self.part(opener) + self.indented(inner, 2) + self.arena.line() + self.part(closer);
        doc.group() + after
    }

    /// `head body`. The bracket of a body of several lines opens on the line of its head.
    fn branch(&mut self, head: Doc<'a>, body: &SyntaxElement, indent: isize) -> Doc<'a> {
        let after = self.trailing(body);
        let is_commented = self.comments.leading.contains_key(&body.text_range().start());
        let inside =
            body.as_node().filter(|it| it.kind() == PAREN_EXPR && !is_commented).map(parts);
        let body = match inside.as_deref() {
            Some([opener, inner, closer]) if opener.kind() == BEGIN_KW => {
                let block = self.part(opener) + self.indented(inner, indent);
                self.arena.text(" ")
                    + block
                    + (self.arena.line() + self.part(closer)).nest(indent - 2)
            }
            Some([opener, inner, closer]) if is_block(inner) => {
                let opener = self.arena.text(" ") + self.part(opener);
                opener + (self.arena.line_() + self.part(inner) + self.part(closer)).nest(indent)
            }
            _ => self.indented(body, indent),
        };
        (head + body).group() + after
    }

    /// `match`, `try` and `function`.
    pub(super) fn matching(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let (head, cases) = match all {
            [keyword, cases @ ..] if keyword.kind() == FUNCTION_KW => (self.part(keyword), cases),
            [keyword, body, with, .., case]
                if keyword.kind() == TRY_KW
                    && is_single(&all[3..])
                    && !self.comments.are_between(with, case) =>
            {
                let keyword = self.part(keyword);
                let body = self.branch(keyword, body, 2);
                let with = self.part(with) + " ";
                let handler = self.enter(case, |this| this.case(case, 2));
                return (body + self.arena.line() + with + handler).group();
            }
            [keyword, subject, with, cases @ ..] => (self.enclosed(keyword, subject, with), cases),
            _ => return self.spaced(all),
        };
        (head + self.alternatives(cases, true)).group()
    }

    /// Cases or constructors, each after a `|` on a line of its own. Those that their author
    /// wrote on one line stay there if they fit.
    pub(super) fn alternatives(&mut self, all: &[SyntaxElement], are_cases: bool) -> Doc<'a> {
        let is_tall = all.iter().skip(usize::from(is_single(all))).any(|it| self.starts_line(it));
        let mut doc = self.breaking_if(is_tall);
        for (index, alternative) in all.split_inclusive(|it| it.kind() != PIPE).enumerate() {
            let [bar @ .., item] = alternative else { continue };
            let first = &alternative[0];
            doc += if index > 0 && is_tall { self.new_line(first) } else { self.arena.line() };
            doc += self.leading(first);
            doc +=
                if index == 0 { self.arena.text("| ").flat_alt("") } else { self.arena.text("| ") };
            // A comment after the bar is about the alternative.
            bar.iter().for_each(|bar| self.comments.move_past(bar, item));
            doc += match are_cases {
                true => self.enter(item, |this| this.case(item, 4)),
                false => self.part(item),
            };
        }
        doc
    }

    fn case(&mut self, case: &SyntaxElement, indent: isize) -> Doc<'a> {
        let all = case.as_node().map(parts).unwrap_or_default();
        let [pattern, guard @ .., arrow, body] = &all[..] else { return self.spaced(&all) };
        // The bars of an or-pattern line up with those of the cases.
        let mut head = self.part(pattern).nest(if pattern.kind() == OR_PAT { 0 } else { 2 });
        for guard in guard {
            head += self.indented(guard, 2).group();
        }
        let head = head + " " + self.part(arrow);
        self.branch(head, body, indent)
    }

    /// `fun x -> body` or `λx. body`, for the caller to group.
    pub(super) fn function(&mut self, all: &[SyntaxElement], indent: isize) -> Doc<'a> {
        let (mut doc, mut all) = (self.arena.nil(), all.to_vec());
        while let [keyword, params, annotation @ .., arrow, body] = &all[..] {
            let params = params.as_node().map(parts).unwrap_or_default();
            let (first, others) = params.split_at(usize::from(keyword.kind() == LAMBDA));
            let head = self.part(keyword) + self.tight(first) + self.filled(others).nest(2);
            doc = doc + head.group() + self.each_after_space(annotation);
            doc = doc + if arrow.kind() == DOT { "" } else { " " } + self.part(arrow);
            match body.as_node().filter(|it| it.kind() == FUN_EXPR) {
                Some(curried) => (doc, all) = (doc + self.arena.softline(), parts(curried)),
                None => return (doc + self.indented(body, 0)).nest(indent),
            }
        }
        doc
    }

    /// `while` and `for`.
    pub(super) fn repetition(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let head = match all {
            [keyword, condition, opener, _, _] => self.enclosed(keyword, condition, opener),
            _ => self.spaced(&all[..all.len() - 2]).nest(4),
        };
        let [.., body, done] = all else { return head };
        head + (self.arena.hardline() + self.part(body)).nest(2)
            + self.arena.hardline()
            + self.part(done)
    }
}

fn is_single(alternatives: &[SyntaxElement]) -> bool {
    alternatives.iter().filter(|it| it.kind() != PIPE).nth(1).is_none()
}

fn is_steps(node: &SyntaxNode) -> bool {
    node.kind() == SEQ_EXPR || node.first_child_or_token().is_some_and(|it| it.kind() == LET_KW)
}

/// Whether it usually takes several lines.
pub(super) fn is_block(part: &SyntaxElement) -> bool {
    matches!(part.kind(), MATCH_EXPR | TRY_EXPR) || part.as_node().is_some_and(is_steps)
}
