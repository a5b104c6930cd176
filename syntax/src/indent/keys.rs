//! Which lines a typed key moves. A line moves when it is started, and when its first word is known.

use super::columns::Columns;
use super::items::{Item, Items};
use super::rules::{Rules, closes_block};
use super::{
    Indentation, comments, expected, follows_blank_line, item_at, leading_space, line_end,
    line_start, of_empty_line,
};
use crate::SyntaxKind::{self, *};
use crate::lexer::is_line_break;
use crate::{Parse, TextRange, TextSize};

/// The keys that can move a line: Enter, a space, and the last of each token in [`finds_its_place`].
pub const KEYS: &[char] = &['\n', ' ', '|', ')', ']', '}', ';', 'd', 'e', 'h', 'n', 't'];

/// The lines to move now that `key` has been typed just before `cursor`, in order.
pub fn after_key(
    text: &str,
    parse: &Parse,
    cursor: TextSize,
    key: char,
    tab_width: usize,
) -> Vec<Indentation> {
    let typist = Typist { text, parse, tab_width };
    let line = line_start(text, cursor);
    if !is_line_break(key) {
        let typed = &text[TextRange::new(line, cursor)].trim_start();
        let word = typed.strip_suffix(' ').unwrap_or(typed);
        if word.is_empty() || word.contains(char::is_whitespace) {
            return Vec::new();
        }
        return typist.first_word(line, key == ' ').into_iter().collect();
    }
    let Some(finished) = typist.finished_line(line) else {
        return typist
            .new_line(line)
            .or_else(|| typist.in_string(line, cursor))
            .into_iter()
            .collect();
    };
    // The new line counts from where the one before it ends up.
    let spaces = " ".repeat(finished.column);
    let mut moved = text.to_owned();
    moved.replace_range(std::ops::Range::<usize>::from(finished.range), &spaces);
    let mut reparsed = parse.clone();
    reparsed.edit(&moved, finished.range, TextSize::of(&spaces));
    let typist = Typist { text: &moved, parse: &reparsed, tab_width };
    let new = typist.new_line(line + TextSize::of(&spaces) - finished.range.len());
    let new = new.map(|it| Indentation { range: TextRange::at(line, it.range.len()), ..it });
    [finished].into_iter().chain(new).collect()
}

struct Typist<'a> {
    text: &'a str,
    parse: &'a Parse,
    tab_width: usize,
}

impl Typist<'_> {
    /// Where the line before `line` should go, if it is out of place. Enter ends its word if it has
    /// just one, and an empty line keeps no spaces.
    fn finished_line(&self, line: TextSize) -> Option<Indentation> {
        let before = &self.text[..line.into()];
        let before = before.strip_suffix("\r\n").or(before.strip_suffix(is_line_break))?;
        let start = line_start(self.text, TextSize::of(before));
        let written = before[start.into()..].trim();
        let finished = if written.is_empty() {
            self.empty_line(start)?;
            Indentation { range: leading_space(self.text, start), column: 0 }
        } else if matches!(written, "(*" | "(**") {
            self.block_comment(start)?
        } else if written.contains(char::is_whitespace) {
            return None;
        } else {
            self.first_word(start, true)?
        };
        (self.columns().indentation(start) != finished.column).then_some(finished)
    }

    fn new_line(&self, line: TextSize) -> Option<Indentation> {
        let rest = &self.text[TextRange::new(line, line_end(self.text, line))];
        // An editor puts closing brackets after the cursor, and the code is yet to be typed.
        let is_empty = rest.chars().all(|it| it.is_whitespace() || ")]}".contains(it));
        let placed = if is_empty { None } else { self.code_line(line) };
        let column = placed.map(|it| it.column).or_else(|| self.empty_line(line))?;
        let mut moved = self.columns().move_line(line, column);
        // So it does with the end of a comment, whose space is to stay after the cursor.
        if rest.trim_end().ends_with(" *)") && rest.trim() == "*)" {
            moved.range = TextRange::new(line, moved.range.end() - TextSize::of(' '));
        }
        Some(moved)
    }

    /// The spaces that an editor copies to a new line must not become a part of a string. After a
    /// backslash they do not.
    fn in_string(&self, line: TextSize, cursor: TextSize) -> Option<Indentation> {
        let is_escaped = self.text[..line.into()].trim_end_matches(is_line_break).ends_with('\\');
        let range = leading_space(self.text, line).intersect(TextRange::new(line, cursor))?;
        (!is_escaped).then_some(Indentation { range, column: 0 })
    }

    /// Where the line goes now that its first word has been typed, which more letters may follow
    /// unless it `is_ended`.
    fn first_word(&self, line: TextSize, is_ended: bool) -> Option<Indentation> {
        let Some(CodeLine { item, first, column }) = self.code_line(line) else {
            return self.comment_line(line);
        };
        let start = leading_space(self.text, line).end();
        let previous = item.code().rev().find(|it| it.range.start() < start).map(|it| it.kind);
        let word = self.text[start.into()..].split(char::is_whitespace).next()?;
        if !is_ended && !finds_its_place(first, previous) {
            return None;
        }
        let may_be_moved = finds_its_place(first, None) && first != LET_KW;
        // `ending` was moved when it was `end`, and goes back.
        let was_moved = !first.is_keyword() && PLACED_WORDS.iter().any(|it| word.starts_with(it));
        let is_users_choice = Some(self.columns().indentation(line)) != self.empty_line(line);
        if is_users_choice && !may_be_moved && !was_moved && first != INFIX_OP {
            return None;
        }
        Some(self.columns().move_line(line, column))
    }

    /// To OCaml, an expression after a definition is one more argument. But after a blank line or a
    /// definition of one line, it is far more often a phrase that lacks its `;;`.
    fn may_start_phrase(&self, item: &Item, line: TextSize) -> bool {
        let Some(start) = item.start().filter(|start| *start < line) else { return false };
        let is_definition = item.code().next().is_some_and(|it| it.kind.starts_definition());
        let is_one_line =
            !self.text[TextRange::new(start, line)].trim_end().contains(is_line_break);
        ((is_definition && is_one_line) || follows_blank_line(self.text, line))
            && self.empty_line(line) == Some(item.margin(&self.columns()))
    }

    /// None unless the line starts with a token that has a place in the grammar.
    fn code_line(&self, line: TextSize) -> Option<CodeLine> {
        let start = leading_space(self.text, line).end();
        let item = item_at(self.text, self.parse, line, line_end(self.text, line))?;
        let first = item.code().find(|token| token.range.start() == start)?.kind;
        let columns = self.columns();
        let mut rules = Rules::new(&item, item.parse(self.text, ""));
        let column = match first.starts_operand() && self.may_start_phrase(&item, line) {
            true => item.margin(&columns),
            false => rules.column(&columns, start)?,
        };
        Some(CodeLine { item, first, column })
    }

    /// A comment that opens on a line of its own most likely stands between definitions.
    fn block_comment(&self, line: TextSize) -> Option<Indentation> {
        let is_in_place = Some(self.columns().indentation(line)) == self.empty_line(line);
        let item = Items::scan(self.text, self.parse, line, line).pop()?;
        let is_inside = item.tokens.last().is_some_and(|token| token.range.end() > line);
        if is_inside || !is_in_place {
            return None;
        }
        Some(self.columns().move_line(line, expected::column(&self.columns(), &item, true)))
    }

    fn comment_line(&self, line: TextSize) -> Option<Indentation> {
        let item = item_at(self.text, self.parse, line, line)?;
        let comment = item.tokens.last().filter(|token| token.kind == COMMENT)?;
        let column = comments::of_first_word(&self.columns(), comment.range.start(), line)?;
        Some(self.columns().move_line(line, column))
    }

    fn empty_line(&self, line: TextSize) -> Option<usize> {
        of_empty_line(self.text, self.parse, line, self.tab_width)
    }

    fn columns(&self) -> Columns<'_> {
        Columns::new(self.text, self.tab_width)
    }
}

struct CodeLine {
    item: Item,
    first: SyntaxKind,
    column: usize,
}

const PLACED_WORDS: &[&str] = &[
    "in",
    "and",
    "then",
    "else",
    "with",
    "done",
    "end",
    "let",
    "type",
    "exception",
    "open",
    "module",
];

/// Whether a token moves its line as soon as it is typed. Where an expression must come, `in` is
/// only the start of a name such as `insert`, and moving it would make the line jump twice.
fn finds_its_place(token: SyntaxKind, previous: Option<SyntaxKind>) -> bool {
    match token {
        PIPE | SEMI_SEMI => true,
        END_KW | DONE_KW => previous.is_none_or(|it| it.ends_expression() || it == SEMI),
        _ if closes_block(token) => true,
        _ => {
            token.text().is_some_and(|word| PLACED_WORDS.contains(&word))
                && previous.is_none_or(SyntaxKind::ends_expression)
        }
    }
}
