//! The library's types that literals and other syntax have.

use hir::library::LibraryModule;
use hir::{Db, Namespace, Phrase, library_scope};

use crate::graph::{Head, TypeId};

macro_rules! builtins {
    ($($name:ident)*) => {
        #[derive(Debug, PartialEq, Eq)]
        pub(crate) struct Builtins { $(pub $name: Head,)* }

        #[salsa::tracked]
        pub(crate) fn builtins(db: &dyn Db) -> Builtins {
            Builtins { $($name: find(db, stringify!($name).trim_start_matches("r#")),)* }
        }
    };
}

builtins!(int float char string bool unit exn list array lazy_t format6 r#ref);

fn find(db: &dyn Db, name: &str) -> Head {
    let phrase = in_stdlib(db, Namespace::Type, name);
    phrase.and_then(|it| TypeId::find(db, it, name)).map_or(Head::Unknown, Head::Named)
}

pub(crate) fn in_stdlib(db: &dyn Db, namespace: Namespace, name: &str) -> Option<Phrase> {
    let stdlib = library_scope(db, LibraryModule::STDLIB);
    stdlib.definitions(namespace, name).last().map(|(_, phrase)| *phrase)
}
