//! The slips that beginners make. Each is a guess at what was meant, as a change to a token or two.
//! The phrase is parsed again under each guess, and the first that it agrees with is the error.

mod hint;
mod idiom;
mod insertion;
mod keyword;
mod pasted;
mod spelling;
mod statement;
mod symbol;

pub(crate) use hint::hint;
pub(crate) use idiom::idiom;
pub use spelling::intended_keyword;

use crate::SyntaxKind::{self, *};
use crate::lexer::{Lexer, Reading, Token, is_line_break};
use crate::{SyntaxError, TextRange};

pub(crate) struct Slip {
    /// In the order of the text.
    pub readings: Vec<Reading>,
    pub error: SyntaxError,
    /// Whether the tokens alone nearly prove it, so that any progress confirms it.
    pub is_evident: bool,
}

/// Where the grammar first failed.
#[derive(Clone, Copy)]
pub(crate) struct Stuck {
    pub position: usize,
    pub wanted: Option<SyntaxKind>,
    /// The keyword or bracket that `wanted` goes with.
    pub opener: Option<TextRange>,
}

pub(crate) struct Scene<'a> {
    /// From the start of the phrase to some way past the failure.
    pub text: &'a str,
    /// Without trivia, up to some way past the failure.
    pub tokens: Vec<Token>,
    pub stuck: Stuck,
    pub has_bad_token: bool,
}

/// How many tokens before the failure can hold its cause.
const REACH: usize = 400;

/// How many tokens after the failure can help to explain it.
const FORESIGHT: usize = 24;

/// The likeliest first.
pub(crate) fn guesses(scene: &Scene) -> Vec<Slip> {
    let mut slips = pasted::guesses(scene);
    if !scene.has_bad_token {
        slips.extend(symbol::guesses(scene));
        slips.extend(keyword::unfamiliar(scene));
        slips.extend(statement::guess(scene));
        slips.extend(spelling::guesses(scene));
        slips.extend(insertion::guesses(scene));
        slips.extend(keyword::familiar(scene));
    }
    slips
}

impl Slip {
    fn new(range: TextRange, kind: SyntaxKind, error: SyntaxError) -> Slip {
        Slip { readings: vec![Reading { range, kind }], error, is_evident: false }
    }

    /// The error's own range reads as `kind`, and its fix is to write `meant` there.
    fn rewrite(error: SyntaxError, kind: SyntaxKind, meant: &str) -> Slip {
        let range = error.range;
        Slip::new(range, kind, error.fix(format!("Write `{meant}`"), range, meant))
    }

    fn remove(error: SyntaxError, title: &str) -> Slip {
        let range = error.range;
        Slip::new(range, SKIPPED, error.fix(title, range, ""))
    }

    fn evident(self) -> Slip {
        Slip { is_evident: true, ..self }
    }
}

impl Scene<'_> {
    /// Adds tokens beyond those that the grammar looked at.
    pub fn read_further(&mut self) {
        let mut lexer = Lexer::new(self.text, false, None, &[]);
        lexer.skip_to(self.tokens.last().map_or(0, |it| it.range.end().into()), 0);
        while self.tokens.len() < self.stuck.position + FORESIGHT
            && self.tokens.last().is_some_and(|it| !matches!(it.kind, EOF | SEMI_SEMI))
        {
            self.tokens.push(lexer.next_significant());
        }
    }

    fn kind(&self, index: usize) -> SyntaxKind {
        self.tokens.get(index).map_or(EOF, |token| token.kind)
    }

    fn kind_before(&self, index: usize) -> SyntaxKind {
        index.checked_sub(1).map_or(SEMI_SEMI, |it| self.kind(it))
    }

    fn range(&self, index: usize) -> TextRange {
        self.tokens.get(index).or(self.tokens.last()).map(|it| it.range).unwrap_or_default()
    }

    fn word(&self, index: usize) -> &str {
        &self.text[self.range(index)]
    }

    /// The tokens that can be the cause, from the failure backwards.
    fn suspects(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        (self.stuck.position.saturating_sub(REACH)..=self.stuck.position).rev()
    }

    fn gap_before(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map(|it| self.range(it).end()).unwrap_or_default();
        &self.text[TextRange::new(start.min(self.range(index).start()), self.range(index).start())]
    }

    fn starts_line(&self, index: usize) -> bool {
        index == 0 || self.gap_before(index).contains(is_line_break)
    }

    fn line_start(&self, index: usize) -> usize {
        (0..=index).rev().find(|it| self.starts_line(*it)).unwrap_or(0)
    }

    /// That of the line that the token is on.
    fn indentation(&self, index: usize) -> usize {
        let gap = self.gap_before(self.line_start(index));
        gap.rsplit(is_line_break).next().unwrap_or_default().chars().count()
    }

    /// From the token to the end of its line.
    fn rest_of_line(&self, index: usize) -> TextRange {
        let start = self.range(index).start();
        let line = self.text[start.into()..].split(is_line_break).next().unwrap_or_default();
        TextRange::at(start, crate::TextSize::of(line.trim_end()))
    }
}
