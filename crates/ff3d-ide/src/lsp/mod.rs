//! The language server: its life cycle, and which function answers which message.

mod calls;
mod capabilities;
mod colors;
mod completion;
mod descriptions;
mod diagnostics;
mod document;
mod formatting;
mod names;
mod navigation;
mod positions;
mod rename;
mod requests;
mod transport;

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{DidChangeTextDocumentParams, DidCloseTextDocumentParams, PublishDiagnosticsParams};
use serde_json::Value;

use self::capabilities::Client;
use self::document::Document;
use self::requests::Refusal;
use self::transport::Incoming;

/// How often an idle server looks whether its editor is still there.
const PULSE: Duration = Duration::from_secs(1);

/// Serves one editor. Returns whether it asked for `shutdown` before it left.
pub fn serve(input: impl Read + Send + 'static, output: impl Write) -> io::Result<bool> {
    let incoming = transport::listen(input);
    let mut server = Server { output, client: None, is_shut_down: false, editor: None, documents: BTreeMap::new() };
    loop {
        // Diagnostics wait for a pause, so that a burst of edits is checked once and requests go first.
        let next = match incoming.try_recv() {
            Ok(next) => Ok(next),
            Err(_) => server.publish_diagnostics().map(|()| incoming.recv_timeout(PULSE))?,
        };
        match next {
            Ok(Incoming::Message(Message::Request(request))) => server.request(request)?,
            Ok(Incoming::Message(Message::Notification(last))) if last.method == Exit::METHOD => break,
            Ok(Incoming::Message(Message::Notification(notification))) => server.notification(notification)?,
            Ok(Incoming::Message(Message::Response(_))) => {}
            Ok(Incoming::Unreadable(code)) => transport::refuse_unreadable(code, &mut server.output)?,
            Ok(Incoming::Broken(error)) => return Err(error),
            Err(RecvTimeoutError::Timeout) if server.editor.as_ref().is_none_or(|process| process.exists()) => {}
            Err(_) => break,
        }
    }
    Ok(server.is_shut_down)
}

struct Server<W> {
    output: W,
    /// Known once `initialize` has come.
    client: Option<Client>,
    is_shut_down: bool,
    /// The editor's entry in `/proc`, if this process can see one.
    editor: Option<PathBuf>,
    documents: BTreeMap<String, Document>,
}

impl<W: Write> Server<W> {
    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let response = match surviving(|| self.answer(&method, params)) {
            Some(Ok(result)) => Response { id, response_result: Ok(result) },
            Some(Err(Refusal(code, message))) => Response::new_err(id, code as i32, message),
            None => Response::new_err(id, ErrorCode::InternalError as i32, "ff3dc has a bug; see its log".into()),
        };
        Message::from(response).write(&mut self.output)
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        match (&self.client, method) {
            _ if self.is_shut_down => Err(Refusal(ErrorCode::InvalidRequest, "the server has shut down".into())),
            (None, Initialize::METHOD) => {
                let process = params["processId"].as_u64().map(|id| PathBuf::from(format!("/proc/{id}")));
                self.editor = process.filter(|process| process.exists());
                Ok(self.client.insert(Client::described_by(&params)).initialize_result())
            }
            (None, _) => Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first".into())),
            (_, Initialize::METHOD) => Err(Refusal(ErrorCode::InvalidRequest, "`initialize` comes only once".into())),
            (_, Shutdown::METHOD) => {
                self.is_shut_down = true;
                self.documents.clear();
                Ok(Value::Null)
            }
            (Some(client), _) => requests::answer(method, params, &self.documents, client),
        }
    }

    /// A notification has no reply, so one that is unknown, malformed or untimely is dropped.
    fn notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let Some(client) = self.client.as_ref().filter(|_| !self.is_shut_down) else { return Ok(()) };
        match method.as_str() {
            DidOpenTextDocument::METHOD => {
                if let Ok(opened) = serde_json::from_value(params) {
                    let document = Document::open(opened, client.mode);
                    self.documents.insert(document.uri.as_str().to_owned(), document);
                }
            }
            DidChangeTextDocument::METHOD => {
                if let Ok(changed) = serde_json::from_value::<DidChangeTextDocumentParams>(params)
                    && let Some(document) = self.documents.get_mut(changed.text_document.uri.as_str())
                {
                    document.change(changed);
                }
            }
            DidCloseTextDocument::METHOD => {
                if let Ok(closed) = serde_json::from_value::<DidCloseTextDocumentParams>(params)
                    && let Some(document) = self.documents.remove(closed.text_document.uri.as_str())
                {
                    return publish(PublishDiagnosticsParams::new(document.uri, Vec::new(), None), &mut self.output);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn publish_diagnostics(&mut self) -> io::Result<()> {
        let Some(client) = &self.client else { return Ok(()) };
        for document in self.documents.values_mut().filter(|document| !document.is_published) {
            document.is_published = true;
            let found = surviving(|| diagnostics::of(document, client)).unwrap_or_default();
            publish(
                PublishDiagnosticsParams::new(document.uri.clone(), found, Some(document.version)),
                &mut self.output,
            )?;
        }
        Ok(())
    }
}

fn publish(diagnostics: PublishDiagnosticsParams, output: &mut impl Write) -> io::Result<()> {
    Message::from(Notification::new(PublishDiagnostics::METHOD.into(), diagnostics)).write(output)
}

/// A bug that one keystroke sets off should not end the session.
fn surviving<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
