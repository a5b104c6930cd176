//! What the server knows: the client, its settings, and the open documents.

use std::collections::HashMap;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, OnceLock};

use tower_lsp_server::Client;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use crate::capabilities::ClientFeatures;
use crate::document::{Document, Revision, lock};
use crate::handlers::configuration::Configuration;
use crate::transport::{Encoded, Outbox};
use crate::{inert, live};

pub(crate) struct Server {
    pub client: Client,
    pub outbox: Outbox,
    pub features: OnceLock<ClientFeatures>,
    pub configuration: Mutex<Configuration>,
    /// The text documents that were written for a plain client to show.
    pub shown_files: Mutex<Vec<tempfile::TempPath>>,
    /// How many runs have ended since the client last refreshed its lenses.
    pub lens_refreshes: AtomicUsize,
    documents: Mutex<HashMap<String, Arc<Document>>>,
}

impl Server {
    pub fn new(client: Client, outbox: Outbox) -> Server {
        Server {
            client,
            outbox,
            features: OnceLock::new(),
            configuration: Mutex::default(),
            shown_files: Mutex::default(),
            lens_refreshes: AtomicUsize::new(0),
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

    pub fn refresh_tokens(&self) {
        if self.features().refreshes_tokens {
            let client = self.client.clone();
            tokio::spawn(async move { client.semantic_tokens_refresh().await });
        }
    }

    pub fn refresh_hints(&self) {
        if self.features().refreshes_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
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

    /// In the order of their addresses.
    pub fn documents(&self) -> Vec<Arc<Document>> {
        let mut documents: Vec<_> = lock(&self.documents).values().cloned().collect();
        documents.sort_by(|a, b| a.uri.as_str().cmp(b.uri.as_str()));
        documents
    }

    pub fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let settings = lock(&self.configuration).current.settings;
        let document = Document::open(item, self.features(), settings);
        let replaced =
            lock(&self.documents).insert(document.uri.as_str().to_owned(), document.clone());
        replaced.iter().for_each(Document::close);
        live::start_opened(self, document.current());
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
}
