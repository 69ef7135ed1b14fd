//! Reading messages. lsp-server's own reader gives up at the first bad one, which JSON-RPC does not allow.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message};
use serde_json::json;

use super::broken_text;

pub enum Incoming {
    Message(Message),
    /// A whole frame that holds no message. The next one may be fine.
    Unreadable {
        code: ErrorCode,
        content: String,
    },
    /// There is no telling where the next frame starts.
    Broken(io::Error),
}

/// The channel closes when the input does.
pub fn listen(input: impl Read + Send + 'static) -> Receiver<Incoming> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(frame) = read_frame(&mut input).transpose() {
            let incoming = frame.map_or_else(Incoming::Broken, |content| parse(&content));
            let is_last = matches!(incoming, Incoming::Broken(_));
            if sender.send(incoming).is_err() || is_last {
                break;
            }
        }
    });
    receiver
}

fn read_frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        if line == b"\r\n" {
            break;
        }
        let line = String::from_utf8_lossy(&line);
        let (name, value) = line.split_once(':').ok_or_else(|| io::Error::other("a header is malformed"))?;
        if name.eq_ignore_ascii_case("Content-Length") {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let length = length.ok_or_else(|| io::Error::other("a message has no Content-Length"))?;
    let mut content = Vec::new();
    if input.take(length).read_to_end(&mut content)? as u64 != length {
        return Err(io::Error::other("a message was cut short"));
    }
    Ok(Some(content))
}

fn parse(content: &[u8]) -> Incoming {
    let content = broken_text::mend_json(content);
    match serde_json::from_str(&content) {
        Ok(message) => Incoming::Message(message),
        Err(error) if error.is_data() => Incoming::Unreadable { code: ErrorCode::InvalidRequest, content },
        Err(_) => Incoming::Unreadable { code: ErrorCode::ParseError, content },
    }
}

/// The reply has a null `id`, which lsp-server's `Response` cannot hold.
pub fn refuse_unreadable(code: ErrorCode, output: &mut impl Write) -> io::Result<()> {
    let error = json!({ "code": code as i32, "message": "this is not a JSON-RPC message" });
    let reply = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{reply}", reply.len())?;
    output.flush()
}
