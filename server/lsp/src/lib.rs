//! The language server. `docs/protocol.md` lists what it answers.
//!
//! Invariants:
//! - Only this crate knows LSP's types and positions. What to answer is `ide`'s business.
//! - The one async thread moves messages and applies edits. All other work runs on worker threads.
//! - Every request gets exactly one reply, even if its handler panics.
//! - Nothing that is sent describes an older revision than the one that it claims to.

mod backend;
mod capabilities;
mod config;
mod convert;
mod document;
mod extensions;
mod handlers;
mod inert;
mod live;
mod markdown;
mod parent;
mod positions;
mod server;
mod transport;
mod typing;

use std::process::ExitCode;

/// Serves on standard input and output until the client exits, closes its end, or dies. Its
/// process may be named here, as well as in `initialize`.
pub fn serve(client_process_id: Option<i64>) -> ExitCode {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(live::MAX_RUNS + 4)
        .thread_stack_size(syntax::THREAD_STACK_SIZE)
        .build();
    match runtime {
        Ok(runtime) => {
            let code = runtime.block_on(transport::serve(client_process_id));
            // A worker may be in the middle of the user's endless loop.
            runtime.shutdown_background();
            code
        }
        Err(error) => {
            eprintln!("error: cannot start the server: {error}");
            ExitCode::FAILURE
        }
    }
}
