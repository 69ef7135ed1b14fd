//! The requests about a document.

use std::collections::BTreeMap;

use lsp_server::ErrorCode;
use lsp_types::request::*;
use serde_json::Value;

use super::capabilities::Client;
use super::document::{Document, View};
use super::{calls, colors, completion, descriptions, diagnostics, formatting, navigation, rename};

pub struct Refusal(pub ErrorCode, pub String);

pub fn answer(
    method: &str,
    params: Value,
    documents: &BTreeMap<String, Document>,
    client: &Client,
) -> Result<Value, Refusal> {
    let document = params["textDocument"]["uri"].as_str().and_then(|uri| documents.get(uri));
    let document = document.filter(|document| !document.is_stale);
    let asked = Asked { params, document, client };
    match method {
        CodeActionRequest::METHOD => asked.of_any::<CodeActionRequest>(diagnostics::quick_fixes),
        Completion::METHOD => asked.of_firefly::<Completion>(completion::complete),
        HoverRequest::METHOD => asked.of_firefly::<HoverRequest>(descriptions::hover),
        SignatureHelpRequest::METHOD => asked.of_firefly::<SignatureHelpRequest>(calls::signature_help),
        GotoDefinition::METHOD => asked.of_firefly::<GotoDefinition>(navigation::definition),
        References::METHOD => asked.of_firefly::<References>(navigation::references),
        DocumentHighlightRequest::METHOD => asked.of_firefly::<DocumentHighlightRequest>(navigation::highlights),
        DocumentSymbolRequest::METHOD => asked.of_firefly::<DocumentSymbolRequest>(navigation::outline),
        PrepareRenameRequest::METHOD => asked.try_firefly::<PrepareRenameRequest>(rename::prepare),
        Rename::METHOD => asked.try_firefly::<Rename>(rename::rename),
        Formatting::METHOD => asked.of_any::<Formatting>(formatting::edits),
        DocumentColor::METHOD => asked.of_firefly::<DocumentColor>(colors::swatches),
        ColorPresentationRequest::METHOD => asked.of_firefly::<ColorPresentationRequest>(colors::presentations),
        _ => Err(Refusal(ErrorCode::MethodNotFound, format!("ff3dc does not answer `{method}`"))),
    }
}

struct Asked<'a> {
    params: Value,
    document: Option<&'a Document>,
    client: &'a Client,
}

/// A document that is not open, is stale, or is not in a language that has the feature, gets the empty answer.
impl Asked<'_> {
    fn of_any<R: Request<Result: Default>>(
        self,
        handler: fn(&Document, &Client, R::Params) -> R::Result,
    ) -> Result<Value, Refusal> {
        let (document, client) = (self.document, self.client);
        self.run::<R>(|params| document.map(|document| Ok(handler(document, client, params))))
    }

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
        let view = self.document.and_then(|document| document.view(self.client));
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
