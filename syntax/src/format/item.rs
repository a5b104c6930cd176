//! The layout of definitions and types.

use pretty::DocAllocator;

use super::printer::{Doc, Printer, parts};
use crate::SyntaxKind::*;
use crate::{SyntaxElement, SyntaxNode};

impl<'a> Printer<'a> {
    /// `let … and …` or `type … and …`. A local one has its `in`.
    pub(super) fn definitions(
        &mut self,
        all: &[SyntaxElement],
        closer: Option<&SyntaxElement>,
    ) -> Doc<'a> {
        let after = closer.map(|it| self.trailing(it));
        let mut doc = self.arena.nil();
        let mut definitions = all.split_inclusive(|it| it.as_node().is_some()).peekable();
        while let Some([keywords @ .., definition]) = definitions.next() {
            if keywords[0].kind() == AND_KW {
                doc += self.new_line(&keywords[0]);
            }
            doc += self.leading(&keywords[0]);
            let closer = closer.filter(|_| definitions.peek().is_none());
            let remark = closer.is_none().then(|| self.trailing(definition));
            let mut one = self.spaced(keywords) + " ";
            one += match definition.as_node().filter(|it| it.kind() == BINDING) {
                Some(binding) => self.enter(definition, |this| this.binding(&parts(binding))),
                None => self.part(definition),
            };
            if let Some(closer) = closer {
                one = one + self.arena.line() + self.part(closer);
            }
            doc = doc + one.group() + remark;
        }
        doc + after
    }

    /// The caller groups it, so that `in` goes on a line of its own when the value does.
    pub(super) fn binding(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let [name, middle @ .., equals, value] = all else { return self.spaced(all) };
        let mut head = self.part(name);
        for part in middle {
            head += match part.as_node().filter(|it| it.kind() == PARAMS) {
                Some(params) => self.filled(&parts(params)).nest(4),
                None => self.indented(part, 4).group(),
            };
        }
        head.group() + " " + self.part(equals) + self.value(value)
    }

    /// What follows `=`. A function starts on the same line.
    fn value(&mut self, value: &SyntaxElement) -> Doc<'a> {
        let is_commented = self.comments.leading.contains_key(&value.text_range().start());
        match value.as_node().filter(|_| !is_commented) {
            Some(node) if node.kind() == FUNCTION_EXPR => {
                self.arena.text(" ") + self.part(value).nest(2)
            }
            Some(node) if node.kind() == FUN_EXPR => {
                self.arena.text(" ") + self.enter(value, |this| this.function(&parts(node), 2))
            }
            _ => self.indented(value, 2),
        }
    }

    pub(super) fn field(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        match all {
            [head @ .., equals, value] if equals.kind() == EQ => {
                (self.spaced(head) + " " + self.part(equals) + self.value(value)).group()
            }
            _ => self.spaced(all),
        }
    }

    pub(super) fn open(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let (keyword, module) = all.split_at(all.len() - 1);
        self.tight(keyword) + self.each_after_space(module)
    }

    /// An operator has spaces inside its parentheses, without which `( * )` would be a comment.
    pub(super) fn name(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let operator = all.iter().position(|it| it.kind() == L_PAREN).unwrap_or(all.len());
        self.tight(&all[..operator]) + self.spaced(&all[operator..])
    }

    pub(super) fn type_declaration(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let [head @ .., last] = all else { return self.arena.nil() };
        match last.as_node().filter(|_| head.last().is_some_and(|it| it.kind() == EQ)) {
            // The `|` of a type with no constructors is no mere layout.
            Some(empty) if empty.kind() == VARIANTS && empty.first_child().is_none() => {
                self.spaced(head) + " " + self.tight(&parts(empty))
            }
            Some(variants) if variants.kind() == VARIANTS => {
                let head = self.spaced(head);
                (head + self.alternatives(&parts(variants), false).nest(2)).group()
            }
            Some(record) if record.kind() != RECORD_DECL => {
                (self.spaced(head) + self.indented(last, 2)).group()
            }
            _ => self.spaced(all),
        }
    }

    pub(super) fn constructor_declaration(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let (head, arguments) = all.split_at(all.len().min(3));
        let mut doc = self.spaced(head);
        for pair in arguments.chunks(2) {
            doc += (self.arena.line() + self.spaced(pair)).nest(4).group();
        }
        doc
    }

    /// `a -> b -> c` breaks after each arrow, and `a * b * c` before each star.
    pub(super) fn type_chain(&mut self, node: &SyntaxNode) -> Doc<'a> {
        let mut all = parts(node);
        while let Some(result) = all.pop_if(|it| it.kind() == ARROW_TYPE) {
            all.extend(result.as_node().into_iter().flat_map(parts));
        }
        let mut doc = self.arena.nil();
        for part in &all {
            doc += match part.kind() {
                ARROW => self.arena.text(" ") + self.part(part) + self.arena.line(),
                STAR => self.arena.line() + self.part(part) + " ",
                _ => self.part(part),
            };
        }
        doc.align().group()
    }

    /// `int list`, `(a, b) t` and `('a, +'b)`.
    pub(super) fn type_arguments(&mut self, all: &[SyntaxElement]) -> Doc<'a> {
        let mut doc = self.arena.nil();
        for (index, part) in all.iter().enumerate() {
            let is_spaced = index > 0 && (part.kind() == PATH || all[index - 1].kind() == COMMA);
            doc = doc + if is_spaced { " " } else { "" } + self.part(part);
        }
        doc
    }
}
