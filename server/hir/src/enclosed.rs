//! The names that a skipped declaration seems to define. It is not parsed, so this goes by its tokens.

use syntax::SyntaxKind::*;
use syntax::{SyntaxNode, SyntaxToken};

use crate::Name;
use crate::library;

pub(crate) fn enclosed_names(item: &SyntaxNode) -> Vec<Name> {
    let tokens = item.descendants_with_tokens().filter_map(|it| it.into_token());
    let tokens: Vec<_> = tokens.filter(|it| !it.kind().is_trivia()).collect();
    let mut names = Vec::new();
    let mut head = None;
    for (index, token) in tokens.iter().enumerate() {
        let kind = |offset: isize| {
            index
                .checked_add_signed(offset)
                .and_then(|it| tokens.get(it))
                .map_or(EOF, |it| it.kind())
        };
        match token.kind() {
            // After a function's name come its parameters.
            LET_KW | REC_KW | AND_KW if kind(1) == IDENT && kind(2) != COMMA => {
                names.push(tokens[index + 1].text().into());
                head = None;
            }
            LET_KW | AND_KW | TYPE_KW | CLASS_KW | EXTERNAL_KW => head = Some(token.kind()),
            EQ if kind(-1) != L_PAREN => head = None,
            IDENT if kind(-1) != QUOTE && (head.is_some() || kind(1) == COLON) => {
                names.push(token.text().into());
            }
            INFIX_OP | PREFIX_OP | EQ | STAR if (kind(-1), kind(1)) == (L_PAREN, R_PAREN) => {
                names.push(token.text().into());
            }
            UPPER_IDENT if kind(-1) != DOT => {
                let is_defined =
                    matches!(kind(-1), MODULE_KW | EXCEPTION_KW | EQ | PIPE | INFIX_OP)
                        && !matches!(kind(1), DOT | ARROW);
                // `module L = List` defines no `List`.
                let is_alias = kind(-1) == EQ && kind(-3) == MODULE_KW;
                names.extend((is_defined && !is_alias).then(|| token.text().into()));
                if matches!(kind(-1), INCLUDE_KW | OPEN_KW | EQ) {
                    names.extend(library::names_of(&module_path(&tokens[index..])));
                }
            }
            _ => {}
        }
    }
    names.sort();
    names.dedup();
    names
}

/// `Map.Make`. Empty for a path that goes on to a value.
fn module_path(tokens: &[SyntaxToken]) -> String {
    let mut path = String::new();
    for pair in tokens.chunks(2) {
        if pair[0].kind() != UPPER_IDENT {
            return String::new();
        }
        path += pair[0].text();
        if pair.get(1).is_none_or(|it| it.kind() != DOT) {
            break;
        }
        path.push('.');
    }
    path
}
