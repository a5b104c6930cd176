//! Builds a green tree from the bottom up, and keeps it within [`MAX_DEPTH`].

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::{MAX_DEPTH, SyntaxKind};

type Element = NodeOrToken<GreenNode, GreenToken>;

/// Shares equal tokens among the phrases of one parse.
#[derive(Default)]
pub(crate) struct TokenCache(FxHashMap<Box<str>, GreenToken>);

#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

pub(super) struct Builder<'a> {
    /// Finished elements that have no parent yet, each with its height.
    pending: Vec<(Element, u32)>,
    cache: &'a mut TokenCache,
}

impl<'a> Builder<'a> {
    pub fn new(cache: &'a mut TokenCache) -> Self {
        Builder { pending: Vec::new(), cache }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.pending.len())
    }

    pub fn token(&mut self, kind: SyntaxKind, text: &str) {
        let token = match self.cache.0.get(text) {
            Some(token) if token.kind() == kind.into() => token.clone(),
            _ => {
                let token = GreenToken::new(kind.into(), text);
                self.cache.0.insert(text.into(), token.clone());
                token
            }
        };
        self.pending.push((token.into(), 0));
    }

    /// Wraps the elements since `mark`, leaving out leading trivia. Returns false if the node was
    /// too deep and became a flat error node.
    pub fn node(&mut self, mark: Mark, kind: SyntaxKind) -> bool {
        let is_trivia = |(it, _): &&(Element, u32)| SyntaxKind::from_raw(it.kind().0).is_trivia();
        let start = mark.0 + self.pending[mark.0..].iter().take_while(is_trivia).count();
        let height = self.pending[start..].iter().map(|(_, it)| it + 1).max().unwrap_or(1);
        let children = self.pending.drain(start..).map(|(element, _)| element);
        let node = GreenNode::new(kind.into(), children);
        let fits = height <= MAX_DEPTH;
        self.pending.push(if fits { (node.into(), height) } else { (flatten(node).into(), 1) });
        fits
    }

    pub fn into_root(self, kind: SyntaxKind) -> GreenNode {
        GreenNode::new(kind.into(), self.pending.into_iter().map(|(element, _)| element))
    }
}

fn flatten(node: GreenNode) -> GreenNode {
    let text = crate::SyntaxNode::new_root(node).text().to_string();
    let token = GreenToken::new(SyntaxKind::UNKNOWN.into(), &text);
    GreenNode::new(SyntaxKind::ERROR.into(), [token.into()])
}
