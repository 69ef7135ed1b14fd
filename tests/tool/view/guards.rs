//! Whom the server answers, and with what.

use std::net::{Ipv4Addr, TcpListener};

use super::saying;
use super::viewer::Viewer;
use crate::support::Sandbox;

#[test]
fn only_loopback_host_names_get_an_answer() {
    let sandbox = Sandbox::with(&saying("secret"));
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    for host in ["127.0.0.1", "localhost:8000", "LocalHost", "[::1]:8000", "[::1]"] {
        assert_eq!(viewer.request("GET /", &[&format!("Host: {host}")], "").status, 200, "{host}");
    }
    for host in
        ["other.example", "localhost.other.example", "127.0.0.1.other.example:80", "localhost:1@other.example", ""]
    {
        for path in ["/", "/events", "/scene.glb"] {
            assert_eq!(viewer.request(&format!("GET {path}"), &[&format!("Host: {host}")], "").status, 403, "{host}");
        }
    }
    assert_eq!(viewer.request("GET /", &[], "").status, 403);
}

#[test]
fn only_the_viewers_own_page_gets_an_answer() {
    let sandbox = Sandbox::with("param int n = 1; void main() { print(n); }");
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    viewer.until_it_has_printed("1");
    let set = |header: &str, value: u32| {
        let headers = [&viewer.host(), "Content-Type: application/json", header];
        viewer.request("POST /parameters", &headers, &format!(r#"{{"n": "{value}"}}"#)).status
    };
    let other_origins = ["Origin: http://other.example", "Origin: null", "Origin: http://127.0.0.1:1"];
    for header in other_origins.into_iter().chain(["Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site"]) {
        assert_eq!(set(header, 2), 403, "{header}");
        assert_eq!(viewer.request("GET /events", &[&viewer.host(), header], "").status, 403, "{header}");
    }
    assert_eq!(viewer.until(|_| true)["controls"][0]["value"], "1");
    assert_eq!(set(&format!("Origin: http://127.0.0.1:{}", viewer.port), 3), 200);
    viewer.until_it_has_printed("3");
}

#[test]
fn no_other_file_is_served() {
    let sandbox = Sandbox::with(&saying("ready"));
    sandbox.write("diary.txt", "private");
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    viewer.until_it_has_printed("ready");
    let absolute = sandbox.path("diary.txt").display().to_string();
    for path in ["/diary.txt", "/main.ff3d", "/../diary.txt", "/%2e%2e/diary.txt", "/main.js/../diary.txt", &absolute] {
        let response = viewer.get(path);
        assert_eq!((response.status, response.body.len()), (404, 0), "{path}");
    }
    for format in ["..%2Fdiary.txt", "..%2Fa.glb", "txt"] {
        assert_eq!(viewer.post(&format!("/download/{format}"), "").status, 400, "{format}");
    }
}

#[test]
fn the_page_may_load_nothing_from_elsewhere_and_carries_its_licences() {
    let sandbox = Sandbox::with(&saying("ready"));
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    assert!(viewer.get("/").head.contains("content-security-policy: default-src 'none'; script-src 'self';"));
    assert!(String::from_utf8(viewer.get("/licences.txt").body).unwrap().contains("three.js authors"));
}

#[test]
fn a_busy_port_gets_a_clear_message() {
    let taken = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = taken.local_addr().unwrap().port();
    let sandbox = Sandbox::with(&saying("never"));
    let output = sandbox.ff3dc(&format!("view main.ff3d --no-open --port {port}")).assert_status(2);
    output.assert_says(&format!("port {port} is already in use; choose another with --port"));
    assert_eq!(sandbox.files(), ["main.ff3d"]);
}

#[test]
fn mistakes_on_the_command_line_end_it_at_once() {
    let sandbox = Sandbox::with("param int depth = 1; void main() { }");
    sandbox.write("program.svg", saying("never"));
    for (arguments, status, words) in [
        ("missing.ff3d", 1, "cannot read missing.ff3d"),
        ("/dev/null", 1, "not an ordinary file"),
        ("main.ff3d -D dept=2", 2, "did you mean `depth`?"),
        ("main.ff3d -o nowhere/a.glb", 74, "nowhere"),
        ("program.svg -o program.svg", 2, "overwrite the source"),
    ] {
        sandbox.ff3dc(&format!("view --no-open --port 0 {arguments}")).assert_status(status).assert_says(words);
    }
}
