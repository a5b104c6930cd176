//! Doc comments: the `(** … *)` straight before a definition, or else straight after it.

use hir::{Database, Db};
use syntax::SyntaxKind::{self, *};
use syntax::{SyntaxNode, SyntaxToken, TextSize};

use crate::symbol::Symbol;
use crate::tokens::line_breaks;
use crate::{Block, Inline};

pub(crate) fn documentation(db: &Database, symbol: &Symbol) -> Option<Block> {
    let phrase = symbol.phrase();
    let module = db.module(phrase.module(db));
    let position = hir::module_scope(db, module).position(phrase)?;
    if module == db.file() {
        // Finding a token costs the tree's depth, and a list of completions asks for many.
        let start = |position: usize| {
            db.parse().starts().get(position).map_or(db.text().len(), |it| (*it).into())
        };
        db.text()[start(position)..start(position + 2)].contains("(**").then_some(())?;
    }
    let root = phrase.syntax(db).syntax();
    let name = syntax::token_at(&root, symbol.binder(db)?.range.start())?;
    let is_boundary = |it: &SyntaxNode| {
        matches!(
            it.kind(),
            BINDING
                | TYPE_DECL
                | CONSTRUCTOR_DECL
                | FIELD_DECL
                | EXTERNAL_ITEM
                | PARAMS
                | CASE
                | FOR_EXPR
        )
    };
    let definition = name
        .parent_ancestors()
        .find(is_boundary)
        .filter(|it| !matches!(it.kind(), PARAMS | CASE | FOR_EXPR))?;
    let range = definition.text_range();

    let next = module.phrases(db).get(position + 1).map(|it| it.syntax(db).syntax());
    let following =
        forwards(&root, range.end()).chain(next.iter().flat_map(|it| forwards(it, 0.into())));
    let is_member = matches!(definition.kind(), CONSTRUCTOR_DECL | FIELD_DECL);
    let before = before(backwards(&root, range.start()), position == 0);
    paragraph(before.or_else(|| after(following, is_member))?.text())
}

/// A comment at the end of another definition's line is about that one.
fn before(tokens: impl Iterator<Item = SyntaxToken>, starts_file: bool) -> Option<SyntaxToken> {
    const OPENERS: &[SyntaxKind] =
        &[LET_KW, REC_KW, AND_KW, TYPE_KW, NONREC_KW, EXCEPTION_KW, PIPE, ATTRIBUTE];
    let mut tokens = tokens.skip_while(|it| OPENERS.contains(&it.kind()) || is_small_gap(it));
    let comment = tokens.next().filter(is_doc_comment)?;
    let starts_line = tokens.next().map_or(starts_file, |it| {
        line_breaks(it.text()) > 0 || starts_file && it.text_range().start() == 0.into()
    });
    starts_line.then_some(comment)
}

/// A comment on a line of its own, straight above another definition, is about that one.
fn after(tokens: impl Iterator<Item = SyntaxToken>, is_member: bool) -> Option<SyntaxToken> {
    let (mut tokens, mut is_on_own_line) = (tokens.peekable(), false);
    while let Some(gap) =
        tokens.next_if(|it| matches!(it.kind(), SEMI | SEMI_SEMI) || is_small_gap(it))
    {
        is_on_own_line |= line_breaks(gap.text()) > 0;
    }
    let comment = tokens.next().filter(is_doc_comment)?;
    let next = tokens.find(|it| !is_small_gap(it));
    let stands_free =
        next.is_none_or(|it| it.kind().is_trivia() || is_member && it.kind() == R_BRACE);
    (!is_on_own_line || stands_free).then_some(comment)
}

fn forwards(root: &SyntaxNode, offset: TextSize) -> impl Iterator<Item = SyntaxToken> {
    std::iter::successors(syntax::token_at(root, offset), |it| {
        syntax::token_at(root, it.text_range().end())
    })
}

fn backwards(root: &SyntaxNode, offset: TextSize) -> impl Iterator<Item = SyntaxToken> {
    let previous = |offset: TextSize| syntax::token_at(root, offset.checked_sub(1.into())?);
    std::iter::successors(previous(offset), move |it| previous(it.text_range().start()))
}

fn is_small_gap(token: &SyntaxToken) -> bool {
    token.kind() == WHITESPACE && line_breaks(token.text()) < 2
}

fn is_doc_comment(token: &SyntaxToken) -> bool {
    token.kind() == COMMENT && token.text().starts_with("(**")
}

/// In a doc comment, `[brackets]` quote code.
fn paragraph(comment: &str) -> Option<Block> {
    let text = comment.strip_prefix("(**")?.strip_suffix("*)")?;
    let words = text.split(|it: char| it.is_whitespace() || it.is_control());
    let text = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    if text.is_empty() || text.starts_with('*') {
        return None;
    }

    let (mut inlines, mut piece, mut depth) = (Vec::new(), String::new(), 0usize);
    for character in text.chars() {
        match (character, depth) {
            ('[', 0) => inlines.push(Inline::Text(std::mem::take(&mut piece))),
            (']', 1) => inlines.push(Inline::Code(std::mem::take(&mut piece))),
            _ => piece.push(character),
        }
        depth =
            (depth + usize::from(character == '[')).saturating_sub(usize::from(character == ']'));
    }
    inlines.push(Inline::Text(piece));
    Some(Block::Paragraph(inlines))
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;
    use crate::symbol::Symbol;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        let fixture = Fixture::new(text);
        let symbol = Symbol::at(&fixture.db, fixture.offset()).unwrap();
        let found = super::documentation(&fixture.db, &symbol);
        assert_eq!(found.map(|it| it.plain_text()).unwrap_or_default(), expected);
    }

    #[test]
    fn a_comment_may_stand_before_or_after() {
        check("(** One [a]. *)\nlet $0a = 1", "One a.");
        check("let $0a = 1 (** One. *)\nlet b = 2", "One.");
        check("let $0a = 1;;\n(** One. *)\n\nlet b = 2", "One.");
        check("let rec a = 1\n(** Two. *)\nand $0b = 2", "Two.");
        check("let f =\n  (** Local. *)\n  let g = 1 in $0g +", "Local.");
        check("type t =\n | A (** First. *)\n | $0B (** Second. *)", "Second.");
        check("type t = {\n $0x : int; (** Across. *)\n y : int }", "Across.");
    }

    #[test]
    fn control_characters_are_left_out() {
        check("(** A \u{1b}c [b\u{9b}c]. *)\nlet $0a = 1", "A c b c.");
    }

    #[test]
    fn a_comment_belongs_to_one_definition() {
        check("let a = 1 (** One. *)\nlet $0b = 2", "");
        check("let $0a = 1\n(** Two. *)\nlet b = 2", "");
        check("(** The file. *)\n\nlet $0a = 1", "");
        check("(** A function. *)\nlet f $0x = x", "");
    }
}
