//! Carries messages between a page and a language server of its own.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, ChildStdout, Stdio};
use std::sync::mpsc;
use std::thread;

use axum::extract::ws::{Message, WebSocket};
use futures_util::{SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};

use super::Desk;

const INVALID_PARAMS: i32 = -32602;

/// The server ends when its input does, so it outlives neither the page nor this process.
pub async fn converse(socket: WebSocket, desk: &Desk) {
    let (to_page, mut for_page) = unbounded_channel::<String>();
    let Ok(to_server) = start(desk, to_page.clone()) else { return };
    let (mut outgoing, mut incoming) = socket.split();
    let sending = tokio::spawn(async move {
        while let Some(text) = for_page.recv().await {
            _ = outgoing.send(Message::text(text)).await;
        }
    });
    while let Some(Ok(message)) = incoming.next().await {
        let Some(message) = message.to_text().ok().and_then(|text| serde_json::from_str(text).ok()) else { continue };
        match admit(message, desk) {
            Ok(message) if to_server.send(message.to_string()).is_err() => break,
            Err(Some(refusal)) => _ = to_page.send(refusal.to_string()),
            _ => {}
        }
    }
    sending.abort();
}

/// Keeps the server to this program's files. A request that is refused has an answer.
fn admit(mut message: Value, desk: &Desk) -> Result<Value, Option<Value>> {
    let uri = message["params"]["textDocument"]["uri"].as_str();
    match message["method"].as_str().unwrap_or_default() {
        "initialize" => {
            let options = json!({ "strict": desk.language_server.is_strict, "importsOnlyFf3d": true });
            message["params"] =
                json!({ "capabilities": message["params"]["capabilities"], "initializationOptions": options });
        }
        "initialized" | "textDocument/didClose" => {}
        _ if uri.is_some_and(|uri| desk.has_uri(uri)) => {}
        _ => {
            let error = json!({ "code": INVALID_PARAMS, "message": "that is not a file of this program" });
            return Err(message.get("id").map(|id| json!({ "jsonrpc": "2.0", "id": id, "error": error })));
        }
    }
    Ok(message)
}

fn start(desk: &Desk, to_page: UnboundedSender<String>) -> io::Result<mpsc::Sender<String>> {
    let mut command = (desk.language_server.command)();
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).process_group(0).spawn()?;
    let (mut input, output) = (server.stdin.take().expect("it is piped"), server.stdout.take().expect("it is piped"));
    let (to_server, for_server) = mpsc::channel::<String>();
    let mut write =
        move |text: String| input.write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes());
    thread::Builder::new().spawn(move || for_server.into_iter().try_for_each(&mut write))?;
    thread::Builder::new().spawn(move || listen(server, output, &to_page))?;
    Ok(to_server)
}

fn listen(mut server: Child, output: ChildStdout, to_page: &UnboundedSender<String>) {
    let mut output = BufReader::new(output);
    while let Some(text) = read_message(&mut output) {
        _ = to_page.send(text);
    }
    _ = server.wait();
}

/// Our server writes one header.
fn read_message(output: &mut impl BufRead) -> Option<String> {
    let (mut header, mut text) = (String::new(), String::new());
    output.read_line(&mut header).and_then(|_| output.read_line(&mut header)).ok()?;
    let length = header.strip_prefix("Content-Length:")?.trim().parse().ok()?;
    output.take(length).read_to_string(&mut text).ok().map(|_| text)
}
