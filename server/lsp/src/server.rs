//! What the server knows: the client, its settings, and the open documents.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use crate::capabilities::ClientFeatures;
use crate::config::{self, Config};
use crate::document::{Document, Revision, lock};
use crate::transport::{Encoded, Outbox};
use crate::{inert, live};

pub(crate) struct Server {
    pub client: Client,
    pub outbox: Outbox,
    pub features: OnceLock<ClientFeatures>,
    pub config: Mutex<Config>,
    /// The text documents that were written for a plain client to show.
    pub shown_files: Mutex<Vec<tempfile::TempPath>>,
    documents: Mutex<HashMap<String, Arc<Document>>>,
}

impl Server {
    pub fn new(client: Client, outbox: Outbox) -> Server {
        Server {
            client,
            outbox,
            features: OnceLock::new(),
            config: Mutex::default(),
            shown_files: Mutex::default(),
            documents: Mutex::default(),
        }
    }

    pub fn features(&self) -> ClientFeatures {
        self.features.get().copied().unwrap_or_default()
    }

    /// Unlike tower-lsp's, this never waits, so it keeps its place among the replies.
    pub fn notify<N: notification::Notification>(&self, params: N::Params) {
        self.outbox.notify::<N>(Encoded::new(&params));
    }

    pub fn show_message(&self, typ: MessageType, message: &str) {
        let message = inert::label(message);
        self.notify::<notification::ShowMessage>(ShowMessageParams { typ, message });
    }

    fn document(&self, uri: &Uri) -> Option<Arc<Document>> {
        lock(&self.documents).get(uri.as_str()).cloned()
    }

    pub fn revision(&self, uri: &Uri) -> Result<Revision> {
        let document = self.document(uri);
        document
            .map(|it| it.current())
            .ok_or_else(|| Error::invalid_params(format!("{} is not open", uri.as_str())))
    }

    /// Those of all open documents, in the order of their addresses.
    pub fn revisions(&self) -> Vec<Revision> {
        let mut documents: Vec<_> = lock(&self.documents).values().cloned().collect();
        documents.sort_by(|a, b| a.uri.as_str().cmp(b.uri.as_str()));
        documents.iter().map(Document::current).collect()
    }

    pub fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let document = Document::open(item, self.features().encoding, lock(&self.config).settings);
        let replaced =
            lock(&self.documents).insert(document.uri.as_str().to_owned(), document.clone());
        replaced.iter().for_each(Document::close);
        live::start(self, document.current());
    }

    pub fn change(self: &Arc<Self>, params: DidChangeTextDocumentParams) {
        if let Some(document) = self.document(&params.text_document.uri) {
            live::start(self, document.edit(params.text_document.version, params.content_changes));
        }
    }

    pub fn close(&self, uri: Uri) {
        let closed = lock(&self.documents).remove(uri.as_str());
        if let Some(document) = closed {
            document.close();
            let cleared = PublishDiagnosticsParams::new(uri, Vec::new(), None);
            self.notify::<notification::PublishDiagnostics>(cleared);
        }
    }

    /// Takes the editor's settings. A bad one is reported and left at its default.
    pub async fn configure(self: &Arc<Self>, section: &LSPAny) {
        let (config, errors) = Config::read(section);
        let (settings, hints) = (config.settings, config.hints);
        let old = std::mem::replace(&mut *lock(&self.config), config);
        let is_open = !lock(&self.documents).is_empty();
        if is_open
            && self.features().refreshes_hints
            && (old.settings, old.hints) != (settings, hints)
        {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        if old.settings != settings {
            let documents: Vec<_> = lock(&self.documents).values().cloned().collect();
            documents.iter().for_each(|document| live::start(self, document.configure(settings)));
            if self.features().refreshes_tokens {
                let client = self.client.clone();
                tokio::spawn(async move { client.semantic_tokens_refresh().await });
            }
        }
        for error in errors {
            self.show_message(
                MessageType::WARNING,
                &format!("NanoCaml ignores a setting: {error}"),
            );
        }
    }

    /// Asks for the settings, if the client can be asked.
    pub fn pull_configuration(self: &Arc<Self>) {
        let server = self.clone();
        if self.features().answers_configuration {
            tokio::spawn(async move {
                let item = ConfigurationItem {
                    scope_uri: None,
                    section: Some(config::SECTION.to_owned()),
                };
                let sections = server.client.configuration(vec![item]).await.unwrap_or_default();
                if let Some(section) = sections.first().filter(|section| !section.is_null()) {
                    server.configure(section).await;
                }
            });
        }
    }
}
