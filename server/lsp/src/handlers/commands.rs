//! The commands that lenses and code actions run: their names, their arguments, and who does each.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::evaluate::evaluate;
use super::semantics::View;
use super::{refusal, views};
use crate::document::Snapshot;
use crate::server::Server;
use crate::{inert, live};

pub(super) const EVALUATE: &str = "nanocaml.evaluate";
pub(super) const DERIVE: &str = "nanocaml.derive";
pub(super) const STEP: &str = "nanocaml.step";
pub(super) const COMPARE: &str = "nanocaml.compare";
const RUN_LONGER: &str = "nanocaml.runLonger";
const APPLY_EDIT: &str = "nanocaml.applyEdit";

pub(crate) const ALL: &[&str] = &[EVALUATE, RUN_LONGER, DERIVE, STEP, COMPARE, APPLY_EDIT];

const RUN_LONGER_FACTOR: u64 = 10;

#[derive(Serialize, Deserialize)]
struct PendingEdit {
    uri: Uri,
    /// That of the text which the edit was made for.
    version: i32,
    edit: WorkspaceEdit,
}

pub(crate) async fn execute(
    server: &Arc<Server>,
    params: ExecuteCommandParams,
) -> Result<Option<LSPAny>> {
    match params.command.as_str() {
        EVALUATE => evaluate(server, argument(&params)?).await,
        DERIVE => views::show(server, View::Derivation, argument(&params)?).await,
        STEP => views::show(server, View::Steps, argument(&params)?).await,
        COMPARE => views::show(server, View::Comparison, argument(&params)?).await,
        RUN_LONGER => {
            let TextDocumentIdentifier { uri } = argument(&params)?;
            live::start(server, server.revision(&uri)?.document.multiply_fuel(RUN_LONGER_FACTOR));
            Ok(None)
        }
        APPLY_EDIT => apply(server, argument(&params)?).await.map(|()| None),
        unknown => Err(Error::invalid_params(format!("there is no command `{unknown}`"))),
    }
}

fn argument<'a, T: Deserialize<'a>>(params: &'a ExecuteCommandParams) -> Result<T> {
    let argument = T::deserialize(params.arguments.first().unwrap_or(&LSPAny::Null));
    argument.map_err(|error| {
        Error::invalid_params(format!("the argument of `{}` is wrong: {error}", params.command))
    })
}

async fn apply(server: &Server, PendingEdit { uri, version, edit }: PendingEdit) -> Result<()> {
    if server.revision(&uri)?.version() != version {
        return Err(refusal("the document has changed since this was offered"));
    }
    // A client that does not apply it has its own reason, and is the one to tell the user.
    server.client.apply_edit(edit).await.map(drop)
}

/// One of the commands that are about a place.
pub(super) fn at(title: &str, name: &str, uri: &Uri, range: Range) -> Command {
    command(title, name, json!({ "uri": uri, "range": range }))
}

pub(super) fn run_longer(snapshot: &Snapshot) -> Command {
    let title = format!("Run longer ({RUN_LONGER_FACTOR} times as many steps)");
    command(&title, RUN_LONGER, json!({ "uri": snapshot.uri }))
}

/// Stands for a code action with an edit, for a client that takes only commands.
pub(super) fn apply_edit(snapshot: &Snapshot, title: &str, edit: WorkspaceEdit) -> Command {
    let pending = PendingEdit { uri: snapshot.uri.clone(), version: snapshot.version, edit };
    command(title, APPLY_EDIT, json!(pending))
}

fn command(title: &str, name: &str, argument: LSPAny) -> Command {
    Command::new(inert::label(title), name.to_owned(), Some(vec![argument]))
}
