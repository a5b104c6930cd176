//! `nanocaml derive`.

use ide::derivation::{Format, Options};

use crate::inquire::Common;
use crate::{Trouble, Verdict};

#[derive(clap::Args)]
pub struct Arguments {
    /// How the tree is drawn [default: as the notation's lecture draws it]
    #[arg(long, conflicts_with = "json")]
    format: Option<Drawing>,
    /// Show only this many levels of premises
    #[arg(long, value_name = "LEVELS")]
    depth: Option<usize>,
    /// Show the rules inside each call of the library
    #[arg(long)]
    library: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Drawing {
    /// Indented, with "because" and "and"
    Text,
    /// Inference bars
    Tree,
    /// A document for pdflatex
    Latex,
    /// One page, whose subtrees fold
    Html,
}

pub fn derive(Arguments { format, depth, library, common }: Arguments) -> Result<Verdict, Trouble> {
    let format = format.map(|drawing| match drawing {
        Drawing::Text => Format::Text,
        Drawing::Tree => Format::Tree,
        Drawing::Latex => Format::Latex,
        Drawing::Html => Format::Html,
    });
    common.run(
        |question| question.derive(Options { depth, shows_library: library }),
        |answer| answer.render(format.unwrap_or(answer.content.usual_format())),
        |json, answer| vec![json.derivation(answer)],
    )
}
