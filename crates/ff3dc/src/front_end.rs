//! From a path to a checked program, for every command that compiles.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use clap::Args;
use ff3d_dialects::{Checked, Language};
use ff3d_hir::{Literal, Program};
use ff3d_options::{Parameter, Value};
use ff3d_report::{Fault, FaultKind};
use ff3d_source::{Disk, Encoding, Loader, MAX_SOURCE_BYTES, Sources};
use ff3d_syntax::Mode;

use crate::failure::{Failure, Outcome};
use crate::messages::{Messages, located};

#[derive(Args, Clone)]
#[command(next_help_heading = "Compiler options", about = None, long_about = None)]
pub struct FrontEnd {
    /// Accept only the language of the Firefly3D manual, with no extensions
    #[arg(long)]
    pub strict: bool,
    /// The source's language: ff3d, sfpl, 3cad or scroll [default: by the file's extension]
    #[arg(long, value_name = "NAME", value_parser = parse_language)]
    lang: Option<Language>,
    #[command(flatten)]
    pub messages: Messages,
}

pub struct Compiled {
    pub sources: Sources,
    pub program: Program,
}

impl FrontEnd {
    /// Reads and checks a file, and shows its errors and warnings.
    pub fn compile(&self, path: &Path) -> Outcome<Compiled> {
        self.accept(self.check(path)?)
    }

    pub fn check(&self, path: &Path) -> Result<Checked, Fault> {
        self.check_with(path, &Disk)
    }

    pub fn check_with(&self, path: &Path, loader: &dyn Loader) -> Result<Checked, Fault> {
        let sources = match loader.unsaved_text(path) {
            Some(text) => Sources::new(path, text),
            None => read_source(path)?.0,
        };
        Ok(self.language(path).check(sources, if self.strict { Mode::Strict } else { Mode::Extended }, loader))
    }

    /// Shows the errors and warnings.
    pub fn accept(&self, Checked { sources, diagnostics, program }: Checked) -> Outcome<Compiled> {
        self.messages.show(&sources, &diagnostics);
        let program = program.ok_or_else(|| Failure::Rejected(located(&sources, &diagnostics)))?;
        Ok(Compiled { sources, program })
    }

    pub fn language(&self, path: &Path) -> Language {
        self.lang.unwrap_or_else(|| Language::of_file(path))
    }

    /// The options that make another ff3dc read a source the same way.
    pub fn language_arguments(&self) -> impl Iterator<Item = String> {
        let language = self.lang.map(|language| format!("--lang={}", language.name()));
        language.into_iter().chain(self.strict.then(|| "--strict".to_owned()))
    }
}

pub fn read_source(path: &Path) -> Result<(Sources, Encoding), Fault> {
    read_source_from(path, File::open(path))
}

/// Reads no more than the limit, since a device or a pipe may never end.
pub fn read_source_from(path: &Path, reader: io::Result<impl Read>) -> Result<(Sources, Encoding), Fault> {
    let unreadable = |cause: String| Fault::new(FaultKind::Compile, format!("cannot read {}: {cause}", path.display()));
    let mut bytes = Vec::new();
    reader
        .and_then(|reader| reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| unreadable(ff3d_files::describe(&error)))?;
    let (text, encoding) = ff3d_source::decode(&bytes).map_err(|error| unreadable(error.to_string()))?;
    Ok((Sources::new(path, text), encoding))
}

/// A program's `param`s, as `-D` and `--help` see them.
pub fn parameters(program: &Program) -> Vec<Parameter> {
    let value = |literal: &Literal| match literal.clone() {
        Literal::Int(number) => Value::Int(number),
        Literal::Float(number) => Value::Float(number),
        Literal::Bool(truth) => Value::Bool(truth),
        Literal::String(text) => Value::String(text),
    };
    let describe = |parameter: &ff3d_hir::Parameter| Parameter {
        name: program.globals[parameter.global.0].name.clone(),
        usual: value(&parameter.default),
        range: parameter.range.as_ref().map(|(low, high)| (value(low), value(high))),
    };
    program.parameters.iter().map(describe).collect()
}

fn parse_language(name: &str) -> Result<Language, String> {
    let names: Vec<_> = Language::ALL.iter().map(|language| language.name()).collect();
    Language::named(name).ok_or_else(|| format!("the languages are {}", names.join(", ")))
}
