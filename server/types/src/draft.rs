//! What an edit of a phrase would do to its types.

use hir::{Db, Draft, Phrase};

use crate::Choices;
use crate::equivalence::are_equivalent;
use crate::graph::{Head, Type};
use crate::history::catch_up;
use crate::infer::{Inference, infer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Retyped {
    /// Later phrases see the same types, or the phrase was ill typed to begin with.
    Same,
    /// It is still well typed and has no new weak variable, but it defines other types.
    Changed,
    Broken,
}

/// Like [`crate::choices`], this does not depend on whether types are switched on.
pub fn retype(db: &dyn Db, phrase: Phrase, draft: &Draft) -> (Retyped, Choices) {
    catch_up(db, phrase);
    let mut inference = Inference::of_draft(db, phrase, draft);
    let choices = Choices::of(&inference);
    let verdict = match (outline(db, phrase), Outline::of(&mut inference)) {
        (None, _) => Retyped::Same,
        (Some(old), Some(new)) if old.is_equivalent(db, phrase, &new) => Retyped::Same,
        (Some(old), Some(new)) if new.weak_count() <= old.weak_count() => Retyped::Changed,
        _ => Retyped::Broken,
    };
    (verdict, choices)
}

pub fn is_well_typed(db: &dyn Db, phrase: Phrase) -> bool {
    catch_up(db, phrase);
    outline(db, phrase).is_some()
}

/// The types that a phrase gives out.
#[derive(Debug, PartialEq, Eq)]
struct Outline(Vec<Type>);

#[salsa::tracked(returns(as_ref))]
fn outline(db: &dyn Db, phrase: Phrase) -> Option<Outline> {
    let body = hir::body(db, phrase);
    (!body.is_opaque && !body.has_syntax_error).then(|| Outline::of(&mut infer(db, phrase)))?
}

impl Outline {
    fn of(inference: &mut Inference) -> Option<Outline> {
        let checked = inference.conclude()?;
        Some(Outline(checked.signature.types().chain(&checked.result).cloned().collect()))
    }

    fn is_equivalent(&self, db: &dyn Db, phrase: Phrase, other: &Outline) -> bool {
        let mut pairs = self.0.iter().zip(&other.0);
        self.0.len() == other.0.len() && pairs.all(|(a, b)| are_equivalent(db, phrase, a, b))
    }

    fn weak_count(&self) -> usize {
        let nodes = self.0.iter().flat_map(|ty| &ty.graph.nodes);
        nodes.filter(|node| matches!(node.head, Head::Weak(_))).count()
    }
}
