//! Shows what [`ide::Screen`] has held back, when the user pauses or leaves.

use std::sync::Arc;
use std::time::Duration;

use crate::document::{Revision, Stage, lock};
use crate::extensions::DidMoveCursorParams;
use crate::live;
use crate::server::Server;

/// Longer than the gap between two words, and short enough that a slip shows within a second.
const PAUSE: Duration = Duration::from_millis(700);

pub(crate) fn await_pause(server: &Arc<Server>, revision: Revision) {
    if !lock(&revision.document.screen).is_busy() {
        return;
    }
    let server = server.clone();
    tokio::spawn(async move {
        tokio::time::sleep(PAUSE).await;
        if revision.is_current() && lock(&revision.document.screen).is_busy() {
            lock(&revision.document.screen).pause();
            redraw(&server, &revision).await;
        }
    });
}

pub(crate) async fn did_move_cursor(server: &Arc<Server>, params: DidMoveCursorParams) {
    let Ok(revision) = server.revision(&params.text_document.uri) else { return };
    // A later key has overtaken a report about an older text.
    let is_current = revision.version() == params.text_document.version;
    if is_current && revision.document.move_cursor(params.position) {
        redraw(server, &revision).await;
    }
}

async fn redraw(server: &Arc<Server>, revision: &Revision) {
    live::publish_again(server, revision).await;
    // A run that is still going announces itself.
    if revision.reaches(Stage::Settled, Duration::ZERO).await {
        live::announce(server, revision, true);
    }
    server.refresh_tokens();
    server.refresh_hints();
}
