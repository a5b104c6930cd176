//! An open document, and the way that work on it is kept from going stale.
//!
//! Each edit starts a new [`Revision`] and interrupts all work on the one before. A worker takes its
//! locks in one order: the runner, then the state, which it holds only to take a [`Snapshot`].

mod turns;
mod work;

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use ide::settings::{FileKind, Overrides};
use ide::{Database, Diagnostic, EditKind, Interrupt, PhraseResult, Screen};
use syntax::{TextRange, TextSize};
use tokio::sync::watch;
use tower_lsp_server::ls_types::{
    Position, SemanticTokens, TextDocumentContentChangeEvent, TextDocumentItem, Uri,
};

use crate::capabilities::ClientFeatures;
use crate::positions::Positions;

pub(crate) struct Document {
    pub uri: Uri,
    pub name: String,
    state: Mutex<State>,
    runner: turns::SharedRunner,
    /// The last full answer, which the next delta is taken against.
    pub last_tokens: Mutex<SemanticTokens>,
    /// A worker locks it only while it has a snapshot, so that both are of one text.
    pub screen: Arc<Mutex<Screen>>,
}

struct State {
    db: Database,
    positions: Positions,
    /// How many times the step limit the user has asked for.
    fuel_factor: u64,
    revision: Arc<Progress>,
}

/// One state of a document: its text and its settings.
#[derive(Clone)]
pub(crate) struct Revision {
    pub document: Arc<Document>,
    progress: Arc<Progress>,
}

struct Progress {
    version: i32,
    /// Those of the work in progress. None once the revision is superseded.
    interrupts: Mutex<Option<Vec<Interrupt>>>,
    stage: watch::Sender<Stage>,
    /// What was known when the run turned out to be slow.
    early_results: OnceLock<Vec<PhraseResult>>,
    /// All that have been found. It is locked while they are published, which keeps those in order.
    diagnostics: tokio::sync::Mutex<Option<Vec<Diagnostic>>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    /// The runner may still hold an older revision.
    Started,
    /// The run has turned out to be slow, and the runner holds what it has found so far.
    Slow,
    /// Every phrase has run, or the revision is superseded.
    Settled,
}

/// What a worker reads. An edit waits until every snapshot is dropped.
pub(crate) struct Snapshot {
    pub db: Database,
    pub positions: Positions,
    pub uri: Uri,
    pub version: i32,
    pub fuel: u64,
    pub screen: Arc<Mutex<Screen>>,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    // Salsa cancels by unwinding, which poisons locks as a matter of course.
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Document {
    pub fn open(
        item: TextDocumentItem,
        client: ClientFeatures,
        settings: Overrides,
    ) -> Arc<Document> {
        let path = item.uri.path().decode().to_string_lossy().into_owned();
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        let is_unnamed_ocaml = item.language_id == "ocaml" && !name.ends_with(".ncaml");
        let kind = if is_unnamed_ocaml { FileKind::OCaml } else { FileKind::of_path(&name) };
        let mut db = Database::new(&item.text, kind);
        db.configure(settings, Overrides::default());
        let positions = Positions::new(&item.text, client.encoding);
        let state = Mutex::new(State {
            db,
            positions,
            fuel_factor: 1,
            revision: Progress::new(item.version),
        });
        Arc::new(Document {
            uri: item.uri,
            name,
            state,
            runner: Default::default(),
            last_tokens: Mutex::default(),
            screen: Arc::new(Mutex::new(Screen::new(client.reports_cursor))),
        })
    }

    pub fn current(self: &Arc<Self>) -> Revision {
        Revision { document: self.clone(), progress: lock(&self.state).revision.clone() }
    }

    pub fn edit(
        self: &Arc<Self>,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) -> Revision {
        self.revise(Some(version), |state| {
            for change in &changes {
                let range = state.positions.text_range_or_all(change.range);
                let (range, inserted) = narrowed(state.db.text(), range, &change.text);
                let kind = EditKind::of(state.db.text(), range, inserted);
                state.db.edit(range, inserted);
                state.positions.edit(range, inserted);
                lock(&self.screen).edit(kind, range, TextSize::of(inserted));
            }
        })
    }

    /// Returns whether the cursor has left the line that was being typed.
    pub fn move_cursor(&self, position: Option<Position>) -> bool {
        let state = lock(&self.state);
        let cursor = position.map(|position| state.positions.offset(position));
        lock(&self.screen).move_cursor(state.db.text(), cursor)
    }

    pub fn configure(self: &Arc<Self>, settings: Overrides) -> Revision {
        self.revise(None, |state| state.db.configure(settings, Overrides::default()))
    }

    pub fn multiply_fuel(self: &Arc<Self>, factor: u64) -> Revision {
        self.revise(None, |state| state.fuel_factor = state.fuel_factor.saturating_mul(factor))
    }

    pub fn close(self: &Arc<Self>) {
        self.current().progress.supersede();
    }

    fn revise(self: &Arc<Self>, version: Option<i32>, change: impl FnOnce(&mut State)) -> Revision {
        let mut state = lock(&self.state);
        state.revision.supersede();
        state.revision = Progress::new(version.unwrap_or(state.revision.version));
        change(&mut state);
        Revision { document: self.clone(), progress: state.revision.clone() }
    }
}

/// Leaves out what an edit does not change, since some clients send the whole text each time.
fn narrowed<'a>(text: &str, range: TextRange, inserted: &'a str) -> (TextRange, &'a str) {
    fn common_length(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(same, _)| same.len_utf8()).sum()
    }
    let prefix = common_length(text[range].chars(), inserted.chars());
    let (old, new) = (&text[range][prefix..], &inserted[prefix..]);
    let suffix = common_length(old.chars().rev(), new.chars().rev());
    let start = range.start() + TextSize::of(&inserted[..prefix]);
    (TextRange::at(start, TextSize::of(&old[..old.len() - suffix])), &new[..new.len() - suffix])
}

impl Progress {
    fn new(version: i32) -> Arc<Progress> {
        let (interrupts, stage) =
            (Mutex::new(Some(Vec::new())), watch::Sender::new(Stage::Started));
        Arc::new(Progress {
            version,
            interrupts,
            stage,
            early_results: OnceLock::new(),
            diagnostics: Default::default(),
        })
    }

    fn supersede(&self) {
        lock(&self.interrupts).take().iter().flatten().for_each(Interrupt::raise);
        self.stage.send_replace(Stage::Settled);
    }
}
