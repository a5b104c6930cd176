//! What each token does to the constructs that are open. One that fits nowhere changes nothing.

use syntax::SyntaxKind::{self, *};

use super::Construct::{self, *};
use super::{Frame, Nesting, Sort, Word};

/// How far out a token looks for the construct that it belongs to, so that reading stays linear.
const MAX_REACH: usize = 256;

impl<'a> Nesting<'a> {
    pub(super) fn step(&mut self, word: Word<'a>) {
        if self.follows(SEMI_SEMI) {
            self.restart(word);
        }
        let is_access = word.kind == DOT && !self.ends_lambda_head();
        match word.kind {
            IDENT => self.name(word),
            kind if kind.is_keyword() => self.keyword(word),
            _ => self.mark(word),
        }
        self.follows_dot = is_access && self.follows_operand;
        self.follows_operand = ends_operand(word.kind);
        self.before_last = self.last.replace(word);
    }

    fn name(&mut self, word: Word<'a>) {
        if self.follows(QUOTE) {
            return;
        }
        if let Some(top) = self.frames.last_mut()
            && matches!(top.construct, Record | TypeHead)
        {
            top.names.push(word.text);
        }
        if let Some(binder) = self.binder() {
            binder.names.push(word.text);
        }
        let is_first = [LET_KW, REC_KW, AND_KW].into_iter().any(|it| self.follows(it));
        if is_first && matches!(self.construct(), Some(Let { .. })) {
            self.open(Parameters, word);
        }
    }

    fn keyword(&mut self, word: Word<'a>) {
        let follows_let = self.follows(LET_KW);
        match word.kind {
            LET_KW => {
                if self.follows_operand || self.sort() != Sort::Expression {
                    self.restart(word);
                }
                self.open(Let { is_rec: false }, word);
            }
            REC_KW if follows_let => self.advance(Let { is_rec: true }),
            REC_KW => self.open(Parameters, word),
            IN_KW => self.go_on(|it| matches!(it, Let { .. }), Body),
            AND_KW => {
                self.close_to(|it| matches!(it, Let { .. } | TypeHead | TypeBody));
                if self.construct() == Some(TypeBody) {
                    self.advance(TypeHead);
                }
            }
            FUN_KW => self.open(FunParameters, word),
            FUNCTION_KW => self.open(CasePattern, word),
            MATCH_KW | TRY_KW => self.open(Subject, word),
            WITH_KW => self.with(word),
            WHEN_KW => self.go_on(|it| it == CasePattern, Guard),
            AS_KW => self.leave_empty_parameters(),
            IF_KW => self.open(Condition, word),
            THEN_KW => self.go_on(|it| it == Condition, Then),
            ELSE_KW => self.close(Then),
            FOR_KW => self.open(ForIndex, word),
            TO_KW | DOWNTO_KW => self.go_on(|it| it == ForStart, LoopHead),
            WHILE_KW => self.open(LoopHead, word),
            DO_KW => self.go_on(|it| it == LoopHead, LoopBody),
            DONE_KW => self.close(LoopBody),
            BEGIN_KW => self.open(Bracket { closer: END_KW }, word),
            STRUCT_KW => self.struct_names = Some(Vec::new()),
            END_KW if self.close_to(|it| it == Bracket { closer: END_KW }) => _ = self.frames.pop(),
            END_KW => self.struct_names = None,
            OF_KW => self.go_on(|it| it == ConstructorName, Annotation),
            EXCEPTION_KW if self.sort() == Sort::Pattern => {}
            EXCEPTION_KW if follows_let => self.open(ConstructorName, word),
            EXCEPTION_KW => self.define(ConstructorName, word),
            OPEN_KW if follows_let => self.open(Open, word),
            OPEN_KW | INCLUDE_KW => self.define(Open, word),
            TYPE_KW if self.follows(L_PAREN) => {}
            TYPE_KW => self.define(TypeHead, word),
            MODULE_KW if follows_let => {}
            MODULE_KW | CLASS_KW | EXTERNAL_KW | VAL_KW | METHOD_KW => {
                self.define(Parameters, word)
            }
            _ => {}
        }
    }

    fn mark(&mut self, word: Word<'a>) {
        match word.kind {
            SEMI_SEMI => self.frames.clear(),
            LAMBDA => self.open(FunParameters, word),
            L_PAREN => {
                self.open(Bracket { closer: R_PAREN }, word);
                if let (Some(top), Some(last)) = (self.frames.last_mut(), self.last) {
                    top.owner = (last.kind == UPPER_IDENT).then_some(last.range);
                }
            }
            L_BRACKET => self.open(Bracket { closer: R_BRACKET }, word),
            L_ARRAY => self.open(Bracket { closer: R_ARRAY }, word),
            L_BRACE => self.open(Record, word),
            R_PAREN | R_BRACKET | R_ARRAY => self.close(Bracket { closer: word.kind }),
            R_BRACE => self.close(Record),
            COLON | COLON_GT => self.open(Annotation, word),
            EQ => self.equals(word),
            ARROW => self.arrow(),
            PIPE => self.bar(word),
            DOT if self.ends_lambda_head() => self.go_on(|it| it == FunParameters, Body),
            // It was a module's name, as in `type t = Buffer.t`.
            DOT if self.construct() == Some(ConstructorName) => _ = self.frames.pop(),
            UPPER_IDENT if self.construct() == Some(TypeBody) && self.follows(EQ) => {
                self.open(ConstructorName, word)
            }
            SEMI => {
                while matches!(self.construct(), Some(Then | Annotation | FieldValue)) {
                    self.frames.pop();
                }
            }
            COLON_COLON => self.leave_empty_parameters(),
            COMMA => {
                self.leave_empty_parameters();
                if let Some(top) = self.frames.last_mut() {
                    top.commas += 1;
                }
            }
            _ => {}
        }
    }

    fn equals(&mut self, word: Word<'a>) {
        if matches!(self.sort(), Sort::Binder | Sort::Type) {
            self.close_to(|it| matches!(it, Let { .. } | Parameters | ForIndex | Record));
        }
        match self.construct() {
            Some(Let { .. }) => self.open(Body, word),
            Some(Parameters) => self.advance(Body),
            Some(ForIndex) => self.advance(ForStart),
            Some(TypeHead) => self.advance(TypeBody),
            Some(Record) => {
                // The field's name was taken for a variable, as it is in `{x; y}`.
                if let Some(binder) = self.binder() {
                    binder.names.pop();
                }
                self.open(FieldValue, word);
            }
            _ => {}
        }
    }

    fn arrow(&mut self) {
        if self.sort() == Sort::Type && !self.is_in_result_annotation() {
            return;
        }
        if self.close_to(|it| matches!(it, FunParameters | CasePattern | Guard)) {
            self.advance(if self.construct() == Some(FunParameters) { Body } else { CaseBody });
        }
    }

    /// Whether a dot here is that of `λx. …`.
    fn ends_lambda_head(&self) -> bool {
        self.construct() == Some(FunParameters)
            || self.is_in_result_annotation() && !self.follows(UPPER_IDENT)
    }

    /// That of `fun x : t -> …`, which ends at an arrow.
    fn is_in_result_annotation(&self) -> bool {
        matches!(&self.frames[..], [.., outer, inner]
            if outer.construct == FunParameters && inner.construct == Annotation)
    }

    fn bar(&mut self, word: Word<'a>) {
        match self.sort() {
            Sort::Type | Sort::Declaration => {
                self.close_to(|it| it == TypeBody);
                self.open(ConstructorName, word);
            }
            Sort::Expression => {
                self.close(CaseBody);
                self.open(CasePattern, word);
            }
            Sort::Pattern | Sort::Binder | Sort::Module => {}
        }
    }

    fn with(&mut self, word: Word<'a>) {
        if !self.close_to(|it| matches!(it, Subject | Record)) {
            return self.open(CasePattern, word);
        }
        match self.frames.last_mut() {
            Some(record) if record.construct == Record => {
                record.names.clear();
                record.owner = self.last.map(|it| it.range);
            }
            _ => self.advance(CasePattern),
        }
    }

    /// The `a` of `let a, b` turns out to be no function.
    fn leave_empty_parameters(&mut self) {
        self.frames.pop_if(|it| it.construct == Parameters && it.names.is_empty());
    }

    /// The construct that gets the variables of the pattern in hand.
    fn binder(&mut self) -> Option<&mut Frame<'a>> {
        if !matches!(self.sort(), Sort::Pattern | Sort::Binder) {
            return None;
        }
        self.frames.iter_mut().rev().take(MAX_REACH).find(|it| it.construct.sort().is_some())
    }

    fn restart(&mut self, first: Word) {
        let definition = self.frames.iter().find(|it| matches!(it.construct, Let { .. }));
        if let (Some(names), Some(definition)) = (&mut self.struct_names, definition) {
            names.extend(&definition.names);
        }
        self.frames.clear();
        self.start = first.range.start();
    }

    fn define(&mut self, construct: Construct, first: Word) {
        self.restart(first);
        self.open(construct, first);
    }

    fn open(&mut self, construct: Construct, first: Word) {
        self.frames.push(Frame {
            construct,
            sort: construct.sort().unwrap_or(self.sort()),
            start: first.range.start(),
            names: Vec::new(),
            commas: 0,
            owner: None,
        });
    }

    /// Moves on to the next part of the innermost construct, which keeps its names.
    fn advance(&mut self, next: Construct) {
        if let Some(top) = self.frames.last_mut() {
            top.construct = next;
            top.sort = next.sort().unwrap_or(top.sort);
            top.commas = 0;
        }
    }

    /// Moves on to the `next` part of the innermost construct that is wanted.
    fn go_on(&mut self, is_wanted: impl Fn(Construct) -> bool, next: Construct) {
        if self.close_to(is_wanted) {
            self.advance(next);
        }
    }

    fn close(&mut self, construct: Construct) {
        if self.close_to(|it| it == construct) {
            self.frames.pop();
        }
    }

    /// Closes all that is inside the innermost construct that is wanted. False if there is none.
    fn close_to(&mut self, is_wanted: impl Fn(Construct) -> bool) -> bool {
        let mut near = self.frames.iter().rev().take(MAX_REACH);
        let Some(inside) = near.position(|it| is_wanted(it.construct)) else { return false };
        self.frames.truncate(self.frames.len() - inside);
        true
    }
}

fn ends_operand(kind: SyntaxKind) -> bool {
    matches!(kind, IDENT | UPPER_IDENT | UNDERSCORE | INT | FLOAT | CHAR | STRING)
        || matches!(kind, TRUE_KW | FALSE_KW | END_KW | DONE_KW)
        || matches!(kind, R_PAREN | R_BRACKET | R_ARRAY | R_BRACE)
}
