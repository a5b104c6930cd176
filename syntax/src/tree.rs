//! NanoCaml as a rowan language.

use crate::{SyntaxKind, TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NanoCaml {}

impl rowan::Language for NanoCaml {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::from_raw(raw.0)
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<NanoCaml>;
pub type SyntaxToken = rowan::SyntaxToken<NanoCaml>;
pub type SyntaxElement = rowan::SyntaxElement<NanoCaml>;

/// The token that holds the byte at `offset`. Unlike rowan's own search, this does not recurse.
pub fn token_at(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let byte = TextRange::new(offset, offset.checked_add(1.into())?);
    if !root.text_range().contains_range(byte) {
        return None;
    }
    let mut node = root.clone();
    loop {
        let child = node
            .child_or_token_at_range(byte)
            .or_else(|| node.children_with_tokens().find(|it| it.text_range().contains(offset)))?;
        match child {
            rowan::NodeOrToken::Node(child) => node = child,
            rowan::NodeOrToken::Token(token) => return Some(token),
        }
    }
}
