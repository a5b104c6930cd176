//! `nanocaml compare`.

use ide::Json;

use crate::inquire::{Common, Writing};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    /// How the answer is written
    #[arg(long, value_enum, default_value_t, conflicts_with = "json")]
    format: Writing,
    #[command(flatten)]
    common: Common,
}

/// An error under some semantics is a result like any other, so only a static error fails.
pub fn compare(Arguments { format, common }: Arguments) -> Result<Verdict, Trouble> {
    common.run(
        |question| question.compare(),
        |answer| match format {
            Writing::Text => answer.content.render(),
            Writing::Latex => answer.content.latex(),
        },
        |_, answer| Json::runs(&answer.content),
    )
}
