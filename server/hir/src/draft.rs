//! A phrase as it would be with other text, for trying an edit out before it is offered.

use std::sync::Arc;

use syntax::Parse;

use crate::lower::lower_syntax;
use crate::resolution::resolve_body;
use crate::{Body, Db, Phrase, Resolution, SourceMap};

/// It is made outside salsa, so the database stays as it was.
pub struct Draft {
    pub body: Arc<Body>,
    pub map: Arc<SourceMap>,
    pub resolution: Resolution,
}

impl Draft {
    /// Reads the first phrase of `text` in the place of `phrase`.
    pub fn new(db: &dyn Db, phrase: Phrase, text: &str) -> Draft {
        let (body, map) = lower_syntax(db, phrase, &Parse::new(text).phrases()[0]);
        Draft { resolution: resolve_body(db, phrase, &body), body, map }
    }

    /// Whether it was read without a complaint.
    pub fn is_sound(&self) -> bool {
        !self.body.has_syntax_error && !self.body.is_opaque && self.map.diagnostics.is_empty()
    }
}
