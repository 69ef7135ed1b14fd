//! Decodes the files that a program loads, and remembers the results: an editor checks at every keystroke.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use ff3d_assets::{Error, MOST_FILE_BYTES, Omission};
use ff3d_hir::AssetKind;
use ff3d_source::{Loader, Version};

/// What one program may load, decoded. It is also all that is remembered.
pub(crate) const MOST_BYTES: usize = 1 << 30;

#[derive(Clone)]
pub(crate) struct Decoded {
    pub bytes: Arc<[u8]>,
    pub omissions: Vec<Omission>,
}

#[derive(Clone)]
pub(crate) enum Refusal {
    Unreadable(String),
    Undecodable(Error),
}

pub(crate) type Outcome = Result<Decoded, Refusal>;

struct Memory {
    identity: PathBuf,
    kind: AssetKind,
    version: Version,
    outcome: Outcome,
}

/// The one that was used last comes last.
static MEMORIES: Mutex<Vec<Memory>> = Mutex::new(Vec::new());

pub(crate) fn load(loader: &dyn Loader, path: &Path, kind: AssetKind) -> Outcome {
    let Some(version) = loader.version(path) else { return decode(loader, path, kind) };
    if version.bytes > MOST_FILE_BYTES {
        return Err(Refusal::Undecodable(Error::TooManyBytes));
    }
    let (identity, mut memories) = (loader.identify(path), MEMORIES.lock().unwrap_or_else(PoisonError::into_inner));
    let known = memories.iter().position(|memory| memory.identity == identity && memory.kind == kind);
    let current = known.map(|index| memories.remove(index)).filter(|memory| memory.version == version);
    let outcome = current.map_or_else(|| decode(loader, path, kind), |memory| memory.outcome);
    // What stopped the reading may pass.
    if !matches!(outcome, Err(Refusal::Unreadable(_))) {
        memories.push(Memory { identity, kind, version, outcome: outcome.clone() });
    }
    while memories.iter().flat_map(|memory| &memory.outcome).map(|decoded| decoded.bytes.len()).sum::<usize>()
        > MOST_BYTES
    {
        memories.remove(0);
    }
    outcome
}

fn decode(loader: &dyn Loader, path: &Path, kind: AssetKind) -> Outcome {
    let file = loader.read(path, MOST_FILE_BYTES as usize).map_err(Refusal::Unreadable)?;
    let decoded = match kind {
        AssetKind::Image => ff3d_assets::decode_image(&file),
        AssetKind::Outlines => ff3d_assets::decode_outlines(&file),
        AssetKind::Mesh => ff3d_assets::decode_mesh(&file),
    };
    let ff3d_assets::Asset { bytes, omissions } = decoded.map_err(Refusal::Undecodable)?;
    Ok(Decoded { bytes: bytes.into(), omissions })
}
