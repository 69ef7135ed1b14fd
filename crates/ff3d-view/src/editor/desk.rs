//! The source files of the program, saved and unsaved. A request can only name one that is here already.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use ff3d_source::{Disk, Loader, Sources};
use serde::{Deserialize, Serialize};

use super::saving::{self, SaveError};
use super::{LanguageServer, recovery, starters};
use crate::job::lock;
use crate::watch::Watcher;

pub struct Desk {
    pub language_server: LanguageServer,
    watcher: Watcher,
    /// The main file's, in which new files may be made.
    folder: PathBuf,
    /// The main file comes first.
    sheets: Mutex<Vec<Sheet>>,
    /// Counts the changes to them.
    revision: AtomicU64,
}

/// Every text here has line feeds alone. `page/src/editor/sheet.ts` has the same shape.
#[derive(Clone, Serialize)]
pub struct Sheet {
    /// As messages name it.
    name: String,
    uri: String,
    #[serde(skip)]
    path: PathBuf,
    #[serde(skip)]
    identity: PathBuf,
    saved: Option<String>,
    draft: Option<Draft>,
    /// What it holds until it is saved or edited.
    blank: &'static str,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub text: String,
    /// What was on the disk when the edits began. If that has changed since, the user must choose.
    pub base: Option<String>,
}

impl Desk {
    pub fn new(main: &Path, language: &str, language_server: LanguageServer, watcher: Watcher) -> Desk {
        let sheet = Sheet { blank: starters::for_language(language), ..Sheet::open(main, language_server) };
        let folder = sheet.identity.parent().unwrap_or(&sheet.identity).to_owned();
        Desk { language_server, watcher, folder, sheets: Mutex::new(vec![sheet]), revision: AtomicU64::new(0) }
    }

    pub fn revision(&self) -> u64 {
        self.revision.load(Ordering::Relaxed)
    }

    /// With the revision that they have.
    pub fn sheets(&self) -> (u64, Vec<Sheet>) {
        let sheets = lock(&self.sheets);
        (self.revision(), sheets.clone())
    }

    pub fn has_uri(&self, uri: &str) -> bool {
        lock(&self.sheets).iter().any(|sheet| sheet.uri == uri)
    }

    /// Gives the new revision.
    pub fn set_draft(&self, name: &str, draft: Draft) -> Result<u64, SaveError> {
        self.change(name, |sheet| {
            sheet.set_draft(Some(draft));
            Ok(())
        })
    }

    pub fn save(&self, name: &str, draft: Draft) -> Result<u64, SaveError> {
        self.change(name, |sheet| {
            sheet.set_draft(Some(draft.clone()));
            // A link may have been turned to another file since.
            if Disk.identify(&sheet.path) != sheet.identity {
                return Err(SaveError::Failed("it now leads to another file; start ff3dc edit again".into()));
            }
            let outcome = saving::save(&sheet.identity, &draft);
            sheet.read_again();
            outcome
        })
    }

    fn change(&self, name: &str, change: impl FnOnce(&mut Sheet) -> Result<(), SaveError>) -> Result<u64, SaveError> {
        let mut sheets = lock(&self.sheets);
        let outcome = change(sheets.iter_mut().find(|sheet| sheet.name == name).ok_or(SaveError::NoSuchFile)?);
        let revision = self.count_change();
        outcome.map(|()| revision)
    }

    fn count_change(&self) -> u64 {
        self.revision.fetch_add(1, Ordering::Relaxed) + 1
    }

    /// Takes in what has changed on the disk.
    pub fn read_again(&self) {
        for (index, sheet) in lock(&self.sheets).iter_mut().enumerate() {
            let earlier = sheet.saved.clone();
            sheet.read_again();
            if sheet.saved == earlier {
                continue;
            }
            // The program is not lost with its file.
            if index == 0 && sheet.saved.is_none() && sheet.draft.is_none() {
                sheet.set_draft(earlier.map(|text| Draft { text, base: None }));
            }
            self.count_change();
        }
    }

    /// Puts away the files that the program no longer names, unless they have edits.
    pub fn keep_only(&self, sources: &Sources) {
        let (inputs, mut sheets): (HashSet<_>, _) = (sources.inputs().collect(), lock(&self.sheets));
        let before = sheets.len();
        sheets.retain(|sheet| sheet.draft.is_some() || inputs.contains(sheet.path.as_path()));
        if sheets.len() < before {
            self.count_change();
        }
    }
}

impl Loader for Desk {
    fn identify(&self, path: &Path) -> PathBuf {
        Disk.identify(path)
    }

    fn read(&self, path: &Path, most: usize) -> Result<Vec<u8>, String> {
        self.watcher.read(path, most)
    }

    fn unsaved_text(&self, path: &Path) -> Option<String> {
        let (identity, sheets) = (Disk.identify(path), lock(&self.sheets));
        let sheet = sheets.iter().find(|sheet| sheet.identity == identity)?;
        let blank = (sheet.saved.is_none() && !sheet.blank.is_empty()).then(|| sheet.blank.to_owned());
        sheet.draft.as_ref().map(|draft| draft.text.clone()).or(blank)
    }

    /// This is how an imported file comes to the desk.
    fn read_text(&self, path: &Path) -> Result<String, String> {
        let identity = Disk.identify(path);
        ff3d_source::require_ff3d_file(path)?;
        self.watcher.add(path);
        let mut sheets = lock(&self.sheets);
        if sheets.iter().all(|sheet| sheet.identity != identity) {
            let sheet = Sheet::open(path, self.language_server);
            let is_plainly_inside =
                identity.strip_prefix(&self.folder).is_ok_and(|rest| rest.iter().all(|it| it != ".."));
            if sheet.saved.is_some() || (is_plainly_inside && identity.symlink_metadata().is_err()) {
                sheets.push(sheet);
                self.count_change();
            }
        }
        drop(sheets);
        self.unsaved_text(path).map_or_else(|| Disk.read_text(path), Ok)
    }
}

impl Sheet {
    fn open(path: &Path, language_server: LanguageServer) -> Sheet {
        let (name, identity) = (path.to_string_lossy().into_owned(), Disk.identify(path));
        let (uri, draft) = ((language_server.uri_of)(&identity), recovery::recall(&identity));
        let mut sheet = Sheet { name, uri, path: path.to_owned(), identity, saved: None, draft, blank: "" };
        sheet.read_again();
        sheet
    }

    fn read_again(&mut self) {
        self.saved = Disk.read_text(&self.identity).ok().map(|text| saving::with_line_feeds(&text));
        self.set_draft(self.draft.clone());
    }

    /// A draft that the disk has too is none.
    fn set_draft(&mut self, draft: Option<Draft>) {
        let draft = draft.filter(|draft| Some(&draft.text) != self.saved.as_ref());
        if draft != self.draft {
            recovery::keep(&self.identity, draft.as_ref());
        }
        self.draft = draft;
    }
}
