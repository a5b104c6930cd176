//! The one thread that answers every inquiry.
//!
//! An inquiry can take a gigabyte, and answering one at a time bounds their sum.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use eval::Interrupted;
use semantics::Inquiry;

/// How often a caller that waits looks at its interrupt.
const PATIENCE: Duration = Duration::from_millis(5);

type Job = Box<dyn FnOnce() + Send>;

static JOBS: LazyLock<Sender<Job>> = LazyLock::new(|| {
    let (sender, jobs) = channel::<Job>();
    let thread = std::thread::Builder::new().stack_size(syntax::THREAD_STACK_SIZE);
    // If it cannot start, sending fails, and each caller does its own work.
    _ = thread.spawn(move || jobs.into_iter().for_each(syntax::on_fresh_stack));
    sender
});

/// Returns as soon as `inquiry` is interrupted, even while it waits for its turn.
pub(super) fn ask<T: Send + 'static>(
    inquiry: &Arc<Inquiry>,
    question: impl FnOnce(&Inquiry) -> Result<T, Interrupted> + Send + 'static,
) -> Result<T, Interrupted> {
    let ((sender, answer), own) = (channel(), inquiry.clone());
    let job = move || _ = sender.send(catch_unwind(AssertUnwindSafe(|| question(&own))));
    JOBS.send(Box::new(job)).unwrap_or_else(|unsent| unsent.0());
    loop {
        match answer.recv_timeout(PATIENCE) {
            Ok(result) => return result.unwrap_or_else(|panic| resume_unwind(panic)),
            Err(RecvTimeoutError::Timeout) if !inquiry.interrupt.is_raised() => {}
            Err(_) => return Err(Interrupted),
        }
    }
}
