//! Doc comments.

use hir::{Database, Phrase};
use syntax::SyntaxKind;

use crate::{Block, Inline};

/// The `(** … *)` straight before a phrase, in which `[brackets]` quote code.
pub(crate) fn documentation(db: &Database, phrase: Phrase) -> Option<Block> {
    let leading = phrase.syntax(db).syntax().children_with_tokens().map_while(|it| it.into_token());
    let comment = leading.filter(|it| it.kind() == SyntaxKind::COMMENT).last()?;
    let text = comment.text().strip_prefix("(**")?.strip_suffix("*)")?;
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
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
