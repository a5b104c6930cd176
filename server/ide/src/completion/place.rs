//! What kind of name can stand at the cursor.

use hir::library::LibraryModule;
use hir::{Database, Namespace, Phrase};
use syntax::SyntaxKind::*;
use syntax::{TextRange, TextSize};

use super::nesting::{Construct, Nesting, Sort};
use crate::tokens::{Token, line_before};

pub(super) struct Place<'a> {
    /// The part of the word that is before the cursor.
    pub typed: TextRange,
    pub phrase: Phrase,
    /// Where to look for the phrase's variables. None if the cursor starts the phrase after it.
    pub offset: Option<TextSize>,
    pub nesting: Nesting<'a>,
    pub expects: Expects,
    /// The `M` of `M.x`.
    pub module: Option<LibraryModule>,
    /// The last token before the dot of `r.x`.
    pub record: Option<TextRange>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expects {
    Expression,
    Pattern,
    Type,
    Field,
    Module,
    /// No name, as after `type t = Leaf` or `open List`.
    Keyword,
    /// A name that is being defined, or one of a kind that we do not know, such as a label.
    NewName,
}

impl<'a> Place<'a> {
    /// None in a comment or a literal, and after a module that we do not have.
    pub fn at(db: &'a Database, cursor: TextSize) -> Option<Place<'a>> {
        let rest = db.text()[..cursor.into()].trim_end_matches(is_word_char);
        let typed = TextRange::new(TextSize::of(rest), cursor);
        let is_name = !db.text()[typed].starts_with(|it: char| it == '\'' || it.is_ascii_digit());
        if !is_name || is_in_text(db, cursor) {
            return None;
        }
        let (phrase, offset) = scope_at(db, typed);
        let nesting = Nesting::at(db, typed.start());
        let owner = nesting.before_last.filter(|_| nesting.follows_dot);
        let expects = expected_in(&nesting);
        let mut place =
            Place { typed, phrase, offset, nesting, expects, module: None, record: None };
        match owner {
            Some(owner) if owner.kind == UPPER_IDENT => {
                place.module = Some(LibraryModule::find(owner.text)?);
            }
            Some(owner) if place.nesting.sort() == Sort::Expression => {
                place.expects = Expects::Field;
                place.record = Some(owner.range);
            }
            Some(_) => return None,
            None => {}
        }
        Some(place)
    }

    /// Whether `typed` is the user's own invention, which no offer must replace.
    pub fn is_new_name(&self, typed: &str) -> bool {
        let is_capitalised = typed.starts_with(char::is_uppercase);
        match self.expects {
            Expects::NewName => true,
            _ if typed == "_" => true,
            _ if self.module.is_some() && self.expects != Expects::Pattern => false,
            Expects::Pattern if typed.is_empty() && self.module.is_none() => {
                self.nesting.sort() == Sort::Binder
            }
            Expects::Pattern => !is_capitalised && !typed.is_empty(),
            // The first constructor of `type t = Leaf`.
            Expects::Type => is_capitalised && self.nesting.follows(EQ),
            _ => false,
        }
    }

    /// In normal order a term may be open, so a lone letter such as `y` or `f'` may be whole even
    /// though nothing binds it.
    pub fn may_be_free_variable(&self, db: &Database, typed: &str) -> bool {
        let letters = typed.chars().filter(|it| it.is_alphabetic()).count();
        letters == 1
            && self.expects == Expects::Expression
            && !self.is_qualified()
            && db.settings().strategy == hir::settings::Strategy::Normal
    }

    /// Whether the cursor is straight after the dot of `λx.` or `+.`. An editor asks after every
    /// dot, and Enter would then accept the first offer.
    pub fn follows_other_dot(&self, db: &Database) -> bool {
        !self.nesting.follows_dot && db.text()[..self.typed.end().into()].ends_with('.')
    }

    pub fn is_qualified(&self) -> bool {
        self.nesting.follows_dot
    }

    pub fn namespaces(&self) -> &'static [Namespace] {
        match self.expects {
            Expects::Expression => &[Namespace::Value, Namespace::Constructor],
            Expects::Pattern => &[Namespace::Constructor],
            Expects::Type => &[Namespace::Type],
            Expects::Field if self.may_be_record_base() => &[Namespace::Field, Namespace::Value],
            Expects::Field => &[Namespace::Field],
            Expects::Module | Expects::Keyword | Expects::NewName => &[],
        }
    }

    /// Whether this could be the `r` of `{r with …}`.
    pub fn may_be_record_base(&self) -> bool {
        self.nesting.follows(L_BRACE) && self.nesting.sort() == Sort::Expression
    }
}

pub(super) fn is_word_char(character: char) -> bool {
    character.is_alphanumeric() && character != 'λ' || "_'".contains(character)
}

fn is_in_text(db: &Database, cursor: TextSize) -> bool {
    let Some(token) = cursor.checked_sub(1.into()).and_then(|it| Token::at(db, it)) else {
        return false;
    };
    match token.kind() {
        COMMENT => cursor < token.range.end() || !token.syntax.text().ends_with("*)"),
        STRING => {
            let last = token.syntax.text().chars().skip(1).last();
            cursor < token.range.end() || !matches!(last, Some('"' | '}' | '”'))
        }
        kind => matches!(kind, INT | FLOAT | CHAR | ATTRIBUTE),
    }
}

/// The values of [`Place::phrase`] and [`Place::offset`].
fn scope_at(db: &Database, typed: TextRange) -> (Phrase, Option<TextSize>) {
    let previous = Token::before(db, typed.start());
    let word = Token::at(db, typed.start()).filter(|_| !typed.is_empty());
    let anchor = word.as_ref().or(previous.as_ref());
    let (phrase, start) = db.phrase_at(anchor.map_or(typed.end(), |it| it.range.start()));
    // An expression that is missing lies at the end of the token before, and one that is
    // there starts with the token after.
    let own = |it: &&Token| it.phrase == phrase && it.kind() != SEMI_SEMI;
    let (next, behind) = (Token::after(db, typed.start()), previous.as_ref().filter(own));
    let ahead = next.as_ref().filter(own).map(|it| it.range.start());
    let offsets = behind.map(|it| it.range.end()).into_iter().chain(ahead).map(|it| it - start);
    let offset = offsets.max_by_key(|it| hir::source_map(db, phrase).bindings_at(*it).len());
    let is_in_first_column = line_before(db.text(), typed.start()).is_empty();
    let is_inside = word.is_some() || !is_in_first_column || !phrase.syntax(db).errors().is_empty();
    (phrase, offset.filter(|_| is_inside))
}

fn expected_in(nesting: &Nesting) -> Expects {
    let starts_own_name = |text| matches!(text, "'" | "`" | "~" | "?" | "#" | "as");
    if nesting.last.is_some_and(|it| starts_own_name(it.text)) {
        return Expects::NewName;
    }
    match (nesting.construct(), nesting.sort()) {
        (Some(Construct::Record), Sort::Type) => Expects::NewName,
        (Some(Construct::Record), _) if nesting.follows_operand => Expects::Keyword,
        (Some(Construct::Record), _) => Expects::Field,
        (Some(Construct::ConstructorName | Construct::Open), _) if nesting.follows_operand => {
            Expects::Keyword
        }
        // Only in brackets is a constructor more likely than a name in capitals.
        (Some(Construct::Bracket { .. } | Construct::FieldValue), Sort::Binder) => Expects::Pattern,
        (_, Sort::Binder | Sort::Declaration) => Expects::NewName,
        (_, Sort::Expression) => Expects::Expression,
        (_, Sort::Pattern) => Expects::Pattern,
        (_, Sort::Type) => Expects::Type,
        (_, Sort::Module) => Expects::Module,
    }
}
