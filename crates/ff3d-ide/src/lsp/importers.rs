//! Which files import which, open or not.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use ff3d_source::{Disk, FileId, Loader};
use ff3d_syntax::Mode;
use ff3d_syntax::ast::{self, View};

use super::document::Document;

/// An editor may have been opened on a whole disk.
pub const MOST_ENTRIES: usize = 200_000;

/// The `import`s of one file.
pub struct Imports {
    pub path: PathBuf,
    pub identity: PathBuf,
    /// Their identities.
    targets: Vec<PathBuf>,
}

/// The saved files that may import an open one.
pub struct Survey {
    pub files: Vec<Imports>,
    /// False if the folders hold too much to search.
    pub is_whole: bool,
}

impl Imports {
    pub fn of(path: &Path, text: &str) -> Imports {
        let mut targets = Vec::new();
        if path.is_absolute() && text.contains("import") {
            let root = ff3d_syntax::parse(FileId::MAIN, text, Mode::Extended).root();
            let written = root.children().filter_map(|item| ast::Import::cast(item)?.path()?.string());
            targets.extend(written.map(|written| Disk.identify(&Disk.resolve(path, &written))));
        }
        Imports { path: path.to_owned(), identity: Disk.identify(path), targets }
    }
}

impl Survey {
    /// Covers all that is under `folders`, each document's own folder and the one above it, and what those import.
    pub fn of<'a>(folders: &[PathBuf], documents: impl Iterator<Item = &'a Document>) -> Survey {
        let (mut paths, is_whole) = sources_under(folders);
        let mut nearby = HashSet::new();
        for document in documents.filter(|document| document.path.is_absolute() && document.is_firefly3d()) {
            nearby.extend(document.path.ancestors().skip(1).take(2));
            paths.extend(Imports::of(&document.path, document.text.as_str()).targets);
        }
        paths.extend(nearby.into_iter().flat_map(entries).map(|entry| entry.path()).filter(|path| is_source(path)));
        let (mut files, mut seen) = (Vec::new(), HashSet::new());
        while let Some(path) = paths.pop_front() {
            if seen.insert(Disk.identify(&path))
                && let Ok(text) = Disk.read_text(&path)
            {
                let imports = Imports::of(&path, &text);
                paths.extend(imports.targets.iter().cloned());
                files.push(imports);
            }
        }
        Survey { files, is_whole }
    }
}

/// Those of `files` that import this one, directly or not, nearest first.
pub fn of<'a>(identity: &Path, files: impl Iterator<Item = &'a Imports>) -> Vec<&'a Imports> {
    let mut by_target: HashMap<&Path, Vec<&Imports>> = HashMap::new();
    for file in files {
        for target in &file.targets {
            by_target.entry(target).or_default().push(file);
        }
    }
    let (mut found, mut seen, mut waiting) = (Vec::new(), HashSet::from([identity]), VecDeque::from([identity]));
    while let Some(target) = waiting.pop_front() {
        for &file in by_target.get(target).into_iter().flatten().filter(|file| seen.insert(&file.identity)) {
            waiting.push_back(&file.identity);
            found.push(file);
        }
    }
    found
}

/// Also says whether that is all of them. Links to folders are not followed.
fn sources_under(folders: &[PathBuf]) -> (VecDeque<PathBuf>, bool) {
    let (mut found, mut waiting, mut count) = (VecDeque::new(), VecDeque::from(folders.to_vec()), 0);
    while let Some(folder) = waiting.pop_front() {
        for entry in entries(&folder) {
            count += 1;
            match entry.path() {
                _ if count > MOST_ENTRIES => return (found, false),
                path if entry.file_type().is_ok_and(|kind| kind.is_dir()) => waiting.push_back(path),
                path => found.extend(is_source(&path).then_some(path)),
            }
        }
    }
    (found, true)
}

/// Without the hidden ones.
pub fn entries(folder: &Path) -> impl Iterator<Item = fs::DirEntry> + use<> {
    let all = fs::read_dir(folder).into_iter().flatten().flatten();
    all.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
}

pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ff3d"))
}
