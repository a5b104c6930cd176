//! How each form is written, once its own parentheses are settled.

use syntax::literal::quote_char;
use syntax::operator::{Precedence, standalone};

use super::{Call, Follower, Writer, is_list, literal, sign};
use crate::tree::{Form, Term};
use crate::{FunSpelling, Name};

impl Writer<'_> {
    pub(super) fn bare(&mut self, term: &Term, follower: Follower) {
        use Precedence::{Assignment, Sequence};
        let parts = term.parts();
        match term.form() {
            Form::Missing | Form::Hole => self.put("_"),
            Form::Literal(it) => self.put(&literal(it)),
            Form::Var(name) | Form::Named { name, .. } => self.put(&standalone(name)),
            Form::Constructor { name, .. } => self.prefixed(name, parts),
            Form::Tuple { .. } => {
                self.items(("(", ", ", ")"), parts, Precedence::Or, Follower::Operator)
            }
            Form::List => self.items(("[", "; ", "]"), parts, Assignment, Follower::Semicolon),
            Form::Array => self.items(("[|", "; ", "|]"), parts, Assignment, Follower::Semicolon),
            Form::Seq => self.separated("; ", parts, Assignment, Follower::Semicolon, follower),
            Form::Cons if is_list(term) => self.list_value(term),
            Form::Cons => {
                self.term(&term[0], Precedence::Sum, Follower::Operator);
                self.after(" :: ", &term[1], Precedence::Cons, follower);
            }
            Form::Record { fields, has_base, .. } => self.record(fields, *has_base, parts),
            Form::Field(field) | Form::SetField(field) => {
                self.term(&term[0], Precedence::Postfix, Follower::Operator);
                self.put(&format!(".{field}"));
                parts[1..].iter().for_each(|value| self.after(" <- ", value, Assignment, follower));
            }
            Form::Apply(_) => self.apply(term, follower),
            Form::Fun { spelling, .. } => self.fun(term, *spelling, follower),
            Form::Function => self.cases("function ", parts, follower),
            Form::Case => {
                self.enclosed("", &term[0], "");
                parts[1..parts.len() - 1]
                    .iter()
                    .for_each(|guard| self.enclosed(" when ", guard, ""));
                self.after(" -> ", &parts[parts.len() - 1], Sequence, follower);
            }
            Form::Lazy | Form::Force(_) => self.prefixed("lazy", parts),
            Form::Assert => self.prefixed("assert", parts),
            Form::Raise => self.prefixed("raise", parts),
            Form::Let { is_rec } => {
                let first = if *is_rec { "let rec " } else { "let " };
                for (index, definition) in parts.chunks_exact(2).enumerate() {
                    self.enclosed(if index == 0 { first } else { " and " }, &definition[0], " = ");
                    self.enclosed("", &definition[1], "");
                }
                self.after(" in ", &parts[parts.len() - 1], Sequence, follower);
            }
            Form::Rec => {
                self.enclosed("rec ", &term[0], "");
                self.after(" = ", &term[1], Sequence, follower);
            }
            Form::If => {
                self.enclosed("if ", &term[0], "");
                let after_then = if parts.len() > 2 { Follower::Else } else { follower };
                self.after(" then ", &term[1], Assignment, after_then);
                parts[2..]
                    .iter()
                    .for_each(|branch| self.after(" else ", branch, Assignment, follower));
            }
            Form::Match | Form::Try => {
                self.enclosed(
                    if *term.form() == Form::Try { "try " } else { "match " },
                    &term[0],
                    "",
                );
                self.cases(" with ", &parts[1..], follower);
            }
            Form::While => {
                self.enclosed("while ", &term[0], "");
                self.enclosed(" do ", &term[1], " done");
            }
            Form::For { is_downto } => {
                self.enclosed("for ", &term[0], " = ");
                self.enclosed("", &term[1], if *is_downto { " downto " } else { " to " });
                self.enclosed("", &term[2], " do ");
                self.enclosed("", &term[3], " done");
            }
            Form::Annotated(ty) => self.enclosed("(", &term[0], &format!(" : {ty})")),
            Form::Open(module) => self.enclosed(&format!("{module}.("), &term[0], ")"),

            Form::CharRange(low, high) => {
                self.put(&format!("{} .. {}", quote_char(*low), quote_char(*high)))
            }
            Form::Or => {
                self.term(&term[0], Assignment, follower);
                self.after(" | ", &term[1], Precedence::Tuple, follower);
            }
            Form::Alias => self.separated(" as ", parts, Sequence, follower, follower),
            Form::Exception => {
                self.after("exception ", &term[0], Precedence::Application, follower)
            }

            Form::Closure { .. } | Form::Location(_) => match (&mut self.style.atom, term.form()) {
                (Some(atom), _) => {
                    let text = atom(term);
                    self.put(&text);
                }
                (None, Form::Location(number)) => self.put(&format!("loc{number}")),
                (None, _) => self.enclosed("<<", &term[0], ">>"),
            },
        }
    }

    fn after(&mut self, before: &str, term: &Term, loosest: Precedence, follower: Follower) {
        self.put(before);
        self.term(term, loosest, follower);
    }

    /// A term between two keywords or brackets.
    fn enclosed(&mut self, before: &str, term: &Term, after: &str) {
        self.after(before, term, Precedence::Sequence, Follower::Nothing);
        self.put(after);
    }

    fn prefixed(&mut self, word: &str, arguments: &[Term]) {
        self.put(word);
        arguments
            .iter()
            .for_each(|it| self.after(" ", it, Precedence::Postfix, Follower::Operator));
    }

    fn items(
        &mut self,
        marks: (&str, &str, &str),
        items: &[Term],
        loosest: Precedence,
        between: Follower,
    ) {
        self.put(marks.0);
        self.separated(marks.1, items, loosest, between, Follower::Nothing);
        self.put(marks.2);
    }

    fn separated(
        &mut self,
        mark: &str,
        items: &[Term],
        loosest: Precedence,
        between: Follower,
        last: Follower,
    ) {
        for (index, item) in items.iter().enumerate() {
            let follower = if index + 1 == items.len() { last } else { between };
            self.after(if index == 0 { "" } else { mark }, item, loosest, follower);
            if self.printed.is_cut {
                return;
            }
        }
    }

    fn list_value(&mut self, mut list: &Term) {
        let mut before = "[";
        while *list.form() == Form::Cons && !self.printed.is_cut {
            let is_last = *list[1].form() == Form::List;
            let follower = if is_last { Follower::Nothing } else { Follower::Semicolon };
            self.after(before, &list[0], Precedence::Assignment, follower);
            (before, list) = ("; ", &list[1]);
        }
        if *list.form() != Form::List {
            self.after(" :: ", list, Precedence::Cons, Follower::Nothing);
        }
        self.put("]");
    }

    fn apply(&mut self, term: &Term, follower: Follower) {
        match Call::of(term) {
            Call::Infix { operator, precedence } => {
                self.term(&term[0][1], precedence.operands().0, Follower::Operator);
                self.put(" ");
                self.marked(&term[0][0], |this| this.put(operator));
                self.after(" ", &term[1], precedence.operands().1, follower);
            }
            Call::Prefix(operator) => {
                self.marked(&term[0], |this| this.put(sign(operator).unwrap_or(operator)));
                let loosest = sign(operator).map_or(Precedence::Atom, |_| Precedence::Application);
                // Two operators in a row would read as one.
                let is_spaced =
                    super::precedence(&term[1]) >= loosest && starts_with_operator(&term[1]);
                self.after(if is_spaced { " " } else { "" }, &term[1], loosest, follower);
            }
            Call::Index { brackets: (open, close), operands } => {
                self.term(operands[0], Precedence::Postfix, Follower::Operator);
                self.enclosed(open, operands[1], close);
                for value in &operands[2..] {
                    self.after(" <- ", value, Precedence::Assignment, follower);
                }
            }
            Call::Plain => {
                match term[0].form() {
                    Form::Constructor { .. } | Form::Assert | Form::Lazy => {
                        self.enclosed("(", &term[0], ")")
                    }
                    _ => self.term(&term[0], Precedence::Application, Follower::Operator),
                }
                self.prefixed("", &term.parts()[1..]);
            }
        }
    }

    fn record(&mut self, fields: &[Name], has_base: bool, parts: &[Term]) {
        let (base, values) = parts.split_at(usize::from(has_base));
        self.put("{");
        for base in base {
            self.term(base, Precedence::Postfix, Follower::Operator);
            self.put(" with ");
        }
        for (index, (field, value)) in fields.iter().zip(values).enumerate() {
            let before = format!("{}{field} = ", if index == 0 { "" } else { "; " });
            let follower =
                if index + 1 == fields.len() { Follower::Nothing } else { Follower::Semicolon };
            self.after(&before, value, Precedence::Assignment, follower);
        }
        self.put("}");
    }

    fn fun(&mut self, mut term: &Term, spelling: FunSpelling, follower: Follower) {
        let (keyword, arrow) = match self.style.spelling.unwrap_or(spelling) {
            FunSpelling::Fun => ("fun ", " -> "),
            FunSpelling::Lambda => ("λ", ". "),
            FunSpelling::Backslash => ("\\", ". "),
        };
        self.after(keyword, &term[0], Precedence::Postfix, Follower::Operator);
        // A function that came in as a value was no part of this one's head.
        let continues = |outer: &Term| {
            matches!(outer[1].form(), Form::Fun { is_joined: true, .. }) && !outer[1].is_evaluated()
        };
        while continues(term) && !self.style.is_explicit {
            term = &term[1];
            self.marked(term, |this| this.prefixed("", &term.parts()[..1]));
        }
        self.after(arrow, &term[1], Precedence::Sequence, follower);
    }

    fn cases(&mut self, before: &str, cases: &[Term], follower: Follower) {
        self.put(before);
        self.separated(" | ", cases, Precedence::Sequence, Follower::Case, follower);
    }
}

fn starts_with_operator(mut term: &Term) -> bool {
    loop {
        term = match (term.form(), Call::of(term)) {
            (_, Call::Prefix(operator)) => return sign(operator).is_none(),
            (_, Call::Index { operands, .. }) => operands[0],
            (Form::Apply(_), Call::Plain) | (Form::Field(_), _) => &term[0],
            _ => return false,
        };
    }
}
