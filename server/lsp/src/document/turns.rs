//! A document's runner, which its run and its requests take turns with.

use std::sync::Arc;

use ide::Runner;
use tokio::sync::{Mutex, OwnedMutexGuard};

pub(super) type Turn = OwnedMutexGuard<Option<Runner>>;

#[derive(Default)]
pub(super) struct SharedRunner {
    /// It is fair, so the run cannot take it straight back from a request that waits.
    runner: Arc<Mutex<Option<Runner>>>,
    /// Each that waits holds a clone, which it gives up even if it is cancelled.
    waiting: Arc<()>,
}

impl SharedRunner {
    pub async fn take_turn(&self) -> Turn {
        let _waiting = self.waiting.clone();
        self.runner.clone().lock_owned().await
    }

    pub fn is_awaited(&self) -> bool {
        Arc::strong_count(&self.waiting) > 1
    }
}
