//! All the files of one program.

use std::ops::Index;
use std::path::{Path, PathBuf};

use crate::{FileId, Position, SourceFile, Span};

#[derive(Debug)]
pub struct Sources {
    files: Vec<SourceFile>,
    /// Each file that the program names, whether or not it could be read.
    pub dependencies: Vec<PathBuf>,
}

impl Sources {
    /// Starts with the main file.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Sources {
        Sources { files: vec![SourceFile::new(FileId::MAIN, path, text)], dependencies: Vec::new() }
    }

    pub fn add(&mut self, path: PathBuf, text: String) -> FileId {
        let id = FileId(self.files.len() as u16);
        self.files.push(SourceFile::new(id, path, text));
        id
    }

    pub fn main(&self) -> &SourceFile {
        &self[FileId::MAIN]
    }

    /// In the order of their ids.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The main file, and each one that the program names.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(self.main().path()).chain(self.dependencies.iter().map(PathBuf::as_path))
    }

    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text()[span.range()]
    }

    /// Where a span starts.
    pub fn position(&self, span: Span) -> Position {
        self[span.file].position(span.start)
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        &self.files[usize::from(id.0)]
    }
}
