//! Moves messages between standard input and output and the service.
//!
//! This stands in for tower-lsp's own loop, which ends at the first malformed message, lets a panic
//! end the process, and makes an edit queue behind requests that are waiting for a run.

mod frames;
mod outbox;

use std::io::BufReader;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;

use std::time::Duration;

use futures::future::poll_fn;
use futures::{FutureExt, SinkExt, StreamExt};
use tokio::task::JoinSet;
use tower_lsp_server::LspService;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Request, Response};
use tower_service::Service;

use crate::backend::Backend;
use frames::Incoming;
pub(crate) use outbox::{Encoded, Outbox};

/// How long requests that are still open may take once the client has nothing more to say.
const LAST_REPLIES: Duration = Duration::from_millis(500);

pub(crate) async fn serve() -> ExitCode {
    let (outbox, writer) = Outbox::open();
    let (mut service, socket) = crate::backend::service(outbox.clone());
    let (incoming_sender, mut incoming) = tokio::sync::mpsc::unbounded_channel();
    std::thread::spawn(move || {
        let mut stdin = BufReader::new(std::io::stdin());
        while frames::read(&mut stdin).is_some_and(|message| incoming_sender.send(message).is_ok())
        {
        }
    });

    let (mut to_client, mut from_client) = socket.split();
    let forwarder = outbox.clone();
    tokio::spawn(async move {
        while let Some(request) = to_client.next().await {
            forwarder.send(&request);
        }
    });

    let (mut open, mut was_shut_down) = (JoinSet::new(), false);
    while let Some(message) = incoming.recv().await {
        match message {
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                was_shut_down |= request.method() == "shutdown";
                start(&mut service, request, &outbox, &mut open).await;
            }
            Incoming::Response(response) => _ = from_client.send(response).await,
            Incoming::Malformed(id, error) => outbox.send(&Response::from_error(id, error)),
        }
        while open.try_join_next().is_some() {}
    }

    _ = tokio::time::timeout(LAST_REPLIES, open.join_all()).await;
    outbox.close();
    _ = writer.join();
    if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Runs a handler up to its first wait before the next message is looked at. So edits apply in
/// order, and a request sees the text as it was when the request was sent.
async fn start(
    service: &mut LspService<Backend>,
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
