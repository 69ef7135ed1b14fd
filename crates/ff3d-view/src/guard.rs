//! Keeps other web sites away from the server, and other users away from the editor.

use std::fs::File;
use std::io::{self, Read};
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const POLICY: &str = "default-src 'none'; script-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; \
    form-action 'none'; frame-ancestors 'none'; style-src 'self'";

const HEADERS: [(&str, &str); 5] = [
    ("content-security-policy", POLICY),
    ("referrer-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
];

pub async fn guard(request: Request, next: Next) -> Response {
    let mut response = match refusal(request.headers()) {
        Some(reason) => (StatusCode::FORBIDDEN, reason).into_response(),
        None => next.run(request).await,
    };
    for (name, value) in HEADERS {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}

/// The first part of every path of an editor. A cookie would be sent to the other ports of this machine too.
#[derive(Clone)]
pub struct Secret(pub Arc<str>);

impl Secret {
    pub fn new() -> io::Result<Secret> {
        let mut bytes = [0; 16];
        File::open("/dev/urandom")?.read_exact(&mut bytes)?;
        Ok(Secret(format!("{:032x}", u128::from_ne_bytes(bytes)).into()))
    }

    /// What comes after it in a path. The time that this takes tells nothing of how close a guess was.
    fn strip_from<'a>(&self, path: &'a str) -> Option<&'a str> {
        let (guess, rest) = path.strip_prefix('/')?.split_at_checked(self.0.len())?;
        let difference = guess.bytes().zip(self.0.bytes()).fold(0, |difference, (a, b)| difference | (a ^ b));
        (difference == 0 && rest.starts_with('/')).then_some(rest)
    }
}

/// Passes a request on without its secret.
pub async fn demand_secret(State(secret): State<Secret>, mut request: Request, next: Next) -> Response {
    let Some(rest) = secret.strip_from(request.uri().path()).and_then(|rest| rest.parse().ok()) else {
        return (StatusCode::FORBIDDEN, "Open the whole address that ff3dc edit printed when it last started.\n")
            .into_response();
    };
    *request.uri_mut() = rest;
    let mut response = next.run(request).await;
    // CodeMirror adds a style sheet of its own, and the browser styles text as it is edited.
    let policy =
        format!("{POLICY} 'nonce-{}'; style-src-attr 'unsafe-inline'", secret.0).parse().expect("it is plain text");
    response.headers_mut().insert("content-security-policy", policy);
    response
}

fn refusal(headers: &HeaderMap) -> Option<&'static str> {
    // A site can point its own name at 127.0.0.1, but the browser still sends that name.
    let Some(host) = headers.get("host").and_then(|host| host.to_str().ok()).filter(|host| is_loopback(host)) else {
        return Some("ff3dc answers only to 127.0.0.1 and localhost.\n");
    };
    let is_own_origin = headers.get_all("origin").iter().all(|origin| *origin == format!("http://{host}"));
    let is_own_site = headers.get_all("sec-fetch-site").iter().all(|site| site == "same-origin" || site == "none");
    let refusal = "ff3dc answers only to its own page. To open that, paste its address into the address bar.\n";
    (!is_own_origin || !is_own_site).then_some(refusal)
}

/// Any port will do, since a tunnel may forward another one here.
fn is_loopback(host: &str) -> bool {
    let name = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map_or(host, |(name, _)| name);
    ["127.0.0.1", "localhost", "[::1]"].iter().any(|loopback| name.eq_ignore_ascii_case(loopback))
}
