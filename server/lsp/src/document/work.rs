//! Work on one revision, on a worker thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use futures::future::OptionFuture;
use ide::{Console, Diagnostic, Interrupt, Interrupted, Mode, PhraseResult, Runner};
use tokio::time::timeout;
use tower_lsp_server::jsonrpc::{Error, Result};

use super::turns::Turn;
use super::{Revision, Snapshot, Stage, lock};
use crate::transport::internal_error;

/// The run or another request gives up the runner sooner than this, unless it evaluates.
const RUNNER_PATIENCE: Duration = Duration::from_millis(50);

type Attempt<T> = std::result::Result<T, Interrupted>;

/// One piece of work on a revision, on its worker thread.
pub(crate) struct Job {
    revision: Revision,
    /// Raised by an edit, and when nobody waits for the answer any more.
    pub interrupt: Interrupt,
    tokens: Arc<Mutex<Vec<salsa::CancellationToken>>>,
}

/// Dropping a future does not stop its thread, so this does.
struct StopOnDrop(Interrupt, Arc<Mutex<Vec<salsa::CancellationToken>>>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.raise();
        lock(&self.1).iter().for_each(salsa::CancellationToken::cancel);
    }
}

impl Revision {
    pub fn version(&self) -> i32 {
        self.progress.version
    }

    pub fn is_current(&self) -> bool {
        lock(&self.progress.interrupts).is_some()
    }

    pub fn advance(&self, stage: Stage) {
        self.progress.stage.send_modify(|current| *current = stage.max(*current));
    }

    pub fn early_results(&self) -> &OnceLock<Vec<PhraseResult>> {
        &self.progress.early_results
    }

    pub fn diagnostics(&self) -> &tokio::sync::Mutex<Option<Vec<Diagnostic>>> {
        &self.progress.diagnostics
    }

    /// Waits for `stage`. Returns false if `patience` ended first.
    pub async fn reaches(&self, stage: Stage, patience: Duration) -> bool {
        let mut current = self.progress.stage.subscribe();
        timeout(patience, current.wait_for(|it| *it >= stage)).await.is_ok()
    }

    /// Answers from the text alone.
    pub async fn query<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T> {
        self.work(|job| Ok(query(&job.snapshot()?))).await
    }

    /// Answers from the text and its run, which must have ended.
    pub async fn query_run<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Snapshot, &mut Runner, &Interrupt) -> Attempt<T> + Send + 'static,
    ) -> Result<T> {
        self.work_with_runner(|job, runner| query(&job.snapshot()?, runner, &job.interrupt)).await
    }

    /// Never waits for a run: `query` gets the runner only if the run has ended.
    pub async fn query_if_run<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Snapshot, Option<&Runner>) -> T + Send + 'static,
    ) -> Result<T> {
        self.query_from(Stage::Settled, |snapshot, runner, _| {
            Ok(query(snapshot, runner.as_deref()))
        })
        .await
    }

    /// `query` gets the runner if the revision has reached `stage`, and the runner is soon free.
    pub async fn query_from<T: Send + 'static>(
        &self,
        stage: Stage,
        query: impl FnOnce(&Snapshot, Option<&mut Runner>, &Interrupt) -> Attempt<T> + Send + 'static,
    ) -> Result<T> {
        let slot = match *self.progress.stage.borrow() >= stage {
            true => Some(timeout(RUNNER_PATIENCE, self.document.runner.take_turn())),
            false => None,
        };
        match OptionFuture::from(slot).await {
            Some(Ok(slot)) => {
                let work = |job: &Job, runner: &mut Runner| {
                    query(&job.snapshot()?, Some(runner), &job.interrupt)
                };
                self.work(|job| job.with_runner(slot, work)).await
            }
            _ => self.work(|job| query(&job.snapshot()?, None, &job.interrupt)).await,
        }
    }

    /// Waits for the runner without holding a thread.
    pub async fn work_with_runner<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Job, &mut Runner) -> Attempt<T> + Send + 'static,
    ) -> Result<T> {
        let slot = self.document.runner.take_turn().await;
        self.work(|job| job.with_runner(slot, work)).await
    }

    /// Fails with `ContentModified` if the document changes first.
    pub async fn work<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Job) -> Attempt<T> + Send + 'static,
    ) -> Result<T> {
        let job =
            Job { revision: self.clone(), interrupt: self.new_interrupt(), tokens: Arc::default() };
        let _stop = StopOnDrop(job.interrupt.clone(), job.tokens.clone());
        let attempt = move || salsa::Cancelled::catch(AssertUnwindSafe(|| work(&job)));
        match tokio::task::spawn_blocking(|| syntax::on_fresh_stack(attempt)).await {
            Ok(Ok(Ok(answer))) => Ok(answer),
            Ok(Err(salsa::Cancelled::PropagatedPanic)) | Err(_) if self.is_current() => {
                Err(internal_error())
            }
            _ => Err(Error::content_modified()),
        }
    }

    /// An interrupt that the next edit raises.
    pub fn new_interrupt(&self) -> Interrupt {
        let interrupt = Interrupt::default();
        match &mut *lock(&self.progress.interrupts) {
            Some(interrupts) => {
                interrupts.retain(|it| !it.is_raised());
                interrupts.push(interrupt.clone());
            }
            None => interrupt.raise(),
        }
        interrupt
    }
}

impl Job {
    /// Whether other work waits for the runner.
    pub fn is_in_the_way(&self) -> bool {
        self.revision.document.runner.is_awaited()
    }

    pub fn snapshot(&self) -> Attempt<Snapshot> {
        let Revision { document, progress } = &self.revision;
        let state = lock(&document.state);
        let db = state.db.clone();
        lock(&self.tokens).push(salsa::Database::cancellation_token(&db));
        if self.interrupt.is_raised() {
            return Err(Interrupted);
        }
        let fuel = db.settings().fuel.unwrap_or(ide::EDITOR_FUEL).saturating_mul(state.fuel_factor);
        Ok(Snapshot {
            db,
            positions: state.positions.clone(),
            uri: document.uri.clone(),
            version: progress.version,
            fuel,
            screen: document.screen.clone(),
        })
    }

    /// A runner that a panic passed through is replaced, since it may be half way through a phrase.
    fn with_runner<T>(
        &self,
        mut slot: Turn,
        work: impl FnOnce(&Job, &mut Runner) -> Attempt<T>,
    ) -> Attempt<T> {
        // The runner may have gone on to a newer revision while this job waited for it.
        if self.interrupt.is_raised() {
            return Err(Interrupted);
        }
        let name = &self.revision.document.name;
        let runner =
            slot.get_or_insert_with(|| Runner::new(name, Mode::Recorded, Console::default()));
        catch_unwind(AssertUnwindSafe(|| work(self, runner))).unwrap_or_else(|panic| {
            if !panic.is::<salsa::Cancelled>() {
                *slot = None;
            }
            std::panic::resume_unwind(panic)
        })
    }
}
