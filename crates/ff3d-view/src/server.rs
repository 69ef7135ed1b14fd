//! The routes. None of them takes a path, so no request can reach a file of its own choice.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::fs::File;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::Duration;
use std::{io, thread};

use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::http::header::{CONTENT_LENGTH, CONTENT_TYPE};
use axum::response::sse::{Event, Sse};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get, post};
use axum::serve::ListenerExt;
use axum::{Json, Router, middleware};
use futures_util::stream;
use tokio::task::spawn_blocking;
use tokio_util::io::ReaderStream;

use crate::download::{self, Kind};
use crate::editor;
use crate::guard::{Secret, demand_secret, guard};
use crate::job::{Job, JobError};
use crate::session::Session;

type Shared = State<Arc<Session>>;
pub type Answer = Result<Response, (StatusCode, String)>;

macro_rules! built {
    ($path:literal) => {
        include_str!(concat!(env!("OUT_DIR"), "/", $path))
    };
}

pub fn spawn(listener: TcpListener, session: Arc<Session>, secret: Option<Secret>) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    listener.set_nonblocking(true)?;
    let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
    // Small messages must not wait for company.
    let listener = listener.tap_io(|connection| drop(connection.set_nodelay(true)));
    let serve = move || runtime.block_on(async { axum::serve(listener, guarded(routes(session), secret)).await });
    thread::Builder::new().spawn(serve).map(drop)
}

fn guarded(mut routes: Router, secret: Option<Secret>) -> Router {
    if let Some(secret) = secret {
        routes = Router::new().fallback_service(routes).layer(middleware::from_fn_with_state(secret, demand_secret));
    }
    routes.layer(middleware::from_fn(guard))
}

fn routes(session: Arc<Session>) -> Router {
    let editing = session.desk.clone().map(|desk| editor::routes(session.clone(), desk));
    Router::new()
        .route("/", fixed("text/html; charset=utf-8", built!("src/index.html")))
        .route("/main.js", fixed("text/javascript; charset=utf-8", built!("bundle/main.js")))
        .route("/editor.js", fixed("text/javascript; charset=utf-8", built!("bundle/editor.js")))
        .route("/style.css", fixed("text/css; charset=utf-8", built!("bundle/style.css")))
        .route("/icon.svg", fixed("image/svg+xml", built!("src/icon.svg")))
        .route("/licences.txt", fixed("text/plain; charset=utf-8", built!("licences.txt")))
        .route("/events", get(events))
        .route("/scene.glb", get(scene))
        .route("/parameters", post(set_parameters))
        .route("/download/{format}", post(download))
        .route("/stop", post(async |State(session): Shared| blocking(move || session.stop()).await))
        .route("/run", post(async |State(session): Shared| blocking(move || session.source_saved()).await))
        .with_state(session)
        .merge(editing.unwrap_or_default())
}

fn fixed(content_type: &'static str, text: &'static str) -> MethodRouter<Arc<Session>> {
    get(async move || ([(CONTENT_TYPE, content_type)], text))
}

/// Sends the state now and after each change. A pause that grows with its size protects the page from a flood.
async fn events(State(session): Shared) -> impl IntoResponse {
    let mut states = session.state.subscribe();
    states.mark_changed();
    Sse::new(stream::unfold((states, Duration::ZERO), async |(mut states, pause)| {
        tokio::time::sleep(pause).await;
        states.changed().await.ok()?;
        let json = serde_json::to_string(&*states.borrow_and_update()).ok()?;
        let pause = Duration::from_micros(5_000 + (10 * json.len() as u64).min(200_000));
        Some((Ok::<_, Infallible>(Event::default().retry(Duration::from_secs(1)).data(json)), (states, pause)))
    }))
}

async fn scene(State(session): Shared) -> Answer {
    let scene = session.state.borrow().scene.clone().ok_or((StatusCode::NOT_FOUND, "there is no scene yet".into()))?;
    send(File::open(&scene.path).map_err(JobError::from))
}

async fn set_parameters(State(session): Shared, Json(values): Json<BTreeMap<String, String>>) -> Answer {
    blocking(move || session.set_parameters(values)).await?.map_err(|problem| (StatusCode::BAD_REQUEST, problem))?;
    Ok(StatusCode::OK.into_response())
}

async fn download(State(session): Shared, Path(format): Path<Kind>) -> Answer {
    let scene = session.state.borrow().scene.clone().filter(|scene| !scene.is_partial);
    let scene = scene.ok_or((StatusCode::CONFLICT, "the program has not run to its end".into()))?;
    let job = Job::new();
    let _until_the_page_leaves = CancelOnDrop(job.clone());
    send(blocking(move || download::make(&job, &scene.made_by, &session.project.stem, format)).await?)
}

fn send(file: Result<File, JobError>) -> Answer {
    let with_length = file.and_then(|file| Ok((file.metadata()?.len(), file)));
    let (length, file) = with_length.map_err(|error| match error {
        JobError::Cancelled => (StatusCode::SERVICE_UNAVAILABLE, "the viewer is stopping".into()),
        JobError::Failed(fault) => (StatusCode::INTERNAL_SERVER_ERROR, fault.message),
    })?;
    let body = Body::from_stream(ReaderStream::with_capacity(tokio::fs::File::from_std(file), 1 << 20));
    Ok(([(CONTENT_TYPE, "application/octet-stream".to_owned()), (CONTENT_LENGTH, length.to_string())], body)
        .into_response())
}

pub async fn blocking<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, (StatusCode, String)> {
    spawn_blocking(work).await.map_err(|error| (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))
}

struct CancelOnDrop(Job);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
