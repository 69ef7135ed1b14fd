//! A file checked together with all that it imports.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Index;
use std::path::{Path, PathBuf};

use ff3d_dialects::Language;
use ff3d_sema::{Analysis, Role};
use ff3d_source::{Diagnostic, Disk, FileId, Loader, NoFiles, SourceFile, Sources};

use super::file::File;
use super::workspace::{Revision, Workspace};

pub struct Program {
    /// Where the main file is.
    pub path: PathBuf,
    /// In the order of their ids.
    pub files: Vec<File>,
    checked: Checked,
    /// Each file that was asked for, found or not, as it was just before.
    inputs: Vec<(PathBuf, Revision)>,
}

enum Checked {
    Firefly3d(Box<Analysis>, Role),
    Other(Vec<Diagnostic>),
}

/// Texts to read in place of files, by their identities.
pub type Drafts = HashMap<PathBuf, String>;

impl Program {
    pub fn of_firefly3d(workspace: &Workspace, path: &Path, text: &str, role: Role, drafts: &Drafts) -> Program {
        // Messages then name the files as the compiler does when it runs in that folder.
        let (folder, name) = (path.parent().unwrap_or(path), path.file_name().unwrap_or_default());
        let reader = Reader { workspace, drafts, folder, inputs: RefCell::default() };
        let loader: &dyn Loader = if path.is_absolute() { &reader } else { &NoFiles };
        let analysis = ff3d_sema::analyse_as(role, Sources::new(name, text), workspace.client.mode, loader);
        let file = |source: &SourceFile| match source.id() {
            FileId::MAIN => workspace.file(FileId::MAIN, path, text),
            id => workspace.file(id, &folder.join(source.path()), source.text()),
        };
        Program {
            path: path.to_owned(),
            files: analysis.sources.files().iter().map(file).collect(),
            checked: Checked::Firefly3d(Box::new(analysis), role),
            inputs: reader.inputs.into_inner(),
        }
    }

    pub fn of_dialect(workspace: &Workspace, path: &Path, text: &str, language: Language) -> Program {
        Program {
            path: path.to_owned(),
            files: vec![workspace.file(FileId::MAIN, path, text)],
            checked: Checked::Other(language.check_text(text, workspace.client.mode).diagnostics),
            inputs: Vec::new(),
        }
    }

    /// The Firefly3D program as it would be with these texts.
    pub fn with(&self, drafts: &Drafts, workspace: &Workspace) -> Program {
        let role = if let Checked::Firefly3d(_, role) = self.checked { role } else { Role::Program };
        let main = &self[FileId::MAIN];
        let text = drafts.get(&main.identity).map_or(main.text.as_str(), String::as_str);
        Program::of_firefly3d(workspace, &self.path, text, role, drafts)
    }

    /// Whether all that it imports is still as it was.
    pub fn is_current(&self, workspace: &Workspace) -> bool {
        self.inputs.iter().all(|(path, revision)| workspace.revision(path) == *revision)
    }

    /// `None` for the other languages.
    pub fn analysis(&self) -> Option<&Analysis> {
        let Checked::Firefly3d(analysis, _) = &self.checked else { return None };
        Some(analysis)
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.checked {
            Checked::Firefly3d(analysis, _) => &analysis.diagnostics,
            Checked::Other(diagnostics) => diagnostics,
        }
    }

    pub fn find(&self, identity: &Path) -> Option<&File> {
        self.files.iter().find(|file| file.identity == identity)
    }
}

impl Index<FileId> for Program {
    type Output = File;

    fn index(&self, id: FileId) -> &File {
        &self.files[usize::from(id.0)]
    }
}

struct Reader<'a> {
    workspace: &'a Workspace,
    drafts: &'a Drafts,
    folder: &'a Path,
    inputs: RefCell<Vec<(PathBuf, Revision)>>,
}

impl Reader<'_> {
    fn note(&self, path: &Path) -> PathBuf {
        let path = self.folder.join(path);
        self.inputs.borrow_mut().push((path.clone(), self.workspace.revision(&path)));
        path
    }
}

impl Loader for Reader<'_> {
    fn identify(&self, path: &Path) -> PathBuf {
        Disk.identify(&self.folder.join(path))
    }

    fn read(&self, path: &Path, most: usize) -> Result<Vec<u8>, String> {
        Disk.read(&self.note(path), most)
    }

    fn read_text(&self, path: &Path) -> Result<String, String> {
        match self.drafts.get(&self.identify(path)) {
            Some(draft) => Ok(draft.clone()),
            None => self.workspace.read_text(&self.note(path)),
        }
    }
}
