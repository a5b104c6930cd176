//! From a phrase's tree to a document, and the pieces that every layout is made of.

use pretty::{Arena, DocAllocator, DocBuilder};

use super::WIDTH;
use super::comments::{Comments, line_breaks};
use crate::SyntaxKind::*;
use crate::{SyntaxElement, SyntaxNode, TextRange, TextSize};

pub(super) type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Deeper code would be all indentation. A chain of `let`, `else if` or one operator is one level.
const MAX_NESTING: usize = 150;

/// Undoes any indentation.
const TO_MARGIN: isize = -(1 << 20);

pub(super) struct Printer<'a> {
    pub arena: &'a Arena<'a>,
    text: &'a str,
    pub comments: Comments,
    depth: usize,
    is_too_deep: bool,
}

/// Lines end in `\n`.
pub(super) fn print(text: &str, phrase: &SyntaxNode) -> Option<String> {
    let arena = Arena::new();
    let mut printer = Printer {
        arena: &arena,
        text,
        comments: Comments::of(phrase),
        depth: 0,
        is_too_deep: false,
    };
    let doc = printer.tight(&parts(phrase));
    let mut printed = String::new();
    if printer.is_too_deep {
        return None;
    }
    doc.render_fmt(WIDTH, &mut printed).ok().map(|()| printed)
}

/// The children, without trivia.
pub(super) fn parts(node: &SyntaxNode) -> Vec<SyntaxElement> {
    node.children_with_tokens().filter(|it| !it.kind().is_trivia()).collect()
}

impl<'a> Printer<'a> {
    pub fn part(&mut self, part: &SyntaxElement) -> Doc<'a> {
        match part {
            SyntaxElement::Node(node) => self.enter(part, |this| this.layout(node)),
            SyntaxElement::Token(token) => {
                self.enter(part, |this| this.verbatim(token.text_range()))
            }
        }
    }

    /// Keeps the comments around `part` outside its layout, so that they do not break it up.
    pub fn enter(
        &mut self,
        part: &SyntaxElement,
        layout: impl FnOnce(&mut Self) -> Doc<'a>,
    ) -> Doc<'a> {
        self.is_too_deep |= self.depth >= MAX_NESTING;
        if self.is_too_deep {
            return self.arena.nil();
        }
        let (before, after) = (self.leading(part), self.trailing(part));
        self.depth += 1;
        let doc = crate::deeper(|| layout(self));
        self.depth -= 1;
        before + doc + after
    }

    pub fn tight(&mut self, parts: &[SyntaxElement]) -> Doc<'a> {
        let arena = self.arena;
        arena.concat(parts.iter().map(|it| self.part(it)))
    }

    pub fn spaced(&mut self, parts: &[SyntaxElement]) -> Doc<'a> {
        let arena = self.arena;
        arena.intersperse(parts.iter().map(|it| self.part(it)), " ")
    }

    /// After a space if it fits, and else on the next line, indented.
    pub fn indented(&mut self, part: &SyntaxElement, indent: isize) -> Doc<'a> {
        (self.arena.line() + self.part(part)).nest(indent)
    }

    /// A token that the layout decides on. Its comments are kept even when it is not.
    pub fn optional(&mut self, token: &SyntaxElement) -> Doc<'a> {
        self.enter(token, |this| this.arena.nil())
    }

    pub fn leading(&mut self, part: &SyntaxElement) -> Doc<'a> {
        let mut doc = self.arena.nil();
        for comment in self.comments.leading.remove(&part.text_range().start()).unwrap_or_default()
        {
            doc = doc
                + self.verbatim(comment.range)
                + match comment.breaks_after {
                    0 => self.arena.text(" "),
                    1 => self.arena.hardline(),
                    _ => self.blank_line(),
                };
        }
        doc
    }

    /// The comments before a closing bracket, which belong with what it closes.
    pub fn comments_on_own_lines(&mut self, closer: &SyntaxElement) -> Doc<'a> {
        let comments = self.comments.leading.remove(&closer.text_range().start());
        let lines =
            comments.iter().flatten().map(|it| self.arena.hardline() + self.verbatim(it.range));
        self.arena.concat(lines)
    }

    pub fn trailing(&mut self, part: &SyntaxElement) -> Doc<'a> {
        let comments = self.comments.trailing.remove(&part.text_range().end()).unwrap_or_default();
        let ends_line = comments.last().is_some_and(|it| it.breaks_after > 0);
        let mut doc = self.arena.nil();
        for comment in comments {
            let text = &self.text[comment.range];
            doc += if ends_line && line_breaks(text) == 0 {
                // A remark at the end of a line may pass the margin, so that it moves no code.
                let text = self.arena.alloc(pretty::Doc::OwnedText(format!(" {text}").into()));
                DocBuilder(self.arena, pretty::Doc::RenderLen(0, text).into())
            } else {
                self.arena.text(" ") + self.verbatim(comment.range)
            };
        }
        doc + self.breaking_if(ends_line)
    }

    fn verbatim(&self, range: TextRange) -> Doc<'a> {
        let mut lines = self.text[range].split("\r\n").flat_map(|it| it.split(['\n', '\r']));
        let first = self.arena.text(lines.next().unwrap_or_default());
        first + self.arena.concat(lines.map(|line| self.arena.hardline() + line)).nest(TO_MARGIN)
    }

    /// A line break is indented as the document after it is, so only the first is at the margin.
    pub fn blank_line(&self) -> Doc<'a> {
        (self.arena.hardline() + self.arena.hardline()).nest(TO_MARGIN)
    }

    /// Nothing, but the groups around it cannot be on one line.
    pub fn breaking_if(&self, is_broken: bool) -> Doc<'a> {
        let nil = self.arena.nil();
        if is_broken { nil.flat_alt(self.arena.hardline()) } else { nil }
    }

    /// A line break before `part`, with a blank line if its author left one.
    pub fn new_line(&self, part: &SyntaxElement) -> Doc<'a> {
        let start = part.text_range().start();
        let comment = self.comments.leading.get(&start).and_then(|it| it.first());
        let breaks = self.breaks_before(comment.map_or(start, |it| it.range.start()));
        if breaks > 1 { self.blank_line() } else { self.arena.hardline() }
    }

    pub fn starts_line(&self, part: &SyntaxElement) -> bool {
        self.breaks_before(part.text_range().start()) > 0
    }

    pub fn starts_after_comment(&self, part: &SyntaxElement) -> bool {
        let before = &self.text[..part.text_range().start().into()];
        self.starts_line(part) && before.trim_end().ends_with("*)")
    }

    fn breaks_before(&self, offset: TextSize) -> usize {
        let before = &self.text[..offset.into()];
        line_breaks(&before[before.trim_end().len()..])
    }

    pub fn first_char(&self, part: &SyntaxElement) -> Option<char> {
        self.text[part.text_range()].chars().next()
    }

    fn layout(&mut self, node: &SyntaxNode) -> Doc<'a> {
        let parts = parts(node);
        match node.kind() {
            LET_ITEM | TYPE_ITEM => self.definitions(&parts, None),
            TYPE_DECL => self.type_declaration(&parts),
            CONSTRUCTOR_DECL => self.constructor_declaration(&parts),
            DIRECTIVE => self.tight(&parts[..2]) + self.each_after_space(&parts[2..]),
            OPEN_ITEM => self.open(&parts),
            ARROW_TYPE | TUPLE_TYPE => self.type_chain(node),
            NAMED_TYPE | TYPE_PARAMS => self.type_arguments(&parts),
            BINDING => self.binding(&parts).group(),
            LET_EXPR | SEQ_EXPR => self.steps(node),
            OPEN_EXPR if parts[0].kind() == LET_KW => self.steps(node),
            IF_EXPR => self.conditional(node),
            MATCH_EXPR | TRY_EXPR | FUNCTION_EXPR => self.matching(&parts),
            FUN_EXPR => self.function(&parts, 2).group(),
            WHILE_EXPR | FOR_EXPR => self.repetition(&parts),
            APPLY_EXPR | CONSTRUCTOR_EXPR | CONSTRUCTOR_PAT | ASSERT_EXPR | LAZY_EXPR => {
                self.application(&parts)
            }
            INFIX_EXPR | CONS_PAT | OR_PAT | ASSIGN_EXPR => self.operation(node),
            PREFIX_EXPR => self.prefix(&parts),
            TUPLE_EXPR | TUPLE_PAT => self.tuple(&parts),
            PAREN_EXPR | PAREN_PAT | PAREN_TYPE => self.parenthesised(&parts),
            LIST_EXPR | ARRAY_EXPR | RECORD_EXPR | LIST_PAT | ARRAY_PAT | RECORD_PAT
            | RECORD_DECL => self.collection(&parts),
            RECORD_FIELD | RECORD_PAT_FIELD => self.field(&parts),
            NAME | PATH => self.name(&parts),
            LITERAL | VAR_TYPE | FIELD_EXPR | INDEX_EXPR | OPEN_EXPR => self.tight(&parts),
            _ => self.spaced(&parts),
        }
    }

    pub fn each_after_space(&mut self, parts: &[SyntaxElement]) -> Doc<'a> {
        let arena = self.arena;
        arena.concat(parts.iter().map(|it| arena.text(" ") + self.part(it)))
    }
}
