//! `nanocaml step`.

use ide::reduction::Options;

use crate::inquire::{Common, Writing};
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    /// How the answer is written
    #[arg(long, value_enum, default_value_t, conflicts_with = "json")]
    format: Writing,
    /// Print only the last term
    #[arg(long)]
    last: bool,
    /// Begin the list after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = 0, conflicts_with = "last")]
    from: u64,
    /// Fold arithmetic and other routine steps into the step before them
    #[arg(long)]
    hide_routine: bool,
    /// Step through the library's code, where a call is otherwise one step
    #[arg(long)]
    library: bool,
    #[command(flatten)]
    common: Common,
}

pub fn step(
    Arguments { format, last, from, hide_routine, library, common }: Arguments,
) -> Result<Verdict, Trouble> {
    let options = Options {
        is_brief: last,
        from,
        hides_routine: hide_routine,
        shows_library: library,
        ..Options::default()
    };
    common.run(
        |question| question.step(&options),
        |answer| match format {
            Writing::Text => answer.content.render(),
            Writing::Latex => answer.latex(),
        },
        |json, answer| json.steps(answer),
    )
}
