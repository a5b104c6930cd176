//! The salsa database of one file, and the way edits reach it.

mod surroundings;

use std::sync::{Arc, OnceLock};

use salsa::{Durability, Setter};
use syntax::ast::AstNode;
use syntax::{Parse, ParsedPhrase, TextRange, TextSize};

use crate::interface::{Exports, exports_of};
use crate::settings::{FileKind, Overrides, Settings};
use crate::{ModuleScope, Span, library};
pub(crate) use surroundings::scope_around;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModuleId {
    /// The user's file.
    File,
    Library(library::LibraryModule),
}

#[salsa::input(debug)]
pub struct Module {
    #[returns(deref)]
    pub phrases: Vec<Phrase>,
    pub(crate) scope: Arc<ModuleScope>,
    #[returns(copy)]
    pub settings: Settings,
}

/// A phrase keeps its identity while it is edited, so that its users need not notice.
#[salsa::input(debug)]
pub struct Phrase {
    #[returns(copy)]
    pub module: ModuleId,
    pub syntax: Arc<ParsedPhrase>,
    pub(crate) exports: Arc<Exports>,
    /// Is set whenever a name that the phrase mentions may have come to mean something else.
    surroundings: (),
}

impl Phrase {
    fn parsed(db: &Database, module: ModuleId, syntax: Arc<ParsedPhrase>) -> Phrase {
        let exports = Arc::new(exports_of(&syntax));
        // While the user types in one phrase, which makes it less durable, salsa can tell at a
        // glance that the terms and the names of the others still hold.
        let durability = module.durability().max(Durability::MEDIUM);
        let phrase = Phrase::builder(module, syntax, exports, ()).durability(durability);
        phrase.exports_durability(module.durability()).new(db)
    }

    /// Keeps the query that calls this from being durable. One that leads from phrase to phrase
    /// must: losing durability counts as a change, so one edit would run the whole chain again.
    pub fn forgo_durability(self, db: &dyn Db) {
        db.module(self.module(db)).settings(db);
    }
}

impl ModuleId {
    fn durability(self) -> Durability {
        if self == ModuleId::File { Durability::LOW } else { Durability::HIGH }
    }
}

#[salsa::db]
pub trait Db: salsa::Database {
    fn module(&self, id: ModuleId) -> Module;

    /// The file's scope, behind salsa's back. Only `scope_around` may call this.
    #[doc(hidden)]
    fn untracked_scope(&self) -> &ModuleScope;
}

/// Each file has a database of its own: an edit cancels no work on another file, and closing a
/// file frees all of it. A clone is a snapshot, and an edit waits until every snapshot is dropped.
#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
    /// The file, then the library's modules, each made when it is first asked for.
    modules: Arc<[OnceLock<Module>]>,
    /// Kept out of salsa, so that no query can depend on an offset.
    source: Arc<Source>,
    scope: Arc<ModuleScope>,
    /// Salsa never frees an input, so those of deleted phrases are used again.
    spare_phrases: Arc<Vec<Phrase>>,
}

#[derive(Clone)]
struct Source {
    text: String,
    parse: Parse,
    kind: FileKind,
    editor: Overrides,
    flags: Overrides,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn module(&self, id: ModuleId) -> Module {
        let (slot, parse) = match id {
            ModuleId::File => (0, &self.source.parse),
            ModuleId::Library(module) => (module.index() + 1, module.parse()),
        };
        *self.modules[slot].get_or_init(|| {
            let settings = match id {
                ModuleId::File => self.settings(),
                ModuleId::Library(_) => Settings::new(FileKind::OCaml, &[]),
            };
            let parsed = |it: &Arc<ParsedPhrase>| Phrase::parsed(self, id, it.clone());
            let phrases: Vec<_> = parse.phrases().iter().map(parsed).collect();
            let scope = Arc::new(ModuleScope::new(self, &phrases));
            Module::builder(phrases, scope, settings).durability(id.durability()).new(self)
        })
    }

    fn untracked_scope(&self) -> &ModuleScope {
        &self.scope
    }
}

impl Database {
    pub fn new(text: &str, kind: FileKind) -> Database {
        Database::with_storage(text, kind, salsa::Storage::default())
    }

    /// Calls `observer` with the name of each query that runs, for tests of incrementality.
    pub fn observed(
        text: &str,
        kind: FileKind,
        observer: impl Fn(&str) + Send + Sync + 'static,
    ) -> Database {
        let on_event = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                observer(format!("{database_key:?}").split('(').next().unwrap_or_default());
            }
        };
        Database::with_storage(text, kind, salsa::Storage::new(Some(Box::new(on_event))))
    }

    fn with_storage(text: &str, kind: FileKind, storage: salsa::Storage<Self>) -> Database {
        let (editor, flags) = Default::default();
        let source = Source { text: text.to_owned(), parse: Parse::new(text), kind, editor, flags };
        let mut db = Database {
            storage,
            modules: (0..=library::LibraryModule::all().len()).map(|_| OnceLock::new()).collect(),
            source: Arc::new(source),
            scope: Arc::default(),
            spare_phrases: Arc::default(),
        };
        db.scope = db.file().scope(&db).clone();
        db
    }

    /// Replaces `range`, which must lie on character boundaries, with `inserted`.
    pub fn edit(&mut self, range: TextRange, inserted: &str) {
        let file = self.file();
        salsa::Database::trigger_cancellation(self);
        let source = Arc::make_mut(&mut self.source);
        source.text.replace_range(std::ops::Range::<usize>::from(range), inserted);
        let splice = source.parse.edit(&source.text, range, TextSize::of(inserted));
        let fresh = source.parse.phrases()[splice.new].to_vec();

        let mut phrases = file.phrases(self).to_vec();
        let before = self.definers(&phrases[splice.old.clone()]);
        let replacements = self.reuse_phrases(&phrases[splice.old.clone()], fresh);
        let after = self.definers(&replacements);
        if phrases[splice.old.clone()] != replacements {
            phrases.splice(splice.old, replacements);
            file.set_phrases(self).to(phrases);
        }
        self.refresh_scope(&before, &after);
        self.refresh_settings();
    }

    /// Gives each freshly parsed phrase the identity of the old one that it most likely continues.
    fn reuse_phrases(&mut self, old: &[Phrase], fresh: Vec<Arc<ParsedPhrase>>) -> Vec<Phrase> {
        let item = |it: &ParsedPhrase| it.item().map(|item| item.syntax().green().to_owned());
        let is_same =
            |(old, new): &(&Phrase, &Arc<ParsedPhrase>)| item(old.syntax(self)) == item(new);
        // The head goes first, so that a phrase typed after its twin does not take the twin's place.
        let same_head = old.iter().zip(&fresh).take_while(is_same).count();
        let tails = old[same_head..].iter().rev().zip(fresh[same_head..].iter().rev());
        let same_tail = tails.take_while(is_same).count();
        let (head, tail) = old.split_at(old.len() - same_tail);
        let fresh_head = fresh.len() - same_tail;
        Arc::make_mut(&mut self.spare_phrases).extend(head.iter().skip(fresh_head));

        let identity = |index: usize| match index.checked_sub(fresh_head) {
            Some(index) => tail.get(index).copied(),
            None => head.get(index).copied(),
        };
        let adopt = |(index, syntax): (usize, Arc<ParsedPhrase>)| {
            let spare = || Arc::make_mut(&mut self.spare_phrases).pop();
            let Some(phrase) = identity(index).or_else(spare) else {
                return Phrase::parsed(self, ModuleId::File, syntax);
            };
            if !phrase.syntax(self).reads_as(&syntax) {
                phrase.set_exports(self).to(Arc::new(exports_of(&syntax)));
                // Losing durability counts as a change of its terms, which a change of layout is not.
                match phrase.syntax(self).code().eq(syntax.code()) {
                    true => phrase.set_syntax(self).to(syntax),
                    false => phrase.set_syntax(self).with_durability(Durability::LOW).to(syntax),
                };
            }
            phrase
        };
        fresh.into_iter().enumerate().map(adopt).collect()
    }

    /// Makes `phrase` define nothing for the phrases after it, until it is edited. A toplevel does
    /// that with a definition that failed.
    pub fn withdraw(&mut self, phrase: Phrase) {
        let before = self.definers(&[phrase]);
        phrase.set_exports(self).to(Arc::default());
        self.refresh_scope(&before, &self.definers(&[phrase]));
    }

    /// Sets the editor's settings, which the file's comment beats, and the flags, which beat it.
    pub fn configure(&mut self, editor: Overrides, flags: Overrides) {
        let source = Arc::make_mut(&mut self.source);
        (source.editor, source.flags) = (editor, flags);
        self.refresh_settings();
    }

    fn refresh_settings(&mut self) {
        let (file, settings) = (self.file(), self.settings());
        if file.settings(self) != settings {
            file.set_settings(self).to(settings);
        }
    }

    pub fn settings(&self) -> Settings {
        self.settings_with(Overrides::default())
    }

    /// The settings with one more layer, which beats all others.
    pub fn settings_with(&self, overrides: Overrides) -> Settings {
        let Source { kind, editor, flags, .. } = &*self.source;
        Settings::new(*kind, &[*editor, self.comment_settings(), *flags, overrides])
    }

    /// What the file's `(* nanocaml: … *)` comments set.
    fn comment_settings(&self) -> Overrides {
        let first = self.source.parse.phrases().first();
        first.map(|first| Overrides::from_comments(first).0).unwrap_or_default()
    }

    /// A new database that has this one's kind and settings, for another text.
    pub fn scratch(&self, text: &str) -> Database {
        let mut scratch = Database::new(text, self.source.kind);
        scratch.configure(self.source.editor, self.source.flags);
        scratch
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub fn parse(&self) -> &Parse {
        &self.source.parse
    }

    pub fn file(&self) -> Module {
        self.module(ModuleId::File)
    }

    /// The file's phrases, each with the offset where it starts.
    pub fn phrases(
        &self,
    ) -> impl ExactSizeIterator<Item = (Phrase, TextSize)> + DoubleEndedIterator {
        self.file().phrases(self).iter().copied().zip(self.parse().starts().iter().copied())
    }

    /// The phrases that touch `range`.
    pub fn phrases_in(&self, range: TextRange) -> impl Iterator<Item = (Phrase, TextSize)> {
        let first = self.parse().starts().partition_point(|start| *start < range.start());
        self.phrases()
            .skip(first.saturating_sub(1))
            .take_while(move |(_, start)| *start <= range.end())
    }

    /// The phrase that holds the byte at `offset`, and the offset where it starts.
    pub fn phrase_at(&self, offset: TextSize) -> (Phrase, TextSize) {
        let starts = self.parse().starts();
        let index = starts.partition_point(|start| *start <= offset).saturating_sub(1);
        (self.file().phrases(self)[index], starts[index])
    }

    /// Where `span` is in the file, unless it is in the library.
    pub fn file_range(&self, span: Span) -> Option<TextRange> {
        let position = self.scope.position(span.phrase)?;
        Some(span.range + self.parse().starts()[position])
    }
}
