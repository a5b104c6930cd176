//! Oppen's line-breaking algorithm, with OCaml's kinds of box and its default geometry.
//!
//! A token waits in a queue until its size is known, or until what follows it fills the line.

use std::collections::VecDeque;

pub(super) const MARGIN: i64 = 78;
const MAX_INDENT: i64 = 68;
const UNBOUNDED: i64 = i64::MAX / 2;

/// Which of a box's break hints end a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breaking {
    Never,
    Always,
    AllOrNone,
    /// Those after which the next item would not fit.
    Fill,
    /// As `Fill`, and those that would indent less than the current line.
    Compact,
}

enum Token {
    Text(Vec<u8>),
    Open(Breaking, i64),
    Close,
    Hint { spaces: i64, indent: i64 },
    Newline,
}

struct Waiting {
    token: Token,
    /// The columns that were queued before it.
    start: i64,
    /// The columns of a whole box, or from a hint to the next.
    size: Option<i64>,
}

pub struct Printer {
    pub(super) output: Vec<u8>,
    queue: VecDeque<Waiting>,
    /// How many tokens have left the queue.
    printed: usize,
    /// The boxes and hints whose sizes are yet to be found, by their numbers among all tokens.
    unsized_tokens: Vec<usize>,
    queued_columns: i64,
    /// The boxes that were opened and not closed, whether printed or not.
    depth: usize,
    /// The boxes being printed, each with the columns from its indentation to the margin.
    boxes: Vec<(Breaking, i64)>,
    room: i64,
    indent: i64,
    is_at_line_start: bool,
}

impl Default for Printer {
    fn default() -> Printer {
        let outermost = Waiting { token: Token::Open(Breaking::Fill, 0), start: 0, size: None };
        Printer {
            output: Vec::new(),
            queue: [outermost].into(),
            printed: 0,
            unsized_tokens: vec![0],
            queued_columns: 0,
            depth: 0,
            boxes: Vec::new(),
            room: MARGIN,
            indent: 0,
            is_at_line_start: true,
        }
    }
}

impl Printer {
    pub(super) fn text(&mut self, text: &[u8]) {
        self.enqueue(Token::Text(text.to_vec()), text.len() as i64, Some(0));
        self.advance(false);
    }

    pub(super) fn newline(&mut self) {
        self.enqueue(Token::Newline, 0, Some(0));
        self.advance(false);
    }

    pub(super) fn open(&mut self, breaking: Breaking, indent: i64) {
        self.depth += 1;
        let number = self.enqueue(Token::Open(breaking, indent), 0, None);
        self.unsized_tokens.push(number);
    }

    pub(super) fn close(&mut self) {
        if self.depth > 0 {
            self.depth -= 1;
            self.enqueue(Token::Close, 0, Some(0));
            self.settle(|token| matches!(token, Token::Hint { .. }));
            self.settle(|token| matches!(token, Token::Open(..)));
        }
    }

    pub(super) fn hint(&mut self, spaces: i64, indent: i64) {
        let number = self.enqueue(Token::Hint { spaces, indent }, spaces, None);
        self.settle(|token| matches!(token, Token::Hint { .. }));
        self.unsized_tokens.push(number);
    }

    /// Closes every box, prints all that waits, and starts afresh.
    pub(super) fn flush(&mut self) {
        (0..self.depth).for_each(|_| self.close());
        self.advance(true);
        *self = Printer { output: std::mem::take(&mut self.output), ..Printer::default() };
    }

    /// Roughly the memory in use.
    pub(super) fn words(&self) -> usize {
        self.output.len() / 8 + self.queue.len() * 8 + self.unsized_tokens.len() + self.depth * 2
    }

    fn enqueue(&mut self, token: Token, columns: i64, size: Option<i64>) -> usize {
        self.queue.push_back(Waiting { token, start: self.queued_columns, size });
        self.queued_columns += columns;
        self.printed + self.queue.len() - 1
    }

    /// Ends the latest token without a size here, if it is of the wanted kind.
    fn settle(&mut self, is_wanted: fn(&Token) -> bool) {
        let index = self.unsized_tokens.last().and_then(|it| it.checked_sub(self.printed));
        match index.and_then(|index| self.queue.get_mut(index)) {
            Some(waiting) if is_wanted(&waiting.token) => {
                waiting.size = Some(self.queued_columns - waiting.start);
                self.unsized_tokens.pop();
            }
            Some(_) => {}
            None => self.unsized_tokens.clear(),
        }
    }

    fn advance(&mut self, is_forced: bool) {
        while let Some(next) = self.queue.pop_front_if(|next| {
            is_forced || next.size.is_some() || self.queued_columns - next.start >= self.room
        }) {
            self.printed += 1;
            self.print(next.token, next.size.unwrap_or(UNBOUNDED));
        }
    }

    fn print(&mut self, token: Token, size: i64) {
        let (breaking, width) = self.boxes.last().copied().unwrap_or((Breaking::Fill, MARGIN));
        match token {
            Token::Text(text) => {
                self.room -= text.len() as i64;
                self.output.extend(text);
                self.is_at_line_start = false;
            }
            Token::Open(own, indent) => {
                if MARGIN - self.room > MAX_INDENT
                    && width > self.room
                    && breaking != Breaking::Never
                {
                    self.break_line(MARGIN - width);
                }
                let fits = own != Breaking::Always && size <= self.room;
                self.boxes.push((if fits { Breaking::Never } else { own }, self.room - indent));
            }
            Token::Close => _ = self.boxes.pop(),
            Token::Newline => self.break_line(MARGIN - width),
            Token::Hint { spaces, indent } => {
                let indent = MARGIN - width + indent;
                let breaks = match breaking {
                    Breaking::Never => false,
                    Breaking::Always | Breaking::AllOrNone => true,
                    Breaking::Fill => size > self.room,
                    Breaking::Compact => {
                        !self.is_at_line_start && (size > self.room || self.indent > indent)
                    }
                };
                if breaks { self.break_line(indent) } else { self.blanks(spaces) }
            }
        }
    }

    fn break_line(&mut self, indent: i64) {
        self.output.push(b'\n');
        (self.indent, self.room, self.is_at_line_start) = (indent.min(MAX_INDENT), MARGIN, true);
        self.blanks(self.indent);
    }

    fn blanks(&mut self, count: i64) {
        self.room -= count;
        self.output.extend((0..count).map(|_| b' '));
    }
}
