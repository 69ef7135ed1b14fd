//! The language server: its life cycle, and which function answers which message.

mod broken_text;
mod calls;
mod capabilities;
mod colors;
mod completion;
mod descriptions;
mod diagnostics;
mod document;
mod edits;
mod formatting;
mod names;
mod navigation;
mod positions;
mod rename;
mod requests;
mod transport;
mod uris;

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, Notification as _, PublishDiagnostics,
    ShowMessage,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{MessageType, PublishDiagnosticsParams, ShowMessageParams};
use serde_json::Value;

use self::capabilities::Client;
use self::document::Document;
use self::edits::Edit;
use self::requests::Refusal;
use self::transport::Incoming;
use self::uris::Spellings;

/// How often an idle server looks whether its editor is still there.
const PULSE: Duration = Duration::from_secs(1);

/// Serves one editor. Returns whether it asked for `shutdown` before it left.
pub fn serve(input: impl Read + Send + 'static, output: impl Write) -> io::Result<bool> {
    let incoming = transport::listen(input);
    let mut server = Server {
        output,
        client: None,
        is_shut_down: false,
        editor: None,
        documents: BTreeMap::new(),
        spellings: Spellings::default(),
    };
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
            Ok(Incoming::Unreadable { code, content }) => server.unreadable(code, &content)?,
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
    spellings: Spellings,
}

impl<W: Write> Server<W> {
    fn request(&mut self, Request { id, method, mut params }: Request) -> io::Result<()> {
        self.spellings.make_valid(&mut params);
        let response = match surviving(|| self.answer(&method, params)) {
            Some(Ok(mut result)) => {
                self.spellings.restore(&mut result);
                Response { id, response_result: Ok(result) }
            }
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
    fn notification(&mut self, Notification { method, mut params }: Notification) -> io::Result<()> {
        let Some(client) = self.client.as_ref().filter(|_| !self.is_shut_down) else { return Ok(()) };
        self.spellings.make_valid(&mut params);
        let item = &params["textDocument"];
        let Some(uri) = item["uri"].as_str() else { return Ok(()) };
        match method.as_str() {
            DidOpenTextDocument::METHOD => {
                if let Some(document) = Document::open(item, client.mode) {
                    self.documents.insert(uri.to_owned(), document);
                }
            }
            DidChangeTextDocument::METHOD => match (self.documents.get_mut(uri), Edit::list(&params["contentChanges"]))
            {
                (Some(document), Some(edits)) => document.change(item, &edits),
                _ => return self.lose_track(|document| document.uri.as_str() == uri),
            },
            DidCloseTextDocument::METHOD => {
                if let Some(document) = self.documents.remove(uri) {
                    return self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                        document.uri,
                        vec![],
                        None,
                    ));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn unreadable(&mut self, code: ErrorCode, content: &str) -> io::Result<()> {
        transport::refuse_unreadable(code, &mut self.output)?;
        self.lose_track(|_| content.contains("didChange"))
    }

    /// Edits that were worked out from the wrong text would damage the user's.
    fn lose_track(&mut self, is_concerned: impl Fn(&Document) -> bool) -> io::Result<()> {
        let mut is_news = false;
        for document in self.documents.values_mut().filter(|document| !document.is_stale && is_concerned(document)) {
            (document.is_stale, document.is_published, is_news) = (true, false, true);
        }
        if !is_news {
            return Ok(());
        }
        let message = "ff3dc could not read an edit, and has lost track of the file. Close it and open it again.";
        self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message: message.into() })
    }

    fn publish_diagnostics(&mut self) -> io::Result<()> {
        let Some(client) = &self.client else { return Ok(()) };
        let mut news = Vec::new();
        for document in self.documents.values_mut().filter(|document| !document.is_published) {
            document.is_published = true;
            let found = if document.is_stale { None } else { surviving(|| diagnostics::of(document, client)) };
            news.push(PublishDiagnosticsParams::new(document.uri.clone(), found.unwrap_or_default(), document.version));
        }
        news.into_iter().try_for_each(|params| self.notify::<PublishDiagnostics>(params))
    }

    fn notify<N: lsp_types::notification::Notification>(&mut self, params: N::Params) -> io::Result<()> {
        let mut notification = Notification::new(N::METHOD.into(), params);
        self.spellings.restore(&mut notification.params);
        Message::from(notification).write(&mut self.output)
    }
}

/// A bug that one keystroke sets off should not end the session.
fn surviving<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
