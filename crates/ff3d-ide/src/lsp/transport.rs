//! Reading messages. lsp-server's own `Connection` gives up at the first bad one, which JSON-RPC does not allow.

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

pub enum Incoming {
    Message(Message),
    /// A whole frame that holds no message. The next one may be fine.
    Unreadable(ErrorCode),
    /// There is no telling where the next frame starts.
    Broken(io::Error),
}

/// The channel closes when the input does.
pub fn listen(input: impl Read + Send + 'static) -> Receiver<Incoming> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(read) = Message::read(&mut input).transpose() {
            let incoming = read.map_or_else(classify, |message| Incoming::Message(with_valid_uri(message)));
            let is_last = matches!(incoming, Incoming::Broken(_));
            if sender.send(incoming).is_err() || is_last {
                break;
            }
        }
    });
    receiver
}

/// Some editors leave brackets or accents in a file's name unescaped, which lsp-types refuses.
fn with_valid_uri(mut message: Message) -> Message {
    if let Message::Request(Request { params, .. }) | Message::Notification(Notification { params, .. }) = &mut message
        && let Some(Value::String(uri)) = params.pointer_mut("/textDocument/uri")
    {
        let escape = |byte: u8| match byte.is_ascii_graphic() && !br#""<>[\]^`{|}"#.contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        *uri = uri.bytes().map(escape).collect();
    }
    message
}

/// lsp-server tells its errors apart only by their text.
fn classify(error: io::Error) -> Incoming {
    match error.to_string().strip_prefix("malformed LSP payload `Error(\"") {
        Some(cause) if cause.starts_with("data did not match") => Incoming::Unreadable(ErrorCode::InvalidRequest),
        Some(_) => Incoming::Unreadable(ErrorCode::ParseError),
        None => Incoming::Broken(error),
    }
}

/// The reply has a null `id`, which lsp-server's `Response` cannot hold.
pub fn refuse_unreadable(code: ErrorCode, output: &mut impl Write) -> io::Result<()> {
    let error = json!({ "code": code as i32, "message": "this is not a JSON-RPC message" });
    let reply = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{reply}", reply.len())?;
    output.flush()
}
