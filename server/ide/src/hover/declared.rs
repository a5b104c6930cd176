//! Hover on what has no value of its own: a type, a declaration, a field's name or a pattern.

use hir::{Database, Namespace, Pat};
use syntax::TextSize;

use super::{Hover, LINE_LENGTH, ONE_VALUE_BYTES};
use crate::Block;
use crate::docs::documentation;
use crate::markup::one_line;
use crate::symbol::{Mention, Symbol};
use crate::tokens::Token;

/// The declaration of the constructor, the field or the type that is named at `offset`, with its
/// documentation.
pub(super) fn declaration_at(db: &Database, offset: TextSize) -> Option<Hover> {
    let Mention { range, symbol, .. } =
        Mention::at(db, offset).filter(|it| it.range.contains(offset))?;
    let Symbol::Declared { namespace, definition, .. } = &symbol else { return None };
    let declaration =
        types::declaration(db, definition.phrase).map(|it| one_line(&it, ONE_VALUE_BYTES));
    let field_type = (*namespace == Namespace::Field).then(|| {
        let (_, ty) = crate::signature::split(db, definition.phrase, &symbol.ty(db)?, 1)?;
        Some(format!("{} : {ty}", definition.name))
    });
    let lines: Vec<_> = field_type.flatten().into_iter().chain(declaration).collect();
    let code = (!lines.is_empty()).then(|| Block::Code(lines.join("\n")));
    let blocks: Vec<_> = code.into_iter().chain(documentation(db, &symbol)).collect();
    (!blocks.is_empty()).then_some(Hover::new(range, blocks))
}

/// The pattern at `offset` with its type, unless it is a variable, which has values to show.
pub(super) fn pattern_at(db: &Database, offset: TextSize) -> Option<Hover> {
    let token = Token::at(db, offset).filter(|it| !it.kind().is_trivia())?;
    let (phrase, start) = db.phrase_at(offset);
    let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
    let pat = map.pat_covering(token.range - start)?;
    if matches!(body[pat], Pat::Var(_) | Pat::Missing(_)) {
        return None;
    }
    let range = map.pat(pat) + start;
    let written = one_line(&db.text()[map.pat(body.unannotated_pat(pat)) + start], LINE_LENGTH / 2);
    let ty = types::pat_type(db, phrase, pat).map(|ty| format!(" : {ty}")).unwrap_or_default();
    Some(Hover::new(range, vec![Block::Code(written + &ty)]))
}
