//! The constructs that are open at a place, read from the tokens before it. The tree of a
//! half-typed phrase is a guess that changes with each key, but its tokens say what may come next.
//!
//! ```text
//! let f x = if g (x $0    =>    Let, Body, Condition, Bracket
//! ```

mod step;
mod words;

use hir::Database;
use syntax::SyntaxKind;
use syntax::{TextRange, TextSize};

pub(crate) use words::{Word, words_after};

pub(crate) struct Nesting<'a> {
    /// From the outermost.
    pub frames: Vec<Frame<'a>>,
    /// Where the top-level definition or expression starts.
    pub start: TextSize,
    pub last: Option<Word<'a>>,
    pub before_last: Option<Word<'a>>,
    /// Whether the last token completes an expression, a pattern or a type.
    pub follows_operand: bool,
    /// Whether the last token is the dot of `r.x` or `M.x`.
    pub follows_dot: bool,
    /// Whether what was read has a syntax error, so that its tree may lack some variables.
    pub is_broken: bool,
    /// Inside `struct`, which has no tree, what the definitions before this one bind.
    struct_names: Option<Vec<&'a str>>,
}

pub(crate) struct Frame<'a> {
    pub construct: Construct,
    pub sort: Sort,
    pub start: TextSize,
    /// The variables or the types that it binds. For a record, the fields that it has so far.
    pub names: Vec<&'a str>,
    pub commas: usize,
    /// The constructor before a parenthesis, or the last token before the `with` of a record.
    pub owner: Option<TextRange>,
}

/// The part of a construct that is being written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construct {
    /// From `let` to `in`.
    Let {
        is_rec: bool,
    },
    /// Those of a definition, up to its `=`.
    Parameters,
    /// Those of `fun` or `λ`.
    FunParameters,
    /// An expression that reaches as far as it can: after `=`, `in` or the arrow of `fun`.
    Body,
    ForIndex,
    ForStart,
    /// Up to `do`.
    LoopHead,
    LoopBody,
    Condition,
    Then,
    /// From `match` or `try` to `with`.
    Subject,
    CasePattern,
    Guard,
    CaseBody,
    /// Also `begin`.
    Bracket {
        closer: SyntaxKind,
    },
    /// Where a field's name stands, in an expression, a pattern or a declaration.
    Record,
    FieldValue,
    /// After `:` or `of`.
    Annotation,
    TypeHead,
    TypeBody,
    ConstructorName,
    Open,
}

/// What a construct is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Expression,
    /// That of a case.
    Pattern,
    /// The pattern of a `let`, or a parameter.
    Binder,
    Type,
    /// The name of a type or a constructor that is being declared.
    Declaration,
    Module,
}

impl<'a> Nesting<'a> {
    /// After the tokens that start before `offset`.
    pub fn at(db: &'a Database, offset: TextSize) -> Nesting<'a> {
        let (words, is_broken) = words::words_before(db, offset);
        let mut nesting = Nesting {
            frames: Vec::new(),
            start: words.first().map_or(offset, |it| it.range.start()),
            last: None,
            before_last: None,
            follows_operand: false,
            follows_dot: false,
            is_broken,
            struct_names: None,
        };
        for word in words {
            nesting.step(word);
        }
        nesting
    }

    pub fn sort(&self) -> Sort {
        self.frames.last().map_or(Sort::Expression, |it| it.sort)
    }

    pub fn construct(&self) -> Option<Construct> {
        self.frames.last().map(|it| it.construct)
    }

    pub fn follows(&self, kind: SyntaxKind) -> bool {
        self.last.is_some_and(|it| it.kind == kind)
    }

    pub fn starts_phrase(&self) -> bool {
        self.last.is_none() || self.follows(SyntaxKind::SEMI_SEMI)
    }

    /// Whether `frame` is a top-level `let`, which needs no `in`.
    pub fn is_definition(&self, frame: &Frame) -> bool {
        matches!(frame.construct, Construct::Let { .. }) && frame.start == self.start
    }

    /// The variables that the open constructs have bound, from the nearest.
    pub fn variables(&self) -> Vec<&'a str> {
        let is_in_scope = |it: &&Frame| {
            it.construct == Construct::Let { is_rec: true }
                || it.sort == Sort::Expression && it.construct != Construct::Record
        };
        let frames = self.frames.iter().rev().filter(is_in_scope);
        let groups = frames.map(|it| &it.names).chain(&self.struct_names);
        groups.flat_map(|names| names.iter().rev().copied()).collect()
    }

    /// The types that the declaration in hand has named so far.
    pub fn declared_types(&self) -> &[&'a str] {
        match self.frames.first() {
            Some(frame) if frame.construct == Construct::TypeBody => &frame.names,
            _ => &[],
        }
    }
}

impl Construct {
    /// None if it is made of the same as what is around it.
    fn sort(self) -> Option<Sort> {
        use Construct::*;
        Some(match self {
            Bracket { .. } | Record | FieldValue => return None,
            Let { .. } | Parameters | FunParameters | ForIndex => Sort::Binder,
            CasePattern => Sort::Pattern,
            Annotation | TypeBody => Sort::Type,
            TypeHead | ConstructorName => Sort::Declaration,
            Open => Sort::Module,
            Body | ForStart | LoopHead | LoopBody | Condition | Then | Subject | Guard
            | CaseBody => Sort::Expression,
        })
    }
}
