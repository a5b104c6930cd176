//! Slips of syntax that leave a phrase valid OCaml with another meaning, as `if a then b esle c`
//! does. A name that leads nowhere gives them away.

mod foreign;

use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{Code, Parse, SyntaxError, SyntaxNode, SyntaxToken};

use super::outer_uses;
use crate::settings::Typing;
use crate::*;

/// Each guess parses the phrase again.
const MAX_SUSPECTS: usize = 8;

/// Whether the tree is not the program that was meant, so that its types and values mean nothing.
pub fn is_misread(db: &dyn Db, phrase: Phrase) -> bool {
    body(db, phrase).has_syntax_error || hidden_slip(db, phrase).is_some()
}

/// Reads no positions, so that a healthy phrase is not looked at again when only its layout changes.
fn may_hide_slip(db: &dyn Db, phrase: Phrase) -> bool {
    let is_suspect = |it: &Expr| matches!(it, Expr::Record { .. } | Expr::Rec { .. });
    phrase.module(db) == ModuleId::File
        && (resolve(db, phrase).iter().any(|(_, it)| *it == Resolved::Unbound)
            || body(db, phrase).exprs.values().any(is_suspect))
}

pub(super) fn hidden_slip(db: &dyn Db, phrase: Phrase) -> Option<&SyntaxError> {
    may_hide_slip(db, phrase).then(|| find_slip(db, phrase).as_ref())?
}

#[salsa::tracked]
fn find_slip(db: &dyn Db, phrase: Phrase) -> Option<SyntaxError> {
    if !phrase.syntax(db).errors().is_empty() {
        return None;
    }
    let root = phrase.syntax(db).syntax();
    let tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
    let tokens = tokens.filter(|it| !it.kind().is_trivia()).collect();
    let finder = Finder { db, phrase, text: root.to_string(), tokens, root };
    let suspects = finder.unbound_names();
    let explain = |token| {
        let guesses = [
            Finder::comment,
            Finder::joined_operators,
            Finder::fat_arrow,
            Finder::keyword,
            Finder::capital,
            Finder::statement,
            Finder::separator,
        ];
        guesses.iter().find_map(|guess| guess(&finder, token))
    };
    // Where a term may have free names, any word can be one.
    let translate = |token| {
        let error = finder.foreign_word(token).or_else(|| finder.typed_declaration(token))?;
        db.module(ModuleId::File).settings(db).needs_closed_terms().then_some(error)
    };
    finder
        .record_comma()
        .or_else(|| finder.bare_rec())
        .or_else(|| suspects.iter().find_map(explain))
        .or_else(|| suspects.iter().find_map(translate))
}

struct Finder<'db> {
    db: &'db dyn Db,
    phrase: Phrase,
    root: SyntaxNode,
    text: String,
    /// Without trivia.
    tokens: Vec<SyntaxToken>,
}

impl Finder<'_> {
    /// In the order of the text.
    fn unbound_names(&self) -> Vec<SyntaxToken> {
        let (body, map) = (body(self.db, self.phrase), source_map(self.db, self.phrase));

        let resolution = resolve(self.db, self.phrase);
        let is_suspect =
            |id| resolution[id] == Resolved::Unbound && body[id].qualifier == Qualifier::None;
        let uses = outer_uses(body, map).filter(|(id, ..)| is_suspect(*id));
        let mut starts: Vec<_> = uses.map(|(_, range, _)| range.start()).collect();
        starts.sort();
        starts.truncate(MAX_SUSPECTS);
        starts.into_iter().filter_map(|start| syntax::token_at(&self.root, start)).collect()
    }

    fn comment(&self, token: &SyntaxToken) -> Option<SyntaxError> {
        let error = syntax::foreign_comment(&self.text, token.text_range().start())?;
        let comment = &self.text[error.fix.as_ref()?.range];
        let divisor = comment.strip_prefix("//").map(str::trim_start);
        if divisor.is_some_and(|it| it.starts_with(|it: char| it.is_ascii_digit() || it == '(')) {
            let help = "`/` on integers already drops the remainder";
            let division = SyntaxError::wrong_symbol(error.range, "//", "/").help(help);
            return Some(division.fix("Write `/`", error.range, "/"));
        }
        Some(error)
    }

    fn keyword(&self, token: &SyntaxToken) -> Option<SyntaxError> {
        let is_possible = |keyword: &&str| match *keyword {
            "rec" => false,
            "let" | "let rec" | "and" | "type" | "open" | "exception" => self.starts_line(token),
            _ => true,
        };
        let mut errors = syntax::intended_keyword(token.text())
            .filter(is_possible)
            .map(|it| SyntaxError::misspelt_keyword(token.text_range(), token.text(), it));
        errors.find(|error| self.parses_when_fixed(error))
    }

    /// `let Size = 3`.
    fn capital(&self, token: &SyntaxToken) -> Option<SyntaxError> {
        let pat = ast::ConstructorPat::cast(token.parent()?.parent()?)?;
        let definitions = pat.syntax().parent().filter(|it| it.kind() == BINDING)?.parent()?;
        let is_rec = definitions.children_with_tokens().any(|it| it.kind() == REC_KW);
        // Where constructors need no declaration, `let Left x = …` takes a value apart.
        (pat.argument().is_none() || is_rec || self.is_strict())
            .then(|| SyntaxError::wrong_case(token.text_range(), token.text(), "variable"))
    }

    /// A use of what the phrase defines, on a line at the margin that was meant as a new phrase.
    fn separator(&self, token: &SyntaxToken) -> Option<SyntaxError> {
        body(self.db, self.phrase).global(token.text())?;
        let line = self.text[..token.text_range().start().into()].rfind(['\n', '\r'])? + 1;
        // Where the lines above are not indented either, the margin says nothing.
        let item = usize::from(source_map(self.db, self.phrase).item.start());
        let mut above = self.text.get(item..line)?.split(['\n', '\r']).skip(1);
        if above.any(|it| it.starts_with(|first: char| first.is_alphanumeric())) {
            return None;
        }
        let first = syntax::token_at(&self.root, line.try_into().ok()?)?;
        let mut around = first.parent_ancestors();
        let call = around.find(|it| it.text_range().start() < first.text_range().start())?;
        let before =
            call.children().take_while(|it| it.text_range().end() <= first.text_range().start());
        let previous_end = before.last().map(|it| it.text_range().end());
        let error = SyntaxError::missing_separator(first.text_range(), previous_end);
        let is_argument = matches!(call.kind(), APPLY_EXPR | CONSTRUCTOR_EXPR);
        (is_argument && !first.kind().is_trivia() && self.parses_when_fixed(&error))
            .then_some(error)
    }

    /// `{ x = 1, y = 2 }`, which reads as one field that holds a pair.
    fn record_comma(&self) -> Option<SyntaxError> {
        let names_field = |item: &ast::Expr| {
            let ast::Expr::Infix(infix) = item else { return None };
            let ast::Expr::Path(left) = infix.left()? else { return None };
            let name = left.syntax().to_string().into();
            let field = Reference { namespace: Namespace::Field, qualifier: Qualifier::None, name };
            let is_field = || lookup(self.db, self.phrase, &field) != Resolved::Unbound;
            (infix.operator()?.kind() == EQ && is_field()).then_some(())
        };
        let mut fields = self.root.descendants().filter_map(ast::RecordField::cast);
        let tuple = fields.find_map(|field| match field.value()? {
            ast::Expr::Tuple(tuple) => names_field(&tuple.items().nth(1)?).map(|()| tuple),
            _ => None,
        })?;
        let comma =
            tuple.syntax().children_with_tokens().find(|it| it.kind() == COMMA)?.text_range();
        let error = SyntaxError::wrong_symbol(comma, ",", ";").help("fields are separated by `;`");
        Some(error.fix("Write `;`", comma, ";"))
    }

    /// `rec f x = …` as a whole phrase, which is an expression and defines nothing.
    fn bare_rec(&self) -> Option<SyntaxError> {
        let ast::Item::Expr(item) = self.phrase.syntax(self.db).item()? else { return None };
        let ast::Expr::Rec(rec) = item.expr()? else { return None };
        rec.binding()?.params().filter(|_| self.is_strict())?;
        let keyword = rec.syntax().first_token()?.text_range();
        let error = SyntaxError::new(Code::MissingKeyword, keyword, "expected `let` before `rec`");
        Some(error.fix("Insert `let`", keyword, "let rec"))
    }

    /// Whether the file is held to OCaml's rules.
    fn is_strict(&self) -> bool {
        self.db.module(ModuleId::File).settings(self.db).types == Typing::Error
    }

    fn starts_line(&self, token: &SyntaxToken) -> bool {
        let before = self.text[..token.text_range().start().into()].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    fn parses_when_fixed(&self, error: &SyntaxError) -> bool {
        let Some(fix) = &error.fix else { return false };
        let mut text = self.text.clone();
        text.replace_range(std::ops::Range::<usize>::from(fix.range), &fix.replacement);
        Parse::new(&text).phrases().iter().all(|phrase| phrase.errors().is_empty())
    }
}
