//! The library's types that literals and other syntax have.

use hir::library::LibraryModule;
use hir::{Db, ModuleId, Namespace, module_scope};

use crate::graph::{Head, TypeId};

macro_rules! builtins {
    ($($name:ident)*) => {
        #[derive(Debug, PartialEq, Eq)]
        pub(crate) struct Builtins { $(pub $name: Head,)* }

        #[salsa::tracked]
        pub(crate) fn builtins(db: &dyn Db) -> Builtins {
            Builtins { $($name: find(db, stringify!($name)),)* }
        }
    };
}

builtins!(int float char string bool unit exn list array lazy_t format6);

fn find(db: &dyn Db, name: &str) -> Head {
    let stdlib = module_scope(db, db.module(ModuleId::Library(LibraryModule::STDLIB)));
    let phrase = stdlib.definitions(Namespace::Type, name).first().map(|(_, phrase)| *phrase);
    phrase.and_then(|it| TypeId::find(db, it, name)).map_or(Head::Unknown, Head::Named)
}
