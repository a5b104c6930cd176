//! What the client can do, and what we offer.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::*;

use crate::handlers::{code_actions, commands, indentation, semantic_tokens};
use crate::positions::Encoding;

/// Each is off unless the client declares it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ClientFeatures {
    pub encoding: Encoding,
    pub hovers_in_markdown: bool,
    pub completes_in_markdown: bool,
    pub signs_in_markdown: bool,
    pub shows_related_information: bool,
    pub takes_diagnostic_tags: bool,
    /// Without this, a code action must be a bare command.
    pub takes_action_literals: bool,
    pub takes_preferred_actions: bool,
    pub applies_edits: bool,
    pub takes_versioned_edits: bool,
    pub resolves_details: bool,
    pub takes_snippets: bool,
    pub shows_lenses: bool,
    pub takes_label_offsets: bool,
    pub nests_symbols: bool,
    pub max_folds: Option<usize>,
    pub prepares_rename: bool,
    pub shows_documents: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub refreshes_tokens: bool,
    pub answers_configuration: bool,
    /// Such a client may report a change of settings only to a server that has registered for it.
    pub registers_configuration: bool,
    /// One of our own editors, which draws the result of "Evaluate here" itself.
    pub draws_results: bool,
    /// One that draws derivations, steps and comparisons itself.
    pub draws_semantics: bool,
    /// One that says where the cursor is, so that its screen can be kept calm.
    pub reports_cursor: bool,
}

impl ClientFeatures {
    /// Reads a `ClientCapabilities`.
    pub fn of(json: &Value) -> ClientFeatures {
        let is_on = |path| json.pointer(path) == Some(&Value::Bool(true));
        let list = |path| json.pointer(path).and_then(Value::as_array).cloned().unwrap_or_default();
        let prefers_markdown = |path| {
            let mut formats = list(path).into_iter().take_while(|format| format != "plaintext");
            formats.any(|format| format == "markdown")
        };
        let knows_utf8 = list("/general/positionEncodings").contains(&json!("utf-8"));
        ClientFeatures {
            encoding: if knows_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            hovers_in_markdown: prefers_markdown("/textDocument/hover/contentFormat"),
            shows_related_information: is_on("/textDocument/publishDiagnostics/relatedInformation"),
            takes_diagnostic_tags: !list("/textDocument/publishDiagnostics/tagSupport/valueSet")
                .is_empty(),
            takes_preferred_actions: is_on("/textDocument/codeAction/isPreferredSupport"),
            applies_edits: is_on("/workspace/applyEdit"),
            takes_versioned_edits: is_on("/workspace/workspaceEdit/documentChanges"),
            takes_snippets: is_on("/textDocument/completion/completionItem/snippetSupport"),
            shows_lenses: json.pointer("/textDocument/codeLens").is_some_and(Value::is_object),
            max_folds: json
                .pointer("/textDocument/foldingRange/rangeLimit")
                .and_then(|limit| usize::deserialize(limit).ok()),
            takes_action_literals: json
                .pointer("/textDocument/codeAction/codeActionLiteralSupport")
                .is_some_and(Value::is_object),
            resolves_details: list(
                "/textDocument/completion/completionItem/resolveSupport/properties",
            )
            .contains(&json!("detail")),
            completes_in_markdown: prefers_markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            signs_in_markdown: prefers_markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            takes_label_offsets: is_on(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            refreshes_hints: is_on("/workspace/inlayHint/refreshSupport"),
            nests_symbols: is_on("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepares_rename: is_on("/textDocument/rename/prepareSupport"),
            refreshes_lenses: is_on("/workspace/codeLens/refreshSupport"),
            refreshes_tokens: is_on("/workspace/semanticTokens/refreshSupport"),
            answers_configuration: is_on("/workspace/configuration"),
            registers_configuration: is_on("/workspace/didChangeConfiguration/dynamicRegistration"),
            draws_semantics: is_on("/experimental/nanocaml/drawsSemantics"),
            reports_cursor: is_on("/experimental/nanocaml/reportsCursor"),
            shows_documents: is_on("/window/showDocument/support"),
            draws_results: is_on("/experimental/nanocaml/drawsResults"),
        }
    }
}

pub(crate) fn server_capabilities(client: ClientFeatures) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: semantic_tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..Default::default()
    };
    let commands = commands::ALL.iter().map(|command| command.to_string()).collect();
    ServerCapabilities {
        position_encoding: Some(match client.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            resolve_provider: Some(true),
            trigger_characters: Some(vec![".".to_owned()]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some([" ", "(", ","].map(str::to_owned).to_vec()),
            ..Default::default()
        }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        definition_provider: Some(OneOf::Left(true)),
        type_definition_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        rename_provider: Some(match client.prepares_rename {
            true => OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: Default::default(),
            }),
            false => OneOf::Left(true),
        }),
        document_highlight_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(match client.takes_action_literals {
            true => CodeActionProviderCapability::Options(CodeActionOptions {
                code_action_kinds: Some(code_actions::kinds()),
                ..Default::default()
            }),
            false => true.into(),
        }),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        document_on_type_formatting_provider: Some(indentation::options()),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        execute_command_provider: Some(ExecuteCommandOptions { commands, ..Default::default() }),
        semantic_tokens_provider: Some(tokens.into()),
        ..Default::default()
    }
}
