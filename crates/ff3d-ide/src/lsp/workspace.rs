//! The open files, and what is known about each. A file is checked when first asked about after a change.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use ff3d_files::Stamp;
use ff3d_hir::Type;
use ff3d_sema::{Analysis, Role, Symbol, SymbolKind};
use ff3d_source::{Code, Diagnostic, Disk, FileId, Loader, NoFiles};
use serde_json::Value;

use super::capabilities::Client;
use super::document::Document;
use super::file::File;
use super::importers::{self, Imports, Survey};
use super::program::{Drafts, Program};
use super::uris;

pub struct Workspace {
    pub client: Client,
    /// Where to look for the files that import an open one.
    folders: Vec<PathBuf>,
    /// By their URIs.
    open: BTreeMap<String, Open>,
    survey: OnceCell<Survey>,
    /// Counts all that may change a diagnostic.
    pub changes: u64,
}

struct Open {
    document: Document,
    /// The count of changes when the text was last set.
    revision: u64,
    imports: OnceCell<Imports>,
    checked: OnceCell<Checked>,
}

struct Checked {
    program: Program,
    /// Whether another file imports it, if that made a difference.
    is_imported: Option<bool>,
}

/// Changes whenever a file's text may have.
#[derive(PartialEq, Eq)]
pub enum Revision {
    Open(u64),
    Saved(Option<Stamp>),
}

impl Workspace {
    /// Takes the parameters of `initialize`.
    pub fn new(params: &Value) -> Workspace {
        let mut folders = folders_in(&params["workspaceFolders"]);
        if folders.is_empty() {
            folders.extend(params["rootUri"].as_str().and_then(uris::to_path));
        }
        let client = Client::described_by(params);
        Workspace { client, folders, open: BTreeMap::new(), survey: OnceCell::new(), changes: 0 }
    }

    pub fn change_folders(&mut self, event: &Value) {
        let removed = folders_in(&event["removed"]);
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(folders_in(&event["added"]));
    }

    pub fn insert(&mut self, document: Document) {
        self.changes += 1;
        let open = Open { document, revision: self.changes, imports: OnceCell::new(), checked: OnceCell::new() };
        self.open.insert(open.document.uri.as_str().to_owned(), open);
    }

    pub fn remove(&mut self, uri: &str) -> Option<Document> {
        self.changes += 1;
        self.open.remove(uri).map(|open| open.document)
    }

    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.open.values().map(|open| &open.document)
    }

    /// `None` unless it is open and its text is known.
    pub fn program(&self, uri: &str) -> Option<&Program> {
        let open = self.open.get(uri).filter(|open| !open.document.is_stale)?;
        Some(&open.checked.get_or_init(|| self.check(&open.document)).program)
    }

    /// The folders are searched again when that is next needed.
    pub fn forget_survey(&mut self) {
        self.survey.take();
    }

    /// Forgets each result that rests on a file that has changed, in the editor or on the disk.
    pub fn refresh(&mut self) {
        let is_outdated = |open: &Open| {
            open.checked.get().is_some_and(|Checked { program, is_imported }| {
                !program.is_current(self) || is_imported.is_some_and(|was| was != self.is_imported(&open.document))
            })
        };
        let outdated: Vec<bool> = self.open.values().map(is_outdated).collect();
        for (open, _) in self.open.values_mut().zip(outdated).filter(|&(_, is_outdated)| is_outdated) {
            open.checked.take();
            self.changes += 1;
        }
    }

    pub fn revision(&self, path: &Path) -> Revision {
        self.find(path).map_or_else(|| Revision::Saved(Stamp::of(path)), |open| Revision::Open(open.revision))
    }

    /// The editor's text, saved or not, or else the disk's.
    pub fn read_text(&self, path: &Path) -> Result<String, String> {
        match self.find(path).filter(|open| !open.document.is_stale) {
            Some(open) => Ok(open.document.text.as_str().to_owned()),
            None if self.client.imports_only_ff3d => {
                ff3d_source::require_ff3d_file(path).and_then(|()| Disk.read_text(path))
            }
            None => Disk.read_text(path),
        }
    }

    /// An open file goes by the editor's name for it.
    pub fn file(&self, id: FileId, path: &Path, text: &str) -> File {
        let (uri, identity) = match self.find(path) {
            Some(Open { document, .. }) => (document.uri.clone(), document.identity.clone()),
            None => {
                let (tidy, identity) = (NoFiles.identify(path), Disk.identify(path));
                (uris::from_path(if Disk.identify(&tidy) == identity { &tidy } else { &identity }), identity)
            }
        };
        File::new(id, uri, identity, text, self.client.mode)
    }

    /// The files that import this one, directly or not, and whether the search for them came to its end.
    pub fn importers_of(&self, identity: &Path) -> (Vec<&Imports>, bool) {
        let survey = self.survey.get_or_init(|| Survey::of(&self.folders, self.documents()));
        let open =
            self.open.values().filter(|open| open.document.is_firefly3d()).map(|Open { document, imports, .. }| {
                imports.get_or_init(|| Imports::of(&document.path, document.text.as_str()))
            });
        let is_closed = |saved: &&Imports| self.documents().all(|document| document.identity != saved.identity);
        (importers::of(identity, open.chain(survey.files.iter().filter(is_closed))), survey.is_whole)
    }

    fn find(&self, path: &Path) -> Option<&Open> {
        let by_identity = || {
            let identity = Disk.identify(path);
            self.open.values().find(|open| open.document.identity == identity)
        };
        self.open.values().find(|open| open.document.path == path).or_else(by_identity)
    }

    fn is_imported(&self, document: &Document) -> bool {
        !self.importers_of(&document.identity).0.is_empty()
    }

    fn check(&self, document: &Document) -> Checked {
        let (path, text) = (&document.path, document.text.as_str());
        if !document.is_firefly3d() {
            return Checked { program: Program::of_dialect(self, path, text, document.language), is_imported: None };
        }
        let check_as = |role| Program::of_firefly3d(self, path, text, role, &Drafts::new());
        let program = check_as(Role::Program);
        let Some(analysis) = program.analysis().filter(|analysis| would_nag_a_library(analysis)) else {
            return Checked { program, is_imported: None };
        };
        let is_imported = (!is_plainly_a_library(analysis)).then(|| self.is_imported(document));
        Checked { program: if is_imported == Some(false) { program } else { check_as(Role::Library) }, is_imported }
    }
}

fn folders_in(list: &Value) -> Vec<PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|folder| uris::to_path(folder["uri"].as_str()?)).collect()
}

fn top_level(analysis: &Analysis) -> impl Iterator<Item = &Symbol> {
    analysis.symbols.declared.iter().filter(|symbol| symbol.span.file == FileId::MAIN && symbol.is_top_level())
}

fn would_nag_a_library(analysis: &Analysis) -> bool {
    let globals: HashSet<_> = top_level(analysis).map(|symbol| symbol.span).collect();
    let nags = |Diagnostic { code, span, .. }: &Diagnostic| {
        *code == Code::MissingMain || (*code == Code::UnusedVariable && globals.contains(span))
    };
    analysis.diagnostics.iter().any(nags)
}

/// It declares something, and none of that could be meant as the place to start.
fn is_plainly_a_library(analysis: &Analysis) -> bool {
    let may_start = |symbol: &Symbol| {
        let returns_as_main = matches!(symbol.ty, Some(Type::VOID | Type::INT));
        symbol.kind == SymbolKind::Function && symbol.parameters.is_empty() && returns_as_main
    };
    let lacks_main = |found: &Diagnostic| found.code == Code::MissingMain && found.fix.is_none();
    analysis.diagnostics.iter().any(lacks_main)
        && top_level(analysis).any(|symbol| symbol.kind != SymbolKind::Import)
        && !top_level(analysis).any(may_start)
}
