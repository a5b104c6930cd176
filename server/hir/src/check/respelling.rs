//! The uses of a name that cannot stand as it is defined, such as `K` in `let K = …`. They resolve
//! to nothing, so they are found by their text.

use rustc_hash::FxHashMap;
use syntax::SyntaxKind::*;
use syntax::{SyntaxToken, TextRange};

use crate::*;

/// A new name for a definition, and every place that is to have it.
pub struct Respelling {
    pub name: String,
    /// In the order of the text.
    pub places: Vec<Span>,
}

/// The change of the name that is defined at `range` to `meant`, or to a name like it if `meant` is
/// taken. None if `range` is not a definition.
pub fn respelling(
    db: &dyn Db,
    phrase: Phrase,
    range: TextRange,
    meant: &str,
) -> Option<Respelling> {
    let module = db.module(phrase.module(db));
    let binder = syntax::token_at(&phrase.syntax(db).syntax(), range.start())?;
    if !is_definition(&binder) {
        return None;
    }
    let written = binder.text();
    let scope = local_scope(&binder);
    let mut places = vec![phrase.span(range)];
    for usage in occurrences(db, phrase, written) {
        let usage = usage.text_range();
        if usage != range && scope.is_none_or(|it| it.contains_range(usage)) {
            places.push(phrase.span(usage));
        }
    }
    places.sort_by_key(|it| it.range.start());

    let position = module_scope(db, module).position(phrase)?;
    let holders = phrases_by_word(db, module).get(written).map_or(&[][..], Vec::as_slice);
    let later = &holders[holders.partition_point(|it| it.0 <= position)..];
    for (_, other) in later.iter().filter(|_| scope.is_none()) {
        let found = occurrences(db, *other, written);
        if found.iter().any(|it| is_definition(it) && local_scope(it).is_none()) {
            break;
        }
        places.extend(found.iter().map(|it| other.span(it.text_range())));
    }

    let mut name = meant.to_owned();
    while name.starts_with(char::is_lowercase) && is_taken(db, &name, &places) {
        name.push('_');
    }
    Some(Respelling { name, places })
}

fn is_definition(token: &SyntaxToken) -> bool {
    // `let K = …` is valid, as a pattern that holds a constructor.
    let mut around = token.parent_ancestors().map(|it| it.kind());
    match around.next() {
        Some(NAME) => true,
        Some(PATH) => around.next() == Some(CONSTRUCTOR_PAT) && around.next() == Some(BINDING),
        _ => false,
    }
}

/// Where the name that `binder` defines can be used, unless that goes beyond its phrase.
fn local_scope(binder: &SyntaxToken) -> Option<TextRange> {
    for node in binder.parent_ancestors() {
        match node.kind() {
            PARAMS => return Some(node.parent()?.text_range()),
            LET_EXPR | CASE | FOR_EXPR => return Some(node.text_range()),
            _ => {}
        }
    }
    None
}

/// The names in `phrase` that are spelt `written`, but for modules and declared constructors.
fn occurrences(db: &dyn Db, phrase: Phrase, written: &str) -> Vec<SyntaxToken> {
    let constructor = Reference {
        namespace: Namespace::Constructor,
        qualifier: Qualifier::None,
        name: written.into(),
    };
    let is_capitalised = written.starts_with(char::is_uppercase);
    let is_constructor = is_capitalised && lookup(db, phrase, &constructor).phrase().is_some();
    let is_usage = |token: &SyntaxToken| {
        let mut around = token.parent_ancestors();
        let (Some(name), Some(holder)) = (around.next(), around.next()) else { return false };
        let is_qualified = name.kind() == PATH && name.text_range() != token.text_range();
        let is_other = match holder.kind() {
            OPEN_EXPR | OPEN_ITEM => true,
            CONSTRUCTOR_DECL => is_capitalised,
            CONSTRUCTOR_EXPR | CONSTRUCTOR_PAT => is_constructor,
            _ => false,
        };
        !is_qualified && !is_other
    };
    let tokens =
        phrase.syntax(db).syntax().descendants_with_tokens().filter_map(|it| it.into_token());
    let names =
        tokens.filter(|it| matches!(it.kind(), IDENT | UPPER_IDENT) && it.text() == written);
    names.filter(is_usage).collect()
}

/// Whether `name` at one of `places` would be captured, or would hide a definition.
fn is_taken(db: &dyn Db, name: &str, places: &[Span]) -> bool {
    let reference =
        Reference { namespace: Namespace::Value, qualifier: Qualifier::None, name: name.into() };
    places.chunk_by(|a, b| a.phrase == b.phrase).any(|places| {
        let phrase = places[0].phrase;
        let map = source_map(db, phrase);
        let namesakes = body(db, phrase).bindings.iter().filter(|(_, it)| it.name == name);
        let mut scopes = namesakes.filter_map(|(id, _)| map.visibility(id));
        lookup(db, phrase, &reference).phrase().is_some()
            || scopes.any(|scope| {
                let first = places.partition_point(|it| it.range.start() < scope.start());
                places.get(first).is_some_and(|it| scope.contains_range(it.range))
            })
    })
}

/// The phrases that hold each word, with their positions. Without it, a file that is full of such
/// definitions would take quadratic time.
#[salsa::tracked]
fn phrases_by_word(db: &dyn Db, module: Module) -> FxHashMap<Name, Vec<(usize, Phrase)>> {
    let mut holders = FxHashMap::<Name, Vec<(usize, Phrase)>>::default();
    for holder in module.phrases(db).iter().copied().enumerate() {
        for word in holder.1.syntax(db).code().filter(|it| it.starts_with(char::is_alphabetic)) {
            let phrases = holders.entry(word.into()).or_default();
            if phrases.last() != Some(&holder) {
                phrases.push(holder);
            }
        }
    }
    holders
}
