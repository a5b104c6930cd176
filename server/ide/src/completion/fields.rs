//! The fields of the record that is being read or written.

use hir::{Database, Namespace, Phrase, TypeDecl};
use syntax::SyntaxKind::*;
use syntax::TextRange;
use types::{Shape, Type};

use super::hole::Hole;
use super::nesting::{Construct, Frame, words_after};
use super::place::{Expects, Place};
use crate::symbol::Symbol;
use crate::visible::Visible;

/// How many tokens after the cursor are read for the record's other fields.
const MAX_LOOKAHEAD: usize = 2000;

/// All those of the record, in their order, if it is known which record it is.
pub(super) fn of_known_record<'a>(
    db: &'a Database,
    place: &Place,
    given: &[&str],
) -> Vec<Visible<'a>> {
    let declaration = match braces(place) {
        None => place.record.and_then(|last| record_ending_with(db, last)),
        Some(frame) => frame
            .owner
            .and_then(|last| record_ending_with(db, last))
            .or_else(|| needed_record(db, place))
            .or_else(|| nearest_record_with(db, place.phrase, given)),
    };
    let Some((phrase, decl)) = declaration else { return Vec::new() };
    let namespace = Namespace::Field;
    decl.fields
        .iter()
        .map(|it| Visible { name: &it.name, namespace, phrase, local: None })
        .collect()
}

/// Those that the braces around the cursor already hold, before it or after it.
pub(super) fn given<'a>(db: &'a Database, place: &Place<'a>) -> Vec<&'a str> {
    let Some(frame) = braces(place) else { return Vec::new() };
    let mut given = frame.names.clone();
    let mut depth = 0;
    let mut starts_field = false;
    for word in words_after(db, place.typed.end()).take(MAX_LOOKAHEAD) {
        match word.kind {
            L_PAREN | L_BRACKET | L_ARRAY | L_BRACE | BEGIN_KW => depth += 1,
            R_PAREN | R_BRACKET | R_ARRAY | R_BRACE | END_KW if depth == 0 => break,
            R_PAREN | R_BRACKET | R_ARRAY | R_BRACE | END_KW => depth -= 1,
            IDENT if starts_field => given.push(word.text),
            _ => {}
        }
        starts_field = depth == 0 && word.kind == SEMI;
    }
    given
}

/// The record in whose braces a field is being named.
fn braces<'p, 'a>(place: &'p Place<'a>) -> Option<&'p Frame<'a>> {
    let is_named = place.expects == Expects::Field && place.record.is_none();
    place.nesting.frames.last().filter(|it| is_named && it.construct == Construct::Record)
}

/// That of the expression whose last token is `last`.
fn record_ending_with(db: &Database, last: TextRange) -> Option<(Phrase, &TypeDecl)> {
    let (phrase, start) = db.phrase_at(last.start());
    let record = hir::source_map(db, phrase).expr_covering(last - start)?;
    // A half-typed field decides nothing, but the variable's binder may have a type.
    let symbol = match hir::body(db, phrase)[record] {
        hir::Expr::Var(variable) => Symbol::of_variable(db, phrase, variable),
        _ => None,
    };
    let ty = symbol.and_then(|it| it.ty(db)).or_else(|| Type::of_expr(db, phrase, record))?;
    declaration_of(db, &ty.expanded(db, phrase))
}

fn needed_record<'a>(db: &'a Database, place: &Place) -> Option<(Phrase, &'a TypeDecl)> {
    declaration_of(db, &Hole::of_record(db, place)?.expectation(db)?.needed())
}

fn nearest_record_with<'a>(
    db: &'a Database,
    phrase: Phrase,
    given: &[&str],
) -> Option<(Phrase, &'a TypeDecl)> {
    let name = (*given.first()?).into();
    let first =
        hir::Reference { namespace: Namespace::Field, qualifier: hir::Qualifier::None, name };
    let has_all =
        |decl: &&TypeDecl| given.iter().all(|name| decl.fields.iter().any(|it| it.name == *name));
    hir::lookup(db, phrase, &first)
        .candidates()
        .find_map(|phrase| Some((phrase, hir::body(db, phrase).type_decls().iter().find(has_all)?)))
}

fn declaration_of<'a>(db: &'a Database, ty: &Type) -> Option<(Phrase, &'a TypeDecl)> {
    let Shape::Named { definition, .. } = ty.shape(db) else { return None };
    let decls = hir::body(db, definition.phrase).type_decls();
    let decl = decls.iter().find(|it| it.name == definition.name && !it.is_abstract)?;
    Some((definition.phrase, decl))
}
