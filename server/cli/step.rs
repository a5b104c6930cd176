//! `nanocaml step`.

use ide::reduction::Options;

use crate::inquire::Common;
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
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
    Arguments { last, from, hide_routine, library, common }: Arguments,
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
        |answer| answer.content.render(),
        |json, answer| json.steps(answer),
    )
}
