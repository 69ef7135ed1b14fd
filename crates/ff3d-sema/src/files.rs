//! Finds and parses the files of a program, each once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ff3d_source::{Code, Diagnostic, FileId, Loader, Sources, Span};
use ff3d_syntax::ast::{self, View};
use ff3d_syntax::{Mode, Parsed, Spanned};

use crate::strict;

const MOST_FILES: usize = 2000;

pub(crate) struct File {
    pub id: FileId,
    pub parsed: Parsed,
    /// The file that each `import` leads to, unless that is an error.
    pub imports: Vec<(ast::Import, Option<FileId>)>,
}

struct Finder<'a> {
    sources: &'a mut Sources,
    mode: Mode,
    loader: &'a dyn Loader,
    diagnostics: &'a mut Vec<Diagnostic>,
    known: HashMap<PathBuf, FileId>,
    /// From the main file to the one being read.
    importers: Vec<FileId>,
    finished: Vec<File>,
}

/// Each file comes after all that it imports.
pub(crate) fn load(
    sources: &mut Sources,
    mode: Mode,
    loader: &dyn Loader,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<File> {
    let known = HashMap::from([(loader.identify(sources.main().path()), FileId::MAIN)]);
    let mut finder = Finder { sources, mode, loader, diagnostics, known, importers: Vec::new(), finished: Vec::new() };
    finder.parse(FileId::MAIN);
    finder.finished
}

impl Finder<'_> {
    fn parse(&mut self, id: FileId) {
        let parsed = ff3d_syntax::parse(id, self.sources[id].text(), self.mode);
        self.diagnostics.extend(parsed.diagnostics.iter().cloned());
        if self.mode == Mode::Strict && !parsed.abandoned {
            self.diagnostics.extend(strict::find_extensions(&parsed));
        }
        self.importers.push(id);
        let written = parsed.root().children().filter_map(ast::Import::cast);
        let imports = written.map(|import| (import.clone(), self.follow(&import, &parsed))).collect();
        self.importers.pop();
        self.finished.push(File { id, parsed, imports });
    }

    fn follow(&mut self, import: &ast::Import, parsed: &Parsed) -> Option<FileId> {
        let literal = import.path().filter(|path| self.mode == Mode::Extended && !parsed.is_damaged(path.span()))?;
        let (written, span) = (literal.string()?, literal.span());
        let path = self.loader.resolve(self.sources[span.file].path(), &written);
        let identity = self.loader.identify(&path);
        if let Some(&id) = self.known.get(&identity) {
            let Some(first) = self.importers.iter().position(|&importer| importer == id) else { return Some(id) };
            self.diagnostics.push(self.cycle(first, span));
            return None;
        }
        self.sources.dependencies.push(path.clone());
        match self.read(&path) {
            Ok(text) => {
                let id = self.sources.add(path, text);
                self.known.insert(identity, id);
                self.parse(id);
                Some(id)
            }
            Err(cause) => {
                self.diagnostics.push(self.unreadable(&path, &cause, span));
                None
            }
        }
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        let ending = path.extension().unwrap_or_default();
        if ["sfpl", "3cad", "scroll"].iter().any(|other| ending.eq_ignore_ascii_case(other)) {
            return Err("only Firefly3D files can be imported".into());
        } else if self.known.len() >= MOST_FILES {
            return Err(format!("a program can have at most {MOST_FILES} files"));
        }
        self.loader.read_text(path)
    }

    fn unreadable(&self, path: &Path, cause: &str, span: Span) -> Diagnostic {
        let message = format!("cannot import {:?}: {cause}", path.display().to_string());
        let diagnostic = Diagnostic::new(Code::UnreadableImport, span, message);
        if path.extension().is_none() && self.loader.read(&path.with_extension("ff3d"), 0).is_ok() {
            return diagnostic.help("write the file's whole name").fix(span.closer().before(), ".ff3d");
        }
        diagnostic.help("the path starts from the folder of the file that has the `import`")
    }

    /// `first` is the place among the importers of the file that is being imported again.
    fn cycle(&self, first: usize, span: Span) -> Diagnostic {
        let names: Vec<_> = self.importers[first..].iter().map(|&id| self.sources[id].name()).collect();
        let message = match names[..] {
            [only] => format!("{only} imports itself"),
            _ => format!(
                "these imports form a cycle: {} imports {}, which imports {0}",
                names[0],
                names[1..].join(", which imports ")
            ),
        };
        Diagnostic::new(Code::ImportCycle, span, message)
            .help("move what the files share into another file, and import that")
    }
}
