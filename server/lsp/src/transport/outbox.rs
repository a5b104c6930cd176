//! The way out to the client, and a short cut along it for large messages.
//!
//! tower-lsp turns every message into a tree of JSON values on the async thread, which for a long
//! file takes many times the message's size and holds up typing. An [`Encoded`] is made on a worker
//! and written as it is.

use std::cell::Cell;
use std::marker::PhantomData;
use std::sync::mpsc;

use serde::Serialize;
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Request, Response, Result};
use tower_lsp_server::ls_types::notification::Notification;

/// None tells the writer to end.
#[derive(Clone)]
pub(crate) struct Outbox(mpsc::Sender<Option<Vec<u8>>>);

/// The JSON of a `T`.
pub(crate) struct Encoded<T>(Vec<u8>, PhantomData<T>);

tokio::task_local! {
    static ENCODED_RESULT: Cell<Option<Vec<u8>>>;
}

impl<T: Serialize> Encoded<T> {
    pub fn new(value: &T) -> Encoded<T> {
        Encoded(json(value), PhantomData)
    }

    /// What a handler returns in order to reply with this.
    pub fn into_reply(self) -> Option<T> {
        ENCODED_RESULT.with(|slot| slot.set(Some(self.0)));
        None
    }
}

impl Outbox {
    /// Also returns the bodies of the messages, which end at `close`.
    pub(super) fn new() -> (Outbox, impl Iterator<Item = Vec<u8>>) {
        let (sender, bodies) = mpsc::channel();
        (Outbox(sender), bodies.into_iter().map_while(|body| body))
    }

    pub(super) fn close(&self) {
        _ = self.0.send(None);
    }

    pub(super) fn send(&self, message: &impl Serialize) {
        self.send_body(json(message));
    }

    pub fn notify<N: Notification>(&self, params: Encoded<N::Params>) {
        self.send_parts("method", &N::METHOD, "params", &params.0);
    }

    /// Replies without a handler, unless `request` is a notification.
    pub(super) fn answer(&self, request: &Request, outcome: Result<Value>) {
        if let Some(id) = request.id() {
            self.send(&Response::from_parts(id.clone(), outcome));
        }
    }

    /// Runs a handler and sends its reply, if it has one.
    pub(super) async fn reply(&self, handling: impl Future<Output = Option<Response>>) {
        let with_result = async { (handling.await, ENCODED_RESULT.with(Cell::take)) };
        match ENCODED_RESULT.scope(Cell::new(None), with_result).await {
            (Some(response), Some(result)) if response.is_ok() => {
                self.send_parts("id", response.id(), "result", &result)
            }
            (Some(response), _) => self.send(&response),
            (None, _) => {}
        }
    }

    fn send_parts(&self, name: &str, value: &impl Serialize, encoded_name: &str, encoded: &[u8]) {
        let (start, middle) =
            (format!(r#"{{"jsonrpc":"2.0","{name}":"#), format!(r#","{encoded_name}":"#));
        self.send_body([start.as_bytes(), &json(value), middle.as_bytes(), encoded, b"}"].concat());
    }

    fn send_body(&self, body: Vec<u8>) {
        // The writer is gone only if the client is.
        _ = self.0.send(Some(body));
    }
}

fn json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).unwrap_or_else(|_| b"null".into())
}
