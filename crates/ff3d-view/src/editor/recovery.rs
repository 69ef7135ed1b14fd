//! Keeps unsaved text outside the user's folder, so that it outlives the server.

use std::fs::{self, DirBuilder};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::{env, io};

use super::desk::Draft;

pub fn recall(file: &Path) -> Option<Draft> {
    serde_json::from_slice(&fs::read(place_for(file)?).ok()?).ok()
}

/// The page keeps a copy too, so a home folder that cannot be written stops nothing.
pub fn keep(file: &Path, draft: Option<&Draft>) {
    let Some(place) = place_for(file) else { return };
    let _ = draft.map_or_else(|| fs::remove_file(&place), |draft| write(&place, draft));
}

fn write(place: &Path, draft: &Draft) -> io::Result<()> {
    place.parent().map_or(Ok(()), |folder| DirBuilder::new().recursive(true).mode(0o700).create(folder))?;
    ff3d_files::write_whole(place, &serde_json::to_vec(draft)?)
}

fn place_for(file: &Path) -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let state = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    let mut place = state.join("ff3dc/unsaved").join(file.strip_prefix("/").ok()?).into_os_string();
    place.push(".json");
    Some(place.into())
}
