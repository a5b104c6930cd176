//! The settings in force in a document, for an editor to show and to switch.

use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;

use crate::extensions::DocumentParams;
use crate::server::Server;

pub(crate) async fn settings(server: &Server, params: DocumentParams) -> Result<Value> {
    let revision = server.revision(&params.text_document.uri)?;
    let listing = revision.query(|snapshot| {
        let choice = |it: &ide::Choice| {
            json!({ "value": it.value, "meaning": it.meaning, "conflict": it.conflict })
        };
        let switch = |it: &ide::Switch| {
            json!({
                "name": it.name,
                "value": it.value,
                "entry": it.entry.map(|range| snapshot.positions.range(range)),
                "choices": it.choices.iter().map(choice).collect::<Value>(),
            })
        };
        let settings = snapshot.db.settings();
        json!({
            "summary": ide::semantics_summary(settings),
            "conflict": settings.conflict(),
            "settings": ide::switches(&snapshot.db).iter().map(switch).collect::<Value>(),
        })
    });
    listing.await
}
