//! The requests about a document.

use lsp_server::ErrorCode;
use lsp_types::request::*;
use serde_json::Value;

use super::view::View;
use super::workspace::Workspace;
use super::{calls, colors, completion, descriptions, diagnostics, formatting, navigation, rename, semantic_tokens};

pub struct Refusal(pub ErrorCode, pub String);

pub fn answer(method: &str, params: Value, workspace: &mut Workspace) -> Result<Value, Refusal> {
    // These must not miss a file that another program has just written.
    if [References::METHOD, PrepareRenameRequest::METHOD, Rename::METHOD].contains(&method) {
        workspace.forget_survey();
    }
    workspace.refresh();
    let uri = &params["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
    let document = workspace.documents().find(|document| document.uri.as_str() == uri && !document.is_stale);
    let asked = Asked { params, uri, workspace };
    match method {
        CodeActionRequest::METHOD => asked.run::<CodeActionRequest>(|params| {
            Some(Ok(diagnostics::quick_fixes(workspace.program(uri)?, &workspace.client, params)))
        }),
        Completion::METHOD => asked.of_firefly::<Completion>(completion::complete),
        HoverRequest::METHOD => asked.of_firefly::<HoverRequest>(descriptions::hover),
        SignatureHelpRequest::METHOD => asked.of_firefly::<SignatureHelpRequest>(calls::signature_help),
        GotoDefinition::METHOD => asked.of_firefly::<GotoDefinition>(navigation::definition),
        References::METHOD => asked.of_firefly::<References>(navigation::references),
        DocumentHighlightRequest::METHOD => asked.of_firefly::<DocumentHighlightRequest>(navigation::highlights),
        DocumentSymbolRequest::METHOD => asked.of_firefly::<DocumentSymbolRequest>(navigation::outline),
        PrepareRenameRequest::METHOD => asked.try_firefly::<PrepareRenameRequest>(rename::prepare),
        Rename::METHOD => asked.try_firefly::<Rename>(rename::rename),
        Formatting::METHOD => asked.run::<Formatting>(|params| Some(Ok(formatting::edits(document?, params)))),
        SemanticTokensFullRequest::METHOD => asked.run::<SemanticTokensFullRequest>(|_| {
            Some(Ok(Some(semantic_tokens::of(document?, workspace.client.mode).into())))
        }),
        DocumentColor::METHOD => asked.of_firefly::<DocumentColor>(colors::swatches),
        ColorPresentationRequest::METHOD => asked.of_firefly::<ColorPresentationRequest>(colors::presentations),
        _ => Err(Refusal(ErrorCode::MethodNotFound, format!("ff3dc does not answer `{method}`"))),
    }
}

struct Asked<'a> {
    params: Value,
    uri: &'a str,
    workspace: &'a Workspace,
}

/// A document that is not open, is stale, or is not in a language that has the feature, gets the empty answer.
impl Asked<'_> {
    fn of_firefly<R: Request<Result: Default>>(
        self,
        handler: fn(&View, R::Params) -> R::Result,
    ) -> Result<Value, Refusal> {
        self.try_firefly::<R>(|view, params| Ok(handler(view, params)))
    }

    fn try_firefly<R: Request<Result: Default>>(
        self,
        handler: impl FnOnce(&View, R::Params) -> Result<R::Result, String>,
    ) -> Result<Value, Refusal> {
        let view = self.workspace.program(self.uri).and_then(|program| View::of(program, self.workspace));
        self.run::<R>(|params| view.map(|view| handler(&view, params)))
    }

    fn run<R: Request<Result: Default>>(
        self,
        handler: impl FnOnce(R::Params) -> Option<Result<R::Result, String>>,
    ) -> Result<Value, Refusal> {
        let params = serde_json::from_value(self.params);
        let result = handler(params.map_err(|error| Refusal(ErrorCode::InvalidParams, error.to_string()))?);
        let result = result.transpose().map_err(|message| Refusal(ErrorCode::RequestFailed, message))?;
        Ok(serde_json::to_value(result.unwrap_or_default()).expect("the protocol's types are JSON"))
    }
}
