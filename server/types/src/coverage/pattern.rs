//! Patterns with only what coverage needs: a tag with parts, alternatives, or anything.

use std::sync::Arc;

use hir::{Literal, Namespace, Pat, PatId, Phrase};

use crate::graph::{Site, TypeId};
use crate::infer::{Choice, Inference};

pub(super) type PatternId = usize;

/// Matches every value.
pub(super) const ANY: PatternId = 0;
const NOTHING: PatternId = 1;

pub(super) enum Pattern {
    Any,
    Tagged(Tag, Vec<PatternId>),
    Or(Vec<PatternId>),
    /// A case or an alternative as it is written, which is reached when a value gets to it.
    Written(PatId, PatternId),
    /// In a witness: any value but those listed, such as this one.
    Other(Option<Tag>),
}

/// What tells the values of one type apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tag {
    Tuple(usize),
    Record(TypeId),
    Lazy,
    Nil,
    Cons,
    Constructor(TypeId, usize),
    Exception(Phrase),
    Array(usize),
    Literal(Literal),
}

/// A `match` has cases for the value of its subject, and cases for what that raises.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Value,
    Exception,
}

pub(super) struct Patterns<'a> {
    pub inference: &'a Inference<'a>,
    pub all: Vec<Pattern>,
    /// A wildcard that is to be read as another pattern.
    pub filling: Option<(PatId, PatternId)>,
    /// Those that are left for the whole phrase.
    steps: &'a mut usize,
}

impl<'a> Patterns<'a> {
    pub fn new(inference: &'a Inference<'a>, steps: &'a mut usize) -> Self {
        Patterns {
            inference,
            all: vec![Pattern::Any, Pattern::Or(Vec::new())],
            filling: None,
            steps,
        }
    }

    pub fn spend(&mut self, steps: usize) -> Option<()> {
        *self.steps = self.steps.saturating_sub(steps);
        (*self.steps > 0).then_some(())
    }

    pub fn add(&mut self, pattern: Pattern) -> PatternId {
        self.all.push(pattern);
        self.all.len() - 1
    }

    /// None if an error hides what the pattern matches, or the steps run out.
    pub fn of_case(&mut self, pat: PatId, outcome: Outcome) -> Option<PatternId> {
        let inner = match (&self.inference.body[pat], outcome) {
            (Pat::Or(left, right), _) => {
                let sides =
                    [*left, *right].map(|side| syntax::deeper(|| self.of_case(side, outcome)));
                self.add(Pattern::Or(vec![sides[0]?, sides[1]?]))
            }
            (Pat::Exception(raised), Outcome::Exception) => self.lower(*raised)?,
            (Pat::Exception(_), Outcome::Value) | (_, Outcome::Exception) => return Some(NOTHING),
            (_, Outcome::Value) => self.lower(pat)?,
        };
        Some(self.add(Pattern::Written(pat, inner)))
    }

    pub fn tag_of(&self, constructor: Choice) -> Tag {
        match constructor {
            Choice::Member(id, position) => Tag::Constructor(self.inference.original(id), position),
            Choice::Exception(phrase) => Tag::Exception(phrase),
        }
    }

    fn lower(&mut self, pat: PatId) -> Option<PatternId> {
        let (db, body) = (self.inference.db, self.inference.body);
        let choice = || self.inference.choices.get(&Site::Pat(pat)).copied();
        let (tag, parts) = match &body[pat] {
            Pat::Missing(_) | Pat::Exception(_) => return None,
            Pat::Wildcard | Pat::Var(_) => {
                return Some(self.filling.filter(|it| it.0 == pat).map_or(ANY, |it| it.1));
            }
            Pat::Alias { pat, .. } | Pat::Annotated { pat, .. } => {
                return syntax::deeper(|| self.lower(*pat));
            }
            Pat::Or(..) => return self.of_case(pat, Outcome::Value),
            Pat::CharRange(first, last) => {
                let each = (*first..=*last).map(|it| Tag::Literal(Literal::Char(it)));
                let each = each.map(|tag| self.add(Pattern::Tagged(tag, Vec::new()))).collect();
                return Some(self.add(Pattern::Or(each)));
            }
            Pat::List(items) => {
                let nil = self.add(Pattern::Tagged(Tag::Nil, Vec::new()));
                let items = self.lower_all(items)?.into_iter();
                return Some(items.rfold(nil, |tail, head| {
                    self.add(Pattern::Tagged(Tag::Cons, vec![head, tail]))
                }));
            }
            Pat::Literal(literal) => (Tag::Literal(literal.clone()), Vec::new()),
            Pat::Tuple(items) => (Tag::Tuple(items.len()), self.lower_all(items)?),
            Pat::Array(items) => (Tag::Array(items.len()), self.lower_all(items)?),
            Pat::Cons { head, tail } => (Tag::Cons, self.lower_all(&[*head, *tail])?),
            Pat::Lazy { pat, .. } => (Tag::Lazy, self.lower_all(&[*pat])?),
            Pat::Constructor { argument, .. } => {
                let tag = self.tag_of(choice()?);
                let takes_any = choice()?.member(db)?.arity() > 0;
                (tag, self.lower_all(argument.filter(|_| takes_any).as_slice())?)
            }
            Pat::Record(fields) => {
                let Choice::Member(id, _) = choice()? else { return None };
                self.spend(id.def(db).members.len())?;
                let mut parts = vec![ANY; id.def(db).members.len()];
                for (name, pat) in fields {
                    let position = id.def(db).position(Namespace::Field, &body[*name].name)?;
                    parts[position] = syntax::deeper(|| self.lower(*pat))?;
                }
                (Tag::Record(self.inference.original(id)), parts)
            }
        };
        Some(self.add(Pattern::Tagged(tag, parts)))
    }

    fn lower_all(&mut self, pats: &[PatId]) -> Option<Vec<PatternId>> {
        pats.iter().map(|pat| syntax::deeper(|| self.lower(*pat))).collect()
    }

    /// A constructor's arguments count as one part, their tuple.
    pub fn arity(&self, tag: &Tag) -> usize {
        let db = self.inference.db;
        let of_constructor = |choice: Choice| choice.member(db).map_or(0, |it| it.arity().min(1));
        match tag {
            Tag::Nil | Tag::Literal(_) => 0,
            Tag::Lazy => 1,
            Tag::Cons => 2,
            Tag::Tuple(length) | Tag::Array(length) => *length,
            Tag::Record(id) => id.def(db).members.len(),
            Tag::Constructor(id, position) => of_constructor(Choice::Member(*id, *position)),
            Tag::Exception(phrase) => of_constructor(Choice::Exception(*phrase)),
        }
    }

    /// The `n`th tag of the type that `tag` is from, if patterns usually list them all.
    pub fn sibling(&self, tag: &Tag, n: usize) -> Option<Tag> {
        match tag {
            Tag::Tuple(_) | Tag::Record(_) | Tag::Lazy | Tag::Literal(Literal::Unit) => {
                (n == 0).then(|| tag.clone())
            }
            Tag::Nil | Tag::Cons => [Tag::Nil, Tag::Cons].get(n).cloned(),
            Tag::Literal(Literal::Bool(_)) => {
                (n < 2).then_some(Tag::Literal(Literal::Bool(n == 0)))
            }
            Tag::Constructor(id, _) => {
                (n < id.def(self.inference.db).members.len()).then_some(Tag::Constructor(*id, n))
            }
            Tag::Exception(_) | Tag::Array(_) | Tag::Literal(_) => None,
        }
    }
}

impl Tag {
    /// The `n` for which [`Patterns::sibling`] gives this tag.
    pub fn position(&self) -> usize {
        match self {
            Tag::Constructor(_, position) => *position,
            Tag::Cons | Tag::Literal(Literal::Bool(false)) => 1,
            _ => 0,
        }
    }

    /// The `n`th simplest tag of a type with too many to list.
    pub fn example(&self, n: usize) -> Option<Tag> {
        Some(Tag::Literal(match self {
            Tag::Array(_) => return Some(Tag::Array(n)),
            Tag::Literal(Literal::Int(_)) => Literal::Int(n as i64),
            Tag::Literal(Literal::Float(_)) => Literal::Float((n as f64).to_bits()),
            Tag::Literal(Literal::String(_)) if n == 0 => Literal::String(Arc::default()),
            Tag::Literal(Literal::String(_)) => Literal::String(n.to_string().into_bytes().into()),
            Tag::Literal(Literal::Char(_)) => {
                let readable =
                    (b'a'..=b'z').chain(b'A'..=b'Z').chain(b'0'..=b'9').chain(b' '..=b'~');
                Literal::Char(readable.chain(0..=u8::MAX).nth(n)?)
            }
            _ => return None,
        }))
    }
}
