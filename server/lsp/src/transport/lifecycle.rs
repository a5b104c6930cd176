//! Which messages may come when. tower-lsp checks that only for the methods that it knows, and
//! keeps the phase, which decides the exit status, to itself.

use tower_lsp_server::jsonrpc::{Error, ErrorCode, Request, Result};
use tower_lsp_server::ls_types::error_codes::SERVER_NOT_INITIALIZED;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    New,
    Serving,
    ShutDown,
}

impl Phase {
    /// Moves on to the phase that follows `request`, or refuses it.
    pub fn admit(&mut self, request: &Request) -> Result<()> {
        *self = match (*self, request.method()) {
            (Phase::New, "initialize") if request.id().is_some() => Phase::Serving,
            (Phase::New, _) => {
                let code = ErrorCode::ServerError(SERVER_NOT_INITIALIZED);
                return Err(Error { code, message: "`initialize` comes first".into(), data: None });
            }
            (Phase::Serving, "shutdown") | (Phase::ShutDown, "$/cancelRequest") => Phase::ShutDown,
            (Phase::Serving, _) => Phase::Serving,
            (Phase::ShutDown, _) => return Err(Error::invalid_request()),
        };
        Ok(())
    }
}
