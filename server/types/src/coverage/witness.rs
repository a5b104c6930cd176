//! A missing value, as the text of a pattern.

use super::pattern::{ANY, Pattern, PatternId, Patterns, Tag};
use crate::infer::Choice;
use crate::print::qualified;

pub(crate) struct MissingCase {
    /// With a number or a string that is left out: `Some 0`.
    pub example: String,
    /// With `_` in its place, fit to be added as a case: `Some _`.
    pub pattern: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Cons,
    Application,
    Atom,
}

impl Patterns<'_> {
    pub fn describe(&self, witness: PatternId) -> MissingCase {
        let [example, pattern] = [true, false].map(|has_examples| {
            let mut writer = Writer { patterns: self, has_examples, text: String::new() };
            writer.pattern(witness, Precedence::Cons);
            writer.text
        });
        MissingCase { example, pattern }
    }
}

struct Writer<'a> {
    patterns: &'a Patterns<'a>,
    has_examples: bool,
    text: String,
}

impl Writer<'_> {
    fn pattern(&mut self, pattern: PatternId, context: Precedence) {
        syntax::deeper(|| match &self.patterns.all[pattern] {
            Pattern::Tagged(tag, parts) => self.tagged(tag, parts, context),
            Pattern::Other(Some(tag)) if self.has_examples => {
                self.tagged(tag, &vec![ANY; self.patterns.arity(tag)], context);
            }
            _ => self.text.push('_'),
        });
    }

    fn tagged(&mut self, tag: &Tag, parts: &[PatternId], context: Precedence) {
        let db = self.patterns.inference.db;
        match tag {
            Tag::Nil => self.text += "[]",
            Tag::Literal(literal) => {
                let text = hir::print::literal(literal);
                self.enclosed(text.starts_with('-') && context == Precedence::Atom, |this| {
                    this.text += &text
                });
            }
            Tag::Tuple(_) => self.sequence(["(", ", ", ")"], parts),
            Tag::Array(_) => self.sequence(["[|", "; ", "|]"], parts),
            Tag::Cons => self.list(parts, context),
            Tag::Lazy => self.application("lazy", parts, context),
            Tag::Constructor(id, position) => {
                self.constructor(Choice::Member(*id, *position), parts, context)
            }
            Tag::Exception(phrase) => self.constructor(Choice::Exception(*phrase), parts, context),
            Tag::Record(id) => {
                let fields =
                    id.def(db).members.iter().zip(parts).filter(|(_, part)| !self.is_any(**part));
                let fields: Vec<_> = fields.collect();
                if fields.is_empty() {
                    return self.text.push('_');
                }
                for (index, (field, part)) in fields.iter().enumerate() {
                    self.text +=
                        &format!("{}{} = ", if index == 0 { "{" } else { "; " }, field.name);
                    self.pattern(**part, Precedence::Cons);
                }
                self.text += if fields.len() < parts.len() { "; _}" } else { "}" };
            }
        }
    }

    fn is_any(&self, pattern: PatternId) -> bool {
        matches!(self.patterns.all[pattern], Pattern::Any | Pattern::Other(None))
    }

    fn constructor(&mut self, choice: Choice, parts: &[PatternId], context: Precedence) {
        let db = self.patterns.inference.db;
        let Some(member) = choice.member(db) else { return };
        let name = qualified(db, choice.phrase(), &member.name);
        if member.arity() > 1 && parts.iter().all(|part| self.is_any(*part)) {
            let call = format!("{name} (_{})", ", _".repeat(member.arity() - 1));
            return self.enclosed(context == Precedence::Atom, |this| this.text += &call);
        }
        self.application(&name, parts, context);
    }

    fn application(&mut self, name: &str, parts: &[PatternId], context: Precedence) {
        self.enclosed(!parts.is_empty() && context == Precedence::Atom, |this| {
            this.text += name;
            for part in parts {
                this.text.push(' ');
                this.pattern(*part, Precedence::Atom);
            }
        });
    }

    fn list(&mut self, parts: &[PatternId], context: Precedence) {
        let (mut items, mut rest) = (vec![parts[0]], parts[1]);
        while let Pattern::Tagged(Tag::Cons, parts) = &self.patterns.all[rest] {
            items.push(parts[0]);
            rest = parts[1];
        }
        if matches!(self.patterns.all[rest], Pattern::Tagged(Tag::Nil, _)) {
            return self.sequence(["[", "; ", "]"], &items);
        }
        self.enclosed(context > Precedence::Cons, |this| {
            for item in items {
                this.pattern(item, Precedence::Application);
                this.text += " :: ";
            }
            this.text.push('_');
        });
    }

    fn sequence(&mut self, [open, separator, close]: [&str; 3], items: &[PatternId]) {
        self.text += open;
        for (index, item) in items.iter().enumerate() {
            self.text += if index == 0 { "" } else { separator };
            self.pattern(*item, Precedence::Cons);
        }
        self.text += close;
    }

    fn enclosed(&mut self, is_enclosed: bool, write: impl FnOnce(&mut Self)) {
        self.text += if is_enclosed { "(" } else { "" };
        write(self);
        self.text += if is_enclosed { ")" } else { "" };
    }
}
