//! Routes each method to its handler.

use std::sync::Arc;

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{ClientSocket, LanguageServer, LspService};

use crate::capabilities::{ClientFeatures, server_capabilities};
use crate::extensions::{
    DidMoveCursorParams, DocumentParams, IndentationParams, LineIndentation, Results, Scope,
};
use crate::handlers::semantics::{self, View};
use crate::handlers::{
    code_actions, commands, completion, configuration, formatting, hover, indentation, inlay_hints,
    navigation, rename, results, semantic_tokens, settings, signature, structure, symbols, views,
};
use crate::server::Server;
use crate::transport::{Outbox, initialize_params_as_sent};
use crate::{parent, typing};

pub(crate) struct Backend(Arc<Server>);

pub(crate) fn service(outbox: Outbox) -> (LspService<Backend>, ClientSocket) {
    LspService::build(|client| Backend(Arc::new(Server::new(client, outbox))))
        .custom_method("nanocaml/scope", Backend::scope)
        .custom_method("nanocaml/results", Backend::results)
        .custom_method("nanocaml/derive", Backend::derive)
        .custom_method("nanocaml/step", Backend::step)
        .custom_method("nanocaml/compare", Backend::compare)
        .custom_method("nanocaml/environment", Backend::environment)
        .custom_method("nanocaml/settings", Backend::settings)
        .custom_method("nanocaml/indentation", Backend::indentation)
        .custom_method("nanocaml/didMoveCursor", Backend::did_move_cursor)
        .finish()
}

impl Backend {
    pub fn exit_with(&self, process_id: i64) {
        let server = Arc::downgrade(&self.0);
        parent::exit_with(process_id, move || {
            server.upgrade().inspect(|server| views::remove_documents(server));
        });
    }

    async fn derive(&self, params: semantics::Params) -> Result<Option<LSPAny>> {
        semantics::answer(&self.0, View::Derivation, params).await
    }

    async fn step(&self, params: semantics::Params) -> Result<Option<LSPAny>> {
        semantics::answer(&self.0, View::Steps, params).await
    }

    async fn compare(&self, params: semantics::Params) -> Result<Option<LSPAny>> {
        semantics::answer(&self.0, View::Comparison, params).await
    }

    async fn environment(&self, params: semantics::Params) -> Result<Option<LSPAny>> {
        semantics::answer(&self.0, View::Environment, params).await
    }

    async fn settings(&self, params: DocumentParams) -> Result<LSPAny> {
        settings::settings(&self.0, params).await
    }

    async fn scope(&self, params: TextDocumentPositionParams) -> Result<Option<Scope>> {
        navigation::scope(&self.0, params).await
    }

    async fn results(&self, params: DocumentParams) -> Result<Option<Results>> {
        results::results(&self.0, params).await
    }

    async fn indentation(&self, params: IndentationParams) -> Result<Option<Vec<LineIndentation>>> {
        indentation::of_lines(&self.0, params).await
    }

    async fn did_move_cursor(&self, params: DidMoveCursorParams) {
        typing::did_move_cursor(&self.0, params).await;
    }
}

impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let params = initialize_params_as_sent(params);
        let features = *self.0.features.get_or_init(|| ClientFeatures::of(&params["capabilities"]));
        if let Some(process_id) = params["processId"].as_i64() {
            self.exit_with(process_id);
        }
        configuration::initialize(&self.0, &params["initializationOptions"]);
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        Ok(InitializeResult {
            capabilities: server_capabilities(features),
            server_info: Some(ServerInfo { name: "nanocaml".to_owned(), version }),
            ..Default::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        configuration::initialized(&self.0);
    }

    async fn shutdown(&self) -> Result<()> {
        views::remove_documents(&self.0);
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        configuration::did_change(&self.0, &params.settings);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(params.text_document.uri);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        hover::hover(&self.0, params.text_document_position_params).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        completion::complete(&self.0, params.text_document_position).await
    }

    async fn completion_resolve(&self, params: CompletionItem) -> Result<CompletionItem> {
        completion::resolve(&self.0, params).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        signature::help(&self.0, params.text_document_position_params).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        inlay_hints::hints(&self.0, params).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        navigation::definition(&self.0, params.text_document_position_params).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        navigation::type_definition(&self.0, params.text_document_position_params).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        navigation::references(&self.0, params).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        symbols::in_document(&self.0, params).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        symbols::in_workspace(&self.0, params).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        structure::folds(&self.0, params).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        structure::selections(&self.0, params).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        rename::prepare(&self.0, params).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        rename::rename(&self.0, params).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        navigation::highlights(&self.0, params.text_document_position_params).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        semantic_tokens::full(&self.0, params).await
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        semantic_tokens::delta(&self.0, params).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        semantic_tokens::range(&self.0, params).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        formatting::format(&self.0, params.text_document, None).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        formatting::format(&self.0, params.text_document, Some(params.range)).await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        indentation::on_type(&self.0, params).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        results::lenses(&self.0, params).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        code_actions::code_actions(&self.0, params).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<LSPAny>> {
        commands::execute(&self.0, params).await
    }
}
