//! Keeps other web sites away from the server.

use axum::extract::Request;
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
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
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn refusal(headers: &HeaderMap) -> Option<&'static str> {
    // A site can point its own name at 127.0.0.1, but the browser still sends that name.
    let Some(host) = headers.get("host").and_then(|host| host.to_str().ok()).filter(|host| is_loopback(host)) else {
        return Some("ff3dc view answers only to 127.0.0.1 and localhost.\n");
    };
    let is_own_origin = headers.get_all("origin").iter().all(|origin| *origin == format!("http://{host}"));
    let is_own_site = headers.get_all("sec-fetch-site").iter().all(|site| site == "same-origin" || site == "none");
    let refusal = "ff3dc view answers only to its own page. To open that, paste its address into the address bar.\n";
    (!is_own_origin || !is_own_site).then_some(refusal)
}

/// Any port will do, since a tunnel may forward another one here.
fn is_loopback(host: &str) -> bool {
    let name = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map_or(host, |(name, _)| name);
    ["127.0.0.1", "localhost", "[::1]"].iter().any(|loopback| name.eq_ignore_ascii_case(loopback))
}
