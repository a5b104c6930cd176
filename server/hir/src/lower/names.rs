//! Local scopes. A name is tied to its binder as it is lowered, or else becomes a [`Reference`].

use rustc_hash::FxHashMap;
use syntax::TextRange;
use syntax::ast::{self, AstNode};

use super::Lowering;
use crate::library::LibraryModule;
use crate::resolution::{is_private, library_scope};
use crate::*;

#[derive(Default)]
pub(super) struct Scopes {
    /// For each name, its bindings from the outermost, each with the number of opens around it.
    bindings: FxHashMap<Name, Vec<(BindingId, usize)>>,
    /// Each open module once, from the outermost, with the number of opens up to its innermost one.
    /// None is a module whose names we do not know.
    opens: Vec<(Option<LibraryModule>, usize)>,
}

impl Scopes {
    fn open_count(&self) -> usize {
        self.opens.last().map_or(0, |(_, count)| *count)
    }

    pub fn innermost(&self, name: &str) -> Option<(BindingId, usize)> {
        self.bindings.get(name)?.last().copied()
    }
}

pub(crate) struct WrittenPath {
    pub module: Option<Name>,
    pub name: Name,
}

impl WrittenPath {
    pub fn bare(name: impl Into<Name>) -> WrittenPath {
        WrittenPath { module: None, name: name.into() }
    }

    pub fn whole(&self) -> Name {
        match &self.module {
            Some(module) => format!("{module}.{}", self.name).into(),
            None => self.name.clone(),
        }
    }
}

pub(crate) fn path_of(path: &ast::Path) -> WrittenPath {
    let (mut module, mut name) = (String::new(), Name::default());
    for segment in path.segments() {
        module.extend([if module.is_empty() { "" } else { "." }, &name]);
        name = segment.text().into();
    }
    WrittenPath { module: (!module.is_empty()).then(|| module.into()), name }
}

pub(crate) fn name_of(name: &ast::Name) -> Name {
    name.token().map(|token| token.text().into()).unwrap_or_default()
}

impl Lowering<'_> {
    /// Lowers with `bindings` in scope, and records that they are visible in `range`.
    pub(super) fn with_bindings<T>(
        &mut self,
        bindings: &[BindingId],
        range: Option<TextRange>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let open_count = self.scopes.open_count();
        for binding in bindings {
            let stack = self.scopes.bindings.entry(self.body[*binding].name.clone()).or_default();
            stack.push((*binding, open_count));
            if let Some(range) = range {
                let visibility = self.map.visibility.entry(*binding).or_insert(range);
                *visibility = visibility.cover(range);
            }
        }
        let result = lower(self);
        for binding in bindings {
            self.scopes.bindings.get_mut(&self.body[*binding].name).and_then(Vec::pop);
        }
        result
    }

    pub(super) fn under_open(&mut self, module: ReferenceId, body: Option<ast::Expr>) -> ExprId {
        let module = LibraryModule::find(&self.body[module].name);
        self.map.opens.extend(module.zip(body.as_ref().map(|it| it.syntax().text_range())));
        let others = self.scopes.opens.iter().copied().filter(|(other, _)| *other != module);
        let inside = others.chain([(module, self.scopes.open_count() + 1)]).collect();
        let outside = std::mem::replace(&mut self.scopes.opens, inside);
        let body = self.expr(body);
        self.scopes.opens = outside;
        body
    }

    pub(super) fn variable(&mut self, path: WrittenPath) -> Variable {
        if path.module.is_none()
            && let Some((binding, opens)) = self.scopes.innermost(&path.name)
            && self.opened_provider(Namespace::Value, &path.name, opens).is_none()
        {
            return Variable::Local(binding);
        }
        Variable::Outer(self.reference(Namespace::Value, path))
    }

    /// The innermost open module that has `name`, leaving out the `skipped` outermost ones.
    fn opened_provider(
        &self,
        namespace: Namespace,
        name: &str,
        skipped: usize,
    ) -> Option<LibraryModule> {
        let provides = |module: &LibraryModule| {
            let definitions = library_scope(self.db, *module).definitions(namespace, name);
            (!definitions.is_empty() && !is_private(name)) || module.lacks(name)
        };
        let opens = self.scopes.opens.iter().rev().take_while(|(_, count)| *count > skipped);
        opens.filter_map(|(module, _)| *module).find(provides)
    }

    pub(super) fn mention(&mut self, namespace: Namespace, path: &ast::Path) -> ReferenceId {
        let reference = self.reference(namespace, path_of(path));
        self.map.mentions.push((reference, path.syntax().text_range()));
        reference
    }

    fn reference(&mut self, namespace: Namespace, mut path: WrittenPath) -> ReferenceId {
        if namespace == Namespace::Module {
            path = WrittenPath::bare(path.whole());
        }
        let qualifier = if let Some(module) = path.module {
            Qualifier::Written(module)
        } else if let Some(module) = self.opened_provider(namespace, &path.name, 0) {
            Qualifier::Implied(module.name().into())
        } else if self.scopes.opens.iter().any(|(module, _)| module.is_none()) {
            Qualifier::Unknown
        } else {
            Qualifier::None
        };
        self.intern(Reference { namespace, qualifier, name: path.name })
    }

    /// A library function that a piece of syntax stands for.
    pub(super) fn library_function(&mut self, module: &str, name: &str) -> ReferenceId {
        let qualifier = Qualifier::Implied(module.into());
        self.intern(Reference { namespace: Namespace::Value, qualifier, name: name.into() })
    }

    fn intern(&mut self, reference: Reference) -> ReferenceId {
        let references = &mut self.body.references;
        *self.references.entry(reference).or_insert_with_key(|it| references.alloc(it.clone()))
    }
}
