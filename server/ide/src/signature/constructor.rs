//! The signature of a constructor. Its arguments are found from the tokens, since a half-written
//! tuple has no reliable tree.
//!
//! ```text
//! Node (left, $0    =>    Node ('a tree, «'a», 'a tree) : 'a tree
//! ```

use hir::{Database, Namespace, Qualifier, Reference};
use syntax::SyntaxKind::{CHAR, DOT, FLOAT, IDENT, INT, STRING, UPPER_IDENT};
use syntax::{TextRange, TextSize};

use super::{MAX_DEPTH, MAX_PART_LENGTH, Signature};
use crate::completion::nesting::{Nesting, Sort};
use crate::docs::documentation;
use crate::markup::one_line;
use crate::symbol::Symbol;
use crate::tokens::Token;

/// That of the innermost constructor whose argument is being written, and where its name starts.
pub(super) fn signature(
    db: &Database,
    nesting: &Nesting,
    cursor: TextSize,
) -> Option<(TextSize, Signature)> {
    let bare = match (nesting.before_last, nesting.last?) {
        (_, last) if last.kind == UPPER_IDENT && last.range.end() < cursor => Some(last),
        (Some(name), argument) if name.kind == UPPER_IDENT && cursor <= argument.range.end() => {
            matches!(argument.kind, IDENT | UPPER_IDENT | INT | FLOAT | CHAR | STRING)
                .then_some(name)
        }
        _ => None,
    };
    // The cases of a `match` are no part of the arguments around it.
    let sort = nesting.sort();
    let frames = nesting
        .frames
        .iter()
        .rev()
        .take(MAX_DEPTH)
        .take_while(|it| sort == Sort::Expression || it.sort == sort);
    let enclosing = frames.filter_map(|it| Some((it.owner?, it.commas)));
    let mut applications = bare.map(|it| (it.range, 0)).into_iter().chain(enclosing);
    applications.find_map(|(name, commas)| Some((name.start(), describe(db, name, commas)?)))
}

fn describe(db: &Database, name: TextRange, commas: usize) -> Option<Signature> {
    let symbol = constructor_at(db, name)?;
    let (arguments, result) =
        symbol.ty(db)?.display_constructor(db, db.phrase_at(name.start()).0)?;
    let is_tuple = arguments.len() > 1;
    // The commas of `Some (1, 2)` are all inside its one argument.
    let active = if is_tuple { commas } else { 0 };
    if active >= arguments.len() {
        return None;
    }
    let mut label = format!("{} ", symbol.name(db));
    let is_enclosed = is_tuple || arguments.iter().any(|it| it.contains(' '));
    label.push_str(if is_enclosed { "(" } else { "" });
    let mut parameters = Vec::new();
    for argument in &arguments {
        label.push_str(if parameters.is_empty() { "" } else { ", " });
        let start = label.len();
        label.push_str(&one_line(argument, MAX_PART_LENGTH));
        parameters.push(start..label.len());
    }
    label.push_str(if is_enclosed { ")" } else { "" });
    label.push_str(&format!(" : {}", one_line(&result, MAX_PART_LENGTH)));
    Some(Signature { label, parameters, active, documentation: documentation(db, &symbol) })
}

/// The one that types chose, or else the nearest of that name.
fn constructor_at(db: &Database, name: TextRange) -> Option<Symbol> {
    let namespace = Namespace::Constructor;
    if let Some(chosen) = Symbol::at(db, name.start()) {
        return (chosen.namespace() == namespace).then_some(chosen);
    }
    let dot = Token::before(db, name.start()).filter(|it| it.kind() == DOT);
    let qualifier = match dot.and_then(|it| Token::before(db, it.range.start())) {
        Some(module) if module.kind() == UPPER_IDENT => {
            Qualifier::Written(module.syntax.text().into())
        }
        _ => Qualifier::None,
    };
    let reference = Reference { namespace, qualifier, name: db.text()[name].into() };
    let declarer = hir::lookup(db, db.phrase_at(name.start()).0, &reference).phrase()?;
    Symbol::defined(db, declarer, namespace, &reference.name)
}
