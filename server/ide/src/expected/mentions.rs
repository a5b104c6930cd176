//! The places where a comment writes a name, and what they mean as far as types and scopes tell.

use hir::{Database, Definition, Namespace, Phrase, Qualifier, Reference};
use rustc_hash::FxHashSet;
use syntax::SyntaxKind::*;
use syntax::{Parse, TextRange};
use types::{Shape, Type};

use super::comments::Comment;
use crate::symbol::Symbol;
use crate::tokens::tokens_in;

/// How many parts of a phrase's types are searched for a constructor or a field.
const MAX_TYPES: usize = 1000;

pub(super) struct Mention {
    /// In what the comment states.
    pub range: TextRange,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The `q` of `q = 3, r = 1`.
    Label,
    Constructor,
    Field,
    /// Such as a variable in the code of a closure.
    Other,
}

/// Each `name` in `stated` that is outside its strings, characters and comments.
pub(super) fn mentions(stated: &str, name: &str) -> Vec<Mention> {
    if !stated.contains(name) {
        return Vec::new();
    }
    let all = tokens_in(&Parse::new(stated).tree());
    let tokens: Vec<_> = all.filter(|it| !matches!(it.kind(), WHITESPACE | COMMENT)).collect();
    let mut mentions = Vec::new();
    let mut depth = 0;
    // In a closure, `{d = 2}` is no record.
    let mut follows_closure = false;
    for (index, token) in tokens.iter().enumerate() {
        let text_at = |distance| Some(tokens.get(index.checked_add_signed(distance)?)?.text());
        let is_equals = |distance| text_at(distance).is_some_and(|it| it.starts_with('='));
        let starts_part = |distance| matches!(text_at(distance), None | Some(","));
        match token.text() {
            "(" | "[" | "[|" | "{" => depth += 1,
            ")" | "]" | "|]" | "}" => depth -= 1,
            text if text == name => {
                let role = match text_at(-1) {
                    Some(".") => Role::Other,
                    _ if name.starts_with(char::is_uppercase) => Role::Constructor,
                    _ if depth == 0 && starts_part(-1) && is_equals(1) => Role::Label,
                    Some("(") if depth == 1 && starts_part(-2) && is_equals(2) => Role::Label,
                    Some("{" | ";") if is_equals(1) && !follows_closure => Role::Field,
                    _ => Role::Other,
                };
                mentions.push(Mention { range: token.text_range(), role });
            }
            text => follows_closure |= text.starts_with("<<"),
        }
    }
    mentions
}

/// For each mention, whether it seems to stand for `symbol`.
pub(super) fn likely_meant(
    db: &Database,
    comment: Comment,
    symbol: &Symbol,
    mentions: &[Mention],
) -> Vec<bool> {
    let role = match symbol.namespace() {
        Namespace::Value if comment.phrase == Some(symbol.phrase()) && !symbol.is_local(db) => {
            Some(Role::Label)
        }
        Namespace::Constructor if means_member(db, comment, symbol) => Some(Role::Constructor),
        Namespace::Field if means_member(db, comment, symbol) => Some(Role::Field),
        _ => None,
    };
    mentions.iter().map(|it| Some(it.role) == role).collect()
}

/// The types of the comment's phrase choose among the constructors or fields of one name. Where
/// they leave it open, the name means what it would in the code.
fn means_member(db: &Database, comment: Comment, symbol: &Symbol) -> bool {
    let (namespace, name) = (symbol.namespace(), symbol.name(db));
    let is_exception = comment.stated.split_whitespace().next() == Some("exception");
    let types = comment.phrase.filter(|_| !is_exception).map(|it| types_in_results(db, it));
    let declared = types.into_iter().flatten().filter_map(|it| member(db, &it, symbol));
    if let [only] = &declared.collect::<Vec<_>>()[..] {
        return only == symbol;
    }
    let phrase = comment.phrase.unwrap_or_else(|| db.phrase_at(comment.range.start()).0);
    let reference = Reference { namespace, qualifier: Qualifier::None, name: name.clone() };
    let nearest = hir::lookup(db, phrase, &reference).phrase();
    nearest.and_then(|it| Symbol::defined(db, it, namespace, name)).as_ref() == Some(symbol)
}

/// Each named type that the values of `phrase` can hold, at any depth.
fn types_in_results(db: &Database, phrase: Phrase) -> FxHashSet<Definition> {
    let body = hir::body(db, phrase);
    let globals = body.globals().filter_map(|it| Type::of_global(db, phrase, &body[it].name));
    let result = body.result().and_then(|it| Type::of_expr(db, phrase, it));
    let mut pending: Vec<_> = globals.chain(result).collect();
    let mut found = FxHashSet::default();
    for _ in 0..MAX_TYPES {
        let Some(ty) = pending.pop().map(|it| it.expanded(db, phrase)) else { break };
        match ty.shape(db) {
            Shape::Variable | Shape::Unknown => {}
            Shape::Arrow(from, to) => pending.extend([from, to]),
            Shape::Tuple(items) => pending.extend(items),
            Shape::Named { definition, arguments } => {
                pending.extend(arguments);
                let definer = definition.phrase;
                if found.insert(definition) {
                    let members = ty.member_names(db, phrase);
                    pending
                        .extend(members.iter().filter_map(|it| Type::of_member(db, definer, it)));
                }
            }
        }
    }
    found
}

/// The constructor or field of the type `ty` that is named as `symbol` is.
fn member(db: &Database, ty: &Definition, symbol: &Symbol) -> Option<Symbol> {
    let name = symbol.name(db);
    let declares = |decl: &&hir::TypeDecl| {
        decl.constructors.iter().any(|it| it.name == *name)
            || decl.fields.iter().any(|it| it.name == *name)
    };
    let mut declarers = hir::body(db, ty.phrase).type_decls().iter().filter(declares);
    let nth = declarers.position(|decl| decl.name == ty.name)?;
    let definition = Definition { phrase: ty.phrase, name: name.clone() };
    Some(Symbol::Declared { namespace: symbol.namespace(), definition, nth })
}
