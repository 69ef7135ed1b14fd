//! The routes that only `edit` has.

use std::sync::Arc;

use axum::extract::{DefaultBodyLimit, Path, State, WebSocketUpgrade};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use ff3d_source::MAX_SOURCE_BYTES;
use serde::Deserialize;
use serde_json::json;

use super::desk::{Desk, Draft};
use super::language;
use super::saving::SaveError;
use super::starters::EXAMPLES;
use crate::server::{Answer, blocking};
use crate::session::Session;

type Shared = State<(Arc<Session>, Arc<Desk>)>;

#[derive(Deserialize)]
struct Edited {
    name: String,
    #[serde(flatten)]
    draft: Draft,
}

pub fn routes(session: Arc<Session>, desk: Arc<Desk>) -> Router {
    Router::new()
        .route("/files", get(files))
        .route("/draft", post(async |shared, edited| change(shared, edited, Desk::set_draft).await))
        .route("/save", post(async |shared, edited| change(shared, edited, Desk::save).await))
        .route("/language", get(converse))
        .route("/examples", get(async || Json(EXAMPLES)))
        .route("/examples/{name}", get(picture))
        // A text and its base, with room for JSON's escapes.
        .layer(DefaultBodyLimit::max(4 * MAX_SOURCE_BYTES))
        .with_state((session, desk))
}

async fn files(State((_, desk)): Shared) -> Answer {
    let (revision, files) = blocking(move || desk.sheets()).await?;
    Ok(Json(json!({ "revision": revision, "files": files })).into_response())
}

async fn change(
    State((session, desk)): Shared,
    Json(Edited { name, draft }): Json<Edited>,
    change: fn(&Desk, &str, Draft) -> Result<u64, SaveError>,
) -> Answer {
    let work = move || {
        let outcome = change(&desk, &name, draft);
        if !matches!(outcome, Err(SaveError::NoSuchFile)) {
            session.source_saved();
        }
        outcome
    };
    let revision = blocking(work).await?.map_err(|error| match error {
        SaveError::NoSuchFile => (StatusCode::NOT_FOUND, "that is not a file of this program".into()),
        SaveError::ChangedOnDisk => (StatusCode::CONFLICT, "it has changed on the disk".into()),
        SaveError::Failed(cause) => (StatusCode::INTERNAL_SERVER_ERROR, cause),
    })?;
    Ok(Json(json!({ "revision": revision })).into_response())
}

async fn converse(State((_, desk)): Shared, upgrade: WebSocketUpgrade) -> Response {
    upgrade.max_frame_size(4 * MAX_SOURCE_BYTES).on_upgrade(async move |socket| language::converse(socket, &desk).await)
}

async fn picture(Path(name): Path<String>) -> Result<impl IntoResponse, StatusCode> {
    let example = EXAMPLES.iter().find(|example| example.name == name).ok_or(StatusCode::NOT_FOUND)?;
    Ok(([(CONTENT_TYPE, "image/jpeg")], example.picture))
}
