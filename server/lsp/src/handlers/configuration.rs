//! Follows the editor's settings, whether the client sends them or waits to be asked.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp_server::ls_types::notification::{DidChangeConfiguration, Notification};
use tower_lsp_server::ls_types::{ConfigurationItem, MessageType, Registration};

use crate::config::{Config, SECTION};
use crate::document::lock;
use crate::live;
use crate::server::Server;

#[derive(Default)]
pub(crate) struct Configuration {
    pub current: Config,
    /// From `initializationOptions`. It stands whenever the client's settings lack our section.
    initial: Config,
    /// Counts what the client has said, so that a late answer does not undo later news.
    changes: u64,
}

pub(crate) fn initialize(server: &Arc<Server>, options: &Value) {
    lock(&server.configuration).initial = Config::read_for(options, server.features());
    apply(server, options);
}

pub(crate) fn initialized(server: &Arc<Server>) {
    if server.features().registers_configuration {
        let (client, method) = (server.client.clone(), DidChangeConfiguration::METHOD.to_owned());
        let registration = Registration { id: method.clone(), method, register_options: None };
        tokio::spawn(async move { client.register_capability(vec![registration]).await });
    }
    if server.features().answers_configuration {
        pull(server);
    }
}

/// A client that can be asked may send only null or `{}`, as a sign that something has changed.
pub(crate) fn did_change(server: &Arc<Server>, settings: &Value) {
    lock(&server.configuration).changes += 1;
    if server.features().answers_configuration && !Config::is_in(settings) {
        pull(server);
    } else if !settings.is_null() {
        apply(server, settings);
    }
}

fn pull(server: &Arc<Server>) {
    let (server, changes) = (server.clone(), lock(&server.configuration).changes);
    tokio::spawn(async move {
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
        let sections = server.client.configuration(vec![item]).await.unwrap_or_default();
        let is_latest = lock(&server.configuration).changes == changes;
        if let Some(section) = sections.first().filter(|_| is_latest) {
            apply(&server, section);
        }
    });
}

fn apply(server: &Arc<Server>, settings: &Value) {
    let mut configuration = lock(&server.configuration);
    let new = match Config::is_in(settings) {
        true => Config::read_for(settings, server.features()),
        false => configuration.initial.clone(),
    };
    let old = std::mem::replace(&mut configuration.current, new.clone());
    drop(configuration);

    // The same settings often arrive by more than one way.
    for error in new.errors.iter().filter(|error| !old.errors.contains(error)) {
        server.show_message(MessageType::WARNING, &format!("NanoCaml ignores a setting: {error}"));
    }
    let documents = server.documents();
    if documents.is_empty() {
        return;
    }
    if old.settings != new.settings {
        documents.iter().for_each(|it| live::start(server, it.configure(new.settings)));
        server.refresh_tokens();
    }
    if (old.settings, old.hints) != (new.settings, new.hints) {
        server.refresh_hints();
    }
}
