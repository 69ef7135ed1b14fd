//! A running `ff3dc view`, and just enough of a client to talk to it.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::{FF3DC, Sandbox, run};

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Viewer {
    child: Child,
    pub port: u16,
    /// What an editor's paths start with.
    pub secret: String,
}

pub struct Response {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

impl Viewer {
    pub fn start(sandbox: &Sandbox, arguments: &str) -> Viewer {
        // Tests that run in the background inherit an ignored Ctrl-C, which ff3dc would honour.
        let command = ["--default-signal", FF3DC, "view", "--no-open"];
        Viewer::spawn(sandbox.command("env").args(command).args(arguments.split_whitespace()))
    }

    pub fn spawn(command: &mut Command) -> Viewer {
        let mut child = command.arg("--port=0").stderr(Stdio::piped()).spawn().unwrap();
        let greeting = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
        let (port, rest) =
            greeting.split_once("http://127.0.0.1:").and_then(|(_, rest)| rest.split_once('/')).expect(&greeting);
        let secret = format!("/{rest}").trim_end_matches('/').to_owned();
        Viewer { child, port: port.parse().unwrap(), secret }
    }

    pub fn host(&self) -> String {
        format!("Host: 127.0.0.1:{}", self.port)
    }

    pub fn get(&self, path: &str) -> Response {
        self.request(&format!("GET {}{path}", self.secret), &[&self.host()], "")
    }

    pub fn post(&self, path: &str, json: &str) -> Response {
        self.request(&format!("POST {}{path}", self.secret), &[&self.host(), "Content-Type: application/json"], json)
    }

    pub fn request(&self, start: &str, headers: &[&str], body: &str) -> Response {
        let mut bytes = Vec::new();
        self.send(start, headers, body).read_to_end(&mut bytes).unwrap();
        let end = bytes.windows(4).position(|window| window == b"\r\n\r\n").unwrap();
        let head = String::from_utf8(bytes[..end].to_vec()).unwrap();
        Response { status: head.split(' ').nth(1).unwrap().parse().unwrap(), head, body: bytes.split_off(end + 4) }
    }

    /// HTTP/1.0 gets its answer in one piece.
    fn send(&self, start: &str, headers: &[&str], body: &str) -> TcpStream {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let headers: String = headers.iter().map(|header| format!("{header}\r\n")).collect();
        let request = format!("{start} HTTP/1.0\r\n{headers}Content-Length: {}\r\n\r\n{body}", body.len());
        stream.write_all(request.as_bytes()).unwrap();
        stream
    }

    /// Follows the states that the page would get, until one satisfies `is_wanted`.
    #[track_caller]
    pub fn until(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let (started, mut state) = (Instant::now(), Value::Null);
        let lines = BufReader::new(self.send(&format!("GET {}/events", self.secret), &[&self.host()], ""))
            .lines()
            .map_while(Result::ok);
        for line in lines.take_while(|_| started.elapsed() < PATIENCE) {
            if let Some(json) = line.strip_prefix("data: ") {
                state = serde_json::from_str(json).unwrap();
                if is_wanted(&state) {
                    return state;
                }
            }
        }
        panic!("the wanted state never came; the last was {:.3000}", state.to_string());
    }

    /// Waits for the end of a run whose first printed line is this one.
    #[track_caller]
    pub fn until_it_has_printed(&self, line: &str) -> Value {
        self.until(|state| state["phase"] == "idle" && state["printed"]["first"][0] == line)
    }

    pub fn children(&self) -> Vec<u32> {
        let processes =
            fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        processes.filter(|&process| parent_of_living(process) == Some(self.child.id())).collect()
    }

    pub fn end_with(&mut self, signal: &str) -> ExitStatus {
        run(Command::new("bash").args(["-c", &format!("kill -{signal} {}", self.child.id())])).assert_status(0);
        self.child.wait().unwrap()
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        if self.child.try_wait().unwrap().is_none() {
            self.end_with("TERM");
        }
    }
}

pub fn is_alive(process: u32) -> bool {
    parent_of_living(process).is_some()
}

fn parent_of_living(process: u32) -> Option<u32> {
    let status = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let mut fields = status.rsplit_once(") ")?.1.split(' ');
    fields.next().filter(|state| !["Z", "X"].contains(state))?;
    fields.next()?.parse().ok()
}

#[track_caller]
pub fn eventually(is_so: impl Fn() -> bool) {
    let started = Instant::now();
    while !is_so() {
        assert!(started.elapsed() < PATIENCE, "it never came true");
        std::thread::sleep(Duration::from_millis(10));
    }
}
