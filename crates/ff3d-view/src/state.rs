//! Everything that the page shows. `page/src/state.ts` has the same shapes.

use std::path::PathBuf;
use std::sync::Arc;

use ff3d_files::TempFolder;
use serde::Serialize;

use crate::parameters::Control;
use crate::problem::Problem;
use crate::program::Invocation;
use crate::transcript::Transcript;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct State {
    /// Differs from one viewer to the next, so that a tab left open can start afresh.
    pub viewer: String,
    pub file: String,
    pub stem: String,
    /// Counts the changes to an editor's files. `None` if there is no editor.
    pub revision: Option<u64>,
    pub phase: Phase,
    /// Counts the pieces of work that are over, however they ended.
    pub finished: u64,
    pub compile_problems: Vec<Problem>,
    pub run_problems: Vec<Problem>,
    pub controls: Vec<Control>,
    pub printed: Transcript,
    /// The latest scene, which stays while later work fails.
    pub scene: Option<Arc<Scene>>,
    /// `None` if the scene was made without building again.
    pub build_milliseconds: Option<u128>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    #[default]
    Building,
    Running,
    Idle,
    Stopped,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Scene {
    pub id: u64,
    /// The drawing up to a run-time error.
    pub is_partial: bool,
    /// As in "12 segments, 1 solid". A partial scene has none.
    pub counts: Option<String>,
    pub run_milliseconds: u128,
    #[serde(skip)]
    pub path: PathBuf,
    /// The way to make the same drawing in another format.
    #[serde(skip)]
    pub made_by: Invocation,
    #[serde(skip)]
    pub _folder: TempFolder,
}
