//! The library's source, in `library/`, and what OCaml's library has that ours lacks.
//!
//! The source is NanoCaml with three conventions: `external` names a primitive of the interpreter,
//! a name that starts with `_` is private to the library, and the values of a `type[@abstract]`
//! print as `<abstr>`.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashSet;
use syntax::Parse;

use crate::Name;
use crate::interface::exports_of;

macro_rules! sources {
    ($($name:literal $file:literal)*) => {
        const SOURCES: &[(&str, &str)] = &[$(($name, include_str!(concat!("../library/", $file))),)*];
    };
}

sources! {
    "Stdlib" "stdlib.ml"
    "List" "list.ml"
    "String" "string.ml"
    "Array" "array.ml"
    "Lazy" "lazy.ml"
    "Char" "char.ml"
    "Printf" "printf.ml"
    "Buffer" "buffer.ml"
    "Either" "either.ml"
    "Option" "option.ml"
    "Result" "result.ml"
    "Fun" "fun.ml"
    "Hashtbl" "hashtbl.ml"
    "Stack" "stack.ml"
    "Queue" "queue.ml"
    "Random" "random.ml"
    "Random.State" "random_state.ml"
    "Printexc" "printexc.ml"
    "Format" "format.ml"
    "Int" "int.ml"
    "Bool" "bool.ml"
    "Float" "float.ml"
    "Unit" "unit.ml"
}

/// One line for each module of OCaml's library that we lack in part or in whole: its name, then
/// the names that we lack, or `*` for all of them.
const LACKING: &str = include_str!("../library/lacking.txt");

/// In the same form, the names in the modules that we lack in whole, which an `open` brings in.
const LACKING_MEMBERS: &str = include_str!("../library/lacking_members.txt");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LibraryModule(usize);

impl LibraryModule {
    /// The module that is always open.
    pub const STDLIB: LibraryModule = LibraryModule(0);

    pub fn all() -> impl ExactSizeIterator<Item = LibraryModule> {
        (0..SOURCES.len()).map(LibraryModule)
    }

    /// Finds `List`, `Stdlib.List`, or `Stdlib` by its old name `Pervasives`.
    pub fn find(path: &str) -> Option<LibraryModule> {
        let name = if path == "Pervasives" { "Stdlib" } else { unprefixed(path) };
        LibraryModule::all().find(|module| module.name() == name)
    }

    pub fn name(self) -> &'static str {
        SOURCES[self.0].0
    }

    /// How OCaml prints this module's exception `name`.
    pub fn exception_path(self, name: &str) -> String {
        match self.name() {
            "Stdlib" if name == "Exit" => "Stdlib.Exit".to_owned(),
            "Stdlib" => name.to_owned(),
            "Lazy" => format!("CamlinternalLazy.{name}"),
            module => format!("Stdlib.{module}.{name}"),
        }
    }

    pub(crate) fn index(self) -> usize {
        self.0
    }

    pub(crate) fn parse(self) -> &'static Parse {
        static PARSES: [OnceLock<Parse>; SOURCES.len()] =
            [const { OnceLock::new() }; SOURCES.len()];
        PARSES[self.0].get_or_init(|| Parse::new(SOURCES[self.0].1))
    }

    /// Whether OCaml's module of this name has `name` and ours does not.
    pub fn lacks(self, name: &str) -> bool {
        is_lacking(self.name(), name)
    }
}

/// Whether `path` leads into a module of OCaml's library that we do not have.
pub(crate) fn is_lacking_module(path: &str) -> bool {
    let mut modules = unprefixed(path).split('.');
    let (outer, inner) = (modules.next().unwrap_or_default(), modules.next());
    is_lacking(outer, "*") || inner.is_some_and(|inner| is_lacking(outer, inner))
}

/// The names in the module `path` of OCaml's library, whether we have them or not.
pub(crate) fn names_of(path: &str) -> Vec<Name> {
    let lines = LACKING.lines().chain(LACKING_MEMBERS.lines()).filter_map(|it| it.split_once(' '));
    let lists = lines.filter(|(module, names)| *module == unprefixed(path) && *names != "*");
    let mut names: Vec<_> = lists.flat_map(|it| it.1.split_whitespace()).map(Name::from).collect();
    for phrase in LibraryModule::find(path).iter().flat_map(|it| it.parse().phrases()) {
        names.extend(exports_of(phrase).names.into_iter().map(|(_, name)| name));
    }
    names
}

fn is_lacking(module: &str, name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<(&str, &str)>> = LazyLock::new(|| {
        let lines = LACKING.lines().filter_map(|line| line.split_once(' '));
        lines
            .flat_map(|(module, names)| names.split_whitespace().map(move |it| (module, it)))
            .collect()
    });
    NAMES.contains(&(module, name))
}

fn unprefixed(path: &str) -> &str {
    path.strip_prefix("Stdlib.").unwrap_or(path)
}
