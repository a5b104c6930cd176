//! Terms as shared trees with named variables: the form in which code is rewritten and printed.
//!
//! Expressions, patterns and the values of the rules are all a [`Form`] with parts, so one walk
//! serves them all. A variable in a pattern is the binder of that name.

mod build;
mod free;
mod substitute;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHasher;
use syntax::TextRange;

use crate::{ApplyStyle, ExprId, FunSpelling, Literal, Name, PatId, Phrase, SourceMap};
pub use build::{AsWritten, Builder, Meanings};
use free::Free;
pub use substitute::{Renaming, Substitution, TooLarge};

#[derive(Clone)]
pub struct Term(Arc<Node>);

struct Node {
    form: Form,
    parts: Vec<Term>,
    origin: Option<Origin>,
    is_evaluated: bool,
    free: Free,
    fingerprint: u64,
}

/// Each form lists its parts. The numbers in forms mean something only to whoever built the term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// What an error left behind.
    Missing,
    /// `_`, as an expression or a pattern.
    Hole,
    Literal(Literal),
    Var(Name),
    /// A name whose meaning is fixed, so that no binder can capture it.
    Named {
        name: Name,
        slot: u32,
    },
    /// The argument, if there is one.
    Constructor {
        name: Name,
        id: u32,
    },
    /// OCaml evaluates the tuple after `match` from the left, unlike any other.
    Tuple {
        is_matched: bool,
    },
    List,
    Cons,
    Array,
    /// The record after `{` if `has_base`, then one part for each field.
    Record {
        fields: Arc<[Name]>,
        has_base: bool,
        shape: u32,
    },
    Field(Name),
    /// The record and the new value.
    SetField(Name),
    /// A function and one argument. `a + b` is `(+) a b`, with the style on the outer call.
    Apply(ApplyStyle),
    /// A pattern and a body. `is_joined` marks the `y` of `fun x y -> …`.
    Fun {
        spelling: FunSpelling,
        is_joined: bool,
    },
    /// Cases.
    Function,
    /// A pattern, a guard if there is one, and a body.
    Case,
    Lazy,
    /// A pattern and a value for each definition, then the body.
    Let {
        is_rec: bool,
    },
    /// A variable and its value.
    Rec,
    If,
    /// The subject, then cases.
    Match,
    /// The body, then cases.
    Try,
    Seq,
    While,
    /// The variable, the two bounds and the body.
    For {
        is_downto: bool,
    },
    Assert,
    /// Holds the type as text.
    Annotated(Name),
    Open(Name),

    CharRange(u8, u8),
    Or,
    Alias,
    /// The pattern `lazy p`, with the slot of `Lazy.force`.
    Force(u32),
    Exception,

    /// A function, with the environment that it captured.
    Closure {
        env: u32,
        recursion: Recursion,
    },
    Location(u32),
    /// An exception on its way out.
    Raise,
}

/// How a closure reaches itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Recursion {
    None,
    /// It carries its name, which each call binds again.
    Named(Name),
    /// Its environment already binds this name to it.
    Cyclic(Name),
}

/// The piece of source that a term, or the term that it was rewritten from, stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub phrase: Phrase,
    pub node: Site,
    pub is_library: bool,
    /// False for the `f a` of `f a b`, and the like, which the source has no node for.
    pub is_whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Site {
    Expr(ExprId),
    Pat(PatId),
}

impl Site {
    pub fn range(self, map: &SourceMap) -> TextRange {
        match self {
            Site::Expr(expr) => map.expr(expr),
            Site::Pat(pat) => map.pat(pat),
        }
    }
}

/// What a part is to the variables that its parent binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Pattern,
    InScope,
    Outside,
}

impl Form {
    pub const APPLY: Form = Form::Apply(ApplyStyle::Juxtaposed);
    pub const TUPLE: Form = Form::Tuple { is_matched: false };

    /// The role of the part at `index`, among `count`.
    pub fn role(&self, index: usize, count: usize) -> Role {
        let is_last = index + 1 == count;
        match self {
            Form::Fun { .. } | Form::Case | Form::Rec | Form::For { .. } if index == 0 => {
                Role::Pattern
            }
            Form::Fun { .. } | Form::Case | Form::Rec => Role::InScope,
            Form::Let { .. } | Form::For { .. } if is_last => Role::InScope,
            Form::Let { .. } if index.is_multiple_of(2) => Role::Pattern,
            Form::Let { is_rec: true } => Role::InScope,
            _ => Role::Outside,
        }
    }
}

impl Term {
    pub fn new(form: Form, parts: impl Into<Vec<Term>>) -> Term {
        Term::with_origin(form, parts.into(), None)
    }

    pub fn leaf(form: Form) -> Term {
        Term::new(form, [])
    }

    pub fn literal(literal: Literal) -> Term {
        Term::leaf(Form::Literal(literal))
    }

    pub fn with_origin(form: Form, parts: Vec<Term>, origin: Option<Origin>) -> Term {
        Term::build(form, parts, origin, false)
    }

    /// Data whose parts are values, and which is therefore one too.
    pub fn value(form: Form, parts: impl Into<Vec<Term>>) -> Term {
        Term::build(form, parts.into(), None, true)
    }

    /// A name for `meaning`. It has the same free variables, so unfolding it can capture none.
    pub fn name_for(meaning: &Term, name: Name, slot: u32) -> Term {
        let mut term = Term::leaf(Form::Named { name, slot });
        if let Some(node) = Arc::get_mut(&mut term.0) {
            node.free = node.free.with_known(&meaning.0.free);
        }
        term
    }

    /// The same form, from the same place, with other parts.
    pub fn with_parts(&self, parts: Vec<Term>) -> Term {
        Term::build(self.0.form.clone(), parts, self.0.origin, self.0.is_evaluated)
    }

    /// Another form that stands for a part of this term's source.
    pub fn derived(&self, form: Form, parts: impl Into<Vec<Term>>) -> Term {
        let origin = self.0.origin.map(|origin| Origin { is_whole: false, ..origin });
        Term::with_origin(form, parts.into(), origin)
    }

    /// This term, noted as needing no more evaluation.
    pub fn evaluated(&self) -> Term {
        if self.0.is_evaluated { self.clone() } else { self.duplicate(true) }
    }

    /// An equal term that [`Term::is`] tells from this one.
    pub fn copy(&self) -> Term {
        self.duplicate(self.0.is_evaluated)
    }

    fn duplicate(&self, is_evaluated: bool) -> Term {
        let Node { form, parts, origin, free, fingerprint, .. } = &*self.0;
        let (form, parts, free) = (form.clone(), parts.clone(), free.clone());
        let (origin, fingerprint) = (*origin, *fingerprint);
        Term(Arc::new(Node { form, parts, origin, is_evaluated, free, fingerprint }))
    }

    fn build(form: Form, parts: Vec<Term>, origin: Option<Origin>, is_evaluated: bool) -> Term {
        let mut hasher = FxHasher::default();
        // `1 :: [2]` and the `[1; 2]` that it steps to differ in nothing else.
        (&form, is_evaluated && form == Form::Cons).hash(&mut hasher);
        let fingerprint = parts.iter().fold(hasher.finish(), |all, it| mix(all, it.fingerprint()));
        let free = Free::of(&form, &parts);
        Term(Arc::new(Node { form, parts, origin, is_evaluated, free, fingerprint }))
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn parts(&self) -> &[Term] {
        &self.0.parts
    }

    pub fn origin(&self) -> Option<Origin> {
        self.0.origin
    }

    pub fn is_library(&self) -> bool {
        self.0.origin.is_some_and(|origin| origin.is_library)
    }

    pub fn is_evaluated(&self) -> bool {
        self.0.is_evaluated
    }

    pub fn is_function(&self) -> bool {
        matches!(self.form(), Form::Fun { .. } | Form::Function)
    }

    /// Whether the two are one node, rather than merely equal.
    pub fn is(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Tells this node from every other that is alive.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// A hash of the whole tree.
    pub fn fingerprint(&self) -> u64 {
        self.0.fingerprint
    }

    /// This term without the annotations and opens around it, which do nothing when it runs.
    pub fn essence(&self) -> &Term {
        let mut term = self;
        while let (Form::Annotated(_) | Form::Open(_), [inner]) = (term.form(), term.parts()) {
            term = inner;
        }
        term
    }

    /// The name of a variable.
    pub fn variable(&self) -> Option<&Name> {
        match self.essence().form() {
            Form::Var(name) => Some(name),
            _ => None,
        }
    }

    /// The function of an application and all of its arguments, unless there are more than `most`.
    pub fn spine(&self, most: usize) -> Option<(&Term, Vec<&Term>)> {
        let (mut head, mut arguments) = (self, Vec::new());
        while let (Form::Apply(_), [function, argument]) = (head.form(), head.parts()) {
            if arguments.len() == most {
                return None;
            }
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        Some((head, arguments))
    }
}

impl std::ops::Index<usize> for Term {
    type Output = Term;

    fn index(&self, index: usize) -> &Term {
        &self.0.parts[index]
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&crate::print::term(self))
    }
}

/// A list can be a million nodes deep, so dropping must not recurse.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.parts);
        while let Some(Term(part)) = pending.pop() {
            if let Some(mut node) = Arc::into_inner(part) {
                pending.append(&mut node.parts);
            }
        }
    }
}

/// Combines two fingerprints, so that every bit of each affects the result.
pub fn mix(first: u64, second: u64) -> u64 {
    let product = u128::from(first.rotate_left(23).wrapping_add(second) ^ 0x243f_6a88_85a3_08d3)
        * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}
