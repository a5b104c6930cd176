//! The names that a phrase defines. They change far less often than its body, which shields the
//! rest of the file from most edits.

use syntax::ast::{self, AstNode};
use syntax::{ErrorKind, ParsedPhrase, SyntaxKind, SyntaxNode};

use crate::enclosed::enclosed_names;
use crate::library::LibraryModule;
use crate::lower::{name_of, path_of};
use crate::{Db, Name, Phrase};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Namespace {
    Value,
    Constructor,
    Field,
    Type,
    Module,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Exports {
    pub names: Vec<(Namespace, Name)>,
    /// What a skipped declaration seems to define. After an `open`, these may hide other names.
    pub enclosed: Vec<Name>,
    pub opens: Option<Opened>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Opened {
    /// The path of a module of the library, unless one of the user's hides that.
    Module(Name),
    /// Names that we cannot know, such as those of `#use` or `include`.
    Unknown,
}

pub fn exports(db: &dyn Db, phrase: Phrase) -> &Exports {
    phrase.exports(db)
}

pub(crate) fn exports_of(syntax: &ParsedPhrase) -> Exports {
    let mut exports = Exports::default();
    match syntax.item() {
        Some(ast::Item::Let(item)) => {
            let pats = item.bindings().filter_map(|binding| binding.pat());
            pats.for_each(|pat| exports.add_names_in(pat.syntax()));
        }
        Some(ast::Item::Open(item)) => {
            exports.opens = item.module().map(|path| match path_of(&path).whole() {
                path if LibraryModule::find(&path).is_some() => Opened::Module(path),
                _ => Opened::Unknown,
            });
        }
        Some(ast::Item::Module(item)) if item.opens_names() => {
            exports.opens = Some(Opened::Unknown)
        }
        Some(ast::Item::Directive(_)) => {
            exports.opens = is_unsupported(syntax).then_some(Opened::Unknown);
        }
        Some(ast::Item::Expr(_)) | None => {}
        Some(item) => exports.add_names_in(item.syntax()),
    }
    let is_skipped = exports.opens == Some(Opened::Unknown) || is_unsupported(syntax);
    match syntax.item() {
        Some(ast::Item::Let(_) | ast::Item::Expr(_)) | None => {}
        Some(item) if is_skipped || matches!(item, ast::Item::Module(_)) => {
            exports.enclosed = enclosed_names(item.syntax())
        }
        Some(_) => {}
    }
    exports.names.sort();
    exports.names.dedup();
    exports
}

fn is_unsupported(syntax: &ParsedPhrase) -> bool {
    syntax.errors().iter().any(|it| it.code.kind() == ErrorKind::Unsupported)
}

impl Exports {
    fn add_names_in(&mut self, root: &SyntaxNode) {
        for node in root.descendants() {
            if let Some(field) = ast::RecordPatField::cast(node.clone()) {
                let pun = field.path().filter(|_| field.pat().is_none());
                self.names.extend(pun.map(|path| (Namespace::Value, path_of(&path).name)));
            }
            let Some(name) = ast::Name::cast(node) else { continue };
            let namespace = match name.syntax().parent().map(|parent| parent.kind()) {
                Some(SyntaxKind::TYPE_DECL) => Namespace::Type,
                Some(SyntaxKind::CONSTRUCTOR_DECL) => Namespace::Constructor,
                Some(SyntaxKind::FIELD_DECL) => Namespace::Field,
                Some(SyntaxKind::MODULE_ITEM) => Namespace::Module,
                _ => Namespace::Value,
            };
            self.names.push((namespace, name_of(&name)));
        }
    }
}
