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

/// A finished element that has no parent yet.
struct Pending {
    element: Element,
    height: u32,
    /// At least this many elements from here on are trivia. A chain of operators wraps one mark again
    /// and again, and must not count the comments before it each time.
    trivia: u32,
}

/// Longer tokens are seldom written twice, and the cache would hold a second copy of each.
const MAX_SHARED_BYTES: usize = 200;

pub(super) struct Builder<'a> {
    pending: Vec<Pending>,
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
                if text.len() <= MAX_SHARED_BYTES {
                    self.cache.0.insert(text.into(), token.clone());
                }
                token
            }
        };
        self.pending.push(Pending { element: token.into(), height: 0, trivia: 0 });
    }

    /// Wraps the elements since `mark`, leaving out leading trivia. Returns false if the node was
    /// too deep and became a flat error node.
    pub fn node(&mut self, mark: Mark, kind: SyntaxKind) -> bool {
        let start = self.after_trivia(mark.0);
        let height = self.pending[start..].iter().map(|it| it.height + 1).max().unwrap_or(1);
        let node = GreenNode::new(kind.into(), self.pending.drain(start..).map(|it| it.element));
        let fits = height <= MAX_DEPTH;
        let (node, height) = if fits { (node, height) } else { (flatten(node), 1) };
        self.pending.push(Pending { element: node.into(), height, trivia: 0 });
        fits
    }

    fn after_trivia(&mut self, start: usize) -> usize {
        let Some(first) = self.pending.get(start) else { return start };
        let known = start + first.trivia as usize;
        let is_trivia = |it: &&Pending| SyntaxKind::from_raw(it.element.kind().0).is_trivia();
        let end = known + self.pending[known..].iter().take_while(is_trivia).count();
        self.pending[start].trivia = (end - start) as u32;
        end
    }

    pub fn into_root(self, kind: SyntaxKind) -> GreenNode {
        GreenNode::new(kind.into(), self.pending.into_iter().map(|it| it.element))
    }
}

fn flatten(node: GreenNode) -> GreenNode {
    let text = crate::SyntaxNode::new_root(node).text().to_string();
    let token = GreenToken::new(SyntaxKind::UNKNOWN.into(), &text);
    GreenNode::new(SyntaxKind::ERROR.into(), [token.into()])
}
