//! Carries a renaming into the comments that state results.
//!
//! ```text
//! type t = A;; [A] (* => [A] *)    =>    type t = B;; [B] (* => [B] *)
//! ```
//!
//! Only a run can tell which definition a printed name stands for, since a value may hold a hidden
//! constructor or the code of any function. So a comment that holds is respelt until it holds in the
//! renamed file too. Any other is left to [`super::mentions`], which goes by types and scopes.

use hir::Database;
use syntax::{TextRange, TextSize};

use super::answer::Answer;
use super::comments::{self, Comment};
use super::mentions::{Mention, Role, likely_meant, mentions};
use crate::symbol::Symbol;
use crate::{Console, Interrupt, Mode, Runner};

/// The steps that each phrase gets. An edit cannot interrupt a phrase, so they are few.
const FUEL: u64 = 1_000_000;

/// How many mentions in one comment are decided one by one. Each costs a comparison.
const MAX_TRIALS: usize = 100;

/// The edits for the comments of `db`, in order. `renamed` is the file with its code renamed.
pub(crate) fn rename_in_comments(
    db: &Database,
    renamed: &Database,
    symbol: &Symbol,
    new: &str,
) -> Vec<(TextRange, String)> {
    let mut runs = None;
    let mut edits = Vec::new();
    for (comment, counterpart) in comments::in_file(db).zip(comments::in_file(renamed)) {
        let mentions = mentions(comment.stated, symbol.name(db));
        if mentions.is_empty() {
            continue;
        }
        let (before, after) = runs.get_or_insert_with(|| (runner(db), runner(renamed)));
        let respelling = Respelling { stated: comment.stated, mentions: &mentions, new };
        let likely = likely_meant(db, comment, symbol, &mentions);
        let holds = answer(db, before, comment).is_some_and(|it| it.meets(comment.stated));
        let proven = match answer(renamed, after, counterpart) {
            Some(answer) if holds => respelling.that_meets(&answer, &likely),
            _ => None,
        };
        let start = comment.stated_start(db);
        for (mention, is_meant) in mentions.iter().zip(proven.unwrap_or(likely)) {
            if is_meant {
                edits.push((mention.range + start, respelling.replacement(mention)));
            }
        }
    }
    edits
}

fn runner(db: &Database) -> Runner {
    let mut runner = Runner::new("", Mode::Traced, Console::default());
    runner.load(db, FUEL);
    runner
}

/// Runs just as far as the phrase of `comment`, since a later one may change the value.
fn answer<'a>(db: &'a Database, runner: &'a mut Runner, comment: Comment) -> Option<Answer<'a>> {
    let phrase = comment.phrase?;
    while runner.session.outcome(phrase).is_none() {
        let ran = runner.run_next(&Interrupt::default()).ok()??;
        // A query is where an edit cancels the work.
        hir::body(db, ran);
    }
    Answer::of(db, runner, phrase)
}

struct Respelling<'a> {
    stated: &'a str,
    mentions: &'a [Mention],
    new: &'a str,
}

impl Respelling<'_> {
    /// For each mention, whether it must be renamed for the comment to state `answer`.
    fn that_meets(&self, answer: &Answer, likely: &[bool]) -> Option<Vec<bool>> {
        let meets = |choices: &[bool]| answer.meets(&self.text(choices, likely));
        let count = self.mentions.len();
        let mut guesses = [vec![false; count], likely.to_vec(), vec![true; count]].into_iter();
        if let Some(choices) = guesses.find(|it| meets(it)) {
            return Some(choices);
        }
        if count > MAX_TRIALS {
            return None;
        }
        let mut choices = Vec::new();
        for index in 0..count {
            choices.push(false);
            choices[index] = !meets(&choices);
        }
        meets(&choices).then_some(choices)
    }

    /// The statement with `choices` made for the first mentions, and a wildcard for each of the
    /// rest. A label cannot be a wildcard, but `likely` is never wrong about one.
    fn text(&self, choices: &[bool], likely: &[bool]) -> String {
        let mut edits = Vec::new();
        for (index, mention) in self.mentions.iter().enumerate() {
            let label_choice = (mention.role == Role::Label).then_some(likely[index]);
            let follows_dot = self.stated[TextRange::up_to(mention.range.start())].ends_with('.');
            match choices.get(index).copied().or(label_choice) {
                Some(false) => {}
                Some(true) => edits.push((mention.range, self.replacement(mention))),
                None if follows_dot => edits.push((mention.range, " ...".to_owned())),
                None => edits.push((mention.range, "...".to_owned())),
            }
        }
        syntax::format::apply(self.stated, &edits)
    }

    /// A `*` beside a parenthesis would open or close a comment.
    fn replacement(&self, mention: &Mention) -> String {
        let before = &self.stated[TextRange::up_to(mention.range.start())];
        let after = &self.stated[TextRange::new(mention.range.end(), TextSize::of(self.stated))];
        if self.new.contains('*') && (before.ends_with('(') || after.starts_with(')')) {
            return format!(" {} ", self.new);
        }
        self.new.to_owned()
    }
}
