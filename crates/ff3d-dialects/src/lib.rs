//! The languages that ff3dc compiles, and the front ends for all but Firefly3D.

mod cad;
mod highlighting;
mod scroll;
mod sfpl;
mod shared;

use std::path::Path;

use ff3d_advice::Idiom;
use ff3d_hir::Program;
use ff3d_source::{Diagnostic, Loader, NoFiles, Prover, Sources};
use ff3d_syntax::Mode;

pub use crate::cad::may_display;
pub use crate::highlighting::Highlight;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Firefly3d,
    Sfpl,
    Cad,
    Scroll,
}

/// What every front end gives.
pub struct Checked {
    /// The main file, and all that it imports.
    pub sources: Sources,
    /// File by file, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Present exactly when there is no error.
    pub program: Option<Program>,
}

impl Language {
    pub const ALL: &[Language] = &[Language::Firefly3d, Language::Sfpl, Language::Cad, Language::Scroll];

    /// Its file extension, which is also its name for `--lang`.
    pub fn name(self) -> &'static str {
        match self {
            Language::Firefly3d => "ff3d",
            Language::Sfpl => "sfpl",
            Language::Cad => "3cad",
            Language::Scroll => "scroll",
        }
    }

    pub fn named(name: &str) -> Option<Language> {
        let name = if name.eq_ignore_ascii_case("firefly3d") { "ff3d" } else { name };
        Language::ALL.iter().copied().find(|language| language.name().eq_ignore_ascii_case(name))
    }

    /// Goes by the extension, in any letter case; Firefly3D if it is unknown.
    pub fn of_file(path: &Path) -> Language {
        path.extension().and_then(|extension| Language::named(extension.to_str()?)).unwrap_or(Language::Firefly3d)
    }

    /// For a program that imports nothing.
    pub fn check_text(self, text: &str, mode: Mode) -> Checked {
        self.check(Sources::new("", text), mode, &NoFiles)
    }

    /// `sources` holds the main file. `mode` and `loader` matter to Firefly3D only.
    pub fn check(self, sources: Sources, mode: Mode, loader: &dyn Loader) -> Checked {
        let check_once: fn(&Sources) -> (Vec<Diagnostic>, Option<Program>) = match self {
            Language::Firefly3d => {
                let ff3d_sema::Analysis { sources, diagnostics, program, .. } =
                    ff3d_sema::analyse(sources, mode, loader);
                return Checked { sources, diagnostics, program };
            }
            Language::Sfpl => |sources| shared::check(sources, sfpl::parse, sfpl::lower, Some(Idiom::Sfpl)),
            Language::Cad => |sources| shared::check(sources, cad::parse, cad::lower, Some(Idiom::Cad)),
            Language::Scroll => |sources| shared::check(sources, scroll::parse, scroll::lower, None),
        };
        let (mut diagnostics, program) = check_once(&sources);
        Prover::new(&sources, &|text| check_once(&Sources::new("", text)).0).prove_all(&mut diagnostics);
        Checked { sources, diagnostics, program }
    }
}

#[cfg(test)]
mod any_input;
