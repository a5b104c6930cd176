//! Types and declarations as OCaml's toplevel prints them, on one line.

use hir::library::LibraryModule;
use hir::{Db, ModuleId, Name, Namespace, Phrase, Qualifier, Reference};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::declared::{Member, TypeDef, declared};
use crate::graph::{Graph, Head, Ty, Type, TypeId};
use crate::history::weak_number;

/// Past this many bytes, the rest of a type is `...`.
const MAX_LENGTH: usize = 4000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Arrow,
    Tuple,
    Atom,
}

/// Prints some types of one graph, with one name for each variable.
pub(crate) struct Printer<'a> {
    db: &'a dyn Db,
    graph: &'a Graph,
    variables: FxHashMap<Ty, String>,
    /// The names that annotations took.
    reserved: FxHashSet<&'a str>,
    next_name: usize,
    /// The types of each name, which are told apart as `t/1` and `t/2`.
    namesakes: FxHashMap<String, Vec<TypeId>>,
    max_length: usize,
}

impl Type {
    /// As it reads at the end of `phrase`.
    pub fn display(&self, db: &dyn Db, phrase: Phrase) -> String {
        Printer::new(db, &self.graph, &[self.root], Some(phrase)).print(self.root)
    }
}

impl<'a> Printer<'a> {
    /// With a `viewpoint`, a type whose name is hidden there is marked even when it stands alone.
    pub fn new(db: &'a dyn Db, graph: &'a Graph, roots: &[Ty], viewpoint: Option<Phrase>) -> Self {
        let (variables, reserved, namesakes) = Default::default();
        let mut printer = Printer {
            db,
            graph,
            variables,
            reserved,
            next_name: 0,
            namesakes,
            max_length: MAX_LENGTH,
        };
        let names = graph.variable_names();
        for ty in graph.reachable(roots) {
            match (graph[ty].head, names.get(&ty)) {
                (Head::Named(id), _) => printer.add_namesake(id, viewpoint),
                (head @ (Head::Var | Head::Weak(_)), Some(name))
                    if printer.reserved.insert(name) =>
                {
                    let mark = if head == Head::Var { "'" } else { "'_" };
                    printer.variables.insert(ty, format!("{mark}{name}"));
                }
                _ => {}
            }
        }
        printer
    }

    /// The name, without its quote, that each variable gets if `roots` are printed in turn. A weak
    /// variable has a number instead, unless an annotation named it.
    pub fn name_variables(db: &'a dyn Db, graph: &'a Graph, roots: &[Ty]) -> FxHashMap<Ty, Name> {
        let mut printer = Printer::new(db, graph, roots, None);
        let written = graph.variable_names();
        let mut names = FxHashMap::default();
        for ty in graph.reachable(roots) {
            match (graph[ty].head, written.get(&ty)) {
                (Head::Var | Head::Weak(_), Some(name)) => names.insert(ty, (*name).clone()),
                (Head::Var, None) => names.insert(ty, printer.new_name().into()),
                _ => continue,
            };
        }
        names
    }

    pub fn abridged(self, max_length: usize) -> Self {
        Printer { max_length, ..self }
    }

    pub fn has_namesakes(&self) -> bool {
        self.namesakes.values().any(|types| types.len() > 1)
    }

    fn add_namesake(&mut self, id: TypeId, viewpoint: Option<Phrase>) {
        let db = self.db;
        let types = self.namesakes.entry(path(db, id)).or_insert_with_key(|path| {
            let visible =
                viewpoint.filter(|_| !path.contains('.')).and_then(|it| visible_type(db, it, path));
            visible.into_iter().collect()
        });
        if !types.contains(&id) {
            types.push(id);
        }
    }

    pub fn print(&mut self, ty: Ty) -> String {
        let mut text = String::new();
        self.write(ty, Precedence::Arrow, self.max_length / 8, &mut text);
        text
    }

    fn write(&mut self, ty: Ty, context: Precedence, depth: usize, text: &mut String) {
        let ty = self.graph.find(ty);
        let (head, parts) = (self.graph[ty].head, self.graph.parts(ty));
        if text.len() > self.max_length || depth == 0 {
            return text.push_str("...");
        }
        let own = match head {
            Head::Arrow => Precedence::Arrow,
            Head::Tuple => Precedence::Tuple,
            _ => Precedence::Atom,
        };
        let is_enclosed = own < context || (own == Precedence::Atom && parts.len() > 1);
        text.push_str(if is_enclosed { "(" } else { "" });
        for (index, part) in parts.iter().enumerate() {
            let (separator, inner) = match head {
                Head::Arrow if index == 0 => ("", Precedence::Tuple),
                Head::Arrow => (" -> ", Precedence::Arrow),
                Head::Tuple => (" * ", Precedence::Atom),
                _ if parts.len() == 1 => ("", Precedence::Atom),
                _ => (", ", Precedence::Arrow),
            };
            text.push_str(if index == 0 { "" } else { separator });
            let is_last = text.len() > self.max_length;
            syntax::deeper(|| self.write(*part, inner, depth - 1, text));
            if is_last {
                break;
            }
        }
        text.push_str(if is_enclosed { ")" } else { "" });
        match head {
            Head::Named(id) => {
                text.push_str(if parts.is_empty() { "" } else { " " });
                text.push_str(&self.type_name(id));
            }
            Head::Var | Head::Weak(_) => text.push_str(&self.variable(ty)),
            Head::Unknown => text.push('_'),
            Head::Arrow | Head::Tuple => {}
        }
    }

    fn type_name(&self, id: TypeId) -> String {
        let path = path(self.db, id);
        let namesakes = self.namesakes.get(&path).filter(|types| types.len() > 1);
        match namesakes.and_then(|types| types.iter().position(|it| *it == id)) {
            Some(index) => format!("{path}/{}", index + 1),
            None => path,
        }
    }

    fn variable(&mut self, ty: Ty) -> String {
        if let Some(name) = self.variables.get(&ty) {
            return name.clone();
        }
        let name = match self.graph[ty].head {
            Head::Weak(id) => format!("'_weak{}", weak_number(self.db, id)),
            _ => format!("'{}", self.new_name()),
        };
        self.variables.insert(ty, name.clone());
        name
    }

    fn new_name(&mut self) -> String {
        loop {
            let name = variable_name(self.next_name);
            self.next_name += 1;
            if !self.reserved.contains(name.as_str()) {
                return name;
            }
        }
    }
}

/// `a` to `z`, then `a1`.
pub(crate) fn variable_name(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    let round = index / 26;
    if round == 0 { letter.to_string() } else { format!("{letter}{round}") }
}

pub(crate) fn path(db: &dyn Db, id: TypeId) -> String {
    qualified(db, id.phrase, &id.def(db).name)
}

/// A name that `phrase` declares, with its module unless that is always open.
pub(crate) fn qualified(db: &dyn Db, phrase: Phrase, name: &str) -> String {
    match phrase.module(db) {
        ModuleId::Library(module) if module != LibraryModule::STDLIB => {
            format!("{}.{name}", module.name())
        }
        _ => name.to_owned(),
    }
}

pub(crate) fn visible_type(db: &dyn Db, phrase: Phrase, name: &str) -> Option<TypeId> {
    let reference =
        Reference { namespace: Namespace::Type, qualifier: Qualifier::None, name: name.into() };
    TypeId::find(db, hir::lookup(db, phrase, &reference).phrase()?, name)
}

/// A sound type or exception phrase.
pub(crate) fn declaration(db: &dyn Db, phrase: Phrase) -> Option<String> {
    let declared = declared(db, phrase);
    if let Some(exception) = &declared.exception {
        return Some(format!("exception {}", constructor(db, exception)));
    }
    let types: Vec<_> = declared.types.iter().map(|def| type_def(db, def)).collect();
    let is_nonrec =
        matches!(phrase.syntax(db).item(), Some(syntax::ast::Item::Type(it)) if it.is_nonrec());
    let keyword = if is_nonrec { "type nonrec" } else { "type" };
    (!types.is_empty()).then(|| format!("{keyword} {}", types.join(" and ")))
}

fn type_def(db: &dyn Db, def: &TypeDef) -> String {
    let param = |name: &Option<Name>| name.as_ref().map_or("_".to_owned(), |it| format!("'{it}"));
    let params: Vec<_> = def.params.iter().map(param).collect();
    let mut text = match &params[..] {
        [] => def.name.to_string(),
        [param] => format!("{param} {}", def.name),
        _ => format!("({}) {}", params.join(", "), def.name),
    };
    if def.is_abstract {
        return text;
    }
    let print = |ty: &Type| Printer::new(db, &ty.graph, &[ty.root], None).print(ty.root);
    text.extend(def.alias.iter().map(|alias| format!(" = {}", print(alias))));
    if def.is_record {
        let field = |it: &Member| {
            let keyword = if it.is_mutable { "mutable " } else { "" };
            format!("{keyword}{} : {}; ", it.name, print(&it.ty))
        };
        text += &format!(" = {{ {}}}", def.members.iter().map(field).collect::<String>());
    } else if !def.members.is_empty() {
        let constructors: Vec<_> = def.members.iter().map(|it| constructor(db, it)).collect();
        text += &format!(" = {}", constructors.join(" | "));
    }
    text
}

fn constructor(db: &dyn Db, member: &Member) -> String {
    let Type { graph, root } = &member.ty;
    match member.arity() {
        0 => member.name.to_string(),
        _ => format!("{} of {}", member.name, Printer::new(db, graph, &[*root], None).print(*root)),
    }
}
