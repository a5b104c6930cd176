//! Which constructor or record a term means, where its name alone does not say.

use std::sync::{Arc, LazyLock};

use hir::{Db, Expr, ExprId, Namespace, Pat, PatId, Phrase, Reference, ReferenceId, Resolved};
use rustc_hash::FxHashMap;

use crate::graph::Site;
use crate::history::catch_up;
use crate::infer::{Choice, Inference, infer};

/// The terms whose type chose a constructor or a record other than the nearest one in scope.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Choices(FxHashMap<Site, Choice>);

impl Choices {
    /// The phrase that declares the constructor, the record or the field of `expr`.
    pub fn expr(&self, expr: ExprId) -> Option<Phrase> {
        Some(self.0.get(&Site::Expr(expr))?.phrase())
    }

    pub fn pat(&self, pat: PatId) -> Option<Phrase> {
        Some(self.0.get(&Site::Pat(pat))?.phrase())
    }

    /// Which of the types of that phrase was chosen, as `type a = X and b = X` has two.
    pub fn expr_type_index(&self, expr: ExprId) -> Option<usize> {
        self.type_index(Site::Expr(expr))
    }

    pub fn pat_type_index(&self, pat: PatId) -> Option<usize> {
        self.type_index(Site::Pat(pat))
    }

    /// Each phrase that was chosen, in no particular order and perhaps more than once.
    pub fn phrases(&self) -> impl Iterator<Item = Phrase> {
        self.0.values().map(|choice| choice.phrase())
    }

    fn type_index(&self, site: Site) -> Option<usize> {
        match self.0.get(&site)? {
            Choice::Member(id, _) => Some(id.index as usize),
            Choice::Exception(_) => None,
        }
    }
}

/// Types choose even when they are switched off, since the choice is part of a program's meaning.
pub fn choices(db: &dyn Db, phrase: Phrase) -> &Arc<Choices> {
    static NONE: LazyLock<Arc<Choices>> = LazyLock::new(Arc::default);
    let body = hir::body(db, phrase);
    let is_open = |(reference, resolved): (ReferenceId, &Resolved)| {
        let is_member =
            matches!(body[reference].namespace, Namespace::Constructor | Namespace::Field);
        is_member
            && match resolved {
                Resolved::Defined { phrase, hidden } => {
                    !hidden.is_empty() || has_namesakes(db, *phrase, &body[reference])
                }
                other => *other == Resolved::Unbound,
            }
    };
    if !hir::resolve(db, phrase).iter().any(is_open) {
        return &NONE;
    }
    catch_up(db, phrase);
    inferred_choices(db, phrase)
}

/// Whether two types of one phrase declare the name.
fn has_namesakes(db: &dyn Db, phrase: Phrase, reference: &Reference) -> bool {
    hir::body(db, phrase).declarers(reference.namespace, &reference.name).len() > 1
}

#[salsa::tracked]
fn inferred_choices(db: &dyn Db, phrase: Phrase) -> Arc<Choices> {
    Arc::new(Choices::of(&infer(db, phrase)))
}

impl Choices {
    pub(crate) fn of(inference: &Inference) -> Choices {
        let owner = |choice: &Choice| match *choice {
            Choice::Member(id, _) => Choice::Member(id, 0),
            exception => exception,
        };
        let is_news = |(site, chosen): &(Site, Choice)| {
            let nearest = |name| inference.candidates(name)?.next().map(|it| owner(&it));
            member_names(inference.body, *site)
                .into_iter()
                .any(|name| nearest(name) != Some(owner(chosen)))
        };
        let chosen = inference.choices.iter().map(|(site, choice)| (*site, *choice));
        Choices(chosen.filter(is_news).collect())
    }
}

fn member_names(body: &hir::Body, site: Site) -> Vec<ReferenceId> {
    match site {
        Site::Expr(expr) => match &body[expr] {
            Expr::Constructor { constructor: name, .. }
            | Expr::Field { field: name, .. }
            | Expr::SetField { field: name, .. } => vec![*name],
            Expr::Record { fields, .. } => fields.iter().map(|it| it.0).collect(),
            _ => Vec::new(),
        },
        Site::Pat(pat) => match &body[pat] {
            Pat::Constructor { constructor, .. } => vec![*constructor],
            Pat::Record(fields) => fields.iter().map(|it| it.0).collect(),
            _ => Vec::new(),
        },
        Site::Type(_) => Vec::new(),
    }
}
