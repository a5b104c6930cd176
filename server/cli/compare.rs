//! `nanocaml compare`.

use ide::Json;

use crate::inquire::Common;
use crate::{Trouble, Verdict};

/// An error under some semantics is a result like any other, so only a syntax error fails.
pub fn compare(common: Common) -> Result<Verdict, Trouble> {
    common.run(
        |question| question.compare(),
        |answer| answer.content.render(),
        |_, answer| Json::runs(&answer.content),
    )
}
