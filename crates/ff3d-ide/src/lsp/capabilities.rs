//! What the editor can do, and what the server offers it.

use ff3d_syntax::Mode;
use lsp_types::*;
use serde_json::Value;

/// The parts of the protocol that may be used only if the editor asks for them.
pub struct Client {
    pub mode: Mode,
    pub imports_only_ff3d: bool,
    pub snippets: bool,
    pub newer_completion_kinds: bool,
    pub markdown_completions: bool,
    pub markdown_hovers: bool,
    pub markdown_signatures: bool,
    pub parameter_offsets: bool,
    pub nested_symbols: bool,
    pub newer_symbol_kinds: bool,
    pub related_information: bool,
    pub diagnostic_tags: bool,
    code_actions: bool,
    prepare_rename: bool,
    semantic_tokens: bool,
}

impl Client {
    /// Looks only at what it needs of `initialize`, so that an oddity elsewhere does no harm.
    pub fn described_by(params: &Value) -> Client {
        let get = |path| params["capabilities"]["textDocument"].pointer(path).unwrap_or(&Value::Null);
        let lists = |path, item: Value| get(path).as_array().is_some_and(|items| items.contains(&item));
        Client {
            mode: if params["initializationOptions"]["strict"] == true { Mode::Strict } else { Mode::Extended },
            imports_only_ff3d: params["initializationOptions"]["importsOnlyFf3d"] == true,
            snippets: get("/completion/completionItem/snippetSupport") == true,
            newer_completion_kinds: get("/completion/completionItemKind/valueSet").is_array(),
            markdown_completions: lists("/completion/completionItem/documentationFormat", "markdown".into()),
            markdown_hovers: lists("/hover/contentFormat", "markdown".into()),
            markdown_signatures: lists("/signatureHelp/signatureInformation/documentationFormat", "markdown".into()),
            parameter_offsets: get("/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport")
                == true,
            nested_symbols: get("/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            newer_symbol_kinds: get("/documentSymbol/symbolKind/valueSet").is_array(),
            related_information: get("/publishDiagnostics/relatedInformation") == true,
            diagnostic_tags: get("/publishDiagnostics/tagSupport").is_object(),
            code_actions: get("/codeAction/codeActionLiteralSupport").is_object(),
            prepare_rename: get("/rename/prepareSupport") == true,
            semantic_tokens: get("/semanticTokens").is_object(),
        }
    }

    pub fn initialize_result(&self) -> Value {
        let server_info = Some(ServerInfo { name: "ff3dc".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        let result = InitializeResult { capabilities: self.offer(), server_info };
        serde_json::to_value(result).expect("the protocol's types are JSON")
    }

    fn offer(&self) -> ServerCapabilities {
        let triggers = |characters: &str| Some(characters.chars().map(String::from).collect());
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        };
        let fixes = CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
        let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
        let folders =
            WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
        let (legend, full) = (super::semantic_tokens::legend(), Some(SemanticTokensFullOptions::Bool(true)));
        let highlighting = SemanticTokensOptions { legend, full, ..Default::default() };
        ServerCapabilities {
            position_encoding: Some(PositionEncodingKind::UTF16),
            text_document_sync: Some(sync.into()),
            code_action_provider: self.code_actions.then(|| fixes.into()),
            completion_provider: Some(CompletionOptions { trigger_characters: triggers("\"./"), ..Default::default() }),
            hover_provider: Some(true.into()),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: triggers("(,"),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            rename_provider: Some(if self.prepare_rename { OneOf::Right(rename) } else { OneOf::Left(true) }),
            document_formatting_provider: Some(OneOf::Left(true)),
            semantic_tokens_provider: self.semantic_tokens.then(|| highlighting.into()),
            color_provider: Some(true.into()),
            workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
            ..Default::default()
        }
    }
}
