//! Finds the definition behind each name that a phrase takes from outside.

use std::ops::Index;
use std::sync::Arc;

use la_arena::ArenaMap;

use crate::database::scope_around;
use crate::interface::Opened;
use crate::library::{self, LibraryModule};
use crate::scope::likely_names;
use crate::{
    Db, ModuleId, ModuleScope, Name, Namespace, Phrase, Qualifier, Reference, ReferenceId, Span,
    body, module_scope, source_map,
};

/// Something that a phrase defines. The namespace is that of the reference to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub phrase: Phrase,
    pub name: Name,
}

impl Definition {
    /// Where the name is written in its definition.
    pub fn span(&self, db: &dyn Db, namespace: Namespace) -> Option<Span> {
        let (body, map) = (body(db, self.phrase), source_map(db, self.phrase));
        let range = if namespace == Namespace::Value {
            map.pat(body[body.global(&self.name)?].pat)
        } else {
            map.declarations.iter().find(|it| it.0 == namespace && it.1 == self.name)?.2
        };
        Some(self.phrase.span(range))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Resolved {
    /// The phrase whose definition is in scope. For a constructor or a field, also those that it
    /// hides, from the nearest, since types can choose one of them.
    Defined {
        phrase: Phrase,
        hidden: Box<[Phrase]>,
    },
    Module(LibraryModule),
    Unbound,
    UnboundModule,
    /// OCaml's library has it and ours does not.
    Lacking,
    /// It may come from something that was already reported as unsupported or broken.
    Unknown,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Resolution(ArenaMap<ReferenceId, Resolved>);

impl Index<ReferenceId> for Resolution {
    type Output = Resolved;

    fn index(&self, reference: ReferenceId) -> &Resolved {
        &self.0[reference]
    }
}

impl Resolution {
    pub fn get(&self, reference: ReferenceId) -> Option<&Resolved> {
        self.0.get(reference)
    }

    pub fn iter(&self) -> impl Iterator<Item = (ReferenceId, &Resolved)> {
        self.0.iter()
    }
}

impl Resolved {
    pub fn phrase(&self) -> Option<Phrase> {
        self.candidates().next()
    }

    /// The defining phrase, then those that it hides.
    pub fn candidates(&self) -> impl Iterator<Item = Phrase> {
        let (first, hidden) = match self {
            Resolved::Defined { phrase, hidden } => (Some(*phrase), &hidden[..]),
            _ => (None, &[][..]),
        };
        first.into_iter().chain(hidden.iter().copied())
    }
}

/// How many hidden constructors or fields of one name stay within reach of types.
const MAX_HIDDEN: usize = 32;

#[salsa::tracked]
pub fn resolve(db: &dyn Db, phrase: Phrase) -> Arc<Resolution> {
    Resolver::within(db, phrase, scope_around(db, phrase)).resolve_all(body(db, phrase)).into()
}

pub(crate) fn resolve_body(db: &dyn Db, phrase: Phrase, body: &crate::Body) -> Resolution {
    Resolver::new(db, phrase).resolve_all(body)
}

/// What `reference` would mean at the start of `phrase`.
pub fn lookup(db: &dyn Db, phrase: Phrase, reference: &Reference) -> Resolved {
    Resolver::new(db, phrase).resolve(reference)
}

/// The names that `phrase` can use with `qualifier`: the file's own, then the library's.
pub fn visible_names<'db>(
    db: &'db dyn Db,
    phrase: Phrase,
    namespace: Namespace,
    qualifier: &Qualifier,
) -> Vec<&'db Name> {
    let resolver = Resolver::new(db, phrase);
    let sorted = |names: &mut dyn Iterator<Item = &'db Name>| {
        let mut names: Vec<_> = names.collect();
        names.sort();
        names
    };
    let public = |module| {
        let names = library_scope(db, module).names_before(namespace, usize::MAX);
        sorted(&mut names.filter(|name| !is_private(name)))
    };
    if let Qualifier::Written(module) | Qualifier::Implied(module) = qualifier {
        return LibraryModule::find(module).map(public).unwrap_or_default();
    }
    let mut names = sorted(&mut resolver.scope.names_before(namespace, resolver.position));
    names.extend(open_modules(db, phrase).into_iter().flat_map(public));
    names
}

/// The library's modules that are open at `phrase`, from the latest to `Stdlib`.
pub fn open_modules(db: &dyn Db, phrase: Phrase) -> Vec<LibraryModule> {
    let resolver = Resolver::new(db, phrase);
    let opened = resolver.opened_modules().filter_map(|(_, opened)| match opened {
        Resolved::Module(module) => Some(module),
        _ => None,
    });
    opened.chain([LibraryModule::STDLIB]).collect()
}

pub fn library_scope(db: &dyn Db, module: LibraryModule) -> &ModuleScope {
    module_scope(db, db.module(ModuleId::Library(module)))
}

/// Whether a name of the library is hidden from the user's file.
pub(crate) fn is_private(name: &str) -> bool {
    name.starts_with('_') && !name.starts_with("__")
}

struct Resolver<'db> {
    db: &'db dyn Db,
    module: ModuleId,
    scope: &'db ModuleScope,
    position: usize,
}

impl<'db> Resolver<'db> {
    fn new(db: &'db dyn Db, phrase: Phrase) -> Self {
        Resolver::within(db, phrase, module_scope(db, db.module(phrase.module(db))))
    }

    fn within(db: &'db dyn Db, phrase: Phrase, scope: &'db ModuleScope) -> Self {
        let (module, position) = (phrase.module(db), scope.position(phrase).unwrap_or(0));
        Resolver { db, module, scope, position }
    }

    fn resolve_all(&self, body: &crate::Body) -> Resolution {
        let mut resolved = ArenaMap::with_capacity(body.references.len());
        // A local open was taken to mean the library's module, which one of the user's may hide.
        let modules = body.references.values().filter(|it| it.namespace == Namespace::Module);
        let hidden: Vec<_> = modules.filter(|it| self.resolve(it) == Resolved::Unknown).collect();
        let resolve = |reference: &Reference| match &reference.qualifier {
            Qualifier::Implied(module) if hidden.iter().any(|it| it.name == *module) => {
                Resolved::Unknown
            }
            _ => self.resolve(reference),
        };
        resolved.extend(body.references.iter().map(|(id, it)| (id, resolve(it))));
        Resolution(resolved)
    }

    fn resolve(&self, reference: &Reference) -> Resolved {
        let Reference { namespace, qualifier, name } = reference;
        let module = match qualifier {
            _ if *namespace == Namespace::Module => return self.find_module(name, self.position),
            Qualifier::None => return self.unqualified(*namespace, name),
            Qualifier::Unknown => return Resolved::Unknown,
            Qualifier::Written(module) => self.find_module(module, self.position),
            Qualifier::Implied(module) => library_module(module),
        };
        let Resolved::Module(module) = module else { return module };
        match self.in_library(module, *namespace, name) {
            Some(phrase) => Resolved::Defined { phrase, hidden: Box::default() },
            None if module.lacks(name) => Resolved::Lacking,
            None => Resolved::Unbound,
        }
    }

    fn find_module(&self, path: &str, position: usize) -> Resolved {
        let outermost = path.split('.').next().unwrap_or(path);
        if !self.scope.definitions_before(Namespace::Module, outermost, position).is_empty() {
            return Resolved::Unknown;
        }
        let opens = || self.scope.opens_before(position).map(|(_, opened)| opened);
        let is_enclosed = |opened_at: usize| {
            self.scope.enclosed.get(outermost).is_some_and(|it| *it <= opened_at)
        };
        if self
            .scope
            .opens_before(position)
            .any(|(at, it)| *it == Opened::Unknown && is_enclosed(at))
        {
            return Resolved::Unknown;
        }
        let inside_opened = |opened: &Opened| match opened {
            Opened::Module(outer) => LibraryModule::find(&format!("{outer}.{path}")),
            Opened::Unknown => None,
        };
        if let Some(module) = opens().find_map(inside_opened).filter(|it| it.name().contains('.')) {
            return Resolved::Module(module);
        }
        match library_module(path) {
            Resolved::UnboundModule if opens().any(|it| *it == Opened::Unknown) => {
                Resolved::Unknown
            }
            resolved => resolved,
        }
    }

    /// The top-level opens in force, from the latest.
    fn opened_modules(&self) -> impl Iterator<Item = (usize, Resolved)> {
        let mut opens: Vec<_> = self.scope.opens_before(self.position).collect();
        opens.sort_by_key(|(position, _)| std::cmp::Reverse(*position));
        opens.into_iter().map(|(position, opened)| match opened {
            Opened::Module(path) => (position, self.find_module(path, position)),
            Opened::Unknown => (position, Resolved::Unknown),
        })
    }

    fn unqualified(&self, namespace: Namespace, name: &str) -> Resolved {
        let keeps_hidden = matches!(namespace, Namespace::Constructor | Namespace::Field);
        let wanted = if keeps_hidden { MAX_HIDDEN } else { 1 };
        let own = self.scope.definitions_before(namespace, name, self.position);
        let mut found: Vec<_> = own.iter().rev().take(wanted).copied().collect();
        let nearest = found.first().map(|(position, _)| *position);

        let mut otherwise = Resolved::Unbound;
        for (position, opened) in self.opened_modules() {
            match opened {
                Resolved::Module(module) => match self.in_library(module, namespace, name) {
                    Some(phrase) => found.push((position, phrase)),
                    None if module.lacks(name) && Some(position) > nearest => {
                        return Resolved::Lacking;
                    }
                    None => {}
                },
                _ if Some(position) > nearest
                    && self.scope.enclosed.get(name).is_some_and(|it| *it <= position) =>
                {
                    return Resolved::Unknown;
                }
                _ => otherwise = Resolved::Unknown,
            }
        }
        found.sort_by_key(|(position, _)| std::cmp::Reverse(*position));

        let stdlib = LibraryModule::STDLIB;
        let looks_further = found.len() < wanted && self.module != ModuleId::Library(stdlib);
        let in_stdlib = looks_further.then(|| self.in_library(stdlib, namespace, name)).flatten();
        let mut phrases = found.into_iter().map(|(_, phrase)| phrase).chain(in_stdlib).take(wanted);
        match phrases.next() {
            Some(phrase) => Resolved::Defined { phrase, hidden: phrases.collect() },
            None if stdlib.lacks(name) => Resolved::Lacking,
            None if self.is_likely(name) => Resolved::Unknown,
            // Types can choose a module's field or constructor without an `open`.
            None if namespace != Namespace::Value
                && self.scope.enclosed.get(name).is_some_and(|it| *it < self.position) =>
            {
                Resolved::Unknown
            }
            None => otherwise,
        }
    }

    fn is_likely(&self, name: &str) -> bool {
        let names = likely_names(self.db, self.db.module(self.module));
        names.get(name).and_then(|it| self.scope.position(*it)).is_some_and(|it| it < self.position)
    }

    fn in_library(
        &self,
        module: LibraryModule,
        namespace: Namespace,
        name: &str,
    ) -> Option<Phrase> {
        if self.module == ModuleId::File && is_private(name) {
            return None;
        }
        library_scope(self.db, module).definitions(namespace, name).last().map(|(_, it)| *it)
    }
}

fn library_module(path: &str) -> Resolved {
    match LibraryModule::find(path) {
        Some(module) => Resolved::Module(module),
        None if library::is_lacking_module(path) => Resolved::Lacking,
        None => Resolved::UnboundModule,
    }
}
