//! What a run needs from the database, copied out so that the run holds no lock on it.

use std::sync::Arc;

use hir::settings::{Order, Settings};
pub use hir::tree::Site as Node;
use hir::{Body, Database, Db, FreeVariables, ModuleId, Namespace, Phrase, Qualifier, Reference};
use hir::{Resolution, SourceMap};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{SyntaxKind, TextSize};
use types::Choices;

use crate::show::{InnerFunctions, Style};
use crate::skipped::keeps_state;

/// A place in the program that holds no offset, and so survives edits around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub phrase: Phrase,
    pub node: Node,
}

/// All that decides what one phrase does, given the phrases that it names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    pub phrase: Phrase,
    pub module: ModuleId,
    pub order: Order,
    pub body: Arc<Body>,
    pub resolution: Arc<Resolution>,
    pub choices: Arc<Choices>,
    pub free: Arc<FreeVariables>,
    /// The phrases that define what this one names, each once.
    pub imports: Vec<Phrase>,
}

#[salsa::tracked]
fn unit(db: &dyn Db, phrase: Phrase) -> Arc<Unit> {
    let (module, resolution) = (phrase.module(db), hir::resolve(db, phrase).clone());
    let (mut seen, choices) = (FxHashSet::default(), types::choices(db, phrase));
    let imports = resolution.iter().flat_map(|(_, resolved)| resolved.candidates());
    let imports = imports.chain(imports_of_unread_code(db, phrase));
    Arc::new(Unit {
        phrase,
        module,
        order: db.module(module).settings(db).order,
        body: hir::body(db, phrase).clone(),
        free: hir::free_variables(db, phrase).clone(),
        imports: imports.chain(choices.phrases()).filter(|import| seen.insert(*import)).collect(),
        choices: choices.clone(),
        resolution,
    })
}

/// Code that was skipped has no terms, so any of its words may name a value with state.
fn imports_of_unread_code(db: &dyn Db, phrase: Phrase) -> Vec<Phrase> {
    let body = hir::body(db, phrase);
    if !body.is_opaque && !body.has_syntax_error {
        return Vec::new();
    }
    let tree = phrase.syntax(db).syntax();
    let tokens = tree.descendants_with_tokens().filter_map(|it| it.into_token());
    let words = tokens.filter(|token| token.kind() == SyntaxKind::IDENT);
    let definers = words.filter_map(|word| {
        let dot = word.prev_token().filter(|it| it.kind() == SyntaxKind::DOT);
        let module =
            dot.and_then(|it| it.prev_token()).filter(|it| it.kind() == SyntaxKind::UPPER_IDENT);
        let qualifier = module.map_or(Qualifier::None, |it| Qualifier::Written(it.text().into()));
        let reference =
            Reference { namespace: Namespace::Value, qualifier, name: word.text().into() };
        hir::lookup(db, phrase, &reference).phrase()
    });
    definers.filter(|definer| keeps_state(definer.module(db))).collect()
}

#[derive(Clone, Default)]
pub struct Program {
    pub settings: Settings,
    /// For its results. A value that a message quotes is always in full.
    pub inner_functions: InnerFunctions,
    /// The library's phrases that the file needs, then the file's. Each comes after its imports.
    pub(crate) units: Vec<Arc<Unit>>,
    pub(crate) positions: FxHashMap<Phrase, usize>,
    /// For `Match_failure` and `Assert_failure`, which say where they were raised.
    name: String,
    text: Arc<str>,
    sources: FxHashMap<Phrase, (TextSize, Arc<SourceMap>)>,
}

impl Program {
    /// `name` is the file's, as exceptions are to give it.
    pub fn new(db: &Database, name: &str) -> Program {
        let mut program = Program {
            settings: db.settings(),
            name: name.to_owned(),
            text: db.text().into(),
            ..Program::default()
        };
        let file: Vec<_> = db.phrases().map(|(phrase, _)| unit(db, phrase)).collect();
        for import in file.iter().flat_map(|unit| &unit.imports) {
            if import.module(db) != ModuleId::File {
                program.add_library(db, *import);
            }
        }
        file.into_iter().for_each(|unit| program.add(unit));
        let source = |(phrase, start)| (phrase, (start, hir::source_map(db, phrase).clone()));
        program.sources = db.phrases().map(source).collect();
        program
    }

    fn add_library(&mut self, db: &Database, phrase: Phrase) {
        if !self.positions.contains_key(&phrase) {
            let unit = unit(db, phrase);
            unit.imports.iter().for_each(|import| self.add_library(db, *import));
            self.add(unit);
        }
    }

    fn add(&mut self, unit: &Arc<Unit>) {
        self.positions.insert(unit.phrase, self.units.len());
        self.units.push(unit.clone());
    }

    pub(crate) fn restricted_to(&self, kept: &FxHashSet<Phrase>) -> Program {
        let mut program =
            Program { units: Vec::new(), positions: FxHashMap::default(), ..self.clone() };
        self.units
            .iter()
            .filter(|unit| kept.contains(&unit.phrase))
            .for_each(|unit| program.add(unit));
        program
    }

    /// Makes `phrase` one that does not run.
    pub fn skip(&mut self, phrase: Phrase) {
        if let Some(position) = self.position(phrase) {
            Arc::make_mut(&mut Arc::make_mut(&mut self.units[position]).body).is_opaque = true;
        }
    }

    pub fn result_style(&self, budget: usize) -> Style {
        Style { budget, inner_functions: self.inner_functions }
    }

    pub fn units(&self) -> &[Arc<Unit>] {
        &self.units
    }

    pub fn position(&self, phrase: Phrase) -> Option<usize> {
        self.positions.get(&phrase).copied()
    }

    pub fn unit(&self, phrase: Phrase) -> Option<&Arc<Unit>> {
        self.units.get(*self.positions.get(&phrase)?)
    }

    /// The `let` that OCaml reads as a `match` on the pattern at `place`.
    fn enclosing_match(&self, place: Place) -> Option<hir::ExprId> {
        let body = &self.unit(place.phrase)?.body;
        let Node::Pat(pat) = place.node else { return None };
        let binds_it = |expr: &hir::Expr| {
            matches!(expr, hir::Expr::Let { definitions, .. }
                if matches!(*definitions.bindings, [(only, _)] if only == pat))
        };
        let (id, _) = body.exprs.iter().find(|(_, expr)| binds_it(expr))?;
        body.has_constructor(pat).then_some(id)
    }

    /// The file, the line from 1 and the byte in it from 0, as OCaml gives them.
    pub fn location(&self, place: Place) -> (&str, usize, usize) {
        let Some((start, map)) = self.sources.get(&place.phrase) else { return ("library", 0, 0) };
        let written = match self.enclosing_match(place).map_or(place.node, Node::Expr) {
            Node::Expr(expr) => map.expr_with_parentheses(expr),
            Node::Pat(pat) => map.pat_with_parentheses(pat),
        };
        let before =
            self.text[..usize::from(*start + written.start())].trim_start_matches('\u{feff}');
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let line_start = before.rfind(['\n', '\r']).map_or(0, |offset| offset + 1);
        (&self.name, breaks + 1, before.len() - line_start)
    }
}
