//! Work on one revision, on a worker thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock, TryLockError};
use std::time::Duration;

use ide::{Console, Interrupt, Interrupted, Mode, PhraseResult, Runner};
use tower_lsp_server::jsonrpc::{Error, Result};

use super::{Revision, Snapshot, lock};
use crate::transport::internal_error;

const RUNNER_TRIES: usize = 3;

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

    pub fn finish(&self) {
        self.progress.is_settled.send_replace(true);
    }

    pub fn early_results(&self) -> &OnceLock<Vec<PhraseResult>> {
        &self.progress.early_results
    }

    /// Waits until the run has ended. Returns false if `patience` ended first.
    pub async fn has_run(&self, patience: Duration) -> bool {
        let mut is_settled = self.progress.is_settled.subscribe();
        tokio::time::timeout(patience, is_settled.wait_for(|it| *it)).await.is_ok()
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
        query: impl FnOnce(&Snapshot, &mut Runner, &Interrupt) -> std::result::Result<T, Interrupted>
        + Send
        + 'static,
    ) -> Result<T> {
        self.work(|job| job.with_runner(|runner| query(&job.snapshot()?, runner, &job.interrupt)))
            .await
    }

    /// Never waits for a run: `query` gets the runner only if the run has ended and it is free.
    pub async fn query_if_run<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Snapshot, Option<&Runner>) -> T + Send + 'static,
    ) -> Result<T> {
        self.work(|job| {
            let Revision { document, progress } = &job.revision;
            let has_run = *progress.is_settled.borrow();
            // Another request holds the runner only for a moment, unless it is evaluating.
            let tries = (0..if has_run { RUNNER_TRIES } else { 0 }).map(|_| {
                let slot = match document.runner.try_lock() {
                    Ok(slot) => Some(slot),
                    Err(TryLockError::Poisoned(slot)) => Some(slot.into_inner()),
                    Err(TryLockError::WouldBlock) => None,
                };
                if slot.is_none() {
                    std::thread::sleep(Duration::from_millis(1));
                }
                slot
            });
            let slot = tries.flatten().next();
            Ok(query(&job.snapshot()?, slot.as_deref().and_then(Option::as_ref)))
        })
        .await
    }

    /// Fails with `ContentModified` if the document changes first.
    pub async fn work<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Job) -> std::result::Result<T, Interrupted> + Send + 'static,
    ) -> Result<T> {
        let job =
            Job { revision: self.clone(), interrupt: self.new_interrupt(), tokens: Arc::default() };
        let _stop = StopOnDrop(job.interrupt.clone(), job.tokens.clone());
        let attempt = move || salsa::Cancelled::catch(AssertUnwindSafe(|| work(&job)));
        match tokio::task::spawn_blocking(attempt).await {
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
    pub fn snapshot(&self) -> std::result::Result<Snapshot, Interrupted> {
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
        })
    }

    /// A runner that a panic passed through is replaced, since it may be half way through a phrase.
    pub fn with_runner<T>(&self, work: impl FnOnce(&mut Runner) -> T) -> T {
        let document = &self.revision.document;
        let mut slot = lock(&document.runner);
        let runner = slot
            .get_or_insert_with(|| Runner::new(&document.name, Mode::Recorded, Console::default()));
        catch_unwind(AssertUnwindSafe(|| work(runner))).unwrap_or_else(|panic| {
            if !panic.is::<salsa::Cancelled>() {
                *slot = None;
            }
            std::panic::resume_unwind(panic)
        })
    }
}
