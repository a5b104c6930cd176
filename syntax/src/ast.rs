//! A typed view of the tree. Any part can be absent, since the tree may be half typed.

mod expr;
mod item;
mod pattern;
mod types;

pub use expr::*;
pub use item::*;
pub use pattern::*;
pub use rowan::ast::{AstChildren, AstNode};
pub use types::*;

use rowan::ast::support::{child, children, token};

use crate::SyntaxKind::{self, *};
use crate::{NanoCaml, SyntaxNode, SyntaxToken};

/// Declares node types. An accessor is `name: one T`, `nth(i) T`, `last T`, `many T`, `token K` or `has K`.
macro_rules! nodes {
    ($($(#[$doc:meta])* $name:ident = $kind:ident {
        $($method:ident: $how:ident $(($index:literal))? $what:ident),* $(,)?
    })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(SyntaxNode);

        impl AstNode for $name {
            type Language = NanoCaml;
            fn can_cast(kind: SyntaxKind) -> bool { kind == $kind }
            fn cast(node: SyntaxNode) -> Option<Self> { (node.kind() == $kind).then(|| Self(node)) }
            fn syntax(&self) -> &SyntaxNode { &self.0 }
        }

        impl $name { $(accessor!($method $how $($index)? $what);)* }
    )*};
}

macro_rules! accessor {
    ($method:ident one $type:ident) => {
        pub fn $method(&self) -> Option<$type> {
            child(&self.0)
        }
    };
    ($method:ident nth $index:literal $type:ident) => {
        pub fn $method(&self) -> Option<$type> {
            self.0.children().nth($index).and_then($type::cast)
        }
    };
    ($method:ident last $type:ident) => {
        pub fn $method(&self) -> Option<$type> {
            self.0.last_child().and_then($type::cast)
        }
    };
    ($method:ident many $type:ident) => {
        pub fn $method(&self) -> AstChildren<$type> {
            children(&self.0)
        }
    };
    ($method:ident token $kind:ident) => {
        pub fn $method(&self) -> Option<SyntaxToken> {
            token(&self.0, $kind)
        }
    };
    ($method:ident has $kind:ident) => {
        pub fn $method(&self) -> bool {
            token(&self.0, $kind).is_some()
        }
    };
}

/// Declares an enum over node types.
macro_rules! choice {
    ($name:ident { $($variant:ident($type:ident)),* $(,)? }) => {
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant($type),)* }

        impl AstNode for $name {
            type Language = NanoCaml;
            fn can_cast(kind: SyntaxKind) -> bool { $($type::can_cast(kind))||* }
            fn cast(node: SyntaxNode) -> Option<Self> {
                let kind = node.kind();
                $(if $type::can_cast(kind) { return $type::cast(node).map(Self::$variant); })*
                None
            }
            fn syntax(&self) -> &SyntaxNode {
                match self { $(Self::$variant(it) => it.syntax(),)* }
            }
        }
    };
}

use {accessor, choice, nodes};

nodes! {
    /// Stands where an expression, a pattern or a type should be.
    Missing = MISSING {}
    Unsupported = UNSUPPORTED {}
    /// In an expression or a pattern. Only in a pattern does it hold its own sign.
    Literal = LITERAL { sign: token INFIX_OP }
    Name = NAME {}
    Path = PATH {}
}

impl Literal {
    pub fn token(&self) -> Option<SyntaxToken> {
        self.0.last_token()
    }
}

impl Name {
    /// The identifier, or the operator without its parentheses.
    pub fn token(&self) -> Option<SyntaxToken> {
        words(&self.0).next()
    }
}

impl Path {
    /// The modules, then the name itself.
    pub fn segments(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        words(&self.0)
    }
}

fn own_tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.children_with_tokens().filter_map(|it| it.into_token()).filter(|it| !it.kind().is_trivia())
}

fn words(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    own_tokens(node).filter(|it| !matches!(it.kind(), L_PAREN | R_PAREN | DOT))
}
