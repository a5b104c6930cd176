//! Reads a `let` that has no `in`, to tell a local one that lacks it from the next definition.
//! Indentation alone cannot, since an editor indents whatever follows an unfinished phrase.

use rustc_hash::FxHashSet;

use crate::SyntaxKind::{self, *};
use crate::lexer::{Lexer, is_line_break};

/// How many tokens are read on each side of the `let`.
pub(super) const REACH: usize = 200;

/// What is known of a `let` and of those that follow it in its column, up to a blank line.
#[derive(Default)]
pub(super) struct LetRun {
    /// Whether it uses a name that the phrase before it binds locally.
    pub uses_local: bool,
    /// Whether something follows that only the inside of an expression can hold.
    pub runs_on: bool,
    /// How many of its `let`s end in a whole expression.
    pub complete: usize,
    /// How many bytes decided this.
    pub examined: usize,
}

/// The names that a stretch of tokens binds, as far as tokens alone can tell.
#[derive(Default)]
pub(super) struct Binders<'a> {
    names: FxHashSet<&'a str>,
    in_pattern: bool,
}

impl<'a> Binders<'a> {
    pub fn read(&mut self, kind: SyntaxKind, text: &'a str) {
        match kind {
            LET_KW | AND_KW | FUN_KW | LAMBDA | FUNCTION_KW | WITH_KW | PIPE | FOR_KW => {
                self.in_pattern = true;
            }
            EQ | ARROW | DOT | WHEN_KW => self.in_pattern = false,
            IDENT if self.in_pattern => _ = self.names.insert(text),
            _ => {}
        }
    }
}

/// `text` starts with the `let`, which stands in `column`.
pub(super) fn let_run(text: &str, column: usize, locals: &Binders) -> LetRun {
    let mut lexer = Lexer::new(text, false, None, &[]);
    let mut run = LetRun::default();
    let mut own = Binders::default();
    let mut previous = EQ;
    let mut previous_end = 0;
    let mut has_equals = false;
    for _ in 0..REACH {
        let token = lexer.next_significant();
        let gap = &text[previous_end..token.range.start().into()];
        let indentation = gap.rfind(is_line_break).map(|it| gap[it + 1..].chars().count());
        let is_whole = previous.ends_expression() || previous == SEMI;
        let is_last = matches!(token.kind, EOF | SEMI_SEMI);
        let is_outdented = indentation.is_some_and(|it| it < column);
        let is_aligned = indentation == Some(column);
        if is_last || (token.kind.starts_definition() && (is_outdented || (is_aligned && is_whole)))
        {
            run.complete += usize::from(has_equals && is_whole);
            if is_last || is_outdented || has_blank_line(gap) {
                break;
            }
            has_equals = false;
        } else if is_whole && (is_outdented || (is_aligned && starts_step(token.kind))) {
            run.runs_on = !(is_outdented && has_blank_line(gap));
            break;
        }
        let word = &text[token.range];
        own.read(token.kind, word);
        let is_use = token.kind == IDENT && previous != DOT && !own.names.contains(word);
        run.uses_local |= is_use && locals.names.contains(word);
        has_equals |= token.kind == EQ;
        previous = token.kind;
        previous_end = token.range.end().into();
    }
    run.examined = lexer.examined;
    run
}

fn starts_step(kind: SyntaxKind) -> bool {
    kind.starts_operand() || matches!(kind, IF_KW | MATCH_KW | TRY_KW | FOR_KW | WHILE_KW)
}

pub(super) fn has_blank_line(gap: &str) -> bool {
    gap.matches('\n').count().max(gap.matches('\r').count()) > 1
}
