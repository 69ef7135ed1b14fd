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
mod file;
mod formatting;
mod importers;
mod names;
mod navigation;
mod positions;
mod program;
mod rename;
mod requests;
mod semantic_tokens;
mod transport;
mod uris;
mod usages;
mod view;
mod workspace;

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWorkspaceFolders, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument,
    Exit, Notification as _, PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{MessageType, PublishDiagnosticsParams, ShowMessageParams};
use serde_json::Value;

use self::document::Document;
use self::edits::Edit;
use self::requests::Refusal;
use self::transport::Incoming;
use self::uris::Spellings;
use self::workspace::Workspace;

/// How often an idle server looks whether its editor is still there, and whether an imported file has changed.
const PULSE: Duration = Duration::from_secs(1);

/// Serves one editor. Returns whether it asked for `shutdown` before it left.
pub fn serve(input: impl Read + Send + 'static, output: impl Write) -> io::Result<bool> {
    let incoming = transport::listen(input);
    let mut server = Server {
        output,
        workspace: None,
        is_shut_down: false,
        editor: None,
        published: BTreeMap::new(),
        published_changes: 0,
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

/// How the server names a file.
pub fn uri_of(absolute: &std::path::Path) -> String {
    uris::from_path(absolute).as_str().to_owned()
}

struct Server<W> {
    output: W,
    /// Known once `initialize` has come.
    workspace: Option<Workspace>,
    is_shut_down: bool,
    /// The editor's entry in `/proc`, if this process can see one.
    editor: Option<PathBuf>,
    /// What the editor shows, by URI. `None` after an edit, which is answered even if the diagnostics stay the same.
    published: BTreeMap<String, Option<PublishDiagnosticsParams>>,
    /// The workspace's count of changes at that time.
    published_changes: u64,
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
        match (&mut self.workspace, method) {
            _ if self.is_shut_down => Err(Refusal(ErrorCode::InvalidRequest, "the server has shut down".into())),
            (None, Initialize::METHOD) => {
                let process = params["processId"].as_u64().map(|id| PathBuf::from(format!("/proc/{id}")));
                self.editor = process.filter(|process| process.exists());
                Ok(self.workspace.insert(Workspace::new(&params)).client.initialize_result())
            }
            (None, _) => Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first".into())),
            (_, Initialize::METHOD) => Err(Refusal(ErrorCode::InvalidRequest, "`initialize` comes only once".into())),
            (_, Shutdown::METHOD) => {
                self.is_shut_down = true;
                self.workspace = None;
                Ok(Value::Null)
            }
            (Some(workspace), _) => requests::answer(method, params, workspace),
        }
    }

    /// A notification has no reply, so one that is unknown, malformed or untimely is dropped.
    fn notification(&mut self, Notification { method, mut params }: Notification) -> io::Result<()> {
        let Some(workspace) = &mut self.workspace else { return Ok(()) };
        self.spellings.make_valid(&mut params);
        let item = &params["textDocument"];
        let uri = item["uri"].as_str().unwrap_or_default();
        match method.as_str() {
            DidChangeTextDocument::METHOD => {
                let Some(edits) = Edit::list(&params["contentChanges"]) else {
                    return self.lose_track(|document| document.uri.as_str() == uri);
                };
                let Some(mut document) = workspace.remove(uri) else { return Ok(()) };
                document.change(item, &edits);
                workspace.insert(document);
                self.published.insert(uri.to_owned(), None);
                return Ok(());
            }
            DidOpenTextDocument::METHOD => {
                let Some(document) = Document::open(item) else { return Ok(()) };
                workspace.insert(document);
                self.published.insert(uri.to_owned(), None);
            }
            DidCloseTextDocument::METHOD => _ = workspace.remove(uri),
            DidChangeWorkspaceFolders::METHOD => workspace.change_folders(&params["event"]),
            DidSaveTextDocument::METHOD => {}
            _ => return Ok(()),
        }
        workspace.forget_survey();
        Ok(())
    }

    fn unreadable(&mut self, code: ErrorCode, content: &str) -> io::Result<()> {
        transport::refuse_unreadable(code, &mut self.output)?;
        self.lose_track(|_| content.contains("didChange"))
    }

    /// Edits that were worked out from the wrong text would damage the user's.
    fn lose_track(&mut self, is_concerned: impl Fn(&Document) -> bool) -> io::Result<()> {
        let Some(workspace) = &mut self.workspace else { return Ok(()) };
        let lost = workspace.documents().filter(|document| !document.is_stale && is_concerned(document));
        let lost: Vec<_> = lost.map(|document| document.uri.as_str().to_owned()).collect();
        if lost.is_empty() {
            return Ok(());
        }
        for uri in lost {
            if let Some(document) = workspace.remove(&uri) {
                workspace.insert(Document { is_stale: true, ..document });
            }
            self.published.insert(uri, None);
        }
        let message = "ff3dc could not read an edit, and has lost track of the file. Close it and open it again.";
        self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message: message.into() })
    }

    fn publish_diagnostics(&mut self) -> io::Result<()> {
        let Some(workspace) = &mut self.workspace else { return Ok(()) };
        workspace.refresh();
        if std::mem::replace(&mut self.published_changes, workspace.changes) == workspace.changes {
            return Ok(());
        }
        let current = surviving(|| diagnostics::of(workspace)).unwrap_or_default();
        let mut earlier = std::mem::take(&mut self.published);
        // An editor may take two spellings of a URI for one file, so clearing comes first.
        for uri in earlier.keys().filter(|&uri| !current.contains_key(uri)).filter_map(|uri| uri.parse().ok()) {
            self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None))?;
        }
        for (uri, params) in current {
            if earlier.remove(&uri).flatten().as_ref() != Some(&params) {
                self.notify::<PublishDiagnostics>(params.clone())?;
            }
            self.published.insert(uri, Some(params));
        }
        Ok(())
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
