//! Moves messages between standard input and output and the service.
//!
//! This stands in for tower-lsp's own loop, which ends at the first malformed message, lets a panic
//! end the process, and makes an edit queue behind requests that are waiting for a run.

mod frames;
mod lifecycle;
mod mend;
mod outbox;

use std::io::BufReader;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::time::Duration;

use futures::future::poll_fn;
use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tokio::task::JoinSet;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Request, Response};
use tower_lsp_server::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use frames::Incoming;
use lifecycle::Phase;
pub(crate) use mend::{LOST_BYTE, initialize_params_as_sent};
pub(crate) use outbox::{Encoded, Outbox};

/// How long requests that are still open may take once the client has nothing more to say.
const LAST_REPLIES: Duration = Duration::from_millis(500);

pub(crate) async fn serve(client_process_id: Option<i64>) -> ExitCode {
    let (sender, incoming) = unbounded_channel();
    std::thread::spawn(move || {
        let mut stdin = BufReader::new(std::io::stdin());
        std::iter::from_fn(|| frames::read(&mut stdin)).try_for_each(|it| sender.send(it).ok())
    });
    let (outbox, mut bodies) = Outbox::new();
    let writer = std::thread::spawn(move || {
        bodies.try_for_each(|body| frames::write(&mut std::io::stdout().lock(), &body))
    });

    let (service, socket) = crate::backend::service(outbox.clone());
    if let Some(process_id) = client_process_id {
        service.inner().exit_with(process_id);
    }
    let phase = converse((service, socket), incoming, &outbox).await;
    _ = writer.join();
    if phase == Phase::ShutDown { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Handles messages until `exit` or the end of the input, and then closes `outbox`.
async fn converse(
    (mut service, socket): (LspService<impl LanguageServer>, ClientSocket),
    mut incoming: UnboundedReceiver<Incoming>,
    outbox: &Outbox,
) -> Phase {
    let (mut to_client, mut from_client) = socket.split();
    let forwarder = outbox.clone();
    tokio::spawn(async move {
        while let Some(request) = to_client.next().await {
            forwarder.send(&mend::outgoing(request));
        }
    });

    let (mut open, mut phase) = (JoinSet::new(), Phase::New);
    while let Some(message) = incoming.recv().await {
        match message {
            Incoming::Request(request) if request.method() == "exit" => {
                outbox.answer(&request, Ok(Value::Null));
                break;
            }
            Incoming::Request(request) => match phase.admit(&request) {
                Ok(()) => start(&mut service, request, outbox, &mut open).await,
                Err(error) => outbox.answer(&request, Err(error)),
            },
            Incoming::Response(response) => _ = from_client.send(response).await,
            Incoming::Malformed(id, error) => outbox.send(&Response::from_error(id, error)),
        }
        while open.try_join_next().is_some() {}
    }

    let last_replies = async { while open.join_next().await.is_some() {} };
    _ = tokio::time::timeout(LAST_REPLIES, last_replies).await;
    // This cancels the rest, which gives each its reply.
    _ = service.call(Request::build("exit").finish()).await;
    while open.join_next().await.is_some() {}
    outbox.close();
    phase
}

/// Runs a handler up to its first wait before the next message is looked at. So edits apply in
/// order, and a request sees the text as it was when the request was sent.
async fn start(
    service: &mut LspService<impl LanguageServer>,
    request: Request,
    outbox: &Outbox,
    open: &mut JoinSet<()>,
) {
    if poll_fn(|context| service.poll_ready(context)).await.is_err() {
        return;
    }
    let (id, outbox) = (request.id().cloned(), outbox.clone());
    let handling = AssertUnwindSafe(service.call(request)).catch_unwind();
    let responding = async move {
        match handling.await {
            Ok(Ok(Some(response))) => Some(response),
            // tower-lsp drops an unknown `$/…` request, which the specification wants answered.
            Ok(_) => Some(Response::from_error(id?, Error::method_not_found())),
            Err(_) => Some(Response::from_error(id?, internal_error())),
        }
    };
    let mut replying = Box::pin(async move { outbox.reply(responding).await });
    if poll_fn(|context| std::task::Poll::Ready(replying.poll_unpin(context))).await.is_pending() {
        open.spawn(replying);
    }
}

/// The panic itself is on standard error, which editors keep as the server's log.
pub(crate) fn internal_error() -> Error {
    let message = "NanoCaml failed on this request; its log has the details".into();
    Error { code: ErrorCode::InternalError, message, data: None }
}

#[cfg(test)]
mod tests;
