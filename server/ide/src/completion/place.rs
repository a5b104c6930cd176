//! What kind of name can stand at the cursor. The tokens before it decide, since the tree of a
//! half-typed phrase is a guess.

use hir::library::LibraryModule;
use hir::{Database, Namespace, Phrase};
use syntax::SyntaxKind::{self, *};
use syntax::ast::{self, AstNode};
use syntax::{TextRange, TextSize};
use types::{Shape, Type};

use crate::tokens::{Token, line_before};
use crate::visible::Visible;

/// How many tokens before the cursor are read for what the tree does not say.
const MAX_LOOKBACK: usize = 100;

pub(super) struct Place {
    pub typed: TextRange,
    pub phrase: Phrase,
    /// Where to look for the phrase's variables. None if the cursor starts the phrase after it.
    pub offset: Option<TextSize>,
    pub expects: Expects,
    /// The `M` of `M.x`.
    pub module: Option<LibraryModule>,
    /// The last token before the dot of `r.x`.
    record: Option<TextRange>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expects {
    Expression,
    Pattern,
    Type,
    Field,
    Module,
    /// A name that is being defined.
    NewName,
}

impl Place {
    /// None in a comment or a literal, and after a module that we do not have.
    pub fn at(db: &Database, cursor: TextSize) -> Option<Place> {
        let before = &db.text()[..cursor.into()];
        let rest =
            before.trim_end_matches(|it: char| it.is_ascii_alphanumeric() || "_'".contains(it));
        let typed = TextRange::new(TextSize::of(rest), cursor);
        let is_inside = |it: &Token| match it.kind() {
            COMMENT => cursor < it.range.end() || !it.syntax.text().ends_with("*)"),
            STRING => {
                let last = it.syntax.text().chars().skip(1).last();
                cursor < it.range.end() || !matches!(last, Some('"' | '}' | '”'))
            }
            kind => matches!(kind, INT | FLOAT | CHAR | ATTRIBUTE),
        };
        let last = cursor.checked_sub(1.into()).and_then(|it| Token::at(db, it));
        if last.is_some_and(|it| is_inside(&it)) || db.text()[typed].starts_with('\'') {
            return None;
        }

        let previous = Token::before(db, typed.start());
        let word = Token::at(db, typed.start()).filter(|_| !typed.is_empty());
        let anchor = word.as_ref().or(previous.as_ref());
        let (phrase, start) = db.phrase_at(anchor.map_or(cursor, |it| it.range.start()));
        // An expression that is missing lies at the end of the token before, and one that is
        // there starts with the token after.
        let own = |it: &&Token| it.phrase == phrase && it.kind() != SEMI_SEMI;
        let (next, behind) = (Token::after(db, typed.start()), previous.as_ref().filter(own));
        let ahead = next.as_ref().filter(own).map(|it| it.range.start());
        let offsets = behind.map(|it| it.range.end()).into_iter().chain(ahead).map(|it| it - start);
        let offset = offsets.max_by_key(|it| hir::source_map(db, phrase).bindings_at(*it).len());
        let is_in_first_column = line_before(db.text(), typed.start()).is_empty();
        let offset = offset.filter(|_| {
            word.is_some() || !is_in_first_column || !phrase.syntax(db).errors().is_empty()
        });
        let mut place = Place {
            typed,
            phrase,
            offset,
            expects: Expects::Expression,
            module: None,
            record: None,
        };

        let mut lead = previous;
        if let Some(dot) = lead.take_if(|it| {
            it.kind() == DOT && it.syntax.parent().is_some_and(|it| it.kind() != FUN_EXPR)
        }) {
            let owner = Token::before(db, dot.range.start())?;
            if owner.kind() != UPPER_IDENT {
                return Some(Place { expects: Expects::Field, record: Some(owner.range), ..place });
            }
            place.module = Some(LibraryModule::find(owner.syntax.text())?);
            lead = Token::before(db, owner.range.start());
        }
        place.expects = lead.map_or(Expects::Expression, |it| expected_after(&it));
        Some(place)
    }

    pub fn namespaces(&self) -> &'static [Namespace] {
        match self.expects {
            Expects::Expression => &[Namespace::Value, Namespace::Constructor],
            Expects::Pattern => &[Namespace::Constructor],
            Expects::Type => &[Namespace::Type],
            Expects::Field => &[Namespace::Field],
            Expects::Module | Expects::NewName => &[],
        }
    }

    pub fn keywords(&self) -> &'static [&'static str] {
        match self.expects {
            _ if self.module.is_some() => &[],
            Expects::Expression => &[
                "let",
                "in",
                "fun",
                "function",
                "match",
                "with",
                "if",
                "then",
                "else",
                "true",
                "false",
                "and",
                "type",
                "exception",
                "open",
                "try",
                "begin",
                "end",
                "for",
                "to",
                "downto",
                "while",
                "do",
                "done",
                "assert",
                "lazy",
                "mod",
                "rec",
            ],
            Expects::Pattern => &["when", "as", "true", "false", "exception", "lazy"],
            Expects::NewName => &["rec", "open", "of", "mutable"],
            Expects::Type => &["let", "and", "type", "mutable"],
            Expects::Field | Expects::Module => &[],
        }
    }

    /// The fields of the record before the dot, if its type is known.
    pub fn fields<'a>(&self, db: &'a Database) -> Vec<Visible<'a>> {
        let of_known_type = || {
            let (phrase, start) = db.phrase_at(self.record?.start());
            let (body, last) = (hir::body(db, phrase), self.record? - start);
            let record = hir::source_map(db, phrase).expr_covering(last)?;
            // A half-typed field decides nothing, but the variable's binder may have a type.
            let symbol = match body[record] {
                hir::Expr::Var(variable) => {
                    crate::symbol::Symbol::of_variable(db, phrase, variable)
                }
                _ => None,
            };
            let ty =
                symbol.and_then(|it| it.ty(db)).or_else(|| Type::of_expr(db, phrase, record))?;
            let Shape::Named { definition, .. } = ty.expanded(db, phrase).shape(db) else {
                return None;
            };
            let decls = hir::body(db, definition.phrase).type_decls();
            let decl = decls.iter().find(|it| it.name == definition.name && !it.is_abstract)?;
            let (namespace, phrase) = (Namespace::Field, definition.phrase);
            Some(
                decl.fields
                    .iter()
                    .map(|it| Visible { name: &it.name, namespace, phrase, local: None })
                    .collect(),
            )
        };
        of_known_type().unwrap_or_default()
    }

    /// What seems to be bound in text that the parser skipped, from the nearest.
    pub fn unread_names<'a>(&self, db: &'a Database) -> Vec<&'a str> {
        if self.expects != Expects::Expression || self.module.is_some() {
            return Vec::new();
        }
        let is_skipped = |it: &Token| {
            it.syntax
                .parent()
                .is_some_and(|it| matches!(it.kind(), ERROR | UNSUPPORTED | MODULE_ITEM))
        };
        let (mut names, mut head) = (Vec::new(), None);
        for token in lookback(db, self.typed.start())
            .take_while(|it| it.phrase == self.phrase && is_skipped(it))
        {
            match token.kind() {
                EQ | ARROW | DOT => head = Some(Vec::new()),
                IDENT => head.iter_mut().for_each(|it| it.push(&db.text()[token.range])),
                LET_KW | AND_KW | FUN_KW | LAMBDA | FUNCTION_KW | WITH_KW | PIPE | FOR_KW => {
                    let bound: Vec<_> = head
                        .take()
                        .into_iter()
                        .flatten()
                        .filter(|it| !names.contains(it))
                        .collect();
                    names.extend(bound);
                }
                _ => {}
            }
        }
        names
    }
}

/// The tokens before `offset`, from the last.
fn lookback(db: &Database, offset: TextSize) -> impl Iterator<Item = Token> {
    let tokens =
        std::iter::successors(Token::before(db, offset), |it| Token::before(db, it.range.start()));
    tokens.take(MAX_LOOKBACK)
}

fn expected_after(last: &Token) -> Expects {
    let parent = last.syntax.parent().map(|it| it.kind());
    let is_in = |kinds: &[SyntaxKind]| parent.is_some_and(|it| kinds.contains(&it));
    match last.kind() {
        SEMI_SEMI => return Expects::Expression,
        OPEN_KW => return Expects::Module,
        COLON | OF_KW => return Expects::Type,
        L_BRACE | SEMI | WITH_KW if is_in(&[RECORD_EXPR, RECORD_PAT]) => return Expects::Field,
        WITH_KW | FUNCTION_KW => return Expects::Pattern,
        PIPE if !is_in(&[VARIANTS]) => return Expects::Pattern,
        LET_KW | REC_KW | AND_KW | FUN_KW | LAMBDA | TYPE_KW | AS_KW | FOR_KW | PIPE
        | MUTABLE_KW => return Expects::NewName,
        L_BRACE | SEMI if is_in(&[RECORD_DECL]) => return Expects::NewName,
        EQ if is_in(&[TYPE_DECL]) => return Expects::Type,
        EQ if is_in(&[RECORD_PAT_FIELD]) => return Expects::Pattern,
        EQ | WHEN_KW => return Expects::Expression,
        ARROW if !is_in(&[ARROW_TYPE]) => return Expects::Expression,
        _ => {}
    }
    // The token goes on with whatever it is a part of.
    let goes_on = |node: syntax::SyntaxNode| match node.kind() {
        ANNOTATION | CONSTRUCTOR_DECL | TYPE_DECL => Some(Expects::Type),
        CONSTRUCTOR_PAT | TUPLE_PAT | CONS_PAT | LIST_PAT | PAREN_PAT | EXCEPTION_PAT | CASE => {
            Some(Expects::Pattern)
        }
        PARAMS | BINDING => Some(Expects::NewName),
        kind => ast::Expr::can_cast(kind).then_some(Expects::Expression),
    };
    last.syntax.parent_ancestors().find_map(goes_on).unwrap_or(Expects::Expression)
}
