//! What inference finds wrong, before it has a place in the text.

use hir::{Name, Namespace, ReferenceId};
use syntax::Code;

use crate::graph::{Site, Ty};
use crate::solver::Clash;

/// A term whose type is not the one that its surroundings need.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mismatch {
    pub site: Site,
    pub actual: Ty,
    pub expected: Ty,
    pub clash: Clash,
}

/// Anything else.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    pub code: Code,
    pub place: Place,
    pub message: String,
    pub help: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Phrase,
    Term(Site),
    /// Where a term names a constructor, a field or a type.
    Mention(Site, ReferenceId),
    /// The last declaration of this name in the phrase.
    Declared(Namespace, Name),
}

impl Flaw {
    pub fn new(code: Code, place: Place, message: impl Into<String>) -> Flaw {
        Flaw { code, place, message: message.into(), help: None }
    }

    pub fn too_large() -> Flaw {
        let message = "the types in this phrase are too large to work out, so it is left untyped";
        Flaw::new(Code::TypeLimit, Place::Phrase, message)
    }

    pub fn help(self, help: impl Into<String>) -> Flaw {
        Flaw { help: Some(help.into()), ..self }
    }
}

/// `no arguments`, `1 argument`, `2 arguments`.
pub(crate) fn arguments(count: usize) -> String {
    match count {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}
