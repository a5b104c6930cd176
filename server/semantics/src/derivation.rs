//! Proof trees: the big-step judgements of one evaluation, written in a lecture's notation.

mod bars;
mod html;
mod latex;
mod layout;
mod legend;
mod notation;
mod text;
mod write;

use eval::{Cause, Failure, Interrupted, Place};
use hir::settings::Notation;

use crate::inquiry::Start;
use crate::observer::Trace;
use crate::{Inquiry, Rule};
use write::Writer;

/// How deep a derivation is kept, so that it stays within what readers of JSON accept.
const MAX_DEPTH: usize = 400;

/// How much is shown of a derivation that never ends.
const DEPTH_AT_A_LIMIT: usize = 24;

const ABRIDGED: &str = "abridged: `...` stands for premises that are left out; \
    `nanocaml derive --at LINE:COL` derives one expression alone";

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// How many levels of premises are shown.
    pub depth: Option<usize>,
    /// Shows the rules inside each call of the library.
    pub shows_library: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Indented, with "because" and "and".
    Text,
    /// Inference bars.
    Tree,
    Latex,
    Html,
}

#[derive(Clone, Debug)]
pub struct Derivation {
    pub whole: Written,
    /// The same tree, with a name for whatever would not fit under a bar.
    narrow: Written,
    pub notation: Notation,
    pub output: String,
    pub failure: Option<Failure>,
    pub is_reached: bool,
    /// Whether premises are left out for lack of room, rather than as [`Options::depth`] asks.
    pub is_abridged: bool,
}

#[derive(Clone, Debug)]
pub struct Written {
    /// None if there was nothing to evaluate.
    pub root: Option<Proof>,
    /// Each name that the judgements use, with what it stands for.
    pub legend: Vec<(String, String)>,
}

#[derive(Clone, Debug)]
pub struct Proof {
    pub rule: Rule,
    /// The rule as the notation calls it.
    pub label: String,
    pub judgement: String,
    /// As `nanocaml eval` prints it.
    pub value: Option<String>,
    pub status: Status,
    pub place: Option<Place>,
    pub premises: Vec<Proof>,
    /// Each side condition, with how many premises stand before it.
    pub conditions: Vec<(usize, String)>,
    /// Whether premises are left out.
    pub is_elided: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Proved,
    Raised,
    /// One of its premises failed.
    Unfinished,
    /// The derivation fails here: no rule applies, an exception that nothing catches starts here,
    /// or the tree goes on without end.
    Failing,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Proved => "proved",
            Status::Raised => "raised",
            Status::Unfinished => "unfinished",
            Status::Failing => "failing",
        }
    }
}

impl Inquiry {
    /// The strategy must not be normal order, which has only small steps.
    pub fn derive(&self, options: Options) -> Result<Derivation, Interrupted> {
        let Start { mut machine, env, term, is_reached, .. } =
            self.start(&self.allowances(1)?, &|| self.machine())?;
        machine.shows_library = options.shows_library;
        let asked_depth = options.depth.filter(|depth| *depth <= MAX_DEPTH);
        machine.observer.trace = Some(Trace::new(asked_depth.unwrap_or(MAX_DEPTH)));
        let result = term.and_then(|term| machine.eval(env, &term));
        let Trace { judgements, is_full, .. } = machine.observer.trace.take().unwrap_or_default();
        let is_abridged =
            is_full || asked_depth.is_none() && judgements.iter().any(|it| it.has_hidden_premises);
        let failure = result.err().map(|stop| machine.failure(stop)).transpose()?;

        let is_endless = matches!(failure, Some(Failure { cause: Cause::Limit(_), .. }));
        let depth = options.depth.unwrap_or(if is_endless { DEPTH_AT_A_LIMIT } else { MAX_DEPTH });
        let write = |width| Writer::new(&machine, &judgements, width).write(depth);
        let (whole, narrow) = (write(usize::MAX), write(layout::JUDGEMENT_WIDTH));
        let (notation, output) = (machine.settings.notation, machine.final_output());
        Ok(Derivation { whole, narrow, notation, output, failure, is_reached, is_abridged })
    }
}

impl Derivation {
    /// The form in which the notation's lecture draws its trees.
    pub fn usual_format(&self) -> Format {
        match self.notation {
            Notation::Plain | Notation::Core => Format::Text,
            Notation::Nano | Notation::Cs421 | Notation::Cs6848 => Format::Tree,
        }
    }

    /// `error` says why the derivation fails. Only the formats that are documents show it.
    pub fn render(&self, format: Format, error: Option<&str>) -> String {
        let page = || layout::page(&self.narrow, self.failure_mark());
        let printed = syntax::literal::quote_string(self.output.as_bytes());
        let mut notes: Vec<_> =
            (!self.output.is_empty()).then(|| format!("prints {printed}")).into_iter().collect();
        notes.extend(self.is_abridged.then(|| ABRIDGED.to_owned()));
        if matches!(format, Format::Latex | Format::Html) {
            notes.extend(error.map(|error| format!("error: {error}")));
        }
        match format {
            Format::Text => {
                text::render(&self.whole, self.failure_mark()) + &text::footer(&self.whole, &notes)
            }
            Format::Tree => bars::render(&page()) + &text::footer(&self.narrow, &notes),
            Format::Latex => latex::render(&page(), &self.narrow.legend, &notes),
            Format::Html => html::render(&page(), &self.narrow.legend, &notes),
        }
    }

    fn failure_mark(&self) -> &'static str {
        match self.failure.as_ref().map(|failure| &failure.cause) {
            Some(Cause::Limit(_)) => "cut off here",
            Some(Cause::Uncaught(_) | Cause::NoMatch { .. }) => "raised here",
            _ => "stuck here",
        }
    }
}
